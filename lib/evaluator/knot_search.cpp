#include "evaluator/knot_search.hpp"

#include "basis/domain.hpp"
#include "expression/constant.hpp"
#include "expression/limits.hpp"
#include "number/float_formats.hpp"
#include "number/mp_tools.hpp"
#include "number/words.hpp"

#include <ecspline/detail/cell_table.hpp>

#include <algorithm>

namespace ecspline::detail {
namespace {

Rational point_value(const FloatParts& x) {
  const auto value = exact_value(x, 4 * PointRegister::exponent_limit);
  if (!value) {
    refuse_large_number();
  }
  return *value;
}

MpInterval enclosed_in_range(const Expression& value, long bits) {
  MpInterval enclosure(enclose_constant(value, bits), bits);
  if (!is_exactly_zero(enclosure) &&
      std::abs(magnitude_exponent(enclosure)) > PointRegister::exponent_limit) {
    throw_out_of_range();
  }
  return enclosure;
}

/// An end of the domain in a format. One that the format holds is itself, in any direction.
StoredFloat rounded_end(const Expression& knot, const NumberFormat& format, Rounding rounding) {
  if (compare_constants(knot, {}) == Sign::zero) {
    return {};
  }
  const MpInterval enclosure = enclosed_in_range(knot, 2 * format_bits(format) + 64);
  StoredFloat nearest = rounded_to_format(enclosure, format, Rounding::nearest);
  if (nearest.head.kind != FloatKind::regular) {
    throw_out_of_range();
  }
  if (rounding == Rounding::nearest ||
      compare_constants(knot, Expression(point_value(nearest.parts()))) == Sign::zero) {
    return nearest;
  }
  const StoredFloat outward = rounded_to_format(enclosure, format, rounding);
  return outward.head.kind == FloatKind::regular ? outward : nearest;
}

} // namespace

KnotSearch::KnotSearch(const Instance& instance, const NumberFormat& format, long bits)
    : instance_(instance), position_words_(words_for(bits)) {
  const std::size_t intervals = instance.description().interval_count();
  // The point, the fence and the difference are each off by at most 2^(6 - precision) times the
  // larger knot. So the precision makes up for the bits that cancel in point - knot.
  long cancelled = 0;
  std::vector<long> length_exponents;
  for (std::size_t i = 0; i < intervals; ++i) {
    const MpInterval length = enclosed_in_range(interval_length(instance, i), 64);
    const long knot = magnitude_exponent(enclosed_in_range(instance.knot(i), 64));
    length_exponents.push_back(magnitude_exponent(length));
    cancelled = std::max(cancelled, knot - length_exponents.back());
  }
  precision_ = static_cast<long>(words_for(bits + cancelled + 16) * word_bits);

  const MpInterval one = constant(MpInterval(precision_), 1);
  // Loading rounds three times.
  const MpInterval slack = one + symmetric_hull(power_of_two(2 - precision_));
  for (std::size_t i = 0; i <= intervals; ++i) {
    fences_.push_back(enclosed_in_range(instance.knot(i), precision_) * slack);
    if (i == intervals) {
      break;
    }
    const MpInterval length = enclosed_in_range(interval_length(instance, i), precision_);
    if (std::max(width_exponent(fences_.back()), width_exponent(length)) >
        length_exponents[i] - bits - 6) {
      throw UndecidedError("the knot '" + brief_text(instance.knot(i)) +
                           "' or the next one cancels too much to be rounded");
    }
    inverse_lengths_.push_back(one / length);
  }

  for (const std::size_t end : {0, 1}) {
    const Expression& knot = instance.knot(end * intervals);
    ends_.at(end) = rounded_end(knot, format, Rounding::nearest);
    // With guard digits, the caller's own value of the end may lie beyond the nearest number.
    const Rounding outward = end == 0 ? Rounding::down : Rounding::up;
    limits_.at(end) = point_value(
        (format.has_guard_digits ? rounded_end(knot, format, outward) : ends_.at(end)).parts());
  }
}

int KnotSearch::side_of(std::size_t knot, const FloatParts& x, const Scratch& scratch) const {
  if (const int side = scratch.point_.side_of(fences_[knot]); side != 0) {
    return side;
  }
  const Sign side = compare_constants(Expression(point_value(x)), instance_.knot(knot));
  return side == Sign::zero ? 0 : (side == Sign::positive ? 1 : -1);
}

KnotSearch::Found KnotSearch::at_knot(std::size_t knot, Side side, Scratch& scratch) const {
  const std::size_t last = inverse_lengths_.size();
  if (instance_.description().closed && knot % last == 0 && side != Side::automatic) {
    knot = side == Side::left ? last : 0;
  }
  const bool from_left = knot == last || (knot > 0 && side == Side::left);
  std::ranges::fill(scratch.position_, from_left ? ~Word{0} : 0);
  return {from_left ? knot - 1 : knot, scratch.position_};
}

KnotSearch::Found KnotSearch::beyond_end(std::size_t knot, const FloatParts& x, Side side,
                                         Scratch& scratch) const {
  const Rational& limit = limits_.at(knot == 0 ? 0 : 1);
  // A point of another magnitude is no rounding of the end, and may be too large for a fraction.
  const MpInterval point = scratch.point_.value();
  const bool near =
      limit != 0 && std::abs(magnitude_exponent(point) - magnitude_exponent(fences_[knot])) < 3;
  if (!near || (knot == 0 ? point_value(x) < limit : point_value(x) > limit)) {
    throw_outside(approx(point), approx(fences_.front()), approx(fences_.back()));
  }
  return at_knot(knot, side, scratch);
}

KnotSearch::Found KnotSearch::find(const FloatParts& x, Side side, Scratch& scratch) const {
  if (x.kind == FloatKind::nan || x.kind == FloatKind::infinite) {
    const double special = x.kind == FloatKind::nan ? std::nan("") : HUGE_VAL;
    throw_outside(x.negative ? -special : special, approx(fences_.front()), approx(fences_.back()));
  }
  scratch.point_.load(x);
  // The point is right of the knots before `low`, and left of those from `high` on. The first two
  // trials are the ends of the last interval.
  std::size_t low = 0;
  std::size_t high = fences_.size();
  for (std::size_t trial = 0; low < high; ++trial) {
    const std::size_t knot =
        trial < 2 ? std::clamp(scratch.interval_ + trial, low, high - 1) : (low + high) / 2;
    const int found = side_of(knot, x, scratch);
    if (found == 0) {
      return at_knot(knot, side, scratch);
    }
    (found > 0 ? low : high) = found > 0 ? knot + 1 : knot;
  }
  if (low == 0 || low == fences_.size()) {
    return beyond_end(low == 0 ? 0 : low - 1, x, side, scratch);
  }
  const std::size_t interval = scratch.interval_ = low - 1;
  scratch.point_.write_fraction(fences_[interval], inverse_lengths_[interval], scratch.position_);
  return {interval, scratch.position_};
}

} // namespace ecspline::detail
