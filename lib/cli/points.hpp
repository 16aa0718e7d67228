#pragma once

#include "cli/command.hpp"

#include <ecspline/basis.hpp>

#include <functional>
#include <optional>

namespace ecspline::cli {

/// The points of --at, --samples or --at-file, one at a time.
struct Points {
  /// Nothing after the last. Throws InputError for a bad point.
  std::function<std::optional<Location>()> next;
  /// 0 if it is not known.
  std::size_t count = 0;
};

/// Throws unless just one of the three options is given, and standard input has one use at most.
void require_one_source_of_points(const Arguments& arguments);

/// Checks each point against `domain` now, so that a bad one leaves no partial table. Only a table
/// that cannot be read twice, such as a pipe, is checked as it comes.
Points points_asked(const Arguments& arguments, const Basis& domain);

/// The value of --side.
Side side_asked(const Arguments& arguments);

} // namespace ecspline::cli
