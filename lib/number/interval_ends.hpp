#pragma once

#include "number/mp_interval.hpp"
#include "number/powers.hpp"

#include <optional>

// Questions about the ends of an interval. Here an infinite end is a bound like any other, so a
// caller for whom it is an overflow must ask is_defined() too.

namespace ecspline::detail {

inline bool is_nonnegative(const MpInterval& a) {
  return mpfi_nan_p(a.get()) == 0 && mpfr_sgn(a.lower()) >= 0;
}

inline bool excludes_zero(const MpInterval& a) {
  return mpfi_nan_p(a.get()) == 0 && mpfi_has_zero(a.get()) == 0;
}

inline bool have_same_ends(const MpInterval& a, const MpInterval& b) {
  return mpfr_equal_p(a.lower(), b.lower()) != 0 && mpfr_equal_p(a.upper(), b.upper()) != 0;
}

inline bool starts_below(const MpInterval& a, const MpInterval& b) {
  return mpfr_less_p(a.lower(), b.lower()) != 0;
}

/// One number of `a`, close to its middle. Undefined if `a` is.
inline MpInterval thin_middle(const MpInterval& a) {
  MpInterval middle = undefined(a);
  if (is_defined(a)) {
    mpfi_mid(&middle.get()->left, a.get());
    mpfr_set(&middle.get()->right, middle.lower(), MPFR_RNDU);
  }
  return middle;
}

/// The upper end if `outward` is 1 and the lower if it is -1, moved that way to a fraction of
/// moderate size. Empty if the end is huge or infinite.
inline std::optional<Rational> finite_end(const MpInterval& a, int outward) {
  constexpr long max_exponent = 1000;
  MpInterval end(a.bits());
  mpfi_set_fr(end.get(), outward > 0 ? a.upper() : a.lower());
  if (magnitude_exponent(end) > max_exponent) {
    return std::nullopt;
  }
  end = end + constant(end, Rational(outward * two_to_the(-max_exponent)));
  return outward > 0 ? upper_rational(end) : lower_rational(end);
}

} // namespace ecspline::detail
