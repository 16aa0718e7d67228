#pragma once

#include "integral/tile.hpp"

namespace ecspline::detail {

/// Proves that target `index` is defined, and so continuous, on all of the closed tile. Throws
/// InputError if it is not, and UndecidedError if that stays open. Messages call it `name`.
void require_defined_on(const Tile& tile, std::size_t index, const std::string& name,
                        const Allowance& allowance);

} // namespace ecspline::detail
