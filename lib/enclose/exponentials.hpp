#pragma once

#include "enclose/box.hpp"

namespace ecspline::detail {

struct Balanced {
  Expression function;
  /// Set if the larger term of a sum changes within the box: the axis to halve.
  std::optional<std::size_t> axis{};
};

/// The same function, with the exponentials that are huge or tiny on `part` taken out of its sums,
/// so that they cancel exactly: exp(a) / (1 + exp(a)) becomes 1 / (exp(-a) + 1) where a is large.
Balanced balanced(const Expression& function, const PartEnclosure& part);

} // namespace ecspline::detail
