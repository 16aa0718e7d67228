#pragma once

#include "number/function.hpp"
#include "number/rational.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace ecspline::detail {

enum class Op : std::uint8_t {
  number,
  pi,
  e,
  x,
  t,
  parameter, // leaves
  negate,
  call, // one operand: left()
  add,
  subtract,
  multiply,
  divide,
  power
};

struct Node;

/// An immutable expression tree. The parser bounds its depth, so walks may recurse.
///
/// Operations on two numbers are folded, so a rational constant is a single `number` leaf. Folding
/// throws InputError for a division by zero, or for a result past the limit on size.
class Expression {
public:
  /// Zero.
  Expression();
  explicit Expression(Rational value);
  explicit Expression(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  /// A number from two integers that are already in lowest terms; the cheapest way to make one.
  static Expression reduced_fraction(long numerator, unsigned long denominator);
  /// One of pi, e, x and t.
  static Expression symbol(Op op);
  static Expression parameter(std::string name);
  static Expression call(Function function, const Expression& argument);
  /// One of add, subtract, multiply, divide and power.
  static Expression binary(Op op, const Expression& left, const Expression& right);
  Expression operator-() const;

  [[nodiscard]] Op op() const;
  [[nodiscard]] bool is_number() const { return op() == Op::number; }
  [[nodiscard]] bool is_whole() const { return is_number() && is_integer(number()); }
  /// Whether it is written as this number.
  [[nodiscard]] bool is(long value) const { return is_number() && number() == value; }
  [[nodiscard]] bool calls(Function f) const { return op() == Op::call && function() == f; }
  [[nodiscard]] const Rational& number() const;
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] Function function() const;
  [[nodiscard]] const Expression& left() const;
  [[nodiscard]] const Expression& right() const;
  [[nodiscard]] std::span<const Expression> operands() const;
  /// The same operation on what `map` makes of each operand, from the left. A leaf stays.
  [[nodiscard]] Expression mapped(const std::function<Expression(const Expression&)>& map) const;

  // These take constant time.
  [[nodiscard]] bool uses_x() const;
  [[nodiscard]] bool uses_t() const;
  [[nodiscard]] bool uses_parameters() const;
  [[nodiscard]] bool is_constant() const { return !uses_x() && !uses_t(); }
  /// 1 for a leaf.
  [[nodiscard]] std::size_t depth() const;

  [[nodiscard]] const std::shared_ptr<const Node>& node() const { return node_; }

private:
  std::shared_ptr<const Node> node_;
};

inline Expression operator+(const Expression& a, const Expression& b) {
  return Expression::binary(Op::add, a, b);
}
inline Expression operator-(const Expression& a, const Expression& b) {
  return Expression::binary(Op::subtract, a, b);
}
inline Expression operator*(const Expression& a, const Expression& b) {
  return Expression::binary(Op::multiply, a, b);
}
inline Expression operator/(const Expression& a, const Expression& b) {
  return Expression::binary(Op::divide, a, b);
}
inline Expression raised(const Expression& base, const Expression& exponent) {
  return Expression::binary(Op::power, base, exponent);
}

/// Text that parses back to the same tree.
std::string to_text(const Expression& expression);

/// Calls `visit` with the name at each parameter leaf.
void for_each_parameter(const Expression& expression,
                        const std::function<void(const std::string&)>& visit);

/// Whether `matches` holds for one of the calls in `expression`.
bool any_call(const Expression& expression, const std::function<bool(const Expression&)>& matches);

/// Replaces each x, t or parameter leaf for which `replacement` gives a value, and folds again.
Expression
substitute(const Expression& expression,
           const std::function<std::optional<Expression>(const Expression& leaf)>& replacement);

Expression with_parameter(const Expression& expression, std::string_view name,
                          const Expression& value);

} // namespace ecspline::detail
