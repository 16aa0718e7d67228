#pragma once

#include <ecspline/error.hpp>
#include <ecspline/monitor.hpp>

namespace ecspline::python {

/// For the extension's own loops.
inline void stop_if_cancelled(const Monitor& monitor) {
  if (monitor.cancelled()) {
    throw Cancelled();
  }
}

} // namespace ecspline::python
