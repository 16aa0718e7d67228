#pragma once

#include "threshold/start_search.hpp"

// What must be known of a start before the guards can carry its verdict outward.

namespace ecspline::detail {

/// The parameter's own value, or if that is irrational, a fraction just beside it that is proved to
/// lie in the same suitable stretch. Empty if there is no suitable one within the bounds. Throws
/// UndecidedError if the values on both sides are suitable, but may be in other stretches.
std::optional<Rational> own_start(const Expression& own, const GuardSet& guards,
                                  const PointTest& test, const Bounds& bounds,
                                  const Allowance& allowance);

} // namespace ecspline::detail
