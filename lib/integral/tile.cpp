#include "integral/tile.hpp"

#include "basis/domain.hpp"
#include "enclose/range.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/decimal.hpp"
#include "number/precision.hpp"

namespace ecspline::detail {
namespace {

bool is_smooth_on(const Tile& tile, const TileBox& box) {
  for (std::size_t axis = 0; axis < tile.axes; ++axis) {
    if (!tile.targets.taylor(box.whole, axis, box.radius[axis], 1) ||
        !tile.sides[axis].generators.taylor(box.whole, axis, box.radius[axis], 1)) {
      return false;
    }
  }
  return true;
}

/// Makes parameters of the parts of `function` that vary, but not along `axis`. Their ranges exist
/// even at the edge of a root's domain, where the series of a constant does not.
Expression with_fixed_parts(const Expression& function, std::size_t axis,
                            const Position<MpInterval>& place,
                            Environment<Series<MpInterval>>& environment) {
  if (function.is_constant() || function.depth() == 1) {
    return function;
  }
  if (!(axis == 0 ? function.uses_t() : function.uses_x())) {
    std::string name = std::to_string(environment.parameters.size());
    environment.parameters.push_back(
        {name, {range_where_defined(function, place), environment.like.order()}});
    return Expression::parameter(std::move(name));
  }
  const Expression left = with_fixed_parts(function.left(), axis, place, environment);
  if (function.op() == Op::negate || function.op() == Op::call) {
    return function.op() == Op::negate ? -left : Expression::call(function.function(), left);
  }
  return Expression::binary(function.op(), left,
                            with_fixed_parts(function.right(), axis, place, environment));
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
  const std::size_t highest = order + derivative;
  Position<Series<MpInterval>> variables{{place.x, highest}, {place.t, highest}};
  if (highest > 0) {
    (axis == 0 ? variables.t : variables.x).append(radius);
  }
  Environment<Series<MpInterval>> environment{{constant(place.t, 0), highest}};
  NumberMatrix terms = NumberMatrix::zero(order + 1, size(), place.t);
  for (std::size_t j = 0; j < size(); ++j) {
    const bool varies_across = axis == 0 ? functions[j].uses_x() : functions[j].uses_t();
    const Expression function =
        varies_across ? with_fixed_parts(functions[j], axis, place, environment) : functions[j];
    const Series<MpInterval> series = evaluate(function, environment, &variables);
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

std::vector<NumberMatrix> Factors::mixed_taylor(const Position<MpInterval>& place,
                                                const std::array<MpInterval, 2>& radius,
                                                std::array<std::size_t, 2> orders) const {
  using Inner = Series<MpInterval>;
  Inner x(place.x, orders[1]);
  if (orders[1] > 0) {
    x.append(radius[1]);
  }
  Position<Series<Inner>> variables{{x, orders[0]}, {{place.t, orders[1]}, orders[0]}};
  if (orders[0] > 0) {
    variables.t.append({radius[0], orders[1]});
  }
  const Environment<Series<Inner>> environment{constant(variables.t, 0)};
  std::vector<NumberMatrix> found;
  found.reserve(size());
  for (const Expression& function : functions) {
    const Series<Inner> series = evaluate(function, environment, &variables);
    if (!is_defined(series)) {
      return {};
    }
    NumberMatrix& terms =
        found.emplace_back(NumberMatrix::zero(orders[0] + 1, orders[1] + 1, place.t));
    for (std::size_t i = 0; i < series.size(); ++i) {
      for (std::size_t j = 0; j < series[i].size(); ++j) {
        terms(i, j) = series[i][j];
      }
    }
  }
  return found;
}

Expression offset_from(const Expression& start, std::size_t axis) {
  const Expression variable = Expression::symbol(axis == 0 ? Op::t : Op::x);
  return start.is_number() && start.number() == 0 ? variable : start + variable;
}

TileSide tile_side(const Instance& instance, std::size_t interval, const Expression& from,
                   const Expression& length, std::size_t axis) {
  TileSide side{
      simplified_difference(from, -instance.knot(interval)), length, {{Expression(Rational(1))}}};
  const Expression x = offset_from(side.start, axis);
  const Expression t = offset_from(from, axis);
  const SectionForm& form = *instance.patches()[instance.patch_of(interval)].form;
  for (const Expression& function : form.functions) {
    side.generators.functions.push_back(substitute(function, [&](const Expression& leaf) {
      return std::optional(leaf.op() == Op::x ? x : t);
    }));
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
    function = substitute(function, [](const Expression& leaf) {
      return std::optional(Expression::symbol(leaf.op() == Op::x ? Op::t : Op::x));
    });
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
    : sides{std::move(side), {{}, Expression(Rational(1)), {{Expression(Rational(1))}}}}, axes(1),
      targets(std::move(functions)) {}

TileBox Tile::box(const BoxPart& part, long bits) const {
  const long depth = std::max(part.pieces[0].depth, part.pieces[1].depth);
  const MpInterval like(bits + whole_words(std::max(0L, depth - 8)));
  TileBox found{{like, like}, {like, like}, {like, like}};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const Piece& piece = part.pieces[axis];
    const MpInterval length = evaluate_like(sides[axis].length, like);
    (axis == 0 ? found.centre.t : found.centre.x) = constant(like, piece.middle()) * length;
    (axis == 0 ? found.whole.t : found.whole.x) =
        hull(constant(like, piece.begin), constant(like, piece.end)) * length;
    found.radius[axis] = constant(like, Rational((piece.end - piece.begin) / 2)) * length;
  }
  return found;
}

TileSide Tile::side_of(const BoxPart& part, std::size_t axis) const {
  const Piece& piece = part.pieces[axis];
  TileSide side = sides[axis];
  const Expression shift = piece.begin == 0 ? Expression() : Expression(piece.begin) * side.length;
  side.start = simplified_difference(shift, -side.start);
  side.length = Expression(Rational(piece.end - piece.begin)) * side.length;
  for (Expression& function : side.generators.functions) {
    function = substitute(function, [&](const Expression& /*leaf*/) {
      return std::optional(offset_from(shift, axis));
    });
  }
  if (std::optional<QuasiOrigin>& origin = side.generators.origin) {
    origin->from = origin->from + shift;
    origin->reaches = {origin->reaches[0] && piece.begin == 0,
                       origin->reaches[1] && piece.end == 1};
  }
  return side;
}

std::vector<Position<MpInterval>> Tile::corners(long bits) const {
  const MpInterval zero(bits);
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
      return is_smooth_on(*this, box(half, bits));
    });
  };
  const std::size_t longer = part.pieces[1].depth < part.pieces[0].depth ? 1 : 0;
  if (frees_a_half(longer)) {
    return longer;
  }
  if (frees_a_half(1 - longer)) {
    return 1 - longer;
  }
  // A line in the very middle touches both halves, but not the outer quarters.
  for (const std::size_t axis : {longer, 1 - longer}) {
    const std::array<BoxPart, 2> halves = part.halves(axis);
    if (is_smooth_on(*this, box(halves[0].halves(axis)[0], bits)) ||
        is_smooth_on(*this, box(halves[1].halves(axis)[1], bits)) ||
        is_smooth_on(*this, box(halves[0].halves(axis)[1], bits))) {
      return axis;
    }
  }
  return longer;
}

std::string Tile::place_text(const BoxPart& part) const {
  const auto text = [&](std::size_t axis) {
    return approx_text(enclose_constant(sides[axis].start + Expression(part.pieces[axis].middle()) *
                                                                sides[axis].length,
                                        64),
                       6);
  };
  return axes == 1 ? std::string(1, name) + " = " + text(0) : "u = " + text(0) + ", v = " + text(1);
}

} // namespace ecspline::detail
