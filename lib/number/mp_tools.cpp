#include "number/mp_tools.hpp"

namespace ecspline::detail {

bool within(const MpInterval& size, const MpInterval& limit) {
  return is_defined(size) && is_defined(limit) && mpfr_sgn(limit.lower()) >= 0 &&
         mpfr_cmpabs(size.lower(), limit.lower()) <= 0 &&
         mpfr_cmpabs(size.upper(), limit.lower()) <= 0;
}

MpInterval power_of_two(long exponent) {
  MpInterval power = constant(MpInterval(), 1);
  mpfi_mul_2si(power.get(), power.get(), exponent);
  return power;
}

MpInterval least_magnitude(const MpInterval& a) {
  MpInterval bound;
  if (is_defined(a)) {
    mpfi_mig(&bound.get()->left, a.get());
    mpfr_set(&bound.get()->right, bound.lower(), MPFR_RNDU);
  }
  return bound;
}

MpInterval upper_end(const MpInterval& a) {
  MpInterval end(a.bits());
  mpfi_set_fr(end.get(), a.upper());
  return end;
}

std::optional<MpInterval> intersection(const MpInterval& a, const MpInterval& b) {
  if (!is_defined(a) || !is_defined(b)) {
    return undefined(a);
  }
  if (mpfr_less_p(a.upper(), b.lower()) != 0 || mpfr_less_p(b.upper(), a.lower()) != 0) {
    return std::nullopt;
  }
  MpInterval common(std::max(a.bits(), b.bits()));
  mpfi_intersect(common.get(), a.get(), b.get());
  return common;
}

mpz_class floor_of(const MpInterval& a) {
  mpz_class whole;
  mpfr_get_z(whole.get_mpz_t(), a.lower(), MPFR_RNDD);
  return whole;
}

Rational nearest_rational(const Rational& value, long bits) {
  MpInterval storage(bits);
  mpfr_set_q(&storage.get()->left, value.get_mpq_t(), MPFR_RNDN);
  return lower_rational(storage);
}

Matrix<MpInterval> halved(Matrix<MpInterval> terms, bool right) {
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    for (std::size_t k = 1; k < terms.rows(); ++k) {
      mpfi_div_2ui(terms(k, j).get(), terms(k, j).get(), k);
    }
    for (std::size_t low = 0; low + 1 < terms.rows(); ++low) {
      for (std::size_t k = terms.rows() - 1; k-- > low;) {
        (right ? mpfi_add : mpfi_sub)(terms(k, j).get(), terms(k, j).get(), terms(k + 1, j).get());
      }
    }
  }
  return terms;
}

} // namespace ecspline::detail
