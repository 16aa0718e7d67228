#pragma once

#include "cli/command.hpp"
#include "cli/json.hpp"

#include <ecspline/threshold.hpp>

#include <string>

// What `range` and `critical-length` share.

namespace ecspline::cli {

/// --digits N, and its value.
Option bracket_digits_option();
int bracket_digits(const Arguments& arguments);

Json to_json(const RangeEnd& end);
/// A few lines, the first of which starts with `label`.
std::string to_text(std::string_view label, const RangeEnd& end);

} // namespace ecspline::cli
