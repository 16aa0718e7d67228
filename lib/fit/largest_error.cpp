#include "fit/largest_error.hpp"

#include "basis/segment_model.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"

#include <fmt/format.h>

#include <deque>

namespace ecspline::detail {
namespace {

constexpr long bound_bits = 64;
/// The bounds are to agree to this many bits.
constexpr long tight_bits = 10;

/// The larger of the number `kept` and of an upper bound of |values|, which are defined.
MpInterval raised_to(const MpInterval& kept, const MpInterval& values) {
  MpInterval top(hull(kept, symmetric_hull(values)), bound_bits);
  mpfr_set(&top.get()->left, top.upper(), MPFR_RNDD);
  return top;
}

/// Of the polynomial on [-1, 1]^2 whose coefficient of s^i r^j is entry (i, j).
struct PolynomialSpread {
  /// Holds its values.
  MpInterval values;
  /// Bounds of what halving each axis would shrink: the terms that are not linear.
  std::array<MpInterval, 2> bends;
  /// The values at the corner where the linear part is largest in size.
  MpInterval corner;

  explicit PolynomialSpread(const NumberMatrix& terms) : values(terms(0, 0)), corner(values) {
    const auto opposes = [&](const MpInterval& slope) {
      return (mpfr_sgn(slope.upper()) < 0) != (mpfr_sgn(terms(0, 0).upper()) < 0);
    };
    const bool low_s = terms.rows() > 1 && opposes(terms(1, 0));
    const bool low_r = terms.columns() > 1 && opposes(terms(0, 1));
    for (std::size_t k = 1; k < terms.rows() * terms.columns(); ++k) {
      const std::size_t i = k / terms.columns();
      const std::size_t j = k % terms.columns();
      const MpInterval size = symmetric_hull(terms(i, j));
      values = values + size;
      corner = (low_s && i % 2 == 1) != (low_r && j % 2 == 1) ? corner - terms(i, j)
                                                              : corner + terms(i, j);
      for (std::size_t axis = 0; axis < 2 && i + j > 1; ++axis) {
        bends[axis] = (axis == 0 ? i : j) > 0 ? bends[axis] + size : bends[axis];
      }
    }
  }
};

/// Moves the last rows into `remainder`, as long as they add up to no more than `allowed`.
NumberMatrix without_small_rows(const NumberMatrix& terms, MpInterval& remainder,
                                const MpInterval& allowed) {
  std::size_t rows = terms.rows();
  MpInterval dropped;
  for (; rows > 1; --rows) {
    MpInterval more = dropped;
    for (std::size_t j = 0; j < terms.columns(); ++j) {
      more = more + symmetric_hull(terms(rows - 1, j));
    }
    if (!within(more, allowed)) {
      break;
    }
    dropped = std::move(more);
  }
  remainder = remainder + dropped;
  return terms.block(0, 0, rows, terms.columns());
}

MpInterval sum_of_widths(const NumberMatrix& terms) {
  MpInterval widths;
  for (std::size_t k = 0; k < terms.rows() * terms.columns(); ++k) {
    widths = widths + (terms.data()[k] - terms.data()[k]);
  }
  return widths;
}

/// Holds every value in a row, and its negative.
MpInterval row_hull(const NumberMatrix& terms, std::size_t row) {
  MpInterval all;
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    all = hull(all, symmetric_hull(terms(row, j)));
  }
  return all;
}

/// A target that is itself a generator is taken from that one's weight. Without a series at an end,
/// the two would cancel only on very short parts.
void cancel_shared_generators(TargetTile& target, std::vector<NumberMatrix>& weights) {
  const Factors& generators = target.tile.sides[0].generators;
  std::vector<Expression>& targets = target.tile.targets.functions;
  for (std::size_t j = 0; generators.origin && j < targets.size(); ++j) {
    const auto same = std::ranges::find(generators.functions, to_text(targets[j]), to_text);
    if (same == generators.functions.end()) {
      continue;
    }
    for (std::size_t c = 0; c < weights.size(); ++c) {
      MpInterval& weight =
          weights[c](static_cast<std::size_t>(same - generators.functions.begin()), 0);
      weight = weight - std::exchange(target.mix(j, c), constant(weight, 0));
    }
    targets[j] = {};
  }
}

} // namespace

/// The spline less its target, on one tile.
class LargestError::Difference {
public:
  Difference(const TargetTile& target, const std::vector<NumberMatrix>& weights)
      : tile(target.tile), mix_(target.mix), weights_(weights) {}

  /// Prepares for series on `box`. There, a generator that is not smooth counts as a constant: each
  /// point has one within its range. That is enough for one whose weight is tiny.
  void fix_rough_generators(const TileBox& box) {
    for (std::size_t axis = 0; axis < tile.axes; ++axis) {
      const Factors& generators = tile.sides[axis].generators;
      fixed_[axis].clear();
      if (!generators.origin) {
        continue;
      }
      const Numbers ranges = generators.over(box.whole);
      smooth_[axis] = {generators.functions};
      for (std::size_t j = 0; j < generators.size(); ++j) {
        if (is_defined(ranges[j]) &&
            !Factors{{generators.functions[j]}}.taylor(box.whole, axis, box.radius[axis], 1)) {
          smooth_[axis].functions[j] = {};
          fixed_[axis].emplace_back(j, ranges[j]);
        }
      }
    }
  }
  [[nodiscard]] bool has_fixed(std::size_t axis) const { return !fixed_[axis].empty(); }

  /// One row, with a column for each coordinate.
  [[nodiscard]] NumberMatrix over(const Position<MpInterval>& box) const {
    return combined(as_row(tile.sides[0].generators.over(box)), 0, box,
                    as_row(tile.targets.over(box)));
  }

  /// As Factors::taylor, with a column for each coordinate.
  [[nodiscard]] std::optional<NumberMatrix> taylor(const Position<MpInterval>& place,
                                                   std::size_t axis, const MpInterval& radius,
                                                   std::size_t order) const {
    const auto generators = generator_terms(place, axis, radius, order);
    const auto targets = generators ? tile.targets.taylor(place, axis, radius, order) : generators;
    return generators && targets ? std::optional(combined(*generators, axis, place, *targets))
                                 : std::nullopt;
  }

  /// For each coordinate, entry (i, j) is the Taylor coefficient of order i along axis 0 and j
  /// along axis 1, times the powers of the radii. Empty unless it is smooth at `place`.
  [[nodiscard]] std::vector<NumberMatrix> mixed_taylor(const Position<MpInterval>& place,
                                                       const TileBox& box,
                                                       std::array<std::size_t, 2> orders) const {
    const auto first = generator_terms(place, 0, box.radius[0], orders[0]);
    const auto second = generator_terms(place, 1, box.radius[1], orders[1]);
    const std::vector<NumberMatrix> targets = tile.targets.mixed_taylor(place, box.radius, orders);
    std::vector<NumberMatrix> found;
    for (std::size_t c = 0; first && second && !targets.empty() && c < weights_.size(); ++c) {
      NumberMatrix& terms = found.emplace_back(*first * weights_[c] * second->transposed());
      for (std::size_t k = 0; k < terms.rows() * terms.columns(); ++k) {
        ProductSum<MpInterval> sum(std::move(terms.data()[k]));
        for (std::size_t j = 0; j < targets.size(); ++j) {
          sum.subtract(targets[j].data()[k], mix_(j, c));
        }
        terms.data()[k] = sum.take();
      }
    }
    return found;
  }

  const Tile& tile;

private:
  [[nodiscard]] std::optional<NumberMatrix> generator_terms(const Position<MpInterval>& place,
                                                            std::size_t axis,
                                                            const MpInterval& radius,
                                                            std::size_t order) const {
    std::optional<NumberMatrix> terms =
        (has_fixed(axis) ? smooth_[axis] : tile.sides[axis].generators)
            .taylor(place, axis, radius, order);
    for (std::size_t k = 0; terms && k < fixed_[axis].size(); ++k) {
      (*terms)(0, fixed_[axis][k].first) = fixed_[axis][k].second;
    }
    return terms;
  }

  static NumberMatrix as_row(Numbers values) {
    NumberMatrix row(1, values.size(), values.front());
    std::ranges::move(values, row.data());
    return row;
  }

  /// From rows of the generators of `axis` and of the targets. The other generators are at `place`.
  [[nodiscard]] NumberMatrix combined(const NumberMatrix& generators, std::size_t axis,
                                      const Position<MpInterval>& place,
                                      const NumberMatrix& targets) const {
    const NumberMatrix across = as_row(tile.sides[1 - axis].generators.over(place));
    NumberMatrix rows = targets * mix_;
    for (std::size_t c = 0; c < weights_.size(); ++c) {
      const NumberMatrix spline = generators * (axis == 0 ? weights_[c] * across.transposed()
                                                          : (across * weights_[c]).transposed());
      for (std::size_t k = 0; k < rows.rows(); ++k) {
        rows(k, c) = spline(k, 0) - rows(k, c);
      }
    }
    return rows;
  }

  const NumberMatrix& mix_;
  const std::vector<NumberMatrix>& weights_;
  /// For each axis, the generators with 0 in place of the rough ones, and the ranges of those.
  std::array<Factors, 2> smooth_;
  std::array<std::vector<std::pair<std::size_t, MpInterval>>, 2> fixed_;
};

LargestError::LargestError(long floor, long bits, const Allowance& allowance)
    : floor_(power_of_two(floor)), bits_(bits), allowance_(&allowance), attained_(bound_bits),
      bound_(bound_bits), noise_(bound_bits) {}

void LargestError::attain(const MpInterval& value) {
  if (is_nonzero(sign(value))) {
    MpInterval least(sign(value) == Sign::positive ? value : -value, bound_bits);
    mpfr_set(&least.get()->right, least.lower(), MPFR_RNDU);
    attained_ = raised_to(attained_, least);
  }
}

void LargestError::accept(const MpInterval& values) {
  bound_ = raised_to(bound_, values);
}

void LargestError::note_noise(const MpInterval& noise) {
  if (is_defined(noise)) {
    noise_ = raised_to(noise_, noise);
  }
}

MpInterval LargestError::threshold() const {
  return raised_to(floor_, attained_ + attained_ * power_of_two(-tight_bits));
}

MpInterval LargestError::slack() const {
  // Below the noise, halving would never end.
  return raised_to(noise_ * power_of_two(2),
                   raised_to(floor_, attained_ * power_of_two(-tight_bits)) * power_of_two(-3));
}

bool LargestError::is_sharp() const {
  return within(noise_ * power_of_two(5), raised_to(floor_, attained_ * power_of_two(-tight_bits)));
}

bool LargestError::is_narrow_enough(const NumberMatrix& terms, const MpInterval& remainder) const {
  return within(PolynomialSpread(terms).values + remainder, threshold()) ||
         within(sum_of_widths(terms), slack());
}

void LargestError::add_polynomial(NumberMatrix terms, const MpInterval& remainder) {
  std::vector<std::pair<NumberMatrix, MpInterval>> pending;
  pending.emplace_back(std::move(terms), remainder);
  while (!pending.empty()) {
    poll(*allowance_);
    auto [polynomial, error] = std::move(pending.back());
    pending.pop_back();
    const PolynomialSpread spread(polynomial);
    attain(polynomial(0, 0) + error);
    attain(spread.corner + error);
    const MpInterval values = spread.values + error;
    if (within(values, threshold()) || within(spread.bends[0] + spread.bends[1], slack())) {
      accept(values);
      continue;
    }
    const bool across = mpfr_greater_p(spread.bends[1].upper(), spread.bends[0].upper()) != 0;
    const NumberMatrix along = without_small_rows(across ? polynomial.transposed() : polynomial,
                                                  error, slack() * power_of_two(-5));
    for (const bool right : {false, true}) {
      pending.emplace_back(halved(along, right), error);
    }
    // The higher half goes first, since it may spare the other.
    const auto height = [&](std::size_t back) {
      return pending[pending.size() - back].first(0, 0);
    };
    if (mpfr_cmpabs(height(2).upper(), height(1).upper()) > 0) {
      std::swap(pending.back(), pending[pending.size() - 2]);
    }
  }
}

LargestError::Remainder LargestError::remainder_along(const Difference& difference,
                                                      const TileBox& box, std::size_t axis,
                                                      const MpInterval& range) {
  const MpInterval allowed = slack() * power_of_two(difference.tile.axes == 1 ? 0 : -5);
  const long size = magnitude_exponent(range);
  const std::size_t first = difference.tile.sides[axis].generators.size() + 6;
  const std::size_t last =
      first +
      static_cast<std::size_t>(std::clamp(size - magnitude_exponent(allowed), 0L, bits_)) / 2;
  for (std::size_t order = first;; order = std::min(2 * order, last)) {
    work_ += static_cast<double>(order * order) * static_cast<double>(bits_) / 64;
    const std::optional<NumberMatrix> terms =
        difference.taylor(box.whole, axis, box.radius[axis], order);
    if (!terms) {
      return {.smooth = false};
    }
    for (std::size_t k = 1; k <= order; ++k) {
      if (MpInterval bound = row_hull(*terms, k); within(bound, allowed)) {
        return {k, std::move(bound)};
      }
    }
    if (order == last ||
        magnitude_exponent(row_hull(*terms, order)) > size - static_cast<long>(order) / 2) {
      return {};
    }
  }
}

std::optional<std::size_t> LargestError::settle_strip(const Difference& difference,
                                                      const BoxPart& part, const TileBox& box,
                                                      std::size_t axis,
                                                      const Remainder& remainder) {
  // The coefficients hold those of every line along the strip.
  const std::optional<NumberMatrix> terms =
      remainder.order == 0
          ? std::nullopt
          : difference.taylor(box.across(axis), axis, box.radius[axis], remainder.order - 1);
  if (!terms) {
    return axis;
  }
  std::vector<NumberMatrix> polynomials;
  for (std::size_t c = 0; c < terms->columns(); ++c) {
    const NumberMatrix& polynomial = polynomials.emplace_back(terms->block(0, c, terms->rows(), 1));
    if (!is_narrow_enough(polynomial, remainder.bound)) {
      const bool is_longer = part.pieces[axis].depth < part.pieces[1 - axis].depth;
      return difference.has_fixed(axis) && is_longer ? axis : 1 - axis;
    }
  }
  for (NumberMatrix& polynomial : polynomials) {
    add_polynomial(std::move(polynomial), remainder.bound);
  }
  return std::nullopt;
}

std::optional<std::size_t> LargestError::settle(Difference& difference, const BoxPart& part) {
  const Tile& tile = difference.tile;
  const TileBox box = tile.box(part, bits_);
  const NumberMatrix centre = difference.over(box.centre);
  const NumberMatrix ranges = difference.over(box.whole);
  MpInterval variation;
  for (std::size_t c = 0; c < centre.columns(); ++c) {
    attain(centre(0, c));
    note_noise(centre(0, c) + -centre(0, c));
    variation = hull(variation, ranges(0, c) + -ranges(0, c));
  }
  const MpInterval range = row_hull(ranges, 0);
  if (within(range, threshold()) || within(variation, slack()) ||
      (work_ > budget::tile_work && is_defined(range))) {
    accept(range);
    return std::nullopt;
  }

  difference.fix_rough_generators(box);
  const std::array<Remainder, 2> along{remainder_along(difference, box, 0, range),
                                       tile.axes == 2 ? remainder_along(difference, box, 1, range)
                                                      : Remainder{.order = 1}};
  const std::array<std::size_t, 2> orders{along[0].order, along[1].order};
  if (tile.axes == 1 && orders[0] == 0) {
    return 0;
  }
  if (along[0].smooth != along[1].smooth) {
    const std::size_t axis = along[0].smooth ? 0 : 1;
    return settle_strip(difference, part, box, axis, along[axis]);
  }
  if (!along[0].smooth) {
    const MpInterval by_first = sum_of_widths(difference.over(box.across(1)));
    const MpInterval by_second = sum_of_widths(difference.over(box.across(0)));
    if (is_defined(by_first) && is_defined(by_second)) {
      return mpfr_greater_p(by_second.upper(), by_first.upper()) != 0 ? 1 : 0;
    }
  }
  if (orders[0] == 0 || orders[1] == 0) {
    return orders[1] == 0 && (orders[0] > 0 || part.pieces[1].depth < part.pieces[0].depth) ? 1 : 0;
  }
  MpInterval remainder = along[0].bound;

  // The polynomial along axis 0 has coefficients that vary along axis 1. Each of those is replaced
  // by its own polynomial, which adds a remainder for each.
  const std::vector<NumberMatrix> models =
      difference.mixed_taylor(box.centre, box, {orders[0] - 1, orders[1] - 1});
  bool close = !models.empty();
  if (tile.axes == 2) {
    const std::vector<NumberMatrix> edges =
        difference.mixed_taylor(box.across(0), box, {orders[0] - 1, orders[1]});
    MpInterval largest;
    for (const NumberMatrix& terms : edges) {
      MpInterval sum;
      for (std::size_t i = 0; i < orders[0]; ++i) {
        sum = sum + symmetric_hull(terms(i, orders[1]));
      }
      largest = hull(largest, sum);
    }
    remainder = remainder + largest;
    close = close && !edges.empty() && within(remainder, slack());
  }
  if (!close) {
    return tile.axes == 2 && part.pieces[1].depth <= part.pieces[0].depth ? 1 : 0;
  }
  for (const NumberMatrix& model : models) {
    if (!difference.has_fixed(0) && !difference.has_fixed(1)) {
      note_noise(sum_of_widths(model));
    } else if (!is_narrow_enough(model, remainder)) {
      const bool second_is_longer = part.pieces[1].depth < part.pieces[0].depth;
      return difference.has_fixed(1) && (!difference.has_fixed(0) || second_is_longer) ? 1 : 0;
    }
    add_polynomial(model, remainder);
  }
  return std::nullopt;
}

void LargestError::add(TargetTile target, std::vector<NumberMatrix> weights) {
  cancel_shared_generators(target, weights);
  Difference difference(target, weights);
  for (const Position<MpInterval>& corner : target.tile.corners(bits_)) {
    for (const MpInterval& value : row_of(difference.over(corner), 0)) {
      attain(value);
    }
  }
  work_ = 0;
  // Level by level, so that the lower bound is high before any part is refined far.
  std::deque<BoxPart> pending{{}};
  for (std::size_t tried = 0; !pending.empty(); ++tried, pending.pop_front()) {
    poll(*allowance_);
    if (tried == budget::interval_models) {
      work_ = 2 * budget::tile_work; // From here on, any bound will do.
    } else if (tried == 4 * budget::interval_models) {
      throw UndecidedError(fmt::format("the error could not be bounded near {}",
                                       target.tile.place_text(pending.front())));
    }
    if (const std::optional<std::size_t> axis = settle(difference, pending.front())) {
      std::ranges::move(pending.front().halves(*axis), std::back_inserter(pending));
    }
  }
}

} // namespace ecspline::detail
