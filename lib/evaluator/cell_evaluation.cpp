#include <ecspline/detail/cell_table.hpp>
#include <ecspline/error.hpp>

#include "number/rounding_guard.hpp"

#include <fmt/format.h>

#include <cstring>
#include <limits>
#include <type_traits>

namespace ecspline::detail {
namespace {

using Table = DoubleTable;

/// Every x86-64 and 64-bit ARM processor has vectors of two doubles, and so gives the same results.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

/// Horner's rule on `Count` neighbouring columns of `Lanes`, in rows that are `stride` apart.
template <class Lanes, std::size_t Count>
inline void horner(const double* rows, std::size_t stride, std::size_t terms, double s,
                   double* values) {
  constexpr std::size_t width = std::is_same_v<Lanes, double> ? 1 : 2;
  const auto load = [&](std::size_t column) {
    Lanes lanes;
    std::memcpy(&lanes, rows + column * width, sizeof lanes);
    return lanes;
  };
  Lanes sums[Count];
#pragma GCC unroll 4
  for (std::size_t c = 0; c < Count; ++c) {
    sums[c] = load(c);
  }
  for (std::size_t k = 1; k < terms; ++k) {
    rows += stride;
#pragma GCC unroll 4
    for (std::size_t c = 0; c < Count; ++c) {
      sums[c] = sums[c] * s + load(c);
    }
  }
#pragma GCC unroll 4
  for (std::size_t c = 0; c < Count; ++c) {
    std::memcpy(values + c * width, &sums[c], sizeof(Lanes));
  }
}

/// `FixedSize` is m, or 0 to read it from the table. Cubics are common enough to be unrolled.
template <std::size_t FixedSize>
bool is_cubic(const Cell& cell) {
  return FixedSize == 4 && cell.terms == 4;
}

[[gnu::always_inline]] inline void evaluate_rows(const double* rows, std::size_t m,
                                                 std::size_t terms, double s, double* values) {
  std::size_t j = 0;
  for (; j + 4 <= m; j += 4) {
    horner<Pair, 2>(rows + j, m, terms, s, values + j);
  }
  if (j + 2 <= m) {
    horner<Pair, 1>(rows + j, m, terms, s, values + j);
    j += 2;
  }
  if (j < m) {
    horner<double, 1>(rows + j, m, terms, s, values + j);
  }
}

/// Never falls as `x` rises, however it rounds. That is all that the search relies on.
inline std::size_t bucket_of(const Table& table, double x) {
  return static_cast<std::size_t>(
      static_cast<std::int64_t>((x - table.lowest_point) * table.density));
}

[[gnu::noinline, gnu::cold]] const Cell& find_at_edge(const Table& table, double x, Side side) {
  return table.find(x, side);
}

/// The same as Table::find.
[[gnu::always_inline]] inline const Cell& find_cell(const Table& table, double x, Side side) {
  if (!(x > table.lowest_point && x < table.highest_point)) [[unlikely]] {
    return find_at_edge(table, x, side);
  }
  const std::uint32_t* const bucket = &table.buckets[bucket_of(table, x)];
  const double* const starts = table.starts.data();
  // The last cell that starts at or before x is `cell` or one of the `count` after it. No branch
  // depends on x, but for the number of steps in a crowded bucket.
  std::size_t cell = bucket[0];
  for (std::size_t count = bucket[1] - cell; count > 1; count -= count / 2) {
    cell += count / 2 * static_cast<std::size_t>(starts[cell + count / 2] <= x);
  }
  cell += static_cast<std::size_t>(starts[cell + 1] <= x);
  if (side == Side::left && starts[cell] == x) [[unlikely]] {
    return find_at_edge(table, x, side);
  }
  return table.layout.cells[cell];
}

template <std::size_t FixedSize>
[[gnu::noinline]] void evaluate_runs(const Table& table, std::span<const double> points, Side side,
                                     std::size_t* first, double* values) {
  const std::size_t m = FixedSize == 0 ? table.layout.size : FixedSize;
  for (auto x = points.begin(); x != points.end();) {
    const Cell cell = find_cell(table, *x, side);
    const double lowest = table.at(cell, Table::lowest);
    const double highest = table.at(cell, Table::highest);
    const double origin = table.at(cell, Table::origin);
    const double scale = table.at(cell, Table::scale);
    const double* const rows = &table.at(cell, Table::coefficients);
    // The points strictly inside the same cell need no search.
    const auto run = [&](auto terms) {
      const auto step = [&] {
        evaluate_rows(rows, m, terms, (*x - origin) * scale, values);
        values += m;
        *first++ = cell.first_function;
        return ++x != points.end();
      };
      // For unsorted points, a branch on each end by itself would be a toss-up.
      if (step() && static_cast<int>(lowest < *x) + static_cast<int>(*x < highest) == 2) {
        while (step() && lowest < *x && highest > *x) {
        }
      }
    };
    if (is_cubic<FixedSize>(cell)) {
      run(std::integral_constant<std::size_t, 4>());
    } else {
      run(cell.terms);
    }
  }
}

template <std::size_t FixedSize>
[[gnu::noinline]] std::size_t evaluate_single(const Table& table, double x, Side side,
                                              double* values) {
  const Cell cell = find_cell(table, x, side);
  const double* const rows = &table.at(cell, Table::coefficients);
  const double s = (x - table.at(cell, Table::origin)) * table.at(cell, Table::scale);
  if (is_cubic<FixedSize>(cell)) {
    evaluate_rows(rows, 4, 4, s, values);
  } else {
    evaluate_rows(rows, FixedSize == 0 ? table.layout.size : FixedSize, cell.terms, s, values);
  }
  return cell.first_function;
}

[[gnu::noinline, gnu::cold]] void evaluate_scaled(const CellTable<double>& table,
                                                  std::span<const double> points, Side side,
                                                  std::size_t* first, double* values) {
  evaluate_cells<double>(table, points, side, first, values);
}

[[gnu::noinline, gnu::cold]] std::size_t evaluate_scaled(const Table& table, double x, Side side,
                                                         double* values) {
  std::size_t first = 0;
  evaluate_scaled(table, {&x, 1}, side, &first, values);
  return first;
}

} // namespace

DoubleTable indexed(CellTable<double> cells) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  constexpr std::size_t buckets_per_cell = 4;
  Table table;
  static_cast<CellTable<double>&>(table) = std::move(cells);
  const std::size_t count = table.layout.cells.size();
  if (count > std::numeric_limits<std::uint32_t>::max()) {
    throw UndecidedError("the evaluator needs more than 2^32 polynomials");
  }
  table.kernel = std::ranges::any_of(table.layout.cells, &Cell::exponent) ? Table::Kernel::scaled
                 : table.layout.size == 4                                 ? Table::Kernel::four
                                                                          : Table::Kernel::any_size;
  table.lowest_point = table.lower();
  table.highest_point = table.upper();
  table.starts.reserve(count);
  for (const Cell& cell : table.layout.cells) {
    table.starts.push_back(table.at(cell, Table::lowest));
  }
  table.starts.back() = infinity;

  const double density =
      static_cast<double>(buckets_per_cell * count) / (table.upper() - table.lower());
  table.density = density < infinity ? density : 0;
  table.buckets.reserve(bucket_of(table, table.upper()) + 2);
  for (std::size_t cell = 1; cell < count; ++cell) {
    const std::size_t last = cell + 1 < count ? bucket_of(table, table.starts[cell])
                                              : bucket_of(table, table.upper()) + 1;
    table.buckets.resize(last + 1, static_cast<std::uint32_t>(cell - 1));
  }
  return table;
}

void evaluate_cells(const Table& table, std::span<const double> points, Side side,
                    std::size_t* first, double* values) {
  const DoubleGuard guard;
  if (table.kernel == Table::Kernel::four) {
    evaluate_runs<4>(table, points, side, first, values);
  } else if (table.kernel == Table::Kernel::any_size) {
    evaluate_runs<0>(table, points, side, first, values);
  } else {
    evaluate_scaled(table, points, side, first, values);
  }
}

std::size_t evaluate_point(const Table& table, double x, Side side, double* values) {
  const DoubleGuard guard;
  return table.kernel == Table::Kernel::four       ? evaluate_single<4>(table, x, side, values)
         : table.kernel == Table::Kernel::any_size ? evaluate_single<0>(table, x, side, values)
                                                   : evaluate_scaled(table, x, side, values);
}

void evaluate_cells(const CellTable<float>& table, std::span<const float> points, Side side,
                    std::size_t* first, float* values) {
  const DoubleGuard guard;
  evaluate_cells<float>(table, points, side, first, values);
}

void evaluate_cells(const CellTable<long double>& table, std::span<const long double> points,
                    Side side, std::size_t* first, long double* values) {
  const RoundingGuard guard;
  evaluate_cells<long double>(table, points, side, first, values);
}

void throw_outside(double x, double lower, double upper) {
  throw InputError(
      is_nan(x) ? std::string("the point is not a number")
                : fmt::format("the point {} is outside the domain [{}, {}]", x, lower, upper));
}

void throw_out_of_range() {
  throw InputError("the knots, or the derivatives of the basis, are beyond the range of the "
                   "evaluator's number type");
}

void throw_no_basis(std::size_t interval) {
  throw InputError(fmt::format("the basis is not proved to exist on interval {}, since the space "
                               "is not proved suitable for design",
                               interval));
}

void throw_unprepared(int derivative, std::size_t table_count) {
  throw InputError(fmt::format("the evaluator has derivatives of order 0 to {}, not {}: see "
                               "EvaluatorOptions::max_derivative",
                               table_count - 1, derivative));
}

void throw_wrong_size(const char* name, std::size_t found, std::size_t needed) {
  throw InputError(fmt::format("`{}` must have size {}, not {}", name, needed, found));
}

} // namespace ecspline::detail
