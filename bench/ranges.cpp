// Ranges in tension, frequency and length, each as a multiple of one check at its start. It fails
// unless every interior is proved.

#include "families.hpp"

#include <ecspline/check.hpp>
#include <ecspline/threshold.hpp>

#include <fmt/format.h>

#include <ctime>
#include <stdexcept>

namespace ecspline::bench {
namespace {

struct Timed {
  Range range;
  double seconds = 0;
  double checks = 0;
};

double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

Timed timed_range(const Space& space, const char* parameter, const RangeOptions& options) {
  constexpr int repeats = 10;
  const double start = cpu_seconds();
  for (int k = 0; k < repeats; ++k) {
    std::ignore = check(space);
  }
  const double checked = cpu_seconds();
  const Range range = find_range(space, parameter, options).value();
  const double seconds = cpu_seconds() - checked;
  if (range.interior != Interior::proved) {
    throw std::runtime_error("a range is only sampled:\n" + space.to_text());
  }
  return {range, seconds, seconds * repeats / (checked - start)};
}

void print_row(const char* name, const Timed& found) {
  fmt::print("| {} | {:.2g} s | {:.2g} |\n", name, found.seconds, found.checks);
}

/// Prints the ends of the 48 ranges, and returns the slowest search.
Timed print_lengths() {
  Timed slowest;
  fmt::print("| w | μ = 1 | 2 | 3 | 4 | 5 | 6 |\n|---|---|---|---|---|---|---|\n");
  for (int w = 3; w <= 10; ++w) {
    fmt::print("| {} |", w);
    for (int multiplicity = 1; multiplicity <= 6; ++multiplicity) {
      const Timed found = timed_range(trigonometric_lengths(w, multiplicity), "l", {.from = 0.1});
      fmt::print(" {:.12} |", found.range.max.lower);
      slowest = found.seconds > slowest.seconds ? found : slowest;
    }
    fmt::print("\n");
  }
  return slowest;
}

void run() {
  const Timed slowest = print_lengths();
  fmt::print("\n| Range | Time | In checks |\n|---|---|---|\n");
  print_row("The slowest of the 48 lengths", slowest);
  print_row("Tension on 2 intervals with a matrix, from its threshold to 10,000",
            timed_range(tension_with_matrix(), "w", {.to = 10000}));
  print_row("A rational section, its parameter from 0 to 1000",
            timed_range(rational_section(), "p", {.from = 0, .to = 1000}));
  const Space rational_cubic(
      {.knots = {0, 1, 2, 3, 4},
       .sections = {"1, t, (1-t)^3/(1+(p-3)*t*(1-t)), t^3/(1+(p-3)*t*(1-t))"},
       .multiplicities = {1},
       .parameters = {{"p", 3}}});
  print_row("A rational cubic, from where its generators are dependent to p = 100",
            timed_range(rational_cubic, "p", {.to = 100}));
  const Space trigonometric({.knots = {0, 1},
                             .sections = {"1, sin(pi*t/2)^2, (1-sin(pi*t/2))^2*(1-l*sin(pi*t/2)), "
                                          "(1-cos(pi*t/2))^2*(1-l*cos(pi*t/2))"},
                             .parameters = {{"l", 0}},
                             .quasi = true});
  print_row("A quasi section whose orders change at both ends of the range",
            timed_range(trigonometric, "l", {}));
  print_row("Tension from 0.5 to 10 on 1000 unequal intervals",
            timed_range(tension_chain(false), "w", {.from = 0.5, .to = 10}));
  print_row("The same with a matrix at each knot",
            timed_range(tension_chain(true), "w", {.from = 0.5, .to = 10}));
}

} // namespace
} // namespace ecspline::bench

int main() {
  ecspline::bench::run();
}
