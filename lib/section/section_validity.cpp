#include "section/section_validity.hpp"

#include "enclose/range.hpp"
#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/ball.hpp"
#include "number/budget.hpp"
#include "number/float_guard.hpp"
#include "number/symbolic.hpp"
#include "section/end_orders.hpp"
#include "section/end_series.hpp"
#include "section/transfer.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

[[noreturn]] void throw_not_smooth(const Patch& patch, const Expression& generator,
                                   const DomainCondition& condition, const std::string& where) {
  throw InputError(fmt::format("the generator '{}' is not smooth {} interval {}: {} {}",
                               brief_text(generator),
                               patch.form->may_degenerate ? "inside the" : "on the closed",
                               interval_text(patch), condition.fault, where),
                   patch.form->place);
}

bool is_clear_at(const Expression& function, const Expression& t) {
  const MpInterval place = evaluate_like(t, MpInterval(192));
  const Series<MpInterval> there = series_along(function, {place, place}, 0, constant(place, 1), 1);
  return is_defined(there) && is_nonzero(sign(there));
}

/// At an end where a section may degenerate, a condition need hold only next to the end.
SignOptions with_degenerate_ends(const Patch& patch, const Expression& generator,
                                 const DomainCondition& condition, const Expression& function,
                                 const Allowance& allowance) {
  SignOptions options;
  for (const End end : {End::left, End::right}) {
    const Expression t = end == End::left ? Expression() : patch.length;
    if (!patch.form->may_degenerate || is_clear_at(function, t)) {
      continue;
    }
    Judge judge(patch, {}, allowance);
    std::optional<ExpandedFunction> found = expand_function(judge, end, condition.value);
    if (!found || !meets(constant_sign(found->function.lead), condition.need)) {
      throw_not_smooth(patch, generator, condition, "next to " + box_of(patch).text({t}));
    }
    options.next_to_end.at(static_cast<std::size_t>(end)) =
        [near = std::move(*found)](const MpInterval& distance) {
          const Environment<MpInterval> environment{constant(distance, 0)};
          return EndPiece<MpInterval>(near.chart, environment, distance).keeps_sign(near.function);
        };
  }
  return options;
}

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

void validate_patch(const Patch& patch, const Allowance& allowance) {
  const SectionForm& form = *patch.form;
  if ((form.exponential() && form.conditions.empty()) || patch.left.uses_parameters() ||
      patch.length.uses_parameters() ||
      std::ranges::any_of(form.generators, &Expression::uses_parameters)) {
    return;
  }
  poll(allowance);
  const FloatGuard guard;
  for (const Expression& generator : form.generators) {
    for (const DomainCondition& condition : domain_conditions(generator)) {
      if (!condition.value.is_constant()) {
        require_condition(patch, generator, condition, allowance);
      }
    }
  }
  if (!form.exponential()) {
    require_independent(patch);
  }
}

void require_condition(const Patch& patch, const Expression& generator,
                       const DomainCondition& condition, const Allowance& allowance) {
  const Box box = box_of(patch);
  const Expression function = in_distance(condition.value, patch);
  const SignProof found =
      prove_sign(function, condition.need, box, allowance,
                 with_degenerate_ends(patch, generator, condition, function, allowance));
  switch (found.outcome) {
  case SignProof::Outcome::proved:
    return;
  case SignProof::Outcome::fails_at: {
    const bool may_help =
        found.at_corner && found.sign == Sign::zero && !patch.form->place.key.empty();
    throw_not_smooth(
        patch, generator, condition,
        "at " + box.text(found.point) +
            (may_help ? "; with `quasi = true`, a section may degenerate at an end" : ""));
  }
  case SignProof::Outcome::changes_sign:
    throw_not_smooth(patch, generator, condition, "inside it");
  case SignProof::Outcome::open:
    break;
  }
  throw_undecided(fmt::format("the generator '{}' is not proved smooth: '{}' cannot be told "
                              "from zero near {}; write it in a simpler form",
                              brief_text(generator), brief_text(condition.value),
                              box.text(found.point, 12)),
                  patch.form->place);
}

Box box_of(const Patch& patch) {
  return {{{{patch.left, patch.length}}}};
}

std::string interval_text(const Patch& patch) {
  return fmt::format("[{}, {}]", brief_text(patch.left),
                     brief_text(simplified_difference(patch.length, -patch.left)));
}

Expression in_distance(const Expression& function, const Patch& patch) {
  return function.uses_x() ? value_at(function, patch, Expression::symbol(Op::t)) : function;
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

} // namespace ecspline::detail
