#pragma once

#include "cli/command.hpp"

#include <ecspline/surface.hpp>

#include <array>
#include <functional>
#include <optional>

namespace ecspline::cli {

constexpr int max_samples = 10'000'000;

/// The points of --at, --samples or --at-file, one at a time.
template <class Point>
struct PointSource {
  /// Nothing after the last. Throws InputError for a bad point.
  std::function<std::optional<Point>()> next;
  /// 0 if it is not known.
  std::size_t count = 0;
};

using Points = PointSource<Location>;
/// In u and in v.
using SurfacePoint = std::array<Location, 2>;

/// Throws unless just one of the three options is given, and standard input has one use at most.
void require_one_source_of_points(const Arguments& arguments);

/// Checks each point against `domain` now, so that a bad one leaves no partial table. Only a table
/// that cannot be read twice, such as a pipe, is checked as it comes.
Points points_asked(const Arguments& arguments, const Basis& domain);
/// The samples of a surface are a grid, on which v changes fastest.
PointSource<SurfacePoint> points_asked(const Arguments& arguments, const Surface& surface);

/// One word of --side, and the value of that option.
Side side_named(const std::string& name);
Side side_asked(const Arguments& arguments);

/// The values of an option for u and for v: "A,B" or "A:B", or "A" for both.
std::array<std::string, 2> per_direction(std::string_view option, std::string_view text);

/// The counts of --samples for u and for v, which may also be given as "NxM". Zero without it.
std::array<std::size_t, 2> sample_counts(const Arguments& arguments);

} // namespace ecspline::cli
