#pragma once

#include "expression/evaluate.hpp"
#include "number/mp_interval.hpp"

namespace ecspline::detail {

/// Encloses the values of `function` at those points of `box` where it is defined. Unlike
/// evaluate(), it allows a box that reaches the edge of the domain of a root, or passes it.
MpInterval range_where_defined(const Expression& function, const Position<MpInterval>& box);

} // namespace ecspline::detail
