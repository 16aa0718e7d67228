#pragma once

#include "enclose/box.hpp"
#include "number/span.hpp"

// The values of an expression over a set. In a function on a box, t is the distance from its start
// along axis 0, and x along axis 1.

namespace ecspline::detail {

/// Encloses the values of `function` at those points of `box` where it is defined. Unlike
/// evaluate(), it allows a box that reaches the edge of the domain of a root, or passes it.
MpInterval range_where_defined(const Expression& function, const Position<MpInterval>& box);

/// The same with an infinite end where it overflows, which still shows a sign.
Span span_where_defined(const Expression& function, const Position<MpInterval>& box);

/// range_where_defined(), narrowed by the mean value theorem where the function is smooth.
MpInterval narrow_range(const Expression& function, const PartEnclosure& part);

/// range_where_defined() at each of `places` along `axis`, which are defined, and at `line` across
/// it.
std::vector<MpInterval> values_along(const Expression& function, const Position<MpInterval>& line,
                                     std::size_t axis, const std::vector<MpInterval>& places);

/// Term k holds Taylor coefficient k along `axis`, all over `box`, times `radius`^k. It is defined
/// only if the function is smooth along that axis; it need not be across it.
Series<MpInterval> series_along(const Expression& function, const Position<MpInterval>& box,
                                std::size_t axis, const MpInterval& radius, std::size_t order);

/// Holds the values of `expression` for all values of its one parameter from `point` on, upward if
/// `direction` is 1 and downward if it is -1. Unlike everywhere else, an end may be infinite.
/// Empty if the expression is not proved to be defined for all of them.
std::optional<MpInterval> values_on_half_line(const Expression& expression, const Rational& point,
                                              int direction);

} // namespace ecspline::detail
