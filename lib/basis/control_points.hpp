#pragma once

#include "basis/splines.hpp"

#include <ecspline/curve.hpp>

namespace ecspline::detail {

struct CurveAccess {
  /// With the values of the parameters put in.
  static const ExactRows& points(const Curve& curve) { return *curve.points_; }
};

/// With the values of the parameters put in. Throws InputError unless they make a curve.
ExactRows bound_points(const Splines& splines, const ExactRows& points, const Place& place);
/// The same for the points of the space itself.
ExactRows bound_points(const Splines& splines);

/// One row for each of the bound `points` that acts on `interval`.
NumberMatrix local_points(const Splines& splines, const ExactRows& points, std::size_t interval,
                          long bits);

} // namespace ecspline::detail
