#include "integral/tile.hpp"

#include "basis/domain.hpp"
#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"

namespace ecspline::detail {
namespace {

bool is_smooth_on(const Tile& tile, const PartEnclosure& box) {
  for (std::size_t axis = 0; axis < tile.axes; ++axis) {
    if (!tile.targets.taylor(box.whole, axis, box.radius[axis], 1) ||
        !tile.sides[axis].generators.taylor(box.whole, axis, box.radius[axis], 1)) {
      return false;
    }
  }
  return true;
}

} // namespace

const EndExpansion* Factors::expansion_at(End end) const {
  return origin && origin->reaches.at(static_cast<std::size_t>(end))
             ? origin->generators.form->degenerate_end(end)
             : nullptr;
}

Numbers Factors::over(const Position<MpInterval>& box) const {
  if (derivative > 0) {
    const std::optional<NumberMatrix> terms = taylor(box, 0, constant(box.t, 1), 0);
    return terms ? row_of(*terms, 0) : Numbers(size(), undefined(box.t));
  }
  Numbers values;
  values.reserve(size());
  for (const Expression& function : functions) {
    values.push_back(range_where_defined(function, box));
  }
  // A generator such as sin(t) / t has a value at an end only through its expansion there.
  if (origin && !std::ranges::all_of(values, [](const auto& value) { return is_defined(value); })) {
    const MpInterval& offset = origin->axis == 0 ? box.t : box.x;
    return row_of(origin->generators.taylor(evaluate_like(origin->from, offset) + offset, 0, 1), 0);
  }
  return values;
}

std::optional<NumberMatrix> Factors::taylor(const Position<MpInterval>& place, std::size_t axis,
                                            const MpInterval& radius, std::size_t order) const {
  NumberMatrix terms = NumberMatrix::zero(order + 1, size(), place.t);
  for (std::size_t j = 0; j < size(); ++j) {
    const Series<MpInterval> series =
        series_along(functions[j], place, axis, radius, order + derivative);
    if (!is_defined(series)) {
      return std::nullopt;
    }
    for (std::size_t k = derivative; k < series.size(); ++k) {
      terms(k - derivative, j) = series[k];
    }
  }
  if (derivative > 0) {
    const auto lowest = static_cast<long>(derivative);
    MpInterval factor = factorial(derivative, radius.bits()) / integer_power(radius, lowest);
    for (std::size_t k = 0; k <= order; ++k) {
      for (std::size_t j = 0; j < size(); ++j) {
        terms(k, j) = terms(k, j) * factor;
      }
      const auto next = static_cast<long>(k + 1);
      factor = factor * constant(factor, next + lowest) / constant(factor, next);
    }
  }
  return terms;
}

NumberMatrix Factors::along(Position<MpInterval> line, std::size_t axis,
                            const Numbers& places) const {
  NumberMatrix rows(places.size(), size(), undefined(line.t));
  for (std::size_t j = 0; derivative == 0 && j < size(); ++j) {
    Numbers values = values_along(functions[j], line, axis, places);
    for (std::size_t k = 0; k < places.size(); ++k) {
      rows(k, j) = std::move(values[k]);
    }
  }
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (!std::all_of(&rows(k, 0), &rows(k, 0) + size(), [](auto& v) { return is_defined(v); })) {
      (axis == 0 ? line.t : line.x) = places[k];
      std::ranges::move(over(line), &rows(k, 0));
    }
  }
  return rows;
}

TileSide TileSide::on(const BoxSide& stretch, std::size_t axis) const {
  TileSide side{stretch, generators};
  const Expression shift = simplified_difference(stretch.start, start);
  for (Expression& function : side.generators.functions) {
    function = composed(function, {offset_from(shift, axis), offset_from(shift, axis)});
  }
  if (std::optional<QuasiOrigin>& origin = side.generators.origin) {
    origin->from = origin->from + shift;
    origin->reaches = {origin->reaches[0] && constant_sign(shift) == Sign::zero,
                       origin->reaches[1] &&
                           constant_sign(length - shift - stretch.length) == Sign::zero};
  }
  return side;
}

TileSide tile_side(const Instance& instance, std::size_t interval, const Expression& from,
                   const Expression& length, std::size_t axis) {
  TileSide side{{simplified_difference(from, -instance.knot(interval)), length},
                {{Expression(Rational(1))}}};
  const Expression x = offset_from(side.start, axis);
  const Expression t = offset_from(from, axis);
  const SectionForm& form = *instance.patches()[instance.patch_of(interval)].form;
  for (const Expression& function : form.functions) {
    side.generators.functions.push_back(composed(function, {t, x}));
  }
  if (form.degenerates()) {
    const Expression rest = interval_length(instance, interval) - from - length;
    side.generators.origin = {
        {&form, instance.knot(interval),
         NumberMatrix::identity(side.generators.size(), MpInterval())},
        axis,
        from,
        {constant_sign(from) == Sign::zero, constant_sign(rest) == Sign::zero}};
  }
  return side;
}

Factors with_axes_exchanged(Factors factors) {
  for (Expression& function : factors.functions) {
    function = composed(function, {offset_from({}, 1), offset_from({}, 0)});
  }
  if (factors.origin) {
    factors.origin->axis = 1 - factors.origin->axis;
  }
  return factors;
}

TileSide tile_side(const Instance& instance, std::size_t interval, std::size_t axis) {
  return tile_side(instance, interval, {}, interval_length(instance, interval), axis);
}

Tile::Tile(TileSide side, Factors functions)
    : sides{std::move(side), {{{}, Expression(Rational(1))}, {{Expression(Rational(1))}}}}, axes(1),
      targets(std::move(functions)) {}

Tile Tile::on(MappedBox region) const {
  Tile tile = *this;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    Factors& generators =
        (tile.sides[axis] = sides[axis].on(region.box.sides[axis], axis)).generators;
    if (region.bend) {
      generators.origin.reset();
      for (Expression& function : generators.functions) {
        function = composed(function, region.bend->place);
      }
    }
  }
  tile.targets = {std::move(region.functions)};
  tile.slack = std::move(region.slack);
  tile.bend = std::move(region.bend);
  tile.lost_bits = region.lost_bits;
  return tile;
}

std::vector<Position<MpInterval>> Tile::corners(long bits) const {
  const MpInterval zero(bits + lost_bits);
  const MpInterval first = evaluate_like(sides[0].length, zero);
  std::vector<Position<MpInterval>> points{{zero, zero}, {zero, first}};
  if (axes == 2) {
    const MpInterval second = evaluate_like(sides[1].length, zero);
    points.insert(points.end(), {{second, zero}, {second, first}});
  }
  return points;
}

std::size_t Tile::axis_to_isolate(const BoxPart& part, long bits) const {
  // Halving along a line that is not smooth would only double the parts on it.
  const auto frees_a_half = [&](std::size_t axis) {
    return std::ranges::any_of(part.halves(axis), [&](const BoxPart& half) {
      return is_smooth_on(*this, enclose(half, bits));
    });
  };
  const std::size_t longer = box().longer_axis(part);
  if (frees_a_half(longer)) {
    return longer;
  }
  if (frees_a_half(1 - longer)) {
    return 1 - longer;
  }
  // A line in the very middle touches both halves, but not the outer quarters.
  for (const std::size_t axis : {longer, 1 - longer}) {
    const std::array<BoxPart, 2> halves = part.halves(axis);
    if (is_smooth_on(*this, enclose(halves[0].halves(axis)[0], bits)) ||
        is_smooth_on(*this, enclose(halves[1].halves(axis)[1], bits)) ||
        is_smooth_on(*this, enclose(halves[0].halves(axis)[1], bits))) {
      return axis;
    }
  }
  return longer;
}

std::string Tile::place_text(const BoxPart& part) const {
  BoxPoint point = box().middle(part);
  if (bend) {
    point = {composed(bend->place[0], point), composed(bend->place[1], point)};
  }
  std::string text = box().text(point, 6);
  text.front() = axes == 1 ? name : text.front();
  return text;
}

} // namespace ecspline::detail
