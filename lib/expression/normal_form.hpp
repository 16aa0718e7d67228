#pragma once

#include "expression/expression.hpp"

#include <map>
#include <optional>
#include <string>

namespace ecspline::detail {

/// A sum of rational multiples of products of whole powers of atoms. An atom is anything that is
/// not expanded: pi, a parameter, a call. Equal forms have equal values wherever both are defined;
/// unequal forms prove nothing.
class NormalForm {
public:
  NormalForm() = default;
  explicit NormalForm(const Rational& value);
  /// What would expand to too many terms stays an atom.
  explicit NormalForm(const Expression& expression);

  [[nodiscard]] Expression expression() const;
  [[nodiscard]] std::optional<Rational> rational() const;
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  /// True for exactly one of a non-zero form and its negation.
  [[nodiscard]] bool leads_positive() const;
  /// The size of the largest coefficient.
  [[nodiscard]] std::size_t coefficient_bits() const;
  /// The quotient, if it is zero or a single term, or `divisor` is a single term.
  [[nodiscard]] std::optional<NormalForm> over(const NormalForm& divisor) const;

  friend NormalForm operator+(NormalForm a, const NormalForm& b);
  friend NormalForm operator*(const NormalForm& a, const NormalForm& b);
  friend NormalForm operator-(NormalForm a);
  friend NormalForm operator-(const NormalForm& a, const NormalForm& b) { return a + -b; }
  friend bool operator<(const NormalForm& a, const NormalForm& b) { return a.terms_ < b.terms_; }

private:
  struct Atom {
    std::string text;
    Expression expression;
    friend bool operator<(const Atom& a, const Atom& b) { return a.text < b.text; }
  };
  using Monomial = std::map<Atom, long>;

  static NormalForm atom(const Expression& expression);
  static std::optional<NormalForm> expand(const Expression& expression);
  [[nodiscard]] std::optional<NormalForm> power(long exponent) const;
  void add_term(const Monomial& monomial, const Rational& coefficient);

  std::map<Monomial, Rational> terms_;
};

/// b - a with what cancels taken out, so that its enclosure is tight.
Expression simplified_difference(const Expression& b, const Expression& a);

} // namespace ecspline::detail
