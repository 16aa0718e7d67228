#include "cli/suitability_warning.hpp"

#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <fmt/format.h>

namespace ecspline::cli {

ExitCode warn_unless_suitable(const CheckResult& result, std::string_view subject) {
  if (result.reason) {
    report("warning", fmt::format("{} is not {}suitable for design: {}", subject,
                                  result.verdict == Verdict::undecided ? "proved " : "",
                                  result.reason->message));
  }
  return exit_code(result.verdict);
}

ExitCode warn_unless_suitable(const SurfaceCheck& result, std::string_view subject) {
  warn_unless_suitable(result.u, fmt::format("{} in u", subject));
  warn_unless_suitable(result.v, fmt::format("{} in v", subject));
  return exit_code(result.verdict);
}

ExitCode despite_verdict(const ExitCode& verdict, const std::function<void()>& work) {
  try {
    work();
  } catch (const UndecidedError& error) {
    if (verdict != ExitCode::not_suitable) {
      throw;
    }
    report("error", error.what());
  }
  return verdict;
}

} // namespace ecspline::cli
