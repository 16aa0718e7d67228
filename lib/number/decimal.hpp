#pragma once

#include "number/mp_interval.hpp"

#include <optional>
#include <string>

namespace ecspline::detail {

/// At most `digits` significant digits, without trailing zeros, under any locale. Very large and
/// very small numbers get an exponent.
std::string to_decimal(mpfr_srcptr value, int digits, mpfr_rnd_t rounding);

/// The digits that the ends of `interval` share, and two more.
int meaningful_digits(const MpInterval& interval);

/// For messages: "[lower, upper]", rounded outward to at most 17 digits.
std::string interval_text(const MpInterval& interval);

/// The midpoint, to at most `digits` significant digits.
std::string approx_text(const MpInterval& interval, int digits);

/// The same with only true digits: all of the interval is within one unit of the last. "0" if not
/// even one is known.
std::string known_text(const MpInterval& interval, int digits);

/// The places after the point that `value` has, if they end.
std::optional<long> decimal_places(const Rational& value);

/// Exactly `places` places, which are at least those of `value`, and no exponent.
std::string fixed_text(const Rational& value, long places);

/// A decimal where the value has one of sensible length, and a fraction otherwise.
std::string number_text(const Rational& value);

} // namespace ecspline::detail
