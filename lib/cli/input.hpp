#pragma once

#include "cli/command.hpp"

#include <ecspline/region.hpp>
#include <ecspline/surface.hpp>

#include <initializer_list>
#include <string>
#include <variant>

namespace ecspline::cli {

/// FILE and --set: a command that calls load_space lists both.
Option file_option(std::string_view kinds = "space");
Option set_option();

/// The space in FILE, or on standard input for "-", with every --set applied in order.
Space load_space(const Arguments& arguments);
Surface load_surface(const Arguments& arguments);
std::variant<Space, Surface> load_space_or_surface(const Arguments& arguments);

/// The space in the file that `option` names. No --set applies to it.
Space load_other_space(const Arguments& arguments, std::string_view option);

/// Throws if one of `options` is given for a file of this `kind`, "space" or "surface".
void refuse_options(const Arguments& arguments, std::initializer_list<std::string_view> options,
                    std::string_view kind);

/// The value of an option of the form NAME=LO:HI.
RegionAxis parse_axis(std::string_view option, std::string_view text);

/// FILE as messages name it.
std::string input_name(const Arguments& arguments);

} // namespace ecspline::cli
