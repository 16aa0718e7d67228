#include "section/plain_section.hpp"

#include "expression/limits.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

bool is_variable(const Expression& expression) {
  return expression.op() == Op::x || expression.op() == Op::t;
}

bool is_nonzero_number(const Expression& expression) {
  return expression.is_number() && sgn(expression.number()) != 0;
}

/// The number c of c x, if it is not zero.
std::optional<Expression> slope_of(const Expression& argument) {
  const Op op = argument.op();
  if (is_variable(argument)) {
    return Expression::reduced_fraction(1, 1);
  }
  if (op == Op::multiply && is_nonzero_number(argument.left()) && is_variable(argument.right())) {
    return argument.left();
  }
  if (op == Op::negate || (op == Op::divide && is_nonzero_number(argument.right()))) {
    if (const std::optional<Expression> inner = slope_of(argument.left())) {
      return op == Op::negate ? -*inner : *inner / argument.right();
    }
  }
  return std::nullopt;
}

/// x^power times function(slope x), or the power alone.
struct PlainTerm {
  std::size_t power = 0;
  std::optional<Function> function{};
  Expression slope{};

  /// False if `factor` is not plain.
  bool multiply(const Expression& factor) {
    if (factor.op() == Op::multiply) {
      return multiply(factor.left()) && multiply(factor.right());
    }
    if (factor.op() == Op::call) {
      const std::optional<Expression> found = function ? std::nullopt : slope_of(factor.left());
      function = factor.function();
      slope = found.value_or(slope);
      return found.has_value();
    }
    if (factor.op() == Op::power && is_variable(factor.left()) && factor.right().is_number()) {
      const Rational& exponent = factor.right().number();
      const bool small = is_integer(exponent) && exponent >= 1 && exponent < max_section_dimension;
      power += small ? exponent.get_num().get_ui() : 0;
      return small;
    }
    power += is_variable(factor) ? 1 : 0;
    return is_variable(factor) || is_nonzero_number(factor);
  }
};

/// The function that comes with this one in a space closed under differentiation.
std::optional<Function> partner_of(Function function) {
  for (const auto& [one, other] : {std::pair(Function::exp, Function::exp),
                                   {Function::cos, Function::sin},
                                   {Function::cosh, Function::sinh}}) {
    if (function == one || function == other) {
      return function == one ? other : one;
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<std::vector<Exponent>> plain_exponents(const std::vector<Expression>& generators) {
  if (std::ranges::any_of(generators, &Expression::uses_x) &&
      std::ranges::any_of(generators, &Expression::uses_t)) {
    return std::nullopt;
  }
  std::vector<PlainTerm> terms(generators.size());
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (!terms[k].multiply(generators[k])) {
      return std::nullopt;
    }
  }
  const auto count = [&](const PlainTerm& like, std::optional<Function> function,
                         std::optional<std::size_t> power) {
    return static_cast<std::size_t>(std::ranges::count_if(terms, [&](const PlainTerm& term) {
      return term.function == function && term.power == power.value_or(term.power) &&
             term.slope.number() == like.slope.number();
    }));
  };
  std::vector<Exponent> exponents;
  for (const PlainTerm& term : terms) {
    const std::optional<Function> partner =
        term.function ? partner_of(*term.function) : std::nullopt;
    // Only exp may have a negative slope, or else cos(x) and cos(-x) could both be there.
    if ((term.function && (!partner || (partner != Function::exp && term.slope.number() < 0))) ||
        count(term, term.function, term.power) != 1 || count(term, partner, term.power) != 1 ||
        (term.power > 0 && count(term, term.function, term.power - 1) != 1)) {
      return std::nullopt;
    }
    if (term.power > 0 || term.function == Function::sin) {
      continue;
    }
    const std::size_t multiplicity = count(term, term.function, std::nullopt);
    if (term.function == Function::cos) {
      exponents.push_back({{}, term.slope, true, multiplicity});
    } else if (term.function) {
      exponents.push_back(
          {term.function == Function::sinh ? -term.slope : term.slope, {}, false, multiplicity});
    } else if (multiplicity > 1) {
      exponents.push_back({{}, {}, false, multiplicity - 1});
    }
  }
  // exp(x) next to cosh(x) and sinh(x) gives one exponent twice.
  const auto is_repeated = [&](const Exponent& exponent) {
    return !exponent.oscillates && std::ranges::count_if(exponents, [&](const Exponent& other) {
                                     return !other.oscillates &&
                                            other.real.number() == exponent.real.number();
                                   }) > 1;
  };
  if (count({}, std::nullopt, 0) != 1 || std::ranges::any_of(exponents, is_repeated)) {
    return std::nullopt;
  }
  return exponents;
}

} // namespace ecspline::detail
