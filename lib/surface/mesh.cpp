#include <ecspline/surface.hpp>

#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "surface/node_grid.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecspline {
namespace detail {
namespace {

/// Such a mesh and its text take about 1 GB.
constexpr std::size_t most_nodes = 2'000'000;
/// Normals that differ by less, in radians, look the same.
constexpr double least_crease = 1e-3;

/// The steps of the grid on each interval.
std::size_t steps_for(const Space& space, std::size_t samples) {
  if (samples == 1) {
    throw InputError("a mesh needs at least 2 samples in each direction");
  }
  const std::size_t intervals = space.interval_count();
  const auto share = [&](std::size_t steps) { return (steps - 1) / intervals + 1; };
  if (samples == 0) {
    return std::max(share(64), std::min<std::size_t>(4, share(256)));
  }
  // A loop of two steps would enclose nothing.
  return share(std::max<std::size_t>(samples - 1, space.closed() ? 3 : 1));
}

void require_few_nodes(const Surface& surface, std::size_t steps_u, std::size_t steps_v) {
  const auto lines = [&](Direction direction, std::size_t steps) {
    return static_cast<double>(surface.space(direction).interval_count()) *
           (static_cast<double>(steps) + 1);
  };
  const double in_u = lines(Direction::u, steps_u);
  const double in_v = lines(Direction::v, steps_v);
  if (in_u * in_v > most_nodes) {
    throw InputError(fmt::format("a grid of {:.0f} by {:.0f} points is past the limit of {} points",
                                 in_u, in_v, most_nodes));
  }
}

/// Joins the nodes of a grid into vertices, and its cells into triangles.
class Mesher {
public:
  Mesher(const NodeGrid& grid, const MeshOptions& options)
      : grid_(&grid), options_(&options), vertices_(grid.size()) {}

  Mesh build() && {
    for (const Direction direction : {Direction::u, Direction::v}) {
      join_poles(direction);
      join_knots(direction);
    }
    const GridLines& u = grid_->u();
    const GridLines& v = grid_->v();
    for (std::size_t i = 0; i < u.size(); ++i) {
      poll(options_->monitor);
      for (std::size_t j = 0; j < v.size(); ++j) {
        if (!u.ends_interval(i) && !v.ends_interval(j)) {
          add_cell(i, j);
        }
      }
    }
    if (mesh_.triangles.empty()) {
      throw InputError(
          "the surface has no area: it is a curve or a point, as far as doubles can tell");
    }
    add_vertices();
    return std::move(mesh_);
  }

private:
  using Nodes = std::array<std::size_t, 3>;

  [[nodiscard]] const GridLines& lines(Direction direction) const {
    return direction == Direction::u ? grid_->u() : grid_->v();
  }
  [[nodiscard]] const GridLines& lines_across(Direction direction) const {
    return direction == Direction::u ? grid_->v() : grid_->u();
  }
  /// Where `line` of this direction meets line `across` of the other.
  [[nodiscard]] std::size_t node(Direction direction, std::size_t line, std::size_t across) const {
    const std::size_t width = grid_->v().size();
    return direction == Direction::u ? line * width + across : across * width + line;
  }

  /// Neighbours at the same place, as along a pole, are one vertex.
  void join_poles(Direction direction) {
    for (std::size_t line = 0; line < lines(direction).size(); ++line) {
      if (lines(direction).ends_interval(line)) {
        continue;
      }
      for (std::size_t across = 0; across < lines_across(direction).size(); ++across) {
        const std::size_t a = node(direction, line, across);
        const std::size_t b = node(direction, line + 1, across);
        if (grid_->coincide(a, b)) {
          vertices_.union_set(a, b);
        }
      }
    }
  }

  /// The two ends count as one more knot, since an open space can draw a closed shape too.
  void join_knots(Direction direction) {
    const GridLines& own = lines(direction);
    const std::size_t intervals = own.space().interval_count();
    for (std::size_t knot = grid_->is_graph() ? 1 : 0; knot < intervals; ++knot) {
      const std::size_t left = own.first_line(knot == 0 ? intervals : knot) - 1;
      for (std::size_t k = 0; k < lines_across(direction).space().interval_count(); ++k) {
        join_sides(direction, {left, own.first_line(knot)}, k, own.space().smoothness(knot) >= 0);
      }
    }
  }

  /// Joins two lines along one interval of the other direction, unless the surface jumps there.
  void join_sides(Direction direction, const std::array<std::size_t, 2>& sides,
                  std::size_t interval, bool continuous) {
    const std::size_t first = lines_across(direction).first_line(interval);
    const std::size_t last = first + lines_across(direction).steps();
    for (std::size_t across = first; across <= last && !continuous; ++across) {
      if (!grid_->coincide(node(direction, sides[0], across), node(direction, sides[1], across))) {
        return;
      }
    }
    for (std::size_t across = first; across <= last; ++across) {
      const std::size_t a = node(direction, sides[0], across);
      const std::size_t b = node(direction, sides[1], across);
      const std::optional<Vector3>& left = grid_->normal(a);
      const std::optional<Vector3>& right = grid_->normal(b);
      if (options_->weld || !left || !right || length(*left - *right) < least_crease) {
        vertices_.union_set(a, b);
      }
    }
  }

  [[nodiscard]] Nodes vertices_of(const Nodes& nodes) {
    return {vertices_.find_set(nodes[0]), vertices_.find_set(nodes[1]),
            vertices_.find_set(nodes[2])};
  }

  [[nodiscard]] bool has_area(const Nodes& nodes) {
    const auto [a, b, c] = vertices_of(nodes);
    return a != b && b != c && c != a && grid_->face_normal(nodes);
  }

  void add_cell(std::size_t i, std::size_t j) {
    const std::size_t a = node(Direction::u, i, j);
    const std::size_t b = node(Direction::u, i + 1, j);
    const std::size_t c = b + 1;
    const std::size_t d = a + 1;
    std::array halves{Nodes{a, b, c}, Nodes{a, c, d}};
    // Where the cell has a straight angle, only the diagonal through it gives two triangles.
    if (!has_area(halves[0]) || !has_area(halves[1])) {
      halves = {Nodes{a, b, d}, Nodes{b, c, d}};
    }
    for (const Nodes& half : halves) {
      if (has_area(half)) {
        mesh_.triangles.push_back(half);
        mesh_.intervals.push_back({grid_->u().interval(i), grid_->v().interval(j)});
      }
    }
  }

  /// The triangles hold nodes before, and vertices after.
  void add_vertices() {
    // The normal of a triangle at each vertex, for one whose own normals are unknown or cancel.
    std::vector<std::optional<Vector3>> spare(grid_->size());
    for (Nodes& triangle : mesh_.triangles) {
      const Nodes nodes = std::exchange(triangle, vertices_of(triangle));
      for (const std::size_t root : triangle) {
        if (!spare[root]) {
          spare[root] = grid_->face_normal(nodes);
        }
      }
    }
    const std::vector<Vector3> sums = normal_sums();
    const std::size_t unnumbered = grid_->size();
    std::vector<std::size_t> numbers(grid_->size(), unnumbered);
    const std::size_t width = grid_->v().size();
    for (std::size_t at = 0; at < grid_->size(); ++at) {
      const std::size_t root = vertices_.find_set(at);
      const std::optional<Vector3>& face = spare[root];
      if (face && numbers[root] == unnumbered) {
        numbers[root] = mesh_.points.size();
        mesh_.points.push_back(grid_->point(at).array());
        mesh_.normals.push_back(sums[root].unit(least_crease).value_or(*face).array());
        mesh_.uv.push_back({grid_->u().place(at / width), grid_->v().place(at % width)});
      }
    }
    for (Nodes& triangle : mesh_.triangles) {
      triangle = {numbers[triangle[0]], numbers[triangle[1]], numbers[triangle[2]]};
    }
  }

  /// A line at a knot counts half, since it is there twice. So the tip of a cone gets its axis.
  [[nodiscard]] std::vector<Vector3> normal_sums() {
    const auto weight = [](const GridLines& own, std::size_t line) {
      return own.ends_interval(line) || line == own.first_line(own.interval(line)) ? 0.5 : 1.0;
    };
    const std::size_t width = grid_->v().size();
    std::vector<Vector3> sums(grid_->size());
    for (std::size_t at = 0; at < grid_->size(); ++at) {
      sums[vertices_.find_set(at)] += weight(grid_->u(), at / width) *
                                      weight(grid_->v(), at % width) *
                                      grid_->normal(at).value_or(Vector3());
    }
    return sums;
  }

  const NodeGrid* grid_;
  const MeshOptions* options_;
  /// Each set of nodes is a vertex.
  boost::disjoint_sets_with_storage<> vertices_;
  Mesh mesh_;
};

} // namespace
} // namespace detail

Mesh approx_mesh(const Surface& surface, const MeshOptions& options) {
  const detail::Allowance allowance = detail::allowance_of(options);
  const detail::FloatGuard guard;
  const std::size_t steps_u = detail::steps_for(surface.space(Direction::u), options.samples_u);
  const std::size_t steps_v = detail::steps_for(surface.space(Direction::v), options.samples_v);
  detail::require_few_nodes(surface, steps_u, steps_v);
  const detail::NodeGrid grid(surface, steps_u, steps_v, allowance);
  return detail::Mesher(grid, options).build();
}

} // namespace ecspline
