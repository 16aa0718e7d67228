#pragma once

#include "enclose/piece.hpp"
#include "expression/evaluate.hpp"
#include "number/mp_interval.hpp"

// Intervals and rectangles with exact sides. In a function on one, t is the distance from its start
// along axis 0, and x along axis 1.

namespace ecspline::detail {

struct BoxSide {
  Expression start;
  Expression length;
};

/// Distances from the start of a box, along each axis.
using BoxPoint = std::array<Expression, 2>;

/// A BoxPart in numbers.
struct PartEnclosure {
  Position<MpInterval> centre;
  Position<MpInterval> whole;
  std::array<MpInterval, 2> radius;

  /// The line through the centre on which the place along `axis` is fixed.
  [[nodiscard]] Position<MpInterval> across(std::size_t axis) const {
    return {axis == 0 ? whole.x : centre.x, axis == 0 ? centre.t : whole.t};
  }
  /// The point at `s` and `r` times the radii from the centre.
  [[nodiscard]] Position<MpInterval> point(const MpInterval& s, const MpInterval& r) const {
    return {centre.x + radius[1] * r, centre.t + radius[0] * s};
  }
};

struct Box {
  /// An interval has only the first.
  std::array<BoxSide, 2> sides;
  std::size_t axes = 1;

  /// With `bits`, and as many more as it takes to place a small part.
  [[nodiscard]] PartEnclosure enclose(const BoxPart& part, long bits) const;
  /// The axis along which `part` was halved least.
  [[nodiscard]] std::size_t longer_axis(const BoxPart& part) const {
    return axes == 2 && part.pieces[1].depth < part.pieces[0].depth ? 1 : 0;
  }
  [[nodiscard]] BoxPoint middle(const BoxPart& part) const;
  /// The coordinate itself, rather than its distance from the start.
  [[nodiscard]] Expression coordinate(const BoxPoint& point, std::size_t axis) const;
  /// For messages, such as "x = 1/3" or "u = 0, v = 0.5". With 0 digits it is exact.
  [[nodiscard]] std::string text(const BoxPoint& point, int digits = 0) const;
};

/// Distances from the start of `side`, in or next to a narrow piece of it, that have a short closed
/// form. A function that only touches zero can be proved to do so at such a point.
std::vector<Expression> notable_points(const BoxSide& side, const Piece& piece);

} // namespace ecspline::detail
