#pragma once

#include "number/float_guard.hpp"

#include <ecspline/error.hpp>
#include <ecspline/monitor.hpp>

#include <algorithm>

namespace ecspline::detail {

/// What the caller allows a computation: it may be stopped, and it has a multiple of the usual
/// work.
struct Allowance : Monitor {
  double effort = 1;

  /// At least 1, and small enough to be multiplied by any count of intervals.
  [[nodiscard]] long scaled(double usual) const {
    return usual * effort >= 1 ? static_cast<long>(std::min(usual * effort, 1e12)) : 1;
  }
  /// For an inner step, whose progress is not that of the call.
  [[nodiscard]] Allowance quiet() const { return {{.cancelled = cancelled}, effort}; }
};

/// Throws InputError unless it is in range.
double valid_effort(double effort);

/// From one of the public structs of options.
template <class Options>
Allowance allowance_of(const Options& options) {
  if constexpr (requires { options.effort; }) {
    return {options.monitor, valid_effort(options.effort)};
  } else {
    return {options.monitor};
  }
}

inline bool is_cancelled(const Monitor& monitor) {
  if (!monitor.cancelled) {
    return false;
  }
  const FloatGuard::Pause pause;
  return monitor.cancelled();
}

inline void poll(const Monitor& monitor) {
  if (is_cancelled(monitor)) {
    throw Cancelled();
  }
}

/// For steps so short that a poll in each would slow them.
inline void poll_now_and_then(const Monitor& monitor, std::size_t step) {
  constexpr std::size_t steps_between_polls = 256;
  if (step % steps_between_polls == 0) {
    poll(monitor);
  }
}

inline void report(const Monitor& monitor, std::string_view stage, std::size_t done,
                   std::size_t total) {
  poll(monitor);
  if (monitor.progress) {
    // Volatile keeps the division ahead of the pause, where the caller's traps are off.
    const volatile double fraction = static_cast<double>(done) / static_cast<double>(total);
    const FloatGuard::Pause pause;
    monitor.progress(stage, double{fraction});
  }
}

/// For steps so short that a report of each would slow them.
inline void report_now_and_then(const Monitor& monitor, std::string_view stage, std::size_t done,
                                std::size_t total) {
  constexpr std::size_t steps_between_reports = 64;
  if (done % steps_between_reports == 0) {
    report(monitor, stage, done, total);
  }
}

} // namespace ecspline::detail
