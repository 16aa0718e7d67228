#include "expression/domain.hpp"

#include "expression/evaluate.hpp"
#include "number/mp_interval.hpp"

#include <algorithm>
#include <array>

namespace ecspline::detail {
namespace {

using Need = DomainCondition::Need;

bool is_never_zero(const Expression& value) {
  if (value.op() == Op::call) {
    constexpr std::array functions{Function::exp, Function::cosh, Function::sec,
                                   Function::csc, Function::sech, Function::csch};
    return std::ranges::find(functions, value.function()) != functions.end();
  }
  return value.op() == Op::pi || value.op() == Op::e || (value.is_number() && !value.is(0));
}

bool is_root_exponent(const Expression& exponent) {
  const std::optional<Rational> value = evaluate_like(exponent, ExactRational{}).value;
  return value ? *value > 0 && !is_integer(*value)
               : sign(evaluate_like(exponent, MpInterval(256))) == Sign::positive;
}

/// Gathers the conditions for an expression to be smooth, or else only to have a value.
struct DomainWalk {
  bool smooth;
  std::vector<DomainCondition> conditions{};

  void need_nonzero(const Expression& value, std::string_view fault) {
    if (value.op() == Op::multiply) {
      need_nonzero(value.left(), fault);
      need_nonzero(value.right(), fault);
    } else if (value.op() == Op::negate || value.op() == Op::divide || value.calls(Function::abs) ||
               value.calls(Function::cbrt) ||
               (value.op() == Op::power && value.right().is_number() &&
                value.right().number() > 0)) {
      need_nonzero(value.left(), fault);
    } else if (!is_never_zero(value) && !(value.op() == Op::power && is_never_zero(value.left()))) {
      conditions.push_back({value, Need::nonzero, fault});
    }
  }

  void need_positive(const Expression& value, std::string_view fault) {
    if (value.calls(Function::abs)) {
      need_nonzero(value, fault);
      return;
    }
    if (value.op() == Op::multiply || value.op() == Op::power) {
      need_nonzero(value, fault);
    }
    if (value.op() != Op::e && !(value.is_number() && value.number() > 0)) {
      conditions.push_back({value, Need::positive, fault});
    }
  }

  /// At the edge of its domain a root is defined, but has no derivative.
  void need_inside(const Expression& value, std::string_view fault) {
    if (smooth && !value.is_constant()) {
      need_positive(value, fault);
    } else {
      conditions.push_back({value, Need::nonnegative, fault});
    }
  }

  void add_call(Function function, const Expression& argument) {
    const Expression one(Rational(1));
    switch (function) {
    case Function::sqrt:
      need_inside(argument, smooth ? "the argument of sqrt is not positive"
                                   : "the argument of sqrt is negative");
      break;
    case Function::log:
    case Function::log10:
    case Function::log2:
      need_positive(argument, "the argument of log is not positive");
      break;
    case Function::tan:
    case Function::sec:
      need_nonzero(Expression::call(Function::cos, argument),
                   function == Function::tan ? "tan has a pole" : "sec has a pole");
      break;
    case Function::cot:
    case Function::csc:
      need_nonzero(Expression::call(Function::sin, argument),
                   function == Function::cot ? "cot has a pole" : "csc has a pole");
      break;
    case Function::coth:
    case Function::csch:
      need_nonzero(argument, function == Function::coth ? "coth has a pole" : "csch has a pole");
      break;
    case Function::asin:
    case Function::acos:
      for (const Expression& room : {one - argument, one + argument}) {
        need_inside(room, "the argument of asin or acos is not between -1 and 1");
      }
      break;
    case Function::acosh:
      need_inside(argument - one, smooth ? "the argument of acosh is not above 1"
                                         : "the argument of acosh is below 1");
      break;
    case Function::atanh:
      for (const Expression& room : {one - argument, one + argument}) {
        need_positive(room, "the argument of atanh is not between -1 and 1");
      }
      break;
    // These two are defined everywhere, but have no derivative at 0.
    case Function::cbrt:
    case Function::abs:
      if (smooth && !argument.is_constant()) {
        need_nonzero(argument, function == Function::abs ? "the argument of abs is zero"
                                                         : "the argument of cbrt is zero");
      }
      break;
    default:
      break;
    }
  }

  void add_power(const Expression& base, const Expression& exponent) {
    constexpr std::string_view fault =
        "the base of a power with a fractional exponent is not positive";
    const std::optional<Rational> value = evaluate_like(exponent, ExactRational{}).value;
    if (!smooth && is_root_exponent(exponent)) {
      need_inside(base, "the base of a power with a fractional exponent is negative");
    } else if (value && is_integer(*value)) {
      if (*value < 0) {
        need_nonzero(base, "the base of a negative power is zero");
      }
    } else if (value && *value > 0 && value->get_den() == 2) {
      need_inside(base, fault);
    } else {
      const std::size_t first = conditions.size();
      need_positive(base, fault);
      for (std::size_t k = first; k < conditions.size(); ++k) {
        conditions[k].waivable = exponent.uses_parameters() && exponent.is_constant();
      }
    }
  }

  void add(const Expression& expression) {
    for (const Expression& operand : expression.operands()) {
      add(operand);
    }
    if (expression.op() == Op::call) {
      add_call(expression.function(), expression.left());
    } else if (expression.op() == Op::divide) {
      need_nonzero(expression.right(), "a divisor is zero");
    } else if (expression.op() == Op::power) {
      add_power(expression.left(), expression.right());
    }
  }
};

} // namespace

std::vector<DomainCondition> domain_conditions(const Expression& expression) {
  DomainWalk walk{.smooth = true};
  walk.add(expression);
  return std::move(walk.conditions);
}

std::vector<DomainCondition> value_conditions(const Expression& expression) {
  DomainWalk walk{.smooth = false};
  walk.add(expression);
  return std::move(walk.conditions);
}

bool is_plainly_constant(const Expression& expression) {
  if (expression.is_constant() || expression.depth() == 1) {
    return expression.is_constant();
  }
  const Op op = expression.op();
  return (op == Op::power && expression.right().is(0)) ||
         (op == Op::multiply && (expression.left().is(0) || expression.right().is(0))) ||
         std::ranges::all_of(expression.operands(), is_plainly_constant);
}

Expression plain_value(const Expression& expression) {
  if (expression.is_constant()) {
    return expression;
  }
  return std::ranges::all_of(expression.operands(), is_plainly_constant)
             ? expression.mapped(plain_value)
             : Expression(Rational(expression.op() == Op::power ? 1 : 0));
}

} // namespace ecspline::detail
