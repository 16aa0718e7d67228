#pragma once

#include "python/polling.hpp"

#include <ecspline/monitor.hpp>

#include <pybind11/pybind11.h>

#include <chrono>
#include <type_traits>

namespace ecspline::python {

/// Lets other threads of Python run while it lives.
class ReleasedGil {
public:
  ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil();

  /// Now and then runs Python's signal handlers. True once one has raised an exception, which
  /// stays pending.
  [[nodiscard]] bool interrupted();

private:
  void reacquire();

  PyThreadState* thread_;
  std::chrono::steady_clock::time_point last_look_;
  bool interrupted_ = false;
};

/// Calls `work` without the GIL, so it must not touch a Python object. If it takes a Monitor, that
/// cancels it on Ctrl-C, and the module turns Cancelled into the handler's exception.
template <class Work>
auto unlocked(const Work& work) {
  ReleasedGil released;
  if constexpr (std::is_invocable_v<Work>) {
    return work();
  } else {
    return work(Monitor{.cancelled = [&] { return released.interrupted(); }});
  }
}

} // namespace ecspline::python
