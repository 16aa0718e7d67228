#include "output/file_format.hpp"
#include "output/output_file.hpp"
#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/table.hpp>

namespace ecspline::python {
namespace {

/// The names, and a line for each cell. Python makes its objects of those one by one, between
/// which it notices Ctrl-C.
py::tuple read_table(const std::string& path) {
  std::vector<std::string> names;
  std::string cells;
  unlocked([&](const Monitor& monitor) {
    TableReader table(path, {.monitor = monitor});
    names = table.names();
    for (TableRow& row : table.rest()) {
      stop_if_cancelled(monitor);
      for (const Exact& value : std::exchange(row.values, {})) {
        cells.append(value.text()).append("\n");
      }
    }
  });
  return py::make_tuple(names, py::bytes(cells));
}

void write_file(const std::string& path, const std::string& bytes, const std::string& ending) {
  unlocked([&] {
    output::require_fitting_name(path, output::format_ending_in(ending));
    output::OutputFile file(path);
    file.write(bytes);
    file.finish();
  });
}

} // namespace

void bind_files(py::module_& module) {
  module.def("read_table", read_table);
  module.def("write_file", write_file);
}

} // namespace ecspline::python
