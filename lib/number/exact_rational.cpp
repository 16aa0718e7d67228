#include "number/exact_rational.hpp"

#include <cassert>
#include <utility>

namespace ecspline::detail {
namespace {

ExactRational bounded(const ExactRational& like, Rational value) {
  if (bit_size(value) > like.max_bits) {
    return undefined(like);
  }
  return {std::move(value), like.max_bits};
}

ExactRational root(const ExactRational& like, const Rational& value, unsigned long degree) {
  Rational result;
  const bool exact = (value >= 0 || degree % 2 == 1) &&
                     mpz_root(result.get_num_mpz_t(), value.get_num_mpz_t(), degree) != 0 &&
                     mpz_root(result.get_den_mpz_t(), value.get_den_mpz_t(), degree) != 0;
  return exact ? bounded(like, std::move(result)) : undefined(like);
}

/// Rational only at the whole powers of a base that is no power itself.
ExactRational logarithm(const ExactRational& like, Rational value, long base) {
  if (value <= 0) {
    return undefined(like);
  }
  const mpz_class factor = base;
  const auto remove = [&](mpz_ptr part) {
    return static_cast<long>(mpz_remove(part, part, factor.get_mpz_t()));
  };
  const long exponent = remove(value.get_num_mpz_t()) - remove(value.get_den_mpz_t());
  return value == 1 ? bounded(like, exponent) : undefined(like);
}

} // namespace

ExactRational operator+(const ExactRational& a, const ExactRational& b) {
  return a.value && b.value ? bounded(a, *a.value + *b.value) : undefined(a);
}

ExactRational operator-(const ExactRational& a, const ExactRational& b) {
  return a.value && b.value ? bounded(a, *a.value - *b.value) : undefined(a);
}

ExactRational operator*(const ExactRational& a, const ExactRational& b) {
  return a.value && b.value ? bounded(a, *a.value * *b.value) : undefined(a);
}

ExactRational operator/(const ExactRational& a, const ExactRational& b) {
  return a.value && b.value && *b.value != 0 ? bounded(a, *a.value / *b.value) : undefined(a);
}

ExactRational operator-(const ExactRational& a) {
  return a.value ? bounded(a, -*a.value) : a;
}

ExactRational elementary(Function function, const ExactRational& a) {
  if (!a.value) {
    return a;
  }
  switch (function) {
  case Function::sqrt:
    return root(a, *a.value, 2);
  case Function::cbrt:
    return root(a, *a.value, 3);
  case Function::abs:
    return *a.value < 0 ? -a : a;
  case Function::log10:
    return logarithm(a, *a.value, 10);
  case Function::log2:
    return logarithm(a, *a.value, 2);
  // By Lindemann's theorem, each of the others is rational at one rational point at most.
  case Function::sec:
  case Function::sech:
  case Function::exp:
  case Function::cos:
  case Function::cosh:
    return *a.value == 0 ? constant(a, 1) : undefined(a);
  case Function::log:
  case Function::acos:
  case Function::acosh:
    return *a.value == 1 ? constant(a, 0) : undefined(a);
  case Function::cot:
  case Function::coth:
  case Function::csc:
  case Function::csch:
    return undefined(a);
  default:
    return *a.value == 0 ? a : undefined(a);
  }
}

ExactRational constant(const ExactRational& like, long value) {
  return bounded(like, value);
}

ExactRational constant(const ExactRational& like, const Rational& value) {
  assert(is_well_formed(value));
  return bounded(like, value);
}

ExactRational pi(const ExactRational& like) {
  return undefined(like);
}

ExactRational undefined(const ExactRational& like) {
  return {std::nullopt, like.max_bits};
}

Sign sign(const ExactRational& a) {
  return a.value ? sign_of_integer(sgn(*a.value)) : Sign::unknown;
}

double pivot_score(const ExactRational& a) {
  return a.value ? -static_cast<double>(bit_size(*a.value)) : 0;
}

MpInterval to_interval(const ExactRational& a) {
  return a.value ? MpInterval(*a.value, 64) : undefined(MpInterval());
}

Rational simplest_between(const Rational& lower, const Rational& upper) {
  if (upper < 0) {
    return -simplest_between(-upper, -lower);
  }
  if (lower <= 0) {
    return 0;
  }
  // The continued fractions of both ends agree up to the first place where an integer fits.
  Rational low = lower;
  Rational high = upper;
  mpz_class numerator = 1;
  mpz_class denominator = 0;
  mpz_class earlier_numerator = 0;
  mpz_class earlier_denominator = 1;
  for (;;) {
    mpz_class term = low.get_num() / low.get_den();
    const bool last = term == low || term + 1 <= high;
    if (last && term != low) {
      ++term;
    }
    earlier_numerator += term * numerator;
    earlier_denominator += term * denominator;
    std::swap(numerator, earlier_numerator);
    std::swap(denominator, earlier_denominator);
    if (last) {
      return {numerator, denominator};
    }
    Rational next_low = 1 / (high - term);
    high = 1 / (low - term);
    low = std::move(next_low);
  }
}

} // namespace ecspline::detail
