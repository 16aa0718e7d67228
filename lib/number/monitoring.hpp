#pragma once

#include "number/float_guard.hpp"

#include <ecspline/error.hpp>
#include <ecspline/monitor.hpp>

namespace ecspline::detail {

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
