#include "cli/command.hpp"
#include "cli/data_input.hpp"
#include "cli/fit_output.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/suitability_warning.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/fit.hpp>

namespace ecspline::cli {
namespace {

ExitCode run_fit(const Arguments& arguments) {
  if (!arguments.has("--data")) {
    throw InputError("give what to fit with --data TABLE");
  }
  const Space space = load_space(arguments);
  const FitOptions options{.digits = fit_digits(arguments), .monitor = terminal_monitor()};
  const CheckOptions checking{.max_bits = max_bits(arguments), .monitor = terminal_monitor()};
  Output output(arguments, arguments.has("--json") ? InPlace::refused : InPlace::allowed);
  const Data data = load_data_for(arguments, space, options.digits);
  const ExitCode code = warn_unless_suitable(check(space, checking), "the space");
  return despite_verdict(code, [&] {
    const Fit fit = fit_data(space, data, options);
    output.finish(fit_text(arguments, fit.space.to_text(), fit.max_error, "at the data"));
  });
}

} // namespace

Command fit_command() {
  return {.name = "fit",
          .summary = "Fit a curve, and write the space with its control points",
          .options = {file_option(),
                      {"--data", "TABLE",
                       "Least squares for a table of x and the coordinates; - is standard input",
                       Presence::optional, true},
                      parametrize_option(),
                      fit_digits_option(),
                      set_option(),
                      max_bits_option(),
                      json_option(),
                      output_option()},
          .example = "ecspline fit tide.toml --data tide.csv -o fitted.toml",
          .run = run_fit};
}

} // namespace ecspline::cli
