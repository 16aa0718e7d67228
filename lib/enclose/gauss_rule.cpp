#include "enclose/gauss_rule.hpp"

#include "number/interval_ends.hpp"
#include "number/legendre.hpp"
#include "number/mp_tools.hpp"

namespace ecspline::detail {
namespace {

/// Zero number `index` of P_n from the right, within 2^-accuracy, by Newton's method. Not proved.
MpInterval approx_legendre_zero(long n, long index, long accuracy) {
  const auto bits_for = [&](long correct) { return std::min(correct, accuracy) + 2 * n + 64; };
  const MpInterval like(bits_for(0));
  MpInterval x =
      elementary(Function::cos, pi(like) * constant(like, Rational(4 * index + 3) / (4 * n + 2)));
  constexpr int most_steps = 64;
  long correct = 0;
  for (int steps = 0; steps < most_steps && correct < accuracy; ++steps) {
    const long bits = bits_for(2 * std::max(correct, 0L) + 64);
    x = MpInterval(x, bits);
    const LegendreValues p = legendre_values(static_cast<unsigned long>(n), x);
    const MpInterval step =
        p.last * (square(x) - constant(x, 1)) / (constant(x, n) * (x * p.last - p.before));
    x = thin_middle(x - step);
    // The error is now about n^2 times the square of the step, unless rounding is larger.
    correct = std::min(-2 * magnitude_exponent(step) - 32, bits - 2 * n - 32);
  }
  return x;
}

} // namespace

GaussRule gauss_rule(std::size_t count, long bits, const Allowance& allowance) {
  const auto n = static_cast<long>(count);
  const long reach = bits + 3 * n / 2 + 24;
  const MpInterval margin = power_of_two(-reach);
  GaussRule rule;
  const auto add = [&](const MpInterval& node, bool with_mirror) {
    const MpInterval before = legendre_values(count, node).before;
    rule.nodes.emplace_back(node, bits);
    rule.weights.emplace_back(
        (constant(node, 1) - square(node)) / square(constant(node, n) * before), bits);
    if (with_mirror) {
      rule.nodes.push_back(-rule.nodes.back());
      rule.weights.push_back(rule.weights.back());
    }
  };
  // Disjoint positive brackets with a change of sign, one for each positive zero, hold them all.
  MpInterval previous = power_of_two(0);
  for (long index = 0; index < n / 2; ++index) {
    poll(allowance);
    const MpInterval x(approx_legendre_zero(n, index, reach + 4), reach + 2 * n + 64);
    const MpInterval low = x - margin;
    const MpInterval high = x + margin;
    if (sign(legendre_values(count, low).last * legendre_values(count, high).last) !=
            Sign::negative ||
        sign(low) != Sign::positive || sign(previous - high) != Sign::positive) {
      throw UndecidedError("the nodes of a quadrature rule could not be proved");
    }
    add(hull(low, high), true);
    previous = low;
  }
  if (n % 2 == 1) {
    add(MpInterval(reach), false);
  }
  return rule;
}

} // namespace ecspline::detail
