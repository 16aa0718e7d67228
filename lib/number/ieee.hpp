#pragma once

#include <cfloat>
#include <concepts>
#include <limits>

// The build turns these flags off. This refuses them where they arrive in spite of that.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "ecspline's proofs rest on IEEE 754 arithmetic: do not compile it with -ffast-math"
#elif defined(__clang__) && defined(__x86_64__)
// Clang has no macro for the other parts of -ffast-math, but under them this pragma is an error.
#pragma float_control(except, on, push) // do not compile it with -ffast-math or its parts
#pragma float_control(pop)
#endif
static_assert(std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0,
              "ecspline's proofs need doubles that are rounded once, as IEEE 754 says");

namespace ecspline::detail {

// Where std::isfinite is not inlined, the linker keeps one copy for the whole program. That may be
// the caller's, which under -ffast-math calls everything finite.

template <std::floating_point Real>
bool is_finite(Real value) {
  return __builtin_isfinite(value);
}

template <std::floating_point Real>
bool is_nan(Real value) {
  return __builtin_isnan(value);
}

} // namespace ecspline::detail
