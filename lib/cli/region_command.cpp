#include "cli/command.hpp"
#include "cli/csv.hpp"
#include "cli/figure.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/box.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::cli {
namespace {

constexpr IntegerRange grid_range{.min = 2, .max = 10000};
constexpr IntegerRange threads_range{.min = 1, .max = 1024};

/// Each value as a decimal, which any tool reads, with the comma after it. A value that has no
/// short one gets 17 digits, or more if those would not tell it from its neighbour.
std::vector<std::string> fields(const std::vector<Exact>& values) {
  for (int digits = 17;; digits *= 2) {
    std::vector<std::string> texts;
    for (const Exact& value : values) {
      const std::string exact = value.text();
      const bool decimal = exact.find_first_not_of("-.0123456789") == std::string::npos;
      texts.push_back((decimal ? exact : value.enclose(digits + 3).approx_text(digits)) + ',');
    }
    constexpr int longest_label = 1000;
    if (std::ranges::adjacent_find(texts) == texts.end() || digits > longest_label) {
      return texts;
    }
  }
}

void write_csv(const Region& region, Output& output) {
  output.write(csv_row({csv_text(region.x_parameter), csv_text(region.y_parameter), "verdict"}));
  const std::vector<std::string> x = fields(region.x);
  auto verdict = region.verdicts.begin();
  std::string lines;
  for (const std::string& y : fields(region.y)) {
    std::vector<std::string> endings;
    for (const PointVerdict kind : {PointVerdict::suitable, PointVerdict::not_suitable,
                                    PointVerdict::undecided, PointVerdict::invalid}) {
      endings.push_back(fmt::format("{}{}\n", y, to_string(kind)));
    }
    lines.clear();
    for (const std::string& field : x) {
      lines += field;
      lines += endings[static_cast<std::size_t>(*verdict++)];
    }
    output.write(lines);
  }
  output.finish();
}

/// The inner lines are decimals, and keep all their digits. An end is rounded inward, so that each
/// row holds as it is printed.
std::vector<std::string> line_fields(const std::vector<Exact>& lines) {
  constexpr int spare_digits = 17;
  std::vector<std::string> texts;
  texts.reserve(lines.size());
  for (const Exact& line : lines) {
    std::string text = line.text();
    if (text.find_first_not_of("-.0123456789e") != std::string::npos || text.back() == 'e') {
      const bool is_end = texts.empty() || texts.size() + 1 == lines.size();
      const int digits =
          spare_digits + static_cast<int>(is_end ? lines[1].text().size() : 4 * text.size());
      const Enclosure value = line.enclose(digits + 3);
      text = !is_end         ? value.approx_text(digits)
             : texts.empty() ? value.upper(digits)
                             : value.lower(digits);
    }
    texts.push_back(text + ',');
  }
  return texts;
}

void write_tiles(const Tiling& tiling, Output& output) {
  output.write("x_lower,x_upper,y_lower,y_upper,verdict\n");
  const std::vector<std::string> x = line_fields(tiling.x);
  const std::vector<std::string> y = line_fields(tiling.y);
  for (const Tile& tile : tiling.tiles) {
    output.write(fmt::format("{}{}{}{}{}\n", x[tile.x_lower], x[tile.x_upper], y[tile.y_lower],
                             y[tile.y_upper], to_string(tile.verdict)));
  }
  output.finish();
}

/// On standard error, which leaves standard output to the table.
void report_shares(const Tiling& tiling) {
  const auto percent = [&](PointVerdict verdict) { return 100 * tiling.share(verdict); };
  report("shares",
         fmt::format("suitable {:.6g}%, not_suitable {:.6g}%, invalid {:.6g}%, undecided {:.6g}%",
                     percent(PointVerdict::suitable), percent(PointVerdict::not_suitable),
                     percent(PointVerdict::invalid), percent(PointVerdict::undecided)));
}

/// A map with nothing but invalid points is most likely a mistake, whose cause is worth giving.
template <class Subject>
void warn_of_gaps(const Region& region, Subject space) {
  if (const auto open = std::ranges::count(region.verdicts, PointVerdict::undecided); open > 0) {
    report("warning", fmt::format("{} of {} points are undecided", open, region.verdicts.size()));
  }
  if (std::ranges::all_of(region.verdicts,
                          [](PointVerdict verdict) { return verdict == PointVerdict::invalid; })) {
    try {
      space.set(region.x_parameter, region.x.front());
      space.set(region.y_parameter, region.y.front());
      static_cast<void>(check(space));
    } catch (const InputError& error) {
      report("warning", fmt::format("every point is invalid; at the first: {}", error.what()));
    }
  }
}

ExitCode run_region(const Arguments& arguments) {
  const auto default_grid = static_cast<int>(RegionOptions{}.grid);
  const RegionOptions options{
      .grid = static_cast<std::size_t>(arguments.integer("--grid", grid_range, default_grid)),
      .threads = static_cast<std::size_t>(arguments.integer("--threads", threads_range, 0)),
      .max_bits = max_bits(arguments),
      .monitor = terminal_monitor(),
      .effort = effort(arguments)};
  const RegionAxis x = parse_axis("--x", arguments.text("--x"));
  const RegionAxis y = parse_axis("--y", arguments.text("--y"));
  const FigureOptions figure = figure_options(arguments);
  const auto content = load_space_or_surface(arguments);
  const bool draw = output_ends_with(arguments, ".svg");
  Output output(arguments, draw ? Format::svg : Format::csv);
  if (arguments.has("--prove")) {
    const Tiling tiling = std::visit(
        [&](const auto& subject) { return prove_region(subject, x, y, options); }, content);
    if (draw) {
      output.finish(plot_tiling(tiling, figure));
    } else {
      write_tiles(tiling, output);
    }
    report_shares(tiling);
    return ExitCode::success;
  }
  const Space* space = std::get_if<Space>(&content);
  const Region region = space != nullptr
                            ? map_region(*space, x, y, options)
                            : map_surface_region(std::get<Surface>(content), x, y, options);
  std::visit([&](const auto& subject) { warn_of_gaps(region, subject); }, content);
  if (draw) {
    output.finish(plot_region(region, figure));
  } else {
    write_csv(region, output);
  }
  return ExitCode::success;
}

} // namespace

Command region_command() {
  return with_figure_options(
      {.name = "region",
       .summary = "Map the certified verdict over two parameters",
       .options =
           {file_option("space or surface"),
            {"--x", "NAME=LO:HI", "The first parameter and its range", Presence::required},
            {"--y", "NAME=LO:HI", "The second parameter and its range", Presence::required},
            {"--prove", "",
             "Tile the rectangle with proved boxes; the grid bounds the undecided ones"},
            {"--grid", "N",
             fmt::format("Points on each axis, ends included, from {} to {} (default {})",
                         grid_range.min, grid_range.max, RegionOptions{}.grid)},
            {"--threads", "N", "The threads to use (default: one for each core)"},
            set_option(),
            max_bits_option(),
            effort_option(),
            output_option(
                "Write to FILE instead of standard output; a name ending in .svg draws the map")},
       .example = "ecspline region beta-spline.toml --x b1=0.1:3 --y b2=-20:5 -o region.csv",
       .run = run_region});
}

} // namespace ecspline::cli
