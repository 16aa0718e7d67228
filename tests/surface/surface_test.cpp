#include "basis/support.hpp"
#include "support/spaces.hpp"

#include <ecspline/surface.hpp>

using namespace ecspline;
using namespace ecspline::test;

namespace {

Surface example_surface(const std::string& name) {
  return Surface::from_file(example_path(name + ".toml"));
}

/// 2 by 3 functions.
std::string small_file(const std::string& points, const std::string& in_v = "") {
  return "[u]\nknots = [0, 1]\ndegree = 1\n[v]\nknots = [0, 2]\ndegree = 2\n" + in_v +
         "[surface]\npoints = " + points + '\n';
}

std::string fault_of(const std::string& text) {
  try {
    static_cast<void>(Surface::from_text(text, "s.toml").at(0, 0));
  } catch (const InputError& error) {
    return error.what();
  }
  return "no fault";
}

Surface random_surface(RandomSpaces& random, bool closed_u, bool closed_v) {
  const Space u = random.next(closed_u);
  const Space v = random.next(closed_v);
  ExactGrid points(u.dimension(), ExactRows(v.dimension()));
  for (ExactRows& row : points) {
    for (std::vector<Exact>& point : row) {
      point = {random.between(-9, 9), random.between(-9, 9)};
    }
  }
  return {u, v, points};
}

} // namespace

BOOST_AUTO_TEST_SUITE(surfaces)

BOOST_AUTO_TEST_CASE(the_torus_and_the_sphere_satisfy_their_equations) {
  Surface torus = example_surface("torus");
  torus.set("r", "1/3");
  const Surface sphere = example_surface("sphere");
  const auto squared = [](const Enclosure& value) { return square(interval(value)); };
  for (const Exact& u : {Exact(0), Exact("1/7"), Exact("pi"), Exact(4), Exact(-100)}) {
    for (const Exact& v : {Exact("-pi/2"), Exact(0), Exact("sqrt(2)")}) {
      const auto p = torus.at(u, v, {.digits = 100});
      const MpInterval from_axis = squared(p[0]) + squared(p[1]);
      BOOST_TEST(close(square(from_axis + squared(p[2]) + interval(Exact("4 - 1/9"))),
                       interval(Exact(16)) * from_axis, 97));
      const auto q = sphere.at(u, v, {.digits = 100});
      BOOST_TEST(close(squared(q[0]) + squared(q[1]) + squared(q[2]), interval(Exact(1)), 99));
    }
  }
}

BOOST_AUTO_TEST_CASE(partial_derivatives_are_those_of_the_formula) {
  const Surface torus = example_surface("torus");
  expect(torus.at(1, 5, {.digits = 50}),
         {"(2 + 0.75*cos(5))*cos(1)", "(2 + 0.75*cos(5))*sin(1)", "0.75*sin(5)"}, 50);
  expect(torus.at(1, 5, {.derivative_u = 1, .digits = 50}),
         {"-(2 + 0.75*cos(5))*sin(1)", "(2 + 0.75*cos(5))*cos(1)", 0}, 50);
  expect(torus.at(1, 5, {.derivative_u = 2, .derivative_v = 1, .digits = 50}),
         {"0.75*sin(5)*cos(1)", "0.75*sin(5)*sin(1)", 0}, 50);
}

BOOST_AUTO_TEST_CASE(each_direction_has_its_side_and_its_domain) {
  const Space steps({.knots = {0, 1, 2}, .sections = {"1"}, .smoothness = {-1}});
  const Surface tiles(steps, steps, {{{1}, {2}}, {{3}, {4}}});
  expect(tiles.at(1, 1), {4}, 15);
  expect(tiles.at(1, 1, {.side_u = Side::left}), {2}, 15);
  expect(tiles.at(1, 1, {.side_v = Side::left}), {3}, 15);
  BOOST_CHECK_EXCEPTION(static_cast<void>(tiles.at(1, 3)), InputError, says("v: "));
  BOOST_CHECK_EXCEPTION(static_cast<void>(tiles.with_points({}).at(1, 1)), InputError,
                        says("no control points"));
}

BOOST_AUTO_TEST_CASE(an_infinite_derivative_on_an_edge_has_its_sign) {
  const Space roots({.knots = {0, 1}, .sections = {"1, sqrt(t), t"}, .quasi = true});
  const Space line({.knots = {0, 1}, .degree = {1}});
  // Next to u = 0 this is 2 sqrt(u) (1 - 2 v), and the second has u and v exchanged.
  const Surface first(roots, line, {{{0}, {0}}, {{1}, {-1}}, {{0}, {0}}});
  const Surface second(line, roots, {{{0}, {1}, {0}}, {{0}, {-1}, {0}}});
  BOOST_TEST(first.at(0, "1/4", {.derivative_u = 1})[0].lower() == "inf");
  BOOST_TEST(second.at("3/4", 0, {.derivative_v = 1})[0].upper() == "-inf");
  BOOST_TEST(to_decimal(second.at("3/4", "1/4")[0], 15) == "-0.25");
  // At a corner, both factors are infinite.
  const Surface both(roots, roots, {{{0}, {0}, {0}}, {{0}, {1}, {0}}, {{0}, {0}, {0}}});
  const Enclosure corner = both.at(0, 0, {.derivative_u = 1, .derivative_v = 1})[0];
  BOOST_TEST(corner.upper() == "inf");
}

BOOST_AUTO_TEST_CASE(a_verdict_and_a_value_need_both_directions) {
  const Space line = space_of({0, 1}, "1, t");
  const Space broken = space_of({0, "2*pi"}, "1, cos(t), sin(t)");
  BOOST_TEST(!Surface(line, broken, {{{1}, {2}, {4}}, {{3}, {5}, {0}}}).at(1, 1)[0].bounded());
  BOOST_TEST(!Surface(broken, line, {{{1}, {2}}, {{4}, {3}}, {{5}, {0}}}).at(1, 1)[0].bounded());
  BOOST_TEST((check(Surface(line, line)).verdict == Verdict::suitable));
  BOOST_TEST((check(Surface(broken, line)).verdict == Verdict::not_suitable));
  const SurfaceCheck result = check(Surface(line, broken));
  BOOST_TEST((result.verdict == Verdict::not_suitable && !result.u.reason && result.v.reason));
}

BOOST_AUTO_TEST_CASE(insertion_and_the_file_keep_the_surface) {
  RandomSpaces random(15);
  for (const bool closed : {false, true}) {
    const Surface surface = random_surface(random, closed, !closed);
    for (const Direction direction : {Direction::u, Direction::v}) {
      const Space along = surface.space(direction);
      const Exact place = random.point(along);
      const Surface refined =
          Surface::from_text(insert_knots(surface, direction, {place, place}).to_text());
      BOOST_TEST(refined.space(direction).dimension() == along.dimension() + 2);
      for (int trial = 0; trial < 3; ++trial) {
        const Exact u = random.point(surface.space(Direction::u));
        const Exact v = random.point(surface.space(Direction::v));
        expect(refined.at(u, v, {.digits = 40}), surface.at(u, v, {.digits = 40}), 37);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(insertion_keeps_an_unclamped_surface) {
  const Space unclamped({.knot_vector = {0, 1, 2, 3, 4, 5}, .degree = {2}});
  const Surface surface(space_of({0, 1}, "1, t"), unclamped, {{{1}, {2}, {7}}, {{3}, {5}, {0}}});
  const Surface refined =
      Surface::from_text(insert_knots(surface, Direction::v, {"5/2"}).to_text());
  expect(refined.at("1/3", "2.7"), surface.at("1/3", "2.7"), 14);
}

BOOST_AUTO_TEST_CASE(doubles_agree_with_the_proved_values) {
  const Surface sphere = example_surface("sphere");
  const SurfaceEvaluator evaluator(sphere, {.max_derivative = 1});
  const std::vector<double> u{0.5, 6.25};
  const std::vector<double> v{-1, 0.25};
  std::vector<double> grid(12);
  std::vector<double> pairs(6);
  evaluator.approx_grid(u, v, grid, {.derivative_v = 1});
  evaluator.approx(u, v, pairs, {.derivative_v = 1});
  for (std::size_t k = 0; k < grid.size(); ++k) {
    const double proved = sphere.at(u[k / 6], v[k / 3 % 2], {.derivative_v = 1})[k % 3].approx();
    BOOST_TEST(std::abs(grid[k] - proved) < 1e-13);
    if (k / 6 == k / 3 % 2) {
      BOOST_TEST(std::abs(pairs[k / 6 * 3 + k % 3] - proved) < 1e-13);
    }
  }
  BOOST_CHECK_THROW(evaluator.approx(u, v, grid), InputError);
}

BOOST_AUTO_TEST_CASE(the_spaces_share_their_parameters) {
  const Space u({.knots = {0, "a"}, .sections = {"1, t"}, .parameters = {{"a", 1}}});
  const Space v({.knots = {0, "b"}, .sections = {"1, t"}, .parameters = {{"b", 2}}});
  const Surface original(u, v, {{{0}, {0}}, {{0}, {"a*b"}}});
  Surface changed = Surface::from_text(original.to_text());
  changed.set("b", 4);
  expect(changed.at("1/2", 3), {"3/2"}, 15);
  expect(original.at("1/2", 2), {1}, 15);
  Space other = u;
  other.set("a", 3);
  BOOST_CHECK_EXCEPTION(Surface(u, other), InputError, says("the values 1 and 3"));
  const Space tense({.knots = {0, 1}, .sections = {"1, exp(t/h)"}});
  const Space with_h({.knots = {0, "h"}, .sections = {"1, t"}, .parameters = {{"h", 2}}});
  BOOST_CHECK_EXCEPTION(Surface(tense, with_h), InputError, says("`h`"));
}

BOOST_AUTO_TEST_CASE(a_fault_in_the_file_has_its_place) {
  const std::string good = "[[[1], [2], [3]], [[4], [5], [6]]]";
  const std::vector<std::pair<std::string, std::string>> cases{
      {small_file(good), "no fault"},
      {small_file("[[[1], [2]], [[3], [4]], [[5], [6]]]"), "fit if u and v are swapped"},
      {small_file("[\n[[1], [2], [3]],\n[[4], [5]]]"), "s.toml:10: surface.points: row 1"},
      {small_file("[[[1], [2], [3]], [[4], [5, 0], [6]]]"), "point [1][1] has 2 coordinates"},
      {small_file("[[1, 2, 3], [4, 5, 6]]"), "each a list of coordinates"},
      {small_file("[]"), "s.toml:8: surface.points: found 0 rows"},
      {small_file("[[[1], [2], [3]], [[4], [5], [\"k\"]]]"), "s.toml:8: surface.points: in 'k'"},
      {small_file("[[[1], [2], [3]], [[4], [5], [\"1/0\"]]]"), "s.toml:8: surface.points: "},
      {small_file(good, "closed = 3\n"), "s.toml:7: v.closed: "},
      {small_file(good, "[v.connections]\nR4 = [[1]]\n"), "s.toml:8: v.connections.R4: "},
      {small_file(good, "points = []\n"), "under [surface]"},
      {"closed = true\n" + small_file(good), "under [u] or [v]"},
      {"[u]\nknots = [0, 1]\ndegree = 1\n", "s.toml: v: this table is missing"},
      {"[u]\nknots = [1, 0]\ndegree = 1\n[v]\nknots = [0, 1]\ndegree = 1", "s.toml:2: u.knots: "},
      {"[u]\nknots = [0, 1]\nsections = '1, u'\n[v]\nknots = [0, 1]\ndegree = 1", "in x or t"},
      {"knots = [0, 1]\ndegree = 1\n", "this is a space file"}};
  for (const auto& [text, part] : cases) {
    BOOST_TEST(mentions(fault_of(text), part), fault_of(text) << " lacks " << part);
  }
  BOOST_CHECK_EXCEPTION(static_cast<void>(Space::from_text(small_file(good))), InputError,
                        says("this is a surface file"));
  BOOST_TEST(std::holds_alternative<Space>(
      parse_space_or_surface("knots = [0, \"u\"]\ndegree = 1\n[parameters]\nu = 1\nv = 2\n")));
}

BOOST_AUTO_TEST_CASE(reading_stops_at_whichever_poll_is_cancelled) {
  const Space space({.knots = evenly_spaced(0, 1, 20), .multiplicities = {1}, .degree = {1}});
  const std::string text =
      Surface(space, space, ExactGrid(20, ExactRows(20, {"1/3", 2, 3}))).to_text();
  int polls = 0;
  int last = 0;
  const ReadOptions options{text, {.cancelled = [&] { return ++polls == last; }}};
  BOOST_TEST(Surface::read("", options).to_text() == text);
  // More than the rows of the net alone account for.
  const int count = polls;
  BOOST_TEST(count > 30);
  for (last = 1; last <= count; ++last) {
    polls = 0;
    BOOST_CHECK_THROW(static_cast<void>(Surface::read("", options)), Cancelled);
  }
}

BOOST_AUTO_TEST_SUITE_END()
