#include "enclose/unfold.hpp"

#include "enclose/crease.hpp"
#include "enclose/exponentials.hpp"
#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/budget.hpp"

namespace ecspline::detail {
namespace {

/// Of sqrt, or of a power whose exponent is a fraction, if the base varies along both axes.
std::optional<Rational> root_exponent(const Expression& function) {
  if (function.op() == Op::call && function.function() == Function::sqrt && mixes_axes(function)) {
    return Rational(1, 2);
  }
  const bool is_root = function.op() == Op::power && mixes_axes(function) &&
                       function.right().is_number() && !is_integer(function.right().number());
  return is_root ? std::optional(function.right().number()) : std::nullopt;
}

/// Where `base` would be least if it were a quadratic, if that is in the box and it is 0 there.
std::optional<BoxPoint> tip_of(const Expression& base, const Box& box) {
  const auto simple = [](const Expression& value) { return NormalForm(value).expression(); };
  const auto at = [&](long i, long j) {
    return composed(base, {Expression(Rational(Rational(i) / 2)) * box.sides[0].length,
                           Expression(Rational(Rational(j) / 2)) * box.sides[1].length});
  };
  // Its derivatives at the centre, in units of the radii.
  const Expression two(Rational(2));
  const Expression s = simple((at(2, 1) - at(0, 1)) / two);
  const Expression r = simple((at(1, 2) - at(1, 0)) / two);
  const Expression ss = simple(at(2, 1) + at(0, 1) - two * at(1, 1));
  const Expression rr = simple(at(1, 2) + at(1, 0) - two * at(1, 1));
  const Expression sr = simple(at(2, 2) - at(2, 1) - at(1, 2) + at(1, 1));
  const Expression determinant = simple(ss * rr - sr * sr);
  if (constant_sign(determinant) != Sign::positive) {
    return std::nullopt;
  }
  BoxPoint tip{s * rr - r * sr, r * ss - s * sr};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Expression& length = box.sides[axis].length;
    tip[axis] = simple((Expression(Rational(1)) - tip[axis] / determinant) * length / two);
    if (!meets(constant_sign(tip[axis] * (length - tip[axis])),
               DomainCondition::Need::nonnegative)) {
      return std::nullopt;
    }
  }
  return NormalForm(composed(base, tip)).is_zero() ? std::optional(tip) : std::nullopt;
}

void find_tips(const Expression& function, const Box& box, const PartEnclosure& part,
               std::vector<BoxPoint>& tips) {
  if (!mixes_axes(function)) {
    return;
  }
  if (root_exponent(function) && !is_nonzero(sign(narrow_range(function.left(), part)))) {
    const std::optional<BoxPoint> tip = tip_of(function.left(), box);
    if (tip && (tips.empty() || box.text(*tip) != box.text(tips.front()))) {
      tips.push_back(*tip);
    }
  }
  find_tips(function.left(), box, part, tips);
  if (function.op() != Op::negate && function.op() != Op::call) {
    find_tips(function.right(), box, part, tips);
  }
}

/// Takes t, which is not negative, out of each root of t^2 times a function of x.
Expression with_radius_outside(const Expression& function) {
  const Expression t = offset_from({}, 0);
  if (const std::optional<Rational> exponent = root_exponent(function)) {
    const Expression rest =
        (NormalForm(function.left()) * NormalForm(power_of(t, -2))).expression();
    if (!rest.uses_t()) {
      return power_of(t, 2 * *exponent) * power_of(rest, *exponent);
    }
  }
  return mixes_axes(function) ? function.mapped(with_radius_outside) : function;
}

/// Duffy's substitution: the triangles between `tip` and each side of the box, in each of which t
/// runs from the tip to that side, and x along it.
std::vector<MappedBox> triangles_around(const MappedBox& whole, const BoxPoint& tip) {
  const Expression t = offset_from({}, 0);
  const Expression one(Rational(1));
  std::vector<MappedBox> triangles;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Expression& base = whole.box.sides[1 - axis].length;
    for (const bool far : {false, true}) {
      const Expression height =
          far ? simplified_difference(whole.box.sides[axis].length, tip[axis]) : tip[axis];
      if (constant_sign(height) == Sign::zero) {
        continue;
      }
      Bend bend{tip, height * base * t};
      bend.place[axis] = tip[axis] + (far ? height : -height) * t;
      bend.place[1 - axis] = tip[1 - axis] + t * (base * offset_from({}, 1) - tip[1 - axis]);
      for (Expression& function : triangles.emplace_back(whole.bent(bend, {one, one})).functions) {
        function = with_radius_outside(function);
      }
    }
  }
  return triangles;
}

/// A part of a region that is not yet unfolded.
struct Fold {
  std::shared_ptr<const MappedBox> region;
  BoxPart part{};
  /// The halvings that led to the region.
  long depth = 0;
};

class Unfolder {
public:
  Unfolder(long bits, const Allowance& allowance) : bits_(bits), allowance_(allowance) {}

  Step<Fold> visit(const Fold& fold) {
    const auto halves = [&](std::size_t axis) {
      const std::array<BoxPart, 2> parts = fold.part.halves(axis);
      return Step<Fold>::cut({fold.region, parts[0], fold.depth},
                             {fold.region, parts[1], fold.depth});
    };
    MappedBox here = fold.region->part(fold.part);
    const long depth = fold.depth + fold.part.depth();
    const long bits = bits_ + 32 + depth + here.lost_bits;
    const PartEnclosure numbers = here.box.enclose({}, bits);
    const std::size_t longer = here.box.longer_axis(fold.part);

    if (const std::optional<Expression> side = crease_in(here.functions)) {
      // A crease meets about 2^(depth / 2) parts of this size.
      const PartEnclosure all = fold.region->box.enclose({}, bits);
      const MpInterval size = range_where_defined(*side, all.whole);
      const long tolerance =
          magnitude_exponent(is_defined(size) ? size : range_where_defined(*side, numbers.whole)) -
          bits_ + depth / 2;
      std::vector<Fold> regions;
      for (MappedBox& region : cut_along_crease(here, *side, tolerance, bits, allowance_)) {
        regions.push_back({std::make_shared<MappedBox>(std::move(region)), {}, depth});
      }
      if (!regions.empty()) {
        return Step<Fold>::cut(std::move(regions));
      }
      // Where creases cross, the range of a part this small is as good as its integral.
      return 3 * depth < 2 * bits_ || !flatten(here, numbers) ? halves(longer)
                                                              : Step<Fold>::settled();
    }

    std::vector<BoxPoint> tips;
    for (Expression& function : here.functions) {
      Balanced found = balanced(function, numbers);
      if (found.axis) {
        return halves(*found.axis);
      }
      function = std::move(found.function);
      if (!here.bend) {
        find_tips(function, here.box, numbers, tips);
      }
    }
    if (tips.size() > 1) {
      return halves(longer);
    }
    std::ranges::move(tips.empty() ? std::vector{std::move(here)} : triangles_around(here, tips[0]),
                      std::back_inserter(done));
    return Step<Fold>::settled();
  }

  std::vector<MappedBox> done;

private:
  bool flatten(MappedBox region, const PartEnclosure& numbers) {
    for (std::size_t c = 0; c < region.functions.size(); ++c) {
      const MpInterval range = range_where_defined(region.functions[c], numbers.whole);
      if (!is_defined(range)) {
        return false;
      }
      region.functions[c] = polynomial_near({range}, {}, region.slack[c]);
    }
    done.push_back(std::move(region));
    return true;
  }

  long bits_;
  const Allowance& allowance_;
};

} // namespace

std::vector<MappedBox> unfolded(const MappedBox& whole, long bits, const Allowance& allowance) {
  auto plain = std::make_shared<MappedBox>(whole);
  std::ranges::transform(plain->functions, plain->functions.begin(), with_plain_abs);
  Unfolder unfolder(bits, allowance);
  const Subdivision<Fold> found =
      subdivide(Fold{plain}, {.cuts = budget::fold_cuts, .level_by_level = true}, allowance,
                [&](const Fold& fold) { return unfolder.visit(fold); });
  return found.complete() ? std::move(unfolder.done) : std::vector{*plain};
}

} // namespace ecspline::detail
