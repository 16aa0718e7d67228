#include "section/absolute_value.hpp"

#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/decimal.hpp"
#include "number/float_guard.hpp"
#include "section/section_validity.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

bool is_varying_abs(const Expression& call) {
  return call.calls(Function::abs) && !call.is_constant();
}

/// The sign that the smooth function `u` has strictly inside a patch.
Sign sign_inside(const Expression& u, const Expression& generator, const Patch& patch,
                 const Allowance& allowance) {
  const Box box = box_of(patch);
  const SignProof found = prove_sign(in_distance(u, patch), DomainCondition::Need::nonzero, box,
                                     allowance, {.ends_may_be_zero = true, .locate = true});
  if (found.outcome == SignProof::Outcome::proved) {
    return found.sign;
  }
  const std::string subject = fmt::format("in the generator '{}', the '{}' under abs",
                                          brief_text(generator), brief_text(u));
  const auto rounded = [&](const BoxPoint& point) {
    return approx_text(enclose_constant(box.coordinate(point, 0), 64), 15);
  };
  if (found.outcome == SignProof::Outcome::open) {
    throw_undecided(fmt::format("{} is not proved to keep its sign near x = {}; if it is zero "
                                "there, put a knot at that point, written exactly",
                                subject, rounded(found.point)),
                    patch.form->place);
  }
  const bool exact = found.outcome == SignProof::Outcome::fails_at;
  std::string where = "at " + box.text(found.point);
  if (!exact) {
    where = found.located ? fmt::format("at x ≈ {}, written exactly", rounded(found.point))
                          : fmt::format("at its zero between {} and {}", rounded(found.point),
                                        rounded(found.other));
  }
  throw InputError(fmt::format("{} {} inside the interval {}: put a knot {}", subject,
                               exact ? "is zero" : "changes sign", interval_text(patch), where),
                   patch.form->place);
}

Sign fixed_sign(const NormalForm& value) {
  const Expression expression = value.expression();
  return expression.uses_parameters() ? Sign::unknown : constant_sign(expression);
}

/// |u| for a line u that leaves zero behind at one end, whatever the free parameter is.
std::optional<Expression> magnitude_of_line(const Expression& u, const Patch& patch) {
  const Expression t = Expression::symbol(Op::t);
  NormalForm at_left;
  NormalForm slope;
  try {
    at_left = NormalForm(value_at(u, patch, Expression()));
    slope = NormalForm(value_at(u, patch, Expression(Rational(1)))) - at_left;
    if (!(NormalForm(value_at(u, patch, t)) - at_left - slope * NormalForm(t)).is_zero()) {
      return std::nullopt;
    }
  } catch (const InputError&) {
    return std::nullopt; // It has a pole, so it is no line.
  }
  const Sign rise = fixed_sign(slope);
  const Sign left = fixed_sign(at_left);
  const Sign right = fixed_sign(at_left + slope * NormalForm(patch.length));
  const bool follows_slope = left == Sign::zero || (is_nonzero(rise) && left == rise);
  if (rise == Sign::zero || (!follows_slope && right != Sign::zero &&
                             !(is_nonzero(rise) && is_nonzero(right) && right != rise))) {
    return std::nullopt;
  }
  const Expression signed_u = follows_slope ? u : -u;
  if (is_nonzero(rise)) {
    return rise == Sign::positive ? signed_u : -signed_u;
  }
  return signed_u * (Expression::call(Function::abs, slope.expression()) / slope.expression());
}

/// Keeps every part of `u`, and so its domain conditions.
Expression magnitude_on(const Expression& u, const Expression& generator, const Patch& patch,
                        const Allowance& allowance) {
  const auto of = [&](const Expression& part) {
    return magnitude_on(part, generator, patch, allowance);
  };
  if (u.is_constant()) {
    return u.is_number() ? Expression(Rational(abs(u.number())))
                         : Expression::call(Function::abs, u);
  }
  if (u.op() == Op::negate) {
    return of(u.left());
  }
  if (u.op() == Op::multiply || u.op() == Op::divide) {
    return u.mapped(of);
  }
  if (u.op() == Op::power && u.right().is_whole()) {
    return u.right().number().get_num() % 2 == 0 ? u : raised(of(u.left()), u.right());
  }
  if (is_varying_abs(u) || NormalForm(u).is_zero()) {
    return u;
  }
  if (u.uses_parameters() || patch.left.uses_parameters() || patch.length.uses_parameters()) {
    return magnitude_of_line(u, patch).value_or(Expression::call(Function::abs, u));
  }
  for (const DomainCondition& condition : domain_conditions(u)) {
    if (!condition.value.is_constant()) {
      require_condition(patch, generator, condition, allowance);
    }
  }
  return sign_inside(u, generator, patch, allowance) == Sign::positive ? u : -u;
}

} // namespace

bool has_varying_abs(const Expression& function) {
  return any_call(function, is_varying_abs);
}

Expression replace_varying_abs(const Expression& function,
                               const std::function<Expression(const Expression&)>& replacement) {
  if (function.is_constant()) {
    return function;
  }
  const auto inner = [&](const Expression& part) { return replace_varying_abs(part, replacement); };
  return is_varying_abs(function) ? replacement(inner(function.left())) : function.mapped(inner);
}

Expression without_abs(const Expression& generator, const Patch& patch,
                       const Allowance& allowance) {
  const FloatGuard guard;
  require_defined_constants(generator, patch.form->place);
  return replace_varying_abs(
      generator, [&](const Expression& u) { return magnitude_on(u, generator, patch, allowance); });
}

} // namespace ecspline::detail
