#pragma once

#include "basis/segment.hpp"
#include "section/section_validity.hpp"
#include "spline/instance.hpp"

#include <array>

// The unit of work of integrals and of error bounds: a stretch of one interval, or a rectangle of
// two such stretches. Places in it are distances from its start: t along axis 0, x along axis 1.

namespace ecspline::detail {

/// One derivative of each of some functions.
struct Factors {
  std::vector<Expression> functions;
  std::size_t derivative = 0;
  /// The same functions, if they are the generators of a section that degenerates at an end, on its
  /// whole interval. They give the ranges that the expressions do not have there.
  std::optional<Segment> section{};

  [[nodiscard]] std::size_t size() const { return functions.size(); }
  /// Holds their values all over `box`, which may reach the edge of a root's domain.
  [[nodiscard]] Numbers over(const Position<MpInterval>& box) const;
  /// Row k, column j: Taylor coefficient k of factor j along `axis` at `place`, times `radius`^k.
  /// Nothing unless all are smooth there.
  [[nodiscard]] std::optional<NumberMatrix> taylor(const Position<MpInterval>& place,
                                                   std::size_t axis, const MpInterval& radius,
                                                   std::size_t order) const;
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

/// `start` plus the variable of `axis`.
Expression offset_from(const Expression& start, std::size_t axis);

/// A part of a tile, in fractions of its sides.
struct TilePart {
  std::array<Piece, 2> pieces{};

  [[nodiscard]] long depth() const { return pieces[0].depth + pieces[1].depth; }
  [[nodiscard]] std::array<TilePart, 2> halves(std::size_t axis) const;
};

/// A TilePart in numbers.
struct TileBox {
  Position<MpInterval> centre;
  Position<MpInterval> whole;
  std::array<MpInterval, 2> radius;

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

  Tile(TileSide side, Factors functions);
  Tile(TileSide first, TileSide second, Factors functions)
      : sides{std::move(first), std::move(second)}, axes(2), targets(std::move(functions)) {}

  /// With `bits`, and as many more as it takes to place a small part.
  [[nodiscard]] TileBox box(const TilePart& part, long bits) const;
  /// The four corners of the tile, or its two ends.
  [[nodiscard]] std::vector<Position<MpInterval>> corners(long bits) const;
  /// The axis to halve in a part where something is not smooth: one that cuts a smooth half off.
  [[nodiscard]] std::size_t axis_to_isolate(const TilePart& part, long bits) const;
  /// For messages, such as "x = 0.5".
  [[nodiscard]] std::string place_text(const TilePart& part) const;
};

} // namespace ecspline::detail
