#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/conditions.hpp>

// `conditions` and `formulas`, which take the same options.

namespace ecspline::cli {
namespace {

Json names_json(const std::vector<std::string>& names) {
  return Json::array({names.begin(), names.end()});
}

Json forms_json(const std::vector<ClosedForm>& forms) {
  std::vector<Json> texts;
  texts.reserve(forms.size());
  for (const ClosedForm& form : forms) {
    texts.emplace_back(form.text);
  }
  return Json::array(texts);
}

Json formula_json(const Conditions& theorem) {
  JsonMembers members{{"free", names_json(theorem.free)},
                      {"assuming", forms_json(theorem.assuming)},
                      {"sections", theorem.sections_proved ? "proved" : "assumed"},
                      {"conditions", forms_json(theorem.conditions)}};
  if (theorem.solved) {
    members.emplace_back("min", theorem.min ? Json(theorem.min->text) : Json());
    members.emplace_back("max", theorem.max ? Json(theorem.max->text) : Json());
  }
  return Json::object(members);
}

Json formula_json(const Formulas& basis) {
  std::vector<Json> intervals;
  intervals.reserve(basis.intervals.size());
  for (const IntervalFormulas& interval : basis.intervals) {
    intervals.push_back(Json::object({{"from", interval.from.text},
                                      {"to", interval.to.text},
                                      {"first", interval.first + 1},
                                      {"functions", forms_json(interval.functions)}}));
  }
  return Json::object(
      {{"free", names_json(basis.free)},
       {"assuming",
        basis.assuming.empty() ? std::nullopt : std::optional(forms_json(basis.assuming))},
       {"intervals", Json::array(intervals)}});
}

template <class Result>
std::string formula_output(const Result& result, const Arguments& arguments) {
  return arguments.has("--json")    ? formula_json(result).line()
         : arguments.has("--latex") ? as_latex(result)
                                    : as_text(result);
}

FormulaOptions formula_options(const Arguments& arguments, std::vector<std::string> parameters) {
  if (arguments.count({"--json", "--latex"}) > 1) {
    throw usage_error("--latex", "cannot be given together with --json");
  }
  if (arguments.has("--free")) {
    parameters = arguments.items("--free");
    if (parameters == std::vector<std::string>{""}) {
      parameters.clear();
    }
  }
  return {
      .free = std::move(parameters), .monitor = terminal_monitor(), .effort = effort(arguments)};
}

ExitCode run_conditions(const Arguments& arguments) {
  const auto content = load_space_or_surface(arguments);
  Output output(arguments, arguments.has("--latex") ? Format::latex : Format::text);
  std::visit(
      [&](const auto& subject) {
        const FormulaOptions options = formula_options(arguments, subject.parameter_names());
        output.finish(formula_output(conditions(subject, options), arguments));
      },
      content);
  return ExitCode::success;
}

ExitCode run_formulas(const Arguments& arguments) {
  const auto content = load_space_or_surface(arguments);
  Output output(arguments, arguments.has("--latex") ? Format::latex : Format::text);
  ExitCode code = ExitCode::success;
  const auto basis_of = [&](const Space& space) {
    const FormulaOptions options = formula_options(arguments, space.parameter_names());
    if (options.free.value().empty() && code == ExitCode::success) {
      code = warn_unless_suitable(
          check(space, {.monitor = options.monitor, .effort = options.effort}), "the space");
    }
    return formulas(space, options);
  };
  if (const Surface* const surface = std::get_if<Surface>(&content)) {
    const Formulas u = basis_of(surface->space(Direction::u));
    const Formulas v = basis_of(surface->space(Direction::v));
    output.finish(arguments.has("--json")
                      ? Json::object({{"u", formula_json(u)}, {"v", formula_json(v)}}).line()
                      : "In u:\n" + formula_output(u, arguments) + "In v:\n" +
                            formula_output(v, arguments));
  } else {
    output.finish(formula_output(basis_of(std::get<Space>(content)), arguments));
  }
  return code;
}

std::vector<Option> formula_arguments() {
  return {file_option("space or surface"),
          {"--free", "A,B,...",
           "The parameters that stay names (default all, \"\" for none); the others keep their "
           "values",
           Presence::repeatable},
          set_option(),
          effort_option(),
          {"--latex", "", "Write LaTeX, for amsmath"},
          json_option(),
          output_option()};
}

} // namespace

Command conditions_command() {
  return {.name = "conditions",
          .summary = "Derive the formulas that say exactly when a space is suitable",
          .options = formula_arguments(),
          .example = "ecspline conditions beta-spline.toml --latex",
          .run = run_conditions};
}

Command formulas_command() {
  return {.name = "formulas",
          .summary = "Give the basis functions on each interval as formulas",
          .options = formula_arguments(),
          .example = "ecspline formulas beta-spline.toml --free b2",
          .run = run_formulas};
}

} // namespace ecspline::cli
