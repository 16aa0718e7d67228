#include <ecspline/surface.hpp>

#include "surface/surface_state.hpp"

// A surface is a curve in one direction, whose control points are whole lines of the net.

namespace ecspline {
namespace {

ExactGrid transposed_net(const ExactGrid& points) {
  ExactGrid result(points.empty() ? 0 : points.front().size());
  for (const ExactRows& row : points) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      result[j].push_back(row[j]);
    }
  }
  return result;
}

ExactRows rows_as_points(const ExactGrid& points) {
  ExactRows result(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const std::vector<Exact>& point : points[i]) {
      result[i].insert(result[i].end(), point.begin(), point.end());
    }
  }
  return result;
}

ExactGrid points_as_rows(const ExactRows& points, std::size_t coordinates) {
  ExactGrid result(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k < points[i].size(); k += coordinates) {
      result[i].emplace_back(points[i].data() + k, points[i].data() + k + coordinates);
    }
  }
  return result;
}

} // namespace

Surface insert_knots(const Surface& surface, Direction direction, const std::vector<Exact>& places,
                     const InsertionOptions& options) {
  const bool along_u = direction == Direction::u;
  const detail::ControlNet& net = *detail::SurfaceState::of(surface).net();
  // These two report a fault with its place in the file, which the definition does not know.
  SpaceDefinition curve = surface.basis(direction).space().definition();
  static_cast<void>(surface.points());
  curve.points = rows_as_points(along_u ? net.points : transposed_net(net.points));

  const Space refined = [&] {
    try {
      return insert_knots(Space(curve), places, options);
    } catch (const InputError& error) {
      if (error.place().key != "curve.points") {
        throw;
      }
      throw InputError((along_u ? "along u, " : "along v, ") + error.cause(), net.place);
    }
  }();
  const ExactGrid points = points_as_rows(refined.definition().points, surface.coordinate_count());
  return along_u ? Surface(refined, surface.space(Direction::v), points)
                 : Surface(surface.space(Direction::u), refined, transposed_net(points));
}

} // namespace ecspline
