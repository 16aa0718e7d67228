#pragma once

#include "cli/command.hpp"

#include <ecspline/fit.hpp>

#include <optional>
#include <string_view>

namespace ecspline::cli {

/// --parametrize.
Option parametrize_option();
std::optional<Parametrization> parametrization(const Arguments& arguments);

/// The table that `option` names, or standard input for "-". With --parametrize it has no x.
Data load_data(const Arguments& arguments, std::string_view option);

/// The table of --data, with the x that --parametrize gives it in `space`.
Data load_data_for(const Arguments& arguments, const Space& space, int digits);

} // namespace ecspline::cli
