#pragma once

#include "basis/splines.hpp"
#include "fit/conditions.hpp"

namespace ecspline::detail {

/// The fit that fit_data describes, for conditions in any order.
Fit least_squares(const Splines& splines, const DataRows& rows, std::vector<Condition> conditions,
                  const FitOptions& options);

} // namespace ecspline::detail
