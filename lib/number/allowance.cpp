#include "number/allowance.hpp"

#include <fmt/format.h>

namespace ecspline::detail {

double valid_effort(double effort) {
  if (effort != 1) {
    const FloatGuard guard; // To compare a NaN may trap.
    if (!(effort >= 1e-3 && effort <= 1e6)) {
      throw InputError(fmt::format("the effort must be from 0.001 to 1000000, not {}", effort));
    }
  }
  return effort;
}

} // namespace ecspline::detail
