#pragma once

#include "cli/command.hpp"

#include <ecspline/enclosure.hpp>

#include <string>
#include <string_view>

namespace ecspline::cli {

/// --digits, of control points.
Option fit_digits_option();
int fit_digits(const Arguments& arguments);

/// The text of a fitted `file` under a comment with the bound of its error, which holds `where`,
/// such as "at the data". With --json, an object with both.
std::string fit_text(const Arguments& arguments, const std::string& file,
                     const Enclosure& max_error, std::string_view where);

} // namespace ecspline::cli
