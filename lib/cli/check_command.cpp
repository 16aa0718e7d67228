#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/verdict.hpp"

namespace ecspline::cli {
namespace {

ExitCode run_check(const Arguments& arguments) {
  CheckOptions options = check_options(arguments);
  options.method =
      arguments.enumerator<Method>("--method", {"auto", "levels", "crossings", "both"});
  const auto content = load_space_or_surface(arguments);
  Output output(arguments, Format::text);
  return std::visit(
      [&](const auto& subject) {
        const auto result = check(subject, options);
        output.finish(arguments.has("--json") ? to_json(result).line() : to_text(result));
        return exit_code(result.verdict);
      },
      content);
}

} // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Decide, with proof, whether a space is suitable for design",
          .options =
              {file_option("space or surface"),
               set_option(),
               {"--method", "auto|levels|crossings|both",
                "The test: the cheapest (default), the paper's, knot removal, or each of the two"},
               max_bits_option(),
               effort_option(),
               json_option(),
               output_option()},
          .example = "ecspline check beta-cubic.toml --set beta=-3.9",
          .run = run_check};
}

} // namespace ecspline::cli
