#pragma once

#include "expression/expression.hpp"

#include <array>
#include <optional>
#include <vector>

namespace ecspline::detail {

/// A function of t alone and one of x alone.
using SeparateFactors = std::array<Expression, 2>;

/// `function` as a short sum of such products, if its form shows one. Each factor is defined
/// wherever `function` is defined on a rectangle.
std::optional<std::vector<SeparateFactors>> separated(const Expression& function);

} // namespace ecspline::detail
