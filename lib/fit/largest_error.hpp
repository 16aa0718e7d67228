#pragma once

#include "enclose/largest_size.hpp"
#include "integral/tile.hpp"

namespace ecspline::detail {

/// A tile whose targets add up to the coordinates of what is to be fitted.
struct TargetTile {
  Tile tile;
  /// A row for each target, and a column for each coordinate.
  NumberMatrix mix;
};

/// Adds to `largest` the distance on a tile, in each coordinate, between a spline and its target.
/// Coordinate c of the spline is the sum of `weights`[c](a, b) times generator a of the first side
/// and generator b of the second. All numbers are defined. Throws OutOfReach.
void bound_error(TargetTile target, std::vector<NumberMatrix> weights, long bits,
                 const Allowance& allowance, LargestSize& largest);

} // namespace ecspline::detail
