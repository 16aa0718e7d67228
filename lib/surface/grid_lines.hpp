#pragma once

#include "basis/splines.hpp"
#include "expression/constant.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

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
  GridLines(const Basis& basis, std::size_t steps, const Allowance& allowance)
      : splines_(&Splines::of(basis)), allowance_(&allowance), steps_(steps) {
    const std::size_t intervals = space().interval_count();
    for (std::size_t k = 0; k <= intervals; ++k) {
      knots_.push_back(nearest_double(enclose_constant(Access::expression(space().knot(k)), 64)));
      if (k < intervals) {
        widths_.push_back(approx(enclose_constant(interval_length(splines_->instance(), k), 64)));
      }
      if (!is_finite(knots_.back()) || !std::isnormal(widths_.back())) {
        throw InputError("the knots do not fit the range of doubles",
                         splines_->instance().description().knot_place(k));
      }
    }
    jets_.resize(first_line(intervals));
    for (std::size_t line = 0; line < size(); ++line) {
      report(allowance, "sampling", line, size());
      if (std::ranges::any_of(jets(line, 2).front(), [](double x) { return !is_finite(x); })) {
        throw InputError(fmt::format("the surface does not exist on interval {}, since this space "
                                     "is not suitable for design",
                                     interval(line)),
                         splines_->instance().description().knot_place(interval(line)));
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return jets_.size(); }
  [[nodiscard]] std::size_t interval(std::size_t line) const { return line / (steps_ + 1); }
  [[nodiscard]] bool ends_interval(std::size_t line) const { return line % (steps_ + 1) == steps_; }
  /// The lines of an interval are those from this one to `steps()` after it.
  [[nodiscard]] std::size_t first_line(std::size_t interval) const {
    return interval * (steps_ + 1);
  }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] const Space& space() const { return splines_->space(); }

  [[nodiscard]] double place(std::size_t line) const {
    const std::size_t k = interval(line);
    return std::lerp(knots_[k], knots_[k + 1],
                     static_cast<double>(line - first_line(k)) / static_cast<double>(steps_));
  }

  [[nodiscard]] double interval_width(std::size_t line) const { return widths_[interval(line)]; }
  /// The function that entry `k` of the line's jets belongs to.
  [[nodiscard]] std::size_t function(std::size_t line, std::size_t k) const {
    return (splines_->first_function(interval(line)) + k) % splines_->dimension();
  }

  /// With at least `count` rows. A call for more rows replaces those of the line.
  const Jets& jets(std::size_t line, std::size_t count) {
    if (jets_[line].size() >= count) {
      return jets_[line];
    }
    const std::size_t k = interval(line);
    const Expression& width = interval_length(splines_->instance(), k);
    const Expression t = width * Expression(Rational(line - first_line(k)) / Rational(steps_));
    Jets jets(count, std::vector<double>(splines_->order(k)));
    static_cast<void>(splines_->refine(accuracy_bits(17), *allowance_, [&](long bits) {
      const MpInterval zero(bits);
      const auto functions = splines_->functions(k, bits, *allowance_);
      const NumberMatrix taylor = functions->basis.taylor(evaluate_like(t, zero), 0, count);
      const MpInterval unit = evaluate_like(width, zero);
      MpInterval scale = constant(zero, 1);
      Numbers wanted;
      for (std::size_t r = 0; r < count; ++r, scale = scale * unit) {
        for (std::size_t j = 0; j < taylor.columns(); ++j) {
          MpInterval value = taylor(r, j) * scale;
          const bool exists = is_defined(value);
          jets[r][j] = exists ? nearest_double(value) : std::numeric_limits<double>::quiet_NaN();
          // No precision brings a derivative that a generator lacks at the end of its interval.
          if (exists || r == 0) {
            wanted.push_back(std::move(value));
          }
        }
      }
      return wanted;
    }));
    return jets_[line] = std::move(jets);
  }

private:
  /// A value that may be zero becomes zero, so that a mesh meets its corner points exactly.
  static double nearest_double(const MpInterval& value) {
    return is_nonzero(sign(value)) ? approx(value) : 0;
  }

  const Splines* splines_;
  const Allowance* allowance_;
  std::size_t steps_;
  std::vector<double> knots_;
  std::vector<double> widths_;
  std::vector<Jets> jets_;
};

} // namespace ecspline::detail
