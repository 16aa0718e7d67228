#pragma once

#include "expression/normal_form.hpp"
#include "number/number.hpp"

namespace ecspline::detail {

/// A constant in closed form, which may name parameters, as a Number: a quotient of normal forms.
/// It knows no domains, so its value means something only where an enclosure shows it defined.
/// One that grows too large is undefined.
class Formal {
public:
  /// Zero.
  Formal() = default;
  explicit Formal(const Rational& value) : Formal(NormalForm(value), NormalForm(Rational(1))) {}
  explicit Formal(const Expression& constant);

  /// Of a defined number.
  [[nodiscard]] Expression expression() const;
  [[nodiscard]] Expression numerator() const { return top_.expression(); }
  [[nodiscard]] std::optional<Rational> rational() const;

  friend Formal operator+(const Formal& a, const Formal& b);
  friend Formal operator-(const Formal& a);
  friend Formal operator*(const Formal& a, const Formal& b);
  friend Formal operator/(const Formal& a, const Formal& b);
  friend Formal elementary(Function function, const Formal& a);
  friend Formal pi(const Formal& like);
  friend Formal undefined(const Formal& like);
  friend bool is_defined(const Formal& a) { return !a.bottom_.is_zero(); }

private:
  Formal(NormalForm top, NormalForm bottom);
  static Formal atom(const Expression& expression);

  NormalForm top_;
  /// 1, unless it is a sum that names a parameter. 0 marks an undefined number.
  NormalForm bottom_{Rational(1)};
};

inline Formal operator-(const Formal& a, const Formal& b) {
  return a + -b;
}
inline Formal constant(const Formal& /*like*/, const Rational& value) {
  return Formal(value);
}
inline Formal constant(const Formal& /*like*/, long value) {
  return Formal(Rational(value));
}

/// A number that names a parameter is zero if it is so by its form, and else of unknown sign.
Sign sign(const Formal& a);

} // namespace ecspline::detail
