#include "threshold/workers.hpp"

#include <atomic>
#include <future>
#include <vector>

namespace ecspline::detail {

void share_jobs(std::size_t jobs, std::size_t threads, const Allowance& allowance,
                std::string_view stage, const std::function<Worker(const Allowance&)>& hire) {
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  std::atomic<bool> stop = false;
  const auto work = [&] {
    const FloatGuard guard;
    try {
      const Worker worker = hire(
          {{.cancelled = [&] { return stop.load(std::memory_order_relaxed); }}, allowance.effort});
      for (std::size_t job = next++; job < jobs; job = next++) {
        worker(job);
        ++done;
      }
    } catch (const Cancelled&) {
      // Whoever asked to stop has the exception that the caller should see.
    } catch (...) {
      stop = true;
      throw;
    }
  };
  std::vector<std::future<void>> running;
  running.reserve(std::min(threads, jobs));
  try {
    try {
      while (running.size() < std::min(threads, jobs)) {
        running.push_back(std::async(std::launch::async, work));
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give, and fewer will do.
      if (running.empty()) {
        throw;
      }
    }
    for (std::future<void>& thread : running) {
      do {
        report(allowance, stage, done, jobs);
      } while (thread.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready);
      thread.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

} // namespace ecspline::detail
