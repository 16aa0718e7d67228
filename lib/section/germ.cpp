#include "section/germ.hpp"

#include "expression/constant.hpp"
#include "section/end_series.hpp"

#include <fmt/format.h>

#include <numeric>

namespace ecspline::detail {
namespace {

constexpr std::size_t most_germ_terms = 256;
constexpr std::size_t most_germ_coefficients = 96;
constexpr long largest_root = 24;

/// A part of a function that has no germ in the variable that was tried.
struct NoGerm {
  Expression part;
};

Expression whole_number(long value) {
  return Expression(Rational(value));
}

Expression times(const Expression& a, const Expression& b) {
  return a.is(1) ? b : b.is(1) ? a : a * b;
}

bool is_power_alone(const GermTerm& term) {
  return term.factor.is_number();
}

/// A common denominator of the rational exponents in `function`.
mpz_class common_root(const Expression& function) {
  mpz_class root = 1;
  if (function.is_constant()) {
    return root;
  }
  for (const Expression& operand : function.operands()) {
    root = lcm(root, common_root(operand));
  }
  if (function.op() == Op::power && function.right().is_number()) {
    return root * function.right().number().get_den();
  }
  return root * (function.calls(Function::sqrt) ? 2 : function.calls(Function::cbrt) ? 3 : 1);
}

} // namespace

Expander::Expander(Judge& judge, End end, const std::vector<Expression>& functions)
    : judge_(&judge), end_(end) {
  // A function of a root, such as exp(sqrt(t)), is analytic in that root.
  mpz_class root = 1;
  for (const Expression& function : functions) {
    root = lcm(root, common_root(function));
  }
  for (;;) {
    try {
      for (const Expression& function : functions) {
        germs_.push_back(expand(function));
      }
      return;
    } catch (const NoGerm& failure) {
      if (root == chart_.root || root > largest_root) {
        judge.give_up(fmt::format(
            "'{}' is not recognised as a sum of powers of the distance from the {} end, times "
            "analytic functions",
            brief_text(failure.part), end == End::left ? "left" : "right"));
      }
      chart_ = {root.get_si()};
      germs_.clear();
      series_.clear();
    }
  }
}

Formal Expander::coefficient(const Expression& factor, std::size_t index) {
  if (factor.is_number()) {
    return index == 0 ? Formal(factor) : Formal();
  }
  if (index > most_germ_coefficients) {
    judge_->give_up(fmt::format("the first {} terms of a series do not show them; the generators "
                                "may be dependent",
                                most_germ_coefficients));
  }
  const std::string text = to_text(factor);
  auto known = series_.find(text);
  if (known == series_.end() || known->second.order() < index) {
    Environment<Formal> environment{};
    const auto add = [&](const std::string& name) {
      if (name.front() != '#') {
        environment.parameters.push_back({name, Formal(Expression::parameter(name))});
      }
    };
    for_each_parameter(factor, add);
    for (const Quotient& quotient : chart_.quotients) {
      for_each_parameter(quotient.dividend, add);
    }
    const EndSeries<Formal> at_end(chart_, environment, Formal(), index + index / 2 + 2);
    known = series_.insert_or_assign(text, at_end.of(factor)).first;
  }
  const Series<Formal>& series = known->second;
  // An undefined series may store fewer coefficients, which must not pass for zeros.
  return index < series.size() || is_defined(series) ? series.coefficient(index)
                                                     : undefined(Formal());
}

Germ Expander::sum(Germ a, const Germ& b) const {
  for (const GermTerm& term : b) {
    const std::string text = to_text(term.factor);
    const auto same = std::ranges::find_if(a, [&](const GermTerm& other) {
      return sign(other.exponent - term.exponent) == Sign::zero && to_text(other.factor) == text;
    });
    if (same == a.end()) {
      a.push_back(term);
    } else {
      same->weight = same->weight + term.weight;
    }
  }
  std::erase_if(a, [](const GermTerm& term) { return sign(term.weight) == Sign::zero; });
  if (a.size() > most_germ_terms) {
    judge_->give_up("a generator expands to too many terms");
  }
  return a;
}

Germ Expander::product(const Germ& a, const Germ& b) const {
  Germ result;
  for (const GermTerm& first : a) {
    Germ row;
    for (const GermTerm& second : b) {
      row.push_back({first.weight * second.weight, first.exponent + second.exponent,
                     times(first.factor, second.factor)});
    }
    result = sum(std::move(result), row);
  }
  return result;
}

std::optional<GermTerm> Expander::collapsed(const Germ& germ) const {
  if (germ.empty() || (germ.size() == 1 && is_power_alone(germ[0]))) {
    return germ.empty() ? GermTerm{} : germ[0];
  }
  std::vector<long> offsets;
  for (const GermTerm& term : germ) {
    const std::optional<long> offset = judge_->whole(term.exponent - germ[0].exponent);
    if (!offset) {
      return std::nullopt;
    }
    offsets.push_back(*offset);
  }
  const long least = std::ranges::min(offsets);
  std::optional<Expression> factor;
  for (std::size_t k = 0; k < germ.size(); ++k) {
    Expression part = times(judge_->written(germ[k].weight), germ[k].factor);
    if (offsets[k] > least) {
      part = times(part, raised(Expression::symbol(Op::t), whole_number(offsets[k] - least)));
    }
    factor = factor ? *factor + part : part;
  }
  return GermTerm{Formal(Rational(1)), germ[0].exponent + Formal(Rational(least)), *factor};
}

GermTerm Expander::leading(const Germ& germ, const Expression& source) {
  std::optional<GermTerm> term = germ.empty() ? std::nullopt : collapsed(germ);
  if (!term) {
    throw NoGerm{source};
  }
  std::size_t zeros = 0;
  while (judge_->is_zero(coefficient(term->factor, zeros))) {
    ++zeros;
  }
  if (zeros > 0) {
    const std::string text = to_text(term->factor);
    std::vector<Quotient>& quotients = chart_.quotients;
    const auto number = static_cast<std::size_t>(
        std::ranges::find(quotients, text, [](const Quotient& q) { return to_text(q.dividend); }) -
        quotients.begin());
    if (number == quotients.size()) {
      quotients.push_back({term->factor, zeros});
    }
    term->factor = Expression::parameter(Chart::name_of(number));
    term->exponent = term->exponent + Formal(Rational(zeros));
  }
  return *term;
}

Expression Expander::analytic(const Expression& function, const Expression& source) {
  if (function.is_constant()) {
    return function;
  }
  const Germ germ = expand(function);
  std::optional<GermTerm> term = collapsed(germ);
  std::optional<long> power = term ? judge_->whole(term->exponent) : std::nullopt;
  if (power && *power < 0) {
    term = leading(germ, source);
    power = judge_->whole(term->exponent);
  }
  if (!term || !power || *power < 0) {
    throw NoGerm{source};
  }
  const Expression factor = times(judge_->written(term->weight), term->factor);
  return *power == 0 ? factor
                     : times(factor, raised(Expression::symbol(Op::t), whole_number(*power)));
}

Germ Expander::checked(const Expression& factor, const Expression& source) {
  // A series with a first derivative is defined only where every step of it is analytic.
  Chart chart = chart_;
  for (Quotient& quotient : chart.quotients) {
    quotient.dividend = judge_->at_reference(quotient.dividend);
  }
  const MpInterval zero(512);
  const EndSeries<MpInterval> at_end(chart, Environment<MpInterval>{zero}, zero, 1);
  if (!is_defined(at_end.of(judge_->at_reference(factor)))) {
    throw NoGerm{source};
  }
  if (factor.is_number()) {
    return expand(factor);
  }
  return {{Formal(Rational(1)), {}, factor}};
}

Germ Expander::expand_call(const Expression& call) {
  if (call.function() == Function::sqrt) {
    return expand_power(expand(call.left()), Expression(Rational(1, 2)), call);
  }
  if (call.function() != Function::cbrt) {
    return checked(Expression::call(call.function(), analytic(call.left(), call)), call);
  }
  GermTerm term = leading(expand(call.left()), call);
  judge_->decide(term.weight * coefficient(term.factor, 0), "the argument of cbrt degenerates");
  term.weight = elementary(Function::cbrt, term.weight);
  term.exponent = term.exponent / Formal(Rational(3));
  term.factor = is_power_alone(term) ? term.factor : Expression::call(Function::cbrt, term.factor);
  return {term};
}

Germ Expander::expand_power(const Germ& base, const Expression& exponent,
                            const Expression& source) {
  constexpr long most_multiplied_out = 16;
  const std::optional<long> whole = judge_->whole(Formal(exponent));
  // Plain powers that cancel between generators then do so by their form.
  if (whole && *whole >= 0 && *whole <= most_multiplied_out &&
      (std::ranges::all_of(base, is_power_alone) || !collapsed(base))) {
    Germ result{{Formal(Rational(1)), {}}};
    for (long k = 0; k < *whole; ++k) {
      result = product(result, base);
    }
    return result;
  }
  GermTerm term = leading(base, source);
  // One of the two is 1, so with a positive product the power can be taken of each.
  const Formal first = term.weight * coefficient(term.factor, 0);
  if (!(whole && *whole >= 0) &&
      judge_->decide(first, "the base of a power degenerates at an end") != Sign::positive &&
      !whole) {
    throw NoGerm{source};
  }
  const Expression power = whole ? whole_number(*whole) : exponent;
  const std::string name = "base";
  const Environment<Formal> weight{{}, {{name, term.weight}}};
  term.weight =
      whole || power.is_number()
          ? evaluate(raised(Expression::parameter(name), power), weight)
          : elementary(Function::exp, Formal(power) * elementary(Function::log, term.weight));
  term.exponent = term.exponent * Formal(power);
  term.factor = is_power_alone(term) ? term.factor : raised(term.factor, power);
  return {term};
}

Germ Expander::expand(const Expression& function) {
  const auto negated = [](Germ germ) {
    for (GermTerm& term : germ) {
      term.weight = -term.weight;
    }
    return germ;
  };
  if (function.is_constant()) {
    return sum({}, {{Formal(function), {}}});
  }
  switch (function.op()) {
  case Op::x:
  case Op::t: {
    const Patch& patch = judge_->patch();
    const Formal start = function.op() == Op::x ? Formal(patch.left) : Formal();
    const bool left = end_ == End::left;
    return sum({{Formal(Rational(left ? 1 : -1)), Formal(Rational(chart_.root))}},
               {{left ? start : start + Formal(patch.length), {}}});
  }
  case Op::negate:
    return negated(expand(function.left()));
  case Op::add:
  case Op::subtract: {
    Germ first = expand(function.left());
    const Germ second = expand(function.right());
    return sum(std::move(first), function.op() == Op::add ? second : negated(second));
  }
  case Op::multiply:
  case Op::divide: {
    const Germ first = expand(function.left());
    const Germ second = expand(function.right());
    return product(first, function.op() == Op::multiply
                              ? second
                              : expand_power(second, whole_number(-1), function));
  }
  case Op::call:
    return expand_call(function);
  default:
    if (function.right().is_constant()) {
      return expand_power(expand(function.left()), function.right(), function);
    }
    const Expression base = analytic(function.left(), function);
    return checked(raised(base, analytic(function.right(), function)), function);
  }
}

} // namespace ecspline::detail
