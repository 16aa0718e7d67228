#include <ecspline/table.hpp>

#include "expression/constant.hpp"
#include "expression/decimal.hpp"
#include "expression/parser.hpp"
#include "expression/text.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"
#include "table/table_layout.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <fstream>
#include <system_error>

namespace ecspline {

using namespace detail;

namespace {

/// How much of a table shows its layout.
constexpr std::size_t sample_lines = 1000;
constexpr std::size_t sample_bytes = 4 * max_line_bytes;
constexpr std::size_t max_held_numbers = 10'000'000;

std::unique_ptr<std::istream> open_table(const std::filesystem::path& path) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) {
    throw InputError("this is a directory, not a table", {path.string()});
  }
  errno = 0;
  auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*stream) {
    throw InputError("cannot read the file: " + std::generic_category().message(errno),
                     {path.string()});
  }
  return stream;
}

} // namespace

class TableReader::State {
public:
  State(std::istream& stream, std::string name, const TableOptions& options)
      : file_(std::move(name)), source_(stream, file_, options.monitor) {
    const bool is_whole = read_sample();
    layout_ = layout_of_table(sample_, is_whole, options, file_);
    next_ = layout_.first_row;
    width_ = layout_.names.size();
    if (width_ < options.min_columns) {
      throw InputError(fmt::format("the table has {}, but at least {} are needed",
                                   counted(width_, "column"), options.min_columns),
                       place(sample_[next_].number, width_));
    }
    layout_.names.resize(std::min(width_, options.max_columns));
  }

  void own(std::unique_ptr<std::istream> stream, std::uintmax_t bytes) {
    owned_ = std::move(stream);
    known_bytes_ = bytes;
  }

  [[nodiscard]] const TableLayout& layout() const { return layout_; }

  [[nodiscard]] Place place(std::size_t row, std::size_t column) const {
    return cell_place(file_, row, layout_.margin + column);
  }

  std::optional<TableRow> next() {
    std::optional<TextLine> line;
    do {
      line = next_ < sample_.size() ? std::move(sample_[next_++]) : source_.next();
    } while (line && line->is_comment);
    return line ? std::optional(row_of(*line)) : std::nullopt;
  }

  std::vector<TableRow> rest() {
    std::vector<TableRow> rows;
    for (std::size_t numbers = 0; std::optional<TableRow> row = next();) {
      numbers += row->values.size();
      if (numbers > max_held_numbers ||
          std::max(known_bytes_, source_.bytes_read()) > max_file_bytes) {
        throw InputError(fmt::format("the table is too large: the limits are {} numbers and {} MiB",
                                     max_held_numbers, max_file_bytes >> 20U),
                         {file_});
      }
      rows.push_back(std::move(*row));
    }
    return rows;
  }

private:
  /// Of a run of comments only the last is kept, which may be a header. Returns whether the table
  /// has ended.
  bool read_sample() {
    for (std::size_t bytes = 0; sample_.size() < sample_lines && bytes < sample_bytes;) {
      std::optional<TextLine> line = source_.next();
      if (!line) {
        return true;
      }
      if (line->is_comment && !sample_.empty() && sample_.back().is_comment) {
        bytes -= sample_.back().text.size();
        sample_.pop_back();
      }
      bytes += line->text.size();
      sample_.push_back(std::move(*line));
    }
    return false;
  }

  TableRow row_of(const TextLine& line) {
    std::vector<std::string> cells = split_cells(line.text, layout_.delimiter);
    const std::size_t wanted = layout_.names.size();
    // An extra comma may be a decimal one, so it matters even in a column that is not read.
    if (cells.size() > layout_.margin + width_ &&
        (wanted == width_ || layout_.delimiter == Delimiter::comma)) {
      throw InputError(fmt::format("the row has {}, but the table has {}",
                                   counted(cells.size() - layout_.margin, "cell"),
                                   counted(width_, "column")),
                       place(line.number, width_));
    }
    cells.resize(layout_.margin + width_);
    for (std::size_t column = 0; column < layout_.margin; ++column) {
      if (!cells[column].empty()) {
        throw InputError(in_quotes(cells[column]) + " stands left of the table",
                         cell_place(file_, line.number, column));
      }
    }
    budget_.earn(line.text.size());
    TableRow row{line.number};
    row.values.reserve(wanted);
    for (std::size_t column = 0; column < wanted; ++column) {
      row.values.push_back(
          Access::exact(at_place([&] { return place(line.number, column); },
                                 [&] { return value_of(cells[layout_.margin + column]); })));
    }
    return row;
  }

  Expression value_of(const std::string& cell) {
    if (const std::optional<Numeral> numeral = numeral_of(cell)) {
      require_decimal_mark(cell, *numeral);
      Expression number = decimal_number(numeral->literal);
      budget_.spend(number.number());
      return number;
    }
    if (!is_formula(cell)) {
      throw InputError(why_not_numeric(cell));
    }
    const std::vector<std::string> no_parameters;
    Expression value = parse_constant(cell, {&no_parameters, &budget_});
    const FloatGuard guard;
    require_defined(value, {});
    return value;
  }

  /// A table has one decimal mark. Until a number shows which, the delimiter suggests it.
  void require_decimal_mark(const std::string& cell, const Numeral& numeral) {
    if (numeral.mark == 0 || numeral.mark == layout_.mark) {
      return;
    }
    if (layout_.mark != 0) {
      throw InputError(fmt::format("{} has a '{}', but the decimal mark of this table is '{}': use "
                                   "one mark, and no separator of thousands",
                                   in_quotes(cell), numeral.mark, layout_.mark));
    }
    if (numeral.may_be_grouped &&
        numeral.mark != (layout_.delimiter == Delimiter::semicolon ? ',' : '.')) {
      std::string whole = cell;
      std::erase(whole, numeral.mark);
      throw InputError(fmt::format("{} is ambiguous: write {}0 if it has decimals, or else {}",
                                   in_quotes(cell), cell, whole));
    }
    layout_.mark = numeral.mark;
  }

  std::unique_ptr<std::istream> owned_;
  std::uintmax_t known_bytes_ = 0;
  std::string file_;
  LineSource source_;
  std::vector<TextLine> sample_;
  /// The first line of the sample that has not been returned.
  std::size_t next_ = 0;
  TableLayout layout_;
  /// The columns of the table, read or not.
  std::size_t width_ = 0;
  NumberBudget budget_;
};

TableReader::TableReader(const std::filesystem::path& path, const TableOptions& options) {
  std::unique_ptr<std::istream> stream = open_table(path);
  state_ = std::make_unique<State>(*stream, path.string(), options);
  std::error_code unknown;
  const std::uintmax_t bytes = std::filesystem::file_size(path, unknown);
  state_->own(std::move(stream), unknown ? 0 : bytes);
}

TableReader::TableReader(std::istream& stream, std::string name, const TableOptions& options)
    : state_(std::make_unique<State>(stream, std::move(name), options)) {}

TableReader::TableReader(TableReader&& other) noexcept = default;
TableReader& TableReader::operator=(TableReader&& other) noexcept = default;
TableReader::~TableReader() = default;

const std::vector<std::string>& TableReader::names() const {
  return state_->layout().names;
}

std::optional<std::size_t> TableReader::column(std::string_view name) const {
  std::optional<std::size_t> found;
  for (std::size_t k = 0; k < names().size() && !name.empty(); ++k) {
    if (ascii_lowercase(names()[k]) != ascii_lowercase(name)) {
      continue;
    }
    if (found) {
      throw InputError("two columns are named " + in_quotes(name),
                       state_->place(state_->layout().header_line, k));
    }
    found = k;
  }
  return found;
}

std::optional<TableRow> TableReader::next() {
  return state_->next();
}

std::vector<TableRow> TableReader::rest() {
  return state_->rest();
}

Place TableReader::place(const TableRow& row, std::size_t column) const {
  return state_->place(row.number, column);
}

} // namespace ecspline
