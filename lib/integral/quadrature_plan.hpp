#pragma once

#include "enclose/subdivide.hpp"
#include "integral/tile.hpp"

namespace ecspline::detail {

/// A limit on work was reached that fewer digits may stay below.
class OutOfReach : public UndecidedError {
public:
  using UndecidedError::UndecidedError;
};

/// The parts of a tile on which the error of Gauss rules is small.
struct QuadraturePlan {
  struct Part {
    BoxPart part;
    /// Along each axis. With none, the range of the products stands for their mean.
    std::array<std::size_t, 2> nodes{};
  };
  /// A tile with this many parts reports its own progress.
  static constexpr std::size_t many_parts = 256;

  std::vector<Part> parts;
  /// The exponent of a typical size of each generator of the two sides, and of each target.
  std::array<std::vector<long>, 3> sizes;
  /// That of the largest error that a part adds to a mean over the tile, relative to the sizes.
  long worst;

  /// Holds the error of the rules in the mean of one product over the tile.
  [[nodiscard]] MpInterval error(std::size_t a, std::size_t b, std::size_t target) const;
};

/// Settles or cuts a part that the caller integrates by other means. Empty for the others.
using PartClaim = std::function<std::optional<Step<BoxPart>>(const BoxPart&)>;

/// For errors near 2^-bits times the sizes. Throws OutOfReach.
QuadraturePlan plan_quadrature(const Tile& tile, long bits, const Allowance& allowance,
                               const PartClaim& claim);

} // namespace ecspline::detail
