#include "cli/verdict.hpp"

#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace ecspline::cli {
namespace {

constexpr IntegerRange precision_range{.min = 53, .max = 1 << 24};

JsonMembers members_of(const CheckResult& result) {
  JsonMembers members{{"verdict", to_string(result.verdict)},
                      {"arithmetic", to_string(result.arithmetic)},
                      {"bits", result.bits},
                      {"method", to_string(result.method)}};
  if (result.reason) {
    members.emplace_back("reason", to_json(*result.reason));
  }
  return members;
}

std::string arithmetic_text(const CheckResult& result) {
  switch (result.arithmetic) {
  case Arithmetic::double_interval:
    return "double-precision intervals";
  case Arithmetic::multiprecision:
    return fmt::format("{}-bit intervals", result.bits);
  case Arithmetic::exact:
    break;
  }
  return "exact arithmetic";
}

/// The dots in a shortened number have no capital after them.
std::size_t first_sentence_length(std::string_view text) {
  for (std::size_t blank = 1; blank + 1 < text.size(); ++blank) {
    if (text.substr(blank - 1, 2) == ". " && text[blank + 1] >= 'A' && text[blank + 1] <= 'Z') {
      return blank;
    }
  }
  return text.size();
}

} // namespace

Option max_bits_option() {
  return {"--max-bits", "N",
          fmt::format("The highest precision to try, from {} to {} (default {})",
                      precision_range.min, precision_range.max, CheckOptions{}.max_bits)};
}

int max_bits(const Arguments& arguments) {
  return arguments.integer("--max-bits", precision_range, CheckOptions{}.max_bits);
}

Option effort_option() {
  return {"--effort", "X", "Spend up to X times the usual work on the proof (default 1)"};
}

double effort(const Arguments& arguments) {
  return arguments.exact("--effort").value_or(1).enclose().approx();
}

CheckOptions check_options(const Arguments& arguments) {
  return {
      .max_bits = max_bits(arguments), .monitor = terminal_monitor(), .effort = effort(arguments)};
}

ExitCode exit_code(Verdict verdict) {
  switch (verdict) {
  case Verdict::suitable:
    return ExitCode::success;
  case Verdict::not_suitable:
    return ExitCode::not_suitable;
  case Verdict::undecided:
    break;
  }
  return ExitCode::undecided;
}

Json to_json(const Reason& reason) {
  JsonMembers members{{"kind", to_string(reason.kind)}, {"level", reason.level},
                      {"interval", reason.interval},    {"row", reason.row},
                      {"column", reason.column},        {"function", reason.function}};
  if (!reason.quantity.empty()) {
    members.emplace_back("quantity", reason.quantity);
  }
  if (reason.value) {
    members.emplace_back("lower", reason.value->lower());
    members.emplace_back("upper", reason.value->upper());
  }
  members.emplace_back("message", reason.message);
  return Json::object(members);
}

Json to_json(const CheckResult& result) {
  return Json::object(members_of(result));
}

Json to_json(const SurfaceCheck& result) {
  // The keys of a space come from the direction that decides, or that was harder to prove.
  const auto weight = [&](const CheckResult& own) {
    return std::tuple(own.verdict == result.verdict, own.arithmetic, own.bits);
  };
  const bool in_v = weight(result.v) > weight(result.u);
  JsonMembers members = members_of(in_v ? result.v : result.u);
  if (result.verdict != Verdict::suitable) {
    members.emplace_back("direction", in_v ? "v" : "u");
  }
  members.emplace_back("u", to_json(result.u));
  members.emplace_back("v", to_json(result.v));
  return Json::object(members);
}

std::string to_text(const CheckResult& result) {
  const std::string arithmetic = arithmetic_text(result);
  // The sections have one proof under any method.
  const bool twice = result.method == Method::both &&
                     !(result.reason && result.reason->kind == ReasonKind::section);
  const std::string text = result.verdict == Verdict::undecided
                               ? fmt::format("undecided (stopped at {})", arithmetic)
                               : fmt::format("{}suitable for design (proved {}with {})",
                                             result.verdict == Verdict::suitable ? "" : "not ",
                                             twice ? "twice, " : "", arithmetic);
  if (!result.reason) {
    return text + '\n';
  }
  const std::string& message = result.reason->message;
  if (result.verdict == Verdict::undecided) {
    return fmt::format("{}\n{}\n", text, message);
  }
  // Where it fails and what to change share the line of the verdict. The evidence comes after.
  const std::size_t end = first_sentence_length(message);
  return fmt::format("{}. {}\n{}\n", text, message.substr(0, end),
                     message.substr(std::min(end + 1, message.size())));
}

std::string to_text(const SurfaceCheck& result) {
  const char* const verdict = result.verdict == Verdict::suitable    ? "suitable for design"
                              : result.verdict == Verdict::undecided ? "undecided"
                                                                     : "not suitable for design";
  const char* const where = result.u.verdict == result.v.verdict ? "u and v"
                            : result.u.verdict == result.verdict ? "u"
                                                                 : "v";
  return fmt::format("{} in {}\nu: {}v: {}", verdict, where, to_text(result.u), to_text(result.v));
}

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
