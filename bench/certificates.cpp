// The cost of writing a certificate, against one check, and the time that the checker takes on it.

#include <ecspline/certificate.hpp>
#include <ecspline/check.hpp>

#include <fmt/format.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <stdexcept>

namespace ecspline::bench {
namespace {

/// The least of a few runs.
double least_seconds(const std::function<void()>& work, int runs) {
  std::chrono::duration<double> least = std::chrono::hours(1);
  for (int k = 0; k < runs; ++k) {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min<decltype(least)>(least, std::chrono::steady_clock::now() - start);
  }
  return least.count();
}

void verify(const std::string& certificate) {
  const auto checker = std::filesystem::path(ECSPLINE_CLI_PATH).replace_filename("ecspline-verify");
  const std::string command = fmt::format("'{}' /dev/stdin >/dev/null", checker.string());
  std::FILE* const pipe = popen(command.c_str(), "w"); // NOLINT(cert-env33-c)
  if (pipe == nullptr) {
    throw std::runtime_error("cannot run " + checker.string());
  }
  const bool sent = std::fputs(certificate.c_str(), pipe) >= 0;
  if (pclose(pipe) != 0 || !sent) {
    throw std::runtime_error("the checker does not accept a certificate");
  }
}

/// Returns whether the writer meets its target. `checks` is what it is compared with.
bool print_row(const std::string& name, const std::function<void()>& checks,
               const std::function<std::string()>& write) {
  std::string text;
  const double checking = least_seconds(checks, 3);
  const double writing = least_seconds([&] { text = write(); }, 3);
  const bool met = writing <= std::max(10 * checking, 0.05);
  fmt::print("| {} | {:.3g} ms | {:.3g} ms{} | {:.2f} s | {} |\n", name, 1e3 * checking,
             1e3 * writing, met ? "" : " (over)", least_seconds([&] { verify(text); }, 1),
             text.size());
  return met;
}

bool print_verdict(const std::string& name, const Space& space) {
  return print_row(
      name, [&] { std::ignore = check(space); }, [&] { return certify(space); });
}

Space example(const std::string& name) {
  return Space::from_file(fmt::format("{}/{}.toml", ECSPLINE_EXAMPLES_DIR, name));
}

/// With `uneven`, hardly two intervals have the same length.
Space long_space(const char* section, long intervals, bool uneven) {
  std::string knots = "0";
  for (long k = 1; k <= intervals; ++k) {
    knots += fmt::format(", {}.{:05}", k, uneven ? k * k * k % 49999 : 0);
  }
  return Space::from_text(fmt::format("knots = [{}]\nsections = \"{}\"\nmultiplicities = 1\n"
                                      "connections.default = [[1], [0, 1], [0, 2, 1]]\n",
                                      knots, section));
}

int run() {
  int missed = 0;
  fmt::print("| Case | check | certify | ecspline-verify | Bytes |\n|---|---|---|---|---|\n");
  for (const char* name :
       {"mixed-suitable", "mixed-unsuitable", "beta-cubic", "beta-cycloidal", "beta-involute"}) {
    missed += print_verdict(name, example(name)) ? 0 : 1;
  }
  for (const char* name : {"beta-cubic", "beta-cycloidal", "beta-involute"}) {
    const Space space = example(name);
    const Range range = find_range(space, "beta", {.digits = 100}).value();
    const auto checks = [&] {
      for (const std::string& value : {range.min.lower, range.min.upper}) {
        Space there = space;
        there.set("beta", Exact(value));
        std::ignore = check(there);
      }
    };
    const auto write = [&] { return certify_ranges(space, "beta", {range}); };
    missed += print_row(fmt::format("{}, 100 digits", name), checks, write) ? 0 : 1;
  }
  for (const char* section : {"1, x, x^2, x^3", "1, x, cos(x), sin(x)"}) {
    for (const bool uneven : {false, true}) {
      for (const long intervals : {100, 1000, 4000}) {
        const std::string name =
            fmt::format("{} on {} {} intervals", section, intervals, uneven ? "uneven" : "even");
        missed += print_verdict(name, long_space(section, intervals, uneven)) ? 0 : 1;
      }
    }
  }
  fmt::print("\n{} cases take more than ten checks and more than 50 ms to write.\n", missed);
  return 0;
}

} // namespace
} // namespace ecspline::bench

int main() {
  return ecspline::bench::run();
}
