#pragma once

/* FLINT's quotients of polynomials, reached as Calcium is: through a table of functions. */

#include <gmp.h>

#ifdef __cplusplus
extern "C" {
#endif

struct EcsplineRing;
struct EcsplineFraction;

enum EcsplineFractionOperation {
  ecspline_sum,
  ecspline_difference,
  ecspline_product,
  ecspline_quotient
};

struct EcsplineShape {
  long numerator_terms;
  long denominator_terms;
  /* The length of the longest coefficient. */
  long bits;
  /* Of the leading coefficient. */
  int sign;
};

/* Every fraction that a function returns is new, and is the caller's to free. */
struct EcsplineFractions {
  struct EcsplineRing* (*new_ring)(long variables);
  void (*free_ring)(struct EcsplineRing*);
  void (*free_fraction)(struct EcsplineRing*, struct EcsplineFraction*);

  struct EcsplineFraction* (*number)(struct EcsplineRing*, mpq_srcptr);
  /* For building a polynomial, from its leading term down. The coefficient is not zero. */
  void (*append)(struct EcsplineRing*, struct EcsplineFraction*, mpz_srcptr coefficient,
                 const unsigned long* powers);
  /* A divisor is not zero. */
  struct EcsplineFraction* (*apply)(struct EcsplineRing*, enum EcsplineFractionOperation,
                                    const struct EcsplineFraction*, const struct EcsplineFraction*);
  struct EcsplineFraction* (*part)(struct EcsplineRing*, const struct EcsplineFraction*,
                                   int denominator);
  /* Of the numerator. */
  struct EcsplineFraction* (*derivative)(struct EcsplineRing*, const struct EcsplineFraction*,
                                         long variable);

  int (*equal)(struct EcsplineRing*, const struct EcsplineFraction*,
               const struct EcsplineFraction*);
  struct EcsplineShape (*shape)(const struct EcsplineFraction*);
  /* The highest power of a variable. */
  long (*degree)(struct EcsplineRing*, const struct EcsplineFraction*);
  int (*is_number)(struct EcsplineRing*, const struct EcsplineFraction*);
  /* A term of the numerator, over the leading coefficient of the denominator. */
  void (*term)(struct EcsplineRing*, const struct EcsplineFraction*, long index,
               mpq_ptr coefficient, unsigned long* powers);
  /* Of the numerator. It fills `factors` and `exponents` and returns their number, or -1 if it
     fails or they are more than `room`. */
  long (*factor)(struct EcsplineRing*, const struct EcsplineFraction*, mpz_ptr unit,
                 struct EcsplineFraction** factors, long* exponents, long room);
  /* Frees the caches that FLINT keeps for the calling thread. */
  void (*release_caches)(void);
};

/* Null in a build without Calcium. */
const struct EcsplineFractions* ecspline_fractions(void);

#ifdef __cplusplus
}
#endif
