#include "enclose/box.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/decimal.hpp"
#include "number/precision.hpp"

namespace ecspline::detail {

PartEnclosure Box::enclose(const BoxPart& part, long bits) const {
  const long depth = std::max(part.pieces[0].depth, part.pieces[1].depth);
  const MpInterval like(bits + whole_words(std::max(0L, depth - 8)));
  PartEnclosure found{{like, like}, {like, like}, {like, like}};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const Piece& piece = part.pieces[axis];
    const MpInterval length = evaluate_like(sides[axis].length, like);
    (axis == 0 ? found.centre.t : found.centre.x) = constant(like, piece.middle()) * length;
    (axis == 0 ? found.whole.t : found.whole.x) =
        hull(constant(like, piece.begin), constant(like, piece.end)) * length;
    found.radius[axis] = constant(like, Rational(piece.length() / 2)) * length;
  }
  return found;
}

BoxPoint Box::middle(const BoxPart& part) const {
  return {Expression(part.pieces[0].middle()) * sides[0].length,
          Expression(part.pieces[1].middle()) * sides[1].length};
}

Expression Box::coordinate(const BoxPoint& point, std::size_t axis) const {
  return simplified_difference(point[axis], -sides[axis].start);
}

std::string Box::text(const BoxPoint& point, int digits) const {
  const auto along = [&](std::size_t axis) {
    const Expression place = coordinate(point, axis);
    return digits > 0 ? approx_text(enclose_constant(place, 64), digits) : brief_text(place);
  };
  return axes == 1 ? "x = " + along(0) : "u = " + along(0) + ", v = " + along(1);
}

std::vector<Expression> notable_points(const BoxSide& side, const Piece& piece) {
  const MpInterval like(128 + 2 * piece.depth);
  // A proof gives out a little before the zero, so look further than the piece.
  const Rational reach = piece.length() * 1024;
  const Rational begin = piece.begin - reach;
  const Rational end = piece.end + reach;
  const MpInterval t =
      hull(constant(like, begin), constant(like, end)) * evaluate_like(side.length, like);

  std::vector<Expression> points{Expression(simplest_between(begin, end)) * side.length};
  for (const Expression& origin : {side.start, Expression()}) {
    for (const ShortForm& form : short_forms(t + evaluate_like(origin, like))) {
      points.push_back(simplified_difference(form.value, origin));
    }
  }
  std::erase_if(points, [&](const Expression& point) {
    return constant_sign(point) != Sign::positive ||
           constant_sign(side.length - point) != Sign::positive;
  });
  return points;
}

} // namespace ecspline::detail
