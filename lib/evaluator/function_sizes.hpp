#pragma once

#include "basis/segment.hpp"

namespace ecspline::detail {

/// What the evaluator's errors are relative to, on one interval: for each function a lower bound of
/// the size of one derivative, as a point. The size of a value is at least 1.
class FunctionSizes {
public:
  /// Of `basis` folded to `dimension`, on an interval of this length.
  FunctionSizes(const Segment& basis, std::size_t dimension, const MpInterval& length,
                std::size_t derivative);

  /// The sizes are lower bounds, so every value that is met may raise them. Reads row 0.
  void notice(const NumberMatrix& values);

  [[nodiscard]] const Numbers& each() const { return sizes_; }

private:
  Numbers sizes_;
  MpInterval largest_;
};

} // namespace ecspline::detail
