#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/described.hpp"
#include "python/unlocked.hpp"

namespace ecspline::python {
namespace {

using namespace py::literals;

ExactRows matrix_of(const py::handle& rows) {
  ExactRows matrix;
  for (const py::handle row : rows) {
    matrix.push_back(row.cast<const Numbers&>().items);
  }
  return matrix;
}

Space make_space(const py::dict& keys) {
  SpaceDefinition definition{
      .knots = keys["knots"].cast<const Numbers&>().items,
      .sections = keys["sections"].cast<std::vector<std::string>>(),
      .multiplicities = keys["multiplicities"].cast<std::vector<int>>(),
      .closed = keys["closed"].cast<bool>(),
      .parameters = keys["parameters"].cast<std::map<std::string, Exact>>(),
      .default_connection = matrix_of(keys["default_connection"]),
      .points = keys["points"].cast<const Numbers&>().rows(keys["columns"].cast<std::size_t>()),
      .smoothness = keys["smoothness"].cast<std::vector<int>>(),
      .knot_vector = keys["knot_vector"].cast<const Numbers&>().items,
      .degree = keys["degree"].cast<std::vector<int>>(),
      .quasi = keys["quasi"].cast<bool>()};
  for (const auto& [knot, rows] : py::dict(keys["connections"])) {
    definition.connections[knot.cast<std::size_t>()] = matrix_of(rows);
  }
  return unlocked([&] { return Space(definition); });
}

/// What is quick to tell of a space of any size.
py::dict outline(const Space& space) {
  std::map<std::string, Exact> parameters;
  for (const std::string& name : space.parameter_names()) {
    parameters.emplace(name, space.parameter(name));
  }
  return py::dict("dimension"_a = space.dimension(), "interval_count"_a = space.interval_count(),
                  "section_dimension"_a = space.section_dimension(), "closed"_a = space.closed(),
                  "quasi"_a = space.quasi(), "parameters"_a = parameters);
}

py::dict details(const Space& space) {
  SpaceDefinition definition;
  std::vector<Exact> knots;
  std::vector<std::size_t> multiplicities;
  std::vector<int> smoothness;
  unlocked([&](const Monitor& monitor) {
    definition = space.definition();
    for (std::size_t index = 0; index <= space.interval_count(); ++index) {
      stop_if_cancelled(monitor);
      knots.push_back(space.knot(index));
      multiplicities.push_back(space.multiplicity(index));
      smoothness.push_back(space.smoothness(index));
    }
  });
  return py::dict("knots"_a = knots, "multiplicities"_a = multiplicities,
                  "smoothness"_a = smoothness, "unclamped_knots"_a = space.unclamped_knots(),
                  "connections"_a = definition.connections,
                  "default_connection"_a = definition.default_connection);
}

/// For each knot: the nearest double, and the gap between the doubles around it, or 0 if it is one.
py::bytearray knot_doubles(const Space& space) {
  return packed(unlocked([&](const Monitor& monitor) {
    std::vector<double> doubles;
    for (std::size_t index = 0; index <= space.interval_count(); ++index) {
      stop_if_cancelled(monitor);
      const Enclosure knot = space.knot(index).enclose(digits_for_doubles);
      doubles.insert(doubles.end(), {knot.approx(), knot.upper_double() - knot.lower_double()});
    }
    return doubles;
  }));
}

/// The knots with these indices. A negative one stands for the decimal of the float beside it.
Numbers places(const Space& space, const py::buffer& knots, const py::buffer& floats) {
  const Array<const std::ptrdiff_t> indices(knots);
  const Array<const double> decimals(floats);
  return unlocked([&](const Monitor& monitor) {
    Numbers exact;
    for (std::size_t k = 0; k < std::min(indices.items().size(), decimals.items().size()); ++k) {
      stop_if_cancelled(monitor);
      const std::ptrdiff_t knot = indices.items()[k];
      exact.items.push_back(knot < 0 ? Exact(decimals.items()[k])
                                     : space.knot(static_cast<std::size_t>(knot)));
    }
    return exact;
  });
}

py::bytearray point_doubles(const Space& space) {
  std::vector<double> doubles;
  unlocked([&](const Monitor& monitor) { append_doubles(space.points(), doubles, monitor); });
  return packed(doubles);
}

std::size_t coordinate_count(const Space& space) {
  const ExactRows points = unlocked([&] { return space.points(); });
  return points.empty() ? 0 : points.front().size();
}

} // namespace

void bind_spaces(py::module_& module) {
  bind_described<Space>(module, "Space")
      .def("outline", outline)
      .def("details", details)
      .def("knot", &Space::knot)
      .def("knot_doubles", knot_doubles)
      .def("sections", [](const Space& space) { return space.definition().sections; })
      .def("points", &Space::points)
      .def("coordinate_count", coordinate_count)
      .def("point_doubles", point_doubles)
      .def("places", places)
      .def("with_points",
           [](const Space& space, const Numbers& points, std::size_t columns) {
             return unlocked([&] {
               SpaceDefinition definition = space.definition();
               definition.points = points.rows(columns);
               return Space(definition);
             });
           })
      .def("restricted",
           [](const Space& space, const Exact& from, const Exact& to) {
             return unlocked([&] { return restricted(space, from, to); });
           })
      .def("insert_knots", [](const Space& space, const Numbers& places, int digits) {
        return unlocked([&](const Monitor& monitor) {
          return insert_knots(space, places.items, {digits, monitor});
        });
      });
  module.def("make_space", make_space);
}

} // namespace ecspline::python
