#pragma once

#include "expression/expression.hpp"
#include "number/matrix.hpp"

#include <string>
#include <vector>

// What is known exactly about a section at an end of its interval. All functions here are functions
// of u, where u^root is the distance from that end; in an expression, t stands for u.

namespace ecspline::detail {

enum class End : std::uint8_t { left, right };

/// An analytic function that starts with `zeros` vanishing coefficients, divided by u^zeros.
struct Quotient {
  Expression dividend;
  std::size_t zeros = 0;
};

/// The variable at an end, and the quotients that expressions in it may name as parameters.
struct Chart {
  long root = 1;
  /// Each names only earlier ones.
  std::vector<Quotient> quotients{};

  /// No parameter of a space can have this name.
  static std::string name_of(std::size_t quotient) { return '#' + std::to_string(quotient); }
};

/// weight * u^exponent * factor(u), with a factor that is analytic at 0.
struct EndTerm {
  Expression weight;
  Expression factor;
  /// Exponents that differ by a whole number form a family. Family 0 has the whole numbers.
  std::size_t family = 0;
  /// The exponent, less that of the family.
  long offset = 0;
};

/// A function whose terms start at one order, once what cancels between them is taken out.
struct EndFunction {
  struct Part {
    Expression weight;
    Expression factor;
    /// The part is weight * u^(order + excess) * (the rest of the factor) / u^dropped, where the
    /// rest lacks the first `dropped` terms of the Taylor series.
    std::size_t dropped = 0;
    /// The number 0, or else positive.
    Expression excess;
  };

  Expression order;
  /// The coefficient of u^order, which is not zero.
  Expression lead;
  std::vector<Part> parts;
};

/// An expression in a free parameter that must not be zero for an expansion to hold.
struct Assumption {
  Expression value;
  /// What a zero means.
  std::string_view fault;
};

struct EndExpansion {
  Chart chart;
  /// The exponent of each family.
  std::vector<Expression> families;
  /// Each of the form's functions, as a sum.
  std::vector<std::vector<EndTerm>> functions;
  /// With the constants they span the section. Their orders are positive, and rise.
  std::vector<EndFunction> basis;
  /// The form's domain conditions.
  std::vector<EndFunction> conditions;

  /// In place of basis_derivatives. Row 0 has the values. Row k has the coefficients of basis
  /// function k - 1, scaled to be the derivatives of order k up to `smoothness`, and to have the
  /// signs that those would have. The first k rows vanish exactly for a function with k zeros.
  Matrix<Expression> jets;
  /// The highest r such that the orders begin 0, 1, ..., r and all functions have r derivatives.
  std::size_t smoothness = 0;
  /// For each of the form's functions, the most zeros that an element in which it occurs can have.
  std::vector<std::size_t> most_zeros;
  /// About the lowest power of the distance that may occur and is not whole. It only steers
  /// choices.
  std::optional<double> roughness;
  /// False for an end that needs no expansion.
  bool degenerate = true;
};

} // namespace ecspline::detail
