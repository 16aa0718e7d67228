#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace ecspline::detail::plot {

/// Stands for a value that does not exist, or is too large to draw.
constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// A stretch of an axis. Empty until it includes something.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] double span() const { return high - low; }
  /// 0 at `low` and 1 at `high`.
  [[nodiscard]] double unit(double value) const { return (value - low) / span(); }
  /// Missing values are ignored.
  void include(double value);
  void include(const Extent& other);
  /// Wider by `fraction` at each end, and wide enough for doubles to tell ticks apart.
  [[nodiscard]] Extent padded(double fraction) const;
};

struct Point {
  double x = 0;
  double y = 0;

  [[nodiscard]] bool exists() const { return !std::isnan(x) && !std::isnan(y); }
};

/// A point that does not exist lifts the pen.
using Polyline = std::vector<Point>;

template <class T>
void append(std::vector<T>& items, const std::vector<T>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// The part of the plane that a panel shows.
struct View {
  Extent x{};
  Extent y{};

  [[nodiscard]] Point unit(Point point) const { return {x.unit(point.x), y.unit(point.y)}; }
  void include(Point point) {
    x.include(point.x);
    y.include(point.y);
  }
};

/// A rectangle in pixels.
struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
  [[nodiscard]] Point at(Point unit) const {
    return {left + unit.x * width, bottom() - unit.y * height};
  }
};

/// Whether a point in a view's unit coordinates is visible.
bool inside(Point unit);

double distance_to_segment(Point point, Point from, Point to);

/// SVG path data for the visible part of `line`, without the points that change nothing.
/// A segment with both ends outside the view is left out: that is how a pole looks.
std::string path_data(const Polyline& line, const View& view, const Box& box);

} // namespace ecspline::detail::plot
