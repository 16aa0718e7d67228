#pragma once

#include <ecspline/space.hpp>

#include <string>
#include <vector>

namespace ecspline::detail {

/// A surface file, for two spaces with the same parameters. Their curves are left out.
std::string surface_text(const Space& u, const Space& v, const std::vector<ExactRows>& points);

} // namespace ecspline::detail
