#pragma once

#include "plot/geometry.hpp"

#include <algorithm>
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
  explicit DepthMap(const View& view)
      : origin_{view.x.low, view.y.low},
        cell_(std::max(view.x.span(), view.y.span()) / (map_cells - 1)),
        nearest_(map_cells * map_cells, -std::numeric_limits<double>::infinity()) {}

  void add_triangle(const std::array<Seen, 3>& corners) {
    const Point a = in_cells(corners[0].at);
    const Point b = in_cells(corners[1].at);
    const Point c = in_cells(corners[2].at);
    const double whole = twice_area(a, b, c);
    if (whole == 0) {
      return;
    }
    const Block block = around(corners);
    for (std::size_t row = block.bottom; row <= block.top; ++row) {
      for (std::size_t column = block.left; column <= block.right; ++column) {
        const Point place{static_cast<double>(column), static_cast<double>(row)};
        const double of_a = twice_area(place, b, c) / whole;
        const double of_b = twice_area(a, place, c) / whole;
        const double of_c = 1 - of_a - of_b;
        // The slack closes the cracks that rounding leaves between neighbours.
        if (of_a > -1e-9 && of_b > -1e-9 && of_c > -1e-9) {
          double& nearest = nearest_[row * map_cells + column];
          nearest = std::max(nearest, of_a * corners[0].nearness + of_b * corners[1].nearness +
                                          of_c * corners[2].nearness);
        }
      }
    }
  }

  /// Whether nearer faces cover all around the polygon with these corners, or around one point.
  [[nodiscard]] bool hides(std::span<const Seen> corners) const {
    // On a slope, one of the cells around a point is farther than the point itself.
    const double front = std::ranges::max(corners, {}, &Seen::nearness).nearness + 2 * cell_;
    const Block block = around(corners);
    for (std::size_t row = block.bottom; row <= block.top; ++row) {
      for (std::size_t column = block.left; column <= block.right; ++column) {
        if (nearest_[row * map_cells + column] <= front) {
          return false;
        }
      }
    }
    return true;
  }

  /// Adds the parts of a segment to `shown` or to `hidden`.
  void trace(const Seen& from, const Seen& to, Polyline& shown, Polyline& hidden) const {
    const double cells = std::hypot(to.at.x - from.at.x, to.at.y - from.at.y) / cell_;
    const std::size_t steps = 1 + static_cast<std::size_t>(cells / 2);
    const auto after = [&](double step) {
      const double part = step / static_cast<double>(steps);
      return Seen{{std::lerp(from.at.x, to.at.x, part), std::lerp(from.at.y, to.at.y, part)},
                  std::lerp(from.nearness, to.nearness, part)};
    };
    const Polyline* previous = nullptr;
    for (std::size_t k = 0; k < steps; ++k) {
      const auto step = static_cast<double>(k);
      Polyline& line = hides(std::array{after(step + 0.5)}) ? hidden : shown;
      if (&line == previous) {
        line.pop_back();
      } else {
        line.insert(line.end(), {Point{missing, missing}, after(step).at});
      }
      line.push_back(after(step + 1).at);
      previous = &line;
    }
  }

private:
  static constexpr std::size_t map_cells = 600;

  static double twice_area(Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  }

  /// The first and the last cell on each axis.
  struct Block {
    std::size_t left, right, bottom, top;
  };

  [[nodiscard]] Point in_cells(Point point) const {
    return {(point.x - origin_.x) / cell_, (point.y - origin_.y) / cell_};
  }

  [[nodiscard]] Block around(std::span<const Seen> corners) const {
    View box;
    for (const Seen& corner : corners) {
      box.include(in_cells(corner.at));
    }
    const auto index = [](double cells) {
      return static_cast<std::size_t>(std::clamp(cells, 0.0, map_cells - 1.0));
    };
    return {index(box.x.low), index(box.x.high + 1), index(box.y.low), index(box.y.high + 1)};
  }

  Point origin_;
  double cell_;
  std::vector<double> nearest_;
};

} // namespace ecspline::detail::plot
