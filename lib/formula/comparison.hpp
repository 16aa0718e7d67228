#pragma once

#include "formula/theorem.hpp"

namespace ecspline::detail {

/// A value for each free parameter of a theorem.
using ParameterPoint = std::vector<Rational>;

/// Points at which the assumptions hold, near to the present values and far from them. They are the
/// same in every run. Throws UndecidedError if none is found.
std::vector<ParameterPoint> assumed_points(const Theorem& theorem, const std::vector<Space>& spaces,
                                           const Allowance& allowance);

/// Runs `check` at some points on each side of the conditions, and at a pair close to where they
/// change. Throws std::logic_error if it disagrees.
void compare_with_check(const Theorem& theorem, const std::vector<Space>& spaces,
                        const Allowance& allowance);

} // namespace ecspline::detail
