#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace ecspline::detail {

/// How many B-splines start at an interval's left knot, and how many end at its right knot.
struct EndMultiplicities {
  std::size_t left = 0;
  std::size_t right = 0;

  /// Whether this entry of a level of order `order` is zero by construction.
  [[nodiscard]] bool structural_zero(std::size_t order, std::size_t row, std::size_t column) const {
    return (row < column && column + left >= order) || (row > column && column < right);
  }
};

/// The intervals from `begin` to before `end`, and the orders of the zeros at both ends.
struct Support {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t left_order = 0;
  std::size_t right_order = 0;
};

/// Where the B-splines of a derived space lie on a run of intervals, which is open at both ends.
/// They are the derivatives of the transition functions that are not steps.
class Layout {
public:
  void reserve(std::size_t intervals) { intervals_.reserve(intervals); }

  /// Adds an interval whose section has dimension `order`, with `ties` conditions at its left knot.
  void append(std::size_t order, std::size_t ties) {
    ties = intervals_.empty() ? 0 : ties;
    intervals_.push_back({order, ties, function_count() - ties});
    largest_order_ = std::max(largest_order_, order);
  }

  [[nodiscard]] std::size_t size() const { return intervals_.size(); }
  [[nodiscard]] std::size_t order(std::size_t interval) const { return intervals_[interval].order; }
  [[nodiscard]] std::size_t largest_order() const { return largest_order_; }
  /// For knots 0 to size().
  [[nodiscard]] std::size_t ties(std::size_t knot) const {
    return knot < size() ? intervals_[knot].ties : 0;
  }
  /// The first of the order() functions that are not zero on an interval.
  [[nodiscard]] std::size_t first(std::size_t interval) const { return intervals_[interval].first; }
  [[nodiscard]] std::size_t function_count() const {
    return intervals_.empty() ? 0 : intervals_.back().first + intervals_.back().order;
  }
  [[nodiscard]] EndMultiplicities ends(std::size_t interval) const {
    return {order(interval) - ties(interval), order(interval) - ties(interval + 1)};
  }
  /// Whether no function starts or ends at an interior knot.
  [[nodiscard]] bool is_full(std::size_t knot) const {
    return ties(knot) == order(knot) && ties(knot) == order(knot - 1);
  }

  [[nodiscard]] Support support(std::size_t function) const {
    const auto count = [&](auto precedes) {
      return static_cast<std::size_t>(std::ranges::partition_point(intervals_, precedes) -
                                      intervals_.begin());
    };
    const std::size_t begin =
        count([&](const Interval& here) { return here.first + here.order <= function; });
    const std::size_t end = count([&](const Interval& here) { return here.first <= function; });
    return {begin, end, function - first(begin), first(end - 1) + order(end - 1) - 1 - function};
  }

  /// From the start of `function` to the end of the one before it, if they overlap. That is one
  /// zero too many for a spline, so its Hermite determinant is not zero in any suitable space.
  /// If it is zero and the earlier function exists, that function's first coefficient is zero.
  [[nodiscard]] std::optional<Support> hermite_support(std::size_t function) const {
    const Support own = support(function);
    const Support earlier = support(function - 1);
    if (own.begin >= earlier.end) {
      return std::nullopt;
    }
    return Support{own.begin, earlier.end, own.left_order, earlier.right_order};
  }

private:
  struct Interval {
    std::size_t order;
    std::size_t ties;
    std::size_t first;
  };

  std::vector<Interval> intervals_;
  std::size_t largest_order_ = 0;
};

} // namespace ecspline::detail
