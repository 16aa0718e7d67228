#include "integral/function_range.hpp"

namespace ecspline::detail {
namespace {

/// The part of `values` from `least` on. Undefined if there is none.
MpInterval part_from(MpInterval values, long least) {
  if (!is_defined(values) || mpfr_cmp_si(values.upper(), least) < 0) {
    return undefined(values);
  }
  if (mpfr_cmp_si(values.lower(), least) < 0) {
    mpfr_set_si(&values.get()->left, least, MPFR_RNDD);
  }
  return values;
}

MpInterval part_in_domain(Function function, const MpInterval& argument) {
  switch (function) {
  case Function::sqrt:
    return part_from(argument, 0);
  case Function::acosh:
    return part_from(argument, 1);
  case Function::asin:
  case Function::acos:
    return part_from(-part_from(-argument, -1), -1);
  default:
    return argument;
  }
}

/// For an exponent that is not whole. If that is positive, the power rises from 0 at 0.
MpInterval range_of_real_power(const MpInterval& base, const MpInterval& exponent) {
  const auto power_of = [&](const MpInterval& positive) {
    return elementary(Function::exp, exponent * elementary(Function::log, positive));
  };
  if (sign(base) != Sign::unknown || !is_defined(base) || sign(exponent) != Sign::positive) {
    return power_of(base);
  }
  MpInterval top = base;
  mpfi_set_fr(top.get(), base.upper());
  return is_exactly_zero(top) ? top : hull(constant(top, 0), power_of(top));
}

} // namespace

MpInterval range_where_defined(const Expression& function, const Position<MpInterval>& box) {
  const Environment<MpInterval> environment{constant(box.t, 0)};
  if (function.is_constant() || function.depth() == 1) {
    return evaluate(function, environment, &box);
  }
  const MpInterval left = range_where_defined(function.left(), box);
  if (function.op() == Op::negate) {
    return -left;
  }
  if (function.op() == Op::call) {
    return elementary(function.function(), part_in_domain(function.function(), left));
  }
  const MpInterval right = range_where_defined(function.right(), box);
  switch (function.op()) {
  case Op::add:
    return left + right;
  case Op::subtract:
    return left - right;
  case Op::multiply:
    return left * right;
  case Op::divide:
    return left / right;
  default:
    break;
  }
  if (function.left().op() == Op::e) {
    return elementary(Function::exp, right);
  }
  const std::optional<Rational> exponent = rational_value(function.right(), environment);
  if (exponent && exponent->get_den() <= 2 && exponent->get_num().fits_sint_p()) {
    return integer_power(is_integer(*exponent) ? left
                                               : elementary(Function::sqrt, part_from(left, 0)),
                         exponent->get_num().get_si());
  }
  // A huge whole exponent allows a negative base, and one that varies does not allow 0.
  return !function.right().is_constant() || (exponent && is_integer(*exponent))
             ? elementary(Function::exp, right * elementary(Function::log, left))
             : range_of_real_power(left, right);
}

} // namespace ecspline::detail
