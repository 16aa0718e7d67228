#pragma once

#include "basis/segment.hpp"

#include "number/allowance.hpp"
#include <ecspline/space.hpp>

#include <functional>
#include <optional>

namespace ecspline::detail {

/// A decimal for each entry, as accurate as FitOptions::digits says. Nothing if one is too wide, or
/// if no sign in a column is known: that may be tiny, and need more bits.
std::optional<ExactRows> rounded_points(const Matrix<FineBall>& points, int digits);

/// The same from `solve`, which is called with a growing precision and may give nothing if that is
/// too low. `count` is about the number of intervals that it keeps, which limits the precision.
/// Throws UndecidedError at that limit.
ExactRows proved_points(int digits, std::size_t count, const Allowance& allowance,
                        const std::function<std::optional<NumberMatrix>(long bits)>& solve);

Space with_points(const Space& space, ExactRows points);

} // namespace ecspline::detail
