#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"

// Row k of a result is what condition k sees of the basis: the derivatives that it asks for, of
// the functions from Splines::first_function of its interval on. The rest of the row is zero.

namespace ecspline::detail {

/// Whether the basis is that of the polynomial B-splines of one degree.
bool has_classical_bsplines(const Splines& splines);

/// For such a basis. T is FineBall, MpInterval or ExactRational.
template <class T>
Matrix<T> classical_rows(const Splines& splines, std::span<const Condition> conditions,
                         const T& like, const Monitor& monitor);

/// For any basis. A value that is not proved to exist is undefined. T is FineBall or MpInterval.
template <class T>
Matrix<T> basis_rows(const Splines& splines, std::span<const Condition> conditions, const T& like,
                     const Monitor& monitor);

} // namespace ecspline::detail
