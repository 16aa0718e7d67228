#include "cli/range_end.hpp"

#include <fmt/format.h>

namespace ecspline::cli {
namespace {

constexpr IntegerRange digits_range{.min = 1, .max = 10000};

} // namespace

Option bracket_digits_option() {
  return {"--digits", "N",
          fmt::format("The digits of each bracket, from {} to {} (default {})", digits_range.min,
                      digits_range.max, RangeOptions{}.digits)};
}

int bracket_digits(const Arguments& arguments) {
  return arguments.integer("--digits", digits_range, RangeOptions{}.digits);
}

Json to_json(const RangeEnd& end) {
  if (end.kind == EndKind::unbounded) {
    return Json::object({{"kind", to_string(end.kind)}});
  }
  return Json::object({{"kind", to_string(end.kind)},
                       {"lower", end.lower},
                       {"upper", end.upper},
                       {"exact", end.exact},
                       {"closed_form", end.closed_form},
                       {"message", end.message}});
}

std::string to_text(std::string_view label, const RangeEnd& end) {
  std::string head = fmt::format("{}: {} ({})\n", label, to_string(end.kind), end.message);
  if (end.kind == EndKind::unbounded) {
    return head;
  }
  if (end.closed_form) {
    head += fmt::format("  exactly {}\n", *end.closed_form);
  }
  // Where the search gave out, the suitable values are not proved to end.
  const bool gave_out = end.message.starts_with("the search ended here");
  return end.exact ? fmt::format("{}  {} {}\n", head, gave_out ? "at" : "exactly", *end.exact)
                   : fmt::format("{}  from {}\n  to   {}\n", head, end.lower, end.upper);
}

} // namespace ecspline::cli
