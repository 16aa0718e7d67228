#pragma once

#include "plot/geometry.hpp"
#include "plot/style.hpp"
#include "plot/ticks.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace ecspline::detail::plot {

constexpr double font_size = 12;

struct Series {
  /// The SVG class, which says what the line is.
  std::string_view role{};
  Style style{};
  Polyline points{};

  [[nodiscard]] bool exists() const { return std::ranges::any_of(points, &Point::exists); }
};

struct Knots {
  std::string_view colour{};
  std::vector<double> places{};
};

/// Cells of a grid that fills the frame, as path data with one unit to a cell and y upwards.
struct Cells {
  std::string_view role{};
  std::string_view colour{};
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::string path{};
};

/// A filled polygon.
struct Face {
  std::string colour{};
  Polyline corners{};
};

/// Text around a point of the view.
struct Label {
  Point at{};
  std::string text{};
};

struct Axis {
  std::string label{};
  Scale scale = Scale::linear;
  /// Increasing. They replace the round ticks of a horizontal axis.
  std::vector<Tick> ticks{};
};

/// One frame with its axes and contents.
struct Panel {
  std::string heading{};
  View view{};
  Axis x{};
  Axis y{};
  /// Widens the view until a unit is equally long on both axes.
  bool equal_units = false;
  bool ticks = true;
  std::vector<Cells> cells{};
  std::vector<Extent> failing{};
  /// Where a weight is negative: bars along the bottom of the frame.
  std::vector<Extent> negative{};
  std::vector<Knots> knots{};
  /// Later ones cover earlier ones, and all lie under the series.
  std::vector<Face> faces{};
  std::vector<Series> series{};
  std::vector<Label> labels{};
  /// Shown in the middle, when there is nothing to draw.
  std::string message{};
};

/// The room that the labels of the vertical axis need, left of a frame of this size.
double left_margin(const Panel& panel, double width, double height);
double bottom_margin(const Panel& panel);

std::string draw_panel(const Panel& panel, const Box& frame);

/// The line and markers of `series`.
std::string draw_series(const Series& series, const View& view, const Box& frame);

/// `anchor` is "start", "middle" or "end".
std::string draw_label(Point at, std::string_view anchor, std::string_view text);

} // namespace ecspline::detail::plot
