#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/fit.hpp>

namespace ecspline::python {
namespace {

Parametrization rule_named(const std::string& name) {
  return name == "chord"         ? Parametrization::chord
         : name == "centripetal" ? Parametrization::centripetal
                                 : Parametrization::uniform;
}

Data make_data(const Numbers& x, const Numbers& values, std::size_t columns, const Numbers& weights,
               const std::vector<int>& derivatives) {
  return unlocked([&] { return Data{x.items, values.rows(columns), weights.items, derivatives}; });
}

py::tuple fitted(const Fit& fit) {
  return py::make_tuple(fit.space, fit.max_error);
}

py::tuple fitted(const SurfaceFit& fit) {
  return py::make_tuple(fit.surface, fit.max_error);
}

/// Binds one of the functions that fit a target onto a space or a surface.
template <class Result, class Onto, class Target>
auto fitting(Result (*fit)(const Onto&, Target, const FitOptions&)) {
  return [fit](const Onto& onto, Target target, int digits, double effort) {
    return fitted(unlocked([&](const Monitor& monitor) {
      return fit(onto, target, {digits, monitor, effort});
    }));
  };
}

py::tuple run_interpolate(const Data& data, const py::dict& keys, const py::function& warn) {
  const auto ends = keys["ends"].cast<std::string>();
  InterpolationOptions options{.sections = keys["sections"].cast<std::string>(),
                               .degree = keys["degree"].cast<int>(),
                               .parameters =
                                   keys["parameters"].cast<std::map<std::string, Exact>>(),
                               .ends = ends == "natural"  ? Ends::natural
                                       : ends == "closed" ? Ends::closed
                                                          : Ends::not_a_knot,
                               .digits = keys["digits"].cast<int>(),
                               .quasi = keys["quasi"].cast<bool>(),
                               .effort = keys["effort"].cast<double>()};
  if (const auto rule = keys["rule"].cast<std::optional<std::string>>()) {
    options.parametrization = rule_named(*rule);
  }
  options.on_unsuitable = [&](const CheckResult& result) {
    const py::gil_scoped_acquire held;
    warn(check_fields(result));
  };
  return fitted(unlocked([&](const Monitor& monitor) {
    options.monitor = monitor;
    return interpolate(data, options);
  }));
}

} // namespace

void bind_fitting(py::module_& module) {
  py::class_<Data>(module, "Data")
      .def(py::init(&make_data))
      .def("parametrized",
           [](const Data& data, const std::string& rule, const Space& space, int digits) {
             return unlocked([&] { return parametrized(data, rule_named(rule), space, digits); });
           });
  module.def("interpolate", run_interpolate);
  module.def("fit_data", fitting(fit_data));
  module.def("fit_curve", fitting(fit_curve));
  module.def("fit_function", fitting<Fit, Space, std::string_view>(fit_function));
  module.def("fit_surface", fitting<SurfaceFit, Surface, std::string_view>(fit_function));
}

} // namespace ecspline::python
