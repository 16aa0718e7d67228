#pragma once

#include "integral/tile.hpp"

namespace ecspline::detail {

/// Over the part of a tile next to an end, whose length is 2^-depth times that of the tile.
struct EndIntegrals {
  long depth;
  /// Of the product of each generator, by rows, and each target.
  NumberMatrix integrals;
};

/// For a tile with one axis that ends where a section has no Taylor series. The series in real
/// powers of the distance are integrated term by term, which also serves unbounded derivatives.
/// Nothing at other ends, or if a target has no such series. Throws InputError if an integral
/// diverges.
std::optional<EndIntegrals> integrals_at_end(const Tile& tile, End end, long bits,
                                             const Allowance& allowance);

} // namespace ecspline::detail
