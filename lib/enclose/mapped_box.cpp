#include "enclose/mapped_box.hpp"

#include "enclose/rewrite.hpp"
#include "enclose/subdivide.hpp"
#include "expression/normal_form.hpp"
#include "number/budget.hpp"

namespace ecspline::detail {
namespace {

MappedBox with_variables(MappedBox mapped, const BoxPoint& inner) {
  for (Expression& function : mapped.functions) {
    function = composed(function, inner);
  }
  if (std::optional<Bend>& bend = mapped.bend) {
    bend = {{composed(bend->place[0], inner), composed(bend->place[1], inner)},
            composed(bend->density, inner)};
  }
  return mapped;
}

} // namespace

MappedBox MappedBox::between(std::size_t axis, const Expression& from, const Expression& to) const {
  BoxPoint inner{offset_from({}, 0), offset_from({}, 1)};
  inner[axis] = offset_from(from, axis);
  MappedBox found = with_variables(*this, inner);
  BoxSide& side = found.box.sides[axis];
  side = {bend ? side.start : simplified_difference(from, -side.start),
          simplified_difference(to, from)};
  return found;
}

MappedBox MappedBox::part(const BoxPart& part) const {
  MappedBox found = *this;
  for (std::size_t axis = 0; axis < box.axes; ++axis) {
    if (const Piece& piece = part.pieces[axis]; piece.depth > 0) {
      const Expression& length = box.sides[axis].length;
      found = found.between(axis, Expression(piece.begin) * length, Expression(piece.end) * length);
    }
  }
  return found;
}

MappedBox MappedBox::bent(const Bend& inner, const BoxPoint& lengths) const {
  MappedBox found = with_variables(*this, inner.place);
  found.bend = found.bend ? Bend{found.bend->place, found.bend->density * inner.density} : inner;
  found.box.sides[0].length = lengths[0];
  found.box.sides[1].length = lengths[1];
  return found;
}

Expression polynomial_near(const std::vector<MpInterval>& terms, const Expression& s,
                           MpInterval& slack) {
  Expression sum;
  for (std::size_t k = terms.size(); k-- > 0;) {
    const Rational middle = middle_rational(terms[k]);
    slack = slack + symmetric_hull(terms[k] - constant(terms[k], middle));
    sum = k + 1 == terms.size() ? Expression(middle) : Expression(middle) + s * sum;
  }
  return sum;
}

std::vector<MpInterval>
ranges_on(const Box& box, long bits, const Allowance& allowance,
          const std::function<std::vector<MpInterval>(const Position<MpInterval>&)>& ranges) {
  std::vector<MpInterval> all;
  const auto visit = [&](const BoxPart& part) {
    const std::vector<MpInterval> here = ranges(box.enclose(part, bits).whole);
    if (!std::ranges::all_of(here, [](const MpInterval& range) { return is_defined(range); })) {
      return Step<BoxPart>::cut(part.halves(box.longer_axis(part)));
    }
    all.insert(all.end(), here.begin() + std::ssize(all), here.end());
    std::ranges::transform(all, here, all.begin(), [](auto& a, auto& b) { return hull(a, b); });
    return Step<BoxPart>::settled();
  };
  const Subdivision<BoxPart> done =
      subdivide(BoxPart{}, {budget::sign_cuts, budget::piece_depth}, allowance, visit);
  if (done.last) {
    throw UndecidedError("a function could not be bounded near " +
                         box.text(box.middle(*done.last), 6));
  }
  return all;
}

} // namespace ecspline::detail
