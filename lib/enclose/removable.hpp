#pragma once

#include "enclose/mapped_box.hpp"

// Functions of one axis at a point where their formula has no value, as sin(x)/x has none at 0, or
// no series, as sqrt(x^2 - x + 1/4) has none at 1/2.

namespace ecspline::detail {

/// A distance up to which `function` is proved to be defined next to `offset`, on the side of the
/// sign `side` or on both if that is 0, and to have one finite limit there. It is at most `length`.
/// Every zero that cancels is proved exactly.
std::optional<Expression> removable_within(const Expression& function, const Expression& offset,
                                           int side, const Expression& length);

/// Cuts a plain box next to the coordinate `place` of `axis`, and there replaces such functions by
/// polynomials. Their errors add about 2^-bits times their size to their means over the box.
std::vector<MappedBox> bridged(const MappedBox& whole, std::size_t axis, const Expression& place,
                               long bits, const Allowance& allowance);

} // namespace ecspline::detail
