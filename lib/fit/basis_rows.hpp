#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"

namespace ecspline::detail {

/// Row k is what condition k sees of the basis: the derivatives that it asks for, of the functions
/// from Splines::first_function of its interval on, and then zeros. A value that is not proved to
/// exist is undefined. The conditions are placed among the knots. T is FineBall or MpInterval.
template <class T>
Matrix<T> basis_rows(const Splines& splines, std::span<const Condition> conditions, const T& like,
                     const Allowance& allowance);

/// Whether the values are known to many more bits than a double has, relative to the largest.
bool is_sharp(std::span<const FineBall> row);

} // namespace ecspline::detail
