#pragma once

#include "number/number.hpp"

#include <mpfr.h>

#include <array>
#include <cmath>

namespace ecspline::detail {

/// Plain floating point of any precision, rounded to nearest, with MPFR's range of exponents.
/// Its signs prove nothing: it is the baseline of the precision sweep.
class MpFloat {
public:
  /// Zero.
  explicit MpFloat(long bits) {
    mpfr_init2(value_, bits);
    mpfr_set_zero(value_, 1);
  }
  MpFloat(const MpFloat& other) : MpFloat(other.bits()) {
    mpfr_set(value_, other.value_, MPFR_RNDN);
  }
  MpFloat& operator=(const MpFloat& other) {
    if (this != &other) {
      mpfr_set_prec(value_, other.bits());
      mpfr_set(value_, other.value_, MPFR_RNDN);
    }
    return *this;
  }
  ~MpFloat() { mpfr_clear(value_); }

  [[nodiscard]] long bits() const { return mpfr_get_prec(value_); }
  [[nodiscard]] mpfr_ptr get() { return value_; }
  [[nodiscard]] mpfr_srcptr get() const { return value_; }

private:
  /// The result of an MPFR function, at this number's precision.
  template <class Operation, class... Operands>
  [[nodiscard]] MpFloat rounded(Operation operation, Operands... operands) const {
    MpFloat result(bits());
    operation(result.value_, operands..., MPFR_RNDN);
    return result;
  }

  friend MpFloat operator+(const MpFloat& a, const MpFloat& b) {
    return a.rounded(mpfr_add, a.get(), b.get());
  }
  friend MpFloat operator-(const MpFloat& a, const MpFloat& b) {
    return a.rounded(mpfr_sub, a.get(), b.get());
  }
  friend MpFloat operator*(const MpFloat& a, const MpFloat& b) {
    return a.rounded(mpfr_mul, a.get(), b.get());
  }
  friend MpFloat operator/(const MpFloat& a, const MpFloat& b) {
    return is_nonzero(sign(b)) ? a.rounded(mpfr_div, a.get(), b.get()) : undefined(a);
  }
  friend MpFloat operator-(const MpFloat& a) { return a.rounded(mpfr_neg, a.get()); }

  friend MpFloat elementary(Function function, const MpFloat& a) {
    // In the order of Function.
    constexpr std::array functions{mpfr_sqrt,  mpfr_exp,   mpfr_log,  mpfr_sin,  mpfr_cos,
                                   mpfr_tan,   mpfr_cot,   mpfr_sinh, mpfr_cosh, mpfr_tanh,
                                   mpfr_coth,  mpfr_atan,  mpfr_asin, mpfr_acos, mpfr_asinh,
                                   mpfr_acosh, mpfr_atanh, mpfr_sec,  mpfr_csc,  mpfr_sech,
                                   mpfr_csch,  mpfr_log10, mpfr_log2, mpfr_cbrt, mpfr_abs};
    static_assert(functions.size() == function_count);
    // Reducing the argument of a sine takes as many digits of pi as its exponent.
    constexpr long largest_angle_exponent = 1L << 20;
    const bool circular = (function >= Function::sin && function <= Function::cot) ||
                          function == Function::sec || function == Function::csc;
    if (circular && mpfr_regular_p(a.get()) != 0 &&
        mpfr_get_exp(a.get()) > largest_angle_exponent) {
      return undefined(a);
    }
    return a.rounded(functions.at(static_cast<std::size_t>(function)), a.get());
  }

  friend MpFloat constant(const MpFloat& like, long value) {
    return like.rounded(mpfr_set_si, value);
  }
  friend MpFloat constant(const MpFloat& like, const Rational& value) {
    return like.rounded(mpfr_set_q, value.get_mpq_t());
  }
  friend MpFloat pi(const MpFloat& like) { return like.rounded(mpfr_const_pi); }
  friend MpFloat undefined(const MpFloat& like) {
    MpFloat result(like.bits());
    mpfr_set_nan(result.value_);
    return result;
  }

  friend Sign sign(const MpFloat& a) {
    if (!is_defined(a)) {
      return Sign::unknown;
    }
    return sign_of_integer(mpfr_sgn(a.get()));
  }
  friend bool is_defined(const MpFloat& a) { return mpfr_number_p(a.get()) != 0; }
  friend double pivot_score(const MpFloat& a) {
    long exponent = 0;
    const double fraction = mpfr_get_d_2exp(&exponent, a.get(), MPFR_RNDN);
    return static_cast<double>(exponent) + std::abs(fraction);
  }

  mpfr_t value_;
};

} // namespace ecspline::detail
