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

void require_one_target(const Arguments& arguments) {
  if (arguments.count({"--data", "--function", "--curve"}) != 1) {
    throw InputError("give what to fit with either --data TABLE, --function EXPR,... or "
                     "--curve OTHER");
  }
  if (arguments.has("--parametrize") && !arguments.has("--data")) {
    throw usage_error("--parametrize", "it applies only to --data");
  }
}

/// Reads the input of the fit now, and returns the work.
std::function<Fit()> fit_asked(const Arguments& arguments, const Space& space,
                               const FitOptions& options) {
  if (arguments.has("--data")) {
    return [=, data = load_data_for(arguments, space, options.digits)] {
      return fit_data(space, data, options);
    };
  }
  if (arguments.has("--curve")) {
    return [=, curve = Curve(load_other_space(arguments, "--curve"))] {
      return for_option("--curve", [&] { return fit_curve(space, curve, options); });
    };
  }
  return [=, functions = arguments.text("--function")] {
    return for_option("--function", [&] { return fit_function(space, functions, options); });
  };
}

ExitCode run_fit(const Arguments& arguments) {
  require_one_target(arguments);
  const std::variant<Space, Surface> content = load_space_or_surface(arguments);
  const FitOptions options{
      .digits = fit_digits(arguments), .monitor = terminal_monitor(), .effort = effort(arguments)};
  const CheckOptions checking = check_options(arguments);
  Output output(arguments, Format::toml,
                arguments.has("--json") ? InPlace::refused : InPlace::allowed);
  if (const auto* surface = std::get_if<Surface>(&content)) {
    refuse_options(arguments, {"--data", "--curve"}, "surface");
    const ExitCode code = warn_unless_suitable(check(*surface, checking), "the surface");
    return despite_verdict(code, [&] {
      const SurfaceFit fit = for_option("--function", [&] {
        return fit_function(*surface, arguments.text("--function"), options);
      });
      output.finish(fit_text(arguments, fit.surface.to_text(), fit.max_error, "over the domain"));
    });
  }
  const auto& space = std::get<Space>(content);
  const std::function<Fit()> work = fit_asked(arguments, space, options);
  const ExitCode code = warn_unless_suitable(check(space, checking), "the space");
  return despite_verdict(code, [&] {
    const Fit fit = work();
    output.finish(fit_text(arguments, fit.space.to_text(), fit.max_error,
                           arguments.has("--data") ? "at the data" : "over the domain"));
  });
}

} // namespace

Command fit_command() {
  return {.name = "fit",
          .summary = "Fit a curve or a surface, and write the space with its control points",
          .options = {file_option("space or surface"),
                      {"--data", "TABLE",
                       "Least squares for a table of x and the coordinates; - is standard input",
                       Presence::optional, true},
                      {"--function", "EXPR,...",
                       "The L2 projection of a function of x, or of u and v, for each coordinate"},
                      {"--curve", "OTHER", "The L2 projection of the curve in another space file",
                       Presence::optional, true},
                      parametrize_option(),
                      fit_digits_option(),
                      set_option(),
                      max_bits_option(),
                      effort_option(),
                      json_option(),
                      output_option()},
          .example = "ecspline fit tide.toml --data tide.csv -o fitted.toml",
          .run = run_fit};
}

} // namespace ecspline::cli
