#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <ecspline/matrix.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::cli {
namespace {

constexpr IntegerRange derivative_orders{0, 10'000};

void refuse_options_of_other_matrices(const Arguments& arguments, const std::string& what) {
  if (what != "gram" && arguments.has("--derivatives")) {
    throw usage_error("--derivatives", "it applies only to --what gram");
  }
  for (const char* option : {"--at", "--at-file", "--samples", "--derivative", "--side"}) {
    if (what != "collocation" && arguments.has(option)) {
      throw usage_error(option, "it applies only to --what collocation");
    }
  }
}

SparseMatrix gram_asked(const Arguments& arguments, const Basis& basis, int digits) {
  const auto [row, column] =
      split_pair("--derivatives", arguments.text("--derivatives", "0,0"), ',', "R,S");
  return gram_matrix(
      basis, {.row_derivative = parse_integer("--derivatives", row, derivative_orders),
              .column_derivative = parse_integer("--derivatives", column, derivative_orders),
              .digits = digits,
              .monitor = terminal_monitor(),
              .effort = effort(arguments)});
}

SparseMatrix collocation_asked(const Arguments& arguments, const Basis& basis, int digits) {
  const EvaluationOptions options{.derivative =
                                      arguments.integer("--derivative", derivative_orders, 0),
                                  .side = side_asked(arguments),
                                  .digits = digits,
                                  .monitor = terminal_monitor()};
  const Points points = points_asked(arguments, basis);
  std::vector<Exact> places;
  while (const std::optional<Location> point = points.next()) {
    places.push_back(point->x);
  }
  return collocation_matrix(basis, places, options);
}

/// A reader that keeps to the format's limit may take a longer line for the end of the matrix.
void warn_of_long_lines(std::string_view text, int digits) {
  constexpr std::size_t longest_allowed = 1024;
  // Two indices, a sign, an exponent and the newline take less than the rest.
  constexpr int digits_that_fit = 950;
  std::size_t longest = 0;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t next = text.find('\n', start) + 1;
    longest = std::max(longest, next - start);
    start = next;
  }
  if (longest > longest_allowed) {
    report("warning",
           fmt::format("with --digits {} a line has {} characters, but Matrix Market allows {}, "
                       "and some readers, such as Eigen's, then lose entries; --digits {} fits",
                       digits, longest, longest_allowed, digits_that_fit));
  }
}

ExitCode run_matrix(const Arguments& arguments) {
  const std::string what = arguments.choice("--what", {"gram", "extraction", "collocation"});
  const int digits = arguments.integer("--digits", {1, 10'000}, 15);
  const CheckOptions checking = check_options(arguments);
  refuse_options_of_other_matrices(arguments, what);
  if (what == "collocation") {
    require_one_source_of_points(arguments);
  }
  const Basis basis(load_space(arguments));
  Output output(arguments, Format::matrix_market);
  SparseMatrix matrix;
  if (what == "gram") {
    matrix = gram_asked(arguments, basis, digits);
  } else if (what == "extraction") {
    matrix = extraction_matrix(basis, {digits, terminal_monitor(), checking.effort});
  } else {
    matrix = collocation_asked(arguments, basis, digits);
  }
  const CheckResult result = check(basis.space(), checking);
  const std::string text = to_matrix_market(matrix, digits);
  output.finish(text);
  warn_of_long_lines(text, digits);
  const ExitCode code = warn_unless_suitable(result, "the space");
  const auto exists = [](const Enclosure& value) { return value.bounded() || value.infinite(); };
  if (!std::ranges::all_of(matrix.entries, exists, &SparseMatrix::Entry::value)) {
    report("warning", "nan stands for a value that does not exist, or is not proved to");
  }
  return code;
}

} // namespace

Command matrix_command() {
  return {
      .name = "matrix",
      .summary = "Write a Gram, extraction or collocation matrix as Matrix Market",
      .options =
          {file_option(),
           {"--what", "W", "gram (default), extraction or collocation"},
           {"--derivatives", "R,S",
            "gram: the orders in the rows and the columns; 0,0 (default) is mass, 1,1 stiffness"},
           {"--at", "X,Y,...", "collocation: the points, as exact numbers", Presence::repeatable},
           {"--at-file", "TABLE",
            "collocation: the points, from the first column of a table; - is standard input",
            Presence::optional, true},
           {"--samples", "N", "collocation: N evenly spaced points, ends included"},
           {"--derivative", "R", "collocation: the order of the derivative (default 0)"},
           {"--side", "S", "collocation: left or right of a knot, as in eval"},
           {"--digits", "N", "Each entry is within 10^-N * |value| (default 15)"},
           set_option(),
           max_bits_option(),
           effort_option(),
           output_option()},
      .example = "ecspline matrix beta-spline.toml --what gram --derivatives 1,1 -o stiffness.mtx",
      .run = run_matrix};
}

} // namespace ecspline::cli
