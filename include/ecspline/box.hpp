#pragma once

#include <ecspline/check.hpp>
#include <ecspline/region.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Verdicts that hold for whole sets of parameters. See docs/boxes.md.

namespace ecspline {

class Surface;

/// One side of a box: a parameter and its values, both ends included.
class ParameterInterval {
public:
  /// Throws InputError unless `from` is less than `to`.
  ParameterInterval(std::string parameter, Exact from, Exact to);
  /// All the values that an inexact number may have, which can be just one. Throws InputError
  /// unless they are bounded.
  ParameterInterval(std::string parameter, const Enclosure& values);
  /// The same for a Boost mpfi_float, with all the digits of its ends.
  template <detail::MpfiInterval Interval>
  ParameterInterval(std::string parameter, const Interval& values)
      : parameter_(std::move(parameter)) {
    read_ends(values.backend().data());
  }

  [[nodiscard]] const std::string& parameter() const { return parameter_; }
  [[nodiscard]] const Exact& from() const { return from_; }
  [[nodiscard]] const Exact& to() const { return to_; }

private:
  /// From an mpfi_srcptr.
  void read_ends(const void* interval);

  std::string parameter_;
  Exact from_;
  Exact to_;
};

struct BoxOptions {
  /// As in CheckOptions.
  int max_bits = 16384;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

struct BoxCheck {
  /// `suitable` holds at every point of the box, and `not_suitable` at the counterexample.
  Verdict verdict = Verdict::undecided;
  /// If not suitable: a value for each side, in their order.
  std::vector<std::pair<std::string, Exact>> counterexample{};
  /// If not suitable: what `check` says there. If undecided: why the proof stopped.
  std::optional<Reason> reason{};
  /// If undecided: a part of the box, outside which all is proved suitable.
  std::vector<RegionAxis> remaining{};
  /// How many boxes were tried.
  std::size_t boxes = 0;
};

/// Decides whether the space is suitable all over a closed box. Other parameters keep their values.
/// Throws InputError for an unknown or repeated name, and names a point where the input is invalid.
[[nodiscard]] BoxCheck check_over(const Space& space, const std::vector<ParameterInterval>& box,
                                  const BoxOptions& options = {});
[[nodiscard]] BoxCheck check_over(const Surface& surface, const std::vector<ParameterInterval>& box,
                                  const BoxOptions& options = {});

/// The closed box from x[x_lower] to x[x_upper], and from y[y_lower] to y[y_upper], of its Tiling.
struct Tile {
  std::size_t x_lower = 0;
  std::size_t x_upper = 0;
  std::size_t y_lower = 0;
  std::size_t y_upper = 0;
  /// Holds at every point, unless it is `undecided`.
  PointVerdict verdict = PointVerdict::undecided;

  friend bool operator==(const Tile&, const Tile&) = default;
};

struct Tiling {
  std::string x_parameter{};
  std::string y_parameter{};
  /// The lines along which tiles meet, increasing. All but the first and last are decimals.
  std::vector<Exact> x{};
  std::vector<Exact> y{};
  /// They cover the rectangle, and overlap only in their edges.
  std::vector<Tile> tiles{};

  /// The part of the area that has this verdict, from 0 to 1, to about 8 digits.
  [[nodiscard]] double share(PointVerdict verdict) const;
};

/// Tiles a rectangle of two parameters with proved boxes. An undecided tile is no larger than
/// 1 / (options.grid - 1) of each side. Throws InputError as map_region() does.
[[nodiscard]] Tiling prove_region(const Space& space, const RegionAxis& x, const RegionAxis& y,
                                  const RegionOptions& options = {});
[[nodiscard]] Tiling prove_region(const Surface& surface, const RegionAxis& x, const RegionAxis& y,
                                  const RegionOptions& options = {});

/// map_region() for a surface.
[[nodiscard]] Region map_surface_region(const Surface& surface, const RegionAxis& x,
                                        const RegionAxis& y, const RegionOptions& options = {});

} // namespace ecspline
