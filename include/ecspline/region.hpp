#pragma once

#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

/// A Verdict, or `invalid` where the values of the parameters do not give a valid space.
enum class PointVerdict : std::uint8_t { suitable, not_suitable, undecided, invalid };

/// The names used in CSV, such as "not_suitable".
[[nodiscard]] std::string_view to_string(PointVerdict verdict);

/// A parameter and the values it runs through, both ends included. `from` is less than `to`.
struct RegionAxis {
  std::string parameter{};
  Exact from{};
  Exact to{};
};

struct RegionOptions {
  /// Points on each axis, from 2 to 10000.
  std::size_t grid = 101;
  /// At most 1024, and 0 for one on each core. The result does not depend on it.
  std::size_t threads = 0;
  /// As in CheckOptions.
  int max_bits = 16384;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

struct Region {
  std::string x_parameter{};
  std::string y_parameter{};
  /// The exact values that were checked: evenly spaced and increasing.
  std::vector<Exact> x{};
  std::vector<Exact> y{};
  /// The verdict at (x[column], y[row]) has the index row * x.size() + column.
  std::vector<PointVerdict> verdicts{};
};

/// Checks `space` on a grid of two of its parameters. Throws InputError for an unknown or unused
/// parameter, an empty axis and bad options.
[[nodiscard]] Region map_region(const Space& space, const RegionAxis& x, const RegionAxis& y,
                                const RegionOptions& options = {});

} // namespace ecspline
