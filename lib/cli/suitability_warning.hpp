#pragma once

#include "cli/command.hpp"

#include <ecspline/surface.hpp>

#include <string_view>

namespace ecspline::cli {

/// Warns, with the reason, unless the verdict on `subject` is `suitable`. Returns its exit code.
ExitCode warn_unless_suitable(const CheckResult& result, std::string_view subject);
/// The same for each direction of a surface.
ExitCode warn_unless_suitable(const SurfaceCheck& result, std::string_view subject);

} // namespace ecspline::cli
