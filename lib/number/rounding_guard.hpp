#pragma once

#include "number/ieee.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include <cfenv>
#include <optional>

namespace ecspline::detail {

/// Gives doubles in a block the default environment (round to nearest, no traps, subnormals kept),
/// and the caller their own back afterwards. It is for loops so short that a RoundingGuard would
/// slow them.
///
/// The optimiser does not know that arithmetic depends on the environment. So a guard stands in
/// an entry point whose arithmetic is in the functions that it calls, or reads and writes memory.
class DoubleGuard {
public:
  DoubleGuard(const DoubleGuard&) = delete;
  DoubleGuard& operator=(const DoubleGuard&) = delete;

#if defined(__x86_64__)
  // Doubles use only the SSE unit, whose register is far cheaper to reach than all of fenv_t.
  DoubleGuard() : saved_(_mm_getcsr()) {
    if (!is_default(saved_)) {
      _mm_setcsr(default_control);
    }
    fence();
  }
  ~DoubleGuard() {
    fence();
    if (!is_default(saved_)) {
      _mm_setcsr(saved_);
    }
  }

  /// Whether doubles now behave as they do under a guard.
  static bool holds() {
    return is_default(_mm_getcsr());
  }

private:
  static constexpr unsigned default_control = 0x1F80;
  static constexpr unsigned status_flags = 0x3F;
  static bool is_default(unsigned control) {
    return (control & ~status_flags) == default_control;
  }

  unsigned saved_;
#else
  DoubleGuard() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
    fence();
  }
  ~DoubleGuard() {
    fence();
    std::fesetenv(&saved_);
  }

  static bool holds() {
    return std::fegetround() == FE_TONEAREST;
  }

private:
  std::fenv_t saved_{};
#endif

  /// Keeps loads of operands and stores of results inside the block.
  static void fence() {
    asm volatile("" ::: "memory");
  }
};

#if defined(__x86_64__)
/// The x87 unit has settings of its own. They give long double its precision, and tell the C
/// library how to round.
class X87Guard {
public:
  X87Guard() {
    constexpr unsigned short default_control = 0x37F;
    unsigned short control = 0;
    asm volatile("fnstcw %0" : "=m"(control));
    if (control != default_control) {
      // With its flags, or one raised in the block would spring a trap of the caller's later.
      std::fegetenv(&saved_.emplace());
      std::fesetenv(FE_DFL_ENV);
    }
  }
  X87Guard(const X87Guard&) = delete;
  X87Guard& operator=(const X87Guard&) = delete;
  ~X87Guard() {
    if (saved_) {
      std::fesetenv(&*saved_);
    }
  }

private:
  std::optional<std::fenv_t> saved_;
};
#endif

/// As DoubleGuard, for all the built-in floating-point types.
class RoundingGuard {
#if defined(__x86_64__)
  X87Guard x87_;
#endif
  DoubleGuard doubles_;
};

} // namespace ecspline::detail
