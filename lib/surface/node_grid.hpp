#pragma once

#include "surface/grid_lines.hpp"
#include "surface/vector3.hpp"

#include <ecspline/surface.hpp>

namespace ecspline::detail {

/// The points and normals of a surface where its grid lines cross. Node i * v().size() + j lies on
/// line i in u and line j in v.
class NodeGrid {
public:
  /// `steps` are those of each interval. Throws InputError as approx_mesh() does.
  NodeGrid(const Surface& surface, std::size_t steps_u, std::size_t steps_v,
           const Allowance& allowance);

  [[nodiscard]] const GridLines& u() const { return u_; }
  [[nodiscard]] const GridLines& v() const { return v_; }
  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] bool is_graph() const { return is_graph_; }

  [[nodiscard]] const Vector3& point(std::size_t node) const { return points_[node]; }
  /// From within the node's own pair of intervals. Nothing where even the limit is unknown.
  [[nodiscard]] const std::optional<Vector3>& normal(std::size_t node) const {
    return normals_[node];
  }

  /// Whether the points of two nodes differ by rounding errors at most.
  [[nodiscard]] bool coincide(std::size_t a, std::size_t b) const;
  /// Of the triangle with these nodes. Nothing if they are on one line, up to rounding errors.
  [[nodiscard]] std::optional<Vector3> face_normal(const std::array<std::size_t, 3>& nodes) const;

private:
  /// A vector, and an estimate of its rounding error.
  struct Noisy {
    Vector3 value;
    double noise = 0;
  };

  void measure_net();
  [[nodiscard]] Vector3 net_sum(std::size_t i, std::size_t r, std::size_t j, std::size_t s,
                                const Vector3& origin);
  [[nodiscard]] Vector3 point_at(std::size_t i, std::size_t j);
  [[nodiscard]] Noisy coefficient(std::size_t i, std::size_t r, std::size_t j, std::size_t s);
  [[nodiscard]] std::optional<Vector3> graph_normal(std::size_t i, std::size_t j);
  [[nodiscard]] std::optional<Vector3> limit_normal(std::size_t i, std::size_t j,
                                                    std::size_t terms);

  bool is_graph_;
  std::size_t columns_;
  /// Row after row. A graph has its values in z.
  std::vector<Vector3> net_;
  /// The extent of the net. Lengths are divided by it, so that their products stay in range.
  double extent_ = 1;
  /// The rounding error of a point, in units of the extent.
  double noise_ = 0;
  GridLines u_;
  GridLines v_;
  std::vector<Vector3> points_;
  std::vector<std::optional<Vector3>> normals_;
};

} // namespace ecspline::detail
