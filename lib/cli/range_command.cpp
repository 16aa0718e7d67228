#include "cli/certificate_output.hpp"
#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/range_end.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/conditions.hpp>

#include <fmt/format.h>

namespace ecspline::cli {
namespace {

Json range_json(const std::string& parameter, const Range& range) {
  JsonMembers members{{"parameter", parameter},
                      {"interior", to_string(range.interior)},
                      {"min", to_json(range.min)},
                      {"max", to_json(range.max)}};
  if (range.interior == Interior::sampled) {
    members.emplace_back("sampled_fraction", range.sampled_fraction);
    std::vector<Json> stretches;
    for (const Enclosure& left : range.sampled) {
      stretches.push_back(Json::object({{"lower", left.lower()}, {"upper", left.upper()}}));
    }
    members.emplace_back("sampled", Json::array(stretches));
  }
  return Json::object(members);
}

std::string sampled_text(const Range& range, double effort) {
  constexpr int digits = 10;
  std::string text =
      fmt::format("sampled ({:.3g}% of the length is not proved)", 100 * range.sampled_fraction);
  for (const Enclosure& left : range.sampled) {
    text += fmt::format("\n  not proved from {} to {}", left.lower(digits), left.upper(digits));
  }
  return text + fmt::format("\n  a higher budget may prove more: try --effort {:g}", 10 * effort);
}

std::string range_text(const std::string& parameter, const Range& range, double effort) {
  const std::string interior = range.interior == Interior::proved
                                   ? "proved (every value in between is suitable)"
                                   : sampled_text(range, effort);
  return fmt::format("suitable values of {} around {}\n{}{}interior: {}\n", parameter,
                     range.start.text(), to_text("min", range.min), to_text("max", range.max),
                     interior);
}

/// Only the bounds that were given: the search does not go on for ever on the other sides.
std::string bounds_text(const Arguments& arguments) {
  return (arguments.has("--from") ? " from " + arguments.text("--from") : "") +
         (arguments.has("--to") ? " up to " + arguments.text("--to") : "");
}

ExitCode run_range(const Arguments& arguments) {
  const RangeOptions options{.from = arguments.exact("--from"),
                             .to = arguments.exact("--to"),
                             .digits = bracket_digits(arguments),
                             .monitor = terminal_monitor(),
                             .effort = effort(arguments)};
  const std::string parameter = arguments.text("--param");
  const Space space = load_space(arguments);
  require_certificate_path(arguments);
  Output output(arguments, Format::text);
  std::optional<Range> range = find_range(space, parameter, options);
  const std::string own = space.parameter(parameter).text();
  if (!range) {
    report("not found",
           fmt::format("the search found no suitable value of {}{}, which does not prove that "
                       "there is none; try {} with --from and --to, "
                       "or another start than {} with --set",
                       parameter, bounds_text(arguments),
                       arguments.has("--from") && arguments.has("--to") ? "other bounds" : "bounds",
                       own));
    return ExitCode::not_suitable;
  }
  add_closed_forms(space, parameter, {&*range, 1}, options.monitor);
  if (range->start.text() != own) {
    report("note", fmt::format("{} = {} is not a suitable value within the bounds, or no stretch "
                               "around it is proved; this is the "
                               "stretch around {}",
                               parameter, own, range->start.text()));
  }
  output.finish(arguments.has("--json") ? range_json(parameter, *range).line()
                                        : range_text(parameter, *range, options.effort));
  write_certificate(arguments, [&](const CertificateOptions& limits) {
    return certify_ranges(space, parameter, {*range}, limits);
  });
  return ExitCode::success;
}

} // namespace

Command range_command() {
  return {.name = "range",
          .summary = "Find, with proof, the stretch of suitable values of a parameter",
          .options = {file_option(),
                      {"--param", "NAME", "The parameter to vary", Presence::required},
                      {"--from", "A", "Search no lower than A"},
                      {"--to", "B", "Search no higher than B"},
                      bracket_digits_option(),
                      effort_option(),
                      set_option(),
                      certificate_option(),
                      json_option(),
                      output_option()},
          .example = "ecspline range beta-cycloidal.toml --param beta --digits 50",
          .run = run_range};
}

} // namespace ecspline::cli
