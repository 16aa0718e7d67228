#pragma once

#include <boost/test/unit_test.hpp>

#include <cfenv>
#include <functional>
#include <utility>
#include <vector>

#if defined(__x86_64__) && defined(__GLIBC__)
#include <fpu_control.h>
#include <xmmintrin.h>
#endif

namespace ecspline::test {

/// What a caller may have done to the processor, each with a function that does it.
inline std::vector<std::pair<const char*, std::function<void()>>> float_environments() {
  return {
    {"upward", [] { std::fesetround(FE_UPWARD); }},
        {"downward", [] { std::fesetround(FE_DOWNWARD); }},
        {"toward zero", [] { std::fesetround(FE_TOWARDZERO); }},
#if defined(__x86_64__) && defined(__GLIBC__)
        {"flush to zero", [] { _mm_setcsr(_mm_getcsr() | 0x8040U); }},
        {"traps", [] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW); }},
        {"x87 at 53 bits", [] {
           const fpu_control_t control = (_FPU_DEFAULT & ~_FPU_EXTENDED) | _FPU_DOUBLE;
           _FPU_SETCW(control);
         }},
#endif
  };
}

/// The settings of the processor, without the flags that operations raise.
inline unsigned long float_settings() {
#if defined(__x86_64__) && defined(__GLIBC__)
  fpu_control_t control = 0;
  _FPU_GETCW(control);
  return (static_cast<unsigned long>(control) << 32U) | (_mm_getcsr() & ~0x3FU);
#else
  return static_cast<unsigned long>(std::fegetround());
#endif
}

/// `work` must return the same in each environment as in the default one, and leave it as it was.
/// It should do no floating-point arithmetic of its own.
template <class Work>
void expect_same_in_every_environment(const Work& work) {
  struct Restore {
    ~Restore() { std::fesetenv(FE_DFL_ENV); }
  };
  const auto expected = work();
  for (const auto& environment : float_environments()) {
    bool kept = false;
    const auto found = [&] {
      const Restore restore;
      std::feclearexcept(FE_ALL_EXCEPT);
      environment.second();
      const unsigned long before = float_settings();
      auto result = work();
      kept = float_settings() == before;
      return result;
    }();
    BOOST_TEST((found == expected), "the result changes with " << environment.first);
    BOOST_TEST(kept, "the caller loses " << environment.first);
  }
}

} // namespace ecspline::test
