#include "number/span.hpp"

#include "number/mp_tools.hpp"

namespace ecspline::detail {
namespace {

/// MPFI takes infinite ends, and gives NaN where it cannot.
template <class Operation, class... Spans>
Span spanned(Operation operation, const Span& first, const Spans&... others) {
  if (!is_defined(first) || !(is_defined(others) && ...)) {
    return undefined(first);
  }
  MpInterval result(std::max({first.values.bits(), others.values.bits()...}));
  operation(result.get(), first.values.get(), others.values.get()...);
  return {std::move(result), first.total && (others.total && ...)};
}

/// The part of `a` from `least` on. Undefined if there is none.
Span part_from(Span a, long least) {
  if (!is_defined(a) || mpfr_cmp_si(a.values.upper(), least) < 0) {
    return undefined(a);
  }
  if (mpfr_cmp_si(a.values.lower(), least) < 0) {
    mpfr_set_si(&a.values.get()->left, least, MPFR_RNDD);
    a.total = false;
  }
  return a;
}

Span part_in_domain(Function function, const Span& a) {
  switch (function) {
  case Function::sqrt:
    return part_from(a, 0);
  case Function::acosh:
    return part_from(a, 1);
  case Function::asin:
  case Function::acos:
    return part_from(-part_from(-a, -1), -1);
  default:
    return a;
  }
}

/// Where `a` has an infinite end, and lies in the closed domain of a root.
Span unbounded_call(Function function, const Span& a) {
  const auto logarithm = [&](auto operation) {
    return sign(a) == Sign::positive ? spanned(operation, a) : undefined(a);
  };
  switch (function) {
  case Function::sqrt:
    return spanned(mpfi_sqrt, a);
  case Function::log:
    return logarithm(mpfi_log);
  case Function::log10:
    return logarithm(mpfi_log10);
  case Function::log2:
    return logarithm(mpfi_log2);
  case Function::exp:
    return spanned(mpfi_exp, a);
  case Function::sinh:
    return spanned(mpfi_sinh, a);
  case Function::cosh:
    return spanned(mpfi_cosh, a);
  case Function::tanh:
    return spanned(mpfi_tanh, a);
  case Function::coth:
    return reciprocal(spanned(mpfi_tanh, a));
  case Function::sech:
    return reciprocal(spanned(mpfi_cosh, a));
  case Function::csch:
    return reciprocal(spanned(mpfi_sinh, a));
  case Function::atan:
    return spanned(mpfi_atan, a);
  case Function::asinh:
    return spanned(mpfi_asinh, a);
  case Function::acosh:
    return spanned(mpfi_acosh, a);
  case Function::cbrt:
    return spanned(mpfi_cbrt, a);
  case Function::abs:
    return spanned(mpfi_abs, a);
  case Function::sin:
  case Function::cos:
    return {symmetric_hull(constant(a.values, 1)), a.total};
  default:
    return undefined(a);
  }
}

} // namespace

Span Span::half_line(const Rational& point, int direction, long bits) {
  MpInterval values(point, bits);
  mpfr_set_inf(direction > 0 ? &values.get()->right : &values.get()->left, direction);
  return {std::move(values)};
}

Span operator+(const Span& a, const Span& b) {
  return spanned(mpfi_add, a, b);
}

Span operator-(const Span& a, const Span& b) {
  return spanned(mpfi_sub, a, b);
}

Span operator*(const Span& a, const Span& b) {
  return spanned(mpfi_mul, a, b);
}

Span operator/(const Span& a, const Span& b) {
  if (!is_nonzero(sign(b))) {
    return undefined(a);
  }
  return is_defined(b.values) ? spanned(mpfi_div, a, b) : a * spanned(mpfi_inv, b);
}

Span operator-(const Span& a) {
  return spanned(mpfi_neg, a);
}

Span square(const Span& a) {
  return spanned(mpfi_sqr, a);
}

Span elementary(Function function, const Span& a) {
  const Span inside = part_in_domain(function, a);
  if (!is_defined(inside.values)) {
    return is_defined(inside) ? unbounded_call(function, inside) : inside;
  }
  // An infinite end from a bounded argument is a pole, unless the function only overflows.
  MpInterval values = elementary(function, inside.values);
  const bool overflows =
      function == Function::exp || function == Function::sinh || function == Function::cosh;
  return is_defined(values) || overflows ? Span{std::move(values), inside.total} : undefined(a);
}

Span real_power(const Span& base, const Span& exponent, const std::optional<Rational>& exact) {
  if (exact && exact->get_den() == 2 && exact->get_num().fits_sint_p()) {
    return integer_power(elementary(Function::sqrt, base), exact->get_num().get_si());
  }
  const auto power_of = [&](const Span& positive) {
    return elementary(Function::exp, exponent * elementary(Function::log, positive));
  };
  // A huge whole exponent allows a negative base, which must not be cut off.
  if (sign(base) != Sign::unknown || !is_defined(base.values) || sign(exponent) != Sign::positive ||
      (exact && is_integer(*exact))) {
    return power_of(base);
  }
  // With a positive exponent the power rises from 0 at 0.
  const Span top{upper_end(base.values), base.total};
  return {is_exactly_zero(top.values) ? top.values
                                      : hull(constant(top.values, 0), power_of(top).values),
          false};
}

Sign sign(const Span& a) {
  if (is_defined(a) && mpfr_sgn(a.values.lower()) > 0) {
    return Sign::positive;
  }
  return is_defined(a) && mpfr_sgn(a.values.upper()) < 0 ? Sign::negative : Sign::unknown;
}

bool is_defined(const Span& a) {
  return mpfi_nan_p(a.values.get()) == 0;
}

} // namespace ecspline::detail
