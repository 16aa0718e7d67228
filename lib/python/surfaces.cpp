#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/described.hpp"
#include "python/unlocked.hpp"

#include <ecspline/surface.hpp>

namespace ecspline::python {
namespace {

Direction direction_named(const std::string& name) {
  return named(name, {Direction::u, Direction::v});
}

Surface make_surface(const Space& u, const Space& v, const Numbers& points,
                     std::size_t coordinates) {
  return unlocked([&] { return Surface(u, v, points.grid(v.dimension(), coordinates)); });
}

py::bytearray net_doubles(const Surface& surface) {
  std::vector<double> doubles;
  unlocked([&](const Monitor& monitor) {
    for (const ExactRows& row : surface.points()) {
      append_doubles(row, doubles, monitor);
    }
  });
  return packed(doubles);
}

std::vector<Enclosure> surface_at(const Surface& surface, const Exact& u, const Exact& v,
                                  int derivative_u, int derivative_v, const std::string& side_u,
                                  const std::string& side_v, int digits) {
  return unlocked([&](const Monitor& monitor) {
    return surface.at(
        u, v,
        {derivative_u, derivative_v, side_named(side_u), side_named(side_v), digits, monitor});
  });
}

void sample_surface(const SurfaceEvaluator& evaluator, const py::buffer& u, const py::buffer& v,
                    const py::buffer& out, bool grid, int derivative_u, int derivative_v,
                    const std::string& side_u, const std::string& side_v) {
  const Array<const double> first(u);
  const Array<const double> second(v);
  const Array<double> values(out);
  const SurfaceApproxOptions options{derivative_u, derivative_v, side_named(side_u),
                                     side_named(side_v)};
  unlocked([&] {
    if (grid) {
      evaluator.approx_grid(first.items(), second.items(), values.items(), options);
    } else {
      evaluator.approx(first.items(), second.items(), values.items(), options);
    }
  });
}

py::tuple make_mesh(const Surface& surface, std::size_t samples_u, std::size_t samples_v,
                    bool weld) {
  const Mesh mesh = unlocked([&](const Monitor& monitor) {
    return approx_mesh(surface, {samples_u, samples_v, weld, monitor});
  });
  return py::make_tuple(packed(mesh.points), packed(mesh.normals), packed(mesh.uv),
                        packed(mesh.triangles), packed(mesh.intervals));
}

template <class Item, std::size_t Size>
void read_rows(const py::buffer& buffer, std::vector<std::array<Item, Size>>& rows) {
  const Array<const Item> array(buffer);
  rows.resize(array.items().size() / Size);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::copy_n(&array.items()[row * Size], Size, rows[row].begin());
  }
}

std::string mesh_text(bool obj, const py::buffer& points, const py::buffer& normals,
                      const py::buffer& uv, const py::buffer& triangles,
                      const py::buffer& intervals) {
  Mesh mesh;
  read_rows(points, mesh.points);
  read_rows(normals, mesh.normals);
  read_rows(uv, mesh.uv);
  read_rows(triangles, mesh.triangles);
  read_rows(intervals, mesh.intervals);
  return unlocked([&] { return obj ? to_obj(mesh) : to_vtu(mesh); });
}

} // namespace

void bind_surfaces(py::module_& module) {
  bind_described<Surface>(module, "Surface")
      .def(py::init(&make_surface))
      .def("space", [](const Surface& surface,
                       const std::string& name) { return surface.space(direction_named(name)); })
      .def("points", &Surface::points)
      .def("coordinate_count", &Surface::coordinate_count)
      .def("point_doubles", net_doubles)
      .def("at", surface_at)
      .def("mesh", make_mesh)
      .def("insert_knots",
           [](const Surface& surface, const std::string& name, const Numbers& places, int digits) {
             return unlocked([&](const Monitor& monitor) {
               return insert_knots(surface, direction_named(name), places.items, {digits, monitor});
             });
           });
  py::class_<SurfaceEvaluator>(module, "SurfaceEvaluator")
      .def(py::init([](const Surface& surface, int max_derivative, double effort) {
        return unlocked([&](const Monitor& monitor) {
          return SurfaceEvaluator(
              surface, {.max_derivative = max_derivative, .monitor = monitor, .effort = effort});
        });
      }))
      .def(
          "evaluator",
          [](const SurfaceEvaluator& evaluator, const std::string& name) {
            return &evaluator.evaluator(direction_named(name));
          },
          py::return_value_policy::reference_internal)
      .def("sample", sample_surface);
  module.def("mesh_text", mesh_text);
}

} // namespace ecspline::python
