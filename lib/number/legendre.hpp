#pragma once

#include "number/mp_interval.hpp"

namespace ecspline::detail {

struct LegendreValues {
  MpInterval last;
  MpInterval before;
};

/// P_n and P_(n-1), in place, since Gauss rules spend their time here. Widths grow by up to 1.3
/// bits a step.
inline LegendreValues legendre_values(unsigned long n, const MpInterval& x) {
  LegendreValues values{x, constant(x, 1)};
  MpInterval next(x.bits());
  for (unsigned long k = 1; k < n; ++k) {
    mpfi_mul(next.get(), x.get(), values.last.get());
    mpfi_mul_ui(next.get(), next.get(), 2 * k + 1);
    mpfi_mul_ui(values.before.get(), values.before.get(), k);
    mpfi_sub(next.get(), next.get(), values.before.get());
    mpfi_div_ui(values.before.get(), next.get(), k + 1);
    std::swap(values.before, values.last);
  }
  return values;
}

} // namespace ecspline::detail
