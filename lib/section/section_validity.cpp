#include "section/section_validity.hpp"

#include "enclose/taylor_model.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "expression/short_forms.hpp"
#include "number/ball.hpp"
#include "number/budget.hpp"
#include "number/decimal.hpp"
#include "number/float_guard.hpp"
#include "number/symbolic.hpp"
#include "section/end_orders.hpp"
#include "section/end_series.hpp"
#include "section/transfer.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// Proves one domain condition of one generator on a patch, by bisection.
class SmoothnessProof {
public:
  SmoothnessProof(const Patch& patch, const Expression& generator, const DomainCondition& condition)
      : patch_(patch), generator_(generator), condition_(condition) {}

  void run() {
    if (holds_on(Piece{}, Ball{})) {
      return;
    }
    if (patch_.form->may_degenerate) {
      expand_unless_clear(End::left);
      expand_unless_clear(End::right);
    } else {
      inspect(Expression(), true);
      inspect(patch_.length, true);
    }
    cover(Piece{});
  }

private:
  /// At the end itself the condition need not hold.
  void expand_unless_clear(End end) {
    const Rational place = end == End::left ? 0 : 1;
    const MpInterval zero(192);
    const MpInterval t = constant(zero, place) * evaluate_like(patch_.length, zero);
    const Series<MpInterval> there =
        taylor_series({condition_.value}, Environment<MpInterval>{zero},
                      {evaluate_like(patch_.left, zero) + t, t}, 1)[0];
    if (is_defined(there) && is_nonzero(sign(there))) {
      inspect(Expression(place) * patch_.length);
      return;
    }
    Judge judge(patch_, std::nullopt);
    std::optional<ExpandedFunction> found = expand_function(judge, end, condition_.value);
    if (!found || !meets(constant_sign(found->function.lead), condition_.need)) {
      const Expression x = simplified_difference(Expression(place) * patch_.length, -patch_.left);
      throw InputError(fault() + " next to x = " + brief_text(x), patch_.form->place);
    }
    (end == End::left ? at_left_ : at_right_) = std::move(found);
  }

  template <class T>
  bool holds_on(const Piece& piece, const T& like) const {
    const Environment<T> environment{like};
    const T left = evaluate(patch_.left, environment);
    const T length = evaluate(patch_.length, environment);
    if (const auto& end = piece.begin == 0 && at_left_ ? at_left_ : at_right_;
        end && (&end == &at_left_ || piece.end == 1)) {
      return EndPiece<T>(end->chart, environment,
                         constant(like, Rational(piece.end - piece.begin)) * length)
          .keeps_sign(end->function);
    }
    const T t = hull(constant(like, piece.begin), constant(like, piece.end)) * length;
    const Series<T> over = taylor_series({condition_.value}, environment, {left + t, t}, 1)[0];
    if (meets(sign(over[0]), condition_.need)) {
      return true;
    }
    // The mean value theorem is tighter on a short piece.
    const T middle = constant(like, piece.middle()) * length;
    const Position<T> centre{left + middle, middle};
    const Series<T> value(evaluate(condition_.value, environment, &centre), 0);
    return meets(sign(TaylorModel<T>::expanded(value, over, t - middle)), condition_.need);
  }

  /// Inner conditions are proved first, so the value is continuous: a change of sign shows a zero.
  void inspect(const Expression& t, bool at_end = false) {
    const Sign found = constant_sign(value_at(condition_.value, patch_, t));
    if (found == Sign::unknown) {
      return;
    }
    if (!meets(found, condition_.need)) {
      const bool may_help = at_end && found == Sign::zero && !patch_.form->place.key.empty();
      throw InputError(
          fault() + " at x = " + brief_text(patch_.left + t) +
              (may_help ? "; with `quasi = true`, a section may degenerate at an end" : ""),
          patch_.form->place);
    }
    if (seen_ != Sign::unknown && found != seen_) {
      throw InputError(fault() + " inside it", patch_.form->place);
    }
    seen_ = found;
  }

  void cover(const Piece& piece) {
    if (holds_on(piece, MpInterval(192 + 2 * piece.depth))) {
      return;
    }
    inspect(Expression(piece.middle()) * patch_.length);
    if (piece.depth == 24 || piece.depth == 128) {
      for (const Expression& t : notable_points(patch_, piece)) {
        inspect(t);
      }
    }
    if (piece.depth >= budget::piece_depth || ++pieces_ > budget::smoothness_pieces) {
      const Expression x = patch_.left + Expression(piece.middle()) * patch_.length;
      throw UndecidedError(
          InputError(fmt::format("the generator '{}' is not proved smooth: '{}' cannot be told "
                                 "from zero near x = {}; write it in a simpler form",
                                 brief_text(generator_), brief_text(condition_.value),
                                 approx_text(enclose_constant(x, 64), 12)),
                     patch_.form->place)
              .what());
    }
    cover(piece.halves()[0]);
    cover(piece.halves()[1]);
  }

  [[nodiscard]] std::string fault() const {
    return fmt::format(
        "the generator '{}' is not smooth {} interval [{}, {}]: {}", brief_text(generator_),
        patch_.form->may_degenerate ? "inside the" : "on the closed", brief_text(patch_.left),
        brief_text(simplified_difference(patch_.length, -patch_.left)), condition_.fault);
  }

  const Patch& patch_;
  const Expression& generator_;
  const DomainCondition& condition_;
  std::optional<ExpandedFunction> at_left_;
  std::optional<ExpandedFunction> at_right_;
  Sign seen_ = Sign::unknown;
  std::size_t pieces_ = 0;
};

/// Elimination on the generators' Taylor coefficients at x, below `orders`.
template <class T>
Elimination taylor_rank(const SectionForm& form, const Expression& x, std::size_t orders,
                        const T& like) {
  Matrix<T> jets = derivative_matrix(form.generators, Environment<T>{like},
                                     {evaluate_like(x, like), constant(like, 0)}, orders - 1);
  return eliminate(jets, jets.columns());
}

void require_independent(const Patch& patch) {
  const SectionForm& form = *patch.form;
  const std::size_t count = form.generators.size();
  if (!form.zero_order_bound || *form.zero_order_bound > budget::independence_orders ||
      taylor_rank(form, patch.left, count, Ball{}).pivots == count) {
    return;
  }
  const std::size_t orders = *form.zero_order_bound;
  if (taylor_rank(form, patch.left, orders, MpInterval(256)).pivots == count) {
    return;
  }
  // Exponentials are rational only at 0. Unless both x and t occur, the knot makes no difference.
  const bool anywhere = !(form.uses_x() && form.uses_t());
  if ((anywhere && taylor_rank(form, Expression(), orders, ExactRational{}).dependent) ||
      taylor_rank(form, patch.left, orders, ExactRational{}).dependent ||
      (anywhere && taylor_rank(form, Expression(), orders, Symbolic(256)).dependent) ||
      taylor_rank(form, patch.left, orders, Symbolic(256)).dependent) {
    throw_dependent(form);
  }
}

} // namespace

void validate_patch(const Patch& patch) {
  const SectionForm& form = *patch.form;
  if ((form.exponential() && form.conditions.empty()) || patch.left.uses_parameters() ||
      patch.length.uses_parameters() ||
      std::ranges::any_of(form.generators, &Expression::uses_parameters)) {
    return;
  }
  const FloatGuard guard;
  for (const Expression& generator : form.generators) {
    for (const DomainCondition& condition : domain_conditions(generator)) {
      if (!condition.value.is_constant()) {
        require_condition(patch, generator, condition);
      }
    }
  }
  if (!form.exponential()) {
    require_independent(patch);
  }
}

void require_condition(const Patch& patch, const Expression& generator,
                       const DomainCondition& condition) {
  SmoothnessProof(patch, generator, condition).run();
}

Expression value_at(const Expression& function, const Patch& patch, const Expression& t) {
  try {
    return substitute(function, [&](const Expression& leaf) -> std::optional<Expression> {
      if (leaf.op() == Op::parameter) {
        return std::nullopt;
      }
      return leaf.op() == Op::t ? t : simplified_difference(t, -patch.left);
    });
  } catch (const InputError& error) {
    throw InputError(fmt::format("'{}' cannot be evaluated at x = {}: {}", brief_text(function),
                                 brief_text(patch.left + t), error.cause()),
                     patch.form->place);
  }
}

std::vector<Expression> notable_points(const Patch& patch, const Piece& piece) {
  const MpInterval like(128 + 2 * piece.depth);
  // The proof gives out a little before the zero, so look further than the piece.
  const Rational reach = (piece.end - piece.begin) * 1024;
  const Rational begin = piece.begin - reach;
  const Rational end = piece.end + reach;
  const MpInterval t =
      hull(constant(like, begin), constant(like, end)) * evaluate_like(patch.length, like);

  std::vector<Expression> points{Expression(simplest_between(begin, end)) * patch.length};
  for (const Expression& origin : {patch.left, Expression()}) {
    for (const ShortForm& form : short_forms(t + evaluate_like(origin, like))) {
      points.push_back(simplified_difference(form.value, origin));
    }
  }
  std::erase_if(points, [&](const Expression& point) {
    return constant_sign(point) != Sign::positive ||
           constant_sign(patch.length - point) != Sign::positive;
  });
  return points;
}

} // namespace ecspline::detail
