#include "cli/command.hpp"
#include "cli/csv.hpp"
#include "cli/figure.hpp"
#include "cli/input.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/sweep.hpp>

#include <fmt/format.h>

namespace ecspline::cli {
namespace {

/// One named value of a row, for both formats. Without text it is empty in CSV and null in JSON.
struct Field {
  std::string name;
  std::string text{};
  Json json{};
};

Field text_field(std::string name, std::string_view text) {
  return {std::move(name), std::string(text), text};
}

Field seconds_field(std::string name, double seconds) {
  return {std::move(name), fmt::format("{:.3g}", seconds), seconds};
}

/// `write` is Enclosure::lower, upper or approx_text.
Field number_field(std::string name, const std::optional<Enclosure>& value,
                   std::string (Enclosure::*write)(int) const, int digits) {
  return value ? text_field(std::move(name), (*value.*write)(digits)) : Field{std::move(name)};
}

void add_threshold(std::vector<Field>& fields, const std::string& end,
                   const std::optional<SweepThreshold>& found, int bits) {
  if (!found) {
    return;
  }
  const int digits = bits * 30103 / 100000 + 4;
  fields.push_back(number_field(end + "_plain", found->plain, &Enclosure::approx_text, digits));
  fields.push_back(number_field(end + "_error", found->error, &Enclosure::upper, 3));
  fields.push_back(number_field(end + "_lower", found->bracket, &Enclosure::lower, digits));
  fields.push_back(number_field(end + "_upper", found->bracket, &Enclosure::upper, digits));
  fields.push_back(number_field(end + "_width", found->width, &Enclosure::upper, 3));
}

std::vector<Field> fields_of(const SweepRow& row) {
  constexpr int entry_digits = 6;
  std::vector<Field> fields{
      {"bits", std::to_string(row.bits), row.bits},
      text_field("plain", to_string(row.plain)),
      row.agrees ? Field{"agrees", *row.agrees ? "true" : "false", *row.agrees} : Field{"agrees"},
      text_field("intervals", to_string(row.intervals)),
      number_field("smallest_lower", row.smallest_entry, &Enclosure::lower, entry_digits),
      number_field("smallest_upper", row.smallest_entry, &Enclosure::upper, entry_digits),
      row.bits_lost ? Field{"bits_lost", std::to_string(*row.bits_lost), *row.bits_lost}
                    : Field{"bits_lost"}};
  add_threshold(fields, "min", row.min, row.bits);
  add_threshold(fields, "max", row.max, row.bits);
  fields.push_back(seconds_field("plain_seconds", row.plain_seconds));
  fields.push_back(seconds_field("interval_seconds", row.interval_seconds));
  fields.push_back(seconds_field("seconds", row.seconds));
  return fields;
}

std::string sweep_csv(const Sweep& result) {
  const auto line = [](const SweepRow& row, std::string Field::*part) {
    std::vector<std::string> cells;
    for (const Field& field : fields_of(row)) {
      cells.push_back(field.*part);
    }
    return csv_row(cells);
  };
  std::string text = line(result.rows.front(), &Field::name);
  for (const SweepRow& row : result.rows) {
    text += line(row, &Field::text);
  }
  return text;
}

std::string sweep_json(const Sweep& result, const SweepOptions& options) {
  std::vector<Json> rows;
  for (const SweepRow& row : result.rows) {
    JsonMembers members;
    for (const Field& field : fields_of(row)) {
      members.emplace_back(field.name, field.json);
    }
    rows.push_back(Json::object(members));
  }
  return Json::object({{"certified", to_json(result.certified)},
                       {"parameter", options.parameter},
                       {"rows", Json::array(rows)}})
      .line();
}

ExitCode run_sweep(const Arguments& arguments) {
  SweepOptions options{
      .max_bits = max_bits(arguments), .monitor = terminal_monitor(), .effort = effort(arguments)};
  if (arguments.has("--bits")) {
    options.bits.clear();
    for (const std::string& bits : split(arguments.text("--bits"), ',')) {
      options.bits.push_back(parse_integer("--bits", bits, {2, 65536}));
    }
  }
  if (arguments.has("--param")) {
    options.parameter = arguments.text("--param");
  }
  const bool draw = output_ends_with(arguments, ".svg");
  if (draw && arguments.has("--json")) {
    throw usage_error("--json", "it cannot be combined with an output that ends in .svg");
  }
  const FigureOptions figure = figure_options(arguments);
  const Space space = load_space(arguments);
  Output output(arguments, draw ? Format::svg : Format::csv);
  const Sweep result = sweep(space, options);
  if (options.parameter && !result.rows.front().min && !result.rows.front().max) {
    report("warning",
           result.range
               ? "the parameter has no threshold to locate"
               : "no suitable value of the parameter was found, so no threshold is located");
  }
  if (draw) {
    output.finish(plot_sweep(result, figure));
  } else {
    output.finish(arguments.has("--json") ? sweep_json(result, options) : sweep_csv(result));
  }
  return ExitCode::success;
}

} // namespace

Command sweep_command() {
  return with_figure_options(
      {.name = "sweep",
       .summary = "Show what each precision buys, in plain floats and in intervals",
       .options = {file_option(),
                   set_option(),
                   {"--param", "NAME", "Also locate the thresholds of this parameter"},
                   {"--bits", "N,N,...", "The precisions (default 24,53,64,113,256,512,1024)"},
                   max_bits_option(),
                   effort_option(),
                   json_option(),
                   output_option("Write to FILE instead of standard output; a name ending in .svg "
                                 "draws the errors")},
       .example = "ecspline sweep beta-cycloidal.toml --param beta",
       .run = run_sweep});
}

} // namespace ecspline::cli
