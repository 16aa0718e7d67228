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

Json stretches_json(const std::vector<Enclosure>& stretches) {
  std::vector<Json> list;
  list.reserve(stretches.size());
  for (const Enclosure& left : stretches) {
    list.push_back(Json::object({{"lower", left.lower()}, {"upper", left.upper()}}));
  }
  return Json::array(list);
}

Json range_json(const std::string& parameter, const Range& range) {
  JsonMembers members{{"parameter", parameter},
                      {"interior", to_string(range.interior)},
                      {"min", to_json(range.min)},
                      {"max", to_json(range.max)}};
  if (range.interior == Interior::sampled) {
    members.emplace_back("sampled_fraction", range.sampled_fraction);
    members.emplace_back("sampled", stretches_json(range.sampled));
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

Json all_json(const std::string& parameter, const AllRanges& all) {
  std::vector<Json> ranges;
  ranges.reserve(all.ranges.size());
  for (const Range& range : all.ranges) {
    ranges.push_back(range_json(parameter, range));
  }
  return Json::object({{"parameter", parameter},
                       {"ranges", Json::array(ranges)},
                       {"unknown", stretches_json(all.unknown)}});
}

std::string all_text(const std::string& parameter, const AllRanges& all, const Arguments& arguments,
                     const RangeOptions& options) {
  std::string text;
  for (const Range& range : all.ranges) {
    text += range_text(parameter, range, options.effort);
    text += '\n';
  }
  for (const Enclosure& left : all.unknown) {
    text += fmt::format("unknown from {} to {}\n", left.lower(options.digits + 2),
                        left.upper(options.digits + 2));
  }
  text += fmt::format("no {}value of {}{} is suitable{} (proved)\n",
                      all.ranges.empty() ? "" : "other ", parameter, bounds_text(arguments),
                      all.unknown.empty() ? "" : " outside the unknown parts");
  return all.unknown.empty()
             ? text
             : text +
                   "more --digits may shrink a thin unknown part, and more --effort a wide one\n";
}

ExitCode run_range(const Arguments& arguments) {
  const RangeOptions options{.from = arguments.exact("--from"),
                             .to = arguments.exact("--to"),
                             .digits = bracket_digits(arguments),
                             .monitor = terminal_monitor(),
                             .effort = effort(arguments)};
  if (arguments.has("--all") && !(options.from && options.to)) {
    throw usage_error("--all", "it needs both --from and --to");
  }
  const std::string parameter = arguments.text("--param");
  const auto content = load_space_or_surface(arguments);
  const Surface* surface = std::get_if<Surface>(&content);
  if (surface != nullptr) {
    refuse_options(arguments, {"--certificate"}, "surface");
  }
  require_certificate_path(arguments);
  const auto certify = [&](const std::vector<Range>& ranges) {
    write_certificate(arguments, [&](const CertificateOptions& limits) {
      return certify_ranges(std::get<Space>(content), parameter, ranges, limits);
    });
  };
  const auto name_ends = [&](std::span<Range> ranges) {
    std::visit(
        [&](const auto& subject) { add_closed_forms(subject, parameter, ranges, options.monitor); },
        content);
  };
  Output output(arguments, Format::text);
  if (arguments.has("--all")) {
    AllRanges all = std::visit(
        [&](const auto& subject) { return find_all_ranges(subject, parameter, options); }, content);
    name_ends(all.ranges);
    output.finish(arguments.has("--json") ? all_json(parameter, all).line()
                                          : all_text(parameter, all, arguments, options));
    if (all.ranges.empty() && arguments.has("--certificate")) {
      report("note", "no certificate is written, as there is no threshold to certify");
    } else {
      certify(all.ranges);
    }
    return !all.ranges.empty()   ? ExitCode::success
           : all.unknown.empty() ? ExitCode::not_suitable
                                 : ExitCode::undecided;
  }
  std::optional<Range> range = surface != nullptr
                                   ? find_surface_range(*surface, parameter, options)
                                   : find_range(std::get<Space>(content), parameter, options);
  const std::string own =
      std::visit([&](const auto& subject) { return subject.parameter(parameter).text(); }, content);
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
  name_ends({&*range, 1});
  if (range->start.text() != own) {
    report("note", fmt::format("{} = {} is not a suitable value within the bounds, or no stretch "
                               "around it is proved; this is the "
                               "stretch around {}",
                               parameter, own, range->start.text()));
  }
  output.finish(arguments.has("--json") ? range_json(parameter, *range).line()
                                        : range_text(parameter, *range, options.effort));
  certify({*range});
  return ExitCode::success;
}

} // namespace

Command range_command() {
  return {
      .name = "range",
      .summary = "Find, with proof, the stretch of suitable values of a parameter",
      .options = {file_option("space or surface"),
                  {"--param", "NAME", "The parameter to vary", Presence::required},
                  {"--from", "A", "Search no lower than A"},
                  {"--to", "B", "Search no higher than B"},
                  {"--all", "", "Give every stretch from A to B, and prove that there is no other"},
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
