#include "criterion/cascade.hpp"

#include "criterion/pass.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"
#include "number/symbolic.hpp"

namespace ecspline::detail {
namespace {

std::string stage_name(const char* part, const Stage& stage) {
  return std::string(part) + ", " +
         (stage.is_interval() ? std::to_string(stage.bits) + " bits" : "exact");
}

/// Puts an interval stage of `bits` after stage `done`, in place of the lower ones that follow. It
/// goes no higher than they do, and comes before any exact stage.
void insert_rung(std::vector<Stage>& stages, std::size_t done, long bits) {
  const auto last = std::find_if(stages.rbegin(), stages.rend(), std::mem_fn(&Stage::is_interval));
  bits = std::min(bits, last->bits);
  const long reached = stages[done].bits;
  if (bits <= reached) {
    return;
  }
  std::erase_if(stages, [&](const Stage& stage) {
    return stage.is_interval() && stage.bits > reached && stage.bits <= bits;
  });
  stages.insert(stages.begin() + static_cast<std::ptrdiff_t>(done + 1), interval_stage(bits));
}

/// Runs `attempt(pass, task, open)` on each task that is still open, stage after stage.
///
/// A proved failure ends the run, unless a sign that would be reported before it is open and the
/// next stage has at most `cheap_bits`. So the reason does not depend on where doubles happen to
/// give out.
template <class Task, class Attempt, class Affordable>
Outcome escalate(const char* part, std::vector<Task> tasks, std::vector<Stage> stages,
                 long cheap_bits, const Allowance& allowance, Attempt attempt,
                 Affordable affordable) {
  std::vector<Findings> open;
  Outcome failed{Verdict::not_suitable};
  Stage last_interval = stages.front();
  for (std::size_t step = 0; step < stages.size(); ++step) {
    const Stage stage = stages[step];
    if (failed.finding && stage.kind != Stage::Kind::rationals && stage.bits > cheap_bits) {
      break;
    }
    if (stage.kind == Stage::Kind::intervals && !affordable(tasks, stage.bits)) {
      continue;
    }
    last_interval = stage.is_interval() ? stage : last_interval;
    const std::unique_ptr<Pass> pass = stage.is_interval()
                                           ? interval_pass(stage, allowance)
                                           : exact_pass(stage, last_interval.bits, allowance);
    const std::string name = allowance.progress ? stage_name(part, stage) : "";
    std::vector<Task> left_tasks;
    std::vector<Findings> left_open;
    for (std::size_t k = 0; k < tasks.size(); ++k) {
      report(allowance, name, k, tasks.size());
      Findings found = attempt(*pass, tasks[k], open.empty() ? Findings{} : open[k]);
      if (found.failure && found.failure->kind == Finding::Kind::jump) {
        return {Verdict::not_suitable, stage,
                std::move(found.failure)}; // The levels name the first.
      }
      const bool first =
          found.failure && (!failed.finding || found.failure->precedes(*failed.finding));
      if (first) {
        failed.finding = std::move(found.failure);
        failed.stage = stage;
      }
      found.failure.reset();
      if (found.open && (!failed.finding || found.open->precedes(*failed.finding))) {
        left_tasks.push_back(tasks[k]);
        left_open.push_back(std::move(found));
      }
      if (first && failed.finding->level == 0) {
        break; // Tasks are in the order of their intervals, so no later one can precede it.
      }
    }
    if (left_tasks.empty()) {
      return failed.finding ? failed : Outcome{Verdict::suitable, stage};
    }
    tasks = std::move(left_tasks);
    open = std::move(left_open);
    insert_rung(stages, step, pass->wanted_bits());
  }
  if (failed.finding) {
    return failed;
  }
  Outcome undecided{Verdict::undecided, last_interval};
  for (const Findings& found : open) {
    keep_first(undecided.finding, *found.open);
  }
  return undecided;
}

Outcome decide_patches(std::size_t count, const std::function<Patch(std::size_t)>& patch_at,
                       const std::vector<Stage>& stages, const Allowance& allowance) {
  std::vector<std::size_t> tasks;
  for (std::size_t index = 0; index < count; ++index) {
    const SectionForm& form = *patch_at(index).form;
    if (form.exponential() ? form.oscillates() : !form.is_known_family()) {
      tasks.push_back(index);
    }
  }
  const auto attempt = [&](Pass& pass, std::size_t index, const Findings& open) {
    const Patch patch = patch_at(index);
    Findings found = pass.section(patch, open);
    if (found.failure) {
      found.failure->interval = patch.interval;
      found.open.reset();
    } else if (found.open) {
      found.open->interval = patch.interval;
    }
    return found;
  };
  return escalate("sections", std::move(tasks), stages, budget::least_reason_bits, allowance,
                  attempt, [](const auto& /*tasks*/, long /*bits*/) { return true; });
}

} // namespace

void require_bits(long bits, long least) {
  if (bits < least || bits > budget::cascade_bits) {
    throw InputError("the precision must be from " + std::to_string(least) + " to " +
                     std::to_string(budget::cascade_bits) + " bits, not " + std::to_string(bits));
  }
}

Stage interval_stage(long bits) {
  return {bits == 53 ? Stage::Kind::doubles : Stage::Kind::intervals, bits};
}

std::vector<Stage> cascade_stages(long max_bits, long first_bits) {
  constexpr long early_rationals_after = 256;
  constexpr long early_ties_after = 1024;
  const long first = std::min(std::max(first_bits, 53L), max_bits);
  std::vector<Stage> stages;
  for (const long bits : rungs({.first = first, .last = max_bits, .least_second = 128})) {
    stages.push_back(interval_stage(bits));
    // Small exact cases are tried early, so that a plain tie need not climb to the last precision.
    if (bits < max_bits && bits == early_rationals_after) {
      stages.push_back({Stage::Kind::rationals, budget::early_rational_bits});
    }
    if (bits < max_bits && bits == early_ties_after && Symbolic::available()) {
      stages.push_back({Stage::Kind::symbolic, std::min(max_bits, budget::early_tie_bits)});
    }
  }
  stages.push_back({Stage::Kind::rationals, budget::rational_bits});
  if (Symbolic::available()) {
    stages.push_back({Stage::Kind::symbolic, std::max(max_bits, early_ties_after)});
  }
  return stages;
}

Outcome decide_sections(const std::vector<Patch>& patches, const std::vector<Stage>& stages,
                        const Allowance& allowance) {
  return decide_patches(
      patches.size(), [&](std::size_t index) { return patches[index]; }, stages, allowance);
}

Outcome decide_sections(const DerivedSpace& space, const std::vector<Stage>& stages,
                        const Allowance& allowance) {
  return decide_patches(
      space.instance().patches().size(), [&](std::size_t index) { return space.patch(index); },
      stages, allowance);
}

Outcome decide_knots(const DerivedSpace& space, Test test, const std::vector<Stage>& stages,
                     const Allowance& allowance, std::span<const Findings> known) {
  const bool crossings = test == Test::crossings;
  // The precision rises only around the intervals that have an open sign.
  const auto attempt = [&](Pass& pass, Window& window, const Findings& open) {
    Findings found = known.empty() ? pass.knots(space, test, window, open) : known.front();
    known = known.subspan(known.empty() ? 0 : 1);
    if (found.open) {
      window = window_around(space, found.open_begin, found.open_end);
    }
    return found;
  };
  const auto affordable = [&](const std::vector<Window>& windows, long bits) {
    const std::size_t n = space.largest_order();
    const std::size_t interval_bytes = n * n * (static_cast<std::size_t>(bits) / 4 + 128);
    const std::size_t matrices_each =
        (space.instance().patches().size() > 64 ? 4 : 0) + (crossings ? 0 : 2);
    return bits == stages.front().bits || std::ranges::all_of(windows, [&](const Window& window) {
             return window.size() * matrices_each * interval_bytes <= budget::window_bytes;
           });
  };
  // The levels lose bits with the square of the order.
  const auto order = static_cast<long>(space.largest_order());
  const long cheap_bits =
      std::clamp(8 * order * order, budget::least_reason_bits, budget::most_reason_bits);
  Outcome outcome = crossings && !has_knot_to_test(space.description(), space.depth())
                        ? Outcome{Verdict::suitable, stages.front()}
                        : escalate(crossings ? "crossings" : "levels", cover_with_windows(space),
                                   stages, cheap_bits, allowance, attempt, affordable);
  outcome.method = crossings ? Method::crossings : Method::levels;
  return outcome;
}

Stage later_stage(const Stage& sections, const Stage& knots) {
  return knots.is_interval() && sections.bits > knots.bits ? sections : knots;
}

void sharpen(const Instance& instance, Outcome& outcome, const Allowance& allowance) {
  constexpr long quoted_bits = 33;
  if (outcome.verdict != Verdict::not_suitable || outcome.finding->kind != Finding::Kind::entry) {
    return;
  }
  Finding& entry = *outcome.finding;
  const Window window = window_around(instance, entry.interval, entry.interval + 1);
  if (sign(entry.value) != Sign::negative || window.size() > budget::sharpened_intervals ||
      known_bits(entry.value) >= quoted_bits) {
    return;
  }
  const Findings again = interval_pass(interval_stage(outcome.stage.bits + 64), allowance)
                             ->knots(instance, Test::levels, window, {});
  if (again.failure && !again.failure->precedes(entry) && !entry.precedes(*again.failure)) {
    entry.value = again.failure->value;
  }
}

} // namespace ecspline::detail
