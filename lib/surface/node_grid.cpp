#include "surface/node_grid.hpp"

#include "number/allowance.hpp"
#include "space/access.hpp"
#include "surface/surface_state.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail {
namespace {

/// A limit normal is sought among at most this many terms of a series.
constexpr std::size_t most_terms = 12;
/// Rounding errors past this part of a surface's size would show in its mesh.
constexpr double most_noise = 1e-4;

[[noreturn]] void refuse_size() {
  throw InputError("the size of the surface is out of the range of doubles");
}

bool has_nonzero(const ExactGrid& points) {
  return std::ranges::any_of(points, [](const ExactRows& row) {
    return std::ranges::any_of(row, [](const std::vector<Exact>& point) {
      return std::ranges::any_of(point, [](const Exact& coordinate) {
        return is_nonzero(sign(Access::interval(coordinate.enclose(1))));
      });
    });
  });
}

std::vector<Vector3> net_in_space(const Surface& surface) {
  const SurfaceState& state = SurfaceState::of(surface);
  const std::size_t coordinates = surface.coordinate_count();
  if (coordinates > 3) {
    throw InputError(
        fmt::format("the points have {} coordinates, but space has only 3", coordinates),
        state.net()->place);
  }
  const std::vector<double> flat = state.approx_points();
  const auto is_zero = [](double coordinate) { return coordinate == 0; };
  if (std::ranges::all_of(flat, is_zero) && has_nonzero(state.points())) {
    refuse_size();
  }
  std::vector<Vector3> net;
  net.reserve(flat.size() / coordinates);
  for (std::size_t k = 0; k < flat.size(); k += coordinates) {
    net.push_back(coordinates == 1
                      ? Vector3{0, 0, flat[k]}
                      : Vector3{flat[k], flat[k + 1], coordinates == 3 ? flat[k + 2] : 0});
  }
  return net;
}

/// The sum of the sizes, but at least 1: the errors of a jet are absolute below that.
double jet_size(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) {
    sum += std::abs(value);
  }
  return sum < 1 ? 1 : sum;
}

} // namespace

NodeGrid::NodeGrid(const Surface& surface, std::size_t steps_u, std::size_t steps_v,
                   const Allowance& allowance)
    : is_graph_(surface.coordinate_count() == 1), columns_(surface.space(Direction::v).dimension()),
      net_(net_in_space(surface)), u_(surface.basis(Direction::u), steps_u, allowance),
      v_(surface.basis(Direction::v), steps_v, allowance) {
  measure_net();
  const std::size_t terms =
      std::min(u_.space().section_dimension() + v_.space().section_dimension(), most_terms);
  points_.reserve(u_.size() * v_.size());
  normals_.reserve(u_.size() * v_.size());
  for (std::size_t i = 0; i < u_.size(); ++i) {
    report(allowance, "meshing", i, u_.size());
    for (std::size_t j = 0; j < v_.size(); ++j) {
      points_.push_back(point_at(i, j));
      const std::optional<Vector3> normal = is_graph_ ? graph_normal(i, j) : limit_normal(i, j, 1);
      normals_.push_back(normal || is_graph_ ? normal : limit_normal(i, j, terms));
    }
  }
}

void NodeGrid::measure_net() {
  double extent = 0;
  double reach = 0;
  for (const Vector3& point : net_) {
    extent = std::max(extent, length(point - net_.front()));
    reach = std::max(reach, length(point));
  }
  if (reach > 1e300 || (extent > 0 && extent < 1e-290)) {
    refuse_size();
  }
  extent_ = extent > 0 ? extent : std::max(reach, 1.0);
  // The first part covers the sums, and the second the rounding of the net and of the result.
  noise_ = 0x1p-46 + 0x1p-50 * reach / extent_;
  const auto is_remote = [](const GridLines& lines) {
    const double from = lines.place(0);
    return 0x1p-50 * std::abs(from) > most_noise * (lines.place(lines.size() - 1) - from);
  };
  if (is_graph_ ? is_remote(u_) || is_remote(v_) : noise_ > most_noise) {
    throw InputError(
        "the surface is too far from the origin, for its size, to be given in doubles");
  }
}

/// The sum of the net, less `origin`, with the Taylor coefficients of u^r v^s of the functions.
Vector3 NodeGrid::net_sum(std::size_t i, std::size_t r, std::size_t j, std::size_t s,
                          const Vector3& origin) {
  const std::vector<double>& in_u = u_.jets(i, r + 1)[r];
  const std::vector<double>& in_v = v_.jets(j, s + 1)[s];
  Vector3 sum;
  for (std::size_t k = 0; k < in_u.size(); ++k) {
    for (std::size_t l = 0; l < in_v.size(); ++l) {
      sum += in_u[k] * in_v[l] * (net_[u_.function(i, k) * columns_ + v_.function(j, l)] - origin);
    }
  }
  return sum;
}

Vector3 NodeGrid::point_at(std::size_t i, std::size_t j) {
  const Vector3 point = net_sum(i, 0, j, 0, {});
  if (!is_finite(point.x + point.y + point.z)) {
    refuse_size();
  }
  return is_graph_ ? Vector3{u_.place(i), v_.place(j), point.z} : point;
}

/// The Taylor coefficient of u^r v^s, where r + s > 0. The functions sum to 1, so the net may be
/// shifted, which saves the digits that its distance from the origin would take.
NodeGrid::Noisy NodeGrid::coefficient(std::size_t i, std::size_t r, std::size_t j, std::size_t s) {
  const Vector3& origin = net_[u_.function(i, 0) * columns_ + v_.function(j, 0)];
  return {net_sum(i, r, j, s, origin) / extent_,
          noise_ * jet_size(u_.jets(i, r + 1)[r]) * jet_size(v_.jets(j, s + 1)[s])};
}

std::optional<Vector3> NodeGrid::graph_normal(std::size_t i, std::size_t j) {
  return Vector3{-coefficient(i, 1, j, 0).value.z * extent_ / u_.interval_width(i),
                 -coefficient(i, 0, j, 1).value.z * extent_ / v_.interval_width(j), 1}
      .unit();
}

/// On a ray from the node into its intervals, S_u × S_v is a series in the distance. Its first term
/// that is not zero gives the limit of the normal.
std::optional<Vector3> NodeGrid::limit_normal(std::size_t i, std::size_t j, std::size_t terms) {
  // Not the diagonal, along which a symmetric patch may be singular.
  const double ray_u = u_.ends_interval(i) ? -1 : 1;
  const double ray_v = v_.ends_interval(j) ? -0.6180339887 : 0.6180339887;
  std::array<Noisy, most_terms> along_u{};
  std::array<Noisy, most_terms> along_v{};
  for (std::size_t n = 0; n < terms; ++n) {
    for (std::size_t r = 0; r <= n + 1; ++r) {
      const std::size_t s = n + 1 - r;
      const Noisy term = coefficient(i, r, j, s);
      const double power = std::pow(ray_u, r) * std::pow(ray_v, s);
      for (const auto& [sum, factor] :
           {std::pair{&along_u[n], power * r / ray_u}, std::pair{&along_v[n], power * s / ray_v}}) {
        sum->value += factor * term.value;
        sum->noise += std::abs(factor) * term.noise;
      }
    }
    Noisy product;
    for (std::size_t k = 0; k <= n; ++k) {
      const Noisy& a = along_u[k];
      const Noisy& b = along_v[n - k];
      product.value += cross(a.value, b.value);
      product.noise += a.noise * length(b.value) + b.noise * length(a.value) + a.noise * b.noise;
    }
    if (const std::optional<Vector3> normal = product.value.unit(product.noise)) {
      return normal;
    }
  }
  return std::nullopt;
}

bool NodeGrid::coincide(std::size_t a, std::size_t b) const {
  const Vector3 gap = points_[a] - points_[b];
  return (!is_graph_ || (gap.x == 0 && gap.y == 0)) && length(gap) <= noise_ * extent_;
}

std::optional<Vector3> NodeGrid::face_normal(const std::array<std::size_t, 3>& nodes) const {
  const Vector3 first = points_[nodes[1]] - points_[nodes[0]];
  const Vector3 second = points_[nodes[2]] - points_[nodes[0]];
  const double longest = std::max({length(first), length(second), length(first - second)});
  // The product is the least height over the longest side. A graph has that of its cell at least.
  return cross(first / longest, second / longest).unit(is_graph_ ? 0 : noise_ * extent_ / longest);
}

} // namespace ecspline::detail
