#include <ecspline/matrix.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "integral/gram.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"

#include <fmt/format.h>

namespace ecspline {

using namespace detail;

namespace {

/// The accuracy that SparseMatrix promises.
class EntryAccuracy {
public:
  /// Telling an entry from zero takes several times the digits, which a Basis must be able to give.
  explicit EntryAccuracy(int digits) : digits_(digits) {
    constexpr int most_digits = 10'000;
    if (digits < 1 || digits > most_digits) {
      throw InputError(
          fmt::format("the number of digits must be from 1 to {}, not {}", most_digits, digits));
    }
  }

  [[nodiscard]] long goal() const { return accuracy_bits(digits_); }
  [[nodiscard]] int zero_digits() const { return 2 * digits_ + 10; }

  [[nodiscard]] bool has_digits(const MpInterval& value) const {
    return is_exactly_zero(value) || (is_nonzero(sign(value)) && known_bits(value) >= goal());
  }
  /// Whether `value` may be left out, if its scale is known to be at least 2^`scale`.
  [[nodiscard]] bool is_negligible(const MpInterval& value, std::optional<long> scale) const {
    return scale && magnitude_exponent(value) < *scale - accuracy_bits(zero_digits());
  }

private:
  int digits_;
};

/// Raises `scale` to an exponent of 2 that `value` is proved to reach.
void raise_scale(std::optional<long>& scale, const MpInterval& value) {
  if (is_nonzero(sign(value)) && known_bits(value) >= 3) {
    scale = std::max(scale, std::optional(magnitude_exponent(value) - 2));
  }
}

/// The values of `basis` inside its interval. They add up to 1, so their widths show how many bits
/// it loses: thousands, where the generators nearly cancel.
Numbers inner_values(const Splines& splines, std::size_t interval, const Segment& basis,
                     long bits) {
  const Expression place =
      Expression(Rational(5, 7)) * interval_length(splines.instance(), interval);
  return row_of(basis.taylor(evaluate_like(place, MpInterval(bits)), 0, 1), 0);
}

long bits_lost_in(const Numbers& values) {
  long lost = 0;
  for (const MpInterval& value : values) {
    lost = is_defined(value) ? std::max(lost, value.bits() + width_exponent(value)) : lost;
  }
  return lost;
}

struct MatrixRow {
  std::map<std::size_t, MpInterval> entries;
  std::optional<long> scale;
  long lost_bits = 0;
};

void append_row(SparseMatrix& matrix, std::size_t row, const MatrixRow& found) {
  for (const auto& [column, value] : found.entries) {
    if (!is_exactly_zero(value)) {
      matrix.entries.push_back({row, column, Access::enclosure(value)});
    }
  }
}

/// Asks `compute`, whose errors are absolute, for more digits until they are small relative to the
/// values. Their scale is 1, unless `lost_bits` is set: then it is the largest value.
std::vector<Enclosure>
settled_entries(const EntryAccuracy& accuracy, int first_digits,
                const std::function<std::vector<Enclosure>(int digits)>& compute,
                const std::function<long()>& lost_bits = {}) {
  constexpr long most_digits = 100'000;
  std::optional<long> noise_of_zero;
  for (const long digits : rungs({first_digits, most_digits, 2, accuracy.zero_digits() + 4})) {
    std::vector<Enclosure> values = compute(static_cast<int>(digits));
    std::optional<long> scale = lost_bits ? std::nullopt : std::optional(0L);
    MpInterval all;
    for (std::size_t k = 0; lost_bits && k < values.size(); ++k) {
      raise_scale(scale, Access::interval(values[k]));
      all = values[k].bounded() ? hull(all, Access::interval(values[k])) : all;
    }
    // If no sign is known, all values may be tiny. No fixed size tells that from zero, but a noise
    // that has fallen this far without showing a sign does.
    if (!scale && !is_exactly_zero(all)) {
      if (!noise_of_zero) {
        noise_of_zero = std::min(magnitude_exponent(all), 0L) - lost_bits() -
                        Splines::patience(accuracy.goal());
      }
      scale = magnitude_exponent(all) < *noise_of_zero ? std::optional(0L) : std::nullopt;
    }
    if (std::ranges::all_of(values, [&](const Enclosure& entry) {
          const MpInterval& value = Access::interval(entry);
          return !entry.bounded() || accuracy.has_digits(value) ||
                 (sign(value) == Sign::unknown && accuracy.is_negligible(value, scale));
        })) {
      return values;
    }
  }
  throw UndecidedError("an entry of the matrix is too small to be proved");
}

std::vector<MatrixRow> gram_rows(const Splines& splines, const GramOptions& options, long bits) {
  const Allowance allowance = allowance_of(options);
  TileQuadrature quadrature(bits, allowance);
  GramBlocks blocks(splines, quadrature, valid_derivative(options.row_derivative),
                    valid_derivative(options.column_derivative));
  std::vector<MatrixRow> rows(splines.dimension());
  const auto add = [&](std::size_t interval, const Segment& basis) {
    const NumberMatrix block = blocks.on(interval, folded(basis.coefficients, rows.size()));
    const std::size_t first = splines.first_function(interval);
    for (std::size_t r = 0; r < block.rows(); ++r) {
      MatrixRow& row = rows[(first + r) % rows.size()];
      for (std::size_t s = 0; s < block.columns(); ++s) {
        MpInterval& sum = row.entries.try_emplace((first + s) % rows.size(), bits).first->second;
        sum = sum + block(r, s);
        raise_scale(row.scale, block(r, s));
      }
      if (!row.scale) {
        row.lost_bits =
            std::max(row.lost_bits, bits_lost_in(inner_values(splines, interval, basis, bits)));
      }
    }
  };
  for_each_interval(splines, bits, "integrating", allowance, add);
  return rows;
}

} // namespace

Enclosure SparseMatrix::at(std::size_t row, std::size_t column) const {
  if (row >= rows || column >= columns) {
    throw InputError(
        fmt::format("there is no entry ({}, {}) in a matrix of {} by {}, counted from 0", row,
                    column, rows, columns));
  }
  const auto place = [](const Entry& entry) { return std::pair(entry.row, entry.column); };
  const auto found = std::ranges::lower_bound(entries, std::pair(row, column), {}, place);
  return found != entries.end() && place(*found) == std::pair(row, column) ? found->value
                                                                           : Enclosure();
}

SparseMatrix gram_matrix(const Basis& basis, const GramOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Splines& splines = Splines::of(basis);
  const EntryAccuracy accuracy(options.digits);
  const long goal = accuracy.goal();
  for (const long bits : rungs({whole_words(goal + 40), budget::value_bits})) {
    std::vector<MatrixRow> rows = gram_rows(splines, options, bits);
    bool wide = false;
    bool missing = false;
    for (MatrixRow& row : rows) {
      // A product loses the bits of both factors. Only those that remain speak for a zero.
      const auto scale =
          row.scale || bits - 2 * row.lost_bits < Splines::patience(goal) ? row.scale : 0L;
      for (auto& [column, value] : row.entries) {
        missing = missing || !is_defined(value);
        if (is_defined(value) && !accuracy.has_digits(value)) {
          // The sign of a negligible entry is given up. Its digits would take the next precision,
          // which may show the sign of a yet smaller one, and so on, at eight times the cost each.
          wide = wide || !accuracy.is_negligible(value, scale);
          value = hull(value, constant(value, 0));
        }
      }
    }
    if (!wide && !(missing && may_gain_functions(splines, goal, bits, allowance))) {
      SparseMatrix matrix{rows.size(), rows.size()};
      for (std::size_t row = 0; row < rows.size(); ++row) {
        append_row(matrix, row, rows[row]);
      }
      return matrix;
    }
  }
  throw UndecidedError(
      fmt::format("the Gram matrix could not be enclosed with {} bits", budget::value_bits));
}

SparseMatrix extraction_matrix(const Basis& basis, const AccuracyOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Splines& splines = Splines::of(basis);
  const EntryAccuracy accuracy(options.digits);
  const std::size_t intervals = splines.instance().description().interval_count();
  SparseMatrix matrix{splines.dimension(), 0};
  std::vector<MatrixRow> rows(matrix.rows);
  for (std::size_t interval = 0; interval < intervals; ++interval) {
    report(allowance, "extracting", interval, intervals);
    // Most blocks have zeros, so fewer digits would be tried in vain.
    const std::vector<Enclosure> block =
        settled_entries(accuracy, accuracy.zero_digits() + 1, [&](int digits) {
          std::vector<Enclosure> flat;
          for (const auto& row :
               basis.extraction(interval, {digits, {.cancelled = allowance.cancelled}})) {
            flat.insert(flat.end(), row.begin(), row.end());
          }
          return flat;
        });
    const std::size_t m = splines.order(interval);
    for (std::size_t k = 0; k < block.size(); ++k) {
      rows[(splines.first_function(interval) + k / m) % rows.size()].entries.emplace(
          matrix.columns + k % m, Access::interval(block[k]));
    }
    matrix.columns += m;
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    append_row(matrix, row, rows[row]);
  }
  return matrix;
}

SparseMatrix collocation_matrix(const Basis& basis, std::span<const Exact> points,
                                const EvaluationOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const EntryAccuracy accuracy(options.digits);
  valid_derivative(options.derivative);
  if (options.level != 0) {
    throw InputError("a collocation matrix takes no level");
  }
  SparseMatrix matrix{points.size(), basis.size()};
  EvaluationOptions sharper = options;
  for (std::size_t k = 0; k < points.size(); ++k) {
    report(allowance, "evaluating", k, points.size());
    std::size_t first = 0;
    const auto compute = [&](int digits) {
      sharper.digits = digits;
      LocalValues local = basis.nonzero(points[k], sharper);
      first = local.first;
      return std::move(local.values);
    };
    const auto lost_bits = [&] {
      const Splines& splines = Splines::of(basis);
      const std::size_t interval = basis.locate(points[k], options.side).interval;
      const Allowance quiet = allowance.quiet();
      return bits_lost_in(splines.refine(1, quiet, [&](long bits) {
        return inner_values(splines, interval, splines.functions(interval, bits, quiet)->basis,
                            bits);
      }));
    };
    const std::vector<Enclosure> values =
        settled_entries(accuracy, options.digits + 4, compute, lost_bits);
    MatrixRow row;
    for (std::size_t j = 0; j < values.size(); ++j) {
      row.entries.emplace((first + j) % matrix.columns, Access::interval(values[j]));
    }
    append_row(matrix, k, row);
  }
  return matrix;
}

} // namespace ecspline
