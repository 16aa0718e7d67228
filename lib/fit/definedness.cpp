#include "fit/definedness.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/decimal.hpp"
#include "section/absolute_value.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// Distances from the start of a tile, along each axis.
using TilePoint = std::array<Expression, 2>;

Expression with_axis_at(const Expression& function, std::size_t axis, const Expression& offset) {
  return substitute(function, [&](const Expression& leaf) {
    return leaf.op() == (axis == 0 ? Op::t : Op::x) ? std::optional(offset) : std::nullopt;
  });
}

/// Proves one condition all over a tile, by bisection. Those inside it are known to hold, so its
/// value is continuous. Unlike a generator, it may be at the edge of a root's domain.
class ConditionProof {
public:
  ConditionProof(Tile tile, const DomainCondition& condition, const std::string& name,
                 const Allowance& allowance)
      : tile_(std::move(tile)), condition_(condition), name_(name), allowance_(allowance) {
    tile_.targets = {{condition.value}};
    for (std::size_t axis = 0; axis < tile_.axes; ++axis) {
      if (axis == 0 ? condition.value.uses_t() : condition.value.uses_x()) {
        axes_.push_back(axis);
        const TileSide& side = tile_.sides[axis];
        bits_ += std::max(0L, magnitude_exponent(enclose_constant(side.start / side.length, 8)));
      }
    }
  }

  void run() {
    if (holds_on({})) {
      return;
    }
    const Sign at_start = inspect({});
    if (axes_.empty()) {
      if (at_start == Sign::unknown) {
        give_up({});
      }
      return;
    }
    note_zero(at_start, {}, Where::start);
    for (const std::size_t axis : axes_) {
      TilePoint corner;
      corner[axis] = tile_.sides[axis].length;
      note_zero(inspect(corner), corner, Where::end);
    }
    if (axes_.size() == 2) {
      inspect({tile_.sides[0].length, tile_.sides[1].length});
    }
    cover({});
  }

private:
  enum class Where : std::uint8_t { start, inside, end };

  /// Of a value that varies along one axis.
  struct Zero {
    Expression offset;
    std::size_t order;
    Where where;
  };

  [[nodiscard]] bool allows(const MpInterval& values) const {
    return meets(sign(values), condition_.need) ||
           (may_touch() && is_defined(values) && mpfr_sgn(values.lower()) >= 0);
  }
  [[nodiscard]] bool may_touch() const {
    return condition_.need == DomainCondition::Need::nonnegative;
  }

  bool holds_on(const BoxPart& part) {
    const TileBox box = tile_.box(part, bits_ + part.depth());
    if (allows(tile_.targets.over(box.whole)[0])) {
      return true;
    }
    // The mean value theorem is tighter on a small part.
    MpInterval values = tile_.targets.over(box.centre)[0];
    for (const std::size_t axis : axes_) {
      const auto terms = tile_.targets.taylor(box.whole, axis, box.radius[axis], 1);
      const MpInterval slope = terms ? (*terms)(1, 0) : undefined(values);
      values = values + symmetric_hull(slope);
      if (axes_.size() == 2 && may_touch() && rises_from_an_edge(part, axis, slope)) {
        return true;
      }
    }
    return allows(values) ||
           std::ranges::any_of(zeros_, [&](const Zero& zero) { return rises_from(zero, box); });
  }

  /// The value is monotone along `axis`, and least on an edge of the tile, where it is then proved.
  bool rises_from_an_edge(const BoxPart& part, std::size_t axis, const MpInterval& slope) {
    const bool from_start = part.pieces[axis].begin == 0 && allows(slope);
    if (!from_start && !(part.pieces[axis].end == 1 && allows(-slope))) {
      return false;
    }
    if (!std::exchange(proved_edges_[axis][from_start ? 0 : 1], true)) {
      const Expression offset = from_start ? Expression() : tile_.sides[axis].length;
      Tile edge = tile_;
      edge.sides[axis].start = simplified_difference(offset, -edge.sides[axis].start);
      edge.sides[axis].length = {};
      DomainCondition on_edge = condition_;
      on_edge.value = NormalForm(with_axis_at(condition_.value, axis, offset)).expression();
      ConditionProof(std::move(edge), on_edge, name_, allowance_).run();
    }
    return true;
  }

  /// By Lagrange's remainder, next to a zero of order k the value is one of Taylor coefficient k
  /// times the k-th power of the signed distance.
  [[nodiscard]] bool rises_from(const Zero& zero, const TileBox& box) const {
    const std::size_t axis = axes_.front();
    Position<MpInterval> reach = box.whole;
    MpInterval& along = axis == 0 ? reach.t : reach.x;
    along = hull(along, evaluate_like(zero.offset, along));
    const auto terms = tile_.targets.taylor(reach, axis, constant(along, 1), zero.order);
    const bool odd = zero.order % 2 == 1;
    if (!terms || (odd && zero.where == Where::inside)) {
      return false;
    }
    const MpInterval& leading = (*terms)(zero.order, 0);
    return allows(odd && zero.where == Where::end ? -leading : leading);
  }

  void note_zero(Sign found, const TilePoint& point, Where where) {
    if (found == Sign::zero && axes_.size() == 1) {
      const Expression& offset = point[axes_.front()];
      zeros_.push_back({offset, order_of_zero(condition_.value, offset, offset), where});
    }
  }

  /// Throws if the condition fails at `point`.
  Sign inspect(const TilePoint& point) {
    const MpInterval like(bits_);
    Sign found =
        sign(tile_.targets.over({evaluate_like(point[1], like), evaluate_like(point[0], like)})[0]);
    if (found == Sign::unknown && ++exact_signs_ <= budget::condition_ties) {
      found = constant_sign(with_axis_at(with_axis_at(condition_.value, 0, point[0]), 1, point[1]));
    }
    if (found != Sign::unknown && !meets(found, condition_.need)) {
      refuse("at " + exact_text(point));
    }
    if (is_nonzero(found)) {
      last_with_sign_[found == Sign::positive ? 0 : 1] = point;
    }
    return found;
  }

  /// A value that only touches zero can be proved to do so at a point with a short closed form.
  void inspect_notable_points(const BoxPart& part) {
    std::array<std::vector<Expression>, 2> offsets{{{Expression()}, {Expression()}}};
    for (const std::size_t axis : axes_) {
      const TileSide& side = tile_.sides[axis];
      offsets[axis] = notable_points({nullptr, side.start, side.length}, part.pieces[axis]);
      if (axes_.size() == 2) {
        offsets[axis].push_back(part.pieces[axis].end == 1 ? side.length : Expression());
      }
    }
    for (const Expression& first : offsets[0]) {
      for (const Expression& second : offsets[1]) {
        if (inspect({first, second}) == Sign::zero) {
          note_zero(Sign::zero, {first, second}, Where::inside);
          return;
        }
      }
    }
  }

  void cover(const BoxPart& part) {
    poll(allowance_);
    if (holds_on(part)) {
      return;
    }
    TilePoint middle;
    std::size_t longest = axes_.front();
    for (const std::size_t axis : axes_) {
      middle[axis] = Expression(part.pieces[axis].middle()) * tile_.sides[axis].length;
      longest = part.pieces[axis].depth < part.pieces[longest].depth ? axis : longest;
    }
    inspect(middle);
    const long depth = part.pieces[longest].depth;
    if (depth == 12 || depth == 16 || depth == 24 || depth == 128) {
      inspect_notable_points(part);
    }
    const bool spent = depth >= budget::piece_depth || ++pieces_ > budget::smoothness_pieces;
    const auto& [positive, negative] = last_with_sign_;
    if (positive && negative && (depth > 24 || spent)) {
      refuse("at a point between " + exact_text(*positive, true) + " and " +
             exact_text(*negative, true));
    }
    if (spent) {
      give_up(part);
    }
    for (const BoxPart& half : part.halves(longest)) {
      cover(half);
    }
  }

  [[nodiscard]] std::string exact_text(const TilePoint& point, bool rounded = false) const {
    const auto text = [&](std::size_t axis) {
      const Expression place = simplified_difference(point[axis], -tile_.sides[axis].start);
      return rounded ? approx_text(enclose_constant(place, 64), 10) : brief_text(place);
    };
    return tile_.axes == 1 ? "x = " + text(0) : "u = " + text(0) + ", v = " + text(1);
  }

  [[noreturn]] void refuse(const std::string& where) const {
    throw InputError(fmt::format("'{}' is not defined {}: {}", name_, where, condition_.fault));
  }

  [[noreturn]] void give_up(const BoxPart& part) const {
    throw UndecidedError(fmt::format("'{}' is not proved to be defined: near {} it may be that {}; "
                                     "write it in a simpler form",
                                     name_, tile_.place_text(part), condition_.fault));
  }

  Tile tile_;
  const DomainCondition& condition_;
  const std::string& name_;
  const Allowance& allowance_;
  /// Those along which the value varies.
  std::vector<std::size_t> axes_;
  long bits_ = 192;
  std::vector<Zero> zeros_;
  std::array<std::array<bool, 2>, 2> proved_edges_{};
  /// A positive and a negative value have a zero between them.
  std::array<std::optional<TilePoint>, 2> last_with_sign_;
  std::size_t pieces_ = 0;
  std::size_t exact_signs_ = 0;
};

} // namespace

void require_defined_on(const Tile& tile, std::size_t index, const std::string& name,
                        const Allowance& allowance) {
  const Factors function{{tile.targets.functions[index]}};
  for (const DomainCondition& condition : value_conditions(function.functions[0])) {
    ConditionProof(tile, condition, name, allowance).run();
  }
  for (const Position<MpInterval>& corner : tile.corners(budget::constant_tie_bits)) {
    if (!is_defined(function.over(corner)[0])) {
      throw InputError(fmt::format("'{}' cannot be evaluated: it is too large", name));
    }
  }
}

} // namespace ecspline::detail
