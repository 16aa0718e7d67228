#include <ecspline/region.hpp>

#include "criterion/session.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "space/point_between.hpp"
#include "space/validate.hpp"
#include "threshold/parameter.hpp"
#include "threshold/probe.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <future>
#include <thread>

namespace ecspline {
namespace detail {
namespace {

std::vector<Exact> axis_values(const Space& space, const RegionAxis& axis, std::size_t count) {
  used_parameter(space, axis.parameter);
  const std::string name = "the range of " + axis.parameter;
  const Expression from = checked_bound(axis.from, "the start of " + name);
  const Expression to = checked_bound(axis.to, "the end of " + name);
  require_increasing(from, to, name);
  std::vector<Exact> values;
  values.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    values.push_back(point_between(axis.from, axis.to, Rational(k) / (count - 1)));
  }
  return values;
}

/// Copies with reference counts of their own, which threads would otherwise fight over.
std::vector<Exact> unshared(std::vector<Exact> values) {
  for (Exact& value : values) {
    if (const Expression expression = Access::expression(value); expression.is_number()) {
      value = Access::exact(Expression(expression.number()));
    }
  }
  return values;
}

/// Hands out the lines of the grid to the threads. A line runs along x, unless that would have to
/// prove the sections again at every point and running along y would not.
class Mapper {
public:
  Mapper(const Space& space, const RegionOptions& options, Region& region, bool along_x)
      : space_(space), options_(options), region_(region), along_x_(along_x) {}

  void run(std::size_t threads) {
    std::vector<std::future<void>> workers;
    try {
      // The calling thread only watches, so that the monitor is heard while a point takes long.
      for (std::size_t k = 0; k < threads && start_worker(workers); ++k) {
      }
      for (std::future<void>& worker : workers) {
        do {
          report(options_.monitor, "mapping", lines_done_, options_.grid);
        } while (worker.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready);
        worker.get();
      }
    } catch (...) {
      stop_ = true;
      throw;
    }
  }

private:
  /// False if the system has no more threads to give, and fewer will do.
  bool start_worker(std::vector<std::future<void>>& workers) {
    try {
      workers.push_back(std::async(std::launch::async, [this] { work(); }));
    } catch (const std::system_error&) {
      if (workers.empty()) {
        throw;
      }
      return false;
    }
    return true;
  }

  void work() {
    const FloatGuard guard;
    try {
      Session session(space_, cascade_stages(options_.max_bits),
                      {{.cancelled = [this] { return stop_.load(std::memory_order_relaxed); }},
                       options_.effort});
      const std::vector<Exact> values = unshared(along_x_ ? region_.x : region_.y);
      for (std::size_t line = next_line_++; line < options_.grid; line = next_line_++) {
        fill_line(session, line, values);
        ++lines_done_;
      }
    } catch (const Cancelled&) {
      // Whoever asked to stop has the exception that the caller should see.
    } catch (...) {
      stop_ = true;
      throw;
    }
  }

  void fill_line(Session& session, std::size_t line, const std::vector<Exact>& values) {
    const std::size_t count = options_.grid;
    const std::string& moving = along_x_ ? region_.x_parameter : region_.y_parameter;
    session.set(along_x_ ? region_.y_parameter : region_.x_parameter,
                (along_x_ ? region_.y : region_.x)[line]);
    for (std::size_t k = 0; k < count; ++k) {
      PointVerdict& verdict = region_.verdicts[along_x_ ? line * count + k : k * count + line];
      try {
        session.set(moving, values[k]);
        verdict = to_point_verdict(session.verdict());
      } catch (const InputError&) {
        verdict = PointVerdict::invalid;
      }
    }
  }

  const Space& space_;
  const RegionOptions& options_;
  Region& region_;
  bool along_x_;
  std::atomic<std::size_t> next_line_ = 0;
  std::atomic<std::size_t> lines_done_ = 0;
  std::atomic<bool> stop_ = false;
};

[[gnu::noinline]] Region map_grid(const Space& space, const RegionAxis& x, const RegionAxis& y,
                                  const RegionOptions& options) {
  constexpr std::size_t max_grid = 10000;
  constexpr std::size_t max_threads = 1024;
  if (options.grid < 2 || options.grid > max_grid) {
    throw InputError(fmt::format("the grid must have from 2 to {} points a side, not {}", max_grid,
                                 options.grid));
  }
  if (options.threads > max_threads) {
    throw InputError(
        fmt::format("at most {} threads can be used, not {}", max_threads, options.threads));
  }
  require_bits(options.max_bits, 53);
  valid_effort(options.effort);
  Region region{x.parameter, y.parameter, axis_values(space, x, options.grid),
                axis_values(space, y, options.grid)};
  if (x.parameter == y.parameter) {
    throw InputError(
        fmt::format("the two axes need different parameters, but both have '{}'", x.parameter));
  }
  region.verdicts.resize(options.grid * options.grid, PointVerdict::undecided);
  const std::vector<bool> in_sections = parameters_in_sections(Access::description(space));
  const bool along_x = !in_sections[used_parameter(space, x.parameter)] ||
                       in_sections[used_parameter(space, y.parameter)];
  const std::size_t threads =
      options.threads > 0 ? options.threads : std::thread::hardware_concurrency();
  Mapper(space, options, region, along_x).run(std::clamp<std::size_t>(threads, 1, options.grid));
  return region;
}

} // namespace
} // namespace detail

std::string_view to_string(PointVerdict verdict) {
  constexpr std::array names{"suitable", "not_suitable", "undecided", "invalid"};
  return names.at(static_cast<std::size_t>(verdict));
}

Region map_region(const Space& space, const RegionAxis& x, const RegionAxis& y,
                  const RegionOptions& options) {
  const detail::FloatGuard guard;
  return detail::map_grid(space, x, y, options);
}

} // namespace ecspline
