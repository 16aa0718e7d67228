#include "number/rational_function.hpp"

#include "number/fraction_bridge.h"

namespace ecspline::detail {
namespace {

// At an effort of 1. FLINT cannot be interrupted, so they also keep each of its calls short. A term
// counts once more for each 256 bits of the longest coefficient.
constexpr double most_formula_terms = 20'000;
constexpr double most_formula_degree = 1000;
constexpr double most_term_pairs = 1e7; ///< In one operation.
constexpr double most_formula_work = 1e9;

// In pairs of terms: what a call costs, and a term in a common divisor or in a factorisation.
constexpr double call_work = 300;
constexpr double divisor_work = 100;
constexpr double factoring_work = 2000;

const EcsplineFractions& fractions() {
  return *ecspline_fractions();
}

double weighted_terms(const EcsplineShape& shape) {
  return static_cast<double>(std::max(shape.numerator_terms, shape.denominator_terms)) *
         (1 + static_cast<double>(shape.bits) / 256);
}

} // namespace

void throw_formulas_too_large() {
  throw UndecidedError("the formulas grow too large; free fewer parameters, or raise the effort");
}

FunctionField::FunctionField(std::size_t variables, Allowance allowance)
    : variables_(std::max<std::size_t>(variables, 1)), allowance_(std::move(allowance)) {
  if (ecspline_fractions() == nullptr) {
    throw UndecidedError(
        "formulas need FLINT with Calcium, and this build of ecspline has neither");
  }
  // FLINT's caches belong to a thread, and would be lost when it ends.
  struct Caches {
    ~Caches() { fractions().release_caches(); }
  };
  thread_local const Caches caches;
  ring_ = fractions().new_ring(static_cast<long>(variables_));
}

FunctionField::~FunctionField() {
  fractions().free_ring(ring_);
}

void FunctionField::spend(double work) {
  constexpr double work_between_polls = 1e5;
  // A term is as long as the list of variables.
  spent_ += work * (1 + static_cast<double>(variables_) / 32);
  if (spent_ > most_formula_work * allowance_.effort) {
    throw_formulas_too_large();
  }
  if (spent_ >= next_poll_) {
    next_poll_ = spent_ + work_between_polls;
    poll(allowance_);
  }
}

RationalFunction FunctionField::number(const Rational& value) {
  return {this, fractions().number(ring_, value.get_mpq_t())};
}

RationalFunction FunctionField::variable(std::size_t index) {
  Powers powers(variables_);
  powers.at(index) = 1;
  return polynomial({{powers, Rational(1)}});
}

RationalFunction FunctionField::polynomial(const Terms& terms) {
  mpz_class common = 1;
  for (const auto& term : terms) {
    common = lcm(common, term.second.get_den());
  }
  EcsplineFraction* const sum = fractions().number(ring_, Rational().get_mpq_t());
  const RationalFunction whole(this, sum);
  Powers padded;
  for (const auto& [powers, coefficient] : terms) {
    if (coefficient != 0) {
      const Rational scaled = coefficient * common;
      padded = powers;
      padded.resize(variables_);
      fractions().append(ring_, sum, scaled.get_num_mpz_t(), padded.data());
    }
  }
  return whole / number(Rational(common));
}

RationalFunction::RationalFunction(FunctionField* field, EcsplineFraction* value) : field_(field) {
  if (value != nullptr) {
    value_.reset(value, [ring = field->ring_](EcsplineFraction* owned) {
      fractions().free_fraction(ring, owned);
    });
  }
}

RationalFunction RationalFunction::combined(int operation, const RationalFunction& other) const {
  if (!value_ || !other.value_ || (operation == ecspline_quotient && sign(other) == Sign::zero)) {
    return undefined(*this);
  }
  const double effort = field_->allowance_.effort;
  const EcsplineShape first = fractions().shape(value_.get());
  const EcsplineShape second = fractions().shape(other.value_.get());
  const bool plain = first.denominator_terms == 1 && second.denominator_terms == 1 &&
                     operation != ecspline_quotient;
  const double terms = weighted_terms(first) + weighted_terms(second);
  const double pairs = plain && operation != ecspline_product
                           ? terms
                           : weighted_terms(first) * weighted_terms(second);
  if (pairs > most_term_pairs * effort) {
    throw_formulas_too_large();
  }
  field_->spend(call_work + pairs + (plain ? terms : divisor_work * terms));
  RationalFunction result(
      field_, fractions().apply(field_->ring_, static_cast<EcsplineFractionOperation>(operation),
                                value_.get(), other.value_.get()));
  if (weighted_terms(fractions().shape(result.value_.get())) > most_formula_terms * effort ||
      static_cast<double>(fractions().degree(field_->ring_, result.value_.get())) >
          most_formula_degree * std::max(effort, 1.0)) {
    throw_formulas_too_large();
  }
  return result;
}

RationalFunction operator+(const RationalFunction& a, const RationalFunction& b) {
  return a.combined(ecspline_sum, b);
}

RationalFunction operator-(const RationalFunction& a, const RationalFunction& b) {
  return a.combined(ecspline_difference, b);
}

RationalFunction operator*(const RationalFunction& a, const RationalFunction& b) {
  return a.combined(ecspline_product, b);
}

RationalFunction operator/(const RationalFunction& a, const RationalFunction& b) {
  return a.combined(ecspline_quotient, b);
}

bool operator==(const RationalFunction& a, const RationalFunction& b) {
  return a.value_ && b.value_ && fractions().equal(a.ring(), a.value_.get(), b.value_.get()) != 0;
}

Sign sign(const RationalFunction& a) {
  return a.value_ ? sign_of_integer(fractions().shape(a.value_.get()).sign) : Sign::unknown;
}

RationalFunction RationalFunction::numerator() const {
  return {field_, fractions().part(ring(), value_.get(), 0)};
}

RationalFunction RationalFunction::denominator() const {
  return {field_, fractions().part(ring(), value_.get(), 1)};
}

Terms RationalFunction::terms() const {
  const long count = fractions().shape(value_.get()).numerator_terms;
  field_->spend(divisor_work * static_cast<double>(count));
  Terms result;
  Powers powers(field_->variables_);
  Rational coefficient;
  for (long k = 0; k < count; ++k) {
    fractions().term(ring(), value_.get(), k, coefficient.get_mpq_t(), powers.data());
    result.emplace_hint(result.end(), powers, coefficient);
  }
  return result;
}

std::size_t RationalFunction::size() const {
  const EcsplineShape shape = fractions().shape(value_.get());
  return static_cast<std::size_t>(shape.numerator_terms + shape.denominator_terms);
}

std::optional<Rational> RationalFunction::rational() const {
  if (fractions().is_number(ring(), value_.get()) == 0) {
    return std::nullopt;
  }
  return sign(*this) == Sign::zero ? Rational() : terms().begin()->second;
}

RationalFunction RationalFunction::derivative(std::size_t variable) const {
  const auto slope = [&](const RationalFunction& a) -> RationalFunction {
    return {field_, fractions().derivative(ring(), a.value_.get(), static_cast<long>(variable))};
  };
  const RationalFunction below = denominator();
  return (slope(*this) - *this * slope(below)) / below;
}

RationalFunction::Factors RationalFunction::factors() const {
  constexpr long room = 1024;
  Factors result{Rational(1), {}};
  std::vector<EcsplineFraction*> found(room);
  std::vector<long> exponents(room);
  for (const long side : {1, -1}) {
    const RationalFunction part = side > 0 ? numerator() : denominator();
    const auto degree = static_cast<double>(fractions().degree(ring(), part.value_.get()));
    field_->spend(factoring_work * (1 + degree * degree / 64) *
                  weighted_terms(fractions().shape(part.value_.get())));
    mpz_class unit;
    const long count = fractions().factor(ring(), part.value_.get(), unit.get_mpz_t(), found.data(),
                                          exponents.data(), room);
    if (count < 0) {
      throw_formulas_too_large();
    }
    result.unit = side > 0 ? Rational(unit) : Rational(result.unit / unit);
    for (std::size_t k = 0; k < static_cast<std::size_t>(count); ++k) {
      result.powers.emplace_back(RationalFunction(field_, found[k]), side * exponents[k]);
    }
  }
  return result;
}

} // namespace ecspline::detail
