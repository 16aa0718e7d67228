#include "enclose/range.hpp"

#include "enclose/rewrite.hpp"
#include "number/interval_ends.hpp"
#include "number/mp_tools.hpp"

namespace ecspline::detail {
namespace {

template <class T>
Expression parameter_for(T value, Environment<T>& environment) {
  std::string name = std::to_string(environment.parameters.size());
  environment.parameters.push_back({name, std::move(value)});
  return Expression::parameter(std::move(name));
}

Position<Span> spans_of(const Position<MpInterval>& box) {
  // The ends of an undefined interval mean nothing, and a Span would read them.
  const auto span = [](const MpInterval& side) {
    return Span{is_defined(side) ? side : undefined(side)};
  };
  return {span(box.x), span(box.t)};
}

MpInterval bounded_values(Span span, const MpInterval& like) {
  return is_defined(span.values) ? std::move(span.values) : undefined(like);
}

/// Terms that cancel, as in x^2 - x + 1/4, leave an interval far wider than their slope explains.
/// The mean value theorem then narrows each low coefficient by the next one.
Series<MpInterval> narrowed(Series<MpInterval> series, const Expression& function,
                            Position<MpInterval> box, std::size_t axis, const MpInterval& radius) {
  constexpr std::size_t most_narrowed = 12;
  MpInterval& side = axis == 0 ? box.t : box.x;
  const MpInterval steps = (side - thin_middle(side)) / radius;
  const std::size_t top = std::min(series.size() - 1, most_narrowed);
  if (top == 0 || !is_defined(series) || width_exponent(steps) < -steps.bits() / 2 ||
      width_exponent(series[0]) <= width_exponent(series[1] * steps) + 1) {
    return series;
  }
  side = thin_middle(side);
  const Series<MpInterval> centre = series_along(function, box, axis, radius, top - 1);
  MpInterval value = centre[0];
  if (const MpInterval& across = axis == 0 ? box.x : box.t; varies_along(function, 1 - axis)) {
    const MpInterval reach = upper_end(across - thin_middle(across));
    const Series<MpInterval> line = series_along(function, box, 1 - axis, reach, 2);
    value = is_defined(line) ? narrowed(line, function, box, 1 - axis, reach)[0] : value;
  }
  if (!is_defined(centre)) {
    return series;
  }
  std::vector<MpInterval> terms(&series[0], &series[0] + series.size());
  for (std::size_t k = top; k-- > 0;) {
    const MpInterval change = constant(steps, static_cast<long>(k + 1)) * terms[k + 1] * steps;
    terms[k] = intersection(terms[k], (k == 0 ? value : centre.coefficient(k)) + change)
                   .value_or(terms[k]);
  }
  series = {terms[0], series.order()};
  std::for_each(terms.begin() + 1, terms.end(), [&](MpInterval& term) { series.append(term); });
  return series;
}

class SeriesAlong {
public:
  SeriesAlong(const Position<MpInterval>& box, std::size_t axis, const MpInterval& radius,
              std::size_t order)
      : box_(box), axis_(axis), radius_(radius), variables_{{box.x, order}, {box.t, order}},
        environment_{{constant(box.t, 0), order}} {
    if (order > 0) {
      (axis == 0 ? variables_.t : variables_.x).append(radius);
    }
  }

  Series<MpInterval> of(const Expression& function) {
    const Expression ready = prepared(function);
    return evaluate(ready, environment_, &variables_);
  }

private:
  /// Makes parameters of the parts that vary, but not along the axis: their ranges exist even at
  /// the edge of a root's domain, where the series of a constant does not. And of the narrowed
  /// operands of calls, powers and quotients, which would magnify a width.
  Expression prepared(const Expression& function) {
    if (function.depth() == 1 || function.is_constant()) {
      return function;
    }
    if (!varies_along(function, axis_)) {
      return parameter_for({range_where_defined(function, box_), variables_.t.order()},
                           environment_);
    }
    const Op op = function.op();
    const bool magnifies =
        op == Op::call || op == Op::power || (op == Op::divide && !function.right().is_constant());
    return function.mapped([&](const Expression& part) {
      return magnifies && part.depth() > 2 && varies_along(part, axis_)
                 ? parameter_for(narrowed(of(part), part, box_, axis_, radius_), environment_)
                 : prepared(part);
    });
  }

  const Position<MpInterval>& box_;
  std::size_t axis_;
  const MpInterval& radius_;
  Position<Series<MpInterval>> variables_;
  Environment<Series<MpInterval>> environment_;
};

} // namespace

Span span_where_defined(const Expression& function, const Position<MpInterval>& box) {
  const Position<Span> spans = spans_of(box);
  return evaluate(function, Environment<Span>{{constant(box.t, 0)}}, &spans);
}

MpInterval range_where_defined(const Expression& function, const Position<MpInterval>& box) {
  return bounded_values(span_where_defined(function, box), box.t);
}

MpInterval narrow_range(const Expression& function, const PartEnclosure& part) {
  const MpInterval plain = range_where_defined(function, part.whole);
  MpInterval values = range_where_defined(function, part.centre);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (varies_along(function, axis)) {
      const Series<MpInterval> series =
          series_along(function, part.whole, axis, part.radius[axis], 1);
      values =
          is_defined(series) ? values + symmetric_hull(series.coefficient(1)) : undefined(plain);
    }
  }
  if (!is_defined(plain) || !is_defined(values)) {
    return is_defined(values) ? values : plain;
  }
  return intersection(plain, values).value_or(plain);
}

std::vector<MpInterval> values_along(const Expression& function, const Position<MpInterval>& line,
                                     std::size_t axis, const std::vector<MpInterval>& places) {
  Position<Span> spans = spans_of(line);
  Environment<Span> environment{{constant(line.t, 0)}};
  // What is the same at all places is evaluated once. An exponent may have to stay exact.
  const std::function<Expression(const Expression&)> prepared = [&](const Expression& part) {
    if (part.depth() == 1 || part.is_constant()) {
      return part;
    }
    return varies_along(part, axis)
               ? part.mapped(prepared)
               : parameter_for(evaluate(part, environment, &spans), environment);
  };
  const Expression along = prepared(function);
  std::vector<MpInterval> values;
  values.reserve(places.size());
  for (const MpInterval& place : places) {
    (axis == 0 ? spans.t : spans.x).values = place;
    values.push_back(bounded_values(evaluate(along, environment, &spans), line.t));
  }
  return values;
}

Series<MpInterval> series_along(const Expression& function, const Position<MpInterval>& box,
                                std::size_t axis, const MpInterval& radius, std::size_t order) {
  return SeriesAlong(box, axis, radius, order).of(function);
}

std::optional<MpInterval> values_on_half_line(const Expression& expression, const Rational& point,
                                              int direction) {
  constexpr long bits = 128;
  Environment<Span> environment{{MpInterval(bits)}};
  for_each_parameter(expression, [&](const std::string& name) {
    if (environment.parameters.empty()) {
      environment.parameters.push_back({name, Span::half_line(point, direction, bits)});
    }
  });
  Span found = evaluate(expression, environment);
  return is_defined(found) && found.total ? std::optional(std::move(found.values)) : std::nullopt;
}

} // namespace ecspline::detail
