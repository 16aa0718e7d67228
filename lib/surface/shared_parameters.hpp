#pragma once

#include <ecspline/space.hpp>

namespace ecspline::detail {

/// `space` without its curve, and with the parameters of `other` besides its own. Throws InputError
/// if one has two values, or if a new name would change what the text of `space` means.
Space sharing_parameters(const Space& space, const Space& other);

} // namespace ecspline::detail
