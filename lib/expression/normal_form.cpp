#include "expression/normal_form.hpp"

#include <algorithm>
#include <cstdlib>

namespace ecspline::detail {
namespace {

// Limits on one expansion, which keep the work polynomial in the size of the expression.
constexpr std::size_t max_terms = 128;
constexpr long max_exponent = 64;
constexpr long max_atom_power = 1L << 20;
constexpr std::size_t max_coefficient_bits = std::size_t{1} << 17;

} // namespace

NormalForm::NormalForm(const Rational& value) {
  add_term({}, value);
}

NormalForm::NormalForm(const Expression& expression) {
  std::optional<NormalForm> expanded = expand(expression);
  *this = expanded && expanded->size() <= max_terms ? std::move(*expanded) : atom(expression);
}

NormalForm NormalForm::atom(const Expression& expression) {
  NormalForm result;
  result.add_term({{Atom{to_text(expression), expression}, 1}}, 1);
  return result;
}

std::optional<NormalForm> NormalForm::expand(const Expression& expression) {
  const auto product = [](const NormalForm& a, const NormalForm& b) {
    return a.size() * b.size() <= max_terms ? std::optional(a * b) : std::nullopt;
  };
  switch (expression.op()) {
  case Op::number:
    return NormalForm(expression.number());
  case Op::negate:
    return -NormalForm(expression.left());
  case Op::add:
    return NormalForm(expression.left()) + NormalForm(expression.right());
  case Op::subtract:
    return NormalForm(expression.left()) - NormalForm(expression.right());
  case Op::multiply:
    return product(NormalForm(expression.left()), NormalForm(expression.right()));
  case Op::divide: {
    std::optional<NormalForm> inverse = NormalForm(expression.right()).power(-1);
    if (!inverse) {
      inverse = atom(expression.right()).power(-1);
    }
    return inverse ? product(NormalForm(expression.left()), *inverse) : std::nullopt;
  }
  case Op::power: {
    const Expression& exponent = expression.right();
    if (exponent.is_whole() && abs(exponent.number()) <= max_exponent) {
      return NormalForm(expression.left()).power(exponent.number().get_num().get_si());
    }
    return std::nullopt;
  }
  case Op::call:
    return atom(
        Expression::call(expression.function(), NormalForm(expression.left()).expression()));
  default:
    return std::nullopt;
  }
}

std::optional<NormalForm> NormalForm::power(long exponent) const {
  for (const auto& [monomial, coefficient] : terms_) {
    bool too_large = bit_size(coefficient) * std::labs(exponent) > max_coefficient_bits;
    for (const auto& [factor, count] : monomial) {
      too_large = too_large || std::labs(count) > max_atom_power;
    }
    if (too_large) {
      return std::nullopt;
    }
  }
  NormalForm base = *this;
  if (exponent < 0) {
    if (size() != 1) {
      return std::nullopt;
    }
    Monomial inverse = terms_.begin()->first;
    for (auto& [factor, count] : inverse) {
      count = -count;
    }
    base.terms_ = {{inverse, 1 / terms_.begin()->second}};
  }
  NormalForm result(Rational(1));
  for (long k = 0; k < std::labs(exponent); ++k) {
    if (result.size() * base.size() > max_terms) {
      return std::nullopt;
    }
    result = result * base;
  }
  return result;
}

void NormalForm::add_term(const Monomial& monomial, const Rational& coefficient) {
  const auto term = terms_.try_emplace(monomial).first;
  term->second += coefficient;
  if (term->second == 0) {
    terms_.erase(term);
  }
}

Expression NormalForm::expression() const {
  std::optional<Expression> sum;
  for (const auto& [monomial, coefficient] : terms_) {
    Expression term(coefficient);
    for (const auto& [factor, count] : monomial) {
      const Expression power =
          count == 1 ? factor.expression : raised(factor.expression, Expression(Rational(count)));
      term = term.is(1) ? power : term * power;
    }
    sum = sum ? *sum + term : term;
  }
  return sum.value_or(Expression());
}

std::optional<Rational> NormalForm::rational() const {
  if (is_zero()) {
    return Rational();
  }
  if (size() == 1 && terms_.begin()->first.empty()) {
    return terms_.begin()->second;
  }
  return std::nullopt;
}

bool NormalForm::leads_positive() const {
  return !is_zero() && terms_.begin()->second > 0;
}

std::size_t NormalForm::coefficient_bits() const {
  std::size_t bits = 0;
  for (const auto& term : terms_) {
    bits = std::max(bits, bit_size(term.second));
  }
  return bits;
}

std::optional<NormalForm> NormalForm::over(const NormalForm& divisor) const {
  const auto alone = [](const auto& term) {
    NormalForm form;
    form.terms_.insert(term);
    return form;
  };
  const std::optional<NormalForm> inverse =
      divisor.is_zero() ? std::nullopt : alone(*divisor.terms_.begin()).power(-1);
  if (!inverse || is_zero() || divisor.size() == 1) {
    return inverse ? std::optional(*this * *inverse) : std::nullopt;
  }
  for (auto term = terms_.begin(); term != terms_.end() && size() == divisor.size(); ++term) {
    NormalForm quotient = alone(*term) * *inverse;
    if ((*this - quotient * divisor).is_zero()) {
      return quotient;
    }
  }
  return std::nullopt;
}

NormalForm operator+(NormalForm a, const NormalForm& b) {
  for (const auto& [monomial, coefficient] : b.terms_) {
    a.add_term(monomial, coefficient);
  }
  return a;
}

NormalForm operator-(NormalForm a) {
  for (auto& [monomial, coefficient] : a.terms_) {
    coefficient = -coefficient;
  }
  return a;
}

NormalForm operator*(const NormalForm& a, const NormalForm& b) {
  NormalForm result;
  for (const auto& [first, first_coefficient] : a.terms_) {
    for (const auto& [second, second_coefficient] : b.terms_) {
      NormalForm::Monomial product = first;
      for (const auto& [factor, count] : second) {
        if ((product[factor] += count) == 0) {
          product.erase(factor);
        }
      }
      result.add_term(product, first_coefficient * second_coefficient);
    }
  }
  return result;
}

Expression simplified_difference(const Expression& b, const Expression& a) {
  const Expression difference = b - a;
  return difference.is_number() ? difference : NormalForm(difference).expression();
}

} // namespace ecspline::detail
