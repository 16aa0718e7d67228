#pragma once

#include <ecspline/box.hpp>

namespace ecspline::detail::plot {

/// SVG path data for the tiles of one verdict, with one unit to a cell. A staircase becomes the
/// curve that it follows, and true corners stay.
std::string outline_path(const Tiling& tiling, PointVerdict verdict);

} // namespace ecspline::detail::plot
