#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/range_end.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

namespace ecspline::cli {
namespace {

ExitCode run_critical_length(const Arguments& arguments) {
  CriticalLengthOptions options{.from = arguments.exact("--from").value_or(Exact()),
                                .digits = bracket_digits(arguments),
                                .monitor = terminal_monitor(),
                                .effort = effort(arguments)};
  for (const std::string& assignment : arguments.all("--set")) {
    const auto [name, value] = split_pair("--set", assignment, '=', "NAME=VALUE");
    options.parameters[name] = parse_exact("--set", value);
  }
  Output output(arguments, Format::text);
  const CriticalLengths lengths = critical_lengths(arguments.text("GENERATORS"), options);
  if (arguments.has("--json")) {
    const auto design = lengths.design ? std::optional(to_json(*lengths.design)) : std::nullopt;
    output.finish(Json::object({{"design", design}, {"ec", to_json(lengths.ec)}}).line());
  } else {
    output.finish((lengths.design ? to_text("design", *lengths.design) : "") +
                  to_text("ec", lengths.ec));
  }
  return ExitCode::success;
}

} // namespace

Command critical_length_command() {
  return {.name = "critical-length",
          .summary = "Find, with proof, how long an interval a section allows",
          .options = {{"GENERATORS", "", "Expressions in x and the length h, separated by commas",
                       Presence::required},
                      {"--from", "A", "The left end of the interval (default 0)"},
                      bracket_digits_option(),
                      effort_option(),
                      set_option(),
                      json_option(),
                      output_option()},
          .example = "ecspline critical-length \"1, x, x^2, cos(x), sin(x)\"",
          .run = run_critical_length};
}

} // namespace ecspline::cli
