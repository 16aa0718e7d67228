#pragma once

#include "integral/tile.hpp"

namespace ecspline::detail {

/// Polynomials on [-1, 1]^2, which stands for a box, for the targets of a tile with two axes.
struct TargetModel {
  /// For each target, entry (i, j) is the coefficient of the powers i and j along the two axes.
  std::vector<NumberMatrix> terms;
  /// Each holds the error of its polynomial.
  Numbers errors;
};

/// With errors near 2^-bits times the sizes. Nothing if the box is too large for that, or if a
/// target is not smooth on it.
std::optional<TargetModel> target_model(const Factors& targets, const TileBox& box, long bits);

/// For a model with `count` terms along a side of this length: the powers that they stand for.
Factors model_powers(const Expression& length, std::size_t axis, std::size_t count);

} // namespace ecspline::detail
