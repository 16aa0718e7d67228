#pragma once

#include "surface/control_net.hpp"

#include <array>
#include <mutex>
#include <optional>

namespace ecspline::detail {

/// What the copies of a Surface share. The bases and the values of the points are made on first
/// use, since the parameters need not be valid until then.
class SurfaceState {
public:
  /// The spaces have the same parameters, and no curves.
  SurfaceState(Space u, Space v, std::shared_ptr<const ControlNet> net)
      : spaces_{std::move(u), std::move(v)}, net_(std::move(net)) {}
  /// With the spaces of `other`, and the bases that it has made.
  SurfaceState(const SurfaceState& other, std::shared_ptr<const ControlNet> net);

  static const SurfaceState& of(const Surface& surface) { return *surface.state_; }
  static Surface from_draft(SurfaceDraft draft, const Monitor& monitor);

  [[nodiscard]] const Space& space(Direction direction) const { return spaces_[slot(direction)]; }
  [[nodiscard]] const std::shared_ptr<const ControlNet>& net() const { return net_; }
  [[nodiscard]] const Basis& basis(Direction direction) const;
  /// With the values of the parameters put in. Throws InputError if there are none.
  [[nodiscard]] const ExactGrid& points() const;
  /// All their coordinates, row after row. Throws InputError if one is too large.
  [[nodiscard]] std::vector<double> approx_points() const;

private:
  static std::size_t slot(Direction direction) { return direction == Direction::u ? 0 : 1; }

  std::array<Space, 2> spaces_;
  std::shared_ptr<const ControlNet> net_;

  /// These are set once, so references to them stay good without the lock.
  mutable std::mutex mutex_;
  mutable std::array<std::optional<Basis>, 2> bases_;
  mutable std::optional<ExactGrid> points_;
};

} // namespace ecspline::detail
