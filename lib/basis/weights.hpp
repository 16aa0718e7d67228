#pragma once

#include "basis/segment.hpp"

// The objects that need zero multiplicities. `transitions` is f_1 ... f_m on the interval, `t` the
// distance from its left knot, and each function gives derivative number `derivative` there.

namespace ecspline::detail {

/// w_1 to w_(m-1).
Numbers weight_values(const Segment& transitions, const LocalPoint& t, std::size_t derivative);

/// The m - level transition functions of a level.
Numbers level_values(const Segment& transitions, std::size_t level, const LocalPoint& t,
                     std::size_t derivative);

/// L_level of each of `splines`.
Numbers generalized_derivatives(const Segment& transitions, const Segment& splines,
                                std::size_t level, const LocalPoint& t, std::size_t derivative);

/// ψ_1 to ψ_m from the values, or derivatives, of f_1 to f_m.
Numbers canonical_values(const Numbers& transitions);

} // namespace ecspline::detail
