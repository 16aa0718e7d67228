#pragma once

#include "space/access.hpp"

// The arguments that ranges and regions share. A bad one throws InputError.

namespace ecspline::detail {

/// The values of the parameter that a search may use. An end that is empty is infinite.
struct Bounds {
  std::optional<Expression> from;
  std::optional<Expression> to;

  [[nodiscard]] bool hold(const Expression& value) const;
};

/// The parameter exists, and the verdict of one of `spaces` can depend on it.
void require_used(const std::vector<Space>& spaces, std::string_view name);

/// The number of a parameter that exists, and on which the verdict can depend.
std::size_t used_parameter(const Space& space, std::string_view name);

/// `value`, if it is a defined constant of a sensible size. `what` names it in the message.
Expression checked_bound(const Exact& value, const std::string& what);

/// `what` names the range in the message.
void require_increasing(const Expression& from, const Expression& to, const std::string& what);

} // namespace ecspline::detail
