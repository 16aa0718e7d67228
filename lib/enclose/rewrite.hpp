#pragma once

#include "expression/expression.hpp"

#include <array>

// Building functions on a box, whose variables are t along axis 0 and x along axis 1.

namespace ecspline::detail {

inline bool varies_along(const Expression& function, std::size_t axis) {
  return axis == 0 ? function.uses_t() : function.uses_x();
}

inline bool mixes_axes(const Expression& function) {
  return function.uses_t() && function.uses_x();
}

/// `start` plus the variable of `axis`.
inline Expression offset_from(const Expression& start, std::size_t axis) {
  const Expression variable = Expression::symbol(axis == 0 ? Op::t : Op::x);
  return start.is_number() && start.number() == 0 ? variable : start + variable;
}

/// With `inner` in place of the variable of each axis.
inline Expression composed(const Expression& function, const std::array<Expression, 2>& inner) {
  return substitute(function, [&](const Expression& leaf) {
    return std::optional(leaf.op() == Op::parameter ? leaf : inner[leaf.op() == Op::t ? 0 : 1]);
  });
}

inline Expression power_of(const Expression& base, const Rational& exponent) {
  return exponent == 1 ? base : Expression::binary(Op::power, base, Expression(exponent));
}

} // namespace ecspline::detail
