#pragma once

#include "number/allowance.hpp"

#include <ecspline/sweep.hpp>

namespace ecspline::detail {

/// What `bits` of precision make of `end`, a threshold that is one of the two ends of `range`.
SweepThreshold sweep_threshold(const Space& space, const std::string& parameter, const Range& range,
                               const RangeEnd& end, long bits, const Allowance& allowance);

} // namespace ecspline::detail
