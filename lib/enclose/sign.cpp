#include "enclose/sign.hpp"

#include "enclose/range.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/ball.hpp"
#include "number/budget.hpp"
#include "number/interval_ends.hpp"
#include "number/precision.hpp"
#include "number/symbolic.hpp"

namespace ecspline::detail {
namespace {

using Need = DomainCondition::Need;
using Outcome = SignProof::Outcome;

/// Empty if a number in it grows past the limit on size.
std::optional<Expression> with_axis_at(const Expression& function, std::size_t axis,
                                       const Expression& offset) {
  try {
    return substitute(function, [&](const Expression& leaf) {
      return leaf.op() == (axis == 0 ? Op::t : Op::x) ? std::optional(offset) : std::nullopt;
    });
  } catch (const InputError&) {
    return std::nullopt;
  }
}

class SignProver {
public:
  SignProver(const Expression& function, Need need, const Box& box, const Allowance& allowance,
             const SignOptions& options)
      : function_(function), need_(need), box_(box), allowance_(allowance), options_(options) {
    for (std::size_t axis = 0; axis < box.axes; ++axis) {
      if (axis == 0 ? function.uses_t() : function.uses_x()) {
        axes_.push_back(axis);
        const BoxSide& side = box.sides[axis];
        const MpInterval start = enclose_constant(side.start, 8);
        const MpInterval length = enclose_constant(side.length, 8);
        bits_ += std::clamp(magnitude_exponent(start) - magnitude_exponent(length), 0L,
                            budget::constant_bits);
      }
    }
  }

  SignProof run() {
    if (holds_on({})) {
      return proved();
    }
    const Sign at_start = inspect_corners();
    if (result_ || axes_.empty()) {
      return result_.value_or(
          SignProof{meets(at_start, need_) ? Outcome::proved : Outcome::open, at_start});
    }
    const SubdivisionLimits limits{budget::sign_cuts, budget::piece_depth * std::ssize(axes_)};
    const Subdivision<BoxPart> done =
        subdivide(BoxPart{}, limits, allowance_, [&](const BoxPart& part) { return visit(part); });
    if (done.complete()) {
      return proved();
    }
    if (result_) {
      return *result_;
    }
    return has_both_signs() ? change_of_sign()
                            : SignProof{.outcome = Outcome::open, .point = box_.middle(*done.last)};
  }

private:
  enum class Where : std::uint8_t { start, inside, end };

  /// One that is allowed, of a function that varies along one axis.
  struct Zero {
    Expression offset;
    std::size_t order;
    Where where;
  };

  /// Closed parts overlap and the function is continuous, so without a zero all have one sign.
  [[nodiscard]] SignProof proved() const {
    SignProof found{Outcome::proved, may_touch() ? Sign::unknown : settled_sign_};
    for (const Zero& zero : zeros_) {
      if (zero.order > 1) {
        found.touches.push_back(zero.offset);
      }
    }
    return found;
  }
  [[nodiscard]] bool may_touch() const { return need_ == Need::nonnegative; }
  [[nodiscard]] bool has_both_signs() const { return last_with_sign_[0] && last_with_sign_[1]; }

  bool accept(const MpInterval& values) { return is_defined(values) && accept(Span{values}); }
  bool accept(const Span& values) {
    settled_sign_ = meets(sign(values), need_) ? sign(values) : settled_sign_;
    return meets(sign(values), need_) || (may_touch() && is_nonnegative(values.values));
  }

  bool holds_on(const BoxPart& part) {
    const PartEnclosure numbers = box_.enclose(part, bits_ + part.depth());
    const Piece& first = part.pieces[0];
    for (const std::size_t end : {0, 1}) {
      if (options_.next_to_end[end] && (end == 0 ? first.begin == 0 : first.end == 1)) {
        return options_.next_to_end[end](numbers.radius[0] + numbers.radius[0]);
      }
    }
    if (accept(span_where_defined(function_, numbers.whole))) {
      return true;
    }
    // The mean value theorem is tighter on a small part.
    MpInterval values = range_where_defined(function_, numbers.centre);
    for (const std::size_t axis : axes_) {
      const Series<MpInterval> series =
          series_along(function_, numbers.whole, axis, numbers.radius[axis], 1);
      const MpInterval slope = is_defined(series) ? series.coefficient(1) : undefined(values);
      values = values + symmetric_hull(slope);
      if (axes_.size() == 2 && may_touch() && rises_from_an_edge(part, axis, slope)) {
        return true;
      }
    }
    return accept(values) ||
           std::ranges::any_of(zeros_, [&](const Zero& zero) { return rises_from(zero, numbers); });
  }

  /// The function is monotone along `axis`, and least on an edge of the box that is proved itself.
  bool rises_from_an_edge(const BoxPart& part, std::size_t axis, const MpInterval& slope) {
    const bool from_start = part.pieces[axis].begin == 0 && accept(slope);
    if (!from_start && !(part.pieces[axis].end == 1 && accept(-slope))) {
      return false;
    }
    std::optional<bool>& holds = edge_holds_[axis][from_start ? 0 : 1];
    if (!holds) {
      const Expression offset = from_start ? Expression() : box_.sides[axis].length;
      const std::optional<Expression> edge = with_axis_at(function_, axis, offset);
      SignProof found = edge ? prove_sign(NormalForm(*edge).expression(), need_, box_, allowance_)
                             : SignProof{Outcome::open};
      holds = found.outcome == Outcome::proved;
      if (found.outcome == Outcome::fails_at && !result_) {
        found.point[axis] = offset;
        result_ = std::move(found);
      }
    }
    return *holds;
  }

  /// By Lagrange's remainder, next to a zero of order k the function is a value of Taylor
  /// coefficient k times the k-th power of the signed distance.
  bool rises_from(const Zero& zero, const PartEnclosure& numbers) {
    const std::size_t axis = axes_.front();
    Position<MpInterval> reach = numbers.whole;
    MpInterval& along = axis == 0 ? reach.t : reach.x;
    along = hull(along, evaluate_like(zero.offset, along));
    const Series<MpInterval> series =
        series_along(function_, reach, axis, constant(along, 1), zero.order);
    const bool odd = zero.order % 2 == 1;
    if (!is_defined(series) || (odd && zero.where == Where::inside)) {
      return false;
    }
    const MpInterval leading = series.coefficient(zero.order);
    return accept(odd && zero.where == Where::end ? -leading : leading);
  }

  /// Notes what the sign at a point shows, and returns it.
  Sign inspect(const BoxPoint& point, Where where, long depth = 0) {
    const MpInterval like(bits_ + 2 * depth);
    Sign found = sign(span_where_defined(
        function_, {evaluate_like(point[1], like), evaluate_like(point[0], like)}));
    if (found == Sign::unknown && ++exact_signs_ <= allowance_.scaled(budget::condition_ties)) {
      std::optional<Expression> value = with_axis_at(function_, 0, point[0]);
      value = value ? with_axis_at(*value, 1, point[1]) : std::nullopt;
      found = value ? constant_sign(*value) : Sign::unknown;
    }
    const bool exempt = found == Sign::zero && where != Where::inside && options_.ends_may_be_zero;
    if (found != Sign::unknown && !exempt && !meets(found, need_)) {
      result_ =
          result_.value_or(SignProof{Outcome::fails_at, found, point, {}, where != Where::inside});
    } else if (found == Sign::zero && axes_.size() == 1) {
      const Expression& offset = point[axes_.front()];
      zeros_.push_back({offset, order_of_zero(function_, offset), where});
    } else if (is_nonzero(found)) {
      last_with_sign_[found == Sign::positive ? 0 : 1] = point;
    }
    return found;
  }

  /// Returns the sign at the start.
  Sign inspect_corners() {
    const Sign at_start = options_.next_to_end[0] ? Sign::unknown : inspect({}, Where::start);
    for (const std::size_t axis : axes_) {
      BoxPoint corner;
      corner[axis] = box_.sides[axis].length;
      if (!options_.next_to_end[1]) {
        inspect(corner, Where::end);
      }
    }
    if (axes_.size() == 2) {
      inspect({box_.sides[0].length, box_.sides[1].length}, Where::end);
    }
    return at_start;
  }

  /// Where the function would be zero if it were a line, or else flat if it were a parabola, if
  /// that is next to `piece`. It need have no short form.
  [[nodiscard]] std::optional<Expression> root_or_vertex(std::size_t axis,
                                                         const Piece& piece) const {
    const Expression& length = box_.sides[axis].length;
    const auto at = [&](long quarters) {
      return with_axis_at(function_, axis, Expression(Rational(Rational(quarters) / 4)) * length);
    };
    const auto [left, middle, right] = std::array{at(1), at(2), at(3)};
    if (!left || !middle || !right) {
      return std::nullopt;
    }
    const NormalForm rise(*right - *left);
    const NormalForm bend(*right + *left - *middle - *middle);
    const std::optional<NormalForm> back = bend.is_zero()
                                               ? NormalForm(*middle).over(rise + rise)
                                               : rise.over(bend * NormalForm(Rational(8)));
    if (!back) {
      return std::nullopt;
    }
    const Expression share = (NormalForm(Rational(1, 2)) - *back).expression();
    const Rational reach = piece.length() * 1024;
    const MpInterval place = evaluate_like(share, MpInterval(bits_ + piece.depth));
    const bool is_next =
        sign(place - constant(place, std::max<Rational>(piece.begin - reach, 0))) ==
            Sign::positive &&
        sign(place - constant(place, std::min<Rational>(piece.end + reach, 1))) == Sign::negative;
    return is_next ? std::optional(NormalForm(share * length).expression()) : std::nullopt;
  }

  void inspect_notable_points(const BoxPart& part, long depth) {
    std::array<std::vector<Expression>, 2> offsets{{{Expression()}, {Expression()}}};
    for (const std::size_t axis : axes_) {
      offsets[axis] = notable_points(box_.sides[axis], part.pieces[axis]);
      if (axes_.size() == 2) {
        offsets[axis].push_back(part.pieces[axis].end == 1 ? box_.sides[axis].length
                                                           : Expression());
      } else if (std::optional<Expression> exact = root_or_vertex(axis, part.pieces[axis])) {
        offsets[axis].push_back(std::move(*exact));
      }
    }
    for (const Expression& first : offsets[0]) {
      for (const Expression& second : offsets[1]) {
        if (inspect({first, second}, Where::inside, depth) == Sign::zero) {
          return;
        }
      }
    }
  }

  Step<BoxPart> visit(const BoxPart& part) {
    if (!result_ && holds_on(part)) {
      return Step<BoxPart>::settled();
    }
    const std::size_t longest =
        std::ranges::min(axes_, {}, [&](std::size_t axis) { return part.pieces[axis].depth; });
    const long depth = part.pieces[longest].depth;
    inspect(box_.middle(part), Where::inside, depth);
    const bool located = has_both_signs() && options_.locate && change_of_sign().located;
    if (!result_ && (located || depth == 12 || depth == 16 || depth == 24 || depth == 48 ||
                     (depth > 0 && depth % 128 == 0))) {
      const auto bracket = last_with_sign_;
      inspect_notable_points(part, depth);
      last_with_sign_ = located ? bracket : last_with_sign_; // The guesses may lie further apart.
    }
    if (result_ || located ||
        (has_both_signs() && (!options_.locate || (axes_.size() == 2 && depth > 24)))) {
      return Step<BoxPart>::stop();
    }
    return Step<BoxPart>::cut(part.halves(longest));
  }

  /// The function is continuous, so it is zero between a positive and a negative value.
  [[nodiscard]] SignProof change_of_sign() const {
    SignProof found{Outcome::changes_sign, Sign::zero, *last_with_sign_[0], *last_with_sign_[1]};
    const auto place = [&](const BoxPoint& point, std::size_t axis) {
      return enclose_constant(box_.sides[axis].start + point[axis], 64);
    };
    if (sign(place(found.point, 0) - place(found.other, 0)) == Sign::positive) {
      std::swap(found.point, found.other);
    }
    found.located = std::ranges::all_of(axes_, [&](std::size_t axis) {
      return known_bits(hull(place(found.point, axis), place(found.other, axis))) >= 58;
    });
    return found;
  }

  const Expression& function_;
  Need need_;
  const Box& box_;
  const Allowance& allowance_;
  const SignOptions& options_;
  /// Those along which the function varies.
  std::vector<std::size_t> axes_;
  long bits_ = 192;
  std::vector<Zero> zeros_;
  std::array<std::array<std::optional<bool>, 2>, 2> edge_holds_{};
  /// The last points with a positive and with a negative value.
  std::array<std::optional<BoxPoint>, 2> last_with_sign_;
  Sign settled_sign_ = Sign::unknown;
  long exact_signs_ = 0;
  /// Set by the first point at which the need is not met.
  std::optional<SignProof> result_;
};

} // namespace

SignProof prove_sign(const Expression& function, Need need, const Box& box,
                     const Allowance& allowance, const SignOptions& options) {
  const FloatGuard guard;
  const auto all_along = [&](std::size_t axis) {
    return hull(Ball{}, evaluate_like(box.sides[axis].length, Ball{}));
  };
  const Position<Ball> whole{all_along(1), all_along(0)};
  if (const Sign quick = sign(evaluate(function, Environment<Ball>{}, &whole));
      meets(quick, need)) {
    return {Outcome::proved, quick};
  }
  return SignProver(function, need, box, allowance, options).run();
}

std::size_t order_of_zero(const Expression& function, const Expression& offset) {
  constexpr std::size_t max_zero_order = 16;
  std::size_t order = 1;
  const auto next_sign = [&]<class T>(const T& like) {
    const T place = evaluate_like(offset, like);
    return sign(
        taylor_series({function}, Environment<T>{like}, {place, place}, order)[0].coefficient(
            order));
  };
  while (order < max_zero_order && !is_nonzero(next_sign(MpInterval(256))) &&
         (next_sign(ExactRational{}) == Sign::zero || next_sign(Symbolic(256)) == Sign::zero)) {
    ++order;
  }
  return order;
}

} // namespace ecspline::detail
