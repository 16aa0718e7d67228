#pragma once

#include <ecspline/error.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

struct TableOptions {
  /// A table with fewer columns is refused. From 2 on, "0,5" can only be two numbers.
  std::size_t min_columns = 1;
  /// Later columns are not read, and may hold anything.
  std::size_t max_columns = std::numeric_limits<std::size_t>::max();
  /// Rows such as "0,5" are two numbers where the table leaves it open, instead of an error.
  bool prefers_columns = false;
  /// Asked now and then, for as long as the reader lives, whether to stop.
  Monitor monitor{};
};

struct TableRow {
  /// Its line in the text, counted from 1.
  std::size_t number = 0;
  /// One for each column. None names a parameter.
  std::vector<Exact> values{};
};

/// Reads a table of exact numbers as spreadsheets, programs and people write it; see
/// docs/tables.md. It holds a bounded part of the text, so a table may have any length.
///
/// Every fault is an InputError with the row, the column and the cause. The constructors read the
/// first rows to learn the layout, and throw if there is no row of numbers.
class TableReader {
public:
  explicit TableReader(const std::filesystem::path& path, const TableOptions& options = {});
  /// Borrows `stream`, which gives the bytes of a file. `name` stands for it in messages.
  TableReader(std::istream& stream, std::string name, const TableOptions& options = {});
  TableReader(TableReader&& other) noexcept;
  TableReader& operator=(TableReader&& other) noexcept;
  ~TableReader();

  /// One for each column, as in the header. Without a header they are empty.
  [[nodiscard]] const std::vector<std::string>& names() const;
  /// The column with this name in any letter case, counted from 0. Throws if there are several.
  [[nodiscard]] std::optional<std::size_t> column(std::string_view name) const;

  /// The next row, or nothing after the last.
  [[nodiscard]] std::optional<TableRow> next();
  /// All the rows that are left. Throws past 10 million numbers, or for a file past 256 MiB.
  [[nodiscard]] std::vector<TableRow> rest();

  /// For an InputError of the caller's own about a value.
  [[nodiscard]] Place place(const TableRow& row, std::size_t column) const;

private:
  class State;
  std::unique_ptr<State> state_;
};

} // namespace ecspline
