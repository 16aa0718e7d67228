#pragma once

#include "cli/arguments.hpp"

#include <array>

namespace ecspline::cli {

/// The values of an option for u and for v: "A,B" or "A:B", or "A" for both.
std::array<std::string, 2> per_direction(std::string_view option, std::string_view text);

/// The counts of --samples for u and for v, which may also be given as "NxM". Zero without it.
std::array<std::size_t, 2> sample_counts(const Arguments& arguments);

} // namespace ecspline::cli
