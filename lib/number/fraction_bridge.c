#include "number/fraction_bridge.h"

#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <fmpz_mpoly_q.h>

struct EcsplineRing {
  fmpz_mpoly_ctx_t context;
};

struct EcsplineFraction {
  fmpz_mpoly_q_t value;
};

typedef struct EcsplineRing Ring;
typedef struct EcsplineFraction Fraction;

static Ring* new_ring(long variables) {
  Ring* ring = flint_malloc(sizeof *ring);
  fmpz_mpoly_ctx_init(ring->context, variables, ORD_LEX);
  return ring;
}

static void free_ring(Ring* ring) {
  fmpz_mpoly_ctx_clear(ring->context);
  flint_free(ring);
}

static Fraction* new_fraction(Ring* ring) {
  Fraction* result = flint_malloc(sizeof *result);
  fmpz_mpoly_q_init(result->value, ring->context);
  return result;
}

static void free_fraction(Ring* ring, Fraction* a) {
  fmpz_mpoly_q_clear(a->value, ring->context);
  flint_free(a);
}

static Fraction* from_polynomial(Ring* ring, const fmpz_mpoly_t polynomial) {
  Fraction* result = new_fraction(ring);
  fmpz_mpoly_set(fmpz_mpoly_q_numref(result->value), polynomial, ring->context);
  return result;
}

static Fraction* from_number(Ring* ring, mpq_srcptr number) {
  Fraction* result = new_fraction(ring);
  fmpq_t value;
  fmpq_init(value);
  fmpq_set_mpq(value, number);
  fmpz_mpoly_q_set_fmpq(result->value, value, ring->context);
  fmpq_clear(value);
  return result;
}

static void append_term(Ring* ring, Fraction* a, mpz_srcptr coefficient,
                        const unsigned long* powers) {
  fmpz_t value;
  fmpz_init(value);
  fmpz_set_mpz(value, coefficient);
  fmpz_mpoly_push_term_fmpz_ui(fmpz_mpoly_q_numref(a->value), value, powers, ring->context);
  fmpz_clear(value);
}

static Fraction* combine(Ring* ring, enum EcsplineFractionOperation operation, const Fraction* a,
                         const Fraction* b) {
  Fraction* result = new_fraction(ring);
  switch (operation) {
  case ecspline_sum:
    fmpz_mpoly_q_add(result->value, a->value, b->value, ring->context);
    break;
  case ecspline_difference:
    fmpz_mpoly_q_sub(result->value, a->value, b->value, ring->context);
    break;
  case ecspline_product:
    fmpz_mpoly_q_mul(result->value, a->value, b->value, ring->context);
    break;
  case ecspline_quotient:
    fmpz_mpoly_q_div(result->value, a->value, b->value, ring->context);
    break;
  }
  return result;
}

static Fraction* part_of(Ring* ring, const Fraction* a, int denominator) {
  return from_polynomial(ring, denominator ? fmpz_mpoly_q_denref(a->value)
                                           : fmpz_mpoly_q_numref(a->value));
}

static Fraction* derivative_of(Ring* ring, const Fraction* a, long variable) {
  Fraction* result = new_fraction(ring);
  fmpz_mpoly_derivative(fmpz_mpoly_q_numref(result->value), fmpz_mpoly_q_numref(a->value), variable,
                        ring->context);
  return result;
}

static int are_equal(Ring* ring, const Fraction* a, const Fraction* b) {
  return fmpz_mpoly_q_equal(a->value, b->value, ring->context);
}

static struct EcsplineShape shape_of(const Fraction* a) {
  const fmpz_mpoly_struct* above = fmpz_mpoly_q_numref(a->value);
  const fmpz_mpoly_struct* below = fmpz_mpoly_q_denref(a->value);
  const long above_bits = fmpz_mpoly_max_bits(above);
  const long below_bits = fmpz_mpoly_max_bits(below);
  const struct EcsplineShape shape = {above->length, below->length,
                                      FLINT_MAX(FLINT_ABS(above_bits), FLINT_ABS(below_bits)),
                                      above->length == 0 ? 0 : fmpz_sgn(above->coeffs)};
  return shape;
}

static long degree_of(Ring* ring, const Fraction* a) {
  const slong count = fmpz_mpoly_ctx_nvars(ring->context);
  slong* degrees = flint_malloc(2 * (size_t)count * sizeof *degrees);
  slong highest = 0;
  fmpz_mpoly_degrees_si(degrees, fmpz_mpoly_q_numref(a->value), ring->context);
  fmpz_mpoly_degrees_si(degrees + count, fmpz_mpoly_q_denref(a->value), ring->context);
  for (slong k = 0; k < 2 * count; ++k) {
    highest = FLINT_MAX(highest, degrees[k]);
  }
  flint_free(degrees);
  return highest;
}

static int is_number(Ring* ring, const Fraction* a) {
  return fmpz_mpoly_q_is_fmpq(a->value, ring->context);
}

static void term_of(Ring* ring, const Fraction* a, long index, mpq_ptr coefficient,
                    unsigned long* powers) {
  fmpz_get_mpz(mpq_numref(coefficient), fmpz_mpoly_q_numref(a->value)->coeffs + index);
  fmpz_get_mpz(mpq_denref(coefficient), fmpz_mpoly_q_denref(a->value)->coeffs);
  mpq_canonicalize(coefficient);
  fmpz_mpoly_get_term_exp_ui(powers, fmpz_mpoly_q_numref(a->value), index, ring->context);
}

static long factor_numerator(Ring* ring, const Fraction* a, mpz_ptr unit, Fraction** factors,
                             long* exponents, long room) {
  long count = -1;
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_factor_init(found, ring->context);
  if (fmpz_mpoly_factor(found, fmpz_mpoly_q_numref(a->value), ring->context) &&
      found->num <= room) {
    count = found->num;
    fmpz_get_mpz(unit, found->constant);
    for (long k = 0; k < count; ++k) {
      factors[k] = from_polynomial(ring, found->poly + k);
      exponents[k] = fmpz_get_si(found->exp + k);
    }
  }
  fmpz_mpoly_factor_clear(found, ring->context);
  return count;
}

const struct EcsplineFractions* ecspline_fractions(void) {
  static const struct EcsplineFractions table = {
      new_ring,  free_ring, free_fraction, from_number,      append_term,
      combine,   part_of,   derivative_of, are_equal,        shape_of,
      degree_of, is_number, term_of,       factor_numerator, flint_cleanup};
  return &table;
}
