#pragma once

#include "expression/expression.hpp"

#include <string_view>
#include <vector>

namespace ecspline::detail {

/// Something that must hold for an expression to be defined, or smooth.
struct DomainCondition {
  enum class Need : std::uint8_t { nonzero, positive, nonnegative };

  Expression value;
  Need need;
  /// What it means if it does not hold, such as "a divisor is zero".
  std::string_view fault;
  /// It is about the base of a power whose exponent names a parameter. At a value that makes the
  /// exponent whole, the expression may be valid without it.
  bool waivable = false;
};

/// The conditions, innermost first, under which the constants in `expression` are defined and the
/// rest is analytic in x and t. Products and powers are taken apart, so that a divisor such as
/// (x - 1)^2 is caught by a change of sign.
std::vector<DomainCondition> domain_conditions(const Expression& expression);

/// The weaker ones under which it has a value: a root may be at the edge of its domain.
std::vector<DomainCondition> value_conditions(const Expression& expression);

/// Constant by its form, as "2", "x^0" and "cos(0*x)" are.
bool is_plainly_constant(const Expression& expression);

/// The value of a plainly constant expression, wherever that is defined. Folding may throw.
Expression plain_value(const Expression& expression);

} // namespace ecspline::detail
