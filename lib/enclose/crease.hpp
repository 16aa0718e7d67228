#pragma once

#include "enclose/mapped_box.hpp"

// A crease is a curve on which the argument of abs changes its sign.

namespace ecspline::detail {

/// The same function with abs(g) for sqrt(g^2), and with abs taken of each factor of a product.
Expression with_plain_abs(const Expression& function);

/// The argument of an innermost abs that varies along both axes.
std::optional<Expression> crease_in(const std::vector<Expression>& functions);

/// Regions that tile `whole`, on each of which `side` or -`side` stands for abs(`side`), and is off
/// by at most 2^(`tolerance` + 2). Nothing unless the crease is a graph over one axis, and close to
/// a polynomial: the box may be too large.
std::vector<MappedBox> cut_along_crease(const MappedBox& whole, const Expression& side,
                                        long tolerance, long bits, const Allowance& allowance);

} // namespace ecspline::detail
