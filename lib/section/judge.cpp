#include "section/judge.hpp"

#include "expression/constant.hpp"
#include "number/exact_rational.hpp"

#include <fmt/format.h>

namespace ecspline::detail {

Expression Judge::at_reference(const Expression& value) const {
  try {
    Expression bound = value;
    for (const Reference& each : reference_) {
      bound = with_parameter(bound, each.name, each.value);
    }
    return bound;
  } catch (const InputError& error) {
    give_up(fmt::format("at {}, {}", reference_text(), error.cause()));
  }
}

std::string Judge::reference_text() const {
  std::string text;
  for (const Reference& each : reference_) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", each.name, brief_text(each.value));
  }
  return text;
}

Expression Judge::written(const Formal& value) const {
  poll(*allowance_);
  if (!is_defined(value)) {
    give_up("its exact coefficients grow too large");
  }
  return value.expression();
}

Sign Judge::glance(const Formal& value) const {
  return constant_sign(at_reference(written(value)));
}

bool Judge::is_zero(const Formal& value) const {
  poll(*allowance_);
  const Sign found = sign(value);
  if (found == Sign::unknown && !written(value).uses_parameters()) {
    give_up(fmt::format("'{}' cannot be told from zero; write the generators in a simpler form",
                        brief_text(written(value))));
  }
  return found == Sign::zero;
}

std::optional<long> Judge::whole(const Formal& value) const {
  constexpr long most_bits = 30;
  const Expression number = written(value);
  if (number.uses_parameters()) {
    return std::nullopt;
  }
  const MpInterval near = enclose_constant(number, 64);
  if (magnitude_exponent(near) > most_bits || width_exponent(near) > -2) {
    give_up(fmt::format("the exponent '{}' is too large", brief_text(number)));
  }
  const Rational simplest = simplest_between(lower_rational(near), upper_rational(near));
  if (is_integer(simplest) && is_zero(value - Formal(simplest))) {
    return simplest.get_num().get_si();
  }
  return std::nullopt;
}

Sign Judge::decide(const Formal& value, std::string_view fault) {
  if (is_zero(value)) {
    return Sign::zero;
  }
  const Sign found = glance(value);
  const Expression expression = written(value);
  if (expression.uses_parameters() && !reference_.empty()) {
    if (!is_nonzero(found)) {
      give_up(fmt::format("at {}, {}; start from another value", reference_text(), fault));
    }
    assumptions_.push_back({expression, fault});
  }
  return found;
}

void Judge::give_up(const std::string& cause) const {
  throw_undecided(fmt::format("the orders of the section {{{}}} at an end of interval {} are not "
                              "known: {}",
                              patch_->form->text(), patch_->interval, cause),
                  patch_->form->place);
}

} // namespace ecspline::detail
