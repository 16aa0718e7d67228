#include "threshold/box_formulas.hpp"

#include "number/interval_ends.hpp"

namespace ecspline::detail {

std::optional<Theorem> cheap_theorem(const Space& space, const std::vector<std::string>& free,
                                     const Allowance& allowance) {
  constexpr double share = 0.1;
  // With `quasi`, the orders at the ends, and so the formulas, hold only around one value.
  if (space.quasi() || free.empty()) {
    return std::nullopt;
  }
  try {
    return derive_theorem({space}, free, {allowance.quiet(), share * allowance.effort});
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const UndecidedError&) {
    return std::nullopt;
  }
}

FormAnswer judge_by(const Theorem& theorem, const Environment<MpInterval>& intervals,
                    const Environment<SlopeForm<MpInterval>>& forms) {
  const auto judge = [&](const Expression& value) -> FormAnswer {
    const MpInterval plain = evaluate(value, intervals);
    if (sign(plain) == Sign::positive) {
      return {Verdict::suitable};
    }
    if (is_defined(plain) && is_nonnegative(-plain)) {
      return {Verdict::not_suitable};
    }
    const auto verdict_of = [](Sign found) {
      return found == Sign::positive   ? Verdict::suitable
             : found == Sign::negative ? Verdict::not_suitable
                                       : Verdict::undecided;
    };
    const SlopeForm<MpInterval> form = evaluate(value, forms);
    return {verdict_of(sign(form)), steepest_axes(form), verdict_of(sign(form.centre()))};
  };
  for (const Expression& assumption : theorem.assuming) {
    if (judge(assumption).verdict != Verdict::suitable) {
      return {};
    }
  }
  FormAnswer answer{Verdict::suitable};
  for (const Expression& condition : theorem.conditions) {
    FormAnswer found = judge(condition);
    if (found.verdict == Verdict::not_suitable) {
      return found;
    }
    if (found.verdict == Verdict::undecided && answer.hint != Verdict::not_suitable) {
      answer = std::move(found);
    }
  }
  return answer;
}

} // namespace ecspline::detail
