#pragma once

#include "basis/segment.hpp"
#include "section/section_validity.hpp"
#include "spline/instance.hpp"

#include "number/allowance.hpp"

#include <array>

// The unit of work of integrals and of error bounds: a stretch of one interval, or a rectangle of
// two such stretches. Places in it are distances from its start: t along axis 0, x along axis 1.

namespace ecspline::detail {

/// Where in its interval a tile has the generators of a section that degenerates at an end.
struct QuasiOrigin {
  /// The generators themselves, as functions of the section.
  Segment generators;
  std::size_t axis = 0;
  /// The distance of the tile from the left knot, and whether it reaches each End.
  Expression from;
  std::array<bool, 2> reaches{};
};

/// One derivative of each of some functions.
struct Factors {
  std::vector<Expression> functions;
  std::size_t derivative = 0;
  std::optional<QuasiOrigin> origin{};

  [[nodiscard]] std::size_t size() const { return functions.size(); }
  /// Null unless their section degenerates at this end of the tile.
  [[nodiscard]] const EndExpansion* expansion_at(End end) const;
  /// Holds their values all over `box`, which may reach the edge of a root's domain.
  [[nodiscard]] Numbers over(const Position<MpInterval>& box) const;
  /// Row k, column j: Taylor coefficient k of factor j along `axis` at `place`, times `radius`^k.
  /// Nothing unless all are smooth there.
  [[nodiscard]] std::optional<NumberMatrix> taylor(const Position<MpInterval>& place,
                                                   std::size_t axis, const MpInterval& radius,
                                                   std::size_t order) const;
  /// For each function, entry (i, j) is the same of order i along axis 0 and j along axis 1. Empty
  /// unless all are smooth there. The derivative must be 0.
  [[nodiscard]] std::vector<NumberMatrix> mixed_taylor(const Position<MpInterval>& place,
                                                       const std::array<MpInterval, 2>& radius,
                                                       std::array<std::size_t, 2> orders) const;
};

struct TileSide {
  /// Where it starts in the domain.
  Expression start;
  Expression length;
  /// Functions of this axis alone.
  Factors generators;
};

/// The constant and the functions of the section of `interval`, as a Segment counts them, on the
/// stretch that starts `from` past its left knot.
TileSide tile_side(const Instance& instance, std::size_t interval, const Expression& from,
                   const Expression& length, std::size_t axis = 0);
/// On the whole interval.
TileSide tile_side(const Instance& instance, std::size_t interval, std::size_t axis = 0);

/// The same functions of the other axis.
Factors with_axes_exchanged(Factors factors);

/// `start` plus the variable of `axis`.
Expression offset_from(const Expression& start, std::size_t axis);

/// A BoxPart in numbers.
struct TileBox {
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

struct Tile {
  /// On a curve, the second side has length 1 and only the constant.
  std::array<TileSide, 2> sides;
  std::size_t axes;
  /// Functions of both axes. They are defined all over the tile, but need not be smooth.
  Factors targets;
  /// What messages call the variable, if there is one axis.
  char name = 'x';

  Tile(TileSide side, Factors functions);
  Tile(TileSide first, TileSide second, Factors functions)
      : sides{std::move(first), std::move(second)}, axes(2), targets(std::move(functions)) {}

  /// With `bits`, and as many more as it takes to place a small part.
  [[nodiscard]] TileBox box(const BoxPart& part, long bits) const;
  /// The stretch of one side that `part` has, as a side of its own.
  [[nodiscard]] TileSide side_of(const BoxPart& part, std::size_t axis) const;
  /// The four corners of the tile, or its two ends.
  [[nodiscard]] std::vector<Position<MpInterval>> corners(long bits) const;
  /// The axis to halve in a part that is smooth along neither: one that cuts a smooth half off.
  [[nodiscard]] std::size_t axis_to_isolate(const BoxPart& part, long bits) const;
  /// For messages, such as "x = 0.5".
  [[nodiscard]] std::string place_text(const BoxPart& part) const;
};

} // namespace ecspline::detail
