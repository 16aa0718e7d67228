#include "fit/fit_support.hpp"
#include "support/json.hpp"
#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <ecspline/ecspline.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

using namespace ecspline;
using namespace ecspline::test;

namespace {

Space cubics(std::vector<Exact> knots, bool closed = false) {
  return Space({.knots = std::move(knots), .multiplicities = {1}, .closed = closed, .degree = {3}});
}

/// Values and some slopes of the curve with `points`, enough to determine it, in reverse order.
Data samples_of(const Space& space, const ExactRows& points) {
  const Curve curve(Basis(space), points);
  Data data;
  for (std::size_t interval = space.interval_count(); interval-- > 0;) {
    const std::size_t m = space.section_dimension(interval);
    for (std::size_t k = 0; k <= m; ++k) {
      data.x.push_back(
          evenly_spaced_point(space.knot(interval), space.knot(interval + 1), m + 2, k));
      data.derivatives.push_back(k == 1 ? 1 : 0);
      data.weights.emplace_back(k + 1);
      const Enclosure value =
          curve.at(data.x.back(), {.derivative = data.derivatives.back(), .digits = 45}).front();
      data.values.push_back({to_decimal(value, 45)});
    }
  }
  return data;
}

void check_recovery(const Space& space) {
  BOOST_TEST_CONTEXT(space.to_text()) {
    ExactRows points(space.dimension());
    for (std::size_t j = 0; j < points.size(); ++j) {
      points[j] = {Exact(j * j % 5 + 1) / 7};
    }
    const Data data = samples_of(space, points);
    for (const auto& [digits, allowed] : {std::pair{15, 1e-15}, std::pair{30, 1e-30}}) {
      const ExactRows found = fit_data(space, data, {.digits = digits}).space.points();
      for (std::size_t j = 0; j < points.size(); ++j) {
        BOOST_TEST(distance(found[j][0], points[j][0]) <= allowed);
      }
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(least_squares)

BOOST_AUTO_TEST_CASE(the_reference_fits_come_out) {
  for (const Json& known : read_cases("fits.jsonl")) {
    const Space space = Space::from_text(known["space"].text);
    for (const auto& [digits, allowed] : {std::pair{14, 1e-14}, std::pair{40, 1e-28}}) {
      const ExactRows points =
          fit_data(space, data_of(known["data"].text), {.digits = digits}).space.points();
      BOOST_TEST_REQUIRE(points.size() == known["points"].items.size());
      for (std::size_t j = 0; j < points.size(); ++j) {
        const Exact expected = known["points"].items[j].text;
        BOOST_TEST(distance(points[j][0], expected) <=
                   allowed * std::max(1.0, distance(expected, 0)));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_curve_of_the_space_is_recovered) {
  std::mt19937 random(15);
  for (int found = 0; found < 12;) {
    const Space space(random_space(random, {.most_intervals = 4}));
    if (check(space).verdict == Verdict::suitable) {
      check_recovery(space);
      ++found;
    }
  }
  for (const char* text :
       {"knot_vector = [0, 1, 2, 2, 4, 5, 5, 7, 8, 9, 11]\ndegree = 3",
        ("knot_vector = [0, 1, 2, 4, 5, 7, 8]\nsections = ['1, t, exp(t)', '1, t, t^2', "
         "'1, t, t^2', '1, t, t^2', '1, t, t^2', '1, t, exp(t)']"),
        "knots = [0, 1, 3, 4, 6]\ndegree = 3\nsmoothness = [3, -1, 1]",
        "knots = [0, 1, 3, 'pi']\ndegree = 4\nclosed = true\nmultiplicities = [0, 1, 1]",
        "knots = [0, 1, 3, 4, 6]\ndegree = 2\nclosed = true\nsmoothness = [0, 1, 2, 0]",
        "knots = [0, 1, 3]\nsections = '1, sqrt(t), t'\nsmoothness = 0\nquasi = true",
        "knots = [0, 1, 2]\nsections = '1, t, t^3.5, (1-t)^4'\nsmoothness = 2\nquasi = true",
        "knots = [0, 1e-9, 1]\nsections = '1, t, cosh(t), sinh(t)'\nsmoothness = 1",
        "knots = [0, 1, 3]\ndegree = 0\nsmoothness = -1"}) {
    check_recovery(Space::from_text(text));
  }
}

BOOST_AUTO_TEST_CASE(a_weight_multiplies_the_square_and_the_error_is_enclosed) {
  const Space constants({.knots = {0, 1}, .degree = {0}});
  for (const int digits : {12, 40}) {
    const Fit fit = fit_data(constants, data_of("x,Weight,y\n0,3,1\n1,1,5"), {.digits = digits});
    BOOST_TEST(fit.space.points()[0][0].text() == "2");
    BOOST_TEST(fit.max_error.lower_double() <= 3);
    BOOST_TEST(fit.max_error.upper_double() >= 3);
    BOOST_TEST(distance(fit.max_error, 3) < 3 * std::pow(10, -digits));
  }
  // The error is that of the rounded curve.
  const Fit third = fit_data(constants, {.x = {0}, .values = {{"1/3"}}}, {.digits = 3});
  const double error = distance(third.space.points()[0][0], "1/3");
  BOOST_TEST(error > 1e-7);
  BOOST_TEST(distance(third.max_error, error) < 1e-15);
}

BOOST_AUTO_TEST_CASE(sizes_beyond_doubles_keep_their_digits) {
  const Space lines({.knots = {"1e30", "1e30 + 1e-30"}, .degree = {1}});
  const Data data{
      .x = {"1e30 + 1e-30/4", "1e30 + 1e-30/2", "1e30 + 1e-30/2"},
      .values = {{"1e400", "1e-400", 0}, {"2e400", "2e-400", 0}, {"2e400", "2e-400", 0}},
      .weights = {"1e-200", "1e200", 1}};
  const ExactRows points = fit_data(lines, data, {.digits = 15}).space.points();
  BOOST_TEST(distance(points[1][0] / "4e400", 1) <= 1e-15);
  BOOST_TEST(distance(points[1][1] / "4e-400", 1) <= 1e-15);
  BOOST_TEST(points[1][2].text() == "0");
}

BOOST_AUTO_TEST_CASE(a_closed_space_wraps_its_data) {
  const Space ring = cubics({0, 1, 2, 3}, true);
  BOOST_TEST(fit_data(ring, data_of("x,y\n3,1\n-2,4\n5,2")).space.to_text() ==
             fit_data(ring, data_of("x,y\n0,1\n1,4\n2,2")).space.to_text());
  BOOST_TEST(mentions(refusal([&] { return fit_data(ring, data_of("x,y\n0,1\n1,4\n3,1")); }),
                      "row 4 repeats the x of row 2"));
}

BOOST_AUTO_TEST_CASE(bare_points_get_their_x) {
  const Data corner = data_of("x,y,derivative\n0,0,0\n9,0,0\n1,1,1\n9,16,0", true);
  const auto x_of = [&](Parametrization rule, const Space& space) {
    std::string text;
    for (const Exact& x : parametrized(corner, rule, space, 17).x) {
      text += x.enclose().approx_text(5) + ' ';
    }
    return text;
  };
  BOOST_TEST(x_of(Parametrization::chord, cubics({1, 26})) == "1 10 10 26 ");
  BOOST_TEST(x_of(Parametrization::centripetal, cubics({0, 7})) == "0 3 3 7 ");
  BOOST_TEST(x_of(Parametrization::uniform, cubics({0, "pi"})) == "0 1.5708 1.5708 3.1416 ");
  BOOST_TEST(x_of(Parametrization::uniform, cubics({0, 3}, true)) == "0 1 1 2 ");
}

BOOST_AUTO_TEST_CASE(bad_data_are_refused_with_the_row) {
  const auto why = [](const Space& space, const std::string& table) {
    return refusal([&] { return fit_data(space, data_of(table)); });
  };
  const Space hats({.knots = {0, 1, 2, 3}, .multiplicities = {1}, .degree = {1}});
  const Space ring(
      {.knots = {0, 1, 2, 3, 4}, .multiplicities = {1}, .closed = true, .degree = {1}});
  const Space parabolas({.knots = {0, 2}, .degree = {2}});
  for (const auto& [message, part] : std::vector<std::pair<std::string, std::string>>{
           {why(hats, "x,y\n0,1\n3.5,1"), "data.csv:3: row 3: the point 3.5 is outside"},
           {why(hats, "x,y,weight\n0,1,1\n1,1,0"), "row 3: a weight must be positive"},
           {why(hats, "x,y,derivative\n0,1,0.5"), "row 2, column 3: the order"},
           {why(hats, "x,weight\n0,1"), "a column for x, and one for each coordinate"},
           {why(hats, "x,y\n0,1\n1,1\n2,1"), "too few data: the 4 basis functions"},
           {why(hats, "x,y\n0,1\n0.5,1\n1,1\n3,1"), "function 3 (counting from 1) undetermined, "
                                                    "whose support is [1, 3]"},
           {why(ring, "x,y\n1,1\n1.5,1\n2,1\n3,1"), "whose support is [0, 1] and [3, 4]"},
           {why(parabolas, "x,y,derivative\n0,1,1\n1,1,1\n2,1,1"), "leave a constant free"},
           {why(parabolas, "x,y,derivative\n0,1,0\n1,1,1\n2,1,0"), "a combination of the others"},
           {why(Space({.knots = {0, 1}, .sections = {"1, sqrt(t), t"}, .quasi = true}),
                "x,y,derivative\n0,1,0\n0,1,1\n1,1,0"),
            "row 3: derivative 1 of the basis is infinite"},
           {refusal([&] {
              return fit_data(hats, {.x = {0}, .values = {{1}, {2}}});
            }),
            "the length of `x` is 1"}}) {
    BOOST_TEST(mentions(message, part), message);
  }
  // The same singular system, in sections on which arithmetic is not exact.
  BOOST_TEST(mentions(refusal<UndecidedError>([] {
                        return fit_data(smooth("1, cos(t), sin(t)", {0, 2}),
                                        data_of("x,y,derivative\n0,1,0\n1,1,1\n2,1,0"));
                      }),
                      "cannot be told from a singular one"));
}

BOOST_AUTO_TEST_CASE(a_long_fit_reports_and_can_be_cancelled) {
  const Data data = data_of(read_file(example_path("tide.csv")));
  bool solving = false;
  const Monitor monitor{[&](std::string_view stage, double) { solving = stage == "solving"; },
                        [&] { return solving; }};
  BOOST_CHECK_THROW(static_cast<void>(fit_data(example("tide"), data, {.monitor = monitor})),
                    Cancelled);
}

BOOST_AUTO_TEST_SUITE_END()
