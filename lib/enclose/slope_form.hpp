#pragma once

#include "number/mp_interval.hpp"
#include "number/series.hpp"

#include <algorithm>

namespace ecspline::detail {

/// A function of any number of variables s_i in [-1, 1], to first order: at each point its value is
/// the centre plus the sum of slope i times s_i, for some choice of these in their intervals. It is
/// a Number, whose sign holds at every point.
///
/// What is not linear widens the slopes and leaves the centre alone. So a wide centre asks for more
/// bits, and a large slope for a shorter side.
template <IntervalNumber T>
class SlopeForm {
public:
  struct Slope {
    std::size_t axis;
    T value;
  };

  /// An axis without a slope has the slope 0.
  explicit SlopeForm(T centre, std::vector<Slope> slopes = {})
      : centre_(std::move(centre)), slopes_(std::move(slopes)) {}

  [[nodiscard]] const T& centre() const { return centre_; }
  [[nodiscard]] const std::vector<Slope>& slopes() const { return slopes_; }

  /// Holds the sum of the slopes' terms.
  [[nodiscard]] T spread() const {
    T sum = constant(centre_, 0);
    for (const Slope& slope : slopes_) {
      sum = sum + symmetric_hull(slope.value);
    }
    return sum;
  }
  /// Holds every value.
  [[nodiscard]] T range() const { return slopes_.empty() ? centre_ : centre_ + spread(); }

  /// Adds `map` of each slope of `other`, which is another object.
  template <class Map>
  void add_slopes(const SlopeForm& other, const Map& map) {
    slopes_.reserve(other.slopes_.size());
    for (const Slope& slope : other.slopes_) {
      const auto own = std::ranges::find(slopes_, slope.axis, &Slope::axis);
      if (own == slopes_.end()) {
        slopes_.push_back({slope.axis, map(slope.value)});
      } else {
        own->value = own->value + map(slope.value);
      }
    }
  }

  /// With the centre `centre`, and each slope times `factor`.
  [[nodiscard]] SlopeForm mapped(T centre, const T& factor) const {
    SlopeForm result(std::move(centre));
    result.add_slopes(*this, [&](const T& slope) { return slope * factor; });
    return result;
  }

  friend SlopeForm operator+(SlopeForm a, const SlopeForm& b) {
    a.centre_ = a.centre_ + b.centre_;
    a.add_slopes(b, [](const T& slope) { return slope; });
    return a;
  }

  friend SlopeForm operator-(SlopeForm a, const SlopeForm& b) {
    a.centre_ = a.centre_ - b.centre_;
    a.add_slopes(b, [](const T& slope) { return -slope; });
    return a;
  }

  friend SlopeForm operator-(SlopeForm a) {
    a.centre_ = -a.centre_;
    for (Slope& slope : a.slopes_) {
      slope.value = -slope.value;
    }
    return a;
  }

  /// (a + d)(b + e) = a b + (b + e / 2) d + (a + d / 2) e.
  friend SlopeForm operator*(const SlopeForm& a, const SlopeForm& b) {
    SlopeForm product(a.centre_ * b.centre_);
    product.add_share(a, b);
    product.add_share(b, a);
    return product;
  }

  friend SlopeForm operator/(const SlopeForm& a, const SlopeForm& b) { return a * reciprocal(b); }

private:
  void add_share(const SlopeForm& a, const SlopeForm& b) {
    if (!a.slopes_.empty()) {
      const T factor =
          b.slopes_.empty() ? b.centre_ : b.centre_ + b.spread() / constant(b.centre_, 2);
      add_slopes(a, [&](const T& slope) { return slope * factor; });
    }
  }

  T centre_;
  std::vector<Slope> slopes_;
};

/// 1 / (a + d) = 1 / a - d / (a (a + d)).
template <class T>
SlopeForm<T> reciprocal(const SlopeForm<T>& a) {
  const T inverse = reciprocal(a.centre());
  return a.slopes().empty() ? SlopeForm<T>(inverse) : a.mapped(inverse, -inverse / a.range());
}

/// By the mean value theorem. The range holds the centre and every value, and its series is defined
/// only if the function is smooth there.
template <class T>
SlopeForm<T> elementary(Function function, const SlopeForm<T>& a) {
  if (a.slopes().empty()) {
    return SlopeForm<T>(elementary(function, a.centre()));
  }
  const T range = a.range();
  if (const Series<T> whole = elementary(function, Series<T>::variable(range, 1));
      is_defined(whole)) {
    return a.mapped(elementary(function, a.centre()), whole.coefficient(1));
  }
  // A root may reach the edge of its domain. The slopes stay, as a record of the axes to blame.
  const T plain = elementary(function, range);
  return a.mapped(plain, constant(plain, 0));
}

template <class T>
SlopeForm<T> hull(const SlopeForm<T>& a, const SlopeForm<T>& b) {
  const T zero = constant(a.centre(), 0);
  if (a.slopes().empty() && b.slopes().empty()) {
    return SlopeForm<T>(hull(a.centre(), b.centre()));
  }
  return a + (b - a) * SlopeForm<T>(hull(zero, constant(zero, 1)));
}

template <class T>
SlopeForm<T> constant(const SlopeForm<T>& like, long value) {
  return SlopeForm<T>(constant(like.centre(), value));
}

template <class T>
SlopeForm<T> constant(const SlopeForm<T>& like, const Rational& value) {
  return SlopeForm<T>(constant(like.centre(), value));
}

template <class T>
SlopeForm<T> pi(const SlopeForm<T>& like) {
  return SlopeForm<T>(pi(like.centre()));
}

template <class T>
SlopeForm<T> undefined(const SlopeForm<T>& like) {
  return SlopeForm<T>(undefined(like.centre()));
}

template <class T>
SlopeForm<T> symmetric_hull(const SlopeForm<T>& a) {
  return SlopeForm<T>(symmetric_hull(a.range()));
}

template <class T>
Sign sign(const SlopeForm<T>& a) {
  return sign(a.range());
}

template <class T>
bool is_defined(const SlopeForm<T>& a) {
  return is_defined(a.range());
}

template <class T>
double pivot_score(const SlopeForm<T>& a) {
  return pivot_score(a.range());
}

template <class T>
double magnitude(const SlopeForm<T>& a) {
  return magnitude(a.range());
}

template <class T>
long magnitude_exponent(const SlopeForm<T>& a) {
  return magnitude_exponent(a.range());
}

template <class T>
long width_exponent(const SlopeForm<T>& a) {
  return width_exponent(a.range());
}

template <class T>
long precision(const SlopeForm<T>& a) {
  return precision(a.centre());
}

template <class T>
MpInterval to_interval(const SlopeForm<T>& a) {
  return to_interval(a.range());
}

} // namespace ecspline::detail
