#pragma once

#include "basis/segment.hpp"

// Functions of a section next to an end where it degenerates. The generators as typed may have no
// derivatives there, or even no value, so these go by the expansion at that end.

namespace ecspline::detail {

/// The part of an interval within `distance` of an end. With exactly 0, the end itself.
struct EndReach {
  End end;
  MpInterval distance;
};

/// A part that holds all of `t` that is in the interval, if `t` reaches a degenerate end.
std::optional<EndReach> end_reached(const SectionForm& form, const MpInterval& t);

/// As Segment::taylor, all over the part. At the end itself, an entry may be infinite.
NumberMatrix taylor_near_end(const Segment& functions, const EndReach& part, std::size_t lowest,
                             std::size_t count);

/// For each function, a bound on the integral of the magnitude of its derivative over the part.
Numbers variation_near_end(const Segment& functions, const EndReach& part);

/// The limits of the weights, from the transition functions of a Bernstein basis whose domain ends
/// there. Undefined unless those functions are proved to have exactly their orders.
Numbers weights_at_end(const Segment& transitions, End end, long bits);
/// Likewise for the transition functions of a level.
Numbers level_at_end(const Segment& transitions, std::size_t level, End end, long bits);

} // namespace ecspline::detail
