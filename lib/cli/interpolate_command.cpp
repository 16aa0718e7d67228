#include "cli/command.hpp"
#include "cli/data_input.hpp"
#include "cli/fit_output.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/fit.hpp>

namespace ecspline::cli {
namespace {

InterpolationOptions interpolation_options(const Arguments& arguments) {
  constexpr int highest_degree = 63;
  if (arguments.has("--sections") && arguments.has("--degree")) {
    throw InputError("give either --sections or --degree, not both");
  }
  if (arguments.has("--sections") && arguments.text("--sections").empty()) {
    throw usage_error("--sections", "it needs generators, such as \"1, t, cos(t), sin(t)\"");
  }
  const auto ends = arguments.enumerator<Ends>("--ends", {"not-a-knot", "natural", "closed"});
  InterpolationOptions options{
      .sections = arguments.text("--sections"),
      .degree = arguments.integer("--degree", {0, highest_degree}, InterpolationOptions{}.degree),
      .ends = ends,
      .parametrization = parametrization(arguments),
      .digits = fit_digits(arguments),
      .monitor = terminal_monitor(),
      .quasi = arguments.has("--quasi"),
      .effort = effort(arguments)};
  for (const std::string& assignment : arguments.all("--set")) {
    const auto [name, value] = split_pair("--set", assignment, '=', "NAME=VALUE");
    options.parameters.insert_or_assign(name, parse_exact("--set", value));
  }
  return options;
}

ExitCode run_interpolate(const Arguments& arguments) {
  InterpolationOptions options = interpolation_options(arguments);
  Output output(arguments, Format::toml);
  const Data data = load_data(arguments, "TABLE");
  ExitCode code = ExitCode::success;
  options.on_unsuitable = [&](const CheckResult& result) {
    code = warn_unless_suitable(result, "the space");
  };
  return despite_verdict(code, [&] {
    const Fit fit = interpolate(data, options);
    output.finish(fit_text(arguments, fit.space.to_text(), fit.max_error, "at the data"));
  });
}

} // namespace

Command interpolate_command() {
  return {.name = "interpolate",
          .summary = "Choose knots, and write the space with the curve through the data",
          .options = {{"TABLE", "", "A table of x and the coordinates, or - for standard input",
                       Presence::required, true},
                      {"--sections", "GENS", "The generators of every section"},
                      {"--degree", "P", "Polynomials of this degree instead (default 3)"},
                      {"--quasi", "", "The sections may degenerate at the ends of their intervals"},
                      {"--ends", "E", "not-a-knot (default), natural or closed"},
                      parametrize_option(),
                      fit_digits_option(),
                      set_option(),
                      effort_option(),
                      json_option(),
                      output_option()},
          .example = "ecspline interpolate tide.csv --sections \"1, t, cosh(5t), sinh(5t)\"",
          .run = run_interpolate};
}

} // namespace ecspline::cli
