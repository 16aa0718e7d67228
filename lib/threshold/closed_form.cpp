#include "threshold/closed_form.hpp"

#include "enclose/range.hpp"
#include "expression/exponential.hpp"
#include "formula/theorem.hpp"
#include "number/interval_ends.hpp"
#include "number/precision.hpp"

namespace ecspline::detail {
namespace {

/// The sign for all t >= `from` > 0 of a sum of terms c t^k exp(a t), if one term outweighs the
/// others there. Divided by that one, each of them falls once its logarithmic derivative
/// (a - a_0) + (k - k_0) / t is not positive, and so is bounded by its size at `from`.
Sign sign_by_leading_term(const ExponentialPolynomial& sum, const Rational& from) {
  const MpInterval t(from, 256);
  const auto value = [&](const NormalForm& form) { return evaluate_like(form.expression(), t); };
  const auto size_at_from = [&](const ExponentialTerm& term, const ExponentialTerm& lead) {
    const MpInterval rate = value(term.exponent.real - lead.exponent.real);
    const MpInterval power =
        constant(t, static_cast<long>(term.power) - static_cast<long>(lead.power));
    const MpInterval exponent = rate * t + power * elementary(Function::log, t);
    // Far out, the true size would underflow.
    const MpInterval floor = constant(t, -(1L << 20));
    return is_nonnegative(-rate) && is_nonnegative(-(rate + power / t))
               ? elementary(Function::exp,
                            sign(floor - exponent) == Sign::positive ? floor : exponent)
               : undefined(t);
  };
  for (const auto& [lead, lead_weight] : sum) {
    if (!lead.exponent.imaginary.is_zero()) {
      continue;
    }
    MpInterval total = value(lead_weight.real);
    for (const auto& [term, weight] : sum) {
      if (&term != &lead && is_defined(total)) {
        const MpInterval factor =
            term.exponent.imaginary.is_zero()
                ? hull(constant(t, 0), value(weight.real))
                : symmetric_hull(value(weight.real)) + symmetric_hull(value(weight.imaginary));
        total = total + factor * size_at_from(term, lead);
      }
    }
    if (is_nonzero(sign(total))) {
      return sign(total);
    }
  }
  return Sign::unknown;
}

bool is_positive_for_ever(const Expression& formula, const std::string& parameter,
                          const Rational& near, int direction) {
  const std::optional<MpInterval> values = values_on_half_line(formula, near, direction);
  if (values && is_nonnegative(*values) && excludes_zero(*values)) {
    return true;
  }
  const Expression t = Expression::symbol(Op::t);
  const std::optional<ExponentialPolynomial> sum =
      expand_exponential(with_parameter(formula, parameter, direction > 0 ? t : -t), Op::t);
  return sum && sgn(near) == direction && sign_by_leading_term(*sum, abs(near)) == Sign::positive;
}

} // namespace

ClosedForm::ClosedForm(const Instance& instance, const Allowance& allowance)
    : parameter_(instance.description().parameter_names[instance.bindings().free().front()]) {
  constexpr double share_of_effort = 0.1;
  try {
    Theorem theorem = derive_theorem({instance.bindings().space()}, std::vector{parameter_},
                                     {allowance.quiet(), share_of_effort * allowance.effort});
    formulas_ = std::move(theorem.assuming);
    formulas_->insert(formulas_->end(), theorem.conditions.begin(), theorem.conditions.end());
  } catch (const UndecidedError&) {
    formulas_.reset();
  } catch (const InputError&) {
    formulas_.reset();
  }
}

bool ClosedForm::holds_on(const Stretch& stretch) {
  if (!last_stretch_ || std::get<0>(*last_stretch_) != stretch.near ||
      std::get<1>(*last_stretch_) != stretch.far) {
    constexpr std::size_t order = 12;
    const MpInterval values = stretch.values(whole_words(256 + 2 * stretch.resolution()));
    const auto model = StretchPolynomial::between(stretch.near, stretch.far, values, order);
    const Environment<MpInterval> plain{values, {{parameter_, values}}};
    const Environment<StretchPolynomial> modelled{model, {{parameter_, model}}};
    const auto is_positive = [&](const Expression& formula) {
      return sign(evaluate(formula, plain)) == Sign::positive ||
             sign(evaluate(formula, modelled)) == Sign::positive;
    };
    last_stretch_ = {stretch.near, stretch.far,
                     formulas_ && std::ranges::all_of(*formulas_, is_positive)};
  }
  return std::get<2>(*last_stretch_);
}

bool ClosedForm::holds_for_ever(const Rational& near, int direction) {
  if (!last_half_line_ || std::get<0>(*last_half_line_) != near ||
      std::get<1>(*last_half_line_) != direction) {
    const auto is_positive = [&](const Expression& formula) {
      return is_positive_for_ever(formula, parameter_, near, direction);
    };
    last_half_line_ = {near, direction, formulas_ && std::ranges::all_of(*formulas_, is_positive)};
  }
  return std::get<2>(*last_half_line_);
}

} // namespace ecspline::detail
