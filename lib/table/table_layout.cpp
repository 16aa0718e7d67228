#include "table/table_layout.hpp"

#include "expression/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace ecspline::detail {
namespace {

using Cells = std::vector<std::string>;

std::size_t leading_empty(const Cells& cells) {
  return static_cast<std::size_t>(std::ranges::find_if_not(cells, &std::string::empty) -
                                  cells.begin());
}

/// The delimiter with which a line starts with a number, if there is one. A comma comes last, as it
/// may be a decimal mark.
std::optional<Delimiter> delimiter_of(std::string_view line) {
  const std::string_view content = without_blanks(line);
  for (const Delimiter delimiter :
       {Delimiter::semicolon, Delimiter::tab, Delimiter::blanks, Delimiter::comma}) {
    const Cells cells = split_cells(content, delimiter);
    const std::size_t first = leading_empty(cells);
    if (first == cells.size() || !is_numeric(cells[first])) {
      continue;
    }
    const bool alone = first + 1 == cells.size();
    if (alone ? first == 0 && !content.ends_with(static_cast<char>(delimiter))
              : delimiter != Delimiter::semicolon && delimiter != Delimiter::comma &&
                    (cells[first + 1].starts_with(',') ||
                     (delimiter == Delimiter::blanks && !is_numeric(cells[first + 1]) &&
                      cells[first].find(',') != std::string::npos))) {
      continue;
    }
    return delimiter;
  }
  const Cells whole = split_cells(content, Delimiter::none);
  return !whole.empty() && is_numeric(whole[0]) ? std::optional(Delimiter::none) : std::nullopt;
}

/// The item that occurs most often; among equals, the one that got there last.
template <class T>
T prevailing(const std::vector<T>& items) {
  std::map<T, std::size_t> counts;
  T best = items.front();
  for (const T& item : items) {
    best = ++counts[item] >= counts[best] ? item : best;
  }
  return best;
}

bool is_variable_name(std::string_view text) {
  text = without_blanks(text);
  return !text.empty() && character_at(text, 0).bytes == text.size();
}

class LayoutFinder {
public:
  LayoutFinder(std::span<const TextLine> lines, bool is_whole, const TableOptions& options,
               std::string file)
      : lines_(lines), is_whole_(is_whole), options_(options), file_(std::move(file)) {}

  TableLayout find() && {
    choose_delimiter();
    for (const TextLine& line : lines_) {
      cells_.push_back(split_cells(line.text, layout_.delimiter));
    }
    measure_rows();
    find_first_row();
    find_header();
    find_mark();
    return std::move(layout_);
  }

private:
  void choose_delimiter() {
    std::vector<Delimiter> votes;
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      if (const auto vote = lines_[k].is_comment ? std::nullopt : delimiter_of(lines_[k].text)) {
        votes.push_back(*vote);
        numeric_.push_back(k);
      }
    }
    if (votes.empty()) {
      refuse_without_numbers();
    }
    layout_.delimiter = prevailing(votes);
    const bool has_commas = std::ranges::count(votes, Delimiter::comma) > 0;
    if (has_commas &&
        (layout_.delimiter == Delimiter::comma || layout_.delimiter == Delimiter::none)) {
      layout_.delimiter = commas_are_decimal(votes) ? Delimiter::none : Delimiter::comma;
    }
  }

  [[noreturn]] void refuse_without_numbers() const {
    const auto last = std::find_if(lines_.rbegin(), lines_.rend(),
                                   [](const TextLine& line) { return !line.is_comment; });
    if (last == lines_.rend()) {
      throw InputError("the table is empty", {file_});
    }
    if (!is_whole_) {
      throw InputError(fmt::format("the numbers must begin by row {}, but none has so far: remove "
                                   "title rows, or start them with #",
                                   lines_.back().number),
                       cell_place(file_, last->number, 0));
    }
    throw InputError("no row starts with a number; the last is " +
                         in_quotes(without_blanks(last->text)),
                     cell_place(file_, last->number, 0));
  }

  /// Whether rows such as "0,5" are one number each.
  [[nodiscard]] bool commas_are_decimal(const std::vector<Delimiter>& votes) const {
    bool shown = false;
    const TextLine* example = nullptr;
    for (std::size_t k = 0; k < votes.size(); ++k) {
      const TextLine& line = lines_[numeric_[k]];
      const std::string_view text = without_blanks(line.text);
      const std::optional<Numeral> numeral = numeral_of(text);
      if (votes[k] == Delimiter::comma && !numeral) {
        return false;
      }
      if (votes[k] != Delimiter::comma) {
        shown = shown || votes[k] == Delimiter::none;
        continue;
      }
      // No column has "05" or "-0" in it.
      const std::string_view decimals = text.substr(text.find(',') + 1);
      shown = shown || (decimals.starts_with('0') && is_digit(character_at(decimals, 1).code)) ||
              numeral->literal.starts_with("-0.");
      example = example != nullptr ? example : &line;
    }
    const std::string_view above =
        numeric_.front() > 0 ? std::string_view(lines_[numeric_.front() - 1].text) : "";
    const Cells header = split_cells(above, Delimiter::comma);
    const bool has_names = header.size() >= 2 && (is_variable_name(header[0]) ||
                                                  above.find(", ") == std::string_view::npos);
    if (options_.min_columns > 1 || has_names) {
      return false;
    }
    if (shown || (header.size() == 1 && is_variable_name(header[0]))) {
      return true;
    }
    if (options_.prefers_columns) {
      return false;
    }
    throw InputError(in_quotes(without_blanks(example->text)) +
                         " is ambiguous: add the header 'x,y' if it is two columns, or 'x' if its "
                         "comma is a decimal mark",
                     cell_place(file_, example->number, 0));
  }

  void measure_rows() {
    std::vector<std::size_t> widths;
    std::vector<std::size_t> margins;
    for (const std::size_t k : numeric_) {
      widths.push_back(cells_[k].size());
      margins.push_back(leading_empty(cells_[k]));
    }
    width_ = prevailing(widths);
    layout_.margin = std::ranges::min(margins);
  }

  [[nodiscard]] bool looks_like_data(const Cells& cells) const {
    const std::size_t first = leading_empty(cells);
    return first < cells.size() &&
           (is_meant_as_number(cells[first]) || is_formula(cells[first]) ||
            (cells.size() == width_ && std::ranges::any_of(cells, [](const std::string& cell) {
               return numeral_of(cell).has_value();
             })));
  }

  /// Whether it has numbers wherever `typical` has.
  static bool conforms(const Cells& cells, const Cells& typical) {
    return std::ranges::equal(cells, typical,
                              [](const std::string& cell, const std::string& model) {
                                return is_numeric(cell) || !is_numeric(model);
                              });
  }

  /// A title may hold numbers, so only a full row surely is data. But a faulty row before that one
  /// must be reported, and not be skipped as a title, unless a header stands between them.
  void find_first_row() {
    const Cells& typical =
        cells_[*std::find_if(numeric_.rbegin(), numeric_.rend(),
                             [&](std::size_t k) { return cells_[k].size() == width_; })];
    layout_.first_row = *std::ranges::find_if(
        numeric_, [&](std::size_t k) { return conforms(cells_[k], typical); });
    for (std::size_t k = layout_.first_row; k-- > 0;) {
      if (lines_[k].is_comment) {
        continue;
      }
      // Under the header "x", "about 3" is no second header.
      const bool follows_name = k > 0 && cells_[k].size() == 1 && cells_[k - 1].size() == 1 &&
                                is_variable_name(cells_[k - 1][0]) &&
                                std::ranges::any_of(cells_[k][0], is_digit);
      if (follows_name || looks_like_data(cells_[k])) {
        layout_.first_row = k;
      } else if (cells_[k].size() == width_) {
        return;
      }
    }
  }

  /// A header of another width than the rows is a fault to report, and a title is not. Single words
  /// between delimiters show a header.
  [[nodiscard]] bool is_header(std::size_t k) const {
    const Cells& cells = cells_[k];
    if (lines_[k].is_comment) { // NumPy writes its header as a comment.
      return cells.size() == width_ && is_variable_name(cells.front()) &&
             std::ranges::none_of(cells, is_meant_as_number);
    }
    if (cells.size() == width_) {
      return true;
    }
    const std::string_view text = without_blanks(lines_[k].text);
    return cells.size() > layout_.margin + 1 &&
           (layout_.delimiter == Delimiter::blanks ? text.starts_with('"')
                                                   : text.find(' ') == std::string_view::npos);
  }

  /// Whether line `k` holds units, under a line of names.
  [[nodiscard]] bool has_names_above(std::size_t k) const {
    if (k == 0 || lines_[k - 1].is_comment || cells_[k - 1].size() != cells_[k].size() ||
        ascii_lowercase(cells_[k][leading_empty(cells_[k])]) == "x") {
      return false;
    }
    const Cells& above = cells_[k - 1];
    return is_variable_name(above[leading_empty(above)]) ||
           (above.size() > 1 && layout_.delimiter != Delimiter::blanks &&
            without_blanks(lines_[k - 1].text).find(' ') == std::string_view::npos);
  }

  void find_header() {
    const auto is_unit = [](const std::string& cell) {
      return cell.empty() || cell.starts_with('(') || cell.starts_with('[');
    };
    std::optional<std::size_t> header;
    for (std::size_t k = layout_.first_row; k-- > 0;) {
      if (std::ranges::all_of(cells_[k], is_unit)) {
        continue;
      }
      if (is_header(k) && (!header || !lines_[k].is_comment)) {
        header = k;
      }
      if (!lines_[k].is_comment) {
        header = header == k && has_names_above(k) ? k - 1 : header;
        break;
      }
    }
    layout_.names.resize(width_ - std::min(width_, layout_.margin));
    if (!header) {
      return;
    }
    const Cells& cells = cells_[*header];
    layout_.header_line = lines_[*header].number;
    layout_.margin = std::min(layout_.margin, leading_empty(cells));
    layout_.names.assign(cells.begin() + static_cast<std::ptrdiff_t>(layout_.margin), cells.end());
    if (layout_.names.front().empty()) {
      throw InputError("the first column has no name, as an index of rows has none: save the table "
                       "without the index, or name the column",
                       cell_place(file_, layout_.header_line, layout_.margin));
    }
    if (cells.size() < width_) {
      throw InputError(fmt::format("the header has {}, but the rows have {}{}",
                                   counted(layout_.names.size(), "name"),
                                   counted(width_ - layout_.margin, "cell"),
                                   layout_.delimiter == Delimiter::comma
                                       ? "; with decimal commas, part the cells with semicolons"
                                       : ""),
                       cell_place(file_, layout_.header_line, cells.size()));
    }
  }

  void find_mark() {
    for (std::size_t k = layout_.first_row; k < lines_.size(); ++k) {
      for (const std::string& cell : cells_[k]) {
        const std::optional<Numeral> numeral = numeral_of(cell);
        if (!lines_[k].is_comment && numeral && numeral->mark != 0 && !numeral->may_be_grouped) {
          layout_.mark = numeral->mark;
          return;
        }
      }
    }
  }

  std::span<const TextLine> lines_;
  bool is_whole_;
  const TableOptions& options_;
  std::string file_;
  /// The positions of the lines that start with a number.
  std::vector<std::size_t> numeric_;
  std::vector<Cells> cells_;
  /// The usual number of cells in those lines, with the margin.
  std::size_t width_ = 0;
  TableLayout layout_;
};

} // namespace

TableLayout layout_of_table(std::span<const TextLine> lines, bool is_whole,
                            const TableOptions& options, const std::string& file) {
  return LayoutFinder(lines, is_whole, options, file).find();
}

Place cell_place(const std::string& file, std::size_t row, std::size_t column) {
  return {file, row, fmt::format("row {}, column {}", row, column + 1)};
}

} // namespace ecspline::detail
