#include "cli/command.hpp"
#include "cli/figure.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"

#include <ecspline/plot.hpp>

namespace ecspline::cli {
namespace {

ExitCode run_explore(const Arguments& arguments) {
  const ExploreOptions options{.title = title(arguments),
                               .from = arguments.exact("--from"),
                               .to = arguments.exact("--to"),
                               .steps = arguments.integer("--steps", {10, 2000}, 0),
                               .monitor = terminal_monitor()};
  const Space space = load_space(arguments);
  Output output(arguments, Format::html);
  output.finish(explore_page(space, arguments.text("--param"), options));
  return ExitCode::success;
}

} // namespace

Command explore_command() {
  return {.name = "explore",
          .summary = "Write an HTML page on which to tune a parameter by hand",
          .options = {file_option(),
                      {"--param", "NAME", "The parameter on the slider", Presence::required},
                      set_option(),
                      {"--from", "A", "The slider's lowest value (default: past the threshold)"},
                      {"--to", "B", "The slider's highest value"},
                      {"--steps", "N", "About how many values it has, from 10 to 2000"},
                      title_option(),
                      output_option("Write the page to FILE instead of standard output")},
          .example = "ecspline explore beta-cycloidal.toml --param beta -o beta.html",
          .run = run_explore};
}

} // namespace ecspline::cli
