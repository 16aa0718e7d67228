#include "enclose/range.hpp"

#include "number/span.hpp"

namespace ecspline::detail {
namespace {

/// Makes parameters of the parts of `function` that vary, but not along `axis`. Their ranges exist
/// even at the edge of a root's domain, where the series of a constant does not.
Expression with_fixed_parts(const Expression& function, std::size_t axis,
                            const Position<MpInterval>& box,
                            Environment<Series<MpInterval>>& environment) {
  if (function.depth() == 1 || !(axis == 0 ? function.uses_x() : function.uses_t())) {
    return function;
  }
  if (!(axis == 0 ? function.uses_t() : function.uses_x())) {
    std::string name = std::to_string(environment.parameters.size());
    environment.parameters.push_back(
        {name, {range_where_defined(function, box), environment.like.order()}});
    return Expression::parameter(std::move(name));
  }
  return function.mapped(
      [&](const Expression& part) { return with_fixed_parts(part, axis, box, environment); });
}

} // namespace

MpInterval range_where_defined(const Expression& function, const Position<MpInterval>& box) {
  // The ends of an undefined interval mean nothing, and a Span would read them.
  const auto span = [](const MpInterval& side) {
    return Span{is_defined(side) ? side : undefined(side)};
  };
  const Position<Span> spans{span(box.x), span(box.t)};
  MpInterval values = evaluate(function, Environment<Span>{{constant(box.t, 0)}}, &spans).values;
  return is_defined(values) ? std::move(values) : undefined(box.t);
}

Series<MpInterval> series_along(const Expression& function, const Position<MpInterval>& box,
                                std::size_t axis, const MpInterval& radius, std::size_t order) {
  Position<Series<MpInterval>> variables{{box.x, order}, {box.t, order}};
  if (order > 0) {
    (axis == 0 ? variables.t : variables.x).append(radius);
  }
  Environment<Series<MpInterval>> environment{{constant(box.t, 0), order}};
  const Expression along = with_fixed_parts(function, axis, box, environment);
  return evaluate(along, environment, &variables);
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
