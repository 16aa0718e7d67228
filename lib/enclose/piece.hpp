#pragma once

#include "number/rational.hpp"

#include <array>

namespace ecspline::detail {

/// A part of an interval, in fractions of its length.
struct Piece {
  Rational begin = 0;
  Rational end = 1;
  long depth = 0;

  [[nodiscard]] Rational middle() const { return (begin + end) / 2; }
  [[nodiscard]] Rational length() const { return end - begin; }
  [[nodiscard]] std::array<Piece, 2> halves() const {
    return {Piece{begin, middle(), depth + 1}, Piece{middle(), end, depth + 1}};
  }
};

/// A part of a rectangle, in fractions of its sides.
struct BoxPart {
  std::array<Piece, 2> pieces{};

  [[nodiscard]] long depth() const { return pieces[0].depth + pieces[1].depth; }
  [[nodiscard]] std::array<BoxPart, 2> halves(std::size_t axis) const {
    std::array<BoxPart, 2> parts{*this, *this};
    std::array<Piece, 2> cut = pieces[axis].halves();
    parts[0].pieces[axis] = std::move(cut[0]);
    parts[1].pieces[axis] = std::move(cut[1]);
    return parts;
  }
};

} // namespace ecspline::detail
