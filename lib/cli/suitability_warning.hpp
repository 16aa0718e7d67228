#pragma once

#include "cli/command.hpp"

#include <ecspline/surface.hpp>

#include <functional>
#include <string_view>

namespace ecspline::cli {

/// Warns, with the reason, unless the verdict on `subject` is `suitable`. Returns its exit code.
ExitCode warn_unless_suitable(const CheckResult& result, std::string_view subject);
/// The same for each direction of a surface.
ExitCode warn_unless_suitable(const SurfaceCheck& result, std::string_view subject);

/// Runs `work`, and returns what `verdict` is after it. If the space is proved unsuitable, a result
/// that cannot be proved to exist is reported, and leaves that exit code.
ExitCode despite_verdict(const ExitCode& verdict, const std::function<void()>& work);

} // namespace ecspline::cli
