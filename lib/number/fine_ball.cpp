#include "number/fine_ball.hpp"

#include <array>

namespace ecspline::detail {
namespace {

constexpr std::size_t exponential_terms = 14;

/// 13! / k!, which doubles hold exactly.
constexpr std::array<double, exponential_terms> exponential_weights = [] {
  std::array<double, exponential_terms> weights{};
  weights.back() = 1;
  for (std::size_t k = exponential_terms - 1; k > 0; --k) {
    weights[k - 1] = weights[k] * static_cast<double>(k);
  }
  return weights;
}();

FineBall inverse_weight() {
  const double weight = exponential_weights.front();
  const double high = 1 / weight;
  const FineBall back = split_product(high, weight);
  // The first difference is exact. Two roundings follow, of a number below 2^-52 high.
  return {high, ((1 - back.high) - back.low) / weight, 0x1p-103 * high};
}

FineBall plus(const FineBall& a, const FineBall& real) {
  return a + real;
}
FineComplex plus(const FineComplex& a, const FineBall& real) {
  return {a.real + real, a.imaginary};
}

FineBall widened(const FineBall& a, double error) {
  return {a.high, a.low, ball::round_up(a.rad + error)};
}
FineComplex widened(const FineComplex& a, double error) {
  return {widened(a.real, error), widened(a.imaginary, error)};
}

/// `size` is at least |z|.
template <class T>
T series_exponential(const T& z, const FineBall& real, double size) {
  // Below 2^-490, with no way through the subnormal numbers.
  if (sign(to_ball(real) + Ball{340, 0}) == Sign::negative) {
    return widened(T{}, 0x1p-490);
  }
  if (!(size < 0x1p40)) {
    return widened(T{}, std::numeric_limits<double>::quiet_NaN());
  }
  const int halvings = std::max(0, std::ilogb(size) + 6);
  const T small = scaled(z, std::ldexp(1.0, -halvings));
  T sum = plus(small, {exponential_weights[exponential_terms - 2]});
  for (std::size_t k = exponential_terms - 2; k-- > 0;) {
    sum = plus(sum * small, {exponential_weights[k]});
  }
  // With |small| < 2^-5 and 14! > 1.2 * 2^36, the other terms add up to less than 2^-106.
  sum = widened(sum * inverse_weight(), 0x1p-106);
  for (int k = 0; k < halvings; ++k) {
    sum = sum * sum;
  }
  return sum;
}

} // namespace

FineBall to_fine_ball(const MpInterval& a) {
  const double high = is_defined(a) ? mpfr_get_d(a.lower(), MPFR_RNDN) : undefined(Ball{}).rad;
  if (!is_finite(high)) {
    return {0, 0, undefined(Ball{}).rad};
  }
  // Doubles below and above a - high.
  MPFR_DECL_INIT(top, 53);
  MPFR_DECL_INIT(rest, 53);
  mpfr_set_d(top, high, MPFR_RNDN);
  mpfr_sub(rest, a.lower(), top, MPFR_RNDD);
  const double below = mpfr_get_d(rest, MPFR_RNDD);
  mpfr_sub(rest, a.upper(), top, MPFR_RNDU);
  return {high, below, ball::round_up(mpfr_get_d(rest, MPFR_RNDU) - below)};
}

MpInterval to_interval(const FineBall& a) {
  return MpInterval(to_interval(Ball{a.high, 0}), 128) + to_interval(Ball{a.low, 0}) +
         to_interval(Ball{0, a.rad});
}

FineBall reciprocal(const FineBall& a) {
  // With e = 1 - a q, 1 / a is q (1 + e + e^2 / (1 - e)).
  const FineBall guess{1 / a.high};
  const FineBall excess = FineBall{1} - a * guess;
  const double size = magnitude(excess);
  if (size > 0.25) {
    return to_fine_ball(reciprocal(to_ball(a)));
  }
  return widened(guess + guess * excess, 2 * size * size * std::abs(guess.high));
}

FineBall constant(const FineBall& /*like*/, long value) {
  // Each part has at most 53 bits.
  const long rest = value % 2048;
  return exact_sum(static_cast<double>(value - rest), static_cast<double>(rest));
}

FineBall constant(const FineBall& like, const Rational& value) {
  if (!value.get_num().fits_slong_p() || !value.get_den().fits_slong_p()) {
    return to_fine_ball(MpInterval(value, 128));
  }
  const FineBall numerator = constant(like, value.get_num().get_si());
  return is_integer(value) ? numerator : numerator / constant(like, value.get_den().get_si());
}

FineBall pi(const FineBall& /*like*/) {
  return to_fine_ball(pi(MpInterval(128)));
}

FineBall elementary(Function function, const FineBall& a) {
  switch (function) {
  case Function::exp:
    return exponential(a);
  case Function::cos:
    return exponential(FineComplex{{}, a}).real;
  case Function::sin:
    return exponential(FineComplex{{}, a}).imaginary;
  default:
    return to_fine_ball(elementary(function, to_interval(a)));
  }
}

FineBall hull(const FineBall& a, const FineBall& b) {
  return widened(a, magnitude(b - a));
}

FineBall exponential(const FineBall& z) {
  return series_exponential(z, z, magnitude(to_ball(z)));
}

FineComplex exponential(const FineComplex& z) {
  return series_exponential(
      z, z.real, ball::round_up(magnitude(to_ball(z.real)) + magnitude(to_ball(z.imaginary))));
}

} // namespace ecspline::detail
