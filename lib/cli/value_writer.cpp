#include "cli/value_writer.hpp"

#include "cli/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::cli {

void ValueWriter::write_row(std::vector<std::string> fields, std::span<const Enclosure> values) {
  for (const Enclosure& value : values) {
    complete_ = complete_ && (value.bounded() || value.infinite());
    fields.push_back(to_decimal(value, digits_));
  }
  output_->write(csv_row(fields));
}

std::string ValueWriter::point_text(const Location& point) const {
  std::string text = point.unwrapped.text();
  if (text.find_first_not_of("-.0123456789") == std::string::npos) {
    return text;
  }
  const int shown = std::max(digits_, 16);
  return to_decimal(point.unwrapped.enclose(shown + 4), shown);
}

void ValueWriter::warn_if_incomplete() const {
  if (!complete_) {
    report("warning", "nan stands for a value that does not exist, or is not proved to");
  }
}

std::vector<std::string> numbered(std::string_view stem, std::size_t count,
                                  std::vector<std::string> names) {
  for (std::size_t k = 1; k <= count; ++k) {
    names.push_back(fmt::format("{}{}", stem, k));
  }
  return names;
}

} // namespace ecspline::cli
