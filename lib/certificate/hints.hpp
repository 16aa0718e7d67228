#pragma once

#include "number/allowance.hpp"
#include "number/rational.hpp"

#include <ecspline/check.hpp>

#include <map>

namespace ecspline::detail::certificate {

/// Where the checker finds that a space is not suitable.
struct Witness {
  /// "jump", "wronskian" or "pieces".
  std::string_view kind;
  std::size_t interval = 0;
  /// For a jump: how many intervals the window has, from `interval` on.
  std::size_t size = 0;
  /// For the others, in fractions of the interval.
  std::vector<Rational> places{};
};

struct Hints {
  long bits = 0;
  /// For each interval that has any, in fractions of its length.
  std::map<std::size_t, std::vector<Rational>> cuts{};
  std::optional<Witness> failure{};
};

/// Rehearses the checker's proof of the verdict, or with `undecided` only that of valid input.
/// Takes the time that the checker would need from `seconds`. Throws UndecidedError if a step
/// cannot be followed, or no time is left.
Hints find_hints(const Space& space, Verdict verdict, double& seconds, const Allowance& allowance);

} // namespace ecspline::detail::certificate
