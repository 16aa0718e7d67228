#include "fit/schoenberg_whitney.hpp"

#include "expression/constant.hpp"
#include "expression/text.hpp"

#include <fmt/format.h>

#include <queue>

namespace ecspline::detail {
namespace {

/// The functions from `first` to `last`. All others are zero for the condition.
struct SeenFunctions {
  std::size_t first = 0;
  std::size_t last = 0;
};

SeenFunctions seen_by(const Splines& splines, const Condition& condition) {
  const std::size_t first = splines.first_function(condition.interval);
  const std::size_t m = splines.order(condition.interval);
  // At a knot, the functions that go on through it may be non-zero. The others vanish to the order
  // of their position in the interval, counted from that knot.
  const auto seen_at = [&](std::size_t knot) {
    const std::size_t ties =
        splines.on_all_knots().description().ties[splines.space().intervals_before_domain() + knot];
    return std::min(m, std::max(ties, condition.derivative + 1));
  };
  return {condition.on_right_knot ? first + m - seen_at(condition.interval + 1) : first,
          first + (condition.on_left_knot ? seen_at(condition.interval) : m) - 1};
}

/// Gives each function from `begin` to `end` the condition that is the first to be of no more use,
/// which finds a matching if there is one. Returns the function that is left without.
std::optional<std::size_t> unmatched_function(std::vector<SeenFunctions> seen, std::size_t begin,
                                              std::size_t end) {
  if (!std::ranges::is_sorted(seen, {}, &SeenFunctions::first)) {
    std::ranges::sort(seen, {}, &SeenFunctions::first);
  }
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> lasts;
  auto next = seen.begin();
  for (std::size_t function = begin; function < end; ++function) {
    for (; next != seen.end() && next->first <= function; ++next) {
      lasts.push(next->last);
    }
    while (!lasts.empty() && lasts.top() < function) {
      lasts.pop();
    }
    if (lasts.empty()) {
      return function;
    }
    lasts.pop();
  }
  return std::nullopt;
}

/// Around a circle, a run of functions that lacks conditions shows within two turns.
std::optional<std::size_t> unmatched_around(std::vector<SeenFunctions> seen, std::size_t period,
                                            std::size_t order) {
  const std::size_t end = order + 2 * period;
  for (std::size_t k = 0; seen[k].first + period < end; ++k) {
    seen.push_back({seen[k].first + period, seen[k].last + period});
  }
  const std::optional<std::size_t> function = unmatched_function(std::move(seen), order, end);
  return function ? std::optional(*function % period) : std::nullopt;
}

std::string support_text(const Splines& splines, std::size_t function) {
  const Instance& instance = splines.instance();
  const std::size_t intervals = instance.description().interval_count();
  const std::size_t count = splines.dimension();
  const auto lives_on = [&](std::size_t interval) {
    return (function + count - splines.first_function(interval) % count) % count <
           splines.order(interval);
  };
  std::string text;
  for (std::size_t begin = 0, end = 0; begin < intervals; begin = end + 1) {
    for (end = begin; end < intervals && lives_on(end);) {
      ++end;
    }
    if (end > begin) {
      text += fmt::format("{}[{}, {}]", text.empty() ? "" : " and ",
                          brief_text(instance.knot(begin)), brief_text(instance.knot(end)));
    }
  }
  return text;
}

/// Between two jumps, derivatives cannot tell a curve from itself plus a constant.
void require_value_between_jumps(const Splines& splines, std::span<const Condition> conditions,
                                 const DataRows& rows) {
  const Description& description = splines.instance().description();
  std::vector<std::size_t> part_of(description.interval_count());
  std::vector<std::size_t> starts{0};
  for (std::size_t knot = 1; knot < part_of.size(); ++knot) {
    if (description.ties[knot] == 0) {
      starts.push_back(knot);
    }
    part_of[knot] = starts.size() - 1;
  }
  std::vector<bool> has_value(starts.size());
  for (const Condition& condition : conditions) {
    if (condition.derivative == 0) {
      has_value[part_of[condition.interval]] = true;
    }
  }
  if (description.ties.front() > 0) {
    has_value.front() = has_value.back() = has_value.front() || has_value.back();
  }
  for (std::size_t part = 0; part < starts.size(); ++part) {
    if (!has_value[part]) {
      throw_undetermined(splines, splines.first_function(starts[part]) % splines.dimension(),
                         "derivatives leave a constant free, so add a value there", rows);
    }
  }
}

} // namespace

void throw_undetermined(const Splines& splines, std::size_t function, std::string_view why,
                        const DataRows& rows) {
  throw InputError(fmt::format("the data leave basis function {} (counting from 1) undetermined, "
                               "whose support is {}: {}",
                               function + 1, support_text(splines, function), why),
                   rows.place());
}

void require_schoenberg_whitney(const Splines& splines, std::span<const Condition> conditions,
                                const DataRows& rows) {
  std::vector<SeenFunctions> seen;
  seen.reserve(conditions.size());
  std::string repeat;
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    const Condition& here = conditions[k];
    if (k == 0 || here.interval != conditions[k - 1].interval ||
        here.derivative != conditions[k - 1].derivative || !same_x(here, conditions[k - 1])) {
      seen.push_back(seen_by(splines, here));
    } else if (repeat.empty()) {
      repeat = fmt::format(" at different x; {} repeats the x of {}", rows.name(here.row),
                           rows.name(conditions[k - 1].row));
    }
  }
  const std::size_t count = splines.dimension();
  const std::size_t different = seen.size();
  const std::optional<std::size_t> function =
      splines.space().closed() && different >= count
          ? unmatched_around(std::move(seen), count, splines.largest_order())
          : unmatched_function(std::move(seen), 0, count);
  if (different < count) {
    throw InputError(fmt::format("too few data: the {} need at least as many rows, but there {} "
                                 "{}{}. Add some in {}, or take fewer knots",
                                 counted(count, "basis function"), different == 1 ? "is" : "are",
                                 different, repeat, support_text(splines, function.value_or(0))),
                     rows.place());
  }
  if (function) {
    throw_undetermined(splines, *function,
                       "the Schoenberg-Whitney condition fails, so add data inside that support, "
                       "or take fewer knots there",
                       rows);
  }
  require_value_between_jumps(splines, conditions, rows);
}

} // namespace ecspline::detail
