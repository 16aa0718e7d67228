#pragma once

#include "number/mp_interval.hpp"

#include <ecspline/detail/float_parts.hpp>

#include <optional>
#include <string>

// Between the library's numbers and those of the caller's floating-point formats.

namespace ecspline::detail {

inline constexpr Word decimal_word_base = 100'000'000;

/// The value of a finite number. Empty, before any work, if the exponent alone shows that its
/// numerator or denominator has more than `max_bits`.
std::optional<Rational> exact_value(const FloatParts& parts, long max_bits);

/// A view of the words of a number that mpfr_custom_init_set made, and of no other.
FloatParts read_mpfr(mpfr_srcptr custom);

/// The lower end rounded down, the upper end rounded up, or the midpoint rounded to nearest, with
/// overflow and underflow as in IEEE 754. An undefined interval gives -inf, inf or NaN.
StoredFloat rounded_to_format(const MpInterval& interval, const NumberFormat& format,
                              Rounding rounding);

/// The lower end rounded down, or the upper end rounded up, in the same way.
double end_as_double(const MpInterval& interval, Rounding rounding);
/// That end of a defined interval, with at most `digits` significant digits.
std::string end_as_text(const MpInterval& interval, int digits, Rounding rounding);

/// A b for which 2^-b is at most half of the format's epsilon, which is radix^(1 - digits).
long format_bits(const NumberFormat& format);

} // namespace ecspline::detail
