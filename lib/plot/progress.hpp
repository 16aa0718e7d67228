#pragma once

#include <ecspline/monitor.hpp>

#include <cstddef>

// The caller's functions run with the caller's floating-point settings.

namespace ecspline::detail::plot {

/// For a part of the work, whose progress would mislead.
Monitor without_progress(const Monitor& monitor);

void throw_if_cancelled(const Monitor& monitor);

/// Polls for cancellation too.
void report_progress(const Monitor& monitor, std::size_t done, std::size_t total);

} // namespace ecspline::detail::plot
