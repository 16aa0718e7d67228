#pragma once

#include "plot/geometry.hpp"

#include <array>
#include <span>
#include <vector>

namespace ecspline::detail::plot {

/// A point of space as the viewer sees it.
struct Seen {
  Point at{};
  /// Grows towards the viewer, in the units of `at`.
  double nearness = 0;
};

/// The nearest face at each cell of a fine grid over a view, to tell what the faces hide.
class DepthMap {
public:
  /// All points must lie in `view`.
  explicit DepthMap(const View& view);

  void add_triangle(const std::array<Seen, 3>& corners);

  /// Whether nearer faces cover all around the polygon with these corners, or around one point.
  [[nodiscard]] bool hides(std::span<const Seen> corners) const;

  /// Adds the parts of a segment to `shown` or to `hidden`.
  void trace(const Seen& from, const Seen& to, Polyline& shown, Polyline& hidden) const;

private:
  /// The first and the last cell on each axis.
  struct Block {
    std::size_t left, right, bottom, top;
  };

  [[nodiscard]] Point in_cells(Point point) const;
  [[nodiscard]] Block around(std::span<const Seen> corners) const;

  Point origin_;
  double cell_;
  std::vector<double> nearest_;
};

} // namespace ecspline::detail::plot
