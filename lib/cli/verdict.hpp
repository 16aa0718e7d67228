#pragma once

#include "cli/command.hpp"
#include "cli/json.hpp"

#include <ecspline/surface.hpp>

#include <functional>
#include <string>

namespace ecspline::cli {

/// --max-bits N, and its value.
Option max_bits_option();
int max_bits(const Arguments& arguments);

/// --effort X, and its value.
Option effort_option();
double effort(const Arguments& arguments);

/// With both of those, and the terminal's monitor.
CheckOptions check_options(const Arguments& arguments);

ExitCode exit_code(Verdict verdict);

/// What `ecspline check` prints, with and without --json.
Json to_json(const Reason& reason);
Json to_json(const CheckResult& result);
std::string to_text(const CheckResult& result);
Json to_json(const SurfaceCheck& result);
std::string to_text(const SurfaceCheck& result);

/// Warns, with the reason, unless the verdict on `subject` is `suitable`. Returns its exit code.
ExitCode warn_unless_suitable(const CheckResult& result, std::string_view subject);
/// The same for each direction of a surface.
ExitCode warn_unless_suitable(const SurfaceCheck& result, std::string_view subject);

/// Runs `work`, and returns what `verdict` is after it. If the space is proved unsuitable, a result
/// that cannot be proved to exist is reported, and leaves that exit code.
ExitCode despite_verdict(const ExitCode& verdict, const std::function<void()>& work);

} // namespace ecspline::cli
