#pragma once

#include "number/allowance.hpp"
#include "number/number.hpp"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

struct EcsplineRing;
struct EcsplineFraction;

namespace ecspline::detail {

/// The exponent of each variable.
using Powers = std::vector<unsigned long>;
/// The coefficient of each term, from the leading one down. None is zero.
using Terms = std::map<Powers, Rational, std::greater<>>;

class RationalFunction;

/// Throws UndecidedError.
[[noreturn]] void throw_formulas_too_large();

/// The rational functions of some variables. It must outlive them, and they stay in one thread.
class FunctionField {
public:
  /// Throws UndecidedError in a build without FLINT.
  FunctionField(std::size_t variables, Allowance allowance);
  FunctionField(const FunctionField&) = delete;
  FunctionField& operator=(const FunctionField&) = delete;
  virtual ~FunctionField();

  [[nodiscard]] RationalFunction number(const Rational& value);
  [[nodiscard]] RationalFunction variable(std::size_t index);
  [[nodiscard]] RationalFunction polynomial(const Terms& terms);
  [[nodiscard]] const Allowance& allowance() const { return allowance_; }

  /// What the variables stand for is the business of a derived class.
  virtual RationalFunction pi() = 0;
  virtual RationalFunction apply(Function function, const RationalFunction& argument) = 0;

  /// Counts work against the limit, and polls the monitor.
  void spend(double work);
  [[nodiscard]] double spent() const { return spent_; }
  /// Takes over the work of a field that came before.
  void resume_from(double spent) { spent_ += spent; }

private:
  friend class RationalFunction;

  std::size_t variables_;
  Allowance allowance_;
  EcsplineRing* ring_ = nullptr;
  double spent_ = 0;
  double next_poll_ = 0;
};

/// A quotient of polynomials with whole coefficients, in lowest terms, held by FLINT.
///
/// It differs from other Numbers in two ways. An operation throws UndecidedError past the limit on
/// size, and Cancelled. And its sign is that of its leading coefficient, which orders the field and
/// lets an elimination find pivots, but says nothing of its values.
class RationalFunction {
public:
  /// Undefined, and of no field: it can only be assigned to.
  RationalFunction() = default;

  [[nodiscard]] FunctionField& field() const { return *field_; }

  // These are for a defined function.
  [[nodiscard]] RationalFunction numerator() const;
  /// Its leading coefficient is positive.
  [[nodiscard]] RationalFunction denominator() const;
  /// Of a polynomial, whose coefficients may be fractions.
  [[nodiscard]] Terms terms() const;
  /// The terms of the numerator and the denominator together.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::optional<Rational> rational() const;
  [[nodiscard]] RationalFunction derivative(std::size_t variable) const;

  struct Factors;
  /// Of a function that is not zero.
  [[nodiscard]] Factors factors() const;

  friend RationalFunction operator+(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator-(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator*(const RationalFunction& a, const RationalFunction& b);
  friend RationalFunction operator/(const RationalFunction& a, const RationalFunction& b);
  friend bool operator==(const RationalFunction& a, const RationalFunction& b);
  friend Sign sign(const RationalFunction& a);
  friend bool is_defined(const RationalFunction& a) { return a.value_ != nullptr; }
  friend RationalFunction undefined(const RationalFunction& like) { return {like.field_, nullptr}; }

private:
  friend class FunctionField;

  /// Takes over `value`.
  RationalFunction(FunctionField* field, EcsplineFraction* value);
  [[nodiscard]] EcsplineRing* ring() const { return field_->ring_; }
  /// `operation` is an EcsplineFractionOperation.
  [[nodiscard]] RationalFunction combined(int operation, const RationalFunction& other) const;

  FunctionField* field_ = nullptr;
  std::shared_ptr<const EcsplineFraction> value_;
};

struct RationalFunction::Factors {
  Rational unit;
  /// Irreducible polynomials, each with coprime whole coefficients of which the leading one is
  /// positive. Those of the denominator have negative exponents.
  std::vector<std::pair<RationalFunction, long>> powers;
};

inline RationalFunction constant(const RationalFunction& like, const Rational& value) {
  return like.field().number(value);
}
inline RationalFunction constant(const RationalFunction& like, long value) {
  return like.field().number(Rational(value));
}
inline RationalFunction operator-(const RationalFunction& a) {
  return constant(a, 0) - a;
}
inline RationalFunction pi(const RationalFunction& like) {
  return like.field().pi();
}
inline RationalFunction elementary(Function function, const RationalFunction& a) {
  return is_defined(a) ? a.field().apply(function, a) : a;
}
inline double pivot_score(const RationalFunction& a) {
  return -static_cast<double>(a.size());
}

} // namespace ecspline::detail
