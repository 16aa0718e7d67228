#pragma once

#include "python/conversion.hpp"
#include "python/unlocked.hpp"

namespace ecspline::python {

/// What a Space and a Surface share: a file, and parameters.
template <class Described>
py::class_<Described> bind_described(py::module_& module, const char* name) {
  py::class_<Described> bound(module, name);
  bound
      .def_static("read",
                  [](const std::string& path, const std::optional<std::string>& text) {
                    return unlocked([&](const Monitor& monitor) {
                      return Described::read(path, {text, monitor});
                    });
                  })
      .def("to_text",
           [](const Described& described) { return unlocked([&] { return described.to_text(); }); })
      .def("with_parameter", [](Described copy, const std::string& parameter, const Exact& value) {
        copy.set(parameter, value);
        return copy;
      });
  return bound;
}

} // namespace ecspline::python
