#pragma once

#include "number/number.hpp"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

namespace ecspline::detail {

/// A Taylor series cut after `order`, with coefficients in any Number, itself a Number.
///
/// With interval coefficients and a variable whose value is an interval, coefficient k encloses
/// f^(k)(x) / k! for every x in it. Trailing coefficients that are exactly zero are not stored, so
/// constants and polynomials are cheap. Signs are those of the value.
template <class T>
class Series {
public:
  Series(T value, std::size_t order) : order_(order) { terms_.push_back(std::move(value)); }

  static Series variable(const T& value, std::size_t order) {
    Series result(value, order);
    if (order > 0) {
      result.append(constant(value, 1));
    }
    return result;
  }

  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] const T& value() const { return terms_.front(); }
  /// The number of stored coefficients, which `operator[]` reaches.
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  const T& operator[](std::size_t k) const { return terms_[k]; }
  [[nodiscard]] T coefficient(std::size_t k) const {
    return k < size() ? terms_[k] : constant(value(), 0);
  }
  void append(T coefficient) {
    assert(size() <= order_);
    terms_.push_back(std::move(coefficient));
  }

  /// The derivatives of order 0 to `order`.
  [[nodiscard]] std::vector<T> derivatives() const {
    std::vector<T> result{value()};
    T factorial = constant(value(), 1);
    for (std::size_t k = 1; k <= order_; ++k) {
      factorial = factorial * constant(value(), static_cast<long>(k));
      result.push_back(k < size() ? terms_[k] * factorial : coefficient(k));
    }
    return result;
  }

private:
  std::size_t order_;
  std::vector<T> terms_;
};

template <class T>
Series<T> constant(const Series<T>& like, long value) {
  return {constant(like.value(), value), like.order()};
}

template <class T>
Series<T> constant(const Series<T>& like, const Rational& value) {
  return {constant(like.value(), value), like.order()};
}

template <class T>
Series<T> pi(const Series<T>& like) {
  return {pi(like.value()), like.order()};
}

template <class T>
Series<T> undefined(const Series<T>& like) {
  Series<T> result(undefined(like.value()), like.order());
  while (result.size() <= like.order()) {
    result.append(undefined(like.value()));
  }
  return result;
}

template <class T>
Sign sign(const Series<T>& a) {
  const Sign of_value = sign(a.value());
  return of_value == Sign::zero && a.size() > 1 ? Sign::unknown : of_value;
}

template <class T>
bool is_defined(const Series<T>& a) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (!is_defined(a[k])) {
      return false;
    }
  }
  return true;
}

template <class T>
double pivot_score(const Series<T>& a) {
  return pivot_score(a.value());
}

template <class T>
Series<T> operator-(const Series<T>& a) {
  Series<T> result(-a[0], a.order());
  for (std::size_t k = 1; k < a.size(); ++k) {
    result.append(-a[k]);
  }
  return result;
}

template <class T>
Series<T> operator+(const Series<T>& a, const Series<T>& b) {
  const Series<T>& longer = a.size() >= b.size() ? a : b;
  Series<T> result(a[0] + b[0], a.order());
  for (std::size_t k = 1; k < longer.size(); ++k) {
    result.append(k < std::min(a.size(), b.size()) ? a[k] + b[k] : longer[k]);
  }
  return result;
}

template <class T>
Series<T> operator-(const Series<T>& a, const Series<T>& b) {
  return a + -b;
}

namespace series {

/// Coefficient k of a b, which must have a stored term.
template <class T>
T convolve(const Series<T>& a, const Series<T>& b, std::size_t k) {
  const std::size_t first = k < b.size() ? 0 : k + 1 - b.size();
  ProductSum<T> sum(a[first], b[k - first]);
  for (std::size_t j = first + 1; j <= k && j < a.size(); ++j) {
    sum.add(a[j], b[k - j]);
  }
  return sum.take();
}

/// The derivative of a series that is not constant.
template <class T>
Series<T> slope(const Series<T>& a) {
  Series<T> result(a[1], a.order());
  for (std::size_t k = 2; k < a.size(); ++k) {
    result.append(a[k] * constant(a[0], static_cast<long>(k)));
  }
  return result;
}

/// Coefficient k of the y with y' = du * factor.
template <class T>
T integrate(const Series<T>& du, const Series<T>& factor, std::size_t k) {
  if (k >= du.size() + factor.size()) {
    return constant(du[0], 0);
  }
  return convolve(du, factor, k - 1) / constant(du[0], static_cast<long>(k));
}

} // namespace series

template <class T>
Series<T> operator*(const Series<T>& a, const Series<T>& b) {
  Series<T> result(a[0] * b[0], a.order());
  for (std::size_t k = 1; k <= a.order() && k + 1 < a.size() + b.size(); ++k) {
    result.append(series::convolve(a, b, k));
  }
  return result;
}

template <class T>
Series<T> square(const Series<T>& a) {
  Series<T> result(square(a[0]), a.order());
  for (std::size_t k = 1; k <= a.order() && k + 1 < 2 * a.size(); ++k) {
    result.append(series::convolve(a, a, k));
  }
  return result;
}

template <class T>
Series<T> operator/(const Series<T>& a, const Series<T>& b) {
  Series<T> result(a[0] / b[0], a.order());
  const std::size_t size = b.size() == 1 ? a.size() : a.order() + 1;
  for (std::size_t k = 1; k < size; ++k) {
    ProductSum<T> sum(a.coefficient(k));
    for (std::size_t j = 1; j <= k && j < b.size(); ++j) {
      sum.subtract(b[j], result[k - j]);
    }
    result.append(sum.take() / b[0]);
  }
  return result;
}

namespace series {

/// y(u) where y' = flip * z and z' = turn * flip * y, with flip and turn ±1.
template <class T>
Series<T> oscillate(Series<T> y, Series<T> z, const Series<T>& du, bool flip, bool turn) {
  for (std::size_t k = 1; k <= y.order(); ++k) {
    const T next_y = integrate(du, z, k);
    const T next_z = integrate(du, y, k);
    y.append(flip ? -next_y : next_y);
    z.append(flip != turn ? -next_z : next_z);
  }
  return y;
}

/// y(u) where y' = linear + quadratic * y^2.
template <class T>
Series<T> riccati(Series<T> y, const Series<T>& du, long linear, long quadratic) {
  const T weight = constant(y[0], quadratic);
  Series<T> rate(constant(y[0], linear) + weight * square(y[0]), y.order());
  for (std::size_t k = 1; k <= y.order(); ++k) {
    y.append(integrate(du, rate, k));
    rate.append(weight * convolve(y, y, k));
  }
  return y;
}

/// The y with y' = rate * y.
template <class T>
Series<T> grow(Series<T> y, const Series<T>& rate) {
  for (std::size_t k = 1; k <= y.order(); ++k) {
    y.append(integrate(rate, y, k));
  }
  return y;
}

/// |u|, from its value `y`. Where u may be zero it has no derivative.
template <class T>
Series<T> absolute(Series<T> y, const Series<T>& u) {
  if (const Sign found = sign(u[0]); is_nonzero(found)) {
    return found == Sign::positive ? u : -u;
  }
  while (y.size() <= y.order()) {
    y.append(undefined(u[0]));
  }
  return y;
}

template <class T>
Series<T> square_root(Series<T> y, const Series<T>& u) {
  const T twice = y[0] + y[0];
  for (std::size_t k = 1; k <= y.order(); ++k) {
    ProductSum<T> sum(u.coefficient(k));
    for (std::size_t j = 1; j < k; ++j) {
      sum.subtract(y[j], y[k - j]);
    }
    y.append(sum.take() / twice);
  }
  return y;
}

} // namespace series

/// Each function satisfies a differential equation, which gives its coefficients one by one.
template <class T>
Series<T> elementary(Function function, const Series<T>& u) {
  const auto start = [&](Function f) { return Series<T>(elementary(f, u[0]), u.order()); };
  Series<T> y = start(function);
  if (u.size() == 1) {
    return y;
  }
  const Series<T> du = series::slope(u);
  const Series<T> one = constant(u, 1);
  const auto with_rate = [&](const Series<T>& rate) { // y' = rate
    for (std::size_t k = 1; k <= y.order(); ++k) {
      y.append(series::integrate(du, rate, k));
    }
    return std::move(y);
  };
  const auto inverse_root = [&](const Series<T>& a) { return one / elementary(Function::sqrt, a); };
  switch (function) {
  case Function::sqrt:
    return series::square_root(std::move(y), u);
  case Function::exp:
    return series::grow(std::move(y), du);
  case Function::cbrt:
    return series::grow(std::move(y), du / (constant(u, 3) * u));
  case Function::abs:
    return series::absolute(std::move(y), u);
  case Function::sec:
    return one / elementary(Function::cos, u);
  case Function::csc:
    return one / elementary(Function::sin, u);
  case Function::sech:
    return series::grow(std::move(y), -du * elementary(Function::tanh, u));
  case Function::csch:
    return series::grow(std::move(y), -du * elementary(Function::coth, u));
  case Function::sin:
    return series::oscillate(std::move(y), start(Function::cos), du, false, true);
  case Function::cos:
    return series::oscillate(std::move(y), start(Function::sin), du, true, true);
  case Function::sinh:
    return series::oscillate(std::move(y), start(Function::cosh), du, false, false);
  case Function::cosh:
    return series::oscillate(std::move(y), start(Function::sinh), du, false, false);
  case Function::tan:
    return series::riccati(std::move(y), du, 1, 1);
  case Function::cot:
    return series::riccati(std::move(y), du, -1, -1);
  case Function::tanh:
  case Function::coth:
    return series::riccati(std::move(y), du, 1, -1);
  case Function::log:
    return with_rate(one / u);
  case Function::log10:
    return with_rate(one / (elementary(Function::log, constant(u, 10)) * u));
  case Function::log2:
    return with_rate(one / (elementary(Function::log, constant(u, 2)) * u));
  case Function::asin:
    return with_rate(inverse_root(one - square(u)));
  case Function::acos:
    return with_rate(-inverse_root(one - square(u)));
  case Function::atan:
    return with_rate(one / (one + square(u)));
  case Function::asinh:
    return with_rate(inverse_root(square(u) + one));
  case Function::acosh:
    return with_rate(inverse_root(square(u) - one));
  case Function::atanh:
    return with_rate(one / (one - square(u)));
  }
  return undefined(u);
}

} // namespace ecspline::detail
