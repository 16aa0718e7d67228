#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ecspline::detail::plot {

/// Text for an XML or HTML element or attribute. What XML cannot hold becomes U+FFFD.
std::string escape_markup(std::string_view text);

/// A quoted JSON string that cannot end the script element around it.
std::string json_string(std::string_view text);

/// `number` in Unicode's subscript or superscript digits.
std::string subscript(long number);
std::string superscript(long number);

/// A parameter as a paper writes it: β for "beta", and b₂ for "b2".
std::string parameter_label(std::string_view name);

/// As escape_markup, with those digits as shifted SVG spans: few fonts have them all.
std::string label_markup(std::string_view text);

/// `text` with true minus signs.
std::string with_minus(std::string_view text);

/// `value` to `decimals` places, without trailing zeros.
std::string fixed(double value, int decimals);

/// A generous guess, since the reader's font is not known.
double text_width(std::string_view text, double size_in_pixels);

/// Lines no wider than `width`, broken at blanks where there are any.
std::vector<std::string> wrap(std::string_view text, double size_in_pixels, double width);

} // namespace ecspline::detail::plot
