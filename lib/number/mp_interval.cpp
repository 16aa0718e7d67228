#include "number/mp_interval.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <cassert>
#include <limits>
#include <utility>

namespace ecspline::detail {
namespace {

constexpr long far_exponent = 1L << 40;

using Binary = int (*)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr);
using Unary = int (*)(mpfi_ptr, mpfi_srcptr);
using Rounded = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/// The invariant: the ends have one precision, and are in order if they mean anything.
[[maybe_unused]] bool is_well_formed(const MpInterval& a) {
  return mpfr_get_prec(a.upper()) == a.bits() &&
         (!is_defined(a) || mpfr_lessequal_p(a.lower(), a.upper()) != 0);
}

MpInterval combine(Binary operation, const MpInterval& a, const MpInterval& b) {
  assert(is_well_formed(a) && is_well_formed(b));
  if (!is_defined(a) || !is_defined(b)) {
    return undefined(a.bits() >= b.bits() ? a : b);
  }
  MpInterval result(std::max(a.bits(), b.bits()));
  operation(result.get(), a.get(), b.get());
  return result;
}

MpInterval transform(Unary operation, const MpInterval& a) {
  MpInterval result(a.bits());
  operation(result.get(), a.get());
  return result;
}

/// `function` at one point, rounded outward.
MpInterval at_point(Rounded function, mpfr_srcptr point) {
  MpInterval result(mpfr_get_prec(point));
  mpfi_ptr ends = result.get();
  const bool inexact = function(&ends->left, point, MPFR_RNDD) != 0;
  mpfr_set(&ends->right, &ends->left, MPFR_RNDU);
  if (inexact) {
    mpfr_nextabove(&ends->right);
  }
  return result;
}

/// An increasing function. An end outside its domain gives NaN or an infinity: an undefined result.
MpInterval increasing(Rounded function, const MpInterval& a) {
  MpInterval result(a.bits());
  function(&result.get()->left, a.lower(), MPFR_RNDD);
  function(&result.get()->right, a.upper(), MPFR_RNDU);
  return is_defined(result) ? result : undefined(a);
}

/// Whether `a` may hold (2 k + quarters / 2) pi for a whole k.
bool may_hold_angle(const MpInterval& a, long quarters) {
  const MpInterval like(a.bits() + 8);
  MpInterval turns = (a / pi(like) - constant(like, Rational(quarters) / 2)) / constant(like, 2);
  // The ceiling of a number always fits in its own precision.
  mpfr_ceil(&turns.get()->left, turns.lower());
  return mpfr_lessequal_p(turns.lower(), turns.upper()) != 0;
}

/// The sine or the cosine, which has a maximum at `peak` quarters of a turn. MPFI's own versions
/// raise their precision without bound to find the quadrant of an end that is very close to 0.
MpInterval circular(Rounded function, long peak, const MpInterval& a) {
  // Reducing a huge argument costs as many digits of pi as its exponent, and gains nothing.
  if (magnitude_exponent(a) > a.bits() || width_exponent(a) > 3) {
    return symmetric_hull(constant(a, 1));
  }
  MpInterval result = at_point(function, a.lower());
  if (width_exponent(a) <= -a.bits() / 2) {
    // The slope is at most 1. That is tight for a thin interval, and takes one evaluation.
    return result + (a + -a);
  }
  // The function is monotone between its extrema.
  result = hull(result, at_point(function, a.upper()));
  if (may_hold_angle(a, peak)) {
    result = hull(result, constant(a, 1));
  }
  return may_hold_angle(a, peak + 2) ? hull(result, constant(a, -1)) : result;
}

bool within_unit_interval(const MpInterval& a) {
  return mpfr_cmp_si(a.lower(), -1) >= 0 && mpfr_cmp_si(a.upper(), 1) <= 0;
}

long exponent_of(mpfr_srcptr value) {
  return mpfr_zero_p(value) != 0 ? -far_exponent : mpfr_get_exp(value);
}

/// A fraction takes as many bits as its exponent. So a tiny end moves outward, to 0 or to the
/// smallest size that is allowed, and a huge one is refused.
Rational to_rational(mpfr_srcptr end, int outward) {
  constexpr long max_exponent = 1L << 20;
  if (mpfr_number_p(end) == 0 || exponent_of(end) > max_exponent) {
    throw UndecidedError("a number is too large to be written as a fraction");
  }
  if (exponent_of(end) < -max_exponent) {
    return Rational(mpfr_sgn(end) == outward ? outward : 0) >> max_exponent;
  }
  Rational result;
  mpfr_get_q(result.get_mpq_t(), end);
  return result;
}

/// MPFR keeps constants and scratch space for each thread, and loses them when the thread ends.
void free_caches_with_this_thread() {
  struct Caches {
    ~Caches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Caches caches;
}

} // namespace

MpInterval::MpInterval(long bits) {
  free_caches_with_this_thread();
  mpfi_init2(value_, bits);
  mpfr_set_zero(&value_->left, 1);
  mpfr_set_zero(&value_->right, -1);
}

MpInterval::MpInterval(const Rational& value, long bits) {
  assert(value.get_den() > 0);
  mpfi_init2(value_, bits);
  mpfi_set_q(value_, value.get_mpq_t());
}

MpInterval::MpInterval(const MpInterval& other, long bits) {
  assert(other.owns_);
  mpfi_init2(value_, bits);
  mpfi_set(value_, other.value_);
}

MpInterval& MpInterval::operator=(const MpInterval& other) {
  if (this == &other) {
    return *this;
  }
  if (!owns_ || bits() != other.bits()) {
    return *this = MpInterval(other);
  }
  mpfi_set(value_, other.value_);
  return *this;
}

MpInterval& MpInterval::operator=(MpInterval&& other) noexcept {
  std::swap(value_[0], other.value_[0]);
  std::swap(owns_, other.owns_);
  return *this;
}

MpInterval::~MpInterval() {
  if (owns_) {
    mpfi_clear(value_);
  }
}

MpInterval operator+(const MpInterval& a, const MpInterval& b) {
  return combine(mpfi_add, a, b);
}

MpInterval operator-(const MpInterval& a, const MpInterval& b) {
  return combine(mpfi_sub, a, b);
}

MpInterval operator*(const MpInterval& a, const MpInterval& b) {
  return combine(mpfi_mul, a, b);
}

MpInterval operator/(const MpInterval& a, const MpInterval& b) {
  return is_nonzero(sign(b)) ? combine(mpfi_div, a, b) : undefined(a);
}

MpInterval operator-(const MpInterval& a) {
  return transform(mpfi_neg, a);
}

MpInterval square(const MpInterval& a) {
  return is_defined(a) ? transform(mpfi_sqr, a) : undefined(a);
}

MpInterval elementary(Function function, const MpInterval& a) {
  assert(is_well_formed(a));
  if (!is_defined(a)) {
    return undefined(a);
  }
  switch (function) {
  case Function::sqrt:
    return mpfr_sgn(a.lower()) >= 0 ? transform(mpfi_sqrt, a) : undefined(a);
  case Function::exp:
    return transform(mpfi_exp, a);
  case Function::log:
    return sign(a) == Sign::positive ? transform(mpfi_log, a) : undefined(a);
  case Function::sin:
    return circular(mpfr_sin, 1, a);
  case Function::cos:
    return circular(mpfr_cos, 0, a);
  case Function::tan:
    return elementary(Function::sin, a) / elementary(Function::cos, a);
  case Function::cot:
    return elementary(Function::cos, a) / elementary(Function::sin, a);
  case Function::sinh:
    return transform(mpfi_sinh, a);
  case Function::cosh:
    return transform(mpfi_cosh, a);
  case Function::tanh:
    return transform(mpfi_tanh, a);
  case Function::coth:
    return reciprocal(transform(mpfi_tanh, a));
  case Function::atan:
    return transform(mpfi_atan, a);
  case Function::asin:
    return within_unit_interval(a) ? transform(mpfi_asin, a) : undefined(a);
  case Function::acos:
    return within_unit_interval(a) ? transform(mpfi_acos, a) : undefined(a);
  case Function::asinh:
    return increasing(mpfr_asinh, a);
  case Function::acosh:
    return increasing(mpfr_acosh, a);
  case Function::atanh:
    return increasing(mpfr_atanh, a);
  case Function::sec:
    return reciprocal(elementary(Function::cos, a));
  case Function::csc:
    return reciprocal(elementary(Function::sin, a));
  case Function::sech:
    return reciprocal(elementary(Function::cosh, a));
  case Function::csch:
    return reciprocal(elementary(Function::sinh, a));
  case Function::log10:
    return increasing(mpfr_log10, a);
  case Function::log2:
    return increasing(mpfr_log2, a);
  case Function::cbrt:
    return increasing(mpfr_cbrt, a);
  case Function::abs:
    return transform(mpfi_abs, a);
  }
  return undefined(a);
}

MpInterval constant(const MpInterval& like, long value) {
  MpInterval result(like.bits());
  mpfi_set_si(result.get(), value);
  return result;
}

MpInterval constant(const MpInterval& like, const Rational& value) {
  return {value, like.bits()};
}

MpInterval pi(const MpInterval& like) {
  MpInterval result(like.bits());
  mpfi_const_pi(result.get());
  return result;
}

MpInterval undefined(const MpInterval& like) {
  MpInterval result(like.bits());
  mpfr_set_nan(&result.get()->left);
  mpfr_set_nan(&result.get()->right);
  return result;
}

Sign sign(const MpInterval& a) {
  assert(is_well_formed(a));
  if (!is_defined(a)) {
    return Sign::unknown;
  }
  if (mpfr_sgn(a.lower()) > 0) {
    return Sign::positive;
  }
  return mpfr_sgn(a.upper()) < 0 ? Sign::negative : Sign::unknown;
}

bool is_defined(const MpInterval& a) {
  return mpfr_number_p(a.lower()) != 0 && mpfr_number_p(a.upper()) != 0;
}

bool is_exactly_zero(const MpInterval& a) {
  return mpfr_zero_p(a.lower()) != 0 && mpfr_zero_p(a.upper()) != 0;
}

MpInterval infinity_like(const MpInterval& a) {
  MpInterval result = undefined(a);
  if (is_nonzero(sign(a))) {
    mpfr_set_inf(&result.get()->left, mpfr_sgn(a.lower()));
    mpfr_set_inf(&result.get()->right, mpfr_sgn(a.lower()));
  }
  return result;
}

bool is_infinite(const MpInterval& a) {
  return mpfr_inf_p(a.lower()) != 0 && mpfr_equal_p(a.lower(), a.upper()) != 0;
}

double pivot_score(const MpInterval& a) {
  return static_cast<double>(std::min(exponent_of(a.lower()), exponent_of(a.upper())));
}

MpInterval hull(const MpInterval& a, const MpInterval& b) {
  return combine(mpfi_union, a, b);
}

MpInterval symmetric_hull(const MpInterval& a) {
  return hull(a, -a);
}

double magnitude(const MpInterval& a) {
  if (!is_defined(a)) {
    return std::numeric_limits<double>::infinity();
  }
  return std::max(-mpfr_get_d(a.lower(), MPFR_RNDD), mpfr_get_d(a.upper(), MPFR_RNDU));
}

Rational lower_rational(const MpInterval& a) {
  return to_rational(a.lower(), -1);
}

Rational upper_rational(const MpInterval& a) {
  return to_rational(a.upper(), 1);
}

Rational middle_rational(const MpInterval& a) {
  return (lower_rational(a) + upper_rational(a)) / 2;
}

long magnitude_exponent(const MpInterval& a) {
  return is_defined(a) ? std::max(exponent_of(a.lower()), exponent_of(a.upper())) : far_exponent;
}

long width_exponent(const MpInterval& a) {
  if (!is_defined(a)) {
    return far_exponent;
  }
  MPFR_DECL_INIT(width, 32);
  mpfr_sub(width, a.upper(), a.lower(), MPFR_RNDU);
  return mpfr_number_p(width) != 0 ? exponent_of(width) : far_exponent;
}

double approx(const MpInterval& a) {
  MPFR_DECL_INIT(middle, 53);
  mpfr_add(middle, a.lower(), a.upper(), MPFR_RNDN);
  mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
  return mpfr_get_d(middle, MPFR_RNDN);
}

bool ProductSum<MpInterval>::multiply(const MpInterval& a, const MpInterval& b) {
  const long bits = std::max(a.bits(), b.bits());
  if (bits > sum_.bits()) {
    sum_ = MpInterval(sum_, bits);
    product_ = MpInterval(bits);
  }
  if (!is_defined(a) || !is_defined(b)) {
    product_ = undefined(product_);
    return true;
  }
  if (is_exactly_zero(a) || is_exactly_zero(b)) {
    return false;
  }
  const Sign first = sign(a);
  const Sign second = sign(b);
  if (first == Sign::unknown || second == Sign::unknown) {
    mpfi_mul(product_.get(), a.get(), b.get());
    return true;
  }
  // With known signs the product is monotone in each factor. MPFI would allocate for this.
  const bool rises_with_a = second == Sign::positive;
  const bool rises_with_b = first == Sign::positive;
  mpfr_mul(&product_.get()->left, rises_with_a ? a.lower() : a.upper(),
           rises_with_b ? b.lower() : b.upper(), MPFR_RNDD);
  mpfr_mul(&product_.get()->right, rises_with_a ? a.upper() : a.lower(),
           rises_with_b ? b.upper() : b.lower(), MPFR_RNDU);
  return true;
}

void ProductSum<MpInterval>::add(const MpInterval& a, const MpInterval& b) {
  if (multiply(a, b)) {
    mpfi_add(sum_.get(), sum_.get(), product_.get());
  }
}

void ProductSum<MpInterval>::subtract(const MpInterval& a, const MpInterval& b) {
  if (multiply(a, b)) {
    // Negating both ends and exchanging them is exact.
    mpfi_ptr ends = product_.get();
    mpfr_neg(&ends->left, &ends->left, MPFR_RNDD);
    mpfr_neg(&ends->right, &ends->right, MPFR_RNDU);
    mpfr_swap(&ends->left, &ends->right);
    mpfi_add(sum_.get(), sum_.get(), ends);
  }
}

} // namespace ecspline::detail
