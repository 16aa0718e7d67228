#include "basis/support.hpp"
#include "support/spaces.hpp"
#include "surface/vector3.hpp"

#include <ecspline/surface.hpp>

#include <limits>
#include <map>

using namespace ecspline;
using namespace ecspline::test;
using detail::Vector3;

namespace {

Vector3 vector_of(const std::array<double, 3>& entries) {
  return {entries[0], entries[1], entries[2]};
}

struct Shape {
  long euler = 0;
  std::size_t border_edges = 0;
  double area = 0;
};

/// Also requires unit normals, and triangles with an area that turn around them.
Shape shape_of(const Mesh& mesh) {
  Shape shape;
  std::map<std::pair<std::size_t, std::size_t>, int> edges;
  for (const auto& triangle : mesh.triangles) {
    const Vector3 corner = vector_of(mesh.points[triangle[0]]);
    const Vector3 face = cross(vector_of(mesh.points[triangle[1]]) - corner,
                               vector_of(mesh.points[triangle[2]]) - corner);
    BOOST_REQUIRE(length(face) > 1e-9);
    shape.area += length(face) / 2;
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 normal = vector_of(mesh.normals[triangle[k]]);
      BOOST_REQUIRE(std::abs(length(normal) - 1) < 1e-15);
      BOOST_REQUIRE(length(normal - face / length(face)) < std::sqrt(2.0));
      const int uses = ++edges[std::pair{triangle[k], triangle[(k + 1) % 3]}];
      BOOST_REQUIRE(uses == 1);
    }
  }
  for (const auto& [edge, uses] : edges) {
    shape.border_edges += edges.contains({edge.second, edge.first}) ? 0 : 1;
  }
  shape.euler = static_cast<long>(mesh.points.size() + mesh.triangles.size()) -
                static_cast<long>((edges.size() + shape.border_edges) / 2);
  return shape;
}

const MeshOptions coarse{.samples_u = 9, .samples_v = 9};

/// Turns a curve of (radius, height) around the z axis, with the polygon of a square in `around`.
Surface revolved(const Space& around, const Space& along,
                 const std::vector<std::pair<int, int>>& profile) {
  ExactGrid points;
  for (const auto& [x, y] : {std::pair{1, -1}, {1, 1}, {-1, 1}, {-1, -1}}) {
    ExactRows& row = points.emplace_back();
    for (const auto& [radius, height] : profile) {
      row.push_back({radius * x, radius * y, height});
    }
  }
  return {around, along, points};
}

Surface unit_sphere() {
  return Surface::from_file(example_path("sphere.toml"));
}

Space polygon_space(std::vector<Exact> knots, int smoothness = 0, bool closed = false) {
  return Space(
      {.knots = std::move(knots), .closed = closed, .smoothness = {smoothness}, .degree = {1}});
}

} // namespace

BOOST_AUTO_TEST_SUITE(meshes)

BOOST_AUTO_TEST_CASE(the_normals_of_a_sphere_are_its_points_at_the_poles_too) {
  // After an insertion, the points of a pole agree only up to their digits.
  for (const Surface& sphere : {unit_sphere(), insert_knots(unit_sphere(), Direction::u, {1})}) {
    const Mesh mesh = approx_mesh(sphere, coarse);
    const Shape shape = shape_of(mesh);
    BOOST_TEST(shape.euler == 2);
    BOOST_TEST(shape.border_edges == 0);
    for (std::size_t k = 0; k < mesh.points.size(); ++k) {
      BOOST_TEST(length(vector_of(mesh.points[k]) - vector_of(mesh.normals[k])) < 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_torus_has_no_seam) {
  const Mesh mesh = approx_mesh(Surface::from_file(example_path("torus.toml")), coarse);
  BOOST_TEST(mesh.points.size() == 64);
  BOOST_TEST(shape_of(mesh).euler == 0);
  BOOST_TEST(shape_of(mesh).border_edges == 0);
  for (std::size_t k = 0; k < mesh.points.size(); ++k) {
    const auto [u, v] = mesh.uv[k];
    const Vector3 normal{std::cos(v) * std::cos(u), std::cos(v) * std::sin(u), std::sin(v)};
    const Vector3 centre{2 * std::cos(u), 2 * std::sin(u), 0};
    BOOST_TEST(length(vector_of(mesh.normals[k]) - normal) < 1e-14);
    BOOST_TEST(length(vector_of(mesh.points[k]) - centre - 0.75 * normal) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(the_size_and_the_place_do_not_change_the_mesh) {
  const Mesh plain = approx_mesh(unit_sphere(), coarse);
  for (const std::string change : {"*1e250", "*1e-250", "+1e6+1/3"}) {
    ExactGrid points = unit_sphere().points();
    for (ExactRows& row : points) {
      for (std::vector<Exact>& point : row) {
        for (Exact& coordinate : point) {
          coordinate = coordinate.text() + change;
        }
      }
    }
    const Mesh mesh = approx_mesh(unit_sphere().with_points(points), coarse);
    BOOST_REQUIRE(mesh.triangles == plain.triangles);
    for (std::size_t k = 0; k < mesh.points.size(); ++k) {
      BOOST_TEST(length(vector_of(mesh.normals[k]) - vector_of(plain.normals[k])) < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_crease_has_a_vertex_for_each_side_unless_it_is_welded) {
  const Surface cone = revolved(unit_sphere().space(Direction::u), polygon_space({0, 1, 2}),
                                {{0, 0}, {1, 0}, {0, 1}});
  const Mesh sharp = approx_mesh(cone, coarse);
  BOOST_TEST(shape_of(sharp).border_edges == 16);
  for (std::size_t k = 0; k < sharp.points.size(); ++k) {
    const double up = sharp.normals[k][2];
    const double expected = sharp.uv[k][1] == 2 ? 1 : up < 0 ? -1 : std::sqrt(0.5);
    BOOST_TEST(std::abs(up - expected) < 1e-14);
  }
  const Shape welded = shape_of(approx_mesh(cone, {.samples_u = 9, .samples_v = 9, .weld = true}));
  BOOST_TEST(welded.border_edges == 0);
  BOOST_TEST(welded.euler == 2);
}

BOOST_AUTO_TEST_CASE(a_repeated_control_point_gives_the_limit_normal_of_each_side) {
  const Space cubic = space_of({0, 1, 2}, "1, t, t^2, t^3", 1);
  const Surface can =
      revolved(unit_sphere().space(Direction::u), cubic, {{0, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 1}});
  const Mesh mesh = approx_mesh(can, coarse);
  BOOST_TEST(shape_of(mesh).border_edges == 24);
  for (const auto& normal : mesh.normals) {
    BOOST_TEST(std::min(std::abs(normal[2]), std::abs(normal[2] + 1)) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(a_jump_is_left_open_unless_its_sides_meet) {
  const Surface apart(polygon_space({0, "pi/4", 2}, -1), polygon_space({0, 3}),
                      {{{0}, {0}}, {{0}, {0}}, {{5}, {5}}, {{5}, {5}}});
  const Shape shape = shape_of(approx_mesh(apart, {.samples_u = 3, .samples_v = 3, .weld = true}));
  BOOST_TEST(shape.euler == 2);
  BOOST_TEST(std::abs(shape.area - 6) < 1e-14);
  const Surface level = apart.with_points(ExactGrid(4, {{5}, {5}}));
  BOOST_TEST(shape_of(approx_mesh(level, coarse)).euler == 1);
}

BOOST_AUTO_TEST_CASE(one_coordinate_is_a_graph_which_stays_open) {
  const Surface wave(unit_sphere().space(Direction::u), polygon_space({1, 3}),
                     {{{1}, {3}}, {{1}, {3}}, {{-1}, {-3}}, {{-1}, {-3}}});
  const Mesh mesh = approx_mesh(wave, coarse);
  BOOST_TEST(mesh.points.size() == 81);
  BOOST_TEST(shape_of(mesh).euler == 1);
  for (std::size_t k = 0; k < mesh.points.size(); ++k) {
    const auto [u, v, z] = mesh.points[k];
    const Vector3 up{v * std::sin(u), -std::cos(u), 1};
    BOOST_TEST(std::abs(z - v * std::cos(u)) < 1e-14);
    BOOST_TEST(length(vector_of(mesh.normals[k]) - up / length(up)) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_straight_corner_gives_no_flat_triangle) {
  const Space line = polygon_space({0, 1});
  for (const ExactGrid& corners : {ExactGrid{{{0, 0}, {0, 2}}, {{2, 0}, {1, 1}}},
                                   ExactGrid{{{0, 0}, {0, 2}}, {{1, 0}, {2, 0}}}}) {
    const Mesh mesh = approx_mesh(Surface(line, line, corners), coarse);
    BOOST_TEST(mesh.triangles.size() == 128);
    BOOST_TEST(std::abs(shape_of(mesh).area - 2) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(what_cannot_be_meshed_is_refused) {
  const auto refused = [](const Surface& surface, const MeshOptions& options, const char* why) {
    BOOST_CHECK_EXCEPTION(static_cast<void>(approx_mesh(surface, options)), InputError, says(why));
  };
  const std::size_t most = std::numeric_limits<std::size_t>::max();
  const Space line = polygon_space({0, 1});
  refused(unit_sphere(), {.samples_u = most, .samples_v = most}, "past the limit");
  refused(unit_sphere(), {.samples_u = 1}, "at least 2");
  refused(unit_sphere().with_points({}), coarse, "no control points");
  refused(Surface(line, line, ExactGrid(2, {{1, 2, 3, 4}, {1, 2, 3, 5}})), coarse, "4 coordinates");
  refused(Surface(line, line, ExactGrid(2, {{1, 2, 3}, {1, 2, 4}})), coarse, "no area");
  refused(Surface(line, line, ExactGrid(2, {{"1e400"}, {1}})), coarse, "too large");
  refused(Surface(line, line, {{{0, 0}, {0, "1e-400"}}, {{"1e-400", 0}, {"1e-400", "1e-400"}}}),
          coarse, "range of doubles");
  refused(Surface(line, polygon_space({"1e20", "1e20 + 1"}), ExactGrid(2, {{1}, {2}})), coarse,
          "too far");
  refused(Surface(line, line, {{{"1e20", 0}, {"1e20", 1}}, {{"1e20 + 1", 0}, {"1e20 + 1", 1}}}),
          coarse, "too far");
  refused(Surface(line, space_of({0, "2*pi"}, "1, cos(t), sin(t)"), ExactGrid(2, {{1}, {2}, {4}})),
          coarse, "does not exist");
  BOOST_CHECK_THROW(static_cast<void>(to_obj({.triangles = {{0, 1, 2}}})), InputError);
  BOOST_CHECK_THROW(static_cast<void>(approx_mesh(unit_sphere(),
                                                  {.monitor = {.cancelled = [] { return true; }}})),
                    Cancelled);
}

BOOST_AUTO_TEST_SUITE_END()
