/* The bridges in a build without Calcium. */
#include "number/calcium_bridge.h"
#include "number/fraction_bridge.h"

#include <stddef.h>

const struct EcsplineCalcium* ecspline_calcium(void) {
  return NULL;
}

const struct EcsplineFractions* ecspline_fractions(void) {
  return NULL;
}
