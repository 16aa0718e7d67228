#pragma once

#include "basis/segment.hpp"
#include "enclose/mapped_box.hpp"
#include "spline/instance.hpp"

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
  /// Row k: their values at `places`[k] along `axis`, and at `line` across it.
  [[nodiscard]] NumberMatrix along(Position<MpInterval> line, std::size_t axis,
                                   const Numbers& places) const;
};

struct TileSide : BoxSide {
  /// Functions of this axis alone, unless the tile is bent.
  Factors generators;

  /// The same along `axis` on a stretch of this side.
  [[nodiscard]] TileSide on(const BoxSide& stretch, std::size_t axis) const;
};

/// The constant and the functions of the section of `interval`, as a Segment counts them, on the
/// stretch that starts `from` past its left knot.
TileSide tile_side(const Instance& instance, std::size_t interval, const Expression& from,
                   const Expression& length, std::size_t axis = 0);
/// On the whole interval.
TileSide tile_side(const Instance& instance, std::size_t interval, std::size_t axis = 0);

/// The same functions of the other axis.
Factors with_axes_exchanged(Factors factors);

struct Tile {
  /// On a curve, the second side has length 1 and only the constant.
  std::array<TileSide, 2> sides;
  std::size_t axes;
  /// Functions of both axes. They are defined all over the tile, but need not be smooth.
  Factors targets;
  /// What messages call the variable, if there is one axis.
  char name = 'x';
  /// As in MappedBox. The slack is empty, or has an entry for each target.
  Numbers slack;
  std::optional<Bend> bend;
  long lost_bits = 0;
  /// Empty, or for each target the exponent of a size below which its own needs no digits.
  std::vector<long> least_sizes;

  Tile(TileSide side, Factors functions);
  Tile(TileSide first, TileSide second, Factors functions)
      : sides{std::move(first), std::move(second)}, axes(2), targets(std::move(functions)) {}

  /// A region of it, whose functions are the targets.
  [[nodiscard]] Tile on(MappedBox region) const;

  [[nodiscard]] Box box() const { return {{sides[0], sides[1]}, axes}; }
  [[nodiscard]] PartEnclosure enclose(const BoxPart& part, long bits) const {
    return box().enclose(part, bits + lost_bits);
  }
  /// The four corners of the tile, or its two ends.
  [[nodiscard]] std::vector<Position<MpInterval>> corners(long bits) const;
  /// The axis to halve in a part that is smooth along neither: one that cuts a smooth half off.
  [[nodiscard]] std::size_t axis_to_isolate(const BoxPart& part, long bits) const;
  /// For messages, such as "x = 0.5".
  [[nodiscard]] std::string place_text(const BoxPart& part) const;
};

} // namespace ecspline::detail
