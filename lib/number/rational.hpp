#pragma once

#include <gmpxx.h>

#include <cstddef>

namespace ecspline::detail {

/// Always in lowest terms: call `canonicalize` after building one from two integers.
using Rational = mpq_class;

inline std::size_t bit_size(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

/// The invariant.
inline bool is_well_formed(const Rational& value) {
  return value.get_den() > 0 && gcd(value.get_num(), value.get_den()) == 1;
}

inline bool is_integer(const Rational& value) {
  return value.get_den() == 1;
}

} // namespace ecspline::detail
