#include <ecspline/sweep.hpp>

#include "criterion/cascade.hpp"
#include "criterion/level_test.hpp"
#include "number/allowance.hpp"
#include "number/ball.hpp"
#include "number/float_guard.hpp"
#include "number/interval_ends.hpp"
#include "spline/model.hpp"
#include "sweep/plain_test.hpp"
#include "sweep/sweep_threshold.hpp"

#include <chrono>

namespace ecspline {
namespace detail {
namespace {

using SweepClock = std::chrono::steady_clock;

double seconds_since(SweepClock::time_point start) {
  return std::chrono::duration<double>(SweepClock::now() - start).count();
}

/// Looks at every entry up to the first level of each interval that is not proved positive.
template <class T>
void measure_entries(const Instance& instance, const T& like, const Allowance& allowance,
                     SweepRow& row) {
  std::optional<MpInterval> smallest;
  long kept_bits = row.bits;
  const auto visit = [&](std::size_t, std::size_t, std::size_t, const T& entry) {
    const MpInterval& value = to_interval(entry);
    kept_bits = std::min(
        kept_bits, is_nonzero(sign(value)) ? magnitude_exponent(value) - width_exponent(value) : 0);
    // An undefined entry could be anything, so it stays the smallest.
    if (!smallest || !is_defined(value) || starts_below(value, *smallest)) {
      smallest = value;
    }
    return sign(value) == Sign::positive;
  };
  Model<T> model(instance, like);
  for (const Window& window : cover_with_windows(instance)) {
    const Chain<T> chain = model.chain(window);
    Extraction<T> extraction(chain, choose_solver(chain), allowance);
    extraction.repair();
    for (std::ptrdiff_t core = window.core_begin; core < window.core_end; ++core) {
      visit_entries(extraction.level(window.offset(core)), chain.layout().ends(window.offset(core)),
                    visit);
    }
  }
  if (smallest) {
    row.smallest_entry = Access::enclosure(*smallest);
  }
  row.bits_lost = row.bits - static_cast<int>(std::max(kept_bits, 0L));
}

SweepRow sweep_row(const Instance& instance, const Sweep& sweep, const SweepOptions& options,
                   int bits) {
  const auto start = SweepClock::now();
  SweepRow row{bits};
  row.plain = approx_suitable(instance, bits) ? Verdict::suitable : Verdict::not_suitable;
  row.plain_seconds = seconds_since(start);
  if (sweep.certified.verdict != Verdict::undecided) {
    row.agrees = row.plain == sweep.certified.verdict;
  }

  const auto proof_start = SweepClock::now();
  const Allowance quiet = allowance_of(options).quiet();
  const std::vector<Stage> alone{interval_stage(bits)};
  const Verdict sections = decide_sections(instance.patches(), alone, quiet).verdict;
  row.intervals = sections == Verdict::suitable
                      ? decide_knots(instance, Test::levels, alone, quiet).verdict
                      : sections;
  row.interval_seconds = seconds_since(proof_start);
  if (sections == Verdict::suitable && alone[0].kind == Stage::Kind::doubles) {
    measure_entries(instance, Ball{}, quiet, row);
  } else if (sections == Verdict::suitable) {
    measure_entries(instance, MpInterval(bits), quiet, row);
  }

  const auto locate = [&](const RangeEnd& end) -> std::optional<SweepThreshold> {
    if (end.kind != EndKind::threshold) {
      return std::nullopt;
    }
    return ThresholdProbe(instance.bindings().space(), *options.parameter, *sweep.range, end, bits,
                          quiet)
        .run();
  };
  if (sweep.range) {
    row.min = locate(sweep.range->min);
    row.max = locate(sweep.range->max);
  }
  row.seconds = seconds_since(start);
  return row;
}

void require_precisions(const std::vector<int>& precisions) {
  constexpr int most_bits = 65536;
  if (precisions.empty()) {
    throw InputError("a sweep needs at least one precision");
  }
  for (const int bits : precisions) {
    if (bits < 2 || bits > most_bits) {
      throw InputError("each precision of a sweep must be from 2 to " + std::to_string(most_bits) +
                       " bits, not " + std::to_string(bits));
    }
  }
}

} // namespace
} // namespace detail

Sweep sweep(const Space& space, const SweepOptions& options) {
  const detail::Allowance allowance = detail::allowance_of(options);
  detail::require_precisions(options.bits);
  Sweep result{
      check(space, {.max_bits = options.max_bits, .monitor = allowance, .effort = options.effort})};
  if (options.parameter) {
    // Enough digits that the certified bracket is far narrower than any error measured against it.
    const int digits = std::ranges::max(options.bits) * 31 / 100 + 10;
    result.range = find_range(space, *options.parameter,
                              {.digits = digits, .monitor = allowance, .effort = options.effort});
  }
  const detail::FloatGuard guard;
  const detail::Instance instance(space, {}, allowance.quiet());
  for (const int bits : options.bits) {
    detail::report(allowance, "sweep", result.rows.size(), options.bits.size());
    result.rows.push_back(detail::sweep_row(instance, result, options, bits));
  }
  return result;
}

} // namespace ecspline
