#include <ecspline/matrix.hpp>

#include <fmt/format.h>

namespace ecspline {
namespace {

/// A bound in text keeps its sign, where a double may underflow.
bool holds_zero(const Enclosure& value) {
  const std::string lower = value.lower(1);
  return (lower == "0" || lower.starts_with('-')) && !value.upper(1).starts_with('-');
}

} // namespace

std::string to_matrix_market(const SparseMatrix& matrix, int digits) {
  // Every enclosure that holds 0 is written so. The call also refuses bad digits.
  const std::string zero = to_decimal(Enclosure(), digits);
  std::string lines;
  std::size_t count = 0;
  for (const auto& [row, column, value] : matrix.entries) {
    if (const std::string decimal = to_decimal(value, digits);
        decimal != zero || !holds_zero(value)) {
      lines += fmt::format("{} {} {}\n", row + 1, column + 1, decimal);
      ++count;
    }
  }
  return fmt::format("%%MatrixMarket matrix coordinate real general\n{} {} {}\n{}", matrix.rows,
                     matrix.columns, count, lines);
}

} // namespace ecspline
