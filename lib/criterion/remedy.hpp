#pragma once

#include "section/finding.hpp"
#include "spline/instance.hpp"

#include <string>

namespace ecspline::detail {

/// One sentence for a designer: where the space fails, and what to change there.
std::string remedy(const Instance& instance, const Finding& failure);

} // namespace ecspline::detail
