#pragma once

#include "number/allowance.hpp"
#include "number/mp_interval.hpp"

#include <vector>

namespace ecspline::detail {

/// The Gauss–Legendre rule for the mean of a function on [-1, 1]. With n nodes, its error is at
/// most 4^(1 - n) times the largest Taylor coefficient of order 2 n there. For the factor is the
/// mean square of the monic Legendre polynomial, which is below that of Chebyshev's.
struct GaussRule {
  std::vector<MpInterval> nodes;
  /// Positive, with sum 1.
  std::vector<MpInterval> weights;
};

/// Enclosures of the exact rule with `count` nodes, at least 1.
GaussRule gauss_rule(std::size_t count, long bits, const Allowance& allowance);

} // namespace ecspline::detail
