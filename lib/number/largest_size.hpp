#pragma once

#include "number/fine_ball.hpp"
#include "number/mp_interval.hpp"

// The largest size among many enclosures: start from zero, keep_larger with each, then
// largest_from.

namespace ecspline::detail {

/// Keeps the value whose size has the higher upper bound. An undefined one stays.
inline void keep_larger(FineBall& kept, const FineBall& value) {
  if (is_defined(kept) && !(magnitude(value) <= magnitude(kept))) {
    kept = value;
  }
}

inline void keep_larger(MpInterval& kept, MpInterval value) {
  const bool defined = is_defined(value);
  if (defined) {
    mpfi_abs(value.get(), value.get());
  }
  if (is_defined(kept) && (!defined || mpfr_greater_p(value.upper(), kept.upper()) != 0)) {
    kept = std::move(value);
  }
}

/// The largest value is no smaller than the one that was kept, and no larger than its bound.
inline MpInterval largest_from(const FineBall& kept) {
  MpInterval size(128);
  keep_larger(size, to_interval(kept));
  return hull(size, to_interval(Ball{magnitude(kept), 0}));
}

inline MpInterval largest_from(MpInterval kept) {
  return kept;
}

} // namespace ecspline::detail
