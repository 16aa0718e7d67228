#pragma once

#include "number/mp_interval.hpp"
#include "number/series.hpp"

#include <cassert>

namespace ecspline::detail {

/// A function of s in [-1, 1], held by a polynomial with interval coefficients: for each s, its
/// value is the polynomial's for some choice of them. It is a Number, whose sign holds for every s.
///
/// One comes from Taylor's theorem, with Lagrange's remainder as its last coefficient, or from
/// arithmetic, which adds what it cuts off to the constant term. Plain intervals, and so Lagrange's
/// remainder, widen the whole spread of s by as much as a computation widens rounding errors.
/// Arithmetic widens only the terms past `order`, so long stretches survive long computations.
template <IntervalNumber T>
class TaylorModel {
public:
  TaylorModel(T value, std::size_t order) : order_(order) { terms_.push_back(std::move(value)); }
  TaylorModel(std::vector<T> terms, std::size_t order) : order_(order), terms_(std::move(terms)) {
    assert(!terms_.empty() && terms_.size() <= order + 1);
  }
  explicit TaylorModel(std::vector<T> terms) : order_(terms.size() - 1), terms_(std::move(terms)) {
    assert(!terms_.empty());
  }

  /// The function that runs from `from` to `to`. The order is at least 1.
  static TaylorModel between(const Rational& from, const Rational& to, const T& like,
                             std::size_t order) {
    return {std::vector{constant(like, Rational((from + to) / 2)),
                        constant(like, Rational((to - from) / 2))},
            order};
  }

  /// Of f(centre + s radius), by Taylor's theorem. `coefficients` are those of f at the centre, but
  /// the last holds its own all over the piece. If that lies on one side, so must s.
  static TaylorModel expanded(std::vector<T> coefficients, const T& radius) {
    T power = radius;
    for (std::size_t k = 1; k < coefficients.size(); ++k, power = power * radius) {
      coefficients[k] = coefficients[k] * power;
    }
    return TaylorModel(std::move(coefficients));
  }

  /// From the series at the centre, and the series over the piece, which is best one order longer.
  /// The model is undefined unless both are wholly defined, as the theorem needs smoothness.
  static TaylorModel expanded(const Series<T>& centre, const Series<T>& whole, const T& radius) {
    const std::size_t order = std::min(centre.order() + 1, whole.order());
    std::vector<T> coefficients;
    coefficients.reserve(order + 1);
    for (std::size_t k = 0; k < order; ++k) {
      coefficients.push_back(centre.coefficient(k));
    }
    const bool smooth = is_defined(centre) && is_defined(whole);
    coefficients.push_back(smooth ? whole.coefficient(order) : undefined(whole.value()));
    return expanded(std::move(coefficients), radius);
  }

  /// Where arithmetic cuts its results.
  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] std::size_t degree() const { return terms_.size() - 1; }
  [[nodiscard]] const std::vector<T>& terms() const { return terms_; }
  const T& operator[](std::size_t k) const { return terms_[k]; }

  /// Holds every value.
  [[nodiscard]] T range() const {
    T sum = terms_[0];
    for (std::size_t k = 1; k < terms_.size(); ++k) {
      sum = sum + symmetric_hull(terms_[k]);
    }
    return sum;
  }

  /// Holds the values at `s`, less the terms below `first` and divided by s^first.
  ///
  /// By Horner's rule. With `s` on one side of 0, terms that share a sign do not cancel, however
  /// small the first ones are: that proves a piece that ends next to a zero, simple or not.
  [[nodiscard]] T over(const T& s, std::size_t first = 0) const {
    assert(first <= degree());
    T sum = terms_.back();
    for (std::size_t k = degree(); k-- > first;) {
      sum = terms_[k] + s * sum;
    }
    return sum;
  }

  /// How many coefficients at the front are lost in their own rounding errors.
  [[nodiscard]] std::size_t leading_blurred() const {
    std::size_t count = 0;
    while (count < degree() && sign(terms_[count]) == Sign::unknown) {
      ++count;
    }
    return count;
  }

  /// What the last coefficient becomes if a positive degree is lowered by one.
  [[nodiscard]] T last_if_shortened() const {
    assert(degree() > 0);
    return terms_[degree() - 1] + symmetric_hull(terms_.back());
  }
  void shorten() {
    terms_[degree() - 1] = last_if_shortened();
    terms_.pop_back();
  }

  /// Also holds whatever differs by at most `error`.
  TaylorModel widened(const T& error) && {
    terms_[0] = terms_[0] + symmetric_hull(error);
    return std::move(*this);
  }

private:
  std::size_t order_;
  std::vector<T> terms_;
};

namespace polynomial {

/// Holds the terms of a b past `order`, at every s.
template <class T>
T cut_terms(const std::vector<T>& a, const std::vector<T>& b, std::size_t order) {
  T tail = constant(a[0], 0);
  ProductSum<T> sum(tail);
  for (std::size_t i = 1, j = b.size(); i < a.size(); ++i) {
    for (; j > order + 1 - i; --j) {
      tail = tail + symmetric_hull(b[j - 1]);
    }
    sum.add(a[i], tail);
  }
  return sum.take();
}

template <class T, class Combine>
TaylorModel<T> termwise(const TaylorModel<T>& a, const TaylorModel<T>& b, Combine combine) {
  const T zero = constant(a.terms()[0], 0);
  const std::size_t size = std::max(a.terms().size(), b.terms().size());
  std::vector<T> terms;
  terms.reserve(size);
  for (std::size_t k = 0; k < size; ++k) {
    terms.push_back(combine(k < a.terms().size() ? a.terms()[k] : zero,
                            k < b.terms().size() ? b.terms()[k] : zero));
  }
  return {std::move(terms), a.order()};
}

/// Over a stretch too long for a polynomial, the plain interval is the better enclosure.
template <class T>
TaylorModel<T> narrower(TaylorModel<T> expanded, const T& plain) {
  if (!is_defined(plain) || width_exponent(plain) <= width_exponent(expanded.terms()[0]) ||
      !is_defined(expanded)) {
    return {plain, expanded.order()};
  }
  return expanded;
}

} // namespace polynomial

template <class T>
TaylorModel<T> operator+(const TaylorModel<T>& a, const TaylorModel<T>& b) {
  return polynomial::termwise(a, b, [](const T& x, const T& y) { return x + y; });
}

template <class T>
TaylorModel<T> operator-(const TaylorModel<T>& a, const TaylorModel<T>& b) {
  return polynomial::termwise(a, b, [](const T& x, const T& y) { return x - y; });
}

template <class T>
TaylorModel<T> operator-(const TaylorModel<T>& a) {
  return polynomial::termwise(a, a, [](const T& x, const T& /*same*/) { return -x; });
}

template <class T>
TaylorModel<T> hull(const TaylorModel<T>& a, const TaylorModel<T>& b) {
  return polynomial::termwise(a, b, [](const T& x, const T& y) { return hull(x, y); });
}

template <class T>
TaylorModel<T> operator*(const TaylorModel<T>& left, const TaylorModel<T>& right) {
  const std::vector<T>& a = left.terms();
  const std::vector<T>& b = right.terms();
  const std::size_t full = a.size() + b.size() - 1;
  const std::size_t size = std::min(full, left.order() + 1);
  std::vector<T> terms;
  terms.reserve(size);
  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t first = k < b.size() ? 0 : k + 1 - b.size();
    ProductSum<T> sum(a[first], b[k - first]);
    for (std::size_t j = first + 1; j <= k && j < a.size(); ++j) {
      sum.add(a[j], b[k - j]);
    }
    terms.push_back(sum.take());
  }
  if (size < full) {
    terms[0] = terms[0] + polynomial::cut_terms(a, b, left.order());
  }
  return {std::move(terms), left.order()};
}

/// For any choice of the coefficients of a, the series q of 1 / a has a q = 1 + e, where e is the
/// terms past the order. So 1 / a is q - e / a.
template <class T>
TaylorModel<T> reciprocal(const TaylorModel<T>& divisor) {
  const std::vector<T>& a = divisor.terms();
  const T plain = reciprocal(divisor.range());
  if (a.size() == 1 || !is_defined(plain)) {
    return {plain, divisor.order()};
  }
  std::vector<T> q{reciprocal(a[0])};
  q.reserve(divisor.order() + 1);
  for (std::size_t k = 1; k <= divisor.order(); ++k) {
    ProductSum<T> sum(a[1], q[k - 1]);
    for (std::size_t j = 2; j <= k && j < a.size(); ++j) {
      sum.add(a[j], q[k - j]);
    }
    q.push_back(-(sum.take() * q[0]));
  }
  const T error = polynomial::cut_terms(a, q, divisor.order()) * plain;
  return polynomial::narrower(TaylorModel<T>(std::move(q), divisor.order()).widened(error), plain);
}

template <class T>
TaylorModel<T> operator/(const TaylorModel<T>& a, const TaylorModel<T>& b) {
  return a * reciprocal(b);
}

/// Taylor's theorem at the constant term. The range holds that and every value, so it holds the
/// point of Lagrange's remainder, and its series is defined only if the function is smooth there.
template <class T>
TaylorModel<T> elementary(Function function, const TaylorModel<T>& a) {
  const std::size_t order = a.order();
  if (a.terms().size() == 1) {
    return {elementary(function, a.terms()[0]), order};
  }
  const Series<T> whole = elementary(function, Series<T>::variable(a.range(), order + 1));
  if (!is_defined(whole)) {
    return {whole.value(), order};
  }
  const Series<T> centre = elementary(function, Series<T>::variable(a.terms()[0], order));
  std::vector<T> rest = a.terms();
  rest[0] = constant(rest[0], 0);
  const TaylorModel<T> offset(std::move(rest), order);
  TaylorModel<T> sum(whole.coefficient(order + 1), order);
  for (std::size_t k = order + 1; k-- > 0;) {
    sum = sum * offset + TaylorModel<T>(centre.coefficient(k), order);
  }
  return polynomial::narrower(std::move(sum), whole.value());
}

template <class T>
TaylorModel<T> constant(const TaylorModel<T>& like, long value) {
  return {constant(like.terms()[0], value), like.order()};
}

template <class T>
TaylorModel<T> constant(const TaylorModel<T>& like, const Rational& value) {
  return {constant(like.terms()[0], value), like.order()};
}

template <class T>
TaylorModel<T> pi(const TaylorModel<T>& like) {
  return {pi(like.terms()[0]), like.order()};
}

template <class T>
TaylorModel<T> undefined(const TaylorModel<T>& like) {
  return {undefined(like.terms()[0]), like.order()};
}

template <class T>
TaylorModel<T> symmetric_hull(const TaylorModel<T>& a) {
  return {symmetric_hull(a.range()), a.order()};
}

template <class T>
Sign sign(const TaylorModel<T>& a) {
  return sign(a.range());
}

template <class T>
bool is_defined(const TaylorModel<T>& a) {
  return is_defined(a.range());
}

template <class T>
double pivot_score(const TaylorModel<T>& a) {
  return pivot_score(a.range());
}

template <class T>
double magnitude(const TaylorModel<T>& a) {
  return magnitude(a.range());
}

template <class T>
long magnitude_exponent(const TaylorModel<T>& a) {
  return magnitude_exponent(a.range());
}

template <class T>
long width_exponent(const TaylorModel<T>& a) {
  return width_exponent(a.range());
}

template <class T>
long precision(const TaylorModel<T>& a) {
  return precision(a.terms()[0]);
}

template <class T>
MpInterval to_interval(const TaylorModel<T>& a) {
  return to_interval(a.range());
}

} // namespace ecspline::detail
