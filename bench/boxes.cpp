// Proofs of boxes and regions, in CPU time on one thread. It fails if a verdict is not the known
// one.

#include <ecspline/box.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <ctime>
#include <fstream>
#include <stdexcept>

#include <sys/resource.h>

namespace ecspline::bench {
namespace {

template <class Work>
double cpu_seconds_of(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void time_box(std::string_view name, const Space& space, const std::vector<ParameterInterval>& box,
              std::string_view verdict) {
  BoxCheck result;
  const double seconds = cpu_seconds_of([&] { result = check_over(space, box); });
  if (to_string(result.verdict) != verdict) {
    throw std::runtime_error(fmt::format("{} is {}", name, to_string(result.verdict)));
  }
  fmt::print("| {} | {} | {} | {:.2g} s |\n", name, verdict, result.boxes, seconds);
}

void time_regions() {
  const Space space = Space::from_file(ECSPLINE_EXAMPLES_DIR "/beta-spline.toml");
  const RegionAxis x{"b1", 0.1, 3};
  const RegionAxis y{"b2", -20, 5};
  fmt::print("| Region of beta-splines | Tiles | Undecided | Time | Peak memory |\n"
             "|---|---|---|---|---|\n");
  for (const std::size_t grid : {250U, 1000U, 4000U, 10000U}) {
    Tiling tiling;
    const double seconds =
        cpu_seconds_of([&] { tiling = prove_region(space, x, y, {.grid = grid, .threads = 1}); });
    fmt::print("| proved, grid {} | {} | {:.2g}% | {:.2g} s | {:.0f} MB |\n", grid,
               tiling.tiles.size(), 100 * tiling.share(PointVerdict::undecided), seconds,
               peak_megabytes());
  }
  fmt::print("| a million points | | | {:.2g} s | |\n\n", cpu_seconds_of([&] {
               std::ignore = map_region(space, x, y, {.grid = 1000, .threads = 1});
             }));
}

void time_boxes() {
  fmt::print("| Box | Verdict | Boxes tried | Time |\n|---|---|---|---|\n");
  std::ifstream cases(ECSPLINE_EXAMPLES_DIR "/../../tests/cases/boxes.jsonl");
  std::size_t number = 0;
  for (std::string line; std::getline(cases, line);) {
    const nlohmann::json entry = nlohmann::json::parse(line);
    std::vector<ParameterInterval> box;
    box.reserve(entry["box"].size());
    for (const auto& side : entry["box"].items()) {
      box.emplace_back(side.key(), side.value()[0].get<std::string>(),
                       side.value()[1].get<std::string>());
    }
    time_box(fmt::format("boxes.jsonl, line {}", ++number),
             Space::from_text(entry["space"].get<std::string>()), box,
             entry["verdict"].get<std::string>());
  }
  time_box("tension-g2", Space::from_file(ECSPLINE_EXAMPLES_DIR "/tension-g2.toml"),
           {{"b1", 0.5, 2}, {"b2", -1.4, 50}, {"w", 0.1, 20}}, "suitable");
}

} // namespace
} // namespace ecspline::bench

int main() try {
  ecspline::bench::time_regions();
  ecspline::bench::time_boxes();
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
