#include "cli/fit_output.hpp"

#include "cli/json.hpp"

#include <ecspline/fit.hpp>

#include <fmt/format.h>

namespace ecspline::cli {

Option fit_digits_option() {
  return {"--digits", "N", "The proved digits of the control points (default 40)"};
}

int fit_digits(const Arguments& arguments) {
  return arguments.integer("--digits", {1, 10'000}, FitOptions{}.digits);
}

std::string fit_text(const Arguments& arguments, const std::string& file,
                     const Enclosure& max_error, std::string_view where) {
  const std::string text = fmt::format("# As fitted, no coordinate is off by more than {} {}.\n{}",
                                       max_error.upper(3), where, file);
  return arguments.has("--json")
             ? Json::object({{"space", text}, {"max_error", max_error.upper(17)}}).line()
             : text;
}

} // namespace ecspline::cli
