#include "output/file_format.hpp"
#include "output/output_file.hpp"
#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/table.hpp>

namespace ecspline::python {
namespace {

py::tuple read_table(const std::string& path) {
  std::vector<std::string> names;
  const ExactRows rows = unlocked([&] {
    TableReader table(path);
    names = table.names();
    std::vector<TableRow> read = table.rest();
    ExactRows values;
    values.reserve(read.size());
    for (TableRow& row : read) {
      values.push_back(std::move(row.values));
    }
    return values;
  });
  return py::make_tuple(names, rows);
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
