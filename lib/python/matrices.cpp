#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/matrix.hpp>

namespace ecspline::python {
namespace {

/// The rows, the columns and the midpoints. An entry that may be zero is left out, as in a file.
py::tuple matrix_doubles(const SparseMatrix& matrix) {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
  std::vector<double> values;
  unlocked([&] {
    for (const SparseMatrix::Entry& entry : matrix.entries) {
      if (!entry.value.bounded() || entry.value.lower_double() > 0 ||
          entry.value.upper_double() < 0) {
        rows.push_back(entry.row);
        columns.push_back(entry.column);
        values.push_back(entry.value.approx());
      }
    }
  });
  return py::make_tuple(packed(rows), packed(columns), packed(values));
}

} // namespace

void bind_matrices(py::module_& module) {
  py::class_<SparseMatrix>(module, "Matrix")
      .def("shape",
           [](const SparseMatrix& matrix) { return py::make_tuple(matrix.rows, matrix.columns); })
      .def("at", &SparseMatrix::at)
      .def("doubles", matrix_doubles)
      .def("to_matrix_market", [](const SparseMatrix& matrix, int digits) {
        return unlocked([&] { return to_matrix_market(matrix, digits); });
      });
  module.def("gram_matrix",
             [](const Basis& basis, int row_order, int column_order, int digits, double effort) {
               return unlocked([&](const Monitor& monitor) {
                 return gram_matrix(basis, {row_order, column_order, digits, monitor, effort});
               });
             });
  module.def("extraction_matrix", [](const Basis& basis, int digits, double effort) {
    return unlocked([&](const Monitor& monitor) {
      return extraction_matrix(basis, {digits, monitor, effort});
    });
  });
  module.def("collocation_matrix", [](const Basis& basis, const Numbers& points, int derivative,
                                      const std::string& side, int digits) {
    return unlocked([&](const Monitor& monitor) {
      return collocation_matrix(basis, points.items,
                                {derivative, 0, side_named(side), digits, monitor});
    });
  });
}

} // namespace ecspline::python
