#pragma once

#include "threshold/varying_space.hpp"

namespace ecspline::detail {

/// The work of find_all_ranges. Both bounds are set.
AllRanges all_ranges(VaryingSpace& subject, const Bounds& bounds, int digits,
                     const Allowance& allowance);

} // namespace ecspline::detail
