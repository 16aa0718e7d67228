#pragma once

#include "number/mp_interval.hpp"

#include <array>
#include <cstdlib>
#include <optional>

namespace ecspline::detail {

/// The ends of an mpfi_t, with all their digits. Empty unless both are finite, and 0 or between
/// 2^-`max_exponent` and 2^`max_exponent` in size.
inline std::optional<std::array<Rational, 2>> exact_ends(const void* interval, long max_exponent) {
  const auto* const given = static_cast<mpfi_srcptr>(interval);
  std::array<Rational, 2> ends;
  for (std::size_t k = 0; k < 2; ++k) {
    const mpfr_srcptr end = k == 0 ? &given->left : &given->right;
    if (mpfr_number_p(end) == 0 ||
        (mpfr_zero_p(end) == 0 && std::abs(mpfr_get_exp(end)) > max_exponent)) {
      return std::nullopt;
    }
    mpfr_get_q(ends.at(k).get_mpq_t(), end);
  }
  return ends;
}

} // namespace ecspline::detail
