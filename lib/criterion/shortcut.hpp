#pragma once

#include "criterion/cascade.hpp"

namespace ecspline::detail {

enum class ShortcutEffort : std::uint8_t {
  sections_only, ///< Only derivatives that leave no knot to test.
  any,
};

/// Integration keeps suitability, so a space is suitable if its derivatives of some order form a
/// suitable space, which has smaller sections. Returns the stage that proved it. If there is none,
/// nothing follows.
std::optional<Stage> prove_by_derivatives(const Instance& instance, ShortcutEffort effort,
                                          const std::vector<Stage>& stages,
                                          const Allowance& allowance);

} // namespace ecspline::detail
