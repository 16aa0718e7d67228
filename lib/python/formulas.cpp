#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

namespace ecspline::python {
namespace {

using namespace py::literals;
using FreeNames = std::optional<std::vector<std::string>>;

py::list form_texts(const std::vector<ClosedForm>& forms) {
  py::list texts;
  for (const ClosedForm& form : forms) {
    texts.append(form.text);
  }
  return texts;
}

std::optional<std::string> form_text(const std::optional<ClosedForm>& form) {
  return form ? std::optional(form->text) : std::nullopt;
}

template <class Subject>
py::dict run_conditions(const Subject& subject, const FreeNames& free, double effort) {
  const Conditions found = unlocked([&](const Monitor& monitor) {
    return conditions(subject, {free, monitor, effort});
  });
  return py::dict("free"_a = found.free, "assuming"_a = form_texts(found.assuming),
                  "sections"_a = found.sections_proved ? "proved" : "assumed",
                  "conditions"_a = form_texts(found.conditions), "solved"_a = found.solved,
                  "min"_a = form_text(found.min), "max"_a = form_text(found.max),
                  "text"_a = as_text(found), "latex"_a = as_latex(found));
}

py::dict run_formulas(const Space& space, const FreeNames& free, double effort) {
  const Formulas found = unlocked([&](const Monitor& monitor) {
    return formulas(space, {free, monitor, effort});
  });
  py::list intervals;
  for (const IntervalFormulas& interval : found.intervals) {
    intervals.append(py::make_tuple(interval.from.text, interval.to.text, interval.first,
                                    form_texts(interval.functions)));
  }
  return py::dict("free"_a = found.free, "assuming"_a = form_texts(found.assuming),
                  "intervals"_a = intervals, "dimension"_a = found.dimension,
                  "text"_a = as_text(found), "latex"_a = as_latex(found));
}

} // namespace

void bind_formulas(py::module_& module) {
  module.def("conditions", run_conditions<Space>);
  module.def("surface_conditions", run_conditions<Surface>);
  module.def("formulas", run_formulas);
}

} // namespace ecspline::python
