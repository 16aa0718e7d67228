#pragma once

#include "number/ball.hpp"

namespace ecspline::detail {

/// A Ball of about 104 bits, whose midpoint is the exact sum of two doubles. Use it under a
/// FloatGuard. An overflow leaves a part infinite or NaN, which spreads and marks it undefined.
struct FineBall {
  double high = 0;
  double low = 0;
  double rad = 0;

  friend bool is_well_formed(const FineBall& a) { return !(a.rad < 0); }
  friend Ball to_ball(const FineBall& a) {
    assert(is_well_formed(a) && DoubleGuard::holds());
    const Ball rounded{a.high, ball::round_up(std::abs(a.low) + a.rad)};
    return is_defined(rounded) ? rounded : undefined(rounded);
  }

  // The part of IntervalNumber for which a Ball around it is enough.
  friend bool is_defined(const FineBall& a) { return is_defined(to_ball(a)); }
  friend Sign sign(const FineBall& a) { return sign(to_ball(a)); }
  friend double pivot_score(const FineBall& a) { return pivot_score(to_ball(a)); }
  friend double magnitude(const FineBall& a) { return magnitude(to_ball(a)); }
  friend long magnitude_exponent(const FineBall& a) { return magnitude_exponent(to_ball(a)); }
  friend long width_exponent(const FineBall& a) {
    return width_exponent(is_defined(a) ? Ball{0, a.rad} : to_ball(a));
  }
  friend FineBall symmetric_hull(const FineBall& a) { return {0, 0, magnitude(a)}; }
  friend FineBall undefined(const FineBall& /*like*/) { return {0, 0, undefined(Ball{}).rad}; }
  friend long precision(const FineBall& /*a*/) { return 104; }
};

/// Knuth's sum, whose low part is exactly the rounding error of the high one.
inline FineBall exact_sum(double a, double b) {
  const double sum = a + b;
  const double part = sum - a;
  return {sum, (a - (sum - part)) + (b - part), 0};
}

/// Dekker's product. It is exact but for underflow, which the floor of ball::round_up outweighs.
inline FineBall split_product(double a, double b) {
  const auto upper_half = [](double x) {
    const double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
  };
  const double a1 = upper_half(a);
  const double b1 = upper_half(b);
  const double a0 = a - a1;
  const double b0 = b - b1;
  const double product = a * b;
  return {product, (((a1 * b1 - product) + a1 * b0) + a0 * b1) + a0 * b0, 0};
}

inline FineBall operator-(const FineBall& a) {
  return {-a.high, -a.low, a.rad};
}

inline FineBall operator+(const FineBall& a, const FineBall& b) {
  assert(is_well_formed(a) && is_well_formed(b));
  const FineBall top = exact_sum(a.high, b.high);
  const double lows = a.low + b.low;
  const double rest = top.low + lows;
  FineBall sum = exact_sum(top.high, rest);
  sum.rad = ball::round_up(a.rad + b.rad + ball::roundoff * (std::abs(lows) + std::abs(rest)));
  return sum;
}

inline FineBall operator-(const FineBall& a, const FineBall& b) {
  return a + -b;
}

inline FineBall operator*(const FineBall& a, const FineBall& b) {
  assert(is_well_formed(a) && is_well_formed(b));
  const FineBall top = split_product(a.high, b.high);
  const double first = a.high * b.low;
  const double second = a.low * b.high;
  const double rest = top.low + (first + second);
  FineBall product = exact_sum(top.high, rest);
  // The cross terms are rounded, then their sum, then `rest`. The product of the lows is left out.
  const double lost = ball::roundoff * (2 * (std::abs(first) + std::abs(second)) + std::abs(rest)) +
                      std::abs(a.low * b.low);
  const double spread = (std::abs(a.high) + std::abs(a.low)) * b.rad +
                        a.rad * (std::abs(b.high) + std::abs(b.low) + b.rad);
  product.rad = ball::round_up(lost + spread);
  return product;
}

/// `power` is a power of two.
inline FineBall scaled(const FineBall& a, double power) {
  assert(!is_finite(power) || power == 0 || std::ldexp(1.0, std::ilogb(power)) == power);
  return {a.high * power, a.low * power, ball::round_up(a.rad * power)};
}

inline FineBall to_fine_ball(const Ball& a) {
  return {a.mid, 0, a.rad};
}

FineBall to_fine_ball(const MpInterval& a);
MpInterval to_interval(const FineBall& a);

// The rest of IntervalNumber.

FineBall reciprocal(const FineBall& a);
FineBall constant(const FineBall& like, long value);
FineBall constant(const FineBall& like, const Rational& value);
FineBall pi(const FineBall& like);
FineBall elementary(Function function, const FineBall& a);
FineBall hull(const FineBall& a, const FineBall& b);

inline FineBall operator/(const FineBall& a, const FineBall& b) {
  return a * reciprocal(b);
}

struct FineComplex {
  FineBall real;
  FineBall imaginary;
};

inline FineComplex operator+(const FineComplex& a, const FineComplex& b) {
  return {a.real + b.real, a.imaginary + b.imaginary};
}

inline FineComplex operator*(const FineComplex& a, const FineComplex& b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

inline FineComplex operator*(const FineComplex& a, const FineBall& b) {
  return {a.real * b, a.imaginary * b};
}

inline FineComplex scaled(const FineComplex& a, double power) {
  return {scaled(a.real, power), scaled(a.imaginary, power)};
}

/// exp(z) by its series, several times faster than MPFR.
FineBall exponential(const FineBall& z);
FineComplex exponential(const FineComplex& z);

} // namespace ecspline::detail
