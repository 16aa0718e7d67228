#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/box.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/fit.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/region.hpp>
#include <ecspline/space.hpp>
#include <ecspline/surface.hpp>
#include <ecspline/sweep.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Each function returns a whole document in UTF-8, and throws InputError for bad options.
// The verdicts in a picture are proved. Its lines join certified samples.

namespace ecspline {

struct FigureOptions {
  /// Any text. Empty for no heading.
  std::string title{};
  /// In pixels, from 240 to 10000.
  int width = 560;
  /// Of each panel's frame, from 60 to 10000. With 0 it suits the picture.
  int panel_height = 0;
};

/// Values of one parameter, drawn over each other. At most 16, and none for the space as it is.
struct Overlay {
  std::string parameter{};
  std::vector<Exact> values{};
  /// Gives each value panels of its own instead.
  bool separate = false;
};

struct PlotOptions {
  // With braces in place of these two calls, g++ 12 warns falsely in the caller.
  FigureOptions figure = FigureOptions();
  /// As in EvaluationOptions. Each level gets a panel; a curve takes only one.
  std::vector<int> levels{0};
  int derivative = 0;
  Overlay overlay = Overlay();
  /// The part of the domain to draw.
  std::optional<Exact> from{};
  std::optional<Exact> to{};
  /// The ends of the vertical axis, for functions.
  std::optional<double> y_min{};
  std::optional<double> y_max{};
  Monitor monitor{};
  /// Drawn over a curve, with a panel of their residuals. Only the rows of `derivative` show.
  Data data = Data();
};

/// SVG of a family of functions. On an unsuitable space it shows what exists, and marks the
/// interval that fails and where a weight is negative.
[[nodiscard]] std::string plot_functions(const Space& space, Family family,
                                         const PlotOptions& options = {});

/// SVG of the curve and its control polygon. A space without control points gets a sample polygon.
[[nodiscard]] std::string plot_curve(const Space& space, const PlotOptions& options = {});

/// Where the viewer is, in degrees.
struct ViewAngles {
  /// Around the z axis, from the x axis towards the y axis.
  double azimuth = -60;
  /// Above the plane z = 0, from -90 to 90.
  double elevation = 30;
};

struct SurfacePlotOptions {
  FigureOptions figure = FigureOptions();
  /// Draws the control net too.
  bool net = false;
  /// By default ViewAngles{}, or from above for a surface with two coordinates.
  std::optional<ViewAngles> view{};
  /// As in MeshOptions, up to 500.
  std::size_t samples_u = 0;
  std::size_t samples_v = 0;
  Monitor monitor{};
};

/// SVG of the shaded approx_mesh() of a surface, with the lines of its knots. It marks an interval
/// that is not suitable.
[[nodiscard]] std::string plot_surface(const Surface& surface,
                                       const SurfacePlotOptions& options = {});

/// SVG of a map of verdicts.
[[nodiscard]] std::string plot_region(const Region& region, const FigureOptions& options = {});

/// SVG of the proved areas of a tiling. Their outlines are smoothed by less than a cell.
[[nodiscard]] std::string plot_tiling(const Tiling& tiling, const FigureOptions& options = {});

/// SVG of error against precision.
[[nodiscard]] std::string plot_sweep(const Sweep& sweep, const FigureOptions& options = {});

struct ExploreOptions {
  /// Any text. Empty for a heading that names the parameter.
  std::string title{};
  /// The ends of the slider. By default it reaches past the thresholds.
  std::optional<Exact> from{};
  std::optional<Exact> to{};
  /// About how many values the slider has, from 10 to 2000. With 0 it suits the size of the space.
  int steps = 0;
  Monitor monitor{};
};

/// A self-contained HTML page with a slider for `parameter` and control points that can be dragged.
[[nodiscard]] std::string explore_page(const Space& space, std::string_view parameter,
                                       const ExploreOptions& options = {});

} // namespace ecspline
