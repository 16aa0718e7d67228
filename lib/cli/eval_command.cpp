#include "cli/command.hpp"
#include "cli/csv.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/suitability_warning.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/curve.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::cli {
namespace {

constexpr int max_digits = 100'000;

/// The columns after x.
struct Columns {
  std::vector<std::string> names;
  std::function<std::vector<Enclosure>(const Exact& x)> row;
};

std::vector<std::string> numbered(std::string_view stem, std::size_t first, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < count; ++k) {
    names.push_back(fmt::format("{}{}", stem, first + k));
  }
  return names;
}

Columns family_columns(const Basis& basis, Family family, std::string_view stem,
                       const EvaluationOptions& options) {
  const std::size_t count =
      for_option("--level", [&] { return basis.size(family, options.level); });
  return {numbered(stem, 1, count),
          [=](const Exact& x) { return basis.values(family, x, options); }};
}

Columns make_columns(const std::string& what, const Basis& basis, const Exact& start,
                     const EvaluationOptions& options) {
  if (what == "basis") {
    return family_columns(basis, Family::basis, "N", options);
  }
  if (what == "transition") {
    return family_columns(basis, Family::transition, "f", options);
  }
  if (what == "weights") {
    return family_columns(basis, Family::weights, "w", options);
  }
  if (what == "canonical") {
    return family_columns(basis, Family::canonical, "psi", options);
  }
  if (what == "curve") {
    static_cast<void>(
        for_option("--level", [&] { return basis.size(Family::basis, options.level); }));
    const Curve curve(basis);
    return {numbered("c", 1, curve.coordinate_count()),
            [=](const Exact& x) { return curve.at(x, options); }};
  }
  if (options.derivative != 0 || options.level != 0) {
    throw usage_error(options.level != 0 ? "--level" : "--derivative",
                      "it does not apply to --what " + what);
  }
  const AccuracyOptions accuracy{.digits = options.digits};
  if (what == "integral") {
    return {numbered("I", 1, basis.size()),
            [=](const Exact& x) { return basis.integrals(start, x, accuracy); }};
  }
  return {{what}, [=, curve = Curve(basis)](const Exact& x) {
            return std::vector{what == "length" ? curve.length(start, x, accuracy)
                                                : curve.curvature(x, options)};
          }};
}

/// A point that is a short decimal keeps all its digits, so that close points stay apart.
std::string point_text(const Exact& x, int digits) {
  std::string text = x.text();
  if (text.find_first_not_of("-.0123456789") == std::string::npos) {
    return text;
  }
  const int shown = std::max(digits, 16);
  return to_decimal(x.enclose(shown + 4), shown);
}

/// Writes the CSV, and notes whether every value exists.
class ValueWriter {
public:
  ValueWriter(Output& output, int digits) : output_(&output), digits_(digits) {}

  void write_dense(const Columns& columns, const Points& points) {
    std::vector<std::string> fields{"x"};
    fields.insert(fields.end(), columns.names.begin(), columns.names.end());
    output_->write(csv_row(fields));
    for_each_point(points, [&](const Exact& x, const std::string& shown) {
      fields = {shown};
      for (const Enclosure& value : columns.row(x)) {
        fields.push_back(text_of(value));
      }
      output_->write(csv_row(fields));
    });
  }

  void write_sparse(const Basis& basis, const EvaluationOptions& options, const Points& points) {
    output_->write(csv_row({"x", "function", "value"}));
    const std::size_t functions = basis.size(Family::basis, options.level);
    for_each_point(points, [&](const Exact& x, const std::string& shown) {
      const LocalValues local = basis.nonzero(x, options);
      const std::size_t count = local.values.size();
      // In a closed space, those that wrap around to function 1 come first.
      const std::size_t start = std::min(count, functions - local.first);
      for (std::size_t done = 0; done < count; ++done) {
        const std::size_t k = (start + done) % count;
        output_->write(csv_row(
            {shown, std::to_string((local.first + k) % functions + 1), text_of(local.values[k])}));
      }
    });
  }

  [[nodiscard]] bool complete() const { return complete_; }

private:
  template <class Visit>
  void for_each_point(const Points& points, const Visit& visit) const {
    const Monitor monitor = terminal_monitor();
    for (std::size_t done = 0; const std::optional<Location> point = points.next(); ++done) {
      if (monitor.progress && done < points.count) {
        monitor.progress("evaluating",
                         static_cast<double>(done) / static_cast<double>(points.count));
      }
      visit(point->x, point_text(point->unwrapped, digits_));
    }
  }

  std::string text_of(const Enclosure& value) {
    complete_ = complete_ && value.bounded();
    return to_decimal(value, digits_);
  }

  Output* output_;
  int digits_;
  bool complete_ = true;
};

ExitCode run_eval(const Arguments& arguments) {
  const std::string what =
      arguments.choice("--what", {"basis", "transition", "weights", "canonical", "curve",
                                  "curvature", "length", "integral"});
  const EvaluationOptions options{.derivative = arguments.integer("--derivative", {0, 10'000}, 0),
                                  .level = arguments.integer("--level", {0, 63}, 0),
                                  .side = side_asked(arguments),
                                  .digits = arguments.integer("--digits", {1, max_digits}, 15)};
  const CheckOptions checking{.max_bits = max_bits(arguments), .monitor = terminal_monitor()};
  if (arguments.has("--sparse") && what != "basis") {
    throw usage_error("--sparse", "it applies only to --what basis");
  }
  require_one_source_of_points(arguments);
  const Basis whole(load_space(arguments));
  Basis domain = whole;
  if (arguments.has("--on")) {
    const auto ends = split_pair("--on", arguments.text("--on"), ':', "C:D");
    const std::vector<std::string> names = whole.space().parameter_names();
    domain = Basis(for_option("--on", [&] {
      return restricted(whole.space(), parse_exact("--on", ends.first, names),
                        parse_exact("--on", ends.second, names));
    }));
  }
  // A curve is the same on any part of its domain, but its generalized derivatives are not.
  const bool of_curve = what == "curve" || what == "curvature" || what == "length";
  if (of_curve && options.level > 0 && arguments.has("--on")) {
    throw usage_error("--on", "it does not apply to the generalized derivatives of a curve");
  }
  const Basis& basis = of_curve ? whole : domain;
  const Columns columns = make_columns(what, basis, domain.space().knot(0), options);
  const Points points = points_asked(arguments, domain);

  Output output(arguments);
  const CheckResult result = check(basis.space(), checking);
  ValueWriter writer(output, options.digits);
  if (arguments.has("--sparse")) {
    writer.write_sparse(basis, options, points);
  } else {
    writer.write_dense(columns, points);
  }
  output.finish();
  const ExitCode code = warn_unless_suitable(
      result, arguments.has("--on") && !of_curve ? "the restricted space" : "the space");
  if (!writer.complete()) {
    report("warning", "nan stands for a value that does not exist, or is not proved to");
  }
  return code;
}

} // namespace

Command eval_command() {
  return {
      .name = "eval",
      .summary = "Write certified values of the basis, the weights or the curve as CSV",
      .options =
          {file_option(),
           {"--what", "W",
            "basis (default), transition, weights, canonical, curve, curvature, length (of the "
            "curve up to x) or integral (of the basis up to x)"},
           {"--at", "X,Y,...", "The points, as exact numbers", Presence::repeatable},
           {"--at-file", "TABLE",
            "The points, from the first column of a table; - is standard input", Presence::optional,
            true},
           {"--samples", "N", "N evenly spaced points, ends included"},
           {"--sparse", "",
            "Rows x,function,value for the basis functions that are not zero around x"},
           {"--derivative", "R", "The order of the derivative (default 0)"},
           {"--digits", "N", "Each value is within 10^-N * max(1, |value|) (default 15)"},
           {"--level", "J",
            "The level of the basis or transition functions, or a curve's generalized derivative"},
           {"--on", "C:D", "Restrict the space to the interval [C, D]"},
           {"--side", "S", "left or right of a knot (default right, but left at the last knot)"},
           set_option(),
           max_bits_option(),
           output_option()},
      .example = "ecspline eval mixed-suitable.toml --what weights --at 3,pi --digits 30",
      .run = run_eval};
}

} // namespace ecspline::cli
