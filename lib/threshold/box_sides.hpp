#pragma once

#include "space/access.hpp"
#include "threshold/box_prover.hpp"

#include <ecspline/box.hpp>

// What the user gives to check_over(), prove_region() and map_region(). Bad input throws
// InputError.

namespace ecspline::detail {

/// A side whose ends may be any constants, between two with fractions for ends.
struct GivenSide {
  explicit GivenSide(const ParameterInterval& side);

  Exact from;
  Exact to;
  /// A proof covers the outer side, and a counterexample lies in the inner one or at an end.
  ParameterSide outer;
  ParameterSide inner;
};

std::vector<Space> spaces_of(const Surface& surface);

/// Checks the axes and the options of a region. Returns the number of threads to use.
std::size_t checked_region(const std::vector<Space>& spaces, const RegionAxis& x,
                           const RegionAxis& y, const RegionOptions& options);

/// Halves `box` across `axis`.
std::array<ParameterBox, 2> halves_of(const ParameterBox& box, std::size_t axis);

} // namespace ecspline::detail
