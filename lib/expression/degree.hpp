#pragma once

#include "expression/expression.hpp"

#include <vector>

namespace ecspline::detail {

/// A bound on the degree of `value` in the leaves that `names` finds, if it is a polynomial in them
/// by its form. Empty past `limit`.
std::optional<std::size_t> polynomial_degree(const Expression& value,
                                             bool (*names)(const Expression&), std::size_t limit);

/// If all generators are rational functions: a number of Taylor coefficients such that a
/// combination of them is zero if that many vanish at one point.
std::optional<std::size_t> rational_zero_order_bound(const std::vector<Expression>& generators);

} // namespace ecspline::detail
