#include "plot/progress.hpp"

#include "number/float_guard.hpp"

#include <ecspline/error.hpp>

namespace ecspline::detail::plot {

Monitor without_progress(const Monitor& monitor) {
  return {.cancelled = monitor.cancelled};
}

void throw_if_cancelled(const Monitor& monitor) {
  if (monitor.cancelled) {
    const FloatGuard::Pause pause;
    if (monitor.cancelled()) {
      throw Cancelled();
    }
  }
}

void report_progress(const Monitor& monitor, std::size_t done, std::size_t total) {
  throw_if_cancelled(monitor);
  if (monitor.progress) {
    // Volatile keeps the division ahead of the pause, after which the caller's traps are on.
    const volatile double fraction = static_cast<double>(done) / static_cast<double>(total);
    const FloatGuard::Pause pause;
    monitor.progress("drawing", double{fraction});
  }
}

} // namespace ecspline::detail::plot
