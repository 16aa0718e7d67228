#include "surface/surface_state.hpp"

#include "expression/constant.hpp"
#include "number/ieee.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

namespace ecspline::detail {

SurfaceState::SurfaceState(const SurfaceState& other, std::shared_ptr<const ControlNet> net)
    : spaces_(other.spaces_), net_(std::move(net)) {
  const std::lock_guard lock(other.mutex_);
  bases_ = other.bases_;
}

Surface SurfaceState::from_draft(SurfaceDraft draft, const Monitor& monitor) {
  const std::string file = draft.u.file;
  const Space u = build_space(std::move(draft.u));
  const Space v = build_space(std::move(draft.v));
  auto net = std::make_shared<const ControlNet>(
      draft.points ? build_net(*draft.points, u, v, file, monitor) : build_net(ExactGrid(), u, v));
  return Surface(std::make_shared<const SurfaceState>(u, v, std::move(net)));
}

const Basis& SurfaceState::basis(Direction direction) const {
  const std::lock_guard lock(mutex_);
  std::optional<Basis>& basis = bases_[slot(direction)];
  if (!basis) {
    basis.emplace(space(direction));
  }
  return *basis;
}

const ExactGrid& SurfaceState::points() const {
  if (net_->points.empty()) {
    throw InputError("the surface has no control points: give `points` under [surface]",
                     net_->place);
  }
  const std::lock_guard lock(mutex_);
  if (!points_) {
    points_ = bound_net(*net_, spaces_.front());
  }
  return *points_;
}

std::vector<double> SurfaceState::approx_points() const {
  std::vector<double> flat;
  for (const ExactRows& row : points()) {
    for (const std::vector<Exact>& point : row) {
      for (const Exact& coordinate : point) {
        flat.push_back(coordinate.enclose(20).approx());
        if (!is_finite(flat.back())) {
          throw InputError(fmt::format("the coordinate {} is too large for a double",
                                       brief_text(Access::expression(coordinate))),
                           net_->place);
        }
      }
    }
  }
  return flat;
}

} // namespace ecspline::detail
