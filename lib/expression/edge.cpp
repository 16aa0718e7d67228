#include "expression/edge.hpp"

#include "expression/constant.hpp"
#include "expression/evaluate.hpp"
#include "number/float_guard.hpp"

namespace ecspline::detail {
namespace {

/// The one of `edges` that `argument` equals, if its enclosure leaves the domain of `function`.
std::optional<Expression> hidden_edge(Function function, const Expression& argument,
                                      std::initializer_list<long> edges) {
  if (argument.is_number() || !argument.is_constant() || argument.uses_parameters()) {
    return std::nullopt;
  }
  const FloatGuard guard;
  // The argument is dropped, and its own domain conditions with it, so it must be proved defined.
  const MpInterval value = evaluate_like(argument, MpInterval(256));
  if (!is_defined(value) || is_defined(elementary(function, value))) {
    return std::nullopt;
  }
  for (const long edge : edges) {
    const Expression number{Rational(edge)};
    if (sign(value - constant(value, edge)) == Sign::unknown &&
        constant_sign(argument - number) == Sign::zero) {
      return number;
    }
  }
  return std::nullopt;
}

} // namespace

Expression call_at_edge(Function function, const Expression& argument) {
  std::optional<Expression> edge;
  if (function == Function::sqrt) {
    edge = hidden_edge(function, argument, {0});
  } else if (function == Function::asin || function == Function::acos) {
    edge = hidden_edge(function, argument, {-1, 1});
  } else if (function == Function::acosh) {
    edge = hidden_edge(function, argument, {1});
  }
  if (!edge) {
    return Expression::call(function, argument);
  }
  const std::optional<Rational> value = elementary(function, ExactRational{edge->number()}).value;
  return value ? Expression(*value) : Expression::call(function, *edge);
}

Expression binary_at_edge(Op op, const Expression& left, const Expression& right) {
  const bool is_root =
      op == Op::power && right.is_number() && right.number() > 0 && right.number().get_den() == 2;
  return is_root && hidden_edge(Function::sqrt, left, {0}) ? Expression()
                                                           : Expression::binary(op, left, right);
}

} // namespace ecspline::detail
