#pragma once

#include "table/cells.hpp"
#include "table/lines.hpp"

#include <ecspline/table.hpp>

#include <span>

namespace ecspline::detail {

struct TableLayout {
  Delimiter delimiter = Delimiter::none;
  /// The empty columns left of the table.
  std::size_t margin = 0;
  /// One for each column after those; empty without a header.
  std::vector<std::string> names;
  /// The line of the header, or 0.
  std::size_t header_line = 0;
  /// The position of the first row of data among the lines.
  std::size_t first_row = 0;
  /// The first decimal mark that cannot be a separator of thousands, or 0.
  char mark = 0;
};

/// From the first lines of a table, which are all if `is_whole`. Throws InputError if they have no
/// row of numbers, or if they can be read in two ways.
TableLayout layout_of_table(std::span<const TextLine> lines, bool is_whole,
                            const TableOptions& options, const std::string& file);

/// `column` counts from 0.
Place cell_place(const std::string& file, std::size_t row, std::size_t column);

} // namespace ecspline::detail
