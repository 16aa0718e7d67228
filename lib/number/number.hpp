#pragma once

#include "number/function.hpp"
#include "number/rational.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace ecspline::detail {

/// What is proved about a number. Only exact types and plain floats ever say `zero`.
enum class Sign : std::uint8_t { negative, zero, positive, unknown };

inline Sign sign_of_integer(int value) {
  return value == 0 ? Sign::zero : value > 0 ? Sign::positive : Sign::negative;
}

inline bool is_nonzero(Sign sign) {
  return sign == Sign::negative || sign == Sign::positive;
}

/// A number type of the cascade.
///
/// No operation throws or traps. One that may be outside its domain, overflows or outgrows a limit
/// gives an undefined number, whose sign is unknown and which makes every result undefined. New
/// numbers are made `like` an old one, which carries the precision: there is no global default.
template <class T>
concept Number = requires(const T& like, T& target, long integer, const Rational& rational) {
  { like + like } -> std::same_as<T>;
  { like - like } -> std::same_as<T>;
  { like* like } -> std::same_as<T>;
  { like / like } -> std::same_as<T>;
  { -like } -> std::same_as<T>;
  { constant(like, integer) } -> std::same_as<T>;
  { constant(like, rational) } -> std::same_as<T>;
  { pi(like) } -> std::same_as<T>;
  { undefined(like) } -> std::same_as<T>;
  { elementary(Function::exp, like) } -> std::same_as<T>;
  { sign(like) } -> std::same_as<Sign>;
  { is_defined(like) } -> std::same_as<bool>;
  /// Only chooses among pivots that are proved non-zero; the higher the better.
  { pivot_score(like) } -> std::same_as<double>;
};

/// Interval types overload this, since x * x would hold negative numbers.
template <class T>
T square(const T& value) {
  return value * value;
}

template <class T>
T reciprocal(const T& value) {
  return constant(value, 1) / value;
}

/// Needs no logarithm, so the base may be negative or hold 0.
template <class T>
T integer_power(const T& base, long exponent) {
  if (exponent < 0) {
    return reciprocal(integer_power(base, -exponent));
  }
  if (exponent == 0) {
    return is_defined(base) ? constant(base, 1) : base;
  }
  if (exponent == 1) {
    return base;
  }
  const T even = square(integer_power(base, exponent / 2));
  return exponent % 2 == 0 ? even : even * base;
}

/// Sums of products, the inner loop of everything. Types specialise it to be faster.
template <class T>
class ProductSum {
public:
  explicit ProductSum(T start) : sum_(std::move(start)) {}
  ProductSum(const T& a, const T& b) : sum_(a * b) {}

  void add(const T& a, const T& b) { sum_ = sum_ + a * b; }
  void subtract(const T& a, const T& b) { sum_ = sum_ - a * b; }
  /// Call once.
  T take() { return std::move(sum_); }

private:
  T sum_;
};

/// The sum of a(row, k) b(k, column) for k from `begin` to before `end`, which is larger.
template <class A, class B>
[[gnu::always_inline]] inline auto product_entry(const A& a, const B& b, std::size_t row,
                                                 std::size_t column, std::size_t begin,
                                                 std::size_t end) {
  ProductSum<std::decay_t<decltype(a(row, begin))>> sum(a(row, begin), b(begin, column));
  for (std::size_t k = begin + 1; k < end; ++k) {
    sum.add(a(row, k), b(k, column));
  }
  return sum.take();
}

template <class T>
void add_product(T& sum, const T& a, const T& b) {
  ProductSum<T> result(std::move(sum));
  result.add(a, b);
  sum = result.take();
}

} // namespace ecspline::detail
