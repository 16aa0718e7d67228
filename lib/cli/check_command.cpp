#include "cli/certificate_output.hpp"
#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/box.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ecspline::cli {
namespace {

std::vector<ParameterInterval> box_of(const Arguments& arguments) {
  const std::vector<std::string> sides = arguments.all("--over");
  std::vector<ParameterInterval> box;
  box.reserve(sides.size());
  for (const std::string& text : sides) {
    const RegionAxis side = parse_axis("--over", text);
    for (const std::string& assignment : arguments.all("--set")) {
      if (split_pair("--set", assignment, '=', "NAME=VALUE").first == side.parameter) {
        throw usage_error("--over", fmt::format("'{}' has a value from --set too", side.parameter));
      }
    }
    box.push_back(for_option(
        "--over", [&] { return ParameterInterval(side.parameter, side.from, side.to); }));
  }
  return box;
}

Json box_json(const BoxCheck& result) {
  JsonMembers members{{"verdict", to_string(result.verdict)}};
  JsonMembers values;
  for (const auto& [name, value] : result.counterexample) {
    values.emplace_back(name, value.text());
  }
  for (const RegionAxis& side : result.remaining) {
    values.emplace_back(side.parameter, Json::array({side.from.text(), side.to.text()}));
  }
  if (result.reason) {
    members.emplace_back(result.remaining.empty() ? "counterexample" : "remaining",
                         Json::object(values));
    members.emplace_back("reason", to_json(*result.reason));
  }
  members.emplace_back("boxes", result.boxes);
  return Json::object(members);
}

std::string box_text(const BoxCheck& result) {
  if (!result.reason) {
    return "suitable for design on the whole box (proved)\n";
  }
  std::vector<std::string> values;
  values.reserve(result.counterexample.size() + result.remaining.size());
  for (const auto& [name, value] : result.counterexample) {
    values.push_back(fmt::format("{} = {}", name, value.text()));
  }
  for (const RegionAxis& side : result.remaining) {
    values.push_back(
        fmt::format("{} in [{}, {}]", side.parameter, side.from.text(), side.to.text()));
  }
  return fmt::format(
      "{} {}{}\n{}\n", result.remaining.empty() ? "not suitable for design at" : "undecided for",
      fmt::join(values, ", "),
      result.remaining.empty() ? " (proved)" : "; any other point of the box is suitable",
      result.reason->message);
}

ExitCode run_check_over(const Arguments& arguments) {
  if (arguments.has("--method")) {
    throw usage_error("--method", "it is for one point, and cannot be used with --over");
  }
  if (arguments.has("--certificate")) {
    throw usage_error("--certificate", "it is for one point, and cannot be used with --over");
  }
  const BoxOptions options{max_bits(arguments), terminal_monitor(), effort(arguments)};
  const std::vector<ParameterInterval> box = box_of(arguments);
  const auto content = load_space_or_surface(arguments);
  Output output(arguments, Format::text);
  const BoxCheck result =
      std::visit([&](const auto& subject) { return check_over(subject, box, options); }, content);
  output.finish(arguments.has("--json") ? box_json(result).line() : box_text(result));
  return exit_code(result.verdict);
}

ExitCode run_check(const Arguments& arguments) {
  if (arguments.has("--over")) {
    return run_check_over(arguments);
  }
  CheckOptions options = check_options(arguments);
  options.method =
      arguments.enumerator<Method>("--method", {"auto", "levels", "crossings", "both"});
  const auto content = load_space_or_surface(arguments);
  require_certificate_path(arguments);
  Output output(arguments, Format::text);
  return std::visit(
      [&](const auto& subject) {
        const auto result = check(subject, options);
        output.finish(arguments.has("--json") ? to_json(result).line() : to_text(result));
        write_certificate(arguments, [&](const CertificateOptions& limits) {
          if (result.verdict == Verdict::undecided) {
            throw UndecidedError("no certificate can be made: the verdict is undecided");
          }
          return certify(subject, limits);
        });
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
               {"--over", "NAME=LO:HI",
                "Prove the verdict for all these values of a parameter, ends included; repeat it "
                "for a box",
                Presence::repeatable},
               {"--method", "auto|levels|crossings|both",
                "The test: the cheapest (default), the paper's, knot removal, or each of the two"},
               max_bits_option(),
               effort_option(),
               certificate_option(),
               json_option(),
               output_option()},
          .example = "ecspline check beta-cubic.toml --set beta=-3.9",
          .run = run_check};
}

} // namespace ecspline::cli
