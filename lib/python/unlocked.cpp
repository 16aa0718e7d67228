#include "python/unlocked.hpp"

#include <thread>

namespace ecspline::python {

ReleasedGil::ReleasedGil()
    : thread_(PyEval_SaveThread()), last_look_(std::chrono::steady_clock::now()) {}

ReleasedGil::~ReleasedGil() {
  reacquire();
}

bool ReleasedGil::interrupted() {
  // A busy thread keeps the GIL for 5 ms, which this makes a small part of the time.
  constexpr std::chrono::milliseconds period(100);
  if (!interrupted_ && std::chrono::steady_clock::now() - last_look_ > period) {
    reacquire();
    interrupted_ = PyErr_CheckSignals() != 0;
    thread_ = PyEval_SaveThread();
    last_look_ = std::chrono::steady_clock::now();
  }
  return interrupted_;
}

void ReleasedGil::reacquire() {
  try {
    PyEval_RestoreThread(thread_);
  } catch (...) {
    // While Python exits, it ends a daemon thread by unwinding its stack, which would abort the
    // process here. From 3.14 on Python parks such a thread itself.
    for (;;) {
      std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }
}

} // namespace ecspline::python
