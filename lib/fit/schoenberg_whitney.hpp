#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"

namespace ecspline::detail {

/// Throws InputError unless each basis function can be given a condition of its own that sees it.
/// That is necessary for a unique fit, and enough for values in a suitable open space. The
/// conditions are placed among the knots.
void require_schoenberg_whitney(const Splines& splines, std::span<const Condition> conditions,
                                const DataRows& rows);

/// Names the function, which counts from 0, and its support.
[[noreturn]] void throw_undetermined(const Splines& splines, std::size_t function,
                                     std::string_view why, const DataRows& rows);

} // namespace ecspline::detail
