#include "number/float_guard.hpp"
#include "plot/domain.hpp"
#include "plot/figure.hpp"
#include "plot/outline.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <array>
#include <utility>

namespace ecspline {
namespace detail::plot {
namespace {

struct Shade {
  PointVerdict verdict;
  std::string_view label;
  std::string_view colour;
};

/// They differ in lightness, so they survive grey print.
constexpr std::array<Shade, 4> shades{{{PointVerdict::suitable, "suitable", "#2f8ac4"},
                                       {PointVerdict::not_suitable, "not suitable", failure_fill},
                                       {PointVerdict::undecided, "undecided", "#000000"},
                                       {PointVerdict::invalid, "not a valid space", "#b4b4b4"}}};

/// The first column and the length of each run of `verdict` in a row.
using Runs = std::vector<std::pair<std::size_t, std::size_t>>;

Runs runs_in(const Region& region, std::size_t row, PointVerdict verdict) {
  Runs runs;
  for (std::size_t column = 0; row < region.y.size() && column < region.x.size(); ++column) {
    if (region.verdicts[row * region.x.size() + column] == verdict) {
      if (runs.empty() || runs.back().first + runs.back().second != column) {
        runs.emplace_back(column, 0);
      }
      ++runs.back().second;
    }
  }
  return runs;
}

/// One rectangle for each run, as tall as the rows that repeat it. The file so grows with the
/// boundary and not with the area, and still has every cell.
std::string cell_path(const Region& region, PointVerdict verdict) {
  std::string path;
  Runs open;
  std::size_t since = 0;
  for (std::size_t row = 0; row <= region.y.size(); ++row) {
    Runs runs = runs_in(region, row, verdict);
    if (runs != open) {
      for (const auto& [column, length] : open) {
        path += fmt::format("M{0},{1}h{2}v{3}h-{2}z", column, since, length, row - since);
      }
      open = std::move(runs);
      since = row;
    }
  }
  return path;
}

/// `margin` is the part of a step that is added at each end.
std::pair<Axis, Extent> axis_of(const std::string& name, const std::vector<Exact>& values,
                                double margin) {
  const Exact origin = axis_origin(values.front(), values.back());
  const Extent ends{difference(values.front(), origin), difference(values.back(), origin)};
  return {{axis_label(parameter_label(name), origin)},
          ends.padded(margin / static_cast<double>(values.size() - 1))};
}

} // namespace
} // namespace detail::plot

std::string plot_region(const Region& region, const FigureOptions& options) {
  const detail::FloatGuard guard;
  using namespace detail::plot;
  validate(options);
  if (region.x.size() < 2 || region.y.size() < 2 ||
      region.verdicts.size() != region.x.size() * region.y.size()) {
    throw InputError("a region needs two values on each axis, and a verdict for each pair");
  }
  // Each value is the middle of its cell.
  const auto [x, across] = axis_of(region.x_parameter, region.x, 0.5);
  const auto [y, up] = axis_of(region.y_parameter, region.y, 0.5);
  Figure figure{.description = "Verdicts over " + region.x_parameter + " and " + region.y_parameter,
                .panels = {{.view = {across, up}, .x = x, .y = y}},
                .aspect = 0.68};
  for (const Shade& shade : shades) {
    std::string path = cell_path(region, shade.verdict);
    if (!path.empty()) {
      figure.panels[0].cells.push_back({to_string(shade.verdict), shade.colour, region.x.size(),
                                        region.y.size(), std::move(path)});
      figure.legend.push_back({std::string(shade.label), swatch(shade.colour)});
    }
  }
  figure.legend.push_back({fmt::format("{} × {} points", region.x.size(), region.y.size())});
  return draw_figure(figure, options);
}

std::string plot_tiling(const Tiling& tiling, const FigureOptions& options) {
  const detail::FloatGuard guard;
  using namespace detail::plot;
  validate(options);
  const auto fits = [&](const Tile& tile) {
    return tile.x_lower < tile.x_upper && tile.x_upper < tiling.x.size() &&
           tile.y_lower < tile.y_upper && tile.y_upper < tiling.y.size();
  };
  if (tiling.tiles.empty() || !std::ranges::all_of(tiling.tiles, fits)) {
    throw InputError("a tiling needs tiles, each between two of its lines on each axis");
  }
  const auto [x, across] = axis_of(tiling.x_parameter, tiling.x, 0);
  const auto [y, up] = axis_of(tiling.y_parameter, tiling.y, 0);
  Figure figure{.description = fmt::format("Proved verdicts over {} and {}", tiling.x_parameter,
                                           tiling.y_parameter),
                .panels = {{.view = {across, up}, .x = x, .y = y}},
                .aspect = 0.68};
  const std::size_t columns = tiling.x.size() - 1;
  const std::size_t rows = tiling.y.size() - 1;
  std::vector<Cells>& areas = figure.panels[0].cells;
  for (const Shade& shade : shades) {
    const double share = tiling.share(shade.verdict);
    if (share == 0) {
      continue;
    }
    Cells area{to_string(shade.verdict), shade.colour, columns, rows, {}};
    // What no proved area covers is undecided, so that no gap opens between two outlines.
    if (shade.verdict == PointVerdict::undecided) {
      area.path = fmt::format("M0,0h{0}v{1}h-{0}z", columns, rows);
      areas.insert(areas.begin(), std::move(area));
    } else {
      area.path = outline_path(tiling, shade.verdict);
      areas.push_back(std::move(area));
    }
    figure.legend.push_back(
        {fmt::format("{} {:.4g}%", shade.label, 100 * share), swatch(shade.colour)});
  }
  return draw_figure(figure, options);
}

} // namespace ecspline
