#pragma once

#include "expression/evaluate.hpp"
#include "formula/theorem.hpp"
#include "number/mp_interval.hpp"

// Chooses the shortest of several ways to write an element of a Field.

namespace ecspline::detail {

/// A FactorWriter. It may divide by what is positive, and so arrive at tanh, coth, tan and cot.
Expression short_condition(Field& field, const RationalFunction& polynomial,
                           const KnownSign& known);

struct Multiple {
  RationalFunction weight;
  Expression function;
};

/// The sum of these multiples, with what their weights share taken out. Factors are turned so that
/// they are positive at `usual`, for small t: 1 - t, and not t - 1.
Expression short_sum(Field& field, const std::vector<Multiple>& multiples,
                     const Environment<MpInterval>& usual);

inline Expression short_value(Field& field, const RationalFunction& value,
                              const Environment<MpInterval>& usual) {
  return short_sum(field, {{value, Expression(Rational(1))}}, usual);
}

} // namespace ecspline::detail
