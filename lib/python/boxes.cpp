#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/box.hpp>
#include <ecspline/surface.hpp>

#include <tuple>

namespace ecspline::python {
namespace {

/// A name, two ends, and whether they are those of an Enclosure.
using GivenRange = std::tuple<std::string, Exact, Exact, bool>;
using GivenAxis = std::tuple<std::string, Exact, Exact>;

RegionAxis region_axis(const GivenAxis& axis) {
  const auto& [name, from, to] = axis;
  return {name, from, to};
}

template <class Subject>
py::tuple run_check_over(const Subject& subject, const std::vector<GivenRange>& ranges,
                         int max_bits, double effort) {
  const BoxCheck result = unlocked([&](const Monitor& monitor) {
    std::vector<ParameterInterval> box;
    box.reserve(ranges.size());
    for (const auto& [name, from, to, encloses] : ranges) {
      // Only an enclosure may be one point. It is a binary fraction, which these digits hold.
      const std::string text = from.text();
      box.push_back(encloses && text == to.text()
                        ? ParameterInterval(name, from.enclose(static_cast<int>(text.size()) + 20))
                        : ParameterInterval(name, from, to));
    }
    return check_over(subject, box, {max_bits, monitor, effort});
  });
  py::list remaining;
  for (const RegionAxis& side : result.remaining) {
    remaining.append(py::make_tuple(side.parameter, side.from, side.to));
  }
  return py::make_tuple(check_fields({.verdict = result.verdict, .reason = result.reason}),
                        result.counterexample, remaining, result.boxes);
}

template <class Subject>
py::tuple run_prove_region(const Subject& subject, const GivenAxis& x, const GivenAxis& y,
                           std::size_t grid, std::size_t threads, int max_bits, double effort) {
  const Tiling tiling = unlocked([&](const Monitor& monitor) {
    return prove_region(subject, region_axis(x), region_axis(y),
                        {grid, threads, max_bits, monitor, effort});
  });
  py::list tiles;
  for (const Tile& tile : tiling.tiles) {
    tiles.append(py::make_tuple(tile.x_lower, tile.x_upper, tile.y_lower, tile.y_upper,
                                static_cast<int>(tile.verdict)));
  }
  return py::make_tuple(tiling.x, tiling.y, tiles);
}

py::tuple run_surface_region(const Surface& surface, const GivenAxis& x, const GivenAxis& y,
                             std::size_t grid, std::size_t threads, int max_bits, double effort) {
  const Region region = unlocked([&](const Monitor& monitor) {
    return map_surface_region(surface, region_axis(x), region_axis(y),
                              {grid, threads, max_bits, monitor, effort});
  });
  return py::make_tuple(region.x, region.y, packed(region.verdicts));
}

} // namespace

void bind_boxes(py::module_& module) {
  module.def("check_over", run_check_over<Space>);
  module.def("check_over", run_check_over<Surface>);
  module.def("prove_region", run_prove_region<Space>);
  module.def("prove_region", run_prove_region<Surface>);
  module.def("map_surface_region", run_surface_region);
}

} // namespace ecspline::python
