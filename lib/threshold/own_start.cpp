#include "threshold/own_start.hpp"

#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "threshold/prover.hpp"

namespace ecspline::detail {
namespace {

bool has_no_zero_between(const GuardSet& guards, const Rational& lower, const Rational& upper,
                         const Allowance& allowance) {
  Prover prover(guards, lower, allowance);
  for (std::size_t guard = 0; guard < guards.guards.size(); ++guard) {
    poll(allowance);
    if (!prover.clear(guard, lower, upper, false, 0)) {
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<Rational> own_start(const Expression& own, const GuardSet& guards,
                                  const PointTest& test, const Bounds& bounds,
                                  const Allowance& allowance) {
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
        (lower != upper && !has_no_zero_between(guards, lower, upper, allowance))) {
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

} // namespace ecspline::detail
