#pragma once

#include "number/mp_interval.hpp"

#include <optional>

namespace ecspline::detail {

/// The values of a function over a set that may be unbounded, or reach past the edge of a root's
/// domain. It is a Number.
struct Span {
  /// Holds the values at the points where there are any. Unlike everywhere else, an end may be
  /// infinite. NaN if nothing is known.
  MpInterval values;
  /// Whether it is proved that every point has a value.
  bool total = true;

  /// All numbers from `point` on, upward if `direction` is 1 and downward if it is -1.
  static Span half_line(const Rational& point, int direction, long bits);
};

Span operator+(const Span& a, const Span& b);
Span operator-(const Span& a, const Span& b);
Span operator*(const Span& a, const Span& b);
Span operator/(const Span& a, const Span& b);
Span operator-(const Span& a);
Span square(const Span& a);
Span elementary(Function function, const Span& a);
/// For an exponent that is not known to be whole. `exact` is its value, if that is rational.
Span real_power(const Span& base, const Span& exponent, const std::optional<Rational>& exact);

/// No more total than `like`, since the power 0 of that is made so.
template <class Value>
Span constant(const Span& like, const Value& value) {
  return {constant(like.values, value), like.total};
}
inline Span pi(const Span& like) {
  return {pi(like.values)};
}
inline Span undefined(const Span& like) {
  return {undefined(like.values), false};
}
/// Of `values`, whether or not it is total.
Sign sign(const Span& a);
bool is_defined(const Span& a);

} // namespace ecspline::detail
