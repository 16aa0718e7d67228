#pragma once

#include "enclose/gauss_rule.hpp"
#include "integral/quadrature_plan.hpp"

#include <map>
#include <string>

namespace ecspline::detail {

/// Certified integrals of products over tiles, by Gauss rules on parts that are halved until the
/// rule's remainder is small. That needs Taylor series along each axis alone, and so also serves a
/// surface. Around a point that is not smooth, parts shrink until their range of values suffices.
class TileQuadrature {
public:
  /// Borrows `monitor`.
  TileQuadrature(long bits, const Allowance& allowance) : bits_(bits), allowance_(&allowance) {}

  /// For each target, entry (a, b): the integral of its product with generator a of the first side
  /// and generator b of the second. Errors are near 2^-bits times the sizes of the three and of the
  /// tile. Throws OutOfReach if that takes too much work.
  [[nodiscard]] std::vector<NumberMatrix> over(const Tile& tile);

private:
  std::vector<NumberMatrix> over_parts(const Tile& tile, const PartClaim& claim);
  /// Of the targets as they are, without their slack.
  std::vector<NumberMatrix> without_slack(Tile tile);
  /// For a tile with one axis.
  std::vector<NumberMatrix> over_stretch(const Tile& tile);
  /// From integrals along each axis, if the target is a sum of products that allow that.
  std::optional<NumberMatrix> by_separation(const Tile& tile, const Expression& target);
  /// For other targets. Next to a degenerate end, polynomials stand for them, which do separate.
  std::vector<NumberMatrix> over_rectangle(const Tile& tile);
  std::optional<std::vector<NumberMatrix>> by_model(const Tile& tile, const BoxPart& part);
  /// With a column for each of `targets`, which are functions of `axis` alone.
  const NumberMatrix& along_side(TileSide side, std::size_t axis, Factors targets,
                                 long lost_bits = 0);
  const GaussRule& rule(std::size_t count, long bits);
  /// The same as means over one box, by rules with these numbers of nodes.
  std::vector<NumberMatrix> gauss_means(const Tile& tile, const PartEnclosure& box,
                                        const std::array<std::size_t, 2>& nodes);

  long bits_;
  const Allowance* allowance_;
  std::map<std::pair<std::size_t, long>, GaussRule> rules_;
  /// By the text of all that they depend on. A whole row of tiles has the same ones.
  std::map<std::string, NumberMatrix> side_integrals_;
};

/// The results of TileQuadrature::over for a tile with one axis, as the columns of one matrix.
NumberMatrix side_by_side(const std::vector<NumberMatrix>& columns);

} // namespace ecspline::detail
