#include "expression/domain.hpp"

#include "expression/evaluate.hpp"
#include "number/mp_interval.hpp"

#include <algorithm>
#include <array>

namespace ecspline::detail {
namespace {

using Need = DomainCondition::Need;
using Conditions = std::vector<DomainCondition>;

bool is_never_zero(const Expression& value) {
  if (value.op() == Op::call) {
    constexpr std::array functions{Function::exp, Function::cosh, Function::sec,
                                   Function::csc, Function::sech, Function::csch};
    return std::ranges::find(functions, value.function()) != functions.end();
  }
  return value.op() == Op::pi || value.op() == Op::e || (value.is_number() && value.number() != 0);
}

bool is_call(const Expression& value, Function function) {
  return value.op() == Op::call && value.function() == function;
}

void need_nonzero(const Expression& value, std::string_view fault, Conditions& conditions) {
  if (value.op() == Op::multiply) {
    need_nonzero(value.left(), fault, conditions);
    need_nonzero(value.right(), fault, conditions);
  } else if (value.op() == Op::negate || value.op() == Op::divide ||
             is_call(value, Function::abs) || is_call(value, Function::cbrt) ||
             (value.op() == Op::power && value.right().is_number() && value.right().number() > 0)) {
    need_nonzero(value.left(), fault, conditions);
  } else if (!is_never_zero(value) && !(value.op() == Op::power && is_never_zero(value.left()))) {
    conditions.push_back({value, Need::nonzero, fault});
  }
}

void need_positive(const Expression& value, std::string_view fault, Conditions& conditions) {
  if (is_call(value, Function::abs)) {
    need_nonzero(value, fault, conditions);
    return;
  }
  if (value.op() == Op::multiply || value.op() == Op::power) {
    need_nonzero(value, fault, conditions);
  }
  if (value.op() != Op::e && !(value.is_number() && value.number() > 0)) {
    conditions.push_back({value, Need::positive, fault});
  }
}

/// At the edge of its domain a root is defined, but has no derivative.
void need_inside(const Expression& value, std::string_view fault, Conditions& conditions) {
  if (value.is_constant()) {
    conditions.push_back({value, Need::nonnegative, fault});
  } else {
    need_positive(value, fault, conditions);
  }
}

void add_call(Function function, const Expression& argument, Conditions& conditions) {
  const Expression one(Rational(1));
  switch (function) {
  case Function::sqrt:
    need_inside(argument, "the argument of sqrt is not positive", conditions);
    break;
  case Function::log:
  case Function::log10:
  case Function::log2:
    need_positive(argument, "the argument of log is not positive", conditions);
    break;
  case Function::tan:
    need_nonzero(Expression::call(Function::cos, argument), "tan has a pole", conditions);
    break;
  case Function::cot:
    need_nonzero(Expression::call(Function::sin, argument), "cot has a pole", conditions);
    break;
  case Function::coth:
    need_nonzero(argument, "coth has a pole", conditions);
    break;
  case Function::asin:
  case Function::acos:
    for (const Expression& room : {one - argument, one + argument}) {
      need_inside(room, "the argument of asin or acos is not between -1 and 1", conditions);
    }
    break;
  case Function::sec:
    need_nonzero(Expression::call(Function::cos, argument), "sec has a pole", conditions);
    break;
  case Function::csc:
    need_nonzero(Expression::call(Function::sin, argument), "csc has a pole", conditions);
    break;
  case Function::csch:
    need_nonzero(argument, "csch has a pole", conditions);
    break;
  case Function::acosh:
    need_inside(argument - one, "the argument of acosh is not above 1", conditions);
    break;
  case Function::atanh:
    for (const Expression& room : {one - argument, one + argument}) {
      need_positive(room, "the argument of atanh is not between -1 and 1", conditions);
    }
    break;
  // These two are defined everywhere, but have no derivative at 0.
  case Function::cbrt:
  case Function::abs:
    if (!argument.is_constant()) {
      need_nonzero(argument,
                   function == Function::abs ? "the argument of abs is zero"
                                             : "the argument of cbrt is zero",
                   conditions);
    }
    break;
  default:
    break;
  }
}

void add_power(const Expression& base, const Expression& exponent, Conditions& conditions) {
  constexpr std::string_view fault =
      "the base of a power with a fractional exponent is not positive";
  const std::optional<Rational> value = evaluate_like(exponent, ExactRational{}).value;
  if (value && is_integer(*value)) {
    if (*value < 0) {
      need_nonzero(base, "the base of a negative power is zero", conditions);
    }
  } else if (value && *value > 0 && value->get_den() == 2) {
    need_inside(base, fault, conditions);
  } else {
    const std::size_t first = conditions.size();
    need_positive(base, fault, conditions);
    for (std::size_t k = first; k < conditions.size(); ++k) {
      conditions[k].waivable = exponent.uses_parameters() && exponent.is_constant();
    }
  }
}

bool is_number_zero(const Expression& value) {
  return value.is_number() && value.number() == 0;
}

void collect(const Expression& expression, Conditions& conditions) {
  const Op op = expression.op();
  if (op >= Op::negate) {
    collect(expression.left(), conditions);
  }
  if (op >= Op::add) {
    collect(expression.right(), conditions);
  }
  if (op == Op::call) {
    add_call(expression.function(), expression.left(), conditions);
  } else if (op == Op::divide) {
    need_nonzero(expression.right(), "a divisor is zero", conditions);
  } else if (op == Op::power) {
    add_power(expression.left(), expression.right(), conditions);
  }
}

bool is_root_exponent(const Expression& exponent) {
  const std::optional<Rational> value = evaluate_like(exponent, ExactRational{}).value;
  return value ? *value > 0 && !is_integer(*value)
               : sign(evaluate_like(exponent, MpInterval(256))) == Sign::positive;
}

void collect_for_value(const Expression& expression, Conditions& conditions) {
  const Op op = expression.op();
  if (op < Op::negate) {
    return;
  }
  const Expression& left = expression.left();
  collect_for_value(left, conditions);
  if (op >= Op::add) {
    collect_for_value(expression.right(), conditions);
  }
  const Expression one(Rational(1));
  if (is_call(expression, Function::sqrt)) {
    conditions.push_back({left, Need::nonnegative, "the argument of sqrt is negative"});
  } else if (is_call(expression, Function::acosh)) {
    conditions.push_back({left - one, Need::nonnegative, "the argument of acosh is below 1"});
  } else if (is_call(expression, Function::asin) || is_call(expression, Function::acos)) {
    for (const Expression& room : {one - left, one + left}) {
      conditions.push_back(
          {room, Need::nonnegative, "the argument of asin or acos is not between -1 and 1"});
    }
  } else if (op == Op::call && !is_call(expression, Function::abs) &&
             !is_call(expression, Function::cbrt)) {
    add_call(expression.function(), left, conditions);
  } else if (op == Op::divide) {
    need_nonzero(expression.right(), "a divisor is zero", conditions);
  } else if (op == Op::power && is_root_exponent(expression.right())) {
    conditions.push_back(
        {left, Need::nonnegative, "the base of a power with a fractional exponent is negative"});
  } else if (op == Op::power) {
    add_power(left, expression.right(), conditions);
  }
}

} // namespace

std::vector<DomainCondition> value_conditions(const Expression& expression) {
  Conditions conditions;
  collect_for_value(expression, conditions);
  return conditions;
}

bool is_plainly_constant(const Expression& expression) {
  if (expression.is_constant() || expression.depth() == 1) {
    return expression.is_constant();
  }
  const Op op = expression.op();
  const Expression& left = expression.left();
  if (op == Op::negate || op == Op::call) {
    return is_plainly_constant(left);
  }
  const Expression& right = expression.right();
  return (op == Op::power && is_number_zero(right)) ||
         (op == Op::multiply && (is_number_zero(left) || is_number_zero(right))) ||
         (is_plainly_constant(left) && is_plainly_constant(right));
}

Expression plain_value(const Expression& expression) {
  if (expression.is_constant()) {
    return expression;
  }
  const Op op = expression.op();
  const Expression& left = expression.left();
  if (op == Op::negate || op == Op::call) {
    return op == Op::negate ? -plain_value(left)
                            : Expression::call(expression.function(), plain_value(left));
  }
  const Expression& right = expression.right();
  if (is_plainly_constant(left) && is_plainly_constant(right)) {
    return Expression::binary(op, plain_value(left), plain_value(right));
  }
  return Expression(Rational(op == Op::power ? 1 : 0));
}

std::vector<DomainCondition> domain_conditions(const Expression& expression) {
  Conditions conditions;
  collect(expression, conditions);
  return conditions;
}

} // namespace ecspline::detail
