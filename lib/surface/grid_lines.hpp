#pragma once

#include "basis/splines.hpp"

namespace ecspline::detail {

/// The lines of a mesh in one direction, and the basis on each. Every interval has lines of its own
/// at both ends, so a knot has one for each side. They are placed exactly, from their interval's
/// start: a double near a knot may lie on the wrong side of it.
class GridLines {
public:
  /// Entry [r][k]: Taylor coefficient r of function k of the interval, whose length counts as 1.
  /// One that does not exist is NaN.
  using Jets = std::vector<std::vector<double>>;

  /// Borrows all. Throws InputError if the basis does not exist.
  GridLines(const Basis& basis, std::size_t steps, const Allowance& allowance);

  [[nodiscard]] std::size_t size() const { return jets_.size(); }
  [[nodiscard]] std::size_t interval(std::size_t line) const { return line / (steps_ + 1); }
  [[nodiscard]] bool ends_interval(std::size_t line) const { return line % (steps_ + 1) == steps_; }
  /// The lines of an interval are those from this one to `steps()` after it.
  [[nodiscard]] std::size_t first_line(std::size_t interval) const {
    return interval * (steps_ + 1);
  }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] const Space& space() const { return splines_->space(); }

  [[nodiscard]] double place(std::size_t line) const;
  [[nodiscard]] double interval_width(std::size_t line) const { return widths_[interval(line)]; }
  /// The function that entry `k` of the line's jets belongs to.
  [[nodiscard]] std::size_t function(std::size_t line, std::size_t k) const {
    return (splines_->first_function(interval(line)) + k) % splines_->dimension();
  }

  /// With at least `count` rows. A call for more rows replaces those of the line.
  const Jets& jets(std::size_t line, std::size_t count);

private:
  const Splines* splines_;
  const Allowance* allowance_;
  std::size_t steps_;
  std::vector<double> knots_;
  std::vector<double> widths_;
  std::vector<Jets> jets_;
};

} // namespace ecspline::detail
