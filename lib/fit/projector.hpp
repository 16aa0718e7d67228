#pragma once

#include "basis/splines.hpp"
#include "fit/largest_error.hpp"

#include <ecspline/fit.hpp>

namespace ecspline::detail {

/// What is projected.
struct ProjectionTarget {
  std::size_t coordinates = 0;
  /// The tiles that cover an interval in each direction. On a curve the second interval is 0.
  std::function<std::vector<TargetTile>(std::array<std::size_t, 2> intervals, long bits)> tiles;
  /// The space of a target that is a curve. Where its basis is missing, a mix is undefined.
  const Splines* source = nullptr;
};

struct Projection {
  /// Decimals. On a surface, the index along the second direction runs faster.
  ExactRows points;
  MpInterval max_error;
};

/// The L² projection on one space, or on the tensor product of two. Throws UndecidedError if a
/// basis is not proved to exist.
Projection project(const std::vector<const Splines*>& directions, const ProjectionTarget& target,
                   const FitOptions& options);

} // namespace ecspline::detail
