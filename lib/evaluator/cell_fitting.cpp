#include "evaluator/cell_fitting.hpp"

#include "basis/request.hpp"
#include "evaluator/sized_basis.hpp"
#include "expression/constant.hpp"
#include "number/float_formats.hpp"

#include <ecspline/evaluator.hpp>

// With u = 2^-digits, the error of a value, in units of u times its size, is at most
//   1 for the polynomial's remainder and its dropped terms,
//   1 for the widths of its coefficients,
//  84 for rounding, to first order: term k is rounded 2k + 1 times in Horner's rule, k times
//     through x - origin and once when it is stored. The higher orders add less than 1,
//   1 for underflow, in coefficients and in Horner's rule.
// That is below 90, or 45 epsilon.

namespace ecspline::detail {
namespace {

constexpr long rounding_budget = 84;

Neighbours neighbours(const Expression& value, long digits) {
  Rational close = value.is_number() ? value.number() : Rational();
  if (!value.is_number() && compare_constants(value, {}) != Sign::zero) {
    // Only an exact comparison tells on which side of its nearest number the value lies.
    const MpInterval enclosure = enclose_constant(value, 2 * digits);
    if (width_exponent(enclosure) > magnitude_exponent(enclosure) - 2 * digits) {
      throw UndecidedError("the knot '" + brief_text(value) + "' cancels too much to be rounded");
    }
    // The end further from 0 keeps its sign, however tiny it is.
    close = nearest_rational(
        (sign(enclosure) == Sign::positive ? upper_rational : lower_rational)(enclosure), digits);
    const Sign side = compare_constants(value, Expression(close));
    if (side != Sign::zero) {
      close += abs(close) * lower_rational(power_of_two(-digits - 8)) *
               (side == Sign::positive ? 1 : -1);
    }
  }
  const MpInterval around(close, digits);
  return {lower_rational(around), upper_rational(around), nearest_rational(close, digits)};
}

struct FittedCell {
  Rational lowest;
  Rational highest;
  Rational origin;
  long scale_exponent = 0;
  /// Cell::exponent.
  long value_exponent = 0;
  /// By rising powers of (x - origin) * 2^scale_exponent.
  NumberMatrix terms{};
};

/// Fits the basis on one interval at one precision. Its functions return false if the bits are too
/// few.
class IntervalFitter {
public:
  IntervalFitter(SizedBasis& basis, const NumberFormat& format)
      : basis_(basis), format_(format), zero_(constant(basis.length(), 0)) {}

  /// Covers the numbers of the format from `lowest` to `highest`.
  bool fit(const Rational& lowest, const Rational& highest, const Allowance& allowance) {
    return cover_interval(Piece{lowest, highest}, allowance, [&](const Piece& piece) {
      const Rational& low = piece.begin;
      const Rational& high = piece.end;
      const Rational origin = nearest_rational(piece.middle(), format_.digits);
      const MpInterval radius = constant(zero_, std::max<Rational>(origin - low, high - origin));
      const ModelFit outcome =
          add({low, high, origin}, {distance(origin), radius, hull(distance(low), distance(high))});
      if (outcome == ModelFit::close) {
        return Step<Piece>::settled();
      }
      // Between neighbouring numbers there is nothing to evaluate.
      const bool neighbouring = origin == low || origin == high;
      return outcome == ModelFit::needs_bits || low == high
                 ? Step<Piece>::stop()
                 : Step<Piece>::cut({low, neighbouring ? low : origin},
                                    {neighbouring ? high : origin, high});
    });
  }

  /// One cell at `point` with the values at `t`.
  bool fit_end(const Rational& point, const MpInterval& t) {
    return add({point, point, point}, {t, zero_, t}) == ModelFit::close;
  }

  std::vector<FittedCell> take() { return std::move(cells_); }

private:
  [[nodiscard]] MpInterval distance(const Rational& x) const {
    const Expression& knot = basis_.functions().left_knot;
    return knot.is_number() ? constant(zero_, Rational(x - knot.number()))
                            : constant(zero_, x) - evaluate_like(knot, zero_);
  }

  ModelFit add(FittedCell cell, const ModelSpan& span) {
    SegmentModel model =
        segment_model(basis_.functions(), span, basis_.derivative(), [&](const Numbers& values) {
          basis_.notice(values);
          return ModelDemand{basis_.tolerances(format_.digits),
                             static_cast<std::size_t>(format_.digits / 4)};
        });
    if (model.fit != ModelFit::close) {
      return model.fit;
    }
    if (!rounds_well(model.terms)) {
      return ModelFit::too_long;
    }
    cell.terms = std::move(model.terms);
    scale(cell, span.radius);
    cells_.push_back(std::move(cell));
    return ModelFit::close;
  }

  [[nodiscard]] bool rounds_well(const NumberMatrix& terms) const {
    for (std::size_t j = 0; j < terms.columns(); ++j) {
      ProductSum<MpInterval> roundings(zero_);
      for (std::size_t k = 0; k < terms.rows(); ++k) {
        roundings.add(symmetric_hull(terms(k, j)), constant(zero_, static_cast<long>(3 * k + 2)));
      }
      if (!within(roundings.take(), basis_.sizes()[j] * constant(zero_, rounding_budget))) {
        return false;
      }
    }
    return true;
  }

  /// Changes the unit from the radius to a power of two, by which the evaluator scales exactly.
  /// Does so with the values too if they are so small that underflow would show in them.
  void scale(FittedCell& cell, const MpInterval& radius) const {
    // An evaluation has fewer than 2^this steps, and each may lose the least normal number.
    constexpr long step_bits = 20;
    const std::vector<long> sizes = basis_.tolerances(0);
    const auto [least, largest] = std::ranges::minmax(sizes);
    if (least - format_.digits - step_bits < format_.min_exponent &&
        !is_exactly_zero(basis_.sizes().front())) {
      cell.value_exponent = largest;
      if (least - largest - format_.digits - step_bits < format_.min_exponent) {
        throw_out_of_range();
      }
    }
    const bool varies = cell.terms.rows() > 1;
    cell.scale_exponent = varies ? -magnitude_exponent(radius) : 0;
    const MpInterval step = varies ? power_of_two(-cell.scale_exponent) / radius : zero_;
    MpInterval factor = power_of_two(-cell.value_exponent);
    for (std::size_t k = 0; k < cell.terms.rows(); ++k, factor = factor * step) {
      for (std::size_t j = 0; j < cell.terms.columns(); ++j) {
        cell.terms(k, j) = cell.terms(k, j) * factor;
      }
    }
  }

  SizedBasis& basis_;
  const NumberFormat& format_;
  MpInterval zero_;
  std::vector<FittedCell> cells_;
};

void write_cell(const FittedCell& cell, const PlacedInterval& interval, CellSink& sink) {
  const NumberFormat& format = sink.format;
  const MpInterval zero;
  const auto write = [&](const MpInterval& value) {
    // The margin keeps the sums of Horner's rule from overflowing.
    if (magnitude_exponent(value) > format.max_exponent - 8) {
      throw_out_of_range();
    }
    sink.append(value);
    ++sink.written;
  };
  sink.layout.cells.push_back({interval.first_function, sink.written,
                               static_cast<std::uint32_t>(cell.terms.rows()),
                               static_cast<std::int32_t>(cell.value_exponent)});
  for (const MpInterval& field :
       {MpInterval(cell.lowest, format.digits), MpInterval(cell.highest, format.digits),
        MpInterval(cell.origin, format.digits), power_of_two(cell.scale_exponent)}) {
    if (!is_exactly_zero(field) && magnitude_exponent(field) < format.min_exponent) {
      throw_out_of_range();
    }
    write(field);
  }
  for (std::size_t k = cell.terms.rows(); k-- > 0;) {
    for (std::size_t j = 0; j < sink.layout.size; ++j) {
      const bool own = j >= interval.before && j - interval.before < cell.terms.columns();
      const MpInterval& term = own ? cell.terms(k, j - interval.before) : zero;
      // Subnormal numbers would slow the evaluation and add nothing to it.
      const bool vanishes =
          sign(term) == Sign::unknown || magnitude_exponent(term) <= format.min_exponent;
      write(vanishes ? zero : term);
    }
  }
}

} // namespace

CellLayout empty_layout(const Splines& splines, long digits) {
  const Instance& instance = splines.instance();
  const Neighbours first = neighbours(instance.knot(0), digits);
  const Neighbours last =
      neighbours(instance.knot(instance.description().interval_count()), digits);
  return {.size = std::min(splines.largest_order(), splines.dimension()),
          .closed = splines.space().closed(),
          .cells = {},
          .first_is_end = first.nearest == first.below,
          .last_is_end = last.nearest == last.above};
}

void for_each_placed_interval(const Splines& splines, long digits, const Allowance& allowance,
                              const std::function<void(const PlacedInterval&)>& visit) {
  const Description& description = splines.instance().description();
  const std::size_t dimension = splines.dimension();
  const std::size_t last_first = dimension - std::min(splines.largest_order(), dimension);
  PlacedInterval interval;
  interval.right = neighbours(splines.instance().knot(0), digits);
  for (; interval.index < description.interval_count(); ++interval.index) {
    report(allowance, "preparing", interval.index, description.interval_count());
    interval.left = std::move(interval.right);
    interval.right = neighbours(splines.instance().knot(interval.index + 1), digits);
    const std::size_t own = splines.first_function(interval.index) % dimension;
    interval.first_function = description.closed ? own : std::min(own, last_first);
    interval.before = own - interval.first_function;
    visit(interval);
  }
}

void fit_interval(const Splines& splines, const PlacedInterval& interval, CellKinds kinds,
                  std::size_t derivative, CellSink& sink, const Allowance& allowance) {
  const std::size_t index = interval.index;
  kinds.first_end = kinds.first_end && index == 0;
  kinds.inside = kinds.inside && interval.left.above <= interval.right.below;
  kinds.last_end = kinds.last_end && index + 1 == splines.instance().description().interval_count();
  if (!kinds.first_end && !kinds.inside && !kinds.last_end) {
    return;
  }
  std::vector<FittedCell> cells;
  fit_with_enough_bits(
      splines, index, derivative, sink.format.digits, allowance, [&](SizedBasis& basis) {
        IntervalFitter fitter(basis, sink.format);
        const bool fitted =
            (!kinds.first_end ||
             fitter.fit_end(interval.left.nearest, constant(basis.length(), 0))) &&
            (!kinds.inside || fitter.fit(interval.left.above, interval.right.below, allowance)) &&
            (!kinds.last_end || fitter.fit_end(interval.right.nearest, basis.length()));
        cells = fitter.take();
        return fitted;
      });
  for (const FittedCell& cell : cells) {
    write_cell(cell, interval, sink);
  }
}

CellLayout fit_cells(const Basis& basis, int derivative, const NumberFormat& format,
                     const EvaluatorOptions& options,
                     const std::function<void(const FloatParts&)>& append) {
  const FloatGuard guard;
  const Allowance allowance = allowance_of(options);
  const std::size_t order = valid_derivative(derivative);
  const Splines& splines = Splines::of(basis);
  CellLayout layout = empty_layout(splines, format.digits);
  CellSink sink{format, layout, 0, [&](const MpInterval& number) {
                  append(rounded_to_format(number, format, Rounding::nearest).parts());
                }};
  for_each_placed_interval(splines, format.digits, allowance, [&](const PlacedInterval& interval) {
    fit_interval(splines, interval, {}, order, sink, allowance);
  });
  return layout;
}

} // namespace ecspline::detail
