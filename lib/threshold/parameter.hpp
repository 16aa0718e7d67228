#pragma once

#include "space/access.hpp"

// The arguments that ranges and regions share. A bad one throws InputError.

namespace ecspline::detail {

/// The number of a parameter that exists, and on which the verdict can depend.
std::size_t used_parameter(const Space& space, std::string_view name);

/// `value`, if it is a defined constant of a sensible size. `what` names it in the message.
Expression checked_bound(const Exact& value, const std::string& what);

/// `what` names the range in the message.
void require_increasing(const Expression& from, const Expression& to, const std::string& what);

} // namespace ecspline::detail
