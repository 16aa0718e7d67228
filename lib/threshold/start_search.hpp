#pragma once

#include "threshold/varying_space.hpp"

namespace ecspline::detail {

/// The parameter's own value, or if that is irrational, a fraction just beside it that is proved to
/// lie in the same suitable stretch. Empty if there is no suitable one within the bounds. Throws
/// UndecidedError if the values on both sides are suitable, but may be in other stretches.
std::optional<Rational> own_start(const VaryingSpace& subject, const Bounds& bounds,
                                  const Allowance& allowance);

/// Looks for a suitable value within `bounds`, at first near the parameter's own. Finding none
/// proves nothing.
std::optional<Rational> find_suitable(const VaryingSpace& subject, const Bounds& bounds,
                                      const Allowance& allowance);

} // namespace ecspline::detail
