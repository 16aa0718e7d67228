#pragma once

#include "fit/gauss_rule.hpp"
#include "fit/tile.hpp"

#include <map>

namespace ecspline::detail {

/// Certified integrals of products over tiles, by Gauss rules on parts that are halved until the
/// rule's remainder is small. That needs Taylor series along each axis alone, and so also serves a
/// surface. Around a point that is not smooth, parts shrink until their range of values suffices.
class TileQuadrature {
public:
  /// Borrows `monitor`.
  TileQuadrature(long bits, const Monitor& monitor) : bits_(bits), monitor_(&monitor) {}

  /// For each target, entry (a, b): the integral of its product with generator a of the first side
  /// and generator b of the second. Errors are near 2^-bits times the sizes of the three and of the
  /// tile. Throws UndecidedError if that takes too much work.
  [[nodiscard]] std::vector<NumberMatrix> over(const Tile& tile);

private:
  const GaussRule& rule(std::size_t count);
  /// The same as means over one box, by rules with these numbers of nodes.
  std::vector<NumberMatrix> gauss_means(const Tile& tile, const TileBox& box,
                                        const std::array<std::size_t, 2>& nodes);

  long bits_;
  const Monitor* monitor_;
  std::map<std::size_t, GaussRule> rules_;
};

} // namespace ecspline::detail
