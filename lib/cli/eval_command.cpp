#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/points.hpp"
#include "cli/terminal.hpp"
#include "cli/value_writer.hpp"
#include "cli/verdict.hpp"

#include <ecspline/curve.hpp>
#include <ecspline/detail/typed_values.hpp>

#include <algorithm>

namespace ecspline::cli {
namespace {

constexpr int max_digits = 100'000;
constexpr IntegerRange derivative_range{0, 10'000};

/// Calls `evaluate` with `options`, and with more digits where small values need them.
template <class Options, class Evaluate>
std::vector<Enclosure> own_digits(Options options, const Evaluate& evaluate) {
  // The cost of an integral grows as the cube of its digits.
  const int reach = std::is_same_v<Options, AccuracyOptions> ? 32 : detail::tiny_digits;
  return detail::with_own_digits(options.digits, reach, [&](int digits) {
    options.digits = digits;
    return evaluate(options);
  });
}

/// The columns after x.
struct Columns {
  std::vector<std::string> names;
  std::function<std::vector<Enclosure>(const Exact& x)> row;

  template <class Options, class Evaluate>
  Columns(std::vector<std::string> header, const Options& options, const Evaluate& evaluate)
      : names(std::move(header)), row([=](const Exact& x) {
          return own_digits(options, [&](const Options& asked) { return evaluate(x, asked); });
        }) {}
};

Columns make_columns(const std::string& what, const Basis& basis, const Exact& start,
                     const EvaluationOptions& options, double effort) {
  const auto size = [&](Family family) {
    return for_option("--level", [&] { return basis.size(family, options.level); });
  };
  const std::map<std::string, std::pair<Family, const char*>> families{
      {"basis", {Family::basis, "N"}},
      {"transition", {Family::transition, "f"}},
      {"weights", {Family::weights, "w"}},
      {"canonical", {Family::canonical, "psi"}}};
  if (const auto found = families.find(what); found != families.end()) {
    const Family family = found->second.first;
    return {numbered(found->second.second, size(family)), options,
            [=](const Exact& x, const auto& asked) { return basis.values(family, x, asked); }};
  }
  if (what == "curve") {
    size(Family::basis); // It checks the level.
    const Curve curve(basis);
    return {numbered("c", curve.coordinate_count()), options,
            [=](const Exact& x, const auto& asked) { return curve.at(x, asked); }};
  }
  if (options.derivative != 0 || options.level != 0) {
    throw usage_error(options.level != 0 ? "--level" : "--derivative",
                      "it does not apply to --what " + what);
  }
  const AccuracyOptions accuracy{.digits = options.digits, .effort = effort};
  if (what == "integral") {
    return {numbered("I", basis.size()), accuracy,
            [=](const Exact& x, const auto& asked) { return basis.integrals(start, x, asked); }};
  }
  const Curve curve(basis);
  if (what == "length") {
    return {{what}, accuracy, [=](const Exact& x, const auto& asked) {
              return std::vector{curve.length(start, x, asked)};
            }};
  }
  return {{what}, options, [=](const Exact& x, const auto& asked) {
            return std::vector{curve.curvature(x, asked)};
          }};
}

void write_dense(ValueWriter& writer, const Columns& columns, const Points& points) {
  std::vector<std::string> header{"x"};
  header.insert(header.end(), columns.names.begin(), columns.names.end());
  writer.write_row(header);
  for_each_point(points, [&](const Location& point) {
    writer.write_row({writer.point_text(point)}, columns.row(point.x));
  });
}

void write_sparse(ValueWriter& writer, const Basis& basis, const EvaluationOptions& options,
                  const Points& points) {
  writer.write_row({"x", "function", "value"});
  const std::size_t functions = basis.size(Family::basis, options.level);
  for_each_point(points, [&](const Location& point) {
    const std::string shown = writer.point_text(point);
    LocalValues local;
    local.values = own_digits(options, [&](const EvaluationOptions& asked) {
      local = basis.nonzero(point.x, asked);
      return local.values;
    });
    const std::size_t count = local.values.size();
    // In a closed space, those that wrap around to function 1 come first.
    const std::size_t start = std::min(count, functions - local.first);
    for (std::size_t done = 0; done < count; ++done) {
      const std::size_t k = (start + done) % count;
      writer.write_row({shown, std::to_string((local.first + k) % functions + 1)},
                       {&local.values[k], 1});
    }
  });
}

SurfaceOptions surface_options(const Arguments& arguments) {
  const std::string orders = arguments.text("--derivative", "0");
  const auto [in_u, in_v] = per_direction("--derivative", orders);
  SurfaceOptions options{.derivative_u = parse_integer("--derivative", in_u, derivative_range),
                         .derivative_v = parse_integer("--derivative", in_v, derivative_range),
                         .digits = arguments.integer("--digits", {1, max_digits}, 15)};
  if (options.derivative_u != 0 && orders.find_first_of(",:") == std::string::npos) {
    throw usage_error("--derivative", "a surface needs an order for u and one for v, such as 1,0");
  }
  if (arguments.has("--side")) {
    const std::array<std::string, 2> sides = per_direction("--side", arguments.text("--side"));
    options.side_u = side_named(sides[0]);
    options.side_v = side_named(sides[1]);
  }
  return options;
}

ExitCode evaluate(const Surface& surface, const Arguments& arguments) {
  refuse_options(arguments, {"--sparse", "--level", "--on"}, "surface");
  static_cast<void>(arguments.choice("--what", {"surface"}));
  const SurfaceOptions options = surface_options(arguments);
  const CheckOptions checking = check_options(arguments);
  const PointSource<SurfacePoint> points = points_asked(arguments, surface);

  Output output(arguments, Format::csv);
  const SurfaceCheck result = check(surface, checking);
  ValueWriter writer(output, options.digits);
  writer.write_row(numbered("c", surface.coordinate_count(), {"u", "v"}));
  for_each_point(points, [&](const SurfacePoint& point) {
    writer.write_row({writer.point_text(point[0]), writer.point_text(point[1])},
                     own_digits(options, [&](const SurfaceOptions& asked) {
                       return surface.at(point[0].x, point[1].x, asked);
                     }));
  });
  output.finish();
  const ExitCode code = warn_unless_suitable(result, "the space");
  writer.warn_if_incomplete();
  return code;
}

ExitCode evaluate(const Space& space, const Arguments& arguments) {
  const std::string what =
      arguments.choice("--what", {"basis", "transition", "weights", "canonical", "curve",
                                  "curvature", "length", "integral"});
  const EvaluationOptions options{.derivative =
                                      arguments.integer("--derivative", derivative_range, 0),
                                  .level = arguments.integer("--level", {0, 63}, 0),
                                  .side = side_asked(arguments),
                                  .digits = arguments.integer("--digits", {1, max_digits}, 15)};
  const CheckOptions checking = check_options(arguments);
  if (arguments.has("--sparse") && what != "basis") {
    throw usage_error("--sparse", "it applies only to --what basis");
  }
  const Basis whole(space);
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
  const Columns columns =
      make_columns(what, basis, domain.space().knot(0), options, checking.effort);
  const Points points = points_asked(arguments, domain);

  Output output(arguments, Format::csv);
  const CheckResult result = check(basis.space(), checking);
  ValueWriter writer(output, options.digits);
  if (arguments.has("--sparse")) {
    write_sparse(writer, basis, options, points);
  } else {
    write_dense(writer, columns, points);
  }
  output.finish();
  const ExitCode code = warn_unless_suitable(
      result, arguments.has("--on") && !of_curve ? "the restricted space" : "the space");
  writer.warn_if_incomplete();
  return code;
}

ExitCode run_eval(const Arguments& arguments) {
  require_one_source_of_points(arguments);
  return std::visit([&](const auto& content) { return evaluate(content, arguments); },
                    load_space_or_surface(arguments));
}

} // namespace

Command eval_command() {
  return {
      .name = "eval",
      .summary =
          "Write certified values of the basis, the weights, the curve or the surface as CSV",
      .options =
          {file_option("space or surface"),
           {"--what", "W",
            "basis (default), transition, weights, canonical, curve, curvature, length (of the "
            "curve up to x) or integral (of the basis up to x)"},
           {"--at", "X,Y,...", "The points, as exact numbers; on a surface each is U:V",
            Presence::repeatable},
           {"--at-file", "TABLE",
            "The points, from the first column of a table (two on a surface); - is standard input",
            Presence::optional, true},
           {"--samples", "N",
            "N evenly spaced points, ends included; on a surface a grid, N or N,M"},
           {"--sparse", "",
            "Rows x,function,value for the basis functions that are not zero around x"},
           {"--derivative", "R",
            "The order of the derivative (default 0); on a surface R,S, in u and in v"},
           {"--digits", "N", "Each value is within 10^-N * max(1, |value|) (default 15)"},
           {"--level", "J",
            "The level of the basis or transition functions, or a curve's generalized derivative"},
           {"--on", "C:D", "Restrict the space to the interval [C, D]"},
           {"--side", "S", "left or right of a knot (default right, but left at the last knot)"},
           set_option(),
           max_bits_option(),
           effort_option(),
           output_option()},
      .example = "ecspline eval mixed-suitable.toml --what weights --at 3,pi --digits 30",
      .run = run_eval};
}

} // namespace ecspline::cli
