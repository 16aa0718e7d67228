#pragma once

#include "threshold/probe.hpp"
#include "threshold/prover.hpp"

#include <ecspline/threshold.hpp>

namespace ecspline::detail {

/// The way from a suitable value to one end of its stretch.
struct EndSearch {
  PointTest test;
  /// Proved suitable.
  Rational start;
  /// 1 for the upper end, and -1 for the lower.
  int direction = 1;
  /// Where the search must stop.
  std::optional<Expression> bound{};
  int digits = 20;
  /// For a length: a suitable value makes all those between it and the start suitable.
  bool monotone = false;
  /// Names the search in reports of progress.
  std::string_view stage{};
  /// With quasi sections, the last suitable value can be the zero of a guard itself.
  bool may_be_closed = false;
};

struct FoundEnd {
  RangeEnd end;
  /// Every value from the start to `proved` is suitable, and those from there to `inner`, the near
  /// side of the bracket, were sampled. For an unbounded end, both are just some proved value.
  Rational proved;
  Rational inner;
};

/// Expects a FloatGuard.
FoundEnd find_end(Prover& prover, const EndSearch& search, const Allowance& allowance);

} // namespace ecspline::detail
