#include "criterion/cascade.hpp"
#include "criterion/crossings.hpp"
#include "criterion/level_test.hpp"
#include "expression/constant.hpp"
#include "number/ball.hpp"
#include "spline/model.hpp"

namespace ecspline::detail {
namespace {

bool valid_patch(const Patch& patch, const Environment<Ball>& environment) {
  const SectionForm& form = *patch.form;
  // Its ends may have other orders on this stretch.
  if (form.quasi && (patch.left.uses_parameters() || patch.length.uses_parameters() ||
                     std::ranges::any_of(form.generators, &Expression::uses_parameters))) {
    return false;
  }
  const Ball t = hull(Ball{}, evaluate(patch.length, environment));
  const Position<Ball> all_over{evaluate(patch.left, environment) + t, t};
  const auto holds = [&](const DomainCondition& condition) {
    return meets(sign(evaluate(condition.value, environment, &all_over)), condition.need);
  };
  // The proof of the section encloses the other generators as typed, which shows them smooth.
  const auto defined = [&](const Expression& generator) {
    return (!form.exponential() && !is_plainly_constant(generator)) ||
           std::ranges::all_of(domain_conditions(generator), [&](const auto& condition) {
             return (condition.value.is_constant() && !condition.value.uses_parameters() &&
                     !condition.waivable) ||
                    holds(condition);
           });
  };
  const auto nonzero = [&](const Expression& value) {
    return is_nonzero(sign(evaluate(value, environment)));
  };
  return sign(evaluate(patch.length, environment)) == Sign::positive &&
         std::ranges::all_of(form.generators, defined) &&
         std::ranges::all_of(form.nonzero, nonzero);
}

bool valid_knots_and_connections(const Instance& instance, const Environment<Ball>& environment) {
  const Description& description = instance.description();
  const auto defined = [&](const Expression& value) {
    return !value.uses_parameters() || is_defined(evaluate(value, environment));
  };
  for (std::size_t c = 0; c < description.connections.size(); ++c) {
    const auto& rows = description.connections[c].rows;
    for (std::size_t k = 1; k < std::min(rows.size(), instance.used_order(c)); ++k) {
      const Expression& diagonal = rows[k].back();
      if (!std::ranges::all_of(rows[k], defined) ||
          (diagonal.uses_parameters() && sign(evaluate(diagonal, environment)) != Sign::positive)) {
        return false;
      }
    }
  }
  return std::ranges::all_of(description.knots, defined);
}

Verdict verdict_of(const Findings& found) {
  if (found.failure) {
    return Verdict::not_suitable;
  }
  return found.open ? Verdict::undecided : Verdict::suitable;
}

} // namespace

Verdict check_stretch(const Instance& instance, const MpInterval& values,
                      const Allowance& allowance) {
  Model<Ball> model(instance, instance.bindings().environment_at(to_ball(values)), Scale::any);
  if (!valid_knots_and_connections(instance, model.environment())) {
    return Verdict::undecided;
  }
  for (const Patch& patch : instance.patches()) {
    const Verdict verdict = valid_patch(patch, model.environment())
                                ? verdict_of(test_section(patch, model.environment(), allowance))
                                : Verdict::undecided;
    if (verdict != Verdict::suitable) {
      return verdict;
    }
  }
  CrossingTest<Ball> test;
  for (const Window& window : cover_with_windows(instance)) {
    const Verdict verdict = test.run(model.chain(window), window, allowance);
    if (verdict != Verdict::suitable) {
      return verdict;
    }
  }
  return Verdict::suitable;
}

} // namespace ecspline::detail
