#pragma once

#include "number/mp_interval.hpp"
#include "number/rounding_guard.hpp"

#include <cassert>
#include <cmath>
#include <limits>

namespace ecspline::detail {

/// The double interval [mid - rad, mid + rad]. Use it under a FloatGuard.
///
/// Every operation rounds to nearest and adds a bound of its own error to the radius. No change
/// of rounding mode is involved, so constant folding cannot collapse an interval. An overflow
/// leaves an infinite or NaN radius, which marks the ball undefined and spreads by itself.
struct Ball {
  double mid = 0;
  double rad = 0;
};

namespace ball {

/// A rounded result r is within roundoff * |r| of the exact one, underflow aside.
inline constexpr double roundoff = 0x1p-53;

/// Makes a bound out of a sum of non-negative terms that was itself rounded. The factor outweighs
/// 2^12 roundings, and the floor any underflow. The floor is high enough for its square to be
/// normal, since subnormal arithmetic is slow.
template <class Real>
[[gnu::always_inline]] inline Real round_up(const Real& radius) {
  return radius * (1 + 0x1p-40) + 0x1p-500;
}

} // namespace ball

/// The invariant. A radius that is NaN keeps it.
inline bool is_well_formed(const Ball& a) {
  return !(a.rad < 0);
}

inline Ball operator-(const Ball& a) {
  return {-a.mid, a.rad};
}

inline Ball operator+(const Ball& a, const Ball& b) {
  assert(is_well_formed(a) && is_well_formed(b));
  const double mid = a.mid + b.mid;
  return {mid, ball::round_up(a.rad + b.rad + ball::roundoff * std::abs(mid))};
}

inline Ball operator-(const Ball& a, const Ball& b) {
  return a + -b;
}

/// Bounds |xy - a.mid * b.mid| for x in a and y in b.
inline double product_spread(const Ball& a, const Ball& b) {
  assert(is_well_formed(a) && is_well_formed(b));
  return std::abs(a.mid) * b.rad + a.rad * (std::abs(b.mid) + b.rad);
}

inline Ball operator*(const Ball& a, const Ball& b) {
  const double mid = a.mid * b.mid;
  return {mid, ball::round_up(product_spread(a, b) + ball::roundoff * std::abs(mid))};
}

inline Ball undefined(const Ball& /*like*/) {
  return {0, std::numeric_limits<double>::quiet_NaN()};
}

inline Ball reciprocal(const Ball& a) {
  assert(is_well_formed(a));
  // |1/x - 1/mid| <= rad / (|mid| * gap). A difference of doubles has the exact one's sign.
  const double gap = std::abs(a.mid) - a.rad;
  const double mid = 1 / a.mid;
  const double rad = ball::round_up((a.rad / gap + ball::roundoff) * std::abs(mid));
  return gap > 0 ? Ball{mid, rad} : undefined(a);
}

inline Ball operator/(const Ball& a, const Ball& b) {
  return a * reciprocal(b);
}

inline bool is_defined(const Ball& a) {
  return is_finite(a.mid) && is_finite(a.rad);
}

/// Never `zero`. An undefined ball fails both comparisons, as its radius is infinite or NaN.
inline Sign sign(const Ball& a) {
  assert(is_well_formed(a) && DoubleGuard::holds());
  if (a.mid > a.rad) {
    return Sign::positive;
  }
  return -a.mid > a.rad ? Sign::negative : Sign::unknown;
}

inline Ball constant(const Ball& /*like*/, long value) {
  const auto mid = static_cast<double>(value);
  return {mid, std::abs(mid) < 0x1p53 ? 0 : ball::roundoff * std::abs(mid)};
}

Ball constant(const Ball& like, const Rational& value);
Ball pi(const Ball& like);
Ball square(const Ball& a);
/// Through MPFI: the C library's functions promise no error bound.
Ball elementary(Function function, const Ball& a);

inline double pivot_score(const Ball& a) {
  return std::abs(a.mid) - a.rad;
}

Ball hull(const Ball& a, const Ball& b);

inline double magnitude(const Ball& a) {
  return is_defined(a) ? ball::round_up(std::abs(a.mid) + a.rad)
                       : std::numeric_limits<double>::infinity();
}

inline Ball symmetric_hull(const Ball& a) {
  return {0, magnitude(a)};
}

inline long magnitude_exponent(const Ball& a) {
  return is_defined(a) ? std::ilogb(magnitude(a)) + 1 : std::numeric_limits<int>::max();
}

inline long width_exponent(const Ball& a) {
  return magnitude_exponent(Ball{0, is_defined(a) ? 2 * a.rad : undefined(a).rad});
}

inline long precision(const Ball& /*a*/) {
  return 53;
}

MpInterval to_interval(const Ball& a);
Ball to_ball(const MpInterval& a);

/// Each product and each partial sum is rounded once, so the error of the midpoint is at most
/// roundoff times the sum of their magnitudes. A sum has fewer than 2^11 terms, so that
/// ball::round_up outweighs the roundings of that bound.
template <>
class ProductSum<Ball> {
public:
  explicit ProductSum(const Ball& start) : mid_(start.mid), spread_(start.rad) {}
  ProductSum(const Ball& a, const Ball& b)
      : mid_(a.mid * b.mid), spread_(product_spread(a, b)), rounded_(std::abs(mid_)) {}

  void add(const Ball& a, const Ball& b) {
#ifndef NDEBUG
    ++terms_;
    assert(terms_ < 1 << 11);
#endif
    const double product = a.mid * b.mid;
    mid_ += product;
    spread_ += product_spread(a, b);
    rounded_ += std::abs(product) + std::abs(mid_);
  }
  void subtract(const Ball& a, const Ball& b) {
    add(-a, b);
  }
  [[nodiscard]] Ball take() const {
    return {mid_, ball::round_up(spread_ + ball::roundoff * rounded_)};
  }

private:
  double mid_;
  double spread_;
  double rounded_ = 0;
#ifndef NDEBUG
  int terms_ = 1;
#endif
};

} // namespace ecspline::detail
