#pragma once

#include "formula/theorem.hpp"

namespace ecspline::detail {

/// An open interval. An empty end is unbounded.
struct SolvedInterval {
  std::optional<Expression> min;
  std::optional<Expression> max;
};

struct Solution {
  /// Where all the assumptions and conditions are positive, in order.
  std::vector<SolvedInterval> intervals;
  /// The ends that are zeros of an assumption. The suitable values may go on past those.
  std::vector<Expression> assumed_ends;
  /// Those of the conditions that it takes to say so.
  std::vector<Expression> conditions;

  [[nodiscard]] bool is_assumed(const Expression& end) const;
};

/// For a theorem with one free parameter. Empty unless each end has a closed form, and each
/// comparison is proved.
std::optional<Solution> solve_theorem(const Theorem& theorem, const Allowance& allowance);

} // namespace ecspline::detail
