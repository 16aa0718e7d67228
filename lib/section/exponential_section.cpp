#include "section/exponential_section.hpp"

#include "expression/constant.hpp"
#include "expression/exponential.hpp"
#include "number/budget.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

/// For each exponent, its highest power and one more: the smallest space that holds the
/// generators and is closed under differentiation.
using Closure = std::map<ComplexForm, std::size_t>;
/// The real and the imaginary part of each coefficient of one generator.
using Coordinates = std::map<std::pair<ExponentialTerm, bool>, NormalForm>;

enum class Independence : std::uint8_t { proved, disproved, open };

/// The lower, the better an entry serves as a pivot.
std::size_t pivot_cost(const Coordinates::value_type& entry) {
  const NormalForm& form = entry.second;
  return form.rational() ? 0 : form.size() + (form.expression().uses_parameters() ? 1000 : 0);
}

/// target = keep * target - drop * source. False if that grows too large.
bool combine_rows(Coordinates& target, const NormalForm& keep, const NormalForm& drop,
                  const Coordinates& source) {
  for (auto& [key, entry] : target) {
    entry = entry * keep;
  }
  for (const auto& [key, entry] : source) {
    target[key] = target[key] - drop * entry;
  }
  std::erase_if(target, [](const auto& entry) { return entry.second.is_zero(); });
  return std::ranges::all_of(
      target, [](const auto& entry) { return entry.second.size() <= budget::independence_terms; });
}

/// Elimination on the coefficients, with pivots that are not zero.
Independence eliminate_coefficients(std::vector<Coordinates> rows,
                                    std::vector<Expression>& assumed) {
  std::ranges::stable_sort(rows, {}, &Coordinates::size);
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    if (row->empty()) {
      return Independence::disproved;
    }
    std::vector<std::reference_wrapper<const Coordinates::value_type>> candidates(row->begin(),
                                                                                  row->end());
    std::ranges::stable_sort(candidates, {}, pivot_cost);
    const auto chosen = std::ranges::find_if(candidates, [&](const Coordinates::value_type& entry) {
      return require_nonzero(entry.second.expression(), assumed);
    });
    if (chosen == candidates.end()) {
      return Independence::open;
    }
    const auto& [key, pivot] = chosen->get();
    const std::optional<Rational> rational = pivot.rational();
    for (auto later = row + 1; later != rows.end(); ++later) {
      const auto entry = later->find(key);
      if (entry == later->end()) {
        continue;
      }
      const NormalForm drop = entry->second * NormalForm(rational ? 1 / *rational : Rational(1));
      if (!combine_rows(*later, rational ? NormalForm(Rational(1)) : pivot, drop, *row)) {
        return Independence::open;
      }
    }
  }
  return Independence::proved;
}

/// Exponents of different forms can still be equal.
bool exponents_differ(const Closure& closure, std::vector<Expression>& assumed) {
  for (auto first = closure.begin(); first != closure.end(); ++first) {
    for (auto second = std::next(first); second != closure.end(); ++second) {
      const NormalForm real = first->first.real - second->first.real;
      const NormalForm imaginary = first->first.imaginary - second->first.imaginary;
      if (real.rational().value_or(0) != 0 || imaginary.rational().value_or(0) != 0) {
        continue;
      }
      const auto squared = [](const NormalForm& form) {
        return raised(form.expression(), Expression(Rational(2)));
      };
      const Expression distance = real.is_zero() || imaginary.is_zero()
                                      ? (real + imaginary).expression()
                                      : squared(real) + squared(imaginary);
      if (!require_nonzero(distance, assumed)) {
        return false;
      }
    }
  }
  return true;
}

/// Appends functions whose derivatives span the part of V that has this exponent.
void append_functions(const Exponent& exponent, const Expression& t,
                      std::vector<Expression>& functions) {
  const auto call = [&](Function function, const Expression& slope) {
    return Expression::call(function, slope * t);
  };
  const long first = exponent.is_zero() ? 1 : 0;
  for (long k = first; k < first + static_cast<long>(exponent.multiplicity); ++k) {
    std::optional<Expression> common;
    const auto times = [&](const Expression& factor) { return common ? *common * factor : factor; };
    if (k > 0) {
      common = k == 1 ? t : raised(t, Expression::reduced_fraction(k, 1));
    }
    if (!exponent.real.is(0)) {
      common = times(call(Function::exp, exponent.real));
    }
    if (exponent.oscillates) {
      functions.push_back(times(call(Function::cos, exponent.imaginary)));
      common = times(call(Function::sin, exponent.imaginary));
    }
    functions.push_back(*common);
  }
}

void adopt_closure(SectionForm& form, Closure closure) {
  if (form.derivative == 1 && --closure[ComplexForm{}] == 0) {
    closure.erase(ComplexForm{});
  }
  std::vector<Exponent> exponents;
  for (const auto& [exponent, multiplicity] : closure) {
    if (exponent.imaginary.is_zero() || exponent.imaginary.leads_positive()) {
      exponents.push_back({exponent.real.expression(), exponent.imaginary.expression(),
                           !exponent.imaginary.is_zero(), multiplicity});
    }
  }
  adopt_exponents(form, std::move(exponents));
}

} // namespace

void adopt_exponents(SectionForm& form, std::vector<Exponent> exponents) {
  const Expression t = Expression::symbol(Op::t);
  form.exponents = std::move(exponents);
  form.derivative = 1;
  form.functions.clear();
  form.functions.reserve(form.generators.size());
  for (const Exponent& exponent : form.exponents) {
    append_functions(exponent, t, form.functions);
  }
  form.dimension = form.functions.size();
}

std::size_t polynomial_dimension(const SectionForm& form) {
  const auto zero = std::ranges::find_if(form.exponents, &Exponent::is_zero);
  return zero == form.exponents.end() ? 0 : zero->multiplicity;
}

SectionForm differentiated(SectionForm form, std::size_t times) {
  std::vector<Exponent> exponents = form.exponents;
  for (Exponent& exponent : exponents) {
    exponent.multiplicity -= exponent.is_zero() ? std::min(times, exponent.multiplicity) : 0;
  }
  std::erase_if(exponents, [](const Exponent& each) { return each.multiplicity == 0; });
  adopt_exponents(form, std::move(exponents));
  return form;
}

bool require_nonzero(const Expression& value, std::vector<Expression>& assumed) {
  if (!value.is_constant()) {
    return false; // It depends on the knot.
  }
  if (value.uses_parameters()) {
    assumed.push_back(value);
    return true;
  }
  return is_nonzero(constant_sign(value));
}

/// m independent functions inside a closure of dimension m span it.
void recognise_exponential(SectionForm& form, Op variable) {
  Closure closure;
  std::vector<Coordinates> rows;
  for (const Expression& generator : form.generators) {
    const std::optional<ExponentialPolynomial> expanded = expand_exponential(generator, variable);
    if (!expanded) {
      return;
    }
    Coordinates& row = rows.emplace_back();
    for (const auto& [term, weight] : *expanded) {
      closure[term.exponent] = std::max(closure[term.exponent], term.power + 1);
      row[{term, false}] = weight.real;
      row[{term, true}] = weight.imaginary;
    }
    std::erase_if(row, [](const auto& entry) { return entry.second.is_zero(); });
  }
  std::size_t dimension = 0;
  for (const auto& [exponent, multiplicity] : closure) {
    dimension += multiplicity;
  }
  form.zero_order_bound = dimension;

  std::vector<Expression> assumed;
  const Independence found =
      dimension < rows.size() ? Independence::disproved : eliminate_coefficients(rows, assumed);
  if (found == Independence::disproved) {
    throw_dependent(form);
  }
  if (found == Independence::proved && dimension == rows.size() &&
      exponents_differ(closure, assumed)) {
    form.nonzero = std::move(assumed);
    adopt_closure(form, std::move(closure));
  }
}

} // namespace ecspline::detail
