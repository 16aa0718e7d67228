#pragma once

#include "basis/splines.hpp"
#include "integral/tile_quadrature.hpp"

namespace ecspline::detail {

/// Calls `visit` with each interval in turn and its basis, and reports the progress as `stage`.
void for_each_interval(const Splines& splines, long bits, std::string_view stage,
                       const Allowance& allowance,
                       const std::function<void(std::size_t, const Segment&)>& visit);

/// Whether what is undefined with `bits` may be defined with more. It is not if functions of the
/// basis are missing, and stay so; that is much cheaper to find out than their integrals.
bool may_gain_functions(const Splines& splines, long goal, long bits, const Allowance& allowance);

/// What each interval adds to a Gram matrix. Intervals that share a patch share their integrals.
class GramBlocks {
public:
  /// Borrows the first two. The others are the orders of the derivatives.
  GramBlocks(const Splines& splines, TileQuadrature& quadrature, std::size_t row_derivative = 0,
             std::size_t column_derivative = 0)
      : splines_(&splines), quadrature_(&quadrature), row_derivative_(row_derivative),
        column_derivative_(column_derivative) {}

  /// Entry (r, s) belongs to the functions with columns r and s of `weights` as their coefficients.
  /// With equal derivatives the block is exactly symmetric.
  [[nodiscard]] NumberMatrix on(std::size_t interval, const NumberMatrix& weights);

private:
  const NumberMatrix& of_generators(std::size_t interval);

  const Splines* splines_;
  TileQuadrature* quadrature_;
  std::size_t row_derivative_;
  std::size_t column_derivative_;
  std::map<std::size_t, NumberMatrix> by_patch_;
};

} // namespace ecspline::detail
