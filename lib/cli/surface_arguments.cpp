#include "cli/surface_arguments.hpp"

#include "cli/points.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::cli {

std::array<std::string, 2> per_direction(std::string_view option, std::string_view text) {
  const std::vector<std::string> parts =
      split(text, text.find(':') == std::string_view::npos ? ',' : ':');
  if (parts.size() > 2) {
    throw usage_error(option,
                      fmt::format("expected a value for u and one for v, but got '{}'", text));
  }
  return {parts.front(), parts.back()};
}

std::array<std::size_t, 2> sample_counts(const Arguments& arguments) {
  if (!arguments.has("--samples")) {
    return {};
  }
  std::string text = arguments.text("--samples");
  std::ranges::replace(text, 'x', ',');
  const auto count = [](const std::string& part) {
    return static_cast<std::size_t>(parse_integer("--samples", part, {2, max_samples}));
  };
  const auto [in_u, in_v] = per_direction("--samples", text);
  return {count(in_u), count(in_v)};
}

} // namespace ecspline::cli
