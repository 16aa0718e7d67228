#pragma once

#include "basis/segment_model.hpp"
#include "basis/splines.hpp"

namespace ecspline::detail {

/// One derivative of the basis on one interval, at one precision, with what the evaluator's errors
/// are relative to: for each function a lower bound of its size. The size of a value is at least 1.
class SizedBasis {
public:
  /// Of `basis` folded to `dimension`, on an interval of this length.
  SizedBasis(const Segment& basis, std::size_t dimension, MpInterval length,
             std::size_t derivative);

  [[nodiscard]] const Segment& functions() const { return functions_; }
  [[nodiscard]] const MpInterval& length() const { return length_; }
  [[nodiscard]] std::size_t derivative() const { return derivative_; }
  /// As points.
  [[nodiscard]] const Numbers& sizes() const { return sizes_; }

  /// The sizes are lower bounds, so every value that is met may raise them.
  void notice(const Numbers& values);
  /// Exponents of at most 2^-bits times the sizes. With a size of zero, only zero is below.
  [[nodiscard]] std::vector<long> tolerances(long bits) const;

private:
  Segment functions_;
  MpInterval length_;
  std::size_t derivative_;
  Numbers sizes_;
  MpInterval largest_;
};

/// Calls `fit` at a growing precision, from somewhat above `goal`, until it returns true. Throws
/// InputError if the basis is not proved to exist.
void fit_with_enough_bits(const Splines& splines, std::size_t interval, std::size_t derivative,
                          long goal, const Allowance& allowance,
                          const std::function<bool(SizedBasis&)>& fit);

} // namespace ecspline::detail
