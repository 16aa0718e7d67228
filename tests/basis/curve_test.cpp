#include "basis/support.hpp"
#include "support/files.hpp"
#include "support/process.hpp"

#include <ecspline/curve.hpp>

#include <fmt/format.h>

#include <fmt/format.h>

namespace ecspline::test {
namespace {

Space circle() {
  return Space({.knots = {0, "pi/2", "pi", "3*pi/2", "2*pi"},
                .sections = {"1, cos x, sin x"},
                .multiplicities = {1},
                .closed = true,
                .points = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}});
}

Curve bezier(const std::string& section, const ExactRows& points) {
  return {Basis(space_of({0, 1}, section)), points};
}

std::vector<std::string> first_coordinates(const Space& space) {
  std::vector<std::string> texts;
  for (const std::vector<Exact>& point : space.definition().points) {
    texts.push_back(point.front().text());
  }
  return texts;
}

} // namespace

BOOST_AUTO_TEST_SUITE(curves)

BOOST_AUTO_TEST_CASE(the_unit_circle) {
  BOOST_TEST((check(circle()).verdict == Verdict::suitable));
  const Curve curve(circle());
  for (const std::string x : {"0", "1", "pi", "5", "2*pi"}) {
    expect(curve.at(x, {.digits = 40}), {"-sin(" + x + ")", "cos(" + x + ")"}, 40);
    expect(curve.at(x, {.derivative = 3}), {"cos(" + x + ")", "sin(" + x + ")"}, 15);
    expect({curve.curvature(x, {.digits = 40})}, {1}, 40);
  }
  expect({curve.length({.digits = 100})}, {"2*pi"}, 100);
  expect({curve.length(5, 1)}, {4}, 15);
}

BOOST_AUTO_TEST_CASE(the_seam_has_two_sides) {
  const Curve triangle(Space({.knots = {0, 1, 2, 3},
                              .sections = {"1, x"},
                              .multiplicities = {1},
                              .closed = true,
                              .points = {{0, 0}, {3, 0}, {3, 4}}}));
  expect(triangle.at(0, {.derivative = 1}), {3, 0}, 15);
  expect(triangle.at(0, {.derivative = 1, .side = Side::left}), {-3, -4}, 15);
  expect(triangle.at(3, {.derivative = 1}), {-3, -4}, 15);
  expect(triangle.at(3, {.derivative = 1, .side = Side::right}), {3, 0}, 15);
  expect({triangle.length()}, {12}, 15);
}

BOOST_AUTO_TEST_CASE(a_closed_space_needs_a_knot) {
  BOOST_CHECK_EXCEPTION(
      Space({.knots = {0, 1, 2}, .sections = {"1, x, x^2"}, .multiplicities = {0}, .closed = true}),
      InputError, says("closed"));
}

BOOST_AUTO_TEST_CASE(length_and_curvature) {
  const Curve parabola = bezier("1, x, x^2", {{0, 0}, {"1/2", 0}, {1, 1}});
  expect({parabola.length({.digits = 50})}, {"sqrt(5)/2 + log(2 + sqrt(5))/4"}, 50);
  expect({parabola.curvature(1)}, {"2/5^(3/2)"}, 15);

  // (u^2, u^3) for u = 3x - 1 has a cusp at x = 1/3.
  const Curve cusp = bezier("1, x, x^2, x^3", {{1, -1}, {-1, 2}, {0, -4}, {4, 8}});
  expect({cusp.length({.digits = 30})}, {"(13^(3/2) + 40^(3/2) - 16)/27"}, 30);
  BOOST_TEST(!cusp.curvature("1/3").bounded());
  expect({cusp.curvature("1/3 + 1e-40/3")}, {"3e40/4"}, 15);

  expect({bezier("1, x, x^2", {{0}, {2}, {1}}).length()}, {"5/3"}, 15);
  expect({bezier("1, x, cos x, sin x", {{1, 2}, {1, 2}, {1, 2}, {1, 2}}).length()}, {0}, 15);
  expect({bezier("1, x, cosh(1000x), sinh(1000x)", {{0, 0}, {0, 0}, {0, 0}, {3, 4}}).length()}, {5},
         15);
  expect({bezier("1, x, x^2", {{0, 0}, {1, 1}, {3, 3}}).curvature("1/3")}, {0}, 15);
}

BOOST_AUTO_TEST_CASE(generalized_derivatives_are_differences_of_control_points) {
  const Basis basis(Space::from_file(example_path("mixed-suitable.toml")));
  const Curve spline(basis, {{1}, {4}, {2}, {7}});
  const std::vector<Enclosure> lower = basis.values(Family::basis, 3, {.level = 3});
  expect(lower, {1}, 15);
  expect(spline.at(3, {.level = 3}), {12}, 15);
  const std::vector<Enclosure> linear = basis.values(Family::basis, 3, {.level = 2, .digits = 20});
  BOOST_TEST(close(interval(spline.at(3, {.level = 2}).at(0)),
                   interval(Exact(7)) * interval(linear.at(1)) -
                       interval(Exact(5)) * interval(linear.at(0)),
                   15));
}

BOOST_AUTO_TEST_CASE(insertion_keeps_what_is_exact) {
  const Space space({.knots = {0, "h", 2, 3},
                     .sections = {"1, x, x^2"},
                     .multiplicities = {1},
                     .parameters = {{"h", 1}, {"b", 2}},
                     .default_connection = {{1}, {0, "b/2"}},
                     .points = {{"sqrt(2)"}, {1}, {2}, {"b^2"}, {"pi"}}});
  const Space refined = Space::from_text(insert_knots(space, {"5/3"}).to_text());
  const std::vector<std::string> expected{"sqrt(2)", "1", "11/6", "8/3", "b^2", "pi"};
  BOOST_TEST(first_coordinates(refined) == expected, boost::test_tools::per_element());
  const SpaceDefinition definition = refined.definition();
  BOOST_TEST(definition.knots.at(1).text() == "h");
  BOOST_TEST(definition.default_connection.at(1).at(1).text() == "b/2");
  BOOST_TEST(definition.connections.at(2).size() == 1U);
}

BOOST_AUTO_TEST_CASE(insertion_is_accurate_relative_to_the_points) {
  const Space tiny({.knots = {0, 1}, .sections = {"1, exp(x)"}, .points = {{0}, {"1e-200"}}});
  const Exact middle = insert_knots(tiny, {"1/2"}).points().at(1).at(0);
  expect({Exact("1e200*" + middle.text()).enclose(50)}, {"1/(1 + sqrt(e))"}, 40);
}

BOOST_AUTO_TEST_CASE(the_error_of_insertion_counts_against_the_old_points) {
  // Close to the critical length, new points are far larger than the old ones.
  for (const std::string end : {"6.283", "2*pi - 1e-30"}) {
    const Space space(
        {.knots = {0, end}, .sections = {"1, cos t, sin t"}, .points = {{1}, {0}, {0}}});
    const std::string found =
        insert_knots(space, {2, 4}, {.digits = 6}).points().at(2).at(0).text();
    // The blossom of the first Bernstein function at 2 and 4.
    const Exact error =
        fmt::format("{0} - sin(({1})/2 - 1)*sin(({1})/2 - 2)/(cos(1)*sin(({1})/2)^2)", found, end);
    BOOST_TEST(magnitude(interval(error)) <= 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(inserted_coordinates_keep_their_own_digits) {
  // A surface puts whole lines of its net side by side in this way.
  const Space space({.knots = {0, 1},
                     .sections = {"1, x, x^2"},
                     .points = {{1, "1e900"}, {"pi*1e-99", 0}, {0, 0}}});
  const Exact small = insert_knots(space, {"1/3"}, {.digits = 6}).points().at(2).at(0);
  expect({Exact("1e99*" + small.text()).enclose(20)}, {"2*pi/3"}, 6);
}

BOOST_AUTO_TEST_CASE(insertion_does_not_move_random_curves) {
  RandomSpaces random(4);
  for (int round = 0; round < 24; ++round) {
    const Space space = random.next(round % 2 == 0);
    std::vector<Exact> places{random.point(space)};
    places.push_back(round % 3 == 0 ? places.front() : Exact(places.front().text() + "*pi/4"));
    for (std::size_t knot = space.closed() ? 0 : 1; knot < space.interval_count(); ++knot) {
      if (space.multiplicity(knot) + 1 < space.section_dimension() && random.between(0, 2) == 0) {
        places.push_back(space.knot(knot));
      }
    }
    const Space refined = Space::from_text(insert_knots(space, places).to_text());
    BOOST_TEST_CONTEXT(space.to_text() << refined.to_text()) {
      BOOST_TEST(refined.dimension() == space.dimension() + places.size());
      BOOST_TEST((check(refined).verdict == Verdict::suitable));
      const Curve before(space);
      const Curve after(refined);
      for (const Exact& x : evenly_spaced(0, space.knot(space.interval_count()), 20)) {
        expect(after.at(x, {.digits = 40}), before.at(x, {.digits = 40}), 38);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_curves_and_insertions) {
  const Space space = space_of({0, 1, 2}, "1, x, x^2", 1);
  const Basis basis(space);
  BOOST_CHECK_EXCEPTION(Curve{space}, InputError, says("4 are needed"));
  BOOST_CHECK_EXCEPTION(Curve(basis, {{0}, {1}}), InputError, says("4 are needed"));
  BOOST_CHECK_EXCEPTION(Curve(basis, {{0}, {1}, {2, 3}, {4}}), InputError, says("coordinates"));
  BOOST_CHECK_EXCEPTION(Curve(basis, {{0}, {1}, {"log(0)"}, {4}}), InputError, says("not defined"));
  const auto refused = [&](const std::vector<Exact>& places, const char* cause) {
    BOOST_CHECK_EXCEPTION(std::ignore = insert_knots(space, places), InputError, says(cause));
  };
  refused({0}, "an end");
  refused({"sqrt(4)"}, "an end");
  refused({3}, "outside");
  refused({1, 1}, "multiplicity 3");

  const Space no_basis(
      {.knots = {0, "2*pi"}, .sections = {"1, cos x, sin x"}, .points = {{0}, {1}, {3}}});
  BOOST_CHECK_EXCEPTION(std::ignore = insert_knots(no_basis, {2, 2, 4, 4}), InputError,
                        says("no control points"));
}

BOOST_AUTO_TEST_CASE(many_parts_of_one_curve) {
  // The velocity is 3 (s^2, 2 s) with s = x - 1/3, so there is a cusp.
  const Curve cusp =
      bezier("1, x, x^2, x^3", {{"-1/27", "1/3"}, {"2/27", "-1/3"}, {"-4/27", 0}, {"8/27", "4/3"}});
  const auto reached = [](const std::string& x, int side) {
    return std::to_string(side) + "*(((" + x + " - 1/3)^2 + 4)^(3/2) - 8)";
  };
  const Curve round(circle());
  const Basis basis(space_of({0, 1}, "1, exp(30x)"));
  RandomSpaces random(2);
  for (int k = 0; k < 40; ++k) {
    const int digits = k % 4 == 0 ? 40 : 15;
    // Sixteenths are the ends of Taylor models.
    const int a = random.between(0, 24);
    const int b = random.between(a, 48);
    const std::string from = std::to_string(a) + "/48";
    const std::string to = std::to_string(b) + "/48";
    expect({cusp.length(from, to, {.digits = digits})},
           {reached(to, b < 16 ? -1 : 1) + " - (" + reached(from, a < 16 ? -1 : 1) + ")"}, digits);
    expect({round.length("2*pi*" + to, "pi*" + from, {.digits = digits})},
           {fmt::format("2*pi*{} - pi*{}", to, from)}, digits);
    const std::string width = fmt::format("({} - {})", to, from);
    const std::string rising =
        fmt::format("((exp(30*{}) - exp(30*{}))/30 - {})/(exp(30) - 1)", to, from, width);
    expect(basis.integrals(from, to, {.digits = digits}),
           {fmt::format("{} - {}", width, rising), rising}, digits);
  }
  BOOST_TEST(to_decimal(round.length(1, "1 + 1e-20"), 10) == "1e-20");
}

BOOST_AUTO_TEST_CASE(the_example_program) {
  const Run run = run_program({DESIGN_CURVE_PATH});
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(run.out.starts_with("circle: length 6.28318530717958647693, curvature at pi/8 1\n"
                                 "refined: length 6.28318530717958647693, curvature at pi/8 1\n"
                                 "bulged: length 6.84286253420086221171,"),
             run.out);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
