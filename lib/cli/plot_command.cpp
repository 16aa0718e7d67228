#include "cli/command.hpp"
#include "cli/data_input.hpp"
#include "cli/figure.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/check.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <numeric>

namespace ecspline::cli {
namespace {

std::vector<int> levels(const Arguments& arguments, const Space& space) {
  const int m = static_cast<int>(space.section_dimension());
  const std::string text = arguments.text("--level", "0");
  std::vector<int> result;
  if (text == "all") {
    // Level m - 1 has only the constant.
    result.resize(static_cast<std::size_t>(std::max(m - 1, 1)));
    std::iota(result.begin(), result.end(), 0);
    return result;
  }
  for (const std::string& part : split(text, ',')) {
    result.push_back(parse_integer("--level", part, {0, m - 1}));
  }
  return result;
}

Overlay overlay(const Arguments& arguments) {
  Overlay result{.separate = arguments.has("--separate")};
  if (result.separate && !arguments.has("--overlay")) {
    throw usage_error("--separate", "it needs --overlay");
  }
  if (arguments.has("--overlay")) {
    const auto [name, values] =
        split_pair("--overlay", arguments.text("--overlay"), '=', "NAME=V1,V2,...");
    result.parameter = name;
    for (const std::string& value : split(values, ',')) {
      result.values.push_back(parse_exact("--overlay", value));
    }
  }
  return result;
}

PlotOptions plot_options(const Arguments& arguments, const Space& space) {
  PlotOptions options{.figure = figure_options(arguments),
                      .levels = levels(arguments, space),
                      .derivative = arguments.integer("--derivative", {0, 10000}, 0),
                      .overlay = overlay(arguments),
                      .from = arguments.exact("--from"),
                      .to = arguments.exact("--to"),
                      .monitor = terminal_monitor()};
  if (arguments.has("--y-range")) {
    const auto [low, high] = split_pair("--y-range", arguments.text("--y-range"), ':', "LO:HI");
    options.y_min = parse_exact("--y-range", low).enclose().approx();
    options.y_max = parse_exact("--y-range", high).enclose().approx();
  }
  if (arguments.has("--data")) {
    options.data = load_data_for(arguments, space, FitOptions{}.digits);
  } else if (arguments.has("--parametrize")) {
    throw usage_error("--parametrize", "it needs --data");
  }
  return options;
}

Space space_to_draw(Space space, const Arguments& arguments, bool curve) {
  if (!arguments.has("--on")) {
    return space;
  }
  if (curve) {
    throw usage_error("--on", "a curve has no relative basis; draw a part with --from and --to");
  }
  if (arguments.has("--overlay")) {
    throw usage_error("--on", "it cannot be combined with --overlay");
  }
  const auto [from, to] = split_pair("--on", arguments.text("--on"), ':', "C:D");
  return restricted(space, parse_exact("--on", from), parse_exact("--on", to));
}

/// Warns about each space of the picture that is not proved suitable. A disproof counts most.
ExitCode report_verdicts(Space space, const Overlay& overlay, const CheckOptions& checking) {
  ExitCode code = ExitCode::success;
  const auto judge = [&](std::string_view subject) {
    const ExitCode own = warn_unless_suitable(check(space, checking), subject);
    code = own == ExitCode::success || code == ExitCode::not_suitable ? code : own;
  };
  if (overlay.values.empty()) {
    judge("the space");
  }
  for (const Exact& value : overlay.values) {
    space.set(overlay.parameter, value);
    judge(fmt::format("the space with {} = {}", overlay.parameter, value.text()));
  }
  return code;
}

ExitCode draw(const Space& loaded, const Arguments& arguments) {
  refuse_options(arguments, {"--net", "--view", "--samples"}, "space");
  const std::vector<std::string_view> choices{"basis", "transition", "weights", "canonical",
                                              "curve"};
  const std::string what = arguments.choice("--what", choices);
  if (arguments.has("--data") && arguments.has("--what") && what != "curve") {
    throw usage_error("--data", "data are drawn over a curve, not over --what " + what);
  }
  const bool curve = what == "curve" || arguments.has("--data");
  const Space space = space_to_draw(loaded, arguments, curve);
  const PlotOptions options = plot_options(arguments, space);
  Output output(arguments, Format::svg);
  const std::string svg =
      curve ? plot_curve(space, options)
            : plot_functions(space, arguments.enumerator<Family>("--what", choices), options);
  const ExitCode code = report_verdicts(space, options.overlay, check_options(arguments));
  if (curve && space.points().empty()) {
    report("note", "the file has no control points, so the picture uses a sample polygon");
  }
  output.finish(svg);
  return code;
}

ExitCode draw(const Surface& surface, const Arguments& arguments) {
  refuse_options(arguments,
                 {"--level", "--derivative", "--overlay", "--separate", "--data", "--parametrize",
                  "--on", "--from", "--to", "--y-range"},
                 "surface");
  static_cast<void>(arguments.choice("--what", {"surface"}));
  const auto [samples_u, samples_v] = sample_counts(arguments);
  SurfacePlotOptions options{.figure = figure_options(arguments),
                             .net = arguments.has("--net"),
                             .samples_u = samples_u,
                             .samples_v = samples_v,
                             .monitor = terminal_monitor()};
  if (arguments.has("--view")) {
    const std::pair<std::string, std::string> angles =
        split_pair("--view", arguments.text("--view"), ':', "AZIMUTH:ELEVATION");
    options.view = for_option("--view", [&] {
      return ViewAngles{parse_exact("--view", angles.first).enclose().approx(),
                        parse_exact("--view", angles.second).enclose().approx()};
    });
  }
  Output output(arguments, Format::svg);
  const std::string svg = plot_surface(surface, options);
  const SurfaceCheck result = check(surface, check_options(arguments));
  output.finish(svg);
  return warn_unless_suitable(result, "the space");
}

ExitCode run_plot(const Arguments& arguments) {
  return std::visit([&](const auto& content) { return draw(content, arguments); },
                    load_space_or_surface(arguments));
}

} // namespace

Command plot_command() {
  return with_figure_options(
      {.name = "plot",
       .summary = "Draw a basis, transition functions, weights, a curve or a surface as SVG",
       .options = {file_option("space or surface"),
                   set_option(),
                   effort_option(),
                   {"--what", "W", "basis (default), transition, weights, canonical or curve"},
                   {"--level", "J[,K...]",
                    "The level (default 0); several, or all, get a panel each"},
                   {"--derivative", "R", "The order of the derivative (default 0)"},
                   {"--overlay", "NAME=V1,V2,...",
                    "Draw several values of a parameter over each other"},
                   {"--separate", "", "Give each of those values panels of its own instead"},
                   {"--data", "TABLE", "Draw these data over the curve, and their residuals",
                    Presence::optional, true},
                   parametrize_option(),
                   {"--on", "C:D", "Use the basis relative to the interval from C to D"},
                   {"--from", "A", "Draw only from x = A"},
                   {"--to", "B", "Draw only up to x = B"},
                   {"--y-range", "LO:HI", "The ends of the vertical axis, for functions"},
                   {"--net", "", "Draw the control net of a surface too"},
                   {"--view", "AZIMUTH:ELEVATION",
                    "From where a surface is seen, in degrees (default -60:30)"},
                   {"--samples", "N[,M]", "The grid lines of a surface in u and v, as for mesh"},
                   output_option("Write the SVG to FILE instead of standard output")},
       .example = "ecspline plot beta-cubic.toml --what curve --overlay beta=-3.9,0,10 -o out.svg",
       .run = run_plot});
}

} // namespace ecspline::cli
