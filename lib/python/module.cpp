#include "output/output_file.hpp"
#include "python/bindings.hpp"
#include "python/conversion.hpp"

#include <cerrno>
#include <exception>

namespace ecspline::python {
namespace {

template <class... Arguments>
void raise_error(const char* type, const Arguments&... arguments) {
  const py::object error = py::module_::import("ecspline._errors").attr(type)(arguments...);
  PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
}

void translate_error(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const Cancelled&) {
    return; // The signal handler's exception is pending.
  } catch (const output::WriteError& error) {
    errno = error.code();
    PyErr_SetFromErrnoWithFilename(PyExc_OSError, error.place().file.c_str());
  } catch (const InputError& error) {
    const Place& place = error.place();
    raise_error("InputError", readable(error.what()), readable(error.cause()), readable(place.file),
                place.line, readable(place.key));
  } catch (const UndecidedError& error) {
    raise_error("UndecidedError", readable(error.what()));
  } catch (const Error& error) {
    raise_error("Error", readable(error.what()));
  }
}

} // namespace
} // namespace ecspline::python

PYBIND11_MODULE(_core, module) {
  using namespace ecspline::python;
  py::register_local_exception_translator(translate_error);
  module.attr("version") = ecspline::version();
  module.attr("decides_exact_ties") = ecspline::decides_exact_ties();
  bind_numbers(module);
  bind_files(module);
  bind_spaces(module);
  bind_proofs(module);
  bind_formulas(module);
  bind_certificates(module);
  bind_boxes(module);
  bind_bases(module);
  bind_matrices(module);
  bind_fitting(module);
  bind_surfaces(module);
  bind_pictures(module);
}
