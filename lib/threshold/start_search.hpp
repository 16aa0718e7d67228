#pragma once

#include "threshold/probe.hpp"
#include "threshold/prover.hpp"

namespace ecspline::detail {

/// The values of the parameter that a search may use. An end that is empty is infinite.
struct Bounds {
  std::optional<Expression> from;
  std::optional<Expression> to;

  [[nodiscard]] bool hold(const Expression& value) const;
};

/// The parameter's own value, or if that is irrational, a fraction just beside it that is proved to
/// lie in the same suitable stretch. Empty if there is no suitable one within the bounds. Throws
/// UndecidedError if the values on both sides are suitable, but may be in other stretches.
std::optional<Rational> own_start(const Expression& own, const GuardSet& guards,
                                  const PointTest& test, const Bounds& bounds,
                                  const Allowance& allowance);

/// Looks for a suitable value within `bounds`, at first near `origin`. Finding none proves nothing.
/// `guards` are those of a whole space.
std::optional<Rational> find_suitable(const GuardSet& guards, const PointTest& test,
                                      const Rational& origin, const Bounds& bounds,
                                      const Allowance& allowance);

} // namespace ecspline::detail
