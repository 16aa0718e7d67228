#pragma once

#include "cli/command.hpp"
#include "cli/json.hpp"

#include <ecspline/surface.hpp>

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
Json to_json(const CheckResult& result);
std::string to_text(const CheckResult& result);
Json to_json(const SurfaceCheck& result);
std::string to_text(const SurfaceCheck& result);

} // namespace ecspline::cli
