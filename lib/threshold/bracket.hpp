#pragma once

#include "number/rational.hpp"

#include <ecspline/threshold.hpp>

namespace ecspline::detail {

/// Two decimal numbers.
struct Bracket {
  Rational lower;
  Rational upper;
};

/// Throws InputError unless a bracket can be asked for with this many digits.
void require_digits(int digits);

/// A power of ten that is at most 10^-digits * max(1, |v|) for every v close to `value`.
Rational tolerance_at(const Rational& value, int digits);

/// The decimals next to [value - error, value + error] on either side, and strictly so, on the
/// coarsest grid that leaves them within `tolerance`. `error` is at most a tenth of that.
Bracket bracket_around(const Rational& value, const Rational& error, const Rational& tolerance);

/// A decimal from `lower` to `upper`, which differ, with few digits.
Rational short_decimal_between(const Rational& lower, const Rational& upper);

RangeEnd bracketed_end(EndKind kind, const Bracket& bracket, std::string message);
RangeEnd exact_end(EndKind kind, const Rational& value, int digits, std::string message);

/// The sides of the bracket of a bounded end, an upper one if `direction` is 1 and a lower if it is
/// -1. The outer side of an exact end is the end itself.
Rational inner_side(const RangeEnd& end, int direction);
Rational outer_side(const RangeEnd& end, int direction);

/// The message of an end at which only the search stops.
inline constexpr const char* bound_message = "the bound of the search";
inline bool is_at_bound(const RangeEnd& end) {
  return end.message == bound_message;
}

} // namespace ecspline::detail
