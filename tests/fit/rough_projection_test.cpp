#include "fit/fit_support.hpp"

#include <boost/test/unit_test.hpp>

// Functions whose formulas have gaps, kinks, peaks or steps. Long decimals are from mpmath.

namespace ecspline::test {
namespace {

Space polynomials(int degree, const std::string& knots = "0, 1") {
  return Space::from_text("knots = [" + knots + "]\ndegree = " + std::to_string(degree));
}

/// The second control point on the cubics.
void expect_second_point(const char* function, const char* expected, int digits = 40) {
  BOOST_TEST_INFO_SCOPE(function);
  const Fit fit = fit_function(polynomials(3), function, {digits});
  BOOST_TEST(distance(fit.space.points()[1][0], expected) <=
             std::pow(10.0, -digits) * std::max(1.0, distance(Exact(expected), 0)));
  BOOST_TEST(fit.max_error.upper_double() <= fit.max_error.lower_double() * 1.002);
}

/// Each Bernstein polynomial has the same integral, so the mean of the points is that of the
/// function.
void expect_mean(const char* function, const char* mean, int digits, int degree = 2) {
  BOOST_TEST_INFO_SCOPE(function);
  const SurfaceFit fit =
      fit_function(Surface(polynomials(degree), polynomials(degree)), function, {digits});
  Exact sum = 0;
  for (const auto& row : fit.surface.points()) {
    for (const auto& point : row) {
      sum = sum + point[0];
    }
  }
  BOOST_TEST(distance(sum / ((degree + 1) * (degree + 1)), mean) <= 2 * std::pow(10.0, -digits));
  BOOST_TEST(fit.max_error.upper_double() <= fit.max_error.lower_double() * 1.002);
}

} // namespace

BOOST_AUTO_TEST_SUITE(rough_projection)

BOOST_AUTO_TEST_CASE(a_removable_singularity_is_bridged) {
  expect_second_point("sin(x)/x", "1.00062827112075275960722431607879113041357652");
  expect_second_point("x^3/(x - sin(x))", "6.00066866280189590622218947552230066359230489");
  expect_second_point("coth(x) - 1/x", "0.111408818029999780307726559349259884731616441");
  expect_second_point("sin(x - log(2))/(x - log(2))",
                      "0.995854717530801296419046789515608834596578528");
  expect_second_point("(1 + x)^(1/x)", "2.28622094870062279277130042954818450500228878");
  expect_second_point("x*log(x)", "-119/180", 20);
  // With a knot at one singularity, and another next to the other.
  const Fit line = fit_function(polynomials(1, "0, '1/3', '1/2 + 1e-30', 1"),
                                "x*(9x^2 - 1)/(3x - 1)/x + (2x - 1)/(2x - 1)");
  BOOST_TEST(distance(line.space.points().back()[0], 5) < 1e-39);
  BOOST_TEST(line.max_error.upper_double() < 1e-39);
}

BOOST_AUTO_TEST_CASE(a_pole_or_a_jump_is_not_removable) {
  for (const auto& [function, place] : {std::pair("sin(x)/x^2", "x = 0:"),
                                        {"(sin(x) + 1e-200)/x", "x = 0:"},
                                        {"1/x - 1/(x + 1e-200*x)", "x = 0:"},
                                        {"sin(x)/x^1.001", "x = 0:"},
                                        {"sin(1/x)", "x = 0:"},
                                        {"exp(1/x)", "x = 0:"},
                                        {"x*sqrt(-x)/x", "x = "},
                                        {"abs(x - 1/2)/(x - 1/2)", "x = 0.5:"},
                                        {"sqrt(x^2 - x + 1/4)/(x - 1/2)", "x = 0.5:"},
                                        {"exp(-1/(x - 1/2))", "x = 0.5:"},
                                        {"sin(x)/x + 1/(3x - 2)", "x = 2/3:"},
                                        {"sin(x)/(x*(x - 1e-30))", "x = 1e-30:"}}) {
    const std::string message =
        refusal([text = function] { return fit_function(polynomials(1), text); });
    BOOST_TEST(mentions(message, std::string("is not defined at ") + place),
               function << ": " << message);
  }
}

BOOST_AUTO_TEST_CASE(the_terms_under_a_root_may_cancel) {
  expect_second_point("sqrt(x^2 - x + 1/4)", "-1/16");
  expect_second_point("sqrt(1/4 - x*(1 - x))", "-1/16", 300);
  const Fit mean = fit_function(polynomials(0), "sqrt(x^2 - 2x/pi + 1/pi^2)");
  BOOST_TEST(distance(mean.space.points()[0][0], "1/2 - 1/pi + 1/pi^2") < 1e-40);
  expect_second_point("sqrt(1 - cos(x - 1/3))", "-0.2797394841544999540163588707646638608", 20);
  expect_second_point("(x^2 - x + 1/4)^(1/3)", "0.034361483178951086311833016562", 12);
}

BOOST_AUTO_TEST_CASE(peaks_and_steps_may_leave_the_range_of_numbers) {
  for (const char* peak : {"exp(-1e12*(x - 1/3)^2)", "exp(-1e12*(x^2 - 2x/3 + 1/9))"}) {
    expect_second_point(peak, "0.0000204816889435843796311146067731107864587707452");
  }
  for (const char* step :
       {"1/(1 + exp(-1e10*(x - .3)))", "exp(1e10*(x - .3))/(1 + exp(1e10*(x - .3)))",
        "(1 + tanh(5e9*(x - .3)))/2"}) {
    expect_second_point(step, "0.689500000000000000042768285738053886870978248");
  }
  // On the outer intervals every value underflows.
  const Fit means = fit_function(Space::from_text("knots = [0, 0.25, 0.5, 1]\ndegree = 0\n"
                                                  "smoothness = -1"),
                                 "exp(-1e12*(x - 1/3)^2)");
  BOOST_TEST(distance(means.space.points()[1][0], "4e-6*sqrt(pi)") < 1e-45);
  BOOST_TEST(distance(means.space.points()[2][0], 0) < 1e-45);
}

BOOST_AUTO_TEST_CASE(a_surface_may_have_creases_and_cones) {
  expect_mean("abs(u - v)", "1/3", 40);
  expect_mean("sqrt((u - v^2)^2)", "11/30", 40);
  expect_mean("abs(u^2 + v^2 - 1/4)", "5/12 + pi/64", 10);
  expect_mean("abs(u - v) + abs(2v - 2u) + abs(u + v - 1)", "4/3", 3);
  expect_mean("abs(u^2 - v^2)", "1/3", 3);
  expect_mean("sqrt(u^2 + v^2)", "(sqrt(2) + asinh(1))/3", 40);
  expect_mean("sqrt((u - 1/2)^2 + (v - 1/2)^2)", "(sqrt(2) + asinh(1))/6", 20);
  expect_mean("v*sin(u)/u", "0.946083070367183014941353313823179657812337955/2", 40);
  expect_mean("sin(u)/u*sin(v)/v", "0.946083070367183014941353313823179657812337955^2", 40);

  // The projection of |u - v| on the bilinear functions is 1/3 - 3 (2 u - 1) (2 v - 1) / 5.
  const SurfaceFit crease = fit_function(Surface(polynomials(1), polynomials(1)), "abs(u - v)");
  BOOST_TEST(distance(crease.surface.points()[0][1][0], "14/15") < 1e-40);
  BOOST_TEST(crease.max_error.lower_double() <= 1.0 / 3);
  BOOST_TEST(crease.max_error.upper_double() >= 1.0 / 3);
}

BOOST_AUTO_TEST_CASE(digits_out_of_reach_name_some_that_work) {
  const Surface flat(polynomials(0), polynomials(0));
  const auto attempt = [&](const char* function, int digits) {
    return fit_function(flat, function, {.digits = digits, .effort = 0.02});
  };
  const std::string message = refusal<UndecidedError>([&] { return attempt("sqrt(u + v)", 40); });
  const std::size_t named = message.find("--digits ");
  BOOST_TEST_REQUIRE((named != std::string::npos && message.ends_with(" works")), message);
  const int digits = std::stoi(message.substr(message.find(' ', named)));
  BOOST_TEST(distance(attempt("sqrt(u + v)", digits).surface.points()[0][0][0],
                      "(16*sqrt(2) - 8)/15") < std::pow(10.0, -digits));
  BOOST_TEST(mentions(refusal<UndecidedError>([&] { return attempt("sqrt(abs(u - v))", 40); }),
                      "fewer digits do not help"));

  const auto root = [](int wanted) { return fit_function(polynomials(0), "sqrt(x)", {wanted}); };
  BOOST_TEST(mentions(refusal<UndecidedError>([&] { return root(2000); }), "--digits 40 works"));
  BOOST_TEST(distance(root(40).space.points()[0][0], "2/3") < 1e-40);
}

BOOST_AUTO_TEST_CASE(a_function_that_is_small_and_local_is_not_taken_for_zero) {
  const Fit fit = fit_function(polynomials(0), "(1 + 1e-100*(abs(x - .9) + x - .9)) - 1", {4});
  BOOST_TEST(distance(fit.space.points()[0][0], "1e-102") < 1e-106);
}

BOOST_AUTO_TEST_CASE(a_gap_is_found_far_from_the_origin) {
  const Fit fit =
      fit_function(polynomials(0, "1e15, '1e15+1'"), "sin(x-1e15-1/3)/(x-1e15-1/3)", {6});
  BOOST_TEST(distance(fit.space.points()[0][0], "0.98170615") < 1e-6); // Si(1/3) + Si(2/3).
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
