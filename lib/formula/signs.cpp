#include "formula/signs.hpp"

#include "enclose/sign.hpp"
#include "expression/constant.hpp"

#include <numeric>

namespace ecspline::detail {
namespace {

constexpr long coefficient_bits = 256;

int direction_of(Sign found) {
  return found == Sign::positive ? 1 : found == Sign::negative ? -1 : 0;
}

int plain_sign(const Expression& constant) {
  return direction_of(sign(evaluate_like(constant, MpInterval(coefficient_bits))));
}

Expression with_t(const Expression& function, const Expression& value) {
  return substitute(function, [&](const Expression& /*leaf*/) { return std::optional(value); });
}

Powers degrees_of(const Terms& terms, std::size_t variables) {
  Powers degrees(variables);
  for (const auto& term : terms) {
    for (std::size_t k = 0; k < variables; ++k) {
      degrees[k] = std::max(degrees[k], term.first[k]);
    }
  }
  return degrees;
}

/// From the power 0 up.
std::vector<RationalFunction> coefficients_in(const RationalFunction& polynomial,
                                              std::size_t variable) {
  std::vector<Terms> parts(1);
  for (const auto& [powers, coefficient] : polynomial.terms()) {
    Powers rest = powers;
    rest[variable] = 0;
    parts.resize(std::max<std::size_t>(parts.size(), powers[variable] + 1));
    parts[powers[variable]].emplace(std::move(rest), coefficient);
  }
  std::vector<RationalFunction> result;
  result.reserve(parts.size());
  for (const Terms& part : parts) {
    result.push_back(polynomial.field().polynomial(part));
  }
  return result;
}

class SampledPolynomial {
public:
  explicit SampledPolynomial(const RationalFunction& polynomial) : field_(&polynomial.field()) {
    for (const auto& [powers, coefficient] : polynomial.terms()) {
      terms_.emplace_back(powers, constant(Ball{}, coefficient));
    }
  }

  [[nodiscard]] int direction_at(const Sample& sample) const {
    field_->spend(10 * static_cast<double>(terms_.size()));
    Ball sum{};
    for (const auto& [powers, coefficient] : terms_) {
      Ball term = coefficient;
      for (std::size_t k = 0; k < sample.size(); ++k) {
        if (powers[k] > 0) {
          term = term * integer_power(sample[k], static_cast<long>(powers[k]));
        }
      }
      sum = sum + term;
    }
    return direction_of(sign(sum));
  }

private:
  FunctionField* field_;
  std::vector<std::pair<Powers, Ball>> terms_;
};

/// The coefficients of a polynomial of degree d, in g^k h^(d-k), times a power d of the determinant
/// of the two lines. That determinant times v is rest(h) g - rest(g) h.
std::vector<RationalFunction> between_lines(const std::vector<RationalFunction>& coefficients,
                                            const Fact::Line& g, const Fact::Line& h) {
  const auto multiply = [](std::vector<RationalFunction>& form, const RationalFunction& of_h,
                           const RationalFunction& of_g) {
    form.push_back(constant(of_h, 0));
    for (std::size_t k = form.size(); k-- > 0;) {
      form[k] = k > 0 ? form[k] * of_h + form[k - 1] * of_g : form[k] * of_h;
    }
  };
  std::vector<RationalFunction> sum{coefficients.back()};
  std::vector<RationalFunction> unit{constant(g.slope, 1)};
  for (std::size_t k = coefficients.size() - 1; k-- > 0;) {
    multiply(sum, -g.rest, h.rest);
    multiply(unit, g.slope, -h.slope);
    for (std::size_t j = 0; j < sum.size(); ++j) {
      sum[j] = sum[j] + coefficients[k] * unit[j];
    }
  }
  return sum;
}

/// A product of different names, of which a function may depend on nothing else.
class NameProduct {
public:
  explicit NameProduct(Field& field) : field_(&field) {}

  /// The degree in the product, or 2 if it occurs in a call, which is then entire. Empty for any
  /// other function. The first term that varies chooses the product.
  std::optional<unsigned long> degree(const RationalFunction& polynomial) {
    const std::vector<Variable>& variables = field_->variables();
    unsigned long highest = 0;
    const Terms terms = polynomial.terms();
    for (const auto& term : terms) {
      std::vector<std::size_t> names;
      for (std::size_t k = 0; k < variables.size(); ++k) {
        if (term.first[k] > 0 && variables[k].kind == Variable::Kind::name) {
          names.push_back(k);
        }
      }
      if (names.empty()) {
        continue;
      }
      names_ = names_.empty() ? names : names_;
      const unsigned long power = term.first[names[0]];
      if (names != names_ ||
          std::ranges::any_of(names, [&](std::size_t k) { return term.first[k] != power; })) {
        return std::nullopt;
      }
      highest = std::max(highest, power);
    }
    const Powers degrees = degrees_of(terms, variables.size());
    for (std::size_t k = 0; k < variables.size(); ++k) {
      const Variable& variable = variables[k];
      if (degrees[k] > 0 && field_->varies(k) && variable.kind != Variable::Kind::name) {
        if (variable.kind == Variable::Kind::root || variable.kind == Variable::Kind::other ||
            !variable.argument.denominator().rational() || !degree(variable.argument)) {
          return std::nullopt;
        }
        highest = std::max(highest, 2UL);
      }
    }
    return highest;
  }

  [[nodiscard]] const std::vector<std::size_t>& names() const { return names_; }

  /// Where the product has this value.
  [[nodiscard]] Expression at(const RationalFunction& polynomial, const Expression& value) const {
    const std::string& first = field_->variables()[names_[0]].value.name();
    return substitute(field_->expression(polynomial.terms()), [&](const Expression& leaf) {
      return std::optional(leaf.name() == first ? value : Expression(Rational(1)));
    });
  }

private:
  Field* field_;
  std::vector<std::size_t> names_;
};

} // namespace

Fact::Fact(Field& field, RationalFunction polynomial, const std::vector<Sample>& samples)
    : value(std::move(polynomial)), degrees(degrees_of(value.terms(), field.variables().size())) {
  for (std::size_t k = 0; k < degrees.size(); ++k) {
    if (degrees[k] == 1 && field.varies(k)) {
      const std::vector<RationalFunction> parts = coefficients_in(value, k);
      lines.push_back({k, parts[1], parts[0]});
    }
  }
  const SampledPolynomial sampled(value);
  holds.reserve(samples.size());
  for (const Sample& sample : samples) {
    holds.push_back(sampled.direction_at(sample) > 0);
  }
}

SignRules::SignRules(Field& field, const std::vector<Sample>& samples,
                     std::vector<const Fact*> facts, Memory& memory)
    : field_(field), facts_(std::move(facts)), memory_(memory),
      directions_(field.variables().size()), constants_(directions_.size()) {
  constexpr std::size_t enough_samples = 64;
  field.spend(static_cast<double>(facts_.size() * samples.size()));
  for (std::size_t k = 0; k < samples.size() && samples_.size() < enough_samples; ++k) {
    if (std::ranges::all_of(facts_, [&](const Fact* fact) { return fact->holds[k]; })) {
      samples_.push_back(&samples[k]);
    }
  }
  for (const Fact* fact : facts_) {
    if (fact->lines.size() == 1 && sign(fact->lines[0].rest) == Sign::zero &&
        fact->lines[0].slope.rational()) {
      directions_[fact->lines[0].variable] = direction_of(sign(fact->value));
    }
  }
  for (std::size_t k = 0; k < directions_.size(); ++k) {
    if (!field.varies(k)) {
      constants_[k] = evaluate_like(field.variables()[k].value, MpInterval(coefficient_bits));
    } else if (field.variables()[k].kind == Variable::Kind::exp ||
               field.variables()[k].kind == Variable::Kind::root) {
      directions_[k] = 1;
    }
  }
}

Sign SignRules::sign_of(const RationalFunction& value) {
  constexpr double usual_steps = 150;
  if (sign(value) == Sign::zero) {
    return Sign::zero;
  }
  int direction = 1;
  for (const RationalFunction& part : {value.numerator(), value.denominator()}) {
    steps_left_ = field_.allowance().scaled(usual_steps) + 10;
    Claim found;
    try {
      found = claim(part, Gone(directions_.size()));
    } catch (const UndecidedError&) {
      return Sign::unknown; // A proof that grows too large only leaves a condition longer.
    }
    if (!found.strict) {
      return Sign::unknown;
    }
    direction *= found.direction;
  }
  return sign_of_integer(direction);
}

SignRules::Claim SignRules::claim(const RationalFunction& polynomial, const Gone& gone) {
  Claim best = by_terms(polynomial.terms());
  if (best.strict) {
    return best;
  }
  const RationalFunction negated = -polynomial;
  for (const Fact* fact : facts_) {
    if (fact->value == polynomial || fact->value == negated) {
      return {fact->value == polynomial ? 1 : -1, true};
    }
  }
  if (--steps_left_ < 0 || refuted({polynomial})) {
    return best;
  }
  const auto settles = [&](const Claim& found) {
    best = found.direction != 0 ? found : best;
    return best.strict;
  };
  const RationalFunction::Factors factors = field_.factors(polynomial);
  if (factors.powers.size() != 1 ||
      !(factors.powers[0].first == polynomial || factors.powers[0].first == negated)) {
    settles(by_factors(factors, gone));
  } else if (!settles(by_growth(polynomial)) && !settles(by_enclosures(polynomial))) {
    settles(by_bounds(polynomial, gone));
  }
  return best;
}

bool SignRules::refuted(const std::vector<RationalFunction>& polynomials) {
  int seen = 0;
  for (const RationalFunction& polynomial : polynomials) {
    const SampledPolynomial sampled(polynomial);
    for (const Sample* sample : samples_) {
      const int found = sampled.direction_at(*sample);
      if (found * seen < 0) {
        return true;
      }
      seen = found != 0 ? found : seen;
    }
  }
  return false;
}

SignRules::Claim SignRules::by_terms(const Terms& terms) const {
  std::map<Powers, MpInterval> collected;
  for (const auto& [powers, coefficient] : terms) {
    Powers varying = powers;
    MpInterval value(coefficient, coefficient_bits);
    for (std::size_t k = 0; k < constants_.size(); ++k) {
      if (constants_[k] && powers[k] > 0) {
        value = value * integer_power(*constants_[k], static_cast<long>(powers[k]));
        varying[k] = 0;
      }
    }
    if (const auto [sum, fresh] = collected.try_emplace(std::move(varying), value); !fresh) {
      sum->second = sum->second + value;
    }
  }
  Claim result;
  for (const auto& [powers, coefficient] : collected) {
    int direction = direction_of(sign(coefficient));
    bool strict = true;
    for (std::size_t k = 0; k < directions_.size(); ++k) {
      direction *= powers[k] % 2 == 1 ? directions_[k] : 1;
      strict = strict && (powers[k] == 0 || directions_[k] != 0);
    }
    if (direction == 0 || direction == -result.direction) {
      return {};
    }
    result = {direction, result.strict || strict};
  }
  return result;
}

SignRules::Claim SignRules::by_factors(const RationalFunction::Factors& factors, const Gone& gone) {
  Claim result{sgn(factors.unit), factors.unit != 0};
  for (const auto& [factor, exponent] : factors.powers) {
    const Claim found = claim(factor, gone);
    result = {result.direction * (exponent % 2 == 0 ? 1 : found.direction),
              result.strict && found.strict};
    if (result.direction == 0) {
      return {};
    }
  }
  return result;
}

/// A function of a positive name v and of exponentials of its multiples has a sign if its value at
/// v = 0 and its derivative do. Only the signs of names are used, since they hold on the way.
SignRules::Claim SignRules::by_growth(RationalFunction polynomial) {
  constexpr int most_derivatives = 40;
  const std::vector<Variable>& variables = field_.variables();
  const Powers degrees = degrees_of(polynomial.terms(), variables.size());
  std::vector<std::size_t> exponentials;
  std::optional<std::size_t> name;
  for (std::size_t k = 0; k < variables.size(); ++k) {
    if (degrees[k] == 0 || constants_[k] || variables[k].kind == Variable::Kind::name) {
      continue;
    }
    const RationalFunction& argument = variables[k].argument;
    if (variables[k].kind != Variable::Kind::exp || argument.size() != 2 ||
        !argument.denominator().rational()) {
      return {};
    }
    const Powers powers = argument.terms().begin()->first;
    for (std::size_t j = 0; j < k; ++j) {
      if (powers[j] > 0 && !constants_[j]) {
        if (variables[j].kind != Variable::Kind::name || directions_[j] <= 0) {
          return {};
        }
        name = name.value_or(j);
      }
    }
    exponentials.push_back(k);
  }
  if (!name) {
    return {};
  }
  std::erase_if(exponentials, [&](std::size_t k) {
    return sign(variables[k].argument.derivative(*name)) == Sign::zero;
  });
  int direction = 0;
  for (int order = 0; order < most_derivatives; ++order) {
    if (const Claim found = by_terms(polynomial.terms()); found.strict) {
      return found.direction == -direction ? Claim{} : found;
    }
    RationalFunction start = coefficients_in(polynomial, *name)[0];
    for (const std::size_t k : exponentials) {
      const std::vector<RationalFunction> parts = coefficients_in(start, k);
      start = std::accumulate(parts.begin() + 1, parts.end(), parts[0]);
      // Dividing by an exponential keeps the sign, and lets the derivatives come to an end.
      while (sign(polynomial) != Sign::zero &&
             sign(coefficients_in(polynomial, k)[0]) == Sign::zero) {
        polynomial = polynomial / field_.variable(k);
      }
    }
    if (sign(start) != Sign::zero) {
      Claim found = by_terms(start.terms());
      found = found.direction != 0 ? found : by_growth(start);
      if (found.direction == 0 || found.direction == -direction) {
        return {};
      }
      direction = found.direction;
    }
    RationalFunction slope = polynomial.derivative(*name);
    for (const std::size_t k : exponentials) {
      slope = slope + polynomial.derivative(k) * field_.variable(k) *
                          variables[k].argument.derivative(*name);
    }
    polynomial = slope;
  }
  return {};
}

struct SignRules::Profile {
  Expression function;
  Expression lower;
  Expression upper;
  std::vector<std::size_t> names;
  bool has_call = false;
};

std::optional<SignRules::Profile> SignRules::profile(const RationalFunction& polynomial) {
  NameProduct product(field_);
  if (product.degree(polynomial).value_or(0) < 2) {
    return {};
  }
  std::optional<Expression> lower;
  std::optional<Expression> upper;
  if (std::ranges::all_of(product.names(), [&](std::size_t k) { return directions_[k] > 0; })) {
    lower = Expression();
  }
  for (const Fact* fact : facts_) {
    if (product.degree(fact->value) == 1U) {
      const Expression slope =
          product.at(fact->value.derivative(product.names()[0]), Expression(Rational(1)));
      if (const int direction = plain_sign(slope); direction != 0) {
        const Expression zero = -product.at(fact->value, Expression()) / slope;
        std::optional<Expression>& end = direction > 0 ? lower : upper;
        end = !end || plain_sign(zero - *end) == direction ? zero : *end;
      }
    }
  }
  if (!lower || !upper || plain_sign(*upper - *lower) <= 0) {
    return {};
  }
  const Expression function = product.at(polynomial, Expression::symbol(Op::t));
  return Profile{function, *lower, *upper, product.names(),
                 any_call(function, &Expression::uses_t)};
}

int SignRules::direction_on(const Expression& function, const Expression& from,
                            const Expression& to) {
  constexpr double work_of_a_letter = 200;
  constexpr std::size_t longest = 5000;
  const Expression shifted = with_t(function, from + Expression::symbol(Op::t));
  const auto [known, fresh] = memory_.try_emplace(to_text(shifted) + ',' + to_text(to), 0);
  if (fresh && known->first.size() <= longest) {
    // Each part that the proof looks at is a poll.
    double parts = 10;
    const Allowance& own = field_.allowance();
    const Allowance counted{{.cancelled =
                                 [&] {
                                   ++parts;
                                   return own.cancelled && own.cancelled();
                                 }},
                            own.effort / 50};
    const SignProof proof =
        prove_sign(shifted, DomainCondition::Need::nonzero, {{BoxSide{from, to - from}}}, counted,
                   {.ends_may_be_zero = true});
    field_.spend(work_of_a_letter * parts * static_cast<double>(known->first.size()));
    known->second = proof.outcome == SignProof::Outcome::proved ? direction_of(proof.sign) : 0;
  }
  return known->second;
}

SignRules::Claim SignRules::by_enclosures(const RationalFunction& polynomial) {
  const std::optional<Profile> found = profile(polynomial);
  const int direction = found ? direction_on(found->function, found->lower, found->upper) : 0;
  return {direction, direction != 0};
}

std::optional<RationalFunction> SignRules::line_like(const RationalFunction& polynomial) {
  const std::optional<Profile> found = profile(polynomial);
  if (!found || !found->has_call) {
    return std::nullopt;
  }
  // Guess the zero by halving, from a little inside the ends, where the function may be zero too.
  constexpr int halvings = 40;
  constexpr long simple = 1000;
  const MpInterval half_turn = pi(MpInterval(coefficient_bits));
  Rational low = upper_rational(evaluate_like(found->lower, half_turn) / half_turn);
  Rational high = lower_rational(evaluate_like(found->upper, half_turn) / half_turn);
  const auto angle = [](const Rational& turns) {
    return Expression(turns) * Expression::symbol(Op::pi);
  };
  const auto sign_at = [&](const Rational& turns) {
    return plain_sign(with_t(found->function, angle(turns)));
  };
  const Rational margin = (high - low) / simple;
  low += margin;
  high -= margin;
  const int first = sign_at(low);
  if (first * sign_at(high) >= 0) {
    return std::nullopt;
  }
  for (int step = 0; step < halvings; ++step) {
    const Rational middle = (low + high) / 2;
    (sign_at(middle) == first ? low : high) = middle;
  }
  const Rational slack = high - low;
  const Rational turns = simplest_between(low - slack, high + slack);
  // With opposite signs on its two sides, the guess is a zero.
  if (turns == 0 || turns.get_den() > simple ||
      direction_on(found->function, found->lower, angle(turns)) != first ||
      direction_on(found->function, angle(turns), found->upper) != -first) {
    return std::nullopt;
  }
  RationalFunction product = field_.number(1);
  for (const std::size_t name : found->names) {
    product = product * field_.variable(name);
  }
  return field_.number(first) * (field_.number(turns) * field_.pi() - product);
}

/// Writes the polynomial in one or two facts that are linear in one of its variables.
SignRules::Claim SignRules::by_bounds(const RationalFunction& polynomial, const Gone& gone) {
  const Powers degrees = degrees_of(polynomial.terms(), gone.size());
  std::vector<std::size_t> order(gone.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return degrees[k]; });
  Claim best;
  for (const std::size_t variable : order) {
    if (degrees[variable] == 0 || constants_[variable] || gone[variable]) {
      continue;
    }
    Gone further = gone;
    further[variable] = true;
    const std::vector<RationalFunction> coefficients = coefficients_in(polynomial, variable);
    const auto settles = [&](const Fact::Line& g, const Fact::Line& h) {
      const Claim found = by_coefficients(between_lines(coefficients, g, h), further);
      best = found.direction != 0 ? found : best;
      return best.strict;
    };
    const Fact::Line one{variable, field_.number(0), field_.number(1)};
    std::vector<const Fact::Line*> lower;
    std::vector<const Fact::Line*> upper;
    for (const Fact* fact : facts_) {
      const auto line = std::ranges::find(fact->lines, variable, &Fact::Line::variable);
      bool usable = line != fact->lines.end() && steps_left_ > 0;
      for (std::size_t k = 0; usable && k < gone.size(); ++k) {
        usable = !gone[k] || fact->degrees[k] == 0;
      }
      // With a rising line first and a falling one second, their determinant is positive.
      if (const Claim slope = usable ? claim(line->slope, further) : Claim{}; slope.strict) {
        (slope.direction > 0 ? lower : upper).push_back(&*line);
        if (slope.direction > 0 ? settles(*line, one) : settles(one, *line)) {
          return best;
        }
      }
    }
    for (std::size_t pair = 0; pair < lower.size() * upper.size() && steps_left_ > 0; ++pair) {
      if (settles(*lower[pair / upper.size()], *upper[pair % upper.size()])) {
        return best;
      }
    }
  }
  return best;
}

SignRules::Claim SignRules::by_coefficients(const std::vector<RationalFunction>& coefficients,
                                            const Gone& gone) {
  --steps_left_;
  if (refuted(coefficients)) {
    return {};
  }
  Claim result;
  for (const RationalFunction& coefficient : coefficients) {
    if (sign(coefficient) != Sign::zero) {
      const Claim found = claim(coefficient, gone);
      if (found.direction == 0 || found.direction == -result.direction) {
        return {};
      }
      result = {found.direction, result.strict || found.strict};
    }
  }
  return result;
}

} // namespace ecspline::detail
