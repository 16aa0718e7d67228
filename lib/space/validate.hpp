#pragma once

#include "space/description.hpp"

// The checks of a space that need the value of an expression. Each throws InputError, or
// UndecidedError for a sign that cannot be proved.

namespace ecspline::detail {

class Bindings;

/// Checks the knots, matrix entries and points that name no parameter.
void validate_fixed_values(const Description& description);

/// These check the rest, but for what names a free parameter.
void validate_parameters(const Bindings& bindings);
void validate_knots(const Bindings& bindings);
void validate_connections(const Bindings& bindings);

/// For each matrix, the order of the largest leading block that a knot uses.
std::vector<std::size_t> used_orders(const Description& description);

/// For each parameter, whether a knot or a generator names it.
std::vector<bool> parameters_in_sections(const Description& description);

} // namespace ecspline::detail
