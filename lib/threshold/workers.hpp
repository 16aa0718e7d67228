#pragma once

#include "number/allowance.hpp"

#include <functional>

namespace ecspline::detail {

/// Does one numbered job.
using Worker = std::function<void(std::size_t job)>;

/// Shares `jobs` jobs among at most `threads` threads. Each calls `hire` once, under a FloatGuard,
/// with an allowance that stops it when the caller cancels or another thread throws. The calling
/// thread only watches, so that the monitor is heard while a job takes long.
void share_jobs(std::size_t jobs, std::size_t threads, const Allowance& allowance,
                std::string_view stage, const std::function<Worker(const Allowance&)>& hire);

} // namespace ecspline::detail
