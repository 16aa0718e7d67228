#include "fit/fit_support.hpp"
#include "support/json.hpp"
#include "support/spaces.hpp"

#include <ecspline/ecspline.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

using namespace ecspline;
using namespace ecspline::test;

namespace {

std::string knots_of(const Fit& fit) {
  std::string text;
  for (std::size_t k = 0; k <= fit.space.interval_count(); ++k) {
    text += fit.space.knot(k).text() + ':' + std::to_string(fit.space.smoothness(k)) + ' ';
  }
  return text;
}

double error_at(const Fit& fit, const Exact& x, const Exact& value, int derivative = 0) {
  return distance(Curve(fit.space).at(x, {.derivative = derivative, .digits = 45}).front(), value);
}

constexpr const char* six_rows = "x,y\n0,1\n4,2\n1,3\n3,0\n6,5\n7,1\n";

} // namespace

BOOST_AUTO_TEST_SUITE(interpolation)

BOOST_AUTO_TEST_CASE(the_interpolants_of_scipy_come_out) {
  const std::map<std::string, Ends> ends{
      {"not-a-knot", Ends::not_a_knot}, {"natural", Ends::natural}, {"closed", Ends::closed}};
  for (const Json& known : read_cases("interpolants.jsonl")) {
    for (const int digits : {16, 40}) {
      const Fit fit = interpolate(data_of(known["data"].text),
                                  {.degree = static_cast<int>(known["degree"].integer()),
                                   .ends = ends.at(known["ends"].text),
                                   .digits = digits});
      BOOST_TEST(fit.max_error.upper_double() < std::pow(10, 3 - digits));
      for (std::size_t k = 0; k < known["x"].items.size(); ++k) {
        BOOST_TEST(error_at(fit, known["x"].items[k].text, known["curve"].items[k].text) < 1e-11);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_knots_follow_the_dimension_and_the_ends) {
  const Data data = data_of(six_rows);
  BOOST_TEST(knots_of(interpolate(data)) == "0:-1 3:2 4:2 7:-1 ");
  BOOST_TEST(knots_of(interpolate(data, {.degree = 5})) == "0:-1 7:-1 ");
  BOOST_TEST(knots_of(interpolate(data, {.degree = 2})) == "0:-1 2:1 3.5:1 5:1 7:-1 ");
  BOOST_TEST(knots_of(interpolate(data, {.degree = 0})) ==
             "0:-1 0.5:-1 2:-1 3.5:-1 5:-1 6.5:-1 7:-1 ");
  const Fit ring = interpolate(data, {.degree = 2, .ends = Ends::closed});
  BOOST_TEST(knots_of(ring) == "0:2 0.5:1 2:1 3.5:1 5:1 6.5:1 7:2 ");
  BOOST_TEST(error_at(ring, 13, 5) < 1e-38);
}

BOOST_AUTO_TEST_CASE(few_digits_agree_with_many_on_ill_conditioned_data) {
  std::mt19937 random(3);
  for (int degree = 2; degree <= 7; ++degree) {
    Data data{.x = {1'700'000'000}, .values = {{0}}};
    for (int k = 0; k < 20; ++k) {
      data.x.push_back(data.x.back() + pow(Exact(10), -static_cast<int>(random() % (degree + 2))));
      data.values.push_back({k == 19 ? 0 : random() % 100});
    }
    const auto ends = degree % 3 == 0 ? Ends::closed : Ends::not_a_knot;
    const Space fine = interpolate(data, {.degree = degree, .ends = ends, .digits = 80}).space;
    const ExactRows exact = fine.points();
    BOOST_TEST(error_at({fine}, data.x[7], data.values[7][0]) < 1e-40);
    for (const int digits : {3, 12, 20, 30}) {
      const ExactRows points =
          interpolate(data, {.degree = degree, .ends = ends, .digits = digits}).space.points();
      for (std::size_t j = 0; j < exact.size(); ++j) {
        BOOST_TEST(distance(points[j][0], exact[j][0]) <=
                   std::pow(10, -digits) * std::max(1.0, distance(exact[j][0], 0)));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(natural_ends_hold_in_any_sections) {
  const Fit tense = interpolate(
      data_of(six_rows),
      {.sections = "1, t, cosh(k*t), sinh(k*t)", .parameters = {{"k", 5}}, .ends = Ends::natural});
  BOOST_TEST(knots_of(tense) == "0:-1 1:2 3:2 4:2 6:2 7:-1 ");
  BOOST_TEST(error_at(tense, 4, 2) < 1e-38);
  BOOST_TEST(error_at(tense, 0, 0, 2) < 1e-36);
  const Fit quintic = interpolate(data_of(six_rows), {.degree = 5, .ends = Ends::natural});
  BOOST_TEST(error_at(quintic, 7, 0, 3) < 1e-36);
  BOOST_TEST(error_at(quintic, 0, 0, 4) < 1e-36);
}

BOOST_AUTO_TEST_CASE(a_function_of_the_sections_comes_back) {
  const Fit fit = interpolate(
      {.x = {1, 2, "e", 4, 5}, .values = {{0}, {"log(2)"}, {1}, {"log(4)"}, {"log(5)"}}},
      {.sections = "1, x, log(x)"});
  BOOST_TEST(error_at(fit, 3, "log(3)") < 1e-38);
}

BOOST_AUTO_TEST_CASE(derivative_rows_give_clamped_and_hermite_splines) {
  const Fit hermite =
      interpolate(data_of("x,y,derivative\n0,0,0\n0,1,1\n1,2,0\n1,0,1\n3,1,0\n3,5,1"));
  BOOST_TEST(knots_of(hermite) == "0:-1 1:1 3:-1 ");
  BOOST_TEST(error_at(hermite, 3, 5, 1) < 1e-38);
  const Fit mixed =
      interpolate(data_of("x,y,derivative\n0,0,0\n0,1,1\n1,2,0\n3,1,0"), {.ends = Ends::natural});
  BOOST_TEST(error_at(mixed, 0, 1, 1) < 1e-38);
  BOOST_TEST(error_at(mixed, 3, 0, 2) < 1e-38);
}

BOOST_AUTO_TEST_CASE(a_closed_curve_through_bare_points_is_a_circle) {
  for (const char* closing : {"", "1,0", "1,-2.4e-16"}) {
    const Fit fit = interpolate(data_of(std::string("x,y\n1,0\n0,1\n-1,0\n0,-1\n") + closing, true),
                                {.sections = "1, t, cos(2*pi*t), sin(2*pi*t)",
                                 .ends = Ends::closed,
                                 .parametrization = Parametrization::uniform});
    BOOST_TEST(error_at(fit, "1/6", "1/2") < 1e-38);
    // A last point that is only nearly the first counts in the error.
    BOOST_TEST((fit.max_error.upper_double() > 2.3e-16) == mentions(closing, "e-16"));
  }
}

BOOST_AUTO_TEST_CASE(an_interval_that_is_too_long_is_named) {
  const Data data = data_of("x,y\n0,1\n1,2\n2,0\n9,1\n10,3");
  InterpolationOptions options{.sections = "1, t, cos(t), sin(t)", .ends = Ends::natural};
  const std::string message = refusal([&] { return interpolate(data, options); });
  BOOST_TEST(mentions(message, "interval 2, [2, 9], is too long"), message);
  std::optional<Verdict> verdict;
  options.on_unsuitable = [&](const CheckResult& result) { verdict = result.verdict; };
  BOOST_TEST(error_at(interpolate(data, options), 9, 1) < 1e-36);
  BOOST_TEST((verdict == Verdict::not_suitable));
}

BOOST_AUTO_TEST_CASE(bad_data_are_refused_with_the_row) {
  const auto why = [](const std::string& table, const InterpolationOptions& options) {
    return refusal([&] { return interpolate(data_of(table), options); });
  };
  for (const auto& [message, part] : std::vector<std::pair<std::string, std::string>>{
           {why("x,y\n0,1\n1,2\n2,0\n1.0,2", {}), "row 5: x = 1 is repeated from row 3"},
           {why("x,y\n0,1\n1,2\n2,0", {}), "need at least 4 rows"},
           {why("x,y\n0,1", {.degree = 0}), "at least 2 different x"},
           {why("x,y\n0,1\n1,2", {.degree = 5, .ends = Ends::natural}), "at least 3"},
           {why(six_rows, {.degree = 2, .ends = Ends::natural}), "an odd degree"},
           {why("x,y\n0,1\n1,2\n2,1.001", {.ends = Ends::closed}), "row 4: with closed ends"},
           {why("x,y,derivative\n0,1,0\n0,1,1\n1,2,0", {.degree = 1}), "so many rows at x = 0"},
           {why(six_rows, {.sections = "t, t^2"}), "no constant generator"}}) {
    BOOST_TEST(mentions(message, part), message);
  }
}

BOOST_AUTO_TEST_SUITE_END()
