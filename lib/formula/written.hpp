#pragma once

#include "expression/expression.hpp"

#include <ecspline/conditions.hpp>

#include <utility>
#include <vector>

// Sums and products as a person writes them: with no factor 1, and no "+ -".

namespace ecspline::detail {

struct WrittenProduct {
  Rational unit = 1;
  /// With their exponents, which are negative below the line.
  std::vector<std::pair<Expression, long>> factors{};

  /// Joins equal factors, and moves a number into the unit.
  void multiply(const Expression& factor, long exponent = 1);
  /// Writes cos a / sin a as cot a, and so on. Both have the same poles.
  void join_tangents();
  [[nodiscard]] Expression expression() const;
};

/// In the order given, except that a positive term comes first.
Expression written_sum(std::vector<WrittenProduct> terms);

/// `multiple` times `angle`, which may itself be a multiple: 2 times w/4 is w/2.
Expression written_multiple(const Rational& multiple, const Expression& angle);

std::size_t written_length(const Expression& expression);

ClosedForm closed_form(const Expression& expression);
std::vector<ClosedForm> closed_forms(const std::vector<Expression>& expressions);

} // namespace ecspline::detail
