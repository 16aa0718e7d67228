#pragma once

#include "basis/segment.hpp"
#include "spline/instance.hpp"
#include "spline/window.hpp"

#include "number/allowance.hpp"

namespace ecspline::detail {

/// For each interval of the core of `window`: the constant 1, then the m - 1 transition functions
/// that vary on it. A function that is not proved to exist has undefined coefficients.
std::vector<Segment> solve_window(const Instance& instance, const Window& window, long bits,
                                  const Allowance& allowance);

/// The same several times faster, if it is defined and sharp enough: there is no second attempt.
std::vector<FineSegment> solve_window_finely(const Instance& instance, const Window& window,
                                             const Allowance& allowance);

} // namespace ecspline::detail
