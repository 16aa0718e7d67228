#pragma once

#include <string>
#include <string_view>

namespace ecspline::output {

enum class Format { text, csv, json, toml, svg, html, matrix_market, obj, vtu, latex };

/// In lower case, such as ".svg". Empty if the name has no dot.
std::string ending_of(std::string_view path);

/// The format that an ending such as ".svg" stands for. Throws InputError unless it is a Format.
Format format_ending_in(std::string_view ending);

/// Throws InputError if the name ends as those of another known format do.
void require_fitting_name(const std::string& path, Format written);

} // namespace ecspline::output
