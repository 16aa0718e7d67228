#pragma once

#include "number/matrix.hpp"
#include "number/mp_interval.hpp"

// What approximation needs of MpInterval, beyond its arithmetic.

namespace ecspline::detail {

/// Whether everything in `size` is at most, in magnitude, the lower end of `limit`.
bool within(const MpInterval& size, const MpInterval& limit);

MpInterval power_of_two(long exponent);

/// A lower bound of |a|, as a point. Zero if `a` is undefined.
MpInterval least_magnitude(const MpInterval& a);
/// As a point.
MpInterval upper_end(const MpInterval& a);
/// Empty if they are disjoint, and undefined if either is.
std::optional<MpInterval> intersection(const MpInterval& a, const MpInterval& b);

/// Of the lower end of a defined interval.
mpz_class floor_of(const MpInterval& a);
/// Among the binary numbers with this many bits.
Rational nearest_rational(const Rational& value, long bits);

/// The polynomials on the right or the left half of [-1, 1], stretched to the whole. Row k holds
/// the coefficients of s^k.
Matrix<MpInterval> halved(Matrix<MpInterval> terms, bool right);

} // namespace ecspline::detail
