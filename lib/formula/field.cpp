#include "formula/field.hpp"

#include <array>
#include <numeric>

namespace ecspline::detail {
namespace {

using Kind = Variable::Kind;

/// Past this, the degree would cost more than a variable of its own.
constexpr long largest_multiple = 16;
constexpr double most_variables = 200;

Expression times(const Expression& a, const Expression& b) {
  return a.is(1) ? b : a.is(-1) ? -b : a * b;
}

Expression to_the(const Expression& base, long exponent) {
  return exponent == 1 ? base : raised(base, Expression(Rational(exponent)));
}

std::optional<Rational> exact_root(const Rational& base, unsigned long degree) {
  Rational root;
  if (base < 0 || mpz_root(root.get_num_mpz_t(), base.get_num_mpz_t(), degree) == 0 ||
      mpz_root(root.get_den_mpz_t(), base.get_den_mpz_t(), degree) == 0) {
    return std::nullopt;
  }
  return root;
}

bool vanishes_at(Function function, const Rational& argument) {
  switch (function) {
  case Function::atan:
  case Function::asin:
  case Function::asinh:
  case Function::atanh:
  case Function::cbrt:
    return argument == 0;
  default:
    return argument == 1;
  }
}

} // namespace

void Field::run(const std::vector<Expression>& names, const Allowance& allowance,
                const std::function<void(Field&)>& work) {
  std::vector<Seed> seeds;
  seeds.reserve(names.size());
  for (const Expression& name : names) {
    seeds.push_back({{.value = name}});
  }
  for (double spent = 0;;) {
    Field field(seeds, allowance);
    try {
      field.resume_from(spent);
      work(field);
      return;
    } catch (const Outgrown&) {
      spent = field.spent();
    }
  }
}

Field::Field(std::vector<Seed>& seeds, const Allowance& allowance)
    : FunctionField(seeds.size(), allowance), seeds_(&seeds) {
  if (static_cast<double>(seeds.size()) > most_variables * std::max(allowance.effort, 1.0)) {
    throw_formulas_too_large();
  }
  variables_.reserve(seeds.size());
  for (const Seed& seed : seeds) {
    variables_.push_back(seed.variable);
    variables_.back().argument = polynomial(seed.numerator) / polynomial(seed.denominator);
  }
}

void Field::replant(std::size_t position, const std::vector<Variable>& fresh, long reach) {
  // Later arguments may name a variable that changes here. They will be met again.
  seeds_->resize(position);
  for (const Variable& variable : fresh) {
    Seed& seed = seeds_->emplace_back(
        Seed{{variable.kind, variable.value, {}, variable.function, variable.degree}});
    seed.reach = reach;
    if (is_defined(variable.argument)) {
      seed.numerator = variable.argument.numerator().terms();
      seed.denominator = variable.argument.denominator().terms();
    }
  }
  throw Outgrown{};
}

std::optional<std::pair<std::size_t, RationalFunction>>
Field::logarithm_in(const RationalFunction& argument) {
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].value.calls(Function::log)) {
      RationalFunction factor = argument / variable(k);
      if (sign(factor.derivative(k)) == Sign::zero) {
        return {{k, std::move(factor)}};
      }
    }
  }
  return std::nullopt;
}

std::vector<Variable> Field::variables_for(Kind kind, const RationalFunction& argument) {
  const Expression text = expression(argument);
  if (kind == Kind::cosine) {
    return {{Kind::cosine, Expression::call(Function::cos, text), argument, Function::cos},
            {Kind::sine, Expression::call(Function::sin, text), argument, Function::sin}};
  }
  const auto logarithm = logarithm_in(argument);
  return {{Kind::exp,
           logarithm
               ? raised(variables_[logarithm->first].value.left(), expression(logarithm->second))
               : Expression::call(Function::exp, text),
           argument}};
}

std::pair<std::size_t, long> Field::multiple(Kind kind, const RationalFunction& argument) {
  std::optional<std::pair<std::size_t, Rational>> best;
  const auto cost = [](const Rational& ratio) {
    return std::pair(ratio.get_den(), mpz_class(abs(ratio.get_num())));
  };
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    const std::optional<Rational> ratio =
        variables_[k].kind == kind ? (argument / variables_[k].argument).rational() : std::nullopt;
    if (ratio && abs(ratio->get_num()) <= largest_multiple &&
        ratio->get_den() * (*seeds_)[k].reach <= largest_multiple &&
        (!best || cost(*ratio) < cost(best->second))) {
      best = {k, *ratio};
    }
  }
  if (!best) {
    replant(variables_.size(),
            variables_for(kind, sign(argument) == Sign::negative ? -argument : argument), 1);
  }
  const std::size_t position = best->first;
  const long count = best->second.get_num().get_si();
  const long parts = best->second.get_den().get_si();
  long& reach = (*seeds_)[position].reach;
  reach = std::max(reach * parts, std::abs(count));
  if (parts > 1) {
    replant(position, variables_for(kind, variables_[position].argument / number(parts)), reach);
  }
  return {position, count};
}

RationalFunction Field::exponential(const RationalFunction& argument) {
  if (sign(argument) == Sign::zero) {
    return number(1);
  }
  // b^(p + 1) shares its variable with b^p.
  if (const auto logarithm = logarithm_in(argument);
      logarithm && logarithm->second.denominator().rational()) {
    const auto [powers, shift] = *logarithm->second.terms().rbegin();
    if (std::ranges::count(powers, 0UL) == std::ssize(powers)) {
      return power(variables_[logarithm->first].argument, shift) *
             exponential(argument - number(shift) * variable(logarithm->first));
    }
  }
  const auto [position, count] = multiple(Kind::exp, argument);
  return integer_power(variable(position), count);
}

RationalFunction Field::power(const RationalFunction& base, const Rational& exponent) {
  if (!exponent.get_num().fits_sint_p() || !exponent.get_den().fits_sint_p()) {
    throw_formulas_too_large();
  }
  const long count = exponent.get_num().get_si();
  const long degree = exponent.get_den().get_si();
  if (degree == 1) {
    return integer_power(base, count);
  }
  if (const std::optional<Rational> value = base.rational()) {
    if (const auto root = exact_root(*value, static_cast<unsigned long>(degree))) {
      return integer_power(number(*root), count);
    }
  }
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    const Variable& known = variables_[k];
    if (known.kind == Kind::root && known.degree == degree && known.argument == base) {
      return integer_power(base, count / degree) * integer_power(variable(k), count % degree);
    }
  }
  const Expression value = degree == 2 ? Expression::call(Function::sqrt, expression(base))
                                       : raised(expression(base), Expression(Rational(1, degree)));
  replant(variables_.size(), {{Kind::root, value, base, Function::sqrt, degree}}, 1);
}

std::optional<RationalFunction> Field::cosine_of_turn(const Rational& half_turns) {
  const Rational twelfths = 12 * half_turns;
  if (!is_integer(twelfths)) {
    return std::nullopt;
  }
  const long turned = static_cast<long>(mpz_fdiv_ui(twelfths.get_num_mpz_t(), 24));
  const long folded = std::min(turned, 24 - turned);
  // Four times the square of the cosine of k pi / 12, where that is whole.
  constexpr std::array<long, 7> squares{4, -1, 3, 2, 1, -1, 0};
  const long squared = squares.at(static_cast<std::size_t>(std::min(folded, 12 - folded)));
  if (squared < 0) {
    return std::nullopt;
  }
  return power(number(squared), Rational(1, 2)) / number(folded > 6 ? -2 : 2);
}

std::pair<RationalFunction, RationalFunction> Field::circular(const RationalFunction& angle) {
  if (sign(angle) == Sign::zero) {
    return {number(1), number(0)};
  }
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    const std::optional<Rational> half_turns =
        variables_[k].value.op() == Op::pi ? (angle / variable(k)).rational() : std::nullopt;
    if (const auto cosine = half_turns ? cosine_of_turn(*half_turns) : std::nullopt) {
      return {*cosine, cosine_of_turn(Rational(1, 2) - *half_turns).value()};
    }
  }
  const auto [position, count] = multiple(Kind::cosine, angle / number(2));
  const RationalFunction c = variable(position);
  const RationalFunction s = count > 0 ? variable(position + 1) : -variable(position + 1);
  RationalFunction real = number(1);
  RationalFunction imaginary = number(0);
  for (long k = 0; k < 2 * std::abs(count); ++k) {
    std::tie(real, imaginary) = std::pair(real * c - imaginary * s, real * s + imaginary * c);
  }
  const RationalFunction one = integer_power(c * c + s * s, std::abs(count));
  return {real / one, imaginary / one};
}

RationalFunction Field::pi() {
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].value.op() == Op::pi) {
      return variable(k);
    }
  }
  replant(variables_.size(), {{Kind::other, Expression::symbol(Op::pi)}}, 1);
}

RationalFunction Field::apply(Function function, const RationalFunction& argument) {
  const auto of = [&](Function other) { return apply(other, argument); };
  switch (function) {
  case Function::sqrt:
    return power(argument, Rational(1, 2));
  case Function::exp:
    return exponential(argument);
  case Function::cos:
    return circular(argument).first;
  case Function::sin:
    return circular(argument).second;
  case Function::cosh:
    return (of(Function::exp) + reciprocal(of(Function::exp))) / number(2);
  case Function::sinh:
    return (of(Function::exp) - reciprocal(of(Function::exp))) / number(2);
  case Function::tan:
    return of(Function::sin) / of(Function::cos);
  case Function::cot:
    return of(Function::cos) / of(Function::sin);
  case Function::tanh:
    return of(Function::sinh) / of(Function::cosh);
  case Function::coth:
    return of(Function::cosh) / of(Function::sinh);
  case Function::sec:
    return reciprocal(of(Function::cos));
  case Function::csc:
    return reciprocal(of(Function::sin));
  case Function::sech:
    return reciprocal(of(Function::cosh));
  case Function::csch:
    return reciprocal(of(Function::sinh));
  case Function::log10:
    return of(Function::log) / apply(Function::log, number(10));
  case Function::log2:
    return of(Function::log) / apply(Function::log, number(2));
  default:
    break;
  }
  if (const std::optional<Rational> value = argument.rational()) {
    if (function == Function::abs) {
      return number(abs(*value));
    }
    if (function == Function::log && *value <= 0) {
      return undefined(argument);
    }
    if (vanishes_at(function, *value)) {
      return number(0);
    }
  }
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].value.calls(function) && variables_[k].argument == argument) {
      return variable(k);
    }
  }
  replant(variables_.size(),
          {{Kind::other, Expression::call(function, expression(argument)), argument, function}}, 1);
}

RationalFunction Field::with_roots_reduced(const RationalFunction& polynomial_in_roots) {
  RationalFunction result = polynomial_in_roots;
  for (std::size_t k = variables_.size(); k-- > 0;) {
    if (variables_[k].kind != Kind::root) {
      continue;
    }
    const auto degree = static_cast<unsigned long>(variables_[k].degree);
    std::map<unsigned long, Terms> by_power;
    for (const auto& [powers, coefficient] : result.numerator().terms()) {
      Powers rest = powers;
      rest[k] %= degree;
      by_power[powers[k] / degree].emplace(std::move(rest), coefficient);
    }
    RationalFunction sum = number(0);
    for (const auto& [count, terms] : by_power) {
      sum =
          sum + polynomial(terms) * integer_power(variables_[k].argument, static_cast<long>(count));
    }
    result = sum / result.denominator();
  }
  return result;
}

RationalFunction::Factors Field::factors(const RationalFunction& value) {
  const RationalFunction reduced =
      with_roots_reduced(value.numerator()) / with_roots_reduced(value.denominator());
  if (!is_defined(reduced)) {
    throw UndecidedError("a formula divides by zero");
  }
  if (sign(reduced) == Sign::zero) {
    return {};
  }
  RationalFunction::Factors result = reduced.factors();
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].kind == Kind::cosine) {
      const RationalFunction one = square(variable(k)) + square(variable(k + 1));
      std::erase_if(result.powers, [&](const auto& factor) { return factor.first == one; });
    }
  }
  return result;
}

Expression Field::expression(const Terms& terms) const {
  std::vector<const Terms::value_type*> ordered;
  ordered.reserve(terms.size());
  for (const Terms::value_type& term : terms) {
    ordered.push_back(&term);
  }
  std::ranges::stable_sort(ordered, std::greater<>(), [&](const Terms::value_type* term) {
    unsigned long degree = 0;
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      degree += variables_[k].kind == Kind::name ? term->first[k] : 0;
    }
    return degree;
  });
  // 1 - k reads better than -k + 1.
  const auto leader = std::ranges::find_if(ordered, [](auto term) { return term->second > 0; });
  if (leader != ordered.end()) {
    std::rotate(ordered.begin(), leader, leader + 1);
  }
  // Long sums are grouped, to keep the tree shallow enough for a walk or a parser.
  constexpr std::size_t group = 400;
  std::vector<Expression> sums;
  for (std::size_t n = 0; n < ordered.size(); ++n) {
    const auto& [powers, coefficient] = *ordered[n];
    const bool first = n % group == 0;
    Expression term(first ? coefficient : Rational(abs(coefficient)));
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      if (powers[k] > 0) {
        term = times(term, to_the(variables_[k].value, static_cast<long>(powers[k])));
      }
    }
    if (first) {
      sums.push_back(term);
    } else {
      sums.back() = coefficient > 0 ? sums.back() + term : sums.back() - term;
    }
  }
  return sums.empty() ? Expression() : std::accumulate(sums.begin() + 1, sums.end(), sums[0]);
}

Expression Field::expression(const RationalFunction& value) {
  const RationalFunction::Factors found = factors(value);
  Expression above{Rational(found.unit.get_num())};
  Expression below{Rational(found.unit.get_den())};
  for (const auto& [factor, exponent] : found.powers) {
    Expression& side = exponent > 0 ? above : below;
    const bool flips = side.is(-1) && exponent == 1 && factor.size() > 2;
    side = flips ? expression((-factor).terms())
                 : times(side, to_the(expression(factor.terms()), std::abs(exponent)));
  }
  return below.is(1) ? above : above / below;
}

} // namespace ecspline::detail
