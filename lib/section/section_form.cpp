#include "section/section_form.hpp"

#include "expression/constant.hpp"
#include "expression/degree.hpp"
#include "section/exponential_section.hpp"
#include "section/plain_section.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

void require_constants_defined(const Expression& expression, const Place& place) {
  if (expression.is_constant() && !expression.uses_parameters()) {
    require_defined(expression, place);
    return;
  }
  for (const Expression& operand : expression.operands()) {
    require_constants_defined(operand, place);
  }
}

[[noreturn]] void throw_undefined(const Expression& generator, std::string_view fault,
                                  const Place& place) {
  throw InputError(
      "the generator '" + brief_text(generator) + "' is not defined: " + std::string(fault), place);
}

Expression constant_value(const Expression& generator, const Place& place) {
  try {
    return plain_value(generator);
  } catch (const InputError& error) {
    throw_undefined(generator, error.cause(), place);
  }
}

} // namespace

bool SectionForm::oscillates() const {
  return std::ranges::any_of(exponents, &Exponent::oscillates);
}

bool SectionForm::polynomial() const {
  return exponential() && std::ranges::all_of(exponents, &Exponent::is_zero);
}

bool SectionForm::uses_x() const {
  return std::ranges::any_of(functions, &Expression::uses_x);
}

bool SectionForm::uses_t() const {
  return std::ranges::any_of(functions, &Expression::uses_t);
}

bool SectionForm::shift_invariant() const {
  return !uses_x() &&
         std::ranges::none_of(conditions, &Expression::uses_x, &DomainCondition::value);
}

std::string SectionForm::text() const {
  std::string result;
  for (const Expression& generator : generators) {
    result += (result.empty() ? "" : ", ") + brief_text(generator);
  }
  return result;
}

std::vector<DomainCondition> require_defined_constants(const Expression& generator,
                                                       const Place& place) {
  require_constants_defined(generator, place);
  std::vector<DomainCondition> varying;
  for (const DomainCondition& condition : domain_conditions(generator)) {
    if (!condition.value.is_constant()) {
      varying.push_back(condition);
    } else if (!condition.waivable && !condition.value.uses_parameters()) {
      // Such as the divisor of x / (pi - pi), which the expansion would take for granted.
      const Sign found = constant_sign(condition.value);
      if (found == Sign::unknown) {
        require_defined(Expression(Rational(1)) / condition.value, place);
      } else if (!meets(found, condition.need)) {
        throw_undefined(generator, condition.fault, place);
      }
    }
  }
  return varying;
}

void throw_dependent(const SectionForm& form) {
  throw InputError("the generators '" + form.text() + "' are linearly dependent", form.place);
}

SectionForm classify_section(std::vector<Expression> generators, SectionForm::Tested tested,
                             const Place& place) {
  SectionForm form;
  form.generators = std::move(generators);
  form.place = place;
  if (auto plain = tested == SectionForm::Tested::derived_space ? plain_exponents(form.generators)
                                                                : std::nullopt) {
    adopt_exponents(form, std::move(*plain));
    form.zero_order_bound = form.generators.size();
    return form;
  }
  for (const Expression& generator : form.generators) {
    std::ranges::move(require_defined_constants(generator, place),
                      std::back_inserter(form.conditions));
  }
  form.functions = form.generators;
  form.derivative = tested == SectionForm::Tested::derived_space ? 1 : 0;
  std::vector<Expression> assumed;
  if (form.derivative == 1) {
    const auto constant = std::ranges::find_if(form.functions, is_plainly_constant);
    if (constant == form.functions.end()) {
      throw InputError("a constant must be among the generators '" + form.text() + "'", place);
    }
    if (std::ranges::count_if(form.functions, is_plainly_constant) > 1) {
      throw_dependent(form);
    }
    const Expression value = constant_value(*constant, place);
    if (!require_nonzero(value, assumed)) {
      if (constant_sign(value) == Sign::unknown) {
        require_defined(Expression(Rational(1)) / value, place);
      }
      throw_dependent(form);
    }
    form.functions.erase(constant);
  }
  form.dimension = form.functions.size();

  const bool uses_x = form.uses_x();
  if (form.uses_t() || !uses_x) {
    recognise_exponential(form, Op::t);
  }
  if (uses_x && !form.exponential()) {
    recognise_exponential(form, Op::x);
  }
  if (!form.zero_order_bound) {
    form.zero_order_bound = rational_zero_order_bound(form.generators);
  }
  form.nonzero.insert(form.nonzero.end(), assumed.begin(), assumed.end());
  return form;
}

} // namespace ecspline::detail
