#pragma once

#include "number/number.hpp"

#include <mpfi.h>

namespace ecspline::detail {

/// Owns an MPFI interval. A result has the higher precision of its operands. An interval is
/// defined when both of its ends are finite; the ends of an undefined one mean nothing.
class MpInterval {
public:
  /// Zero.
  explicit MpInterval(long bits = 53);
  MpInterval(const Rational& value, long bits);
  /// `other`, rounded outward.
  MpInterval(const MpInterval& other, long bits);

  MpInterval(const MpInterval& other) : MpInterval(other, other.bits()) {}
  MpInterval(MpInterval&& other) noexcept : value_{other.value_[0]} { other.owns_ = false; }
  MpInterval& operator=(const MpInterval& other);
  MpInterval& operator=(MpInterval&& other) noexcept;
  ~MpInterval();

  [[nodiscard]] long bits() const { return mpfr_get_prec(lower()); }
  [[nodiscard]] mpfi_ptr get() { return value_; }
  [[nodiscard]] mpfi_srcptr get() const { return value_; }
  [[nodiscard]] mpfr_srcptr lower() const { return &value_->left; }
  [[nodiscard]] mpfr_srcptr upper() const { return &value_->right; }

private:
  mpfi_t value_;
  bool owns_ = true;
};

MpInterval operator+(const MpInterval& a, const MpInterval& b);
MpInterval operator-(const MpInterval& a, const MpInterval& b);
MpInterval operator*(const MpInterval& a, const MpInterval& b);
MpInterval operator/(const MpInterval& a, const MpInterval& b);
MpInterval operator-(const MpInterval& a);
MpInterval square(const MpInterval& a);
MpInterval elementary(Function function, const MpInterval& a);

MpInterval constant(const MpInterval& like, long value);
MpInterval constant(const MpInterval& like, const Rational& value);
MpInterval pi(const MpInterval& like);
MpInterval undefined(const MpInterval& like);

/// Never `zero`: ties belong to the exact stages.
Sign sign(const MpInterval& a);
bool is_defined(const MpInterval& a);
bool is_exactly_zero(const MpInterval& a);
/// The infinity with the sign of `a`, to report a limit with. It is not defined, and no operation
/// gives it, since a lower end never rounds up. Plainly undefined if that sign is not known.
MpInterval infinity_like(const MpInterval& a);
bool is_infinite(const MpInterval& a);
double pivot_score(const MpInterval& a);

// What the two interval types have in common beyond Number.

MpInterval hull(const MpInterval& a, const MpInterval& b);
/// [-r, r], where r is at least the magnitude of everything in `a`.
MpInterval symmetric_hull(const MpInterval& a);
/// An upper bound of |a|; infinite if `a` is undefined.
double magnitude(const MpInterval& a);
inline long precision(const MpInterval& a) {
  return a.bits();
}
inline const MpInterval& to_interval(const MpInterval& a) {
  return a;
}

/// The ends and the middle of a defined interval. They are exact, except that an end below 2^-2^20
/// in size moves outward. Throws UndecidedError for one above 2^2^20.
Rational lower_rational(const MpInterval& a);
Rational upper_rational(const MpInterval& a);
Rational middle_rational(const MpInterval& a);
/// The base-2 logarithm of an upper bound of |a|, or of the width, rounded up. These do not
/// overflow; they are very negative for 0 and very positive for an undefined interval.
long magnitude_exponent(const MpInterval& a);
long width_exponent(const MpInterval& a);
double approx(const MpInterval& a);

template <>
class ProductSum<MpInterval> {
public:
  explicit ProductSum(MpInterval start) : sum_(std::move(start)), product_(sum_.bits()) {}
  ProductSum(const MpInterval& a, const MpInterval& b) : sum_(a * b), product_(sum_.bits()) {}

  void add(const MpInterval& a, const MpInterval& b);
  void subtract(const MpInterval& a, const MpInterval& b);
  MpInterval take() { return std::move(sum_); }

private:
  /// Leaves a * b in `product_`, or returns false if it is exactly zero.
  bool multiply(const MpInterval& a, const MpInterval& b);

  MpInterval sum_;
  MpInterval product_;
};

/// A Number that holds a set of reals, and so can stand for a whole stretch of values.
template <class T>
concept IntervalNumber = Number<T> && requires(const T& a) {
  { hull(a, a) } -> std::same_as<T>;
  { symmetric_hull(a) } -> std::same_as<T>;
  { magnitude(a) } -> std::same_as<double>;
  { magnitude_exponent(a) } -> std::same_as<long>;
  { width_exponent(a) } -> std::same_as<long>;
  { precision(a) } -> std::same_as<long>;
  { to_interval(a) } -> std::convertible_to<MpInterval>;
};

} // namespace ecspline::detail
