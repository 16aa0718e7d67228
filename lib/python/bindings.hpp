#pragma once

#include <ecspline/check.hpp>

#include <pybind11/pybind11.h>

// The parts of the extension. ecspline/_core.pyi declares what they define, and only the package
// around it calls them.

namespace ecspline::python {

void bind_numbers(pybind11::module_& module);
void bind_files(pybind11::module_& module);
void bind_spaces(pybind11::module_& module);
void bind_proofs(pybind11::module_& module);
void bind_formulas(pybind11::module_& module);
void bind_certificates(pybind11::module_& module);
void bind_boxes(pybind11::module_& module);
void bind_bases(pybind11::module_& module);
void bind_matrices(pybind11::module_& module);
void bind_fitting(pybind11::module_& module);
void bind_surfaces(pybind11::module_& module);
void bind_pictures(pybind11::module_& module);

/// The fields of the package's CheckResult.
[[nodiscard]] pybind11::dict check_fields(const CheckResult& result);

} // namespace ecspline::python
