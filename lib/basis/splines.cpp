#include "basis/splines.hpp"

#include "basis/window_functions.hpp"
#include "criterion/session.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"
#include "space/knot_vector.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

bool is_accurate(const MpInterval& value, long goal) {
  return width_exponent(value) <= std::max(0L, magnitude_exponent(value) - 2) - goal;
}

template <class T>
void subtract_next_columns(Matrix<T>& columns) {
  for (std::size_t g = 0; g < columns.rows(); ++g) {
    for (std::size_t j = 0; j + 1 < columns.columns(); ++j) {
      columns(g, j) = columns(g, j) - columns(g, j + 1);
    }
  }
}

} // namespace

Segment basis_of(Segment transitions) {
  subtract_next_columns(transitions.coefficients);
  return transitions;
}

Segment folded(const Segment& functions, std::size_t period) {
  return {functions.form, functions.left_knot, folded(functions.coefficients, period)};
}

long accuracy_bits(int digits) {
  if (digits < 1 || digits > most_value_digits) {
    throw InputError(fmt::format("the number of digits must be from 1 to {}, not {}",
                                 most_value_digits, digits));
  }
  return digits * 3322L / 1000 + 12;
}

Splines::Splines(const Space& space)
    : whole_(space), dimension_(space.dimension()),
      has_bernstein_basis_(!space.closed()), first_{0}, block_starts_{0} {
  const Description& description = whole_.description();
  if (description.unclamped) {
    base_.emplace(on_domain(space));
    intervals_before_ = description.unclamped->first_interval;
    dropped_left_ = description.unclamped->dropped_left;
    has_bernstein_basis_ = false;
  }
  for (std::size_t knot = 1; knot < description.interval_count(); ++knot) {
    first_.push_back(first_.back() + description.section_dimension(knot - 1) -
                     description.ties[knot]);
    has_bernstein_basis_ =
        has_bernstein_basis_ && first_.back() == 0 &&
        description.section_dimension(knot) == description.section_dimension(knot - 1);
    // The margins that a block needs then cost no more than the block itself.
    if (first_.back() - first_[block_starts_.back()] >= 2 * largest_order()) {
      block_starts_.push_back(knot);
    }
  }
  block_starts_.push_back(description.interval_count());
}

bool Splines::vanishes_at(std::size_t interval, End end, std::size_t local,
                          std::size_t derivative) const {
  const std::size_t knot = intervals_before_ + interval + (end == End::left ? 0 : 1);
  const std::size_t zeros = end == End::left ? local : order(interval) - 1 - local;
  return zeros >= whole_.description().ties[knot] && derivative < zeros;
}

std::shared_ptr<const IntervalFunctions> Splines::functions(std::size_t interval, long bits,
                                                            const Allowance& allowance) const {
  interval += intervals_before_;
  const auto next_start = std::ranges::upper_bound(block_starts_, interval);
  const std::size_t start = *std::prev(next_start);
  {
    const std::lock_guard lock(mutex_);
    const auto known = blocks_.find(start);
    if (known != blocks_.end() && known->second->bits >= bits) {
      return {known->second, &known->second->intervals[interval - start]};
    }
  }
  auto block = std::make_shared<Block>(Block{bits, {}});
  const Window window = window_around(whole_, start, *next_start);
  for (Segment& transitions : solve_window(whole_, window, bits, allowance)) {
    Segment basis = basis_of(transitions);
    block->intervals.push_back({std::move(transitions), std::move(basis)});
  }

  // A block has about 4 m^3 numbers.
  const std::size_t m = largest_order();
  const std::size_t max_blocks = 4 + (std::size_t{1} << 18) / (m * m * m);
  const std::lock_guard lock(mutex_);
  if (blocks_.size() >= max_blocks) {
    blocks_.clear();
  }
  blocks_[start] = block;
  return {block, &block->intervals[interval - start]};
}

Window Splines::run_from(std::size_t interval) const {
  constexpr std::size_t least_run = 64;
  interval += intervals_before_;
  const std::size_t end = *std::ranges::lower_bound(
      block_starts_, std::min(interval + least_run, block_starts_.back()));
  return window_around(whole_, interval, end);
}

std::vector<Segment> Splines::bases_from(std::size_t interval, long bits,
                                         const Allowance& allowance) const {
  std::vector<Segment> bases = solve_window(whole_, run_from(interval), bits, allowance);
  for (Segment& functions : bases) {
    subtract_next_columns(functions.coefficients);
  }
  return bases;
}

std::vector<FineSegment> Splines::fine_bases_from(std::size_t interval,
                                                  const Allowance& allowance) const {
  std::vector<FineSegment> bases = solve_window_finely(whole_, run_from(interval), allowance);
  for (FineSegment& functions : bases) {
    subtract_next_columns(functions.coefficients);
    subtract_next_columns(functions.jets);
  }
  return bases;
}

bool Splines::may_yet_exist(long goal, long bits, const Allowance& allowance) const {
  if (bits < patience(goal)) {
    return true;
  }
  std::unique_lock lock(mutex_);
  if (!verdict_bits_) {
    lock.unlock();
    const CheckResult result =
        Session(space(), cascade_stages(CheckOptions{}.max_bits), allowance).check();
    lock.lock();
    // At a degenerate end, even a suitable space has derivatives that do not exist.
    const bool all_exist = result.verdict == Verdict::suitable &&
                           std::ranges::none_of(whole_.forms(), &SectionForm::degenerates);
    verdict_bits_ = all_exist ? 2 * budget::value_bits : 2L * result.bits;
  }
  return bits < *verdict_bits_;
}

Numbers Splines::refine(long goal, const Allowance& allowance,
                        const std::function<Numbers(long bits)>& compute) const {
  for (const long bits : rungs({whole_words(goal + 24), budget::value_bits})) {
    poll(allowance);
    Numbers values = compute(bits);
    bool wide = false;
    bool missing = false;
    for (const MpInterval& value : values) {
      missing = missing || (!is_defined(value) && !is_infinite(value));
      wide = wide || (is_defined(value) && !is_accurate(value, goal));
    }
    if (!wide && !(missing && may_yet_exist(goal, bits, allowance))) {
      return values;
    }
  }
  throw UndecidedError(
      fmt::format("a value could not be enclosed with {} bits", budget::value_bits));
}

const Segment& BasisRuns::on(std::size_t interval, long bits) {
  if (interval >= begin_ + run_.size() || bits > bits_) {
    run_ = splines_->bases_from(interval, std::max(bits, bits_), allowance_);
    bits_ = std::max(bits, bits_);
    begin_ = interval;
  }
  return run_[interval - begin_];
}

const FineSegment& BasisRuns::finely_on(std::size_t interval) {
  if (interval >= fine_begin_ + fine_run_.size()) {
    fine_run_ = splines_->fine_bases_from(interval, allowance_);
    fine_begin_ = interval;
  }
  return fine_run_[interval - fine_begin_];
}

} // namespace ecspline::detail
