#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/detail/float_parts.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

// The insides of Evaluator. Nothing here is public API.

namespace ecspline {
struct EvaluatorOptions;
}

namespace ecspline::detail {

/// A run of points in one interval, on which one polynomial stands for each function.
struct Cell {
  std::size_t first_function = 0;
  /// Where its numbers begin: its lowest and highest point, an origin and a scale, then `terms`
  /// rows of m coefficients of the powers of (x - origin) * scale, highest first.
  std::size_t begin = 0;
  std::uint32_t terms = 0;
  /// A value is the polynomial's times 2^exponent. Not 0 only where coefficients would underflow.
  std::int32_t exponent = 0;
};

struct CellLayout {
  /// m, the number of functions.
  std::size_t size = 0;
  bool closed = false;
  /// In order. The first and the last hold the values at the ends of the domain, and each has one
  /// point: that end, rounded to nearest.
  std::vector<Cell> cells;
  /// Whether that point is not strictly inside the domain, and so counts as the end.
  bool first_is_end = false;
  bool last_is_end = false;
};

/// Fits cells to one derivative of the basis, and hands their numbers to `append` in order.
CellLayout fit_cells(const Basis& basis, int derivative, const NumberFormat& format,
                     const EvaluatorOptions& options,
                     const std::function<void(const FloatParts&)>& append);

/// These throw InputError.
[[noreturn]] void throw_outside(double x, double lower, double upper);
[[noreturn]] void throw_out_of_range();
[[noreturn]] void throw_no_basis(std::size_t interval);
[[noreturn]] void throw_unprepared(int derivative, std::size_t table_count);
[[noreturn]] void throw_wrong_size(const char* name, std::size_t found, std::size_t needed);

/// `number` is one that Real holds, so no step rounds.
template <class Real>
Real joined(const FloatParts& number) {
  using std::ldexp;
  constexpr int step = 32;
  Real value = 0;
  long exponent = number.exponent - step;
  for (const Word word : number.words) {
    for (int low = 0; low < word_bits; low += step, exponent += step) {
      value = ldexp(value, -step);
      value += static_cast<Real>(static_cast<double>(static_cast<std::uint32_t>(word >> low)));
    }
  }
  value = ldexp(value, static_cast<int>(exponent));
  return number.negative ? Real(-value) : value;
}

template <class Real>
struct CellTable {
  enum Field : std::size_t { lowest, highest, origin, scale, coefficients };

  std::vector<Real> numbers;
  CellLayout layout;

  [[nodiscard]] const Real& at(const Cell& cell, Field field) const {
    return numbers[cell.begin + field];
  }
  [[nodiscard]] const Real& lower() const { return at(layout.cells.front(), lowest); }
  [[nodiscard]] const Real& upper() const { return at(layout.cells.back(), highest); }

  /// Keeps the first `count` cells.
  void truncate(std::size_t count) {
    if (count < layout.cells.size()) {
      numbers.resize(layout.cells[count].begin);
      layout.cells.resize(count);
    }
  }

  [[nodiscard]] const Cell& find(const Real& x, Side side) const {
    const std::vector<Cell>& cells = layout.cells;
    if (!(x >= lower() && x <= upper())) {
      throw_outside(static_cast<double>(x), static_cast<double>(lower()),
                    static_cast<double>(upper()));
    }
    if (layout.first_is_end && x == lower()) {
      return layout.closed && side == Side::left ? cells.back() : cells.front();
    }
    if (layout.last_is_end && x == upper()) {
      return layout.closed && side == Side::right ? cells.front() : cells.back();
    }
    // Cells share a point only at a knot, or inside one interval, where either will do.
    if (side == Side::left) {
      return *std::partition_point(cells.begin() + 1, cells.end() - 1,
                                   [&](const Cell& cell) { return at(cell, highest) < x; });
    }
    return std::partition_point(cells.begin() + 1, cells.end() - 1,
                                [&](const Cell& cell) { return at(cell, lowest) <= x; })[-1];
  }
};

/// Horner's rule, in place so that a multiprecision type makes no temporaries.
template <class Real>
void evaluate_cells(const CellTable<Real>& table, std::span<const Real> points, Side side,
                    std::size_t* first, Real* values) {
  using Table = CellTable<Real>;
  const std::size_t m = table.layout.size;
  Real s = 0;
  for (const Real& x : points) {
    const Cell& cell = table.find(x, side);
    s = x;
    s -= table.at(cell, Table::origin);
    s *= table.at(cell, Table::scale);
    const Real* const rows = &table.at(cell, Table::coefficients);
    for (std::size_t j = 0; j < m; ++j, ++values) {
      *values = rows[j];
      for (std::size_t k = 1; k < cell.terms; ++k) {
        *values *= s;
        *values += rows[k * m + j];
      }
    }
    for (Real* value = values - m; cell.exponent != 0 && value != values; ++value) {
      using std::ldexp;
      *value = ldexp(*value, cell.exponent);
    }
    *first++ = cell.first_function;
  }
}

/// The same inside the library, which keeps the caller's modes and compiler flags out.
void evaluate_cells(const CellTable<float>& table, std::span<const float> points, Side side,
                    std::size_t* first, float* values);
void evaluate_cells(const CellTable<long double>& table, std::span<const long double> points,
                    Side side, std::size_t* first, long double* values);

/// Cells of doubles with an index, for code that is compiled into the library: with vector
/// instructions, and under its own flags.
struct DoubleTable : CellTable<double> {
  /// The fast kernels take no cell with an exponent, and one is unrolled for four functions.
  enum class Kernel : std::uint8_t { four, any_size, scaled };
  Kernel kernel = Kernel::any_size;
  /// lower() and upper(), at hand.
  double lowest_point = 0;
  double highest_point = 0;
  /// The lowest point of each cell, but infinity for the last.
  std::vector<double> starts;
  /// The domain is cut into equal buckets, this many to a unit of length.
  double density = 0;
  /// For each bucket, the last cell that starts in an earlier one, or 0.
  std::vector<std::uint32_t> buckets;
};

/// One table for each order of derivative, from 0 up.
std::vector<DoubleTable> fit_double_tables(const Basis& basis, int max_derivative,
                                           const EvaluatorOptions& options);
/// Adds the index. Call it under the default rounding mode.
DoubleTable indexed(CellTable<double> cells);

void evaluate_cells(const DoubleTable& table, std::span<const double> points, Side side,
                    std::size_t* first, double* values);
/// Returns the first function.
std::size_t evaluate_point(const DoubleTable& table, double x, Side side, double* values);

} // namespace ecspline::detail
