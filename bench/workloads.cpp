// Library calls for bench_release, which builds this file against two versions. So it keeps to the
// API of the latest release. `workloads NAME` prints the CPU seconds of one unit of that work.

#include "families.hpp"

#include <ecspline/ecspline.hpp>

#include <boost/multiprecision/mpfr.hpp>

#include <algorithm>
#include <ctime>
#include <functional>
#include <iostream>
#include <map>
#include <stdexcept>

namespace ecspline::bench {
namespace {

template <class Work>
double cpu_seconds_each(int calls, Work work) {
  const std::clock_t start = std::clock();
  for (int call = 0; call < calls; ++call) {
    work(call);
  }
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / calls;
}

/// Changes one entry of the matrix at `knot`, and checks again.
double recheck(SpaceDefinition definition, std::size_t knot, int calls) {
  definition.parameters["entry"] = 1;
  definition.connections[knot] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, "entry", 1}};
  Checker checker{Space(definition)};
  return cpu_seconds_each(calls, [&](int call) {
    checker.set("entry", 1 + (call % 64) / 64.0);
    if (checker.check().verdict != Verdict::suitable) {
      throw std::runtime_error("the benchmark expects a suitable space");
    }
  });
}

double prepare(int intervals, const std::string& section, int max_derivative) {
  const Space space = Space::from_text(on_unequal_intervals(intervals, section));
  return cpu_seconds_each(1, [&](int /*call*/) {
    const Evaluator<double> evaluator(space, {.max_derivative = max_derivative});
  });
}

enum class Points : std::uint8_t { sorted, unsorted, one_by_one };

/// Cubics on 1000 intervals, for each of a million points.
double evaluate(Points kind) {
  const Evaluator<double> evaluator(Space::from_text(on_unequal_intervals(1000, monomials(4))),
                                    {.max_derivative = 0});
  std::mt19937 random(2);
  std::vector<double> points(1'000'000);
  for (double& x : points) {
    x = evaluator.upper() * 0x1p-32 * static_cast<double>(random());
  }
  if (kind == Points::sorted) {
    std::ranges::sort(points);
  }
  std::vector<std::size_t> first(points.size());
  std::vector<double> values(4 * points.size());
  const double seconds = cpu_seconds_each(10, [&](int /*call*/) {
    if (kind != Points::one_by_one) {
      evaluator.approx(points, first, values);
      return;
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      first[k] = evaluator.approx(points[k], {&values[4 * k], 4});
    }
  });
  return seconds / static_cast<double>(points.size());
}

double first_check(const Space& space, int calls) {
  return cpu_seconds_each(calls, [&](int /*call*/) { std::ignore = check(space); });
}

double range(const Space& space, const RangeOptions& options, int calls) {
  const std::string parameter = space.parameter_names().front();
  return cpu_seconds_each(calls, [&](int /*call*/) {
    if (find_range(space, parameter, options).value().interior != Interior::proved) {
      throw std::runtime_error("the benchmark expects a proved range");
    }
  });
}

Space unit_intervals(const std::string& section) {
  return Space({.knots = evenly_spaced(0, 10, 11), .sections = {section}, .multiplicities = {1}});
}

using Wide = boost::multiprecision::mpfr_float_50;

/// For each point.
double evaluate_wide() {
  const Evaluator<Wide> evaluator(unit_intervals("1, x, x^2, x^3"), {.max_derivative = 0});
  std::vector<Wide> points(500);
  std::ranges::generate(points, [k = 0]() mutable { return Wide(Wide(++k) / 51); });
  std::vector<std::size_t> first(points.size());
  std::vector<Wide> values(4 * points.size());
  return cpu_seconds_each(500, [&](int /*call*/) { evaluator.approx(points, first, values); }) /
         static_cast<double>(points.size());
}

double interpolation(int points, const InterpolationOptions& options) {
  const Data data = noisy_sine(points);
  return cpu_seconds_each(1, [&](int /*call*/) { std::ignore = interpolate(data, options); });
}

double least_squares() {
  const Data data = noisy_sine(20'000);
  const Space space(cubics_on_every_tenth(data));
  return cpu_seconds_each(
      1, [&](int /*call*/) { std::ignore = fit_data(space, data, {.digits = 16}); });
}

double run(const std::string& name) {
  const std::map<std::string, std::function<double()>> workloads{
      {"first_check_mixed",
       [] { return first_check(Space::from_file(example_path("mixed-suitable")), 10'000); }},
      {"first_check_chain", [] { return first_check(Space(chain()), 2000); }},
      {"range_length", [] { return range(trigonometric_lengths(7, 3), {.from = 0.1}, 1); }},
      {"range_tension", [] { return range(tension_with_matrix(), {.to = 10'000}, 3); }},
      {"range_rational", [] { return range(rational_section(), {.from = 0, .to = 1000}, 1); }},
      {"range_chain", [] { return range(tension_chain(true), {.from = 0.5, .to = 10}, 1); }},
      {"threshold_digits",
       [] {
         return range(Space::from_file(example_path("beta-cycloidal")), {.digits = 1000}, 30);
       }},
      {"basis_values",
       [] {
         const Basis basis(unit_intervals("1, x, cos(x), sin(x)"));
         const std::vector<Exact> points = evenly_spaced(0, 10, 500);
         return cpu_seconds_each(
             20, [&](int /*call*/) { std::ignore = basis.nonzero(points, {.digits = 50}); });
       }},
      {"prepare_mpfr",
       [] {
         return cpu_seconds_each(2, [](int /*call*/) {
           const Evaluator<Wide> evaluator(unit_intervals("1, x, cos(x), sin(x)"),
                                           {.max_derivative = 0});
         });
       }},
      {"evaluate_mpfr", evaluate_wide},
      {"interpolate_cubic", [] { return interpolation(30'000, {.digits = 16}); }},
      {"interpolate_40_digits", [] { return interpolation(5000, {.digits = 40}); }},
      {"interpolate_hyperbolic",
       [] {
         return interpolation(10'000, {.sections = "1, t, cosh(5t), sinh(5t)", .digits = 16});
       }},
      {"least_squares", least_squares},
      {"recheck_mixed",
       [] {
         return recheck(Space::from_file(example_path("mixed-suitable")).definition(), 1, 100'000);
       }},
      {"recheck_chain", [] { return recheck(chain(), 50, 10'000); }},
      {"prepare_values", [] { return prepare(1000, "1, t, cosh(20t), sinh(20t)", 0); }},
      {"prepare_derivatives", [] { return prepare(1000, "1, t, cosh(20t), sinh(20t)", 2); }},
      {"prepare_10000", [] { return prepare(10'000, "1, t, cosh(20t), sinh(20t)", 0); }},
      {"prepare_100000", [] { return prepare(100'000, "1, t, cosh(20t), sinh(20t)", 0); }},
      {"evaluate_sorted", [] { return evaluate(Points::sorted); }},
      {"evaluate_unsorted", [] { return evaluate(Points::unsorted); }},
      {"evaluate_one_by_one", [] { return evaluate(Points::one_by_one); }},
  };
  return workloads.at(name)();
}

} // namespace
} // namespace ecspline::bench

int main(int argc, char** argv) {
  std::cout << ecspline::bench::run(argc > 1 ? argv[1] : "") << '\n';
}
