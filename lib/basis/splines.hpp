#pragma once

#include "basis/domain.hpp"
#include "basis/segment.hpp"
#include "number/allowance.hpp"
#include "spline/instance.hpp"
#include "spline/window.hpp"

#include <ecspline/basis.hpp>

#include <functional>
#include <mutex>
#include <unordered_map>

namespace ecspline::detail {

/// The m functions of each kind that matter on one interval.
struct IntervalFunctions {
  /// The last transition function that has reached 1, and those that vary.
  Segment transitions;
  Segment basis;
};

/// Adds each column to the one `period` before it. In a closed space of a dimension below m, a
/// function is the sum of its copies.
template <class T>
Matrix<T> folded(const Matrix<T>& columns, std::size_t period) {
  Matrix<T> sums = columns.block(0, 0, columns.rows(), std::min(period, columns.columns()));
  for (std::size_t i = 0; i < columns.rows(); ++i) {
    for (std::size_t j = period; j < columns.columns(); ++j) {
      sums(i, j % period) = sums(i, j % period) + columns(i, j);
    }
  }
  return sums;
}
Segment folded(const Segment& functions, std::size_t period);

/// Differences of consecutive transition functions.
Segment basis_of(Segment transitions);

inline constexpr int most_value_digits = 100'000;

/// The bits that give `digits`, with a margin for printing. Throws InputError if out of range.
long accuracy_bits(int digits);

/// Room for the integrals of some functions, which lib/integral fills.
struct IntegralStore {
  struct Entries;
  std::mutex mutex;
  std::shared_ptr<Entries> entries;
};

/// A valid space with the functions solved so far. Safe to share between threads.
class Splines {
public:
  explicit Splines(const Space& space);
  static const Splines& of(const Basis& basis) { return *basis.splines_; }

  /// The space on the domain, whose intervals are the ones that count here.
  [[nodiscard]] const Instance& instance() const { return base_ ? *base_ : whole_; }
  /// With the intervals that an unclamped knot vector has outside its domain.
  [[nodiscard]] const Instance& on_all_knots() const { return whole_; }
  [[nodiscard]] const Space& space() const { return whole_.bindings().space(); }
  /// m, the number of functions on an interval. A closed space of a lower dimension has copies of
  /// one function among them.
  [[nodiscard]] std::size_t order(std::size_t interval) const {
    return instance().description().section_dimension(interval);
  }
  [[nodiscard]] std::size_t largest_order() const { return whole_.description().largest_dimension; }
  /// Whether every function lives on every interval, as weights and levels need.
  [[nodiscard]] bool has_bernstein_basis() const { return has_bernstein_basis_; }
  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t first_function(std::size_t interval) const {
    return first_[intervals_before_ + interval] - dropped_left_;
  }

  /// Whether function `local` of an interval starts or ends at this knot of it, with a zero that
  /// its derivative shares. For an end at which the section does not degenerate.
  [[nodiscard]] bool vanishes_at(std::size_t interval, End end, std::size_t local,
                                 std::size_t derivative) const;

  /// Solved with at least `bits` of precision.
  [[nodiscard]] std::shared_ptr<const IntervalFunctions>
  functions(std::size_t interval, long bits, const Allowance& allowance) const;

  /// The basis on `interval` and on some that follow it. It is not kept.
  [[nodiscard]] std::vector<Segment> bases_from(std::size_t interval, long bits,
                                                const Allowance& allowance) const;
  [[nodiscard]] std::vector<FineSegment> fine_bases_from(std::size_t interval,
                                                         const Allowance& allowance) const;
  /// Of the basis.
  [[nodiscard]] IntegralStore& integrals() const { return integrals_; }

  /// Calls `compute` at growing precision until no result is wider than 2^-goal * max(1, |value|).
  /// Results that stay undefined are returned as they are, if the space is not proved suitable or
  /// has a degenerate end. So are infinite ones.
  /// Throws UndecidedError at the limit of precision.
  [[nodiscard]] Numbers refine(long goal, const Allowance& allowance,
                               const std::function<Numbers(long bits)>& compute) const;

  /// The precision from which a number that is still undefined, or still holds zero, is taken to
  /// stay so.
  static long patience(long goal) { return 4 * goal + 2048; }
  /// Whether more than `bits` are worth trying for a value that is still undefined.
  [[nodiscard]] bool may_yet_exist(long goal, long bits, const Allowance& allowance) const;

private:
  [[nodiscard]] Window run_from(std::size_t interval) const;

  struct Block {
    long bits = 0;
    std::vector<IntervalFunctions> intervals;
  };

  /// The functions are solved on all knots, of which an unclamped vector uses a part: `base_`.
  Instance whole_;
  std::optional<Instance> base_;
  std::size_t intervals_before_ = 0;
  std::size_t dropped_left_ = 0;
  std::size_t dimension_;
  bool has_bernstein_basis_;
  /// From here on, intervals and functions are those of `whole_`.
  std::vector<std::size_t> first_;
  /// The first interval of each run that is solved at once, and the number of intervals.
  std::vector<std::size_t> block_starts_;

  mutable IntegralStore integrals_;
  mutable std::mutex mutex_;
  mutable std::unordered_map<std::size_t, std::shared_ptr<const Block>> blocks_;
  /// The precision that the verdict calls for; unlimited for a suitable space.
  mutable std::optional<long> verdict_bits_;
};

/// The basis for a caller who never goes back to an earlier interval. It solves runs of them, which
/// costs less for each than Splines::functions does, and keeps only the last run.
class BasisRuns {
public:
  /// Borrows `splines`.
  BasisRuns(const Splines& splines, Allowance allowance)
      : splines_(&splines), allowance_(std::move(allowance)) {}

  /// With at least `bits`, and at least those of the last call.
  const Segment& on(std::size_t interval, long bits);
  /// Several times faster, but it may be undefined or wide.
  const FineSegment& finely_on(std::size_t interval);
  [[nodiscard]] long bits() const { return bits_; }

private:
  const Splines* splines_;
  Allowance allowance_;
  long bits_ = 0;
  std::size_t begin_ = 0;
  std::size_t fine_begin_ = 0;
  std::vector<Segment> run_;
  std::vector<FineSegment> fine_run_;
};

} // namespace ecspline::detail
