#pragma once

#include "spline/instance.hpp"

namespace ecspline::detail {

/// The test as one would run it without enclosures: in floats of `bits`, on the generators as they
/// are written, with the sections assumed and the structural zeros skipped. It proves nothing.
bool approx_suitable(const Instance& instance, long bits);

} // namespace ecspline::detail
