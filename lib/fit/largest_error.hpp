#pragma once

#include "integral/tile.hpp"

namespace ecspline::detail {

/// A tile whose targets add up to the coordinates of what is to be fitted.
struct TargetTile {
  Tile tile;
  /// A row for each target, and a column for each coordinate.
  NumberMatrix mix;
};

/// Encloses the largest distance, in any coordinate, between a spline and its target, by branch and
/// bound on Taylor models. The ends of the result differ by about 0.1 %, or by a floor.
class LargestError {
public:
  /// No error below 2^`floor` is resolved. Borrows `monitor`.
  LargestError(long floor, long bits, const Allowance& allowance);

  /// Coordinate c of the spline is the sum of `weights`[c](a, b) times generator a of the first
  /// side and generator b of the second. All numbers are defined.
  void add(TargetTile target, std::vector<NumberMatrix> weights);

  /// Over the tiles so far.
  [[nodiscard]] MpInterval enclosure() const { return hull(attained_, bound_); }
  /// If not, more bits would make it narrower.
  [[nodiscard]] bool is_sharp() const;

private:
  class Difference;

  /// The lowest order along one axis whose coefficient over a part is small enough to neglect.
  struct Remainder {
    /// 0 if there is none.
    std::size_t order = 0;
    MpInterval bound{};
    bool smooth = true;
  };

  /// Accepts the part, or returns the axis to halve.
  std::optional<std::size_t> settle(Difference& difference, const BoxPart& part);
  /// The same for a part that is smooth along `axis`, but not
  /// across it.
  std::optional<std::size_t> settle_strip(const Difference& difference, const BoxPart& part,
                                          const TileBox& box, std::size_t axis,
                                          const Remainder& remainder);
  [[nodiscard]] Remainder remainder_along(const Difference& difference, const TileBox& box,
                                          std::size_t axis, const MpInterval& range);
  /// Whether the widths of the coefficients of a model do no harm.
  [[nodiscard]] bool is_narrow_enough(const NumberMatrix& terms, const MpInterval& remainder) const;
  /// For a function within `remainder` of the polynomial on [-1, 1]^2 with these coefficients.
  void add_polynomial(NumberMatrix terms, const MpInterval& remainder);

  /// `value` holds the error at some point.
  void attain(const MpInterval& value);
  /// `values` holds it all over some part.
  void accept(const MpInterval& values);
  void note_noise(const MpInterval& noise);
  /// A part whose error is within the threshold is done, and a model may be off by the slack.
  [[nodiscard]] MpInterval threshold() const;
  [[nodiscard]] MpInterval slack() const;

  MpInterval floor_;
  long bits_;
  const Allowance* allowance_;
  /// Single numbers: the lower and the upper bound, and the largest effect of rounding.
  MpInterval attained_;
  MpInterval bound_;
  MpInterval noise_;
  /// Spent on the current tile.
  double work_ = 0;
};

} // namespace ecspline::detail
