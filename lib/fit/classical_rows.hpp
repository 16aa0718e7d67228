#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"

namespace ecspline::detail {

/// Whether the basis is that of the polynomial B-splines of one degree.
bool has_classical_bsplines(const Splines& splines);

/// As basis_rows, for such a basis. T may also be ExactRational.
template <class T>
Matrix<T> classical_rows(const Splines& splines, std::span<const Condition> conditions,
                         const T& like, const Allowance& allowance);

} // namespace ecspline::detail
