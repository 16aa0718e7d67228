// This tree against the latest release, in CPU time. Above 1, a ratio means that this tree is
// faster.

#include "families.hpp"
#include "paired.hpp"
#include "process.hpp"

namespace ecspline::bench {
namespace {

/// Runs `measure(folder)` on the programs of both versions in turn.
template <class Measure>
void compare_versions(benchmark::State& state, Measure measure) {
  std::vector<double> released;
  std::vector<double> current;
  std::vector<double> ratios;
  for ([[maybe_unused]] auto round : state) {
    const Usage before = measure(std::string(ECSPLINE_RELEASED_DIR));
    const Usage after = measure(std::string(ECSPLINE_CURRENT_DIR));
    released.push_back(before.cpu_seconds);
    current.push_back(after.cpu_seconds);
    ratios.push_back(before.cpu_seconds / after.cpu_seconds);
    state.counters["released_MB"] = before.megabytes;
    state.counters["current_MB"] = after.megabytes;
  }
  state.counters["released"] = median(released);
  state.counters["current"] = median(current);
  state.counters["ratio"] = median(ratios);
  constexpr double least_ratio_within_noise = 0.85;
  if (median(ratios) < least_ratio_within_noise) {
    state.SetLabel("SLOWER");
  }
}

/// `ecspline COMMAND FILE OPTIONS`, as a whole process.
void command(benchmark::State& state, const char* name, const std::string& space,
             const std::vector<std::string>& options = {}) {
  const ScratchFile file("space.toml");
  std::ofstream(file.path) << space;
  std::vector<std::string> arguments{name, file.path};
  arguments.insert(arguments.end(), options.begin(), options.end());
  compare_versions(state, [&](const std::string& folder) {
    return run_command(folder + "/ecspline", arguments);
  });
}

/// One of those in workloads.cpp, which times itself.
void library(benchmark::State& state, const char* workload) {
  compare_versions(state, [&](const std::string& folder) {
    Usage usage = run_command(folder + "/workloads", {workload});
    usage.cpu_seconds = std::stod(usage.first_line);
    return usage;
  });
}

/// A workload in this tree alone, to show how its cost grows.
void growth(benchmark::State& state, const char* workload) {
  for ([[maybe_unused]] auto round : state) {
    const Usage usage = run_command(std::string(ECSPLINE_CURRENT_DIR) + "/workloads", {workload});
    state.counters["current"] = std::stod(usage.first_line);
    state.counters["current_MB"] = usage.megabytes;
  }
}

std::string plane_curve() {
  return Space({.knots = {0, 1, 2, 3, 4},
                .sections = {"1, x, cos(x), sin(x)"},
                .multiplicities = {1},
                .points = {{0, 0}, {1, 2}, {3, 3}, {4, 1}, {6, 0}, {7, 2}, {9, 3}}})
      .to_text();
}

std::string trigonometric(int intervals, int dimension) {
  return on_unequal_intervals(intervals, monomials(dimension - 2) + ", cos(x), sin(x)");
}

std::string hyperbolic(int intervals, int dimension) {
  return on_unequal_intervals(intervals, monomials(dimension - 2) + ", cosh(x), sinh(x)");
}

/// It mixes the first derivative into the second, which rules out the shortcut.
constexpr const char* matrices = "[connections]\ndefault = [[1], [0, 1], [0, 0.5, 1]]\n";

std::string example(const char* name) {
  std::ifstream file(example_path(name));
  return {std::istreambuf_iterator<char>(file), {}};
}

void in_rounds(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(5);
}

BENCHMARK_CAPTURE(command, trigonometric_16, "check", trigonometric(1000, 16))->Apply(in_rounds);
BENCHMARK_CAPTURE(command, hyperbolic_16, "check", hyperbolic(1000, 16))->Apply(in_rounds);
BENCHMARK_CAPTURE(command, trigonometric_16_matrices, "check", trigonometric(200, 16) + matrices)
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, hyperbolic_16_matrices, "check", hyperbolic(200, 16) + matrices)
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, trigonometric_64, "check", trigonometric(10, 64))->Apply(in_rounds);
BENCHMARK_CAPTURE(command, many_intervals, "check", trigonometric(100'000, 4))->Apply(in_rounds);
BENCHMARK_CAPTURE(command, many_intervals_matrices, "check", trigonometric(100'000, 4) + matrices)
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, general_sections, "check",
                  on_unequal_intervals(1000, "1, x, sqrt(1+x), log(1+x)"))
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, region, "region", example("beta-spline"),
                  {"--x", "b1=0.1:3", "--y", "b2=-20:10", "--grid", "500", "--threads", "1"})
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(library, first_check_mixed, "first_check_mixed")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, first_check_chain, "first_check_chain")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, recheck_mixed, "recheck_mixed")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, recheck_chain, "recheck_chain")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, range_length, "range_length")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, range_tension, "range_tension")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, range_rational, "range_rational")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, range_chain, "range_chain")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, threshold_digits, "threshold_digits")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, prepare_values, "prepare_values")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, prepare_derivatives, "prepare_derivatives")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, evaluate_sorted, "evaluate_sorted")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, evaluate_unsorted, "evaluate_unsorted")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, evaluate_one_by_one, "evaluate_one_by_one")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, basis_values, "basis_values")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, prepare_mpfr, "prepare_mpfr")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, evaluate_mpfr, "evaluate_mpfr")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, interpolate_cubic, "interpolate_cubic")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, interpolate_40_digits, "interpolate_40_digits")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, interpolate_hyperbolic, "interpolate_hyperbolic")->Apply(in_rounds);
BENCHMARK_CAPTURE(library, least_squares, "least_squares")->Apply(in_rounds);
BENCHMARK_CAPTURE(command, lengths, "eval", plane_curve(),
                  {"--what", "length", "--samples", "1000"})
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, integrals, "eval", plane_curve(),
                  {"--what", "integral", "--samples", "1000"})
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, projection, "fit", trigonometric(30, 4),
                  {"--function", "exp(sin(x))", "--digits", "16"})
    ->Apply(in_rounds);
BENCHMARK_CAPTURE(command, matrix, "matrix", hyperbolic(200, 4))->Apply(in_rounds);
BENCHMARK_CAPTURE(growth, prepare_10000, "prepare_10000")->Iterations(1);
BENCHMARK_CAPTURE(growth, prepare_100000, "prepare_100000")->Iterations(1);

} // namespace
} // namespace ecspline::bench
