#include "cli/certificate_output.hpp"

#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "cli/verdict.hpp"

#include <filesystem>

namespace ecspline::cli {
namespace {

constexpr const char* certificate_flag = "--certificate";

/// For files that need not exist yet.
bool same_path(const std::string& a, const std::string& b) {
  std::error_code ignored;
  const auto resolved = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  return !resolved(a).empty() && resolved(a) == resolved(b);
}

} // namespace

Option certificate_option() {
  return {certificate_flag, "OUT.json", "Also write a proof that ecspline-verify can check"};
}

void require_certificate_path(const Arguments& arguments) {
  if (!arguments.has(certificate_flag)) {
    return;
  }
  const std::string path = arguments.text(certificate_flag);
  if (same_path(path, arguments.text("--output", "-"))) {
    throw usage_error(certificate_flag, "the result goes there too: give one of them another file");
  }
  // Opening a pipe twice would end its reader at the first time.
  if (std::error_code ignored; !std::filesystem::is_other(path, ignored)) {
    const Output trial(arguments, Format::json, InPlace::refused, certificate_flag);
  }
}

void write_certificate(const Arguments& arguments,
                       const std::function<std::string(const CertificateOptions&)>& make) {
  if (arguments.has(certificate_flag)) {
    const std::string text = make({.monitor = terminal_monitor(), .effort = effort(arguments)});
    Output(arguments, Format::json, InPlace::refused, certificate_flag).finish(text);
  }
}

} // namespace ecspline::cli
