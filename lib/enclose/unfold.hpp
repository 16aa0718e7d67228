#pragma once

#include "enclose/mapped_box.hpp"

namespace ecspline::detail {

/// Regions that tile `whole`, on which its functions are easier to enclose. No crease of abs runs
/// through one, the tip of a cone such as sqrt(t^2 + x^2) is drawn out into a side, and
/// exponentials are balanced. The slack that this adds changes means by about 2^-bits times the
/// sizes. It gives just `whole` if that takes too many regions.
std::vector<MappedBox> unfolded(const MappedBox& whole, long bits, const Allowance& allowance);

} // namespace ecspline::detail
