#include <ecspline/detail/cell_table.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "basis/segment_model.hpp"
#include "evaluator/double_fitting.hpp"
#include "evaluator/function_sizes.hpp"
#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"

// With u = 2^-digits, the error of a value, in units of u times its size, is at most
//   1 for the polynomial's remainder and its dropped terms,
//   1 for the widths of its coefficients,
//  84 for rounding, to first order: term k is rounded 2k + 1 times in Horner's rule, k times
//     through x - origin and once when it is stored. The higher orders add less than 1.
// That is below 90, or 45 epsilon.

namespace ecspline::detail {
namespace {

constexpr long rounding_budget = 84;

Rational rounded(const Rational& value, long digits, mpfr_rnd_t direction) {
  MpInterval storage(digits);
  mpfr_set_q(&storage.get()->left, value.get_mpq_t(), direction);
  return lower_rational(storage);
}

/// A constant among the numbers of a format.
struct Neighbours {
  Rational below;
  Rational above;
  Rational nearest;
};

Neighbours neighbours(const Expression& value, long digits) {
  Rational close = value.is_number() ? value.number() : Rational();
  if (!value.is_number() && compare_constants(value, {}) != Sign::zero) {
    // Only an exact comparison tells on which side of its nearest number the value lies.
    const MpInterval enclosure = enclose_constant(value, 2 * digits);
    if (width_exponent(enclosure) > magnitude_exponent(enclosure) - 2 * digits) {
      throw UndecidedError("the knot '" + brief_text(value) + "' cancels too much to be rounded");
    }
    // The end further from 0 keeps its sign, however tiny it is.
    close =
        rounded((sign(enclosure) == Sign::positive ? upper_rational : lower_rational)(enclosure),
                digits, MPFR_RNDN);
    const Sign side = compare_constants(value, Expression(close));
    if (side != Sign::zero) {
      close += abs(close) * lower_rational(power_of_two(-digits - 8)) *
               (side == Sign::positive ? 1 : -1);
    }
  }
  return {rounded(close, digits, MPFR_RNDD), rounded(close, digits, MPFR_RNDU),
          rounded(close, digits, MPFR_RNDN)};
}

struct FittedCell {
  Rational lowest;
  Rational highest;
  Rational origin;
  long scale_exponent = 0;
  /// By rising powers of (x - origin) * 2^scale_exponent.
  NumberMatrix terms;
};

/// Fits the basis on one interval at one precision.
class IntervalFitter {
public:
  IntervalFitter(const Segment& basis, std::size_t dimension, const Expression& length,
                 std::size_t derivative, long digits, long bits)
      : basis_(folded(basis, dimension)), derivative_(derivative), digits_(digits), zero_(bits),
        term_count_(basis.size() + (basis.form->polynomial() ? 0 : digits / 4)),
        sizes_(basis, dimension, evaluate_like(length, zero_), derivative) {}

  /// Covers the numbers of the format from `lowest` to `highest`; false if the bits are too few.
  bool fit(const Rational& lowest, const Rational& highest, const Allowance& allowance) {
    std::vector<std::pair<Rational, Rational>> pending{{lowest, highest}};
    for (std::size_t tried = 0; !pending.empty(); count_model(tried, allowance)) {
      const auto [low, high] = std::move(pending.back());
      pending.pop_back();
      const Rational origin = rounded((low + high) / 2, digits_, MPFR_RNDN);
      const MpInterval radius = constant(zero_, std::max<Rational>(origin - low, high - origin));
      SegmentModel model(basis_, {distance(origin), radius, hull(distance(low), distance(high))},
                         derivative_, term_count_);
      sizes_.notice(model.terms());
      const Numbers tolerances = scaled_sizes(1);
      if (!model.is_sharp(tolerances, 1)) {
        return false;
      }
      if (model.is_close(tolerances)) {
        model.shorten(tolerances);
        if (!model.is_sharp(tolerances, model.term_count())) {
          return false;
        }
        if (rounds_well(model)) {
          keep({low, high, origin, 0, model.terms()}, radius);
          continue;
        }
      }
      if (low == high) {
        return false;
      }
      // Between neighbouring numbers there is nothing to evaluate.
      const bool neighbouring = origin == low || origin == high;
      pending.emplace_back(neighbouring ? high : origin, high);
      pending.emplace_back(low, neighbouring ? low : origin);
    }
    return true;
  }

  /// One cell at `point` with the values at `t`; false if the bits are too few.
  bool fit_end(const Rational& point, const Expression& t) {
    const MpInterval at = evaluate_like(t, zero_);
    const SegmentModel model(basis_, {at, zero_, at}, derivative_, 1);
    sizes_.notice(model.terms());
    cells_.push_back({point, point, point, 0, model.terms()});
    return model.is_sharp(scaled_sizes(1), 1);
  }

  std::vector<FittedCell> take() { return std::move(cells_); }

private:
  [[nodiscard]] MpInterval distance(const Rational& x) const {
    return basis_.left_knot.is_number()
               ? constant(zero_, Rational(x - basis_.left_knot.number()))
               : constant(zero_, x) - evaluate_like(basis_.left_knot, zero_);
  }

  [[nodiscard]] Numbers scaled_sizes(long units) const {
    const MpInterval factor = power_of_two(-digits_) * constant(MpInterval(), units);
    Numbers scaled;
    for (const MpInterval& size : sizes_.each()) {
      scaled.push_back(size * factor);
    }
    return scaled;
  }

  [[nodiscard]] bool rounds_well(const SegmentModel& model) const {
    const Numbers budgets = scaled_sizes(rounding_budget);
    for (std::size_t j = 0; j < model.size(); ++j) {
      MpInterval roundings;
      for (std::size_t k = 0; k < model.term_count(); ++k) {
        roundings = roundings + symmetric_hull(model.term(k, j)) *
                                    constant(roundings, static_cast<long>(3 * k + 2));
      }
      if (!within(roundings * power_of_two(-digits_), budgets[j])) {
        return false;
      }
    }
    return true;
  }

  /// Changes the unit from the radius to a power of two, by which the evaluator scales exactly.
  void keep(FittedCell cell, const MpInterval& radius) {
    if (cell.terms.rows() > 1) {
      cell.scale_exponent = -magnitude_exponent(radius);
      const MpInterval step = power_of_two(-cell.scale_exponent) / radius;
      MpInterval factor = step;
      for (std::size_t k = 1; k < cell.terms.rows(); ++k, factor = factor * step) {
        for (std::size_t j = 0; j < cell.terms.columns(); ++j) {
          cell.terms(k, j) = cell.terms(k, j) * factor;
        }
      }
    }
    cells_.push_back(std::move(cell));
  }

  Segment basis_;
  std::size_t derivative_;
  long digits_;
  MpInterval zero_;
  std::size_t term_count_;
  FunctionSizes sizes_;
  std::vector<FittedCell> cells_;
};

/// Rounds the numbers of cells to a format, and hands them on.
class CellWriter {
public:
  CellWriter(const FloatFormat& format, const std::function<void(const SplitNumber&)>& append,
             std::size_t written = 0)
      : format_(format), append_(append), storage_(format.digits), written_(written) {}

  /// Fills up to `size` functions with zeros, `before` of them in front of `first_function`.
  Cell write(const FittedCell& cell, std::size_t first_function, std::size_t before,
             std::size_t size) {
    const MpInterval zero;
    const Cell entry{first_function - before, written_, cell.terms.rows()};
    for (const Rational* point : {&cell.lowest, &cell.highest, &cell.origin}) {
      write_exact(constant(storage_, *point));
    }
    write_exact(power_of_two(cell.scale_exponent));
    for (std::size_t k = cell.terms.rows(); k-- > 0;) {
      for (std::size_t j = 0; j < size; ++j) {
        const bool own = j >= before && j - before < cell.terms.columns();
        const MpInterval& term = own ? cell.terms(k, j - before) : zero;
        // Subnormal numbers would slow the evaluation and add nothing to it.
        const bool vanishes =
            sign(term) == Sign::unknown || magnitude_exponent(term) <= format_.min_exponent;
        write_number(vanishes ? zero : term);
      }
    }
    return entry;
  }

private:
  void write_exact(const MpInterval& value) {
    if (is_nonzero(sign(value)) && magnitude_exponent(value) < format_.min_exponent) {
      throw_out_of_range();
    }
    write_number(value);
  }

  /// The lower end, rounded to nearest.
  void write_number(const MpInterval& value) {
    constexpr long part_bits = 53;
    mpfr_ptr rest = &storage_.get()->left;
    mpfr_set(rest, value.lower(), MPFR_RNDN);
    const long exponent = mpfr_zero_p(rest) != 0 ? 0 : mpfr_get_exp(rest);
    // The margin keeps the sums of Horner's rule from overflowing.
    if (exponent > format_.max_exponent - 8) {
      throw_out_of_range();
    }
    mpfr_mul_2si(rest, rest, -exponent, MPFR_RNDN);
    parts_.clear();
    for (long done = 0; done < format_.digits; done += part_bits) {
      mpfr_mul_2si(rest, rest, part_bits, MPFR_RNDN);
      parts_.push_back(std::trunc(mpfr_get_d(rest, MPFR_RNDZ)));
      mpfr_frac(rest, rest, MPFR_RNDN);
    }
    append_({parts_, exponent - part_bits});
    ++written_;
  }

  FloatFormat format_;
  const std::function<void(const SplitNumber&)>& append_;
  MpInterval storage_;
  std::vector<double> parts_;
  std::size_t written_;
};

/// An interval, with its knots in a format and its place among the functions.
struct PlacedInterval {
  std::size_t index = 0;
  Neighbours left;
  Neighbours right;
  std::size_t first_function = 0;
  /// In an open space, the functions of a cell must not run past the last, and so start earlier.
  std::size_t before = 0;
};

/// The cells that an interval can have: an end of the domain has one of its own.
struct CellKinds {
  bool first_end = true;
  bool inside = true;
  bool last_end = true;
};

std::vector<FittedCell> fit_interval(const Splines& splines, const PlacedInterval& interval,
                                     CellKinds kinds, std::size_t derivative, long digits,
                                     const Allowance& allowance) {
  const std::size_t index = interval.index;
  kinds.first_end = kinds.first_end && index == 0;
  kinds.inside = kinds.inside && interval.left.above <= interval.right.below;
  kinds.last_end = kinds.last_end && index + 1 == splines.instance().description().interval_count();
  std::vector<FittedCell> cells;
  if (!kinds.first_end && !kinds.inside && !kinds.last_end) {
    return cells;
  }
  const Expression& length = interval_length(splines.instance(), index);
  const Numbers failure = splines.refine(digits, allowance, [&](long bits) {
    const auto functions = splines.functions(interval.index, bits, allowance);
    IntervalFitter fitter(functions->basis, splines.dimension(), length, derivative, digits, bits);
    const bool fitted =
        (!kinds.first_end || fitter.fit_end(interval.left.nearest, {})) &&
        (!kinds.inside || fitter.fit(interval.left.above, interval.right.below, allowance)) &&
        (!kinds.last_end || fitter.fit_end(interval.right.nearest, length));
    cells = fitter.take();
    return fitted ? Numbers{} : Numbers{undefined(MpInterval())};
  });
  if (!failure.empty()) {
    throw_no_basis(index);
  }
  return cells;
}

CellLayout empty_layout(const Splines& splines) {
  return {std::min(splines.largest_order(), splines.dimension()), splines.space().closed(), {}};
}

/// Visits the intervals in order, and returns the layout without its cells.
CellLayout for_each_interval(const Basis& basis, long digits, const Allowance& allowance,
                             const std::function<void(const PlacedInterval&)>& visit) {
  const Splines& splines = Splines::of(basis);
  const std::size_t count = splines.instance().description().interval_count();
  CellLayout layout = empty_layout(splines);
  PlacedInterval interval;
  interval.right = neighbours(splines.instance().knot(0), digits);
  layout.first_is_end = interval.right.nearest == interval.right.below;
  for (; interval.index < count; ++interval.index) {
    report(allowance, "preparing", interval.index, count);
    interval.left = std::move(interval.right);
    interval.right = neighbours(splines.instance().knot(interval.index + 1), digits);
    interval.first_function = basis.first_function(interval.index);
    const std::size_t end = interval.first_function + layout.size;
    interval.before = layout.closed ? 0 : std::max(end, splines.dimension()) - splines.dimension();
    visit(interval);
  }
  layout.last_is_end = interval.right.nearest == interval.right.above;
  return layout;
}

/// The basis on consecutive intervals, for a caller who never goes back.
template <class Functions>
class SolvedRun {
public:
  /// `solve` gives a run that starts at `interval`.
  template <class Solve>
  Functions& at(std::size_t interval, Solve solve) {
    if (interval >= begin_ + run_.size()) {
      run_ = solve();
      begin_ = interval;
    }
    return run_[interval - begin_];
  }

private:
  std::vector<Functions> run_;
  std::size_t begin_ = 0;
};

/// Fills the tables of all derivatives interval by interval, so that each is solved once.
class DoubleTableWriter {
public:
  DoubleTableWriter(const Splines& splines, std::size_t orders, const Allowance& allowance)
      : splines_(splines), allowance_(allowance), tables_(orders, {{}, empty_layout(splines)}),
        fitter_(tables_, allowance) {}

  void add(const PlacedInterval& interval) {
    add_in_general(interval, {true, false, false});
    const bool done = add_quickly(interval);
    add_in_general(interval, {false, !done, true});
  }

  std::vector<CellTable<double>> take() { return std::move(tables_); }

  static constexpr FloatFormat format{std::numeric_limits<double>::digits,
                                      std::numeric_limits<double>::min_exponent,
                                      std::numeric_limits<double>::max_exponent};

private:
  static constexpr long first_bits = 128;
  static constexpr long last_bits = 1024;

  void add_in_general(const PlacedInterval& interval, const CellKinds& kinds) {
    for (std::size_t order = tables_.size(); order-- > 0;) {
      CellTable<double>& table = tables_[order];
      for (const FittedCell& cell :
           fit_interval(splines_, interval, kinds, order, format.digits, allowance_)) {
        const std::function append = [&](const SplitNumber& number) {
          table.numbers.push_back(joined<double>(number));
        };
        table.layout.cells.push_back(
            CellWriter(format, append, table.numbers.size())
                .write(cell, interval.first_function, interval.before, table.layout.size));
      }
    }
  }

  /// The double that `value` is, unless that is near an end of their range.
  static std::optional<double> moderate(const Rational& value) {
    const auto digits = [](const mpz_class& part) { return mpz_sizeinbase(part.get_mpz_t(), 2); };
    if (digits(value.get_num()) > 500 || digits(value.get_den()) > 500) {
      return std::nullopt;
    }
    return value.get_d();
  }

  bool add_quickly(const PlacedInterval& interval) {
    const Instance& instance = splines_.instance();
    const Patch& patch = instance.patches()[instance.patch_of(interval.index)];
    const std::optional<double> lowest = moderate(interval.left.above);
    const std::optional<double> highest = moderate(interval.right.below);
    if (!fitter_.takes(*patch.form) || !lowest || !highest || *lowest >= *highest) {
      return false;
    }
    const CellTarget target{*lowest, *highest, interval.first_function - interval.before,
                            interval.before};
    const auto fit = [&](const Segment& basis) {
      return basis.size() > splines_.dimension()
                 ? fitter_.fit(folded(basis, splines_.dimension()), patch.length, target)
                 : fitter_.fit(basis, patch.length, target);
    };
    FineSegment& fine = fine_run_.at(
        interval.index, [&] { return splines_.fine_bases_from(interval.index, allowance_); });
    if (fine.jets.columns() > splines_.dimension()) {
      fine.coefficients = folded(fine.coefficients, splines_.dimension());
      fine.jets = folded(fine.jets, splines_.dimension());
    }
    DoubleFitter::Outcome outcome = fitter_.fit(fine, target);
    misses_ = outcome == DoubleFitter::Outcome::needs_bits ? misses_ + 1 : 0;
    // A whole run in MPFI pays only if most of it will be needed. It keeps the bits that sufficed.
    const bool in_run = misses_ > 4;
    for (long bits = in_run ? run_bits_ : first_bits;
         outcome == DoubleFitter::Outcome::needs_bits && bits <= last_bits; bits *= 2) {
      if (!in_run) {
        outcome = fit(splines_.functions(interval.index, bits, allowance_)->basis);
        continue;
      }
      if (bits > run_bits_) {
        run_bits_ = bits;
        run_ = {};
      }
      outcome = fit(run_.at(interval.index,
                            [&] { return splines_.bases_from(interval.index, bits, allowance_); }));
    }
    return outcome == DoubleFitter::Outcome::fitted;
  }

  const Splines& splines_;
  const Allowance& allowance_;
  std::vector<CellTable<double>> tables_;
  DoubleFitter fitter_;
  SolvedRun<FineSegment> fine_run_;
  SolvedRun<Segment> run_;
  long run_bits_ = first_bits;
  /// The intervals in a row for which FineBalls were too coarse.
  std::size_t misses_ = 0;
};

} // namespace

CellLayout fit_cells(const Basis& basis, int derivative, const FloatFormat& format,
                     const Monitor& monitor,
                     const std::function<void(const SplitNumber&)>& append) {
  const Allowance allowance{monitor};
  const FloatGuard guard;
  const std::size_t order = valid_derivative(derivative);
  const Splines& splines = Splines::of(basis);
  const std::size_t size = empty_layout(splines).size;
  CellWriter writer(format, append);
  std::vector<Cell> cells;
  CellLayout layout =
      for_each_interval(basis, format.digits, allowance, [&](const PlacedInterval& interval) {
        for (const FittedCell& cell :
             fit_interval(splines, interval, {}, order, format.digits, allowance)) {
          cells.push_back(writer.write(cell, interval.first_function, interval.before, size));
        }
      });
  layout.cells = std::move(cells);
  return layout;
}

std::vector<DoubleTable> fit_double_tables(const Basis& basis, int max_derivative,
                                           const Monitor& monitor) {
  const Allowance allowance{monitor};
  const FloatGuard guard;
  DoubleTableWriter writer(Splines::of(basis), valid_derivative(max_derivative) + 1, allowance);
  const CellLayout ends =
      for_each_interval(basis, DoubleTableWriter::format.digits, allowance,
                        [&](const PlacedInterval& interval) { writer.add(interval); });
  std::vector<DoubleTable> tables;
  for (CellTable<double>& table : writer.take()) {
    table.layout.first_is_end = ends.first_is_end;
    table.layout.last_is_end = ends.last_is_end;
    tables.push_back(indexed(std::move(table)));
  }
  return tables;
}

} // namespace ecspline::detail
