#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"
#include "fit/proved_points.hpp"

namespace ecspline::detail {

/// Whether there are as many conditions to meet as functions.
bool interpolates(const Splines& splines, std::span<const Condition> conditions);

/// For conditions that are placed among the knots. A datum counts as no smaller than 2^-depth of
/// the largest of its coordinate, nor than the exponent that `least` gives its condition there.
DataSizes
data_sizes(const Splines& splines, const DataRows& rows, std::span<const Condition> conditions,
           long depth,
           const std::function<std::optional<long>(std::size_t, std::size_t)>& least = {});

} // namespace ecspline::detail
