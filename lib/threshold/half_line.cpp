#include "threshold/half_line.hpp"

#include "expression/evaluate.hpp"

namespace ecspline::detail {
namespace {

constexpr long half_line_bits = 128;
using Values = std::optional<MpInterval>;

/// MPFI takes infinite ends, and gives NaN where it cannot.
template <class Operation, class... Operands>
Values lifted(Operation operation, const Operands&... operands) {
  if (!(operands && ...)) {
    return std::nullopt;
  }
  MpInterval result(half_line_bits);
  operation(result.get(), operands->get()...);
  return mpfi_nan_p(result.get()) != 0 ? Values() : result;
}

Values finite(const MpInterval& value) {
  return is_defined(value) ? Values(value) : std::nullopt;
}

Values inverse(const Values& a) {
  return a && mpfi_has_zero(a->get()) == 0 ? lifted(mpfi_inv, a) : std::nullopt;
}

Values whole_power(const Values& base, long exponent) {
  if (exponent < 0) {
    return inverse(whole_power(base, -exponent));
  }
  if (!base || exponent <= 1) {
    return base && exponent == 0 ? MpInterval(Rational(1), half_line_bits) : base;
  }
  const Values even = lifted(mpfi_sqr, whole_power(base, exponent / 2));
  return exponent % 2 == 0 ? even : lifted(mpfi_mul, even, base);
}

Values call(Function function, const Values& a) {
  if (!a || is_defined(*a)) {
    return a ? finite(elementary(function, *a)) : a;
  }
  switch (function) {
  case Function::sqrt:
    return mpfr_sgn(a->lower()) >= 0 ? lifted(mpfi_sqrt, a) : std::nullopt;
  case Function::log:
    return mpfr_sgn(a->lower()) > 0 ? lifted(mpfi_log, a) : std::nullopt;
  case Function::exp:
    return lifted(mpfi_exp, a);
  case Function::sinh:
    return lifted(mpfi_sinh, a);
  case Function::cosh:
    return lifted(mpfi_cosh, a);
  case Function::tanh:
    return lifted(mpfi_tanh, a);
  case Function::coth:
    return inverse(lifted(mpfi_tanh, a));
  case Function::atan:
    return lifted(mpfi_atan, a);
  case Function::asinh:
    return lifted(mpfi_asinh, a);
  case Function::acosh:
    return mpfr_cmp_si(a->lower(), 1) >= 0 ? lifted(mpfi_acosh, a) : std::nullopt;
  case Function::sech:
    return inverse(lifted(mpfi_cosh, a));
  case Function::csch:
    return inverse(lifted(mpfi_sinh, a));
  case Function::log10:
    return mpfr_sgn(a->lower()) > 0 ? lifted(mpfi_log10, a) : std::nullopt;
  case Function::log2:
    return mpfr_sgn(a->lower()) > 0 ? lifted(mpfi_log2, a) : std::nullopt;
  case Function::cbrt:
    return lifted(mpfi_cbrt, a);
  case Function::abs:
    return lifted(mpfi_abs, a);
  case Function::sin:
  case Function::cos:
    return symmetric_hull(MpInterval(Rational(1), half_line_bits));
  default:
    return std::nullopt;
  }
}

Values values_of(const Expression& expression, const MpInterval& parameter) {
  if (!expression.uses_parameters()) {
    return finite(evaluate_like(expression, MpInterval(half_line_bits)));
  }
  if (expression.op() == Op::parameter) {
    return parameter;
  }
  const Values left = values_of(expression.left(), parameter);
  const auto right = [&] { return values_of(expression.right(), parameter); };
  switch (expression.op()) {
  case Op::negate:
    return lifted(mpfi_neg, left);
  case Op::call:
    return call(expression.function(), left);
  case Op::add:
    return lifted(mpfi_add, left, right());
  case Op::subtract:
    return lifted(mpfi_sub, left, right());
  case Op::multiply:
    return lifted(mpfi_mul, left, right());
  case Op::divide:
    return lifted(mpfi_mul, left, inverse(right()));
  default:
    break;
  }
  const Expression& exponent = expression.right();
  if (exponent.is_number() && is_integer(exponent.number()) &&
      exponent.number().get_num().fits_sint_p()) {
    return whole_power(left, exponent.number().get_num().get_si());
  }
  return call(Function::exp, lifted(mpfi_mul, right(), call(Function::log, left)));
}

} // namespace

std::optional<MpInterval> values_on_half_line(const Expression& expression, const Rational& point,
                                              int direction) {
  MpInterval parameter(point, half_line_bits);
  mpfr_set_inf(direction > 0 ? &parameter.get()->right : &parameter.get()->left, direction);
  return values_of(expression, parameter);
}

} // namespace ecspline::detail
