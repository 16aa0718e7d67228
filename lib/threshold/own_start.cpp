#include "threshold/own_start.hpp"

#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "section/section_validity.hpp"
#include "threshold/prover.hpp"

namespace ecspline::detail {
namespace {

bool has_no_zero_between(const GuardSet& guards, const Rational& lower, const Rational& upper,
                         const SearchBudget& limits, const Allowance& allowance) {
  Prover prover(guards, lower, limits);
  for (std::size_t guard = 0; guard < guards.guards.size(); ++guard) {
    poll(allowance);
    if (!prover.clear(guard, lower, upper, false, 0)) {
      return false;
    }
  }
  return true;
}

/// Tests the waivable conditions at one value of the free parameter.
class BaseTest {
public:
  explicit BaseTest(const Rational& start) : start_(start) {}

  /// `patch` is for a generator. The value must be valid.
  void add(const Expression& written, const Patch* patch = nullptr) {
    if (!written.uses_parameters()) {
      return;
    }
    for (const DomainCondition& condition : domain_conditions(written)) {
      if (!failure_ && condition.waivable && !holds(condition, written, patch)) {
        failure_ = "the base '" + brief_text(condition.value) + "' in '" + brief_text(written) +
                   "' is not proved positive, so its exponent cannot vary";
      }
    }
  }

  [[nodiscard]] const std::optional<std::string>& failure() const { return failure_; }

private:
  [[nodiscard]] Expression at_start(const Expression& value) const {
    return substitute(value, [&](const Expression& leaf) {
      return leaf.op() == Op::parameter ? std::optional(start_) : std::nullopt;
    });
  }

  bool holds(DomainCondition condition, const Expression& written, const Patch* patch) const {
    condition.value = at_start(condition.value);
    if (condition.value.is_constant()) {
      return meets(constant_sign(condition.value), condition.need);
    }
    try {
      require_condition({patch->form, at_start(patch->left), at_start(patch->length)}, written,
                        condition);
      return true;
    } catch (const InputError&) {
      return false;
    } catch (const UndecidedError&) {
      return false;
    }
  }

  Expression start_;
  std::optional<std::string> failure_;
};

} // namespace

std::optional<Rational> own_start(const Expression& own, const GuardSet& guards,
                                  const PointTest& test, const Bounds& bounds,
                                  const SearchBudget& limits, const Allowance& allowance) {
  if (!bounds.hold(own) || probe(test, own, 53, budget::search_bits) != PointVerdict::suitable) {
    return std::nullopt;
  }
  if (std::optional<Rational> fraction = evaluate_like(own, ExactRational{}).value) {
    return fraction;
  }
  bool both_suitable = false;
  for (const long bits : rungs({256, budget::search_bits, 4})) {
    const MpInterval around = enclose_constant(own, bits);
    const Rational lower = lower_rational(around);
    const Rational upper = upper_rational(around);
    const auto is_suitable = [&](const Rational& value) {
      return probe(test, Expression(value), 53, 4 * bits) == PointVerdict::suitable;
    };
    both_suitable = is_suitable(lower) && is_suitable(upper);
    if (!both_suitable ||
        (lower != upper && !has_no_zero_between(guards, lower, upper, limits, allowance))) {
      continue;
    }
    for (const Rational& side : {lower, upper}) {
      if (bounds.hold(Expression(side))) {
        return side;
      }
    }
  }
  if (both_suitable) {
    throw UndecidedError("the start '" + brief_text(own) +
                         "' is suitable, but could not be told from an end of its range; start "
                         "from a fraction");
  }
  return std::nullopt;
}

std::optional<std::string> isolation_of(const Instance& instance, const Rational& start) {
  const Description& description = instance.description();
  if (instance.excess_smoothness()) {
    return "at the values around this one, " + *instance.excess_smoothness();
  }
  BaseTest test(start);
  for (std::size_t knot = 0; knot < description.knots.size(); ++knot) {
    test.add(instance.knot(knot));
  }
  for (std::size_t index = 0; index < description.connections.size(); ++index) {
    const Connection& matrix = description.connections[index];
    for (std::size_t i = 0; i < std::min(matrix.rows.size(), instance.used_order(index)); ++i) {
      for (const Expression& entry : matrix.rows[i]) {
        test.add(instance.bindings().bind(entry, matrix.place));
      }
    }
  }
  for (const Patch& patch : instance.patches()) {
    for (const Expression& generator : patch.form->generators) {
      test.add(generator, &patch);
    }
  }
  return test.failure();
}

} // namespace ecspline::detail
