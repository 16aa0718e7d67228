#include "enclose/crease.hpp"

#include "enclose/box_model.hpp"
#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/subdivide.hpp"
#include "expression/normal_form.hpp"
#include "number/interval_ends.hpp"
#include "number/mp_tools.hpp"

namespace ecspline::detail {
namespace {

bool is_crease(const Expression& function) {
  return function.op() == Op::call && function.function() == Function::abs && mixes_axes(function);
}

Expression size_by_factors(const Expression& value) {
  if (mixes_axes(value) && (value.op() == Op::multiply || value.op() == Op::divide)) {
    return value.mapped(size_by_factors);
  }
  if (value.op() == Op::power && value.right().is_number() && mixes_axes(value)) {
    return power_of(size_by_factors(value.left()), value.right().number());
  }
  return value.op() == Op::negate ? size_by_factors(value.left())
                                  : Expression::call(Function::abs, value);
}

/// With `size` for abs(`side`), also where a multiple of `side` stands under abs.
Expression with_size(const Expression& function, const Expression& side, const Expression& size) {
  if (!mixes_axes(function)) {
    return function;
  }
  if (is_crease(function) && function.left().node() == side.node()) {
    return size;
  }
  if (is_crease(function)) {
    const std::optional<NormalForm> ratio = NormalForm(function.left()).over(NormalForm(side));
    if (const std::optional<Rational> times = ratio ? ratio->rational() : std::nullopt) {
      return abs(*times) == 1 ? size : Expression(Rational(abs(*times))) * size;
    }
  }
  return function.mapped([&](const Expression& part) { return with_size(part, side, size); });
}

/// The crease of one function on one box, on which that rises along the axis `up`.
class Crease {
public:
  Crease(const MappedBox& whole, Expression rising, std::size_t up, long tolerance, long bits)
      : whole_(whole), rising_(std::move(rising)), up_(up), run_(1 - up), tolerance_(tolerance),
        bits_(bits), part_(whole.box.enclose({}, bits)) {}

  /// A height, as a function of the other axis, at which the function is within the tolerance of 0.
  /// It is proved to rise from the box up or down to there.
  [[nodiscard]] std::optional<Expression> proved_graph() const {
    const std::optional<Expression> graph = approx_graph();
    if (!graph) {
      return std::nullopt;
    }
    Position<MpInterval> reach = part_.whole;
    MpInterval& heights = up_ == 0 ? reach.t : reach.x;
    heights = hull(heights, range_where_defined(*graph, reach));
    const Series<MpInterval> slope = series_along(rising_, reach, up_, part_.radius[up_], 1);
    if (!is_defined(slope) || sign(slope.coefficient(1)) != Sign::positive) {
      return std::nullopt;
    }
    const Expression miss = at_height(*graph);
    const BoxModel model =
        box_model(miss, part_, range_where_defined(miss, part_.whole), tolerance_ - 1, 16);
    return magnitude_exponent(to_interval(model.polynomial) + model.error()) <= tolerance_
               ? graph
               : std::nullopt;
  }

  /// A stretch of the other axis, and the sign that the function nearly has on all of that column.
  /// It is 0 where it is beyond the tolerance at both ends, so that the graph passes between them.
  struct Column {
    Rational begin;
    Rational end;
    int sign;
  };

  /// In order. Empty if they are not found.
  [[nodiscard]] std::vector<Column> columns(const Allowance& allowance) const {
    const std::array<Expression, 2> edges{at_height({}), -at_height(whole_.box.sides[up_].length)};
    const MpInterval margin = power_of_two(tolerance_);
    std::vector<Column> found;
    const auto visit = [&](const BoxPart& part) {
      const PartEnclosure numbers = whole_.box.enclose(part, bits_);
      const MpInterval bottom = narrow_range(edges[0], numbers) + margin;
      const MpInterval top = narrow_range(edges[1], numbers) + margin;
      const int side = is_nonnegative(bottom + margin) ? 1 : is_nonnegative(top + margin) ? -1 : 0;
      if (side == 0 && (sign(bottom) != Sign::negative || sign(top) != Sign::negative)) {
        return Step<BoxPart>::cut(part.halves(run_));
      }
      const Piece& piece = part.pieces[run_];
      if (found.empty() || found.back().sign != side) {
        found.push_back({piece.begin, piece.end, side});
      }
      found.back().end = piece.end;
      return Step<BoxPart>::settled();
    };
    // Each place where the crease meets an edge takes a few cuts for each bit.
    const SubdivisionLimits limits{16.0 * static_cast<double>(bits_), 2 * bits_};
    return subdivide(BoxPart{}, limits, allowance, visit).complete() ? found
                                                                     : std::vector<Column>();
  }

private:
  [[nodiscard]] Expression at_height(const Expression& height) const {
    BoxPoint place{offset_from({}, 0), offset_from({}, 1)};
    place[up_] = height;
    return composed(rising_, place);
  }

  /// By Newton's method on series, which doubles their order at each step. Not proved.
  [[nodiscard]] std::optional<Expression> approx_graph() const {
    using IntervalSeries = Series<MpInterval>;
    const MpInterval like(2 * bits_);
    const PartEnclosure fine = whole_.box.enclose({}, like.bits());
    const MpInterval nudge = fine.radius[up_] * power_of_two(-bits_);
    std::vector<MpInterval> terms{fine.radius[up_]};
    long goal = 0;
    // Returns the exponent of the change in the height at the centre.
    const auto improve = [&](std::size_t order) {
      IntervalSeries run(fine.radius[run_], order);
      IntervalSeries height(terms[0], order);
      for (std::size_t k = 1; k < terms.size(); ++k) {
        height.append(terms[k]);
      }
      if (order > 0) {
        run.append(fine.radius[run_]);
      }
      const auto value = [&](const IntervalSeries& at) {
        const Position<IntervalSeries> place{up_ == 1 ? at : run, up_ == 1 ? run : at};
        return evaluate(rising_, Environment<IntervalSeries>{constant(run, 0)}, &place);
      };
      const IntervalSeries miss = value(height);
      const IntervalSeries slope =
          (value(height + IntervalSeries(nudge, order)) - miss) / IntervalSeries(nudge, order);
      const IntervalSeries step = miss / slope;
      goal = tolerance_ - magnitude_exponent(slope.value()) - 4;
      terms.resize(order + 1, like);
      for (std::size_t k = 0; k <= order; ++k) {
        terms[k] = thin_middle(terms[k] - step.coefficient(k));
      }
      return magnitude_exponent(step.value());
    };
    const long height = magnitude_exponent(fine.radius[up_]);
    for (int steps = 0; improve(0) > goal; ++steps) {
      if (steps == 64 || magnitude_exponent(terms[0]) > height + 4) {
        return std::nullopt;
      }
    }
    const long most = std::clamp(bits_ / 3, 32L, 128L);
    for (long order = 1; order < 2 * most; order = 2 * order + 1) {
      improve(static_cast<std::size_t>(order));
      const long last = magnitude_exponent(hull(terms.back(), terms[terms.size() - 2]));
      if (last > height + 8 - (height - goal) * (order - 1) / most) {
        break;
      }
      if (order > 1 && last <= goal) {
        while (terms.size() > 1 && magnitude_exponent(terms.back()) <= goal) {
          terms.pop_back();
        }
        const Expression s =
            offset_from({}, run_) * (Expression(Rational(2)) / whole_.box.sides[run_].length) -
            Expression(Rational(1));
        MpInterval unused;
        return polynomial_near(terms, s, unused);
      }
    }
    return std::nullopt;
  }

  const MappedBox& whole_;
  Expression rising_;
  std::size_t up_;
  std::size_t run_;
  long tolerance_;
  long bits_;
  PartEnclosure part_;
};

} // namespace

Expression with_plain_abs(const Expression& function) {
  if (!mixes_axes(function)) {
    return function;
  }
  const Expression rebuilt = function.mapped(with_plain_abs);
  if (rebuilt.op() == Op::call && rebuilt.function() == Function::sqrt) {
    const Expression& square = rebuilt.left();
    if (square.op() == Op::power && square.right().is_number() && square.right().number() == 2) {
      return size_by_factors(square.left());
    }
  }
  return is_crease(rebuilt) ? size_by_factors(rebuilt.left()) : rebuilt;
}

std::optional<Expression> crease_in(const std::vector<Expression>& functions) {
  std::optional<Expression> found;
  for (const Expression& function : functions) {
    any_call(function, [&](const Expression& call) {
      found = !found && is_crease(call) && !any_call(call.left(), is_crease) ? call.left() : found;
      return found.has_value();
    });
  }
  return found;
}

std::vector<MappedBox> cut_along_crease(const MappedBox& whole, const Expression& side,
                                        long tolerance, long bits, const Allowance& allowance) {
  const auto with_sign = [&](bool positive) {
    MappedBox found = whole;
    for (Expression& function : found.functions) {
      function = with_size(function, side, positive ? side : -side);
    }
    return found;
  };
  const PartEnclosure part = whole.box.enclose({}, bits);
  const MpInterval values = narrow_range(side, part);
  if (is_defined(values) && (is_nonnegative(values) || is_nonnegative(-values))) {
    return {with_sign(is_nonnegative(values))};
  }

  // By the mean value theorem, the slope of a function in abs(side) bounds what a wrong sign costs.
  const MpInterval wrong = symmetric_hull(power_of_two(tolerance + 2));
  Environment<Series<MpInterval>> environment{{constant(values, 0), 1}};
  environment.parameters.push_back(
      {"size", Series<MpInterval>::variable(elementary(Function::abs, values) + wrong, 1)});
  const Position<Series<MpInterval>> fixed{{part.whole.x, 1}, {part.whole.t, 1}};
  std::array<MappedBox, 2> signed_as{with_sign(true), with_sign(false)};
  for (std::size_t c = 0; c < whole.functions.size(); ++c) {
    const Expression in_size = with_size(whole.functions[c], side, Expression::parameter("size"));
    if (!in_size.uses_parameters()) {
      continue;
    }
    const Series<MpInterval> series = evaluate(in_size, environment, &fixed);
    if (!is_defined(series)) {
      return {};
    }
    signed_as[0].slack[c] = signed_as[1].slack[c] = whole.slack[c] + series.coefficient(1) * wrong;
  }

  const auto slope = [&](std::size_t axis) {
    return series_along(side, part.whole, axis, part.radius[axis], 1).coefficient(1);
  };
  const std::size_t up = starts_below(least_magnitude(slope(1)), least_magnitude(slope(0))) ? 0 : 1;
  const Sign rise = sign(slope(up));
  const Crease crease(whole, rise == Sign::positive ? side : -side, up, tolerance, bits);
  const std::optional<Expression> graph = is_nonzero(rise) ? crease.proved_graph() : std::nullopt;
  if (!graph) {
    return {};
  }
  const Expression one(Rational(1));
  const Expression& length = whole.box.sides[1 - up].length;
  const Expression& top = whole.box.sides[up].length;
  const Expression share = offset_from({}, up);
  std::vector<MappedBox> regions;
  for (const Crease::Column& column : crease.columns(allowance)) {
    for (const bool above : {true, false}) {
      if (column.sign == (above ? -1 : 1)) {
        continue;
      }
      MappedBox region = signed_as[above == (rise == Sign::positive) ? 0 : 1];
      if (column.sign == 0) {
        Bend bend{{offset_from({}, 0), offset_from({}, 1)}, above ? top - *graph : *graph};
        bend.place[up] = above ? top - share * bend.density : share * bend.density;
        region = region.bent(bend, {up == 0 ? one : length, up == 0 ? length : one});
      }
      regions.push_back(region.between(1 - up, Expression(column.begin) * length,
                                       Expression(column.end) * length));
    }
  }
  return regions;
}

} // namespace ecspline::detail
