#include "formula/short_form.hpp"

#include "formula/written.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace ecspline::detail {
namespace {

/// Nobody reads a longer polynomial, so no time goes into shortening it.
constexpr std::size_t most_terms_to_shorten = 300;
constexpr std::size_t most_terms_to_isolate = 60;
constexpr unsigned long most_degree_to_shorten = 24;
/// For each term, in the units of the field.
constexpr double writing_work = 800;

/// What the exponent k of a variable stands for. In a pair, it is that of the cosine.
enum class Style : std::uint8_t {
  plain,
  waves,   ///< With k = 2 m or 2 m + 1, cos or sin of m angles; cosh or sinh of m half angles.
  tangent, ///< Power k of tan of the angle, or of tanh of half of it.
  cotangent,
};

struct Styled {
  Terms terms;
  std::vector<Style> styles;
};

/// The coefficients of (1 + z)^plus (1 - z)^minus.
std::vector<Rational> binomial_product(unsigned long plus, unsigned long minus) {
  std::vector<Rational> product(plus + minus + 1);
  product[0] = 1;
  for (unsigned long done = 0; done < plus + minus; ++done) {
    for (std::size_t k = done + 1; k > 0; --k) {
      product[k] += (done < plus ? 1 : -1) * product[k - 1];
    }
  }
  return product;
}

/// The positive number that leaves coprime whole coefficients.
Rational common_part(const Rational& a, const Rational& b) {
  return {gcd(a.get_num(), b.get_num()), lcm(a.get_den(), b.get_den())};
}

Rational take_content(Terms& terms) {
  Rational content;
  for (const auto& term : terms) {
    content = common_part(content, term.second);
  }
  for (auto& term : terms) {
    term.second /= content;
  }
  return content;
}

void negate_terms(Terms& terms) {
  for (auto& term : terms) {
    term.second = -term.second;
  }
}

void keep_shorter(Expression& best, const Expression& other) {
  if (written_length(other) < written_length(best)) {
    best = other;
  }
}

struct ProductStyle {
  /// cosh and sinh in place of exp.
  bool hyperbolic = false;
  /// The factors without a name are multiplied out, so that 2 sin a cos a becomes sin 2a.
  bool merged = false;
};

class Shortener {
public:
  explicit Shortener(Field& field) : field_(field), variables_(field.variables()) {}

  Expression condition(const RationalFunction& polynomial, const KnownSign& known) {
    Styled best = styled(polynomial);
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      if (!has_styles(best, v)) {
        continue;
      }
      const bool hyperbolic = variables_[v].kind == Variable::Kind::exp;
      // The divisors are tanh(a/2), which has the sign of a, and the sine and the cosine.
      const Sign below_cotangent =
          known(hyperbolic ? variables_[v].argument : field_.variable(v + 1));
      const Sign below_tangent = hyperbolic ? Sign::positive : known(field_.variable(v));
      std::vector<Styled> choices;
      for (const auto& [style, divisor] :
           {std::pair(Style::cotangent, below_cotangent), std::pair(Style::tangent, below_tangent),
            std::pair(Style::waves, Sign::positive)}) {
        if (is_nonzero(divisor) &&
            (hyperbolic || style == Style::waves || is_homogeneous(best, v))) {
          Styled& choice = choices.emplace_back(restyled(best, v, style));
          take_content(choice.terms);
          if (divisor == Sign::negative && degree(best, v) % 2 == 1) {
            negate_terms(choice.terms);
          }
        }
      }
      choices.push_back(std::move(best));
      best = shortest(choices);
    }
    // Isolating one parameter, as in b k (1 - k)^2 + 1, hides symmetry, so it must save a fifth.
    const Expression written = layout(best);
    Expression isolated = written;
    for (std::size_t own = 0; own < variables_.size(); ++own) {
      if (is_name(own) && degree(best, own) > 0 && best.terms.size() <= most_terms_to_isolate) {
        keep_shorter(isolated,
                     collected(
                         best, [&](std::size_t v) { return v == own || !is_name(v); }, true));
      }
    }
    return 5 * written_length(isolated) <= 4 * written_length(written) ? isolated : written;
  }

  WrittenProduct product(RationalFunction::Factors factors, ProductStyle style,
                         const Environment<MpInterval>& usual) {
    if (style.merged) {
      merge_nameless(factors);
    }
    // The exponent of each exp that is left over.
    std::vector<Rational> shifts(variables_.size());
    WrittenProduct result{factors.unit};
    const MpInterval small = constant(usual.like, Rational(1, 1024));
    const Position<MpInterval> start{small, small};
    for (const auto& [factor, exponent] : factors.powers) {
      Styled form = styled(factor);
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        if (!has_styles(form, v)) {
          continue;
        }
        if (variables_[v].kind == Variable::Kind::cosine) {
          form = shortest({form, restyled(form, v, Style::waves)});
        } else if (form.terms.size() == 1) {
          shifts[v] += exponent;
          form = styled(field_.number(1));
        } else if (style.hyperbolic) {
          shifts[v] += Rational(exponent) * degree(form, v) / 2;
          form = restyled(form, v, Style::waves);
        }
      }
      result.multiply(Expression(take_content(form.terms)), exponent);
      Expression written = layout(form);
      const bool has_minus =
          std::ranges::any_of(form.terms, [](const auto& term) { return term.second < 0; });
      if (has_minus && sign(evaluate(written, usual, &start)) == Sign::negative) {
        negate_terms(form.terms);
        written = layout(form);
        result.multiply(Expression(Rational(-1)), exponent);
      }
      result.multiply(written, exponent);
    }
    for (std::size_t v = 0; v < shifts.size(); ++v) {
      if (shifts[v] != 0) {
        result.multiply(call(Function::exp, shifts[v], v));
      }
    }
    return result;
  }

private:
  void merge_nameless(RationalFunction::Factors& factors) {
    std::array<RationalFunction, 2> sides{field_.number(1), field_.number(1)};
    std::erase_if(factors.powers, [&](const auto& power) {
      const Styled form = styled(power.first);
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        const bool lone_exp = variables_[v].kind == Variable::Kind::exp && form.terms.size() == 1;
        if ((is_name(v) || lone_exp) && degree(form, v) > 0) {
          return false;
        }
      }
      RationalFunction& side = sides.at(power.second > 0 ? 0 : 1);
      side = side * integer_power(power.first, std::labs(power.second));
      return true;
    });
    factors.powers.insert(factors.powers.end(), {{sides[0], 1}, {sides[1], -1}});
  }

  [[nodiscard]] Styled styled(const RationalFunction& polynomial) const {
    return {polynomial.terms(), std::vector(variables_.size(), Style::plain)};
  }

  [[nodiscard]] unsigned long degree(const Powers& powers, std::size_t v) const {
    return powers[v] + (variables_[v].kind == Variable::Kind::cosine ? powers[v + 1] : 0);
  }
  [[nodiscard]] unsigned long degree(const Styled& form, std::size_t v) const {
    unsigned long most = 0;
    for (const auto& term : form.terms) {
      most = std::max(most, degree(term.first, v));
    }
    return most;
  }
  [[nodiscard]] bool is_homogeneous(const Styled& form, std::size_t v) const {
    const unsigned long most = degree(form, v);
    return std::ranges::all_of(form.terms,
                               [&](const auto& term) { return degree(term.first, v) == most; });
  }
  [[nodiscard]] bool has_styles(const Styled& form, std::size_t v) const {
    const Variable& variable = variables_[v];
    const bool is_exp = variable.kind == Variable::Kind::exp && variable.value.calls(Function::exp);
    const unsigned long most = degree(form, v);
    return (is_exp ||
            (variable.kind == Variable::Kind::cosine && variable.value.calls(Function::cos))) &&
           form.terms.size() <= most_terms_to_shorten && most > 0 && most <= most_degree_to_shorten;
  }

  /// For a polynomial of degree d in E = exp(a), this divides by E^(d/2) for waves. With
  /// T = tanh(a/2), E is (1 + T) / (1 - T), and it multiplies by (1 - T)^d, or by (1/T - 1)^d.
  /// For a pair, waves are exact, and the other styles divide by power d of the cosine or sine.
  [[nodiscard]] Styled restyled(const Styled& form, std::size_t v, Style style) const {
    const unsigned long d = degree(form, v);
    const bool hyperbolic = variables_[v].kind == Variable::Kind::exp;
    Styled result{{}, form.styles};
    result.styles[v] = style;
    for (const auto& term : form.terms) {
      Powers powers = term.first;
      const unsigned long own = powers[v];
      const unsigned long sines = hyperbolic ? 0 : std::exchange(powers[v + 1], 0);
      const auto add = [&](unsigned long k, const Rational& weight) {
        powers[v] = k;
        result.terms[powers] += weight * term.second;
      };
      const auto add_wave = [&](long m, bool odd, const Rational& weight) {
        if (m != 0 || !odd) {
          add(2 * static_cast<unsigned long>(std::labs(m)) + (odd ? 1 : 0),
              odd && m < 0 ? Rational(-weight) : weight);
        }
      };
      if (hyperbolic && style == Style::waves) {
        add_wave(static_cast<long>(2 * own) - static_cast<long>(d), false, 1);
        add_wave(static_cast<long>(2 * own) - static_cast<long>(d), true, 1);
      } else if (hyperbolic) {
        const std::vector<Rational> weights = binomial_product(own, d - own);
        for (unsigned long k = 0; k <= d; ++k) {
          add(style == Style::tangent ? k : d - k, weights[k]);
        }
      } else if (style == Style::waves) {
        // The real part of (z + 1/z)^own (z - 1/z)^sines / (2^own (2i)^sines), for z = exp(ia).
        const std::vector<Rational> weights = binomial_product(own, sines);
        const Rational scale(sines % 4 < 2 ? 1 : -1, 1UL << (own + sines));
        for (unsigned long k = 0; k < weights.size(); ++k) {
          add_wave(static_cast<long>(own + sines) - static_cast<long>(2 * k), sines % 2 == 1,
                   weights[k] * scale);
        }
      } else {
        add(style == Style::tangent ? sines : own, 1);
      }
    }
    std::erase_if(result.terms, [](const auto& term) { return term.second == 0; });
    return result;
  }

  [[nodiscard]] Expression call(Function function, const Rational& multiple, std::size_t v) const {
    return Expression::call(function, written_multiple(multiple, variables_[v].value.left()));
  }

  void multiply(WrittenProduct& product, const Powers& powers,
                const std::vector<Style>& styles) const {
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      const auto k = static_cast<long>(powers[v]);
      if (k == 0) {
        continue;
      }
      const bool hyperbolic = variables_[v].kind == Variable::Kind::exp;
      const Rational step(1, hyperbolic ? 2 : 1);
      if (styles[v] == Style::waves) {
        const Function even = hyperbolic ? Function::cosh : Function::cos;
        const Function odd = hyperbolic ? Function::sinh : Function::sin;
        product.multiply(call(k % 2 == 0 ? even : odd, step * (k / 2), v));
      } else if (styles[v] == Style::tangent) {
        product.multiply(call(hyperbolic ? Function::tanh : Function::tan, step, v), k);
      } else if (styles[v] == Style::cotangent) {
        product.multiply(call(hyperbolic ? Function::coth : Function::cot, step, v), k);
      } else if (hyperbolic && variables_[v].value.calls(Function::exp)) {
        product.multiply(call(Function::exp, k, v));
      } else {
        product.multiply(variables_[v].value, k);
      }
    }
  }

  /// With the highest degree in the names first.
  [[nodiscard]] std::vector<WrittenProduct> written_terms(const Styled& form) const {
    field_.spend(writing_work * static_cast<double>(form.terms.size()));
    std::multimap<unsigned long, WrittenProduct, std::greater<>> ordered;
    for (const auto& [powers, coefficient] : form.terms) {
      unsigned long total = 0;
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        total += is_name(v) ? powers[v] : 0;
      }
      multiply(ordered.emplace(total, WrittenProduct{coefficient})->second, powers, form.styles);
    }
    std::vector<WrittenProduct> terms;
    terms.reserve(ordered.size());
    for (auto& term : ordered) {
      terms.push_back(std::move(term.second));
    }
    return terms;
  }
  [[nodiscard]] Expression expanded(const Styled& form) const {
    return written_sum(written_terms(form));
  }

  /// Of a polynomial in the names. A difference takes up a minus sign.
  WrittenProduct factored_names(const Terms& terms) {
    RationalFunction::Factors factors = field_.polynomial(terms).factors();
    std::ranges::stable_sort(factors.powers, {},
                             [](const auto& power) { return power.first.size(); });
    WrittenProduct product{factors.unit};
    for (const auto& [factor, exponent] : factors.powers) {
      Styled form = styled(factor);
      if (form.terms.rbegin()->second < 0 && (exponent % 2 == 0 || product.unit < 0)) {
        negate_terms(form.terms);
        product.multiply(Expression(Rational(-1)), exponent);
      }
      product.multiply(expanded(form), exponent);
    }
    return product;
  }

  /// Collected by the variables that are `outer`. If `factored`, the others must be names.
  Expression collected(const Styled& form, const std::function<bool(std::size_t)>& outer,
                       bool factored) {
    std::map<Powers, Terms, std::greater<>> groups;
    for (const auto& [powers, coefficient] : form.terms) {
      Powers inside = powers;
      Powers outside(powers.size());
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        outside[v] = outer(v) ? std::exchange(inside[v], 0) : 0;
      }
      groups[outside].emplace(inside, coefficient);
    }
    if (groups.size() == 1) {
      return expanded(form);
    }
    std::vector<WrittenProduct> terms;
    terms.reserve(groups.size());
    for (const auto& [outside, inside] : groups) {
      WrittenProduct term;
      if (factored) {
        term = factored_names(inside);
      } else {
        Terms rest = inside;
        if (rest.begin()->second < 0) {
          negate_terms(rest);
          term.unit = -1;
        }
        term.unit *= take_content(rest);
        term.multiply(expanded({rest, form.styles}));
      }
      multiply(term, outside, form.styles);
      std::ranges::stable_sort(term.factors, {}, [](const auto& power) {
        const bool named = power.first.op() == Op::parameter;
        return std::pair(!named, named ? power.first.name() : "");
      });
      const bool bare_sum = abs(term.unit) == 1 && term.factors.size() == 1 &&
                            term.factors[0].second == 1 && inside.size() > 1;
      if (bare_sum) {
        std::ranges::move(written_terms({inside, form.styles}), std::back_inserter(terms));
      } else {
        terms.push_back(std::move(term));
      }
    }
    return written_sum(std::move(terms));
  }

  [[nodiscard]] bool is_name(std::size_t v) const {
    return variables_[v].kind == Variable::Kind::name;
  }

  Expression layout(const Styled& form) {
    Expression best = expanded(form);
    if (form.terms.size() > 2 && form.terms.size() <= most_terms_to_shorten) {
      const auto is_parameter = [&](std::size_t v) {
        return is_name(v) && variables_[v].value.op() != Op::t;
      };
      keep_shorter(best, collected(form, std::not_fn(is_parameter), true));
      keep_shorter(best, collected(
                             form, [&](std::size_t v) { return is_name(v); }, false));
    }
    return best;
  }

  /// The first of them, if several are.
  Styled shortest(const std::vector<Styled>& choices) {
    std::vector<std::size_t> lengths;
    lengths.reserve(choices.size());
    for (const Styled& choice : choices) {
      lengths.push_back(written_length(layout(choice)));
    }
    return choices[static_cast<std::size_t>(std::ranges::min_element(lengths) - lengths.begin())];
  }

  Field& field_;
  const std::vector<Variable>& variables_;
};

/// Names first, then sums, then calls.
void tidy(WrittenProduct& product) {
  product.join_tangents();
  std::ranges::stable_sort(product.factors, {}, [](const auto& power) {
    const Expression& base = power.first;
    return std::pair(base.uses_t(), base.operands().empty() ? 0 : base.op() == Op::call ? 2 : 1);
  });
}

/// The lowest exponent of each factor, if that is negative or all the products have the factor.
WrittenProduct shared_part(const std::vector<WrittenProduct>& products) {
  std::map<std::string, std::pair<Expression, std::vector<long>>> exponents;
  WrittenProduct shared{0};
  for (const WrittenProduct& product : products) {
    shared.unit = common_part(shared.unit, product.unit);
    for (const auto& [factor, exponent] : product.factors) {
      auto& entry = exponents[to_text(factor)];
      entry.first = factor;
      entry.second.push_back(exponent);
    }
  }
  for (const auto& [text, entry] : exponents) {
    const long lowest = std::ranges::min(entry.second);
    if (lowest < 0 || entry.second.size() == products.size()) {
      shared.multiply(entry.first, lowest);
    }
  }
  return shared;
}

struct FactoredMultiple {
  RationalFunction::Factors weight;
  Expression function;
};

Expression sum_in_style(Field& field, const std::vector<FactoredMultiple>& multiples,
                        ProductStyle style, const Environment<MpInterval>& usual) {
  std::vector<WrittenProduct> terms;
  terms.reserve(multiples.size());
  for (const FactoredMultiple& multiple : multiples) {
    terms.push_back(Shortener(field).product(multiple.weight, style, usual));
  }
  WrittenProduct whole = terms.size() > 1 ? shared_part(terms) : WrittenProduct{};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    terms[k].unit /= whole.unit;
    for (const auto& [factor, exponent] : whole.factors) {
      terms[k].multiply(factor, -exponent);
    }
    tidy(terms[k]);
    terms[k].multiply(multiples[k].function);
  }
  if (terms.size() == 1) {
    return terms[0].expression();
  }
  tidy(whole);
  whole.multiply(written_sum(std::move(terms)));
  return whole.expression();
}

} // namespace

Expression short_condition(Field& field, const RationalFunction& polynomial,
                           const KnownSign& known) {
  return Shortener(field).condition(polynomial, known);
}

Expression short_sum(Field& field, const std::vector<Multiple>& multiples,
                     const Environment<MpInterval>& usual) {
  std::vector<FactoredMultiple> present;
  for (const auto& [weight, function] : multiples) {
    // A weight may also be zero by the relation of a root.
    if (auto factors = field.factors(weight); factors.unit != 0) {
      present.push_back({std::move(factors), function});
    }
  }
  if (present.empty()) {
    return {};
  }
  const auto has = [&](Variable::Kind kind) {
    return std::ranges::count(field.variables(), kind, &Variable::kind) > 0;
  };
  Expression best = sum_in_style(field, present, {.hyperbolic = true}, usual);
  if (has(Variable::Kind::exp) || has(Variable::Kind::cosine)) {
    keep_shorter(best, sum_in_style(field, present, {.hyperbolic = true, .merged = true}, usual));
  }
  if (has(Variable::Kind::exp)) {
    keep_shorter(best, sum_in_style(field, present, {}, usual));
  }
  return best;
}

} // namespace ecspline::detail
