#pragma once

#include "expression/evaluate.hpp"
#include "number/fine_ball.hpp"
#include "number/matrix.hpp"
#include "number/mp_interval.hpp"
#include "section/section_form.hpp"

namespace ecspline::detail {

using Numbers = std::vector<MpInterval>;
using NumberMatrix = Matrix<MpInterval>;

/// A distance from the left knot of an interval.
struct LocalPoint {
  MpInterval t;
  /// Set if it is exactly this end, which an enclosure cannot say, and the section degenerates
  /// there.
  std::optional<End> end{};
};

/// Some functions of the section of one interval.
struct Segment {
  const SectionForm* form = nullptr;
  Expression left_knot;
  /// A column for each function: its constant term, then its coefficients of `form->functions`.
  NumberMatrix coefficients;

  [[nodiscard]] std::size_t size() const { return coefficients.columns(); }

  /// Row k, column j: Taylor coefficient `lowest` + k of function j at the distance `t` from the
  /// left knot. The precision is that of `t`, which may be far below that of the coefficients.
  [[nodiscard]] NumberMatrix taylor(const MpInterval& t, std::size_t lowest,
                                    std::size_t count) const;
  /// As taylor(), with derivatives.
  [[nodiscard]] NumberMatrix derivatives(const MpInterval& t, std::size_t lowest,
                                         std::size_t count) const;
  /// The same. At a degenerate end they are limits, and may be infinite.
  [[nodiscard]] NumberMatrix taylor(const LocalPoint& point, std::size_t lowest,
                                    std::size_t count) const;
  [[nodiscard]] NumberMatrix derivatives(const LocalPoint& point, std::size_t lowest,
                                         std::size_t count) const;
  /// The functions whose weights are the columns of `weights`, in the precision of those.
  [[nodiscard]] Segment combined(const NumberMatrix& weights) const;
};

/// A Segment in FineBalls.
struct FineSegment {
  const SectionForm* form = nullptr;
  Expression left_knot;
  Matrix<FineBall> coefficients;
  /// Row k: derivative k of each function at the left knot.
  Matrix<FineBall> jets;
};

MpInterval factorial(std::size_t order, long bits);
Numbers row_of(const NumberMatrix& matrix, std::size_t row);

} // namespace ecspline::detail
