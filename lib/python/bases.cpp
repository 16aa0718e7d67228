#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/sampling.hpp"
#include "python/unlocked.hpp"

namespace ecspline::python {
namespace {

using DoubleEvaluator = Evaluator<double>;

void bind_basis(py::module_& module) {
  py::class_<Basis>(module, "Basis")
      .def(py::init([](const Space& space) { return unlocked([&] { return Basis(space); }); }))
      .def("locate",
           [](const Basis& basis, const Exact& x) {
             return unlocked([&] { return basis.locate(x).interval; });
           })
      .def("values",
           [](const Basis& basis, const std::string& family, const Exact& x, int derivative,
              int level, const std::string& side, int digits) {
             return unlocked([&](const Monitor& monitor) {
               return basis.values(family_named(family), x,
                                   {derivative, level, side_named(side), digits, monitor});
             });
           })
      .def("nonzero",
           [](const Basis& basis, const Exact& x, int derivative, const std::string& side,
              int digits) {
             const LocalValues local = unlocked([&](const Monitor& monitor) {
               return basis.nonzero(x, {derivative, 0, side_named(side), digits, monitor});
             });
             return py::make_tuple(local.first, local.values);
           })
      .def("rows",
           [](const Basis& basis, const Numbers& x, int derivative, const std::string& side) {
             const ApproxCollocation rows = unlocked([&](const Monitor& monitor) {
               return approx_collocation(
                   basis, x.items,
                   {.derivative = derivative, .side = side_named(side), .monitor = monitor});
             });
             return py::make_tuple(packed(rows.first), packed(rows.values));
           })
      .def("integrals",
           [](const Basis& basis, const Exact& from, const Exact& to, int digits, double effort) {
             return unlocked([&](const Monitor& monitor) {
               return basis.integrals(from, to, {digits, monitor, effort});
             });
           });
}

void bind_curve(py::module_& module) {
  py::class_<Curve>(module, "Curve")
      .def(py::init([](const Basis& basis, const Space& with_points) {
        return unlocked([&] { return Curve(basis, with_points.points()); });
      }))
      .def("at",
           [](const Curve& curve, const Exact& x, int derivative, int level,
              const std::string& side, int digits) {
             return unlocked([&](const Monitor& monitor) {
               return curve.at(x, {derivative, level, side_named(side), digits, monitor});
             });
           })
      .def("curvature",
           [](const Curve& curve, const Exact& x, const std::string& side, int digits) {
             return unlocked([&](const Monitor& monitor) {
               return curve.curvature(x, {0, 0, side_named(side), digits, monitor});
             });
           })
      .def("length",
           [](const Curve& curve, const Exact& from, const Exact& to, int digits, double effort) {
             return unlocked([&](const Monitor& monitor) {
               return curve.length(from, to, {digits, monitor, effort});
             });
           });
}

void bind_evaluator(py::module_& module) {
  py::class_<DoubleEvaluator>(module, "Evaluator")
      .def(py::init([](const Basis& basis, int max_derivative, double effort) {
        return unlocked([&](const Monitor& monitor) {
          return DoubleEvaluator(
              basis, {.max_derivative = max_derivative, .monitor = monitor, .effort = effort});
        });
      }))
      .def("size", &DoubleEvaluator::size)
      .def("ends",
           [](const DoubleEvaluator& evaluator) {
             return py::make_tuple(evaluator.lower(), evaluator.upper());
           })
      .def("sample_spline",
           [](const DoubleEvaluator& evaluator, const py::buffer& coefficients, std::size_t columns,
              const py::buffer& x, const py::buffer& out, int derivative, const std::string& side) {
             const Array<const double> numbers(coefficients);
             const Array<const double> points(x);
             const Array<double> values(out);
             return unlocked([&](const Monitor& monitor) {
               return sample_spline(evaluator, {numbers.items(), columns}, points.items(),
                                    values.items(), {derivative, side_named(side)}, monitor);
             });
           })
      .def("sample_basis",
           [](const DoubleEvaluator& evaluator, const py::buffer& x, const py::buffer& first_out,
              const py::buffer& out, int derivative, const std::string& side) {
             const Array<const double> points(x);
             const Array<std::size_t> first(first_out);
             const Array<double> values(out);
             unlocked([&](const Monitor& monitor) {
               sample_basis(evaluator, points.items(), first.items(), values.items(),
                            {derivative, side_named(side)}, monitor);
             });
           });
}

} // namespace

void bind_bases(py::module_& module) {
  bind_basis(module);
  bind_curve(module);
  bind_evaluator(module);
}

} // namespace ecspline::python
