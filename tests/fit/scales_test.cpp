// Data that are far from 1 in size, or far from each other.
#include "fit/fit_support.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

using namespace ecspline;
using namespace ecspline::test;

namespace {

Exact ten_to(int exponent) {
  return pow(Exact(10), exponent);
}

/// Values at 0 to 6, and a slope at 0, with x and y multiplied by the scales.
Data scaled_data(const Exact& x_scale, const Exact& y_scale) {
  Data data{.x = {0}, .values = {{3 * y_scale / x_scale}}, .derivatives = {1}};
  for (int k = 0; k <= 6; ++k) {
    data.x.push_back(k * x_scale);
    data.values.push_back({Exact(k * k % 5 + 1) / 7 * y_scale});
    data.derivatives.push_back(0);
  }
  return data;
}

Fit scaled_fit(const std::string& sections, bool interpolating, const Exact& x_scale,
               const Exact& y_scale, int digits) {
  Data data = scaled_data(x_scale, y_scale);
  if (interpolating) {
    return interpolate(data, {.sections = sections, .digits = digits});
  }
  // The row of the slope then weighs as much at every scale.
  data.weights.assign(data.x.size(), 1);
  data.weights.front() = x_scale * x_scale;
  const Space space(
      {.knots = {0, 2 * x_scale, 6 * x_scale}, .sections = {sections}, .multiplicities = {1}});
  return fit_data(space, data, {.digits = digits});
}

} // namespace

BOOST_AUTO_TEST_SUITE(scales)

BOOST_AUTO_TEST_CASE(rescaled_data_give_the_rescaled_curve) {
  std::mt19937 random(21);
  const auto exponent = [&] { return static_cast<int>(random() % 801) - 400; };
  std::vector<std::pair<int, int>> exponents{{-400, -400}, {400, 400}, {-400, 400}, {0, -320}};
  while (exponents.size() < 10) {
    exponents.push_back({exponent(), exponent()});
  }
  for (const std::string sections : {"1, t, t^2, t^3", "1, t, cos(t/h), sin(t/h)"}) {
    for (const bool interpolating : {false, true}) {
      const ExactRows expected = scaled_fit(sections, interpolating, 1, 1, 50).space.points();
      for (const auto& [x, y] : exponents) {
        const int digits = random() % 2 == 0 ? 15 : 30;
        BOOST_TEST_CONTEXT(sections << ", x by 1e" << x << ", y by 1e" << y << ", " << digits) {
          const Fit fit = scaled_fit(sections, interpolating, ten_to(x), ten_to(y), digits);
          const ExactRows points = fit.space.points();
          for (std::size_t j = 0; j < points.size(); ++j) {
            // The largest point is below 10.
            BOOST_TEST(distance(points[j][0] / ten_to(y), expected[j][0]) <=
                       std::pow(10, 1 - digits));
          }
          const Curve curve(fit.space);
          const Exact value = curve.at(ten_to(x), {.digits = 500}).front().approx_text(100);
          const Exact error = value / ten_to(y) - Exact(2) / 7;
          BOOST_TEST(distance(error, 0) <= distance(fit.max_error.upper() / ten_to(y), 0));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(tiny_data_of_a_nearly_singular_system_are_not_taken_for_zero) {
  Data data{.x = {0, "1/2", "1/2 + 1e-74", 1, 1}};
  for (const Exact& x : data.x) {
    data.values.push_back({(1 + x) / "1e100"});
  }
  for (const int digits : {6, 17, 40}) {
    const ExactRows points =
        fit_data(Space({.knots = {0, 2}, .degree = {3}}), data, {.digits = digits}).space.points();
    for (int j = 0; j < 4; ++j) {
      BOOST_TEST(distance(points[j][0] * "1e100", 1 + Exact(2 * j) / 3) <=
                 3 * std::pow(10, -digits));
    }
  }
}

BOOST_AUTO_TEST_CASE(each_datum_of_an_interpolant_keeps_its_digits) {
  std::mt19937 random(4);
  for (const int orders : {3, 12, 40, 400}) {
    Data data;
    for (int k = 0; k < 9; ++k) {
      data.x.emplace_back(k);
      const int exponent = static_cast<int>(random() % (2 * orders)) - orders;
      data.values.push_back({Exact(random() % 50 + 1) / 7 * ten_to(exponent)});
    }
    for (const int degree : {1, 2, 3}) {
      const Curve curve(interpolate(data, {.degree = degree, .digits = 17}).space);
      for (std::size_t k = 0; k < data.x.size(); ++k) {
        const Exact value = curve.at(data.x[k], {.digits = 450}).front().approx_text(30);
        BOOST_TEST(distance(value / data.values[k][0], 1) <= 1e-17);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(small_points_of_least_squares_keep_their_digits) {
  const Space hats({.knots = {0, 1, 2}, .multiplicities = {1}, .degree = {1}});
  const ExactRows points =
      fit_data(hats, data_of("x,y\n0,1\n1,4e-18\n1,5e-18\n2,8.757e-27"), {.digits = 17})
          .space.points();
  BOOST_TEST(distance(points[1][0] / "4.5e-18", 1) <= 1e-17);
  BOOST_TEST(distance(points[2][0] / "8.757e-27", 1) <= 1e-17);
}

BOOST_AUTO_TEST_CASE(more_effort_solves_a_system_that_is_nearer_to_a_singular_one) {
  const Data data{.x = {"1/2", "1/2 + 1e-800"}, .values = {{1}, {2}}};
  const Space lines({.knots = {0, 1}, .degree = {1}});
  BOOST_TEST(mentions(refusal<UndecidedError>([&] { return fit_data(lines, data); }), "effort"));
  const Fit fit = fit_data(lines, data, {.effort = 4});
  BOOST_TEST(distance(fit.space.points()[1][0] / "5e799", 1) <= 1e-40);
}

BOOST_AUTO_TEST_CASE(a_double_means_one_place_in_data_and_in_exact_points) {
  Data data;
  for (int k = 0; k < 8; ++k) {
    data.x.emplace_back(1.7e9 + k / 1000.0);
    data.values.push_back({k * k % 5});
  }
  const Fit fit = interpolate(data);
  const ExactRows points = fit.space.points();
  const ApproxCollocation rows = approx_collocation(Basis(fit.space), data.x);
  for (int k = 0; k < 8; ++k) {
    BOOST_TEST(distance(Curve(fit.space).at(1.7e9 + k / 1000.0).front(), k * k % 5) < 1e-14);
    double sum = 0;
    for (std::size_t j = 0; j < rows.width; ++j) {
      sum += rows.values[k * rows.width + j] * points[rows.first[k] + j][0].enclose().approx();
    }
    BOOST_TEST(std::abs(sum - k * k % 5) < 1e-14);
  }
}

BOOST_AUTO_TEST_SUITE_END()
