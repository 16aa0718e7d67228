#pragma once

#include "expression/expression.hpp"

#include <ecspline/monitor.hpp>

#include <string>
#include <string_view>

namespace ecspline::detail {

/// Rewrites decoded text into the TOML that toml++ is given, line for line.
///
/// The source regions of nodes cannot replace this pass, since toml++ refuses the whole file at
/// 1e999, at an integer past 64 bits and at a float of over 128 digits. So each unquoted number
/// becomes an integer: its offset in `text`, for unquoted_number(). Version 3.3 also recurses
/// without bound on dotted keys and assumes that some malformed text cannot occur, so the
/// punctuation and the limits are checked here. Typographic quotes and spaces become plain, and a
/// key such as β gets its quotes. Throws InputError with a place.
std::string scan_toml(std::string_view text, const std::string& file, const Monitor& monitor);

/// The key that is given a value on this line of a text that scan_toml() accepts.
std::string key_on_line(std::string_view text, std::size_t line);

/// The exact value of the unquoted number at `offset`. Throws InputError without a place.
Expression unquoted_number(std::string_view text, std::size_t offset);

} // namespace ecspline::detail
