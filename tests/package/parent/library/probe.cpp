#include "number/ieee.hpp"

namespace {

/// A number of which the compiler knows nothing.
double hidden(double value) {
  const volatile double copy = value;
  return copy;
}

} // namespace

/// The first rule of IEEE 754 that is broken here, or null.
const char* broken_rule() {
  const double one = hidden(1);
  const double tiny = hidden(0x1p-60);
  if (hidden((one + tiny) - one) != 0) {
    return "sums are regrouped";
  }
  if (hidden(hidden(49) / 49) != 1) {
    return "a division is a product with the reciprocal";
  }
  const double above = hidden(1 + 0x1p-30);
  if (hidden(above * above - (1 + 0x1p-29)) != 0) {
    return "a product is fused with a sum";
  }
  if (ecspline::detail::is_finite(one / hidden(0)) ||
      !ecspline::detail::is_nan(hidden(0) / hidden(0))) {
    return "every number counts as finite";
  }
  if (hidden(1 + 0x1p-40) == one || hidden(0.1) == hidden(0.1F)) {
    return "constants are floats";
  }
  return hidden(hidden(0x1p-1022) / 2) == 0 ? "loading the library turns on flush-to-zero"
                                            : nullptr;
}
