#pragma once

#include "expression/expression.hpp"
#include "number/mp_interval.hpp"

#include <optional>

namespace ecspline::detail {

/// Holds the values of `expression` for all values of its one parameter from `point` on, upward if
/// `direction` is 1 and downward if it is -1. Unlike everywhere else, an end may be infinite.
/// Empty if the expression is not proved to be defined for all of them.
std::optional<MpInterval> values_on_half_line(const Expression& expression, const Rational& point,
                                              int direction);

} // namespace ecspline::detail
