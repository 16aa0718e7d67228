#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/curve.hpp>

namespace ecspline::cli {
namespace {

std::vector<Exact> places_of(const Arguments& arguments, std::string_view option,
                             const std::vector<std::string>& parameters) {
  std::vector<Exact> places;
  for (const std::string& text : arguments.items(option)) {
    places.push_back(parse_exact(option, text, parameters));
  }
  return places;
}

Space refined(const Space& space, const Arguments& arguments, const InsertionOptions& options) {
  refuse_options(arguments, {"--at-u", "--at-v"}, "space");
  if (!arguments.has("--at")) {
    throw InputError("give the places of the new knots with --at X,Y,...");
  }
  return insert_knots(space, places_of(arguments, "--at", space.parameter_names()), options);
}

Surface refined(Surface surface, const Arguments& arguments, const InsertionOptions& options) {
  if (arguments.has("--at") || !(arguments.has("--at-u") || arguments.has("--at-v"))) {
    throw InputError("give the new knots of a surface with --at-u X,Y,..., --at-v X,Y,... or both");
  }
  for (const Direction direction : {Direction::u, Direction::v}) {
    const std::string_view option = direction == Direction::u ? "--at-u" : "--at-v";
    if (arguments.has(option)) {
      const std::vector<Exact> places = places_of(arguments, option, surface.parameter_names());
      surface =
          for_option(option, [&] { return insert_knots(surface, direction, places, options); });
    }
  }
  return surface;
}

ExitCode run_insert(const Arguments& arguments) {
  const InsertionOptions options{
      .digits = arguments.integer("--digits", {1, 10'000}, InsertionOptions{}.digits),
      .monitor = terminal_monitor()};
  const CheckOptions checking = check_options(arguments);
  return std::visit(
      [&](const auto& old) {
        Output output(arguments, Format::toml, InPlace::allowed);
        const auto content = refined(old, arguments, options);
        const auto result = check(content, checking);
        output.finish(content.to_text());
        return warn_unless_suitable(result, "the refined space");
      },
      load_space_or_surface(arguments));
}

} // namespace

Command insert_command() {
  return {.name = "insert",
          .summary = "Insert knots, and write the refined space with the same curve or surface",
          .options = {file_option("space or surface"),
                      {"--at", "X,Y,...",
                       "The places; an old knot, or a place given again, gains multiplicity",
                       Presence::repeatable},
                      {"--at-u", "X,Y,...", "The same, for a surface in u", Presence::repeatable},
                      {"--at-v", "X,Y,...", "The same, for a surface in v", Presence::repeatable},
                      {"--digits", "N", "The digits of new control points (default 40)"},
                      set_option(),
                      max_bits_option(),
                      effort_option(),
                      output_option()},
          .example = "ecspline insert beta-spline.toml --at 1/2,2 -o refined.toml",
          .run = run_insert};
}

} // namespace ecspline::cli
