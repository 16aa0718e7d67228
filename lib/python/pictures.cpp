#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/plot.hpp>

namespace ecspline::python {
namespace {

FigureOptions figure_options(const py::dict& keys) {
  return {keys["title"].cast<std::string>(), keys["width"].cast<int>(),
          keys["panel_height"].cast<int>()};
}

std::string draw_space(const Space& space, const std::string& what, const py::dict& keys) {
  PlotOptions options{.figure = figure_options(keys),
                      .levels = keys["levels"].cast<std::vector<int>>(),
                      .derivative = keys["derivative"].cast<int>(),
                      .overlay = {keys["parameter"].cast<std::string>(),
                                  keys["values"].cast<const Numbers&>().items,
                                  keys["separate"].cast<bool>()},
                      .from = keys["from"].cast<std::optional<Exact>>(),
                      .to = keys["to"].cast<std::optional<Exact>>(),
                      .y_min = keys["y_min"].cast<std::optional<double>>(),
                      .y_max = keys["y_max"].cast<std::optional<double>>()};
  if (!keys["data"].is_none()) {
    options.data = keys["data"].cast<const Data&>();
  }
  return unlocked([&](const Monitor& monitor) {
    options.monitor = monitor;
    return what == "curve" ? plot_curve(space, options)
                           : plot_functions(space, family_named(what), options);
  });
}

std::string draw_region(const std::string& x_parameter, const std::string& y_parameter,
                        const Numbers& x, const Numbers& y, const py::buffer& codes,
                        const py::dict& keys) {
  const Array<const PointVerdict> array(codes);
  const std::span verdicts = array.items();
  const Region region{
      x_parameter, y_parameter, x.items, y.items, {verdicts.begin(), verdicts.end()}};
  const FigureOptions options = figure_options(keys);
  return unlocked([&] { return plot_region(region, options); });
}

std::string draw_tiling(const std::string& x_parameter, const std::string& y_parameter,
                        const Numbers& x, const Numbers& y,
                        const std::vector<std::array<std::size_t, 5>>& tiles,
                        const py::dict& keys) {
  Tiling tiling{x_parameter, y_parameter, x.items, y.items};
  tiling.tiles.reserve(tiles.size());
  for (const auto& [left, right, low, high, code] : tiles) {
    tiling.tiles.push_back({left, right, low, high, static_cast<PointVerdict>(code)});
  }
  const FigureOptions options = figure_options(keys);
  return unlocked([&] { return plot_tiling(tiling, options); });
}

std::string draw_surface(const Surface& surface, bool net, const std::vector<double>& view,
                         std::size_t samples_u, std::size_t samples_v, const py::dict& keys) {
  SurfacePlotOptions options{
      .figure = figure_options(keys), .net = net, .samples_u = samples_u, .samples_v = samples_v};
  if (view.size() == 2) {
    options.view = ViewAngles{view[0], view[1]};
  }
  return unlocked([&](const Monitor& monitor) {
    options.monitor = monitor;
    return plot_surface(surface, options);
  });
}

} // namespace

void bind_pictures(py::module_& module) {
  module.def("plot_space", draw_space);
  module.def("plot_region", draw_region);
  module.def("plot_tiling", draw_tiling);
  module.def("plot_surface", draw_surface);
  module.def("plot_sweep", [](const Sweep& result, const py::dict& keys) {
    return plot_sweep(result, figure_options(keys));
  });
  module.def("explore_page",
             [](const Space& space, const std::string& parameter, const std::string& title,
                const std::optional<Exact>& from, const std::optional<Exact>& to, int steps) {
               return unlocked([&](const Monitor& monitor) {
                 return explore_page(space, parameter, {title, from, to, steps, monitor});
               });
             });
}

} // namespace ecspline::python
