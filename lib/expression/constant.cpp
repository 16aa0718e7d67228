#include "expression/constant.hpp"

#include "expression/evaluate.hpp"
#include "expression/normal_form.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"
#include "number/symbolic.hpp"

namespace ecspline::detail {
namespace {

constexpr long first_bits = 64;

/// Keeps a hopeless refinement of a long expression short.
long bits_limit(const Expression& constant) {
  return to_text(constant).size() > 4096 ? budget::long_constant_bits : budget::constant_bits;
}

} // namespace

Sign constant_sign(const Expression& constant) {
  if (constant.is_number()) {
    return sign(ExactRational{constant.number()});
  }
  const Sign quick = sign(evaluate_like(constant, MpInterval(first_bits)));
  if (quick != Sign::unknown) {
    return quick;
  }
  const Expression simple = NormalForm(constant).expression();
  Sign result = sign(evaluate_like(simple, ExactRational{}));
  if (result == Sign::unknown) {
    result = sign(evaluate_like(simple, Symbolic(budget::constant_tie_bits)));
  }
  for (const long bits : rungs({4 * budget::constant_tie_bits, bits_limit(simple), 4})) {
    if (result != Sign::unknown) {
      break;
    }
    result = sign(evaluate_like(simple, MpInterval(bits)));
  }
  return result;
}

bool meets(Sign sign, DomainCondition::Need need) {
  return sign == Sign::positive ||
         (sign == Sign::negative && need == DomainCondition::Need::nonzero) ||
         (sign == Sign::zero && need == DomainCondition::Need::nonnegative);
}

void require_defined(const Expression& constant, const Place& place) {
  if (constant.is_number() || is_defined(evaluate_like(constant, MpInterval(first_bits)))) {
    return;
  }
  const std::string name = "'" + brief_text(constant) + "'";
  for (const DomainCondition& condition : domain_conditions(constant)) {
    const Sign found = constant_sign(condition.value);
    if (found == Sign::unknown && is_defined(enclose_constant(condition.value, first_bits))) {
      throw_undecided("it is not known whether " + name + " is defined, since '" +
                          brief_text(condition.value) +
                          "' cannot be told from zero; write it in a simpler form",
                      place);
    }
    if (found != Sign::unknown && !meets(found, condition.need)) {
      throw InputError(name + " is not defined: " + std::string(condition.fault), place);
    }
  }
  if (!is_defined(enclose_constant(constant, first_bits))) {
    throw InputError(name + " cannot be evaluated: it is too large, or a part of it is exactly at "
                            "the edge of a function's domain",
                     place);
  }
}

void require_value(const Expression& number) {
  if (number.uses_parameters()) {
    throw InputError("'" + brief_text(number) + "' names a parameter, so it has no value");
  }
  require_defined(number, {});
}

void throw_undecided(const std::string& cause, const Place& place) {
  throw UndecidedError(InputError(cause, place).what());
}

MpInterval enclose_constant(const Expression& constant, long bits) {
  constexpr long first_extra = 16;
  MpInterval value = evaluate_like(constant, MpInterval(bits + first_extra));
  const auto is_sharp = [&] { return is_defined(value) && known_bits(value) >= bits; };
  if (is_sharp()) {
    return value;
  }
  for (const long extra : rungs({4 * first_extra, bits_limit(constant) / 4, 4})) {
    value = evaluate_like(constant, MpInterval(bits + extra));
    if (is_sharp()) {
      break;
    }
  }
  return value;
}

std::array<ShortForm, 3> short_forms(const MpInterval& values) {
  const auto simplest = [](const MpInterval& part) {
    constexpr long largest_exponent = 100'000;
    return std::abs(magnitude_exponent(part)) < largest_exponent
               ? simplest_between(lower_rational(part), upper_rational(part))
               : Rational();
  };
  const Rational plain = simplest(values);
  const Rational turns = simplest(values / pi(values));
  const Rational squared = simplest(square(values));
  const Expression root = Expression::call(Function::sqrt, Expression(squared));
  return {{{Expression(plain), plain},
           {Expression(turns) * Expression::symbol(Op::pi), turns},
           {sign(values) == Sign::negative ? -root : root, squared}}};
}

std::string brief_text(const Expression& expression) {
  constexpr std::size_t kept = 36;
  std::string text = to_text(expression);
  if (text.size() <= 2 * kept + 3) {
    return text;
  }
  // Cut between characters, not inside one.
  const auto boundary = [&](std::size_t at) {
    while ((static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U) {
      --at;
    }
    return at;
  };
  return text.substr(0, boundary(kept)) + "..." + text.substr(boundary(text.size() - kept));
}

} // namespace ecspline::detail
