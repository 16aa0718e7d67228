#pragma once

#include <ecspline/space.hpp>

#include <vector>

namespace ecspline::detail::plot {

/// The control points of `space`, or plane ones that show its curve well if it has none.
ExactRows control_points(const Space& space);

/// What to subtract from each coordinate: a round number near the points if they lie so far from 0,
/// for their size, that doubles might merge them, and otherwise 0. Throws InputError if all are too
/// small to draw.
std::vector<Exact> coordinate_origin(const ExactRows& points);

ExactRows counted_from(const std::vector<Exact>& origin, ExactRows points);

/// The points in doubles. Throws InputError for a coordinate that is too large to draw.
std::vector<std::vector<double>> approximate(const ExactRows& points);

/// The number of basis functions that start at the left knot of an interval.
std::size_t started_at(const Space& space, std::size_t interval);

/// Where to draw the control points of a curve with one coordinate: at the averages of the knots,
/// less `origin`, or between different dimensions at what stands for them. A closed space has more
/// of these than points, which then repeat.
std::vector<double> control_abscissae(const Space& space, const Exact& origin);

} // namespace ecspline::detail::plot
