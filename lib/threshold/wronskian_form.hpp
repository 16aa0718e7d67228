#pragma once

#include "threshold/stretch_prover.hpp"

namespace ecspline::detail {

/// Whether the Wronskian of `patch` has no zero inside its interval, for all values of `parameter`
/// on a stretch that ends just before the section degenerates. The input must be valid there.
/// `bits` is the precision that would do away from a zero. Adds a rough count of products to
/// `work`.
bool keeps_wronskian(const Patch& patch, const std::string& parameter, const Stretch& stretch,
                     long bits, double& work, const Allowance& allowance);

} // namespace ecspline::detail
