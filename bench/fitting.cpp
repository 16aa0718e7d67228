// Interpolation against a check on the same knots, and the growth of fitting with its size.

#include "families.hpp"
#include "paired.hpp"
#include "process.hpp"

#include <ecspline/ecspline.hpp>

#include <fmt/format.h>

namespace ecspline::bench {
namespace {

constexpr int double_digits = 16;

void require_small(const Fit& fit, double bound) {
  require(fit.max_error.upper_double() < bound, "a small error");
}

/// The ratio is the cost in checks. The arguments are the points and the digits.
void interpolation_in_checks(benchmark::State& state, const char* sections) {
  const Data data = noisy_sine(state.range(0));
  const Space trigonometric(
      {.knots = data.x, .sections = {"1, t, cos(t), sin(t)"}, .multiplicities = {1}});
  const InterpolationOptions options{.sections = sections,
                                     .digits = static_cast<int>(state.range(1))};
  compare(state, Side{"interpolate", [&] { require_small(interpolate(data, options), 1e-14); }},
          Side{"check", [&] {
                 require(check(trigonometric).verdict == Verdict::suitable, "a suitable space");
               }});
}
BENCHMARK_CAPTURE(interpolation_in_checks, cubic, "1, t, t^2, t^3")
    ->ArgsProduct({{10'000, 100'000}, {double_digits, 40}})
    ->Iterations(3);
BENCHMARK_CAPTURE(interpolation_in_checks, hyperbolic, "1, t, cosh(5t), sinh(5t)")
    ->ArgsProduct({{10'000, 100'000}, {double_digits}})
    ->Iterations(3);

void write_table(const std::string& path, const Data& data) {
  std::ofstream file(path);
  for (std::size_t k = 0; k < data.x.size(); ++k) {
    file << data.x[k].text() << ',' << data.values[k][0].text() << '\n';
  }
}

/// The command as a whole process: least squares with a knot at every tenth point, or
/// interpolation.
Usage fit_as_command(std::int64_t points, bool least_squares) {
  const Data data = noisy_sine(points);
  const ScratchFile table("data.csv");
  const ScratchFile space("space.toml");
  write_table(table.path, data);
  std::ofstream(space.path) << Space(cubics_on_every_tenth(data)).to_text();
  const std::string digits = fmt::format("--digits={}", double_digits);
  return least_squares
             ? run_command(ECSPLINE_CLI_PATH, {"fit", space.path, "--data", table.path, digits})
             : run_command(ECSPLINE_CLI_PATH, {"interpolate", table.path, digits});
}

/// Linear growth gives ratios of 10.
void growth_to_100000_points(benchmark::State& state, bool least_squares) {
  for ([[maybe_unused]] auto round : state) {
    const Usage small = fit_as_command(10'000, least_squares);
    const Usage large = fit_as_command(100'000, least_squares);
    state.counters["seconds"] = large.cpu_seconds;
    state.counters["megabytes"] = large.megabytes;
    state.counters["time_ratio"] = large.cpu_seconds / small.cpu_seconds;
    state.counters["memory_ratio"] = large.megabytes / small.megabytes;
  }
}
BENCHMARK_CAPTURE(growth_to_100000_points, fit, true)->Iterations(1);
BENCHMARK_CAPTURE(growth_to_100000_points, interpolate, false)->Iterations(1);

} // namespace
} // namespace ecspline::bench
