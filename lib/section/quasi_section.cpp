#include "section/quasi_section.hpp"

#include "expression/degree.hpp"
#include "section/end_orders.hpp"
#include "section/transfer.hpp"

namespace ecspline::detail {
namespace {

/// Whether the generators are proved analytic at an end, with a Wronskian that is not zero.
bool is_regular_end(const Judge& judge, End end, const std::vector<Reference>& reference) {
  const Patch& patch = judge.patch();
  const SectionForm& form = *patch.form;
  const MpInterval zero(128 + 32 * static_cast<long>(form.dimension));
  // Without its rational value, an exponent that is free does not count as whole.
  Environment<MpInterval> environment{zero};
  for (const Reference& each : reference) {
    environment.parameters.push_back({each.name, evaluate_like(each.value, zero)});
  }
  const MpInterval t = end == End::left ? zero : evaluate(patch.length, environment);
  const Position<MpInterval> position{evaluate(patch.left, environment) + t, t};
  const auto holds = [&](const DomainCondition& condition) {
    return is_nonzero(sign(evaluate(condition.value, environment, &position)));
  };
  return std::ranges::all_of(form.conditions, holds) &&
         (form.dimension == 0 || is_nonzero(sign(determinant(wronskian_part(
                                     form, basis_derivatives(form, environment, position))))));
}

/// A bound on the degree of a function that is a polynomial by its form, with no varying divisor.
std::optional<std::size_t> plain_degree(const Expression& function) {
  constexpr std::size_t limit = 1U << 15U;
  return polynomial_degree(
      function, [](const Expression& part) { return !part.is_constant(); }, limit);
}

/// A constant times a power of a linear function, by the values of that at the two ends.
struct LinearPower {
  Formal at_left;
  Formal at_right;
  Formal exponent;
};

std::optional<LinearPower> as_linear_power(const Expression& function, const Patch& patch) {
  const Op op = function.op();
  if (op == Op::negate ||
      ((op == Op::multiply || op == Op::divide) && function.right().is_constant())) {
    return as_linear_power(function.left(), patch);
  }
  if (op == Op::multiply && function.left().is_constant()) {
    return as_linear_power(function.right(), patch);
  }
  const bool is_root = function.calls(Function::sqrt);
  const bool is_power = op == Op::power && function.right().is_constant();
  const Expression& base = is_root || is_power ? function.left() : function;
  if (plain_degree(base) != 1U) {
    return std::nullopt;
  }
  const auto at = [&](const Expression& t) {
    return Formal(substitute(base, [&](const Expression& leaf) -> std::optional<Expression> {
      if (leaf.op() == Op::parameter) {
        return std::nullopt;
      }
      return leaf.op() == Op::t ? t : patch.left + t;
    }));
  };
  return LinearPower{at({}), at(patch.length),
                     is_power ? Formal(function.right()) : Formal(Rational(1, is_root ? 2 : 1))};
}

/// Recognises the Müntz and the variable-degree sections of docs/proofs.md. The generators are
/// known to be independent.
class FamilyTest {
public:
  explicit FamilyTest(Judge& judge) : judge_(judge), form_(*judge.patch().form) {}

  bool passes() {
    // The generators of the lowest degrees that span all polynomials of the degree `full`.
    std::size_t full = form_.dimension;
    const auto is_low = [&](const Expression& function) {
      const std::optional<std::size_t> degree = plain_degree(function);
      return degree && *degree <= full;
    };
    while (full > 0 && std::cmp_not_equal(std::ranges::count_if(form_.functions, is_low), full)) {
      --full;
    }
    std::vector<LinearPower> powers;
    for (const Expression& function : form_.functions) {
      if (!is_low(function)) {
        std::optional<LinearPower> power = as_linear_power(function, judge_.patch());
        if (!power) {
          return false;
        }
        powers.push_back(std::move(*power));
      }
    }
    const auto has_first_zero = [&](const LinearPower& power) {
      return sign(power.at_left * powers[0].at_right - power.at_right * powers[0].at_left) ==
             Sign::zero;
    };
    if (std::ranges::all_of(powers, has_first_zero)) {
      return powers.empty() || is_nonzero(side_of_zero(powers[0]));
    }
    const auto is_high = [&](const LinearPower& power) {
      const Sign excess = settled(power.exponent - Formal(Rational(full + 1)));
      return excess == Sign::positive || excess == Sign::zero;
    };
    if (powers.size() != 2 || !std::ranges::all_of(powers, is_high)) {
      return false;
    }
    const Sign first = side_of_zero(powers[0]);
    const Sign second = side_of_zero(powers[1]);
    return is_nonzero(first) && is_nonzero(second) && first != second;
  }

private:
  Sign settled(const Formal& value) {
    if (sign(value) == Sign::zero) {
      return Sign::zero;
    }
    return is_defined(value) && is_nonzero(judge_.glance(value))
               ? judge_.decide(value, "the powers change their kind")
               : Sign::unknown;
  }

  /// Negative if the base is zero at the left end or before it, and positive if at the right end or
  /// after it.
  Sign side_of_zero(const LinearPower& power) {
    const Formal rise = power.at_right - power.at_left;
    if (!is_nonzero(settled(rise))) {
      return Sign::unknown;
    }
    const bool before = judge_.glance(power.at_left * rise) != Sign::negative;
    const Sign room = settled(before ? power.at_left * rise : -(power.at_right * rise));
    if (room != Sign::positive && room != Sign::zero) {
      return Sign::unknown;
    }
    return before ? Sign::negative : Sign::positive;
  }

  Judge& judge_;
  const SectionForm& form_;
};

} // namespace

std::shared_ptr<const QuasiForm> quasi_form(const Patch& patch,
                                            const std::vector<Reference>& reference,
                                            const Allowance& allowance) {
  // A constant has no orders, but a free parameter may move the zeros of its domain conditions.
  if (patch.form->exponential() && (patch.form->dimension > 0 || reference.empty())) {
    return nullptr;
  }
  Judge judge(patch, reference, allowance);
  QuasiForm result{.length = patch.length};
  for (const End end : {End::left, End::right}) {
    if (!is_regular_end(judge, end, reference)) {
      result.ends.at(static_cast<std::size_t>(end)) = expand_section(judge, end);
    }
  }
  if (Judge trial = judge; FamilyTest(trial).passes()) {
    result.known_family = true;
    judge = std::move(trial);
  }
  result.assumptions = judge.assumptions();

  // The zeros at a regular end can show that a derivative at the other one is finite. Only for
  // plain powers are they cheap to find.
  for (std::size_t k = 0; k < 2 && result.known_family && reference.empty(); ++k) {
    const std::optional<EndExpansion>& other = result.ends.at(1 - k);
    if (!result.ends.at(k) && other && other->roughness) {
      try {
        result.ends.at(k).emplace(expand_section(judge, static_cast<End>(k))).degenerate = false;
      } catch (const UndecidedError&) {
        break; // Such a derivative then stays unknown.
      }
    }
  }
  if (!result.known_family && !result.ends[0] && !result.ends[1]) {
    return nullptr;
  }
  return std::make_shared<const QuasiForm>(std::move(result));
}

} // namespace ecspline::detail
