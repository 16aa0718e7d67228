#include <ecspline/fit.hpp>

#include "basis/request.hpp"
#include "expression/constant.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"

namespace ecspline {
namespace {

int derivative_order(const Exact& cell) {
  const detail::Expression order = detail::Access::expression(cell);
  if (!order.is_number() || !detail::is_integer(order.number()) ||
      !order.number().get_num().fits_sint_p()) {
    throw InputError("the order of a derivative is a small whole number, but this one is " +
                     detail::brief_text(order));
  }
  return static_cast<int>(
      detail::valid_derivative(static_cast<int>(order.number().get_num().get_si())));
}

} // namespace

Data read_data(TableReader& table, bool bare) {
  const std::optional<std::size_t> weight = table.column("weight");
  const std::optional<std::size_t> derivative = table.column("derivative");
  std::vector<TableRow> rows = table.rest();
  Data data;
  for (TableRow& row : rows) {
    std::vector<Exact>& values = data.values.emplace_back();
    for (std::size_t column = 0; column < row.values.size(); ++column) {
      Exact& cell = row.values[column];
      if (column == weight) {
        data.weights.push_back(std::move(cell));
      } else if (column == derivative) {
        data.derivatives.push_back(detail::at_place([&] { return table.place(row, column); },
                                                    [&] { return derivative_order(cell); }));
      } else {
        (!bare && data.x.size() < data.values.size() ? data.x : values).push_back(std::move(cell));
      }
    }
    if (values.empty()) {
      throw InputError(bare ? "the table has no column for a coordinate"
                            : "the table needs a column for x, and one for each coordinate",
                       table.place(row, 0));
    }
    data.lines.push_back(row.number);
  }
  data.file = rows.empty() ? "" : table.place(rows.front(), 0).file;
  return data;
}

} // namespace ecspline
