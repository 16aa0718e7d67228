#include "fit/fit_support.hpp"
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

// Decimals of more than 20 digits, and the errors next to them, are from mpmath.

namespace ecspline::test {
namespace {

constexpr std::string_view cubics_text = "knots = [0, 1]\ndegree = 3\n";

Space one_cubic() {
  return Space::from_text(cubics_text);
}

Space two_quadratics() {
  return Space::from_text("knots = [0, 0.5, 1]\ndegree = 2\nmultiplicities = 1");
}

Space quasi_section(const std::string& section, const Exact& length = 1) {
  return Space({.knots = {0, length}, .sections = {section}, .quasi = true});
}

/// `expected` is the true error to 11 digits.
void expect_tight(const Enclosure& error, double expected) {
  BOOST_TEST(error.lower_double() <= expected * (1 + 1e-10));
  BOOST_TEST(error.upper_double() >= expected * (1 - 1e-10));
  BOOST_TEST(error.upper_double() <= error.lower_double() * 1.002);
}

} // namespace

BOOST_AUTO_TEST_SUITE(projection)

BOOST_AUTO_TEST_CASE(the_cycloid_comes_back) {
  const Space space({.knots = {0, "pi/2", "pi", "2*pi"},
                     .sections = {"1, t, cos(t), sin(t)"},
                     .multiplicities = {1}});
  const Fit fit = fit_function(space, "x-sin(x), 1-cos(x)");
  BOOST_TEST(fit.max_error.upper_double() < 1e-39);
  BOOST_TEST(distance(Curve(fit.space).at(2, {.digits = 45})[0], "2 - sin(2)") <=
             fit.max_error.upper_double() + 1e-44);
}

BOOST_AUTO_TEST_CASE(the_bound_is_true_and_tight) {
  // What is left of x^4 is a Legendre polynomial.
  expect_tight(fit_function(one_cubic(), "x^4").max_error, 1.0 / 70);
  expect_tight(fit_function(one_cubic(), "x, 1e-200*x^4, -7*x^4").max_error, 0.1);
  // It is the rounded curve that counts.
  const Fit rounded = fit_function(Space::from_text("knots = [0, 1]\ndegree = 0"), "1/3", {5});
  expect_tight(rounded.max_error, distance(rounded.space.points()[0][0], "1/3"));
  // No sample of a quadrature rule meets this peak.
  BOOST_TEST(fit_function(one_cubic(), "exp(-1e12*(x-0.3)^2)", {5}).max_error.lower_double() >
             0.99);
}

BOOST_AUTO_TEST_CASE(points_and_errors_agree_with_mpmath) {
  struct Case {
    const char* function;
    int digits;
    const char* second_point;
    double error;
  };
  for (const auto& [function, digits, second_point, error] :
       {Case{"exp(x)", 40, "1.24317804623811408189289858724582900295388892", 0.00337784056136},
        {"1/(1+25x^2)", 25, "0.207960360102798648942205885665581276782482292", 0.0892029564293},
        {"abs(x-1/3)", 25, "-13/108", 0.0580704160951},
        {"sqrt(x)", 20, "0.567511857432925602738997201806404391840749999", 0.135944475997},
        {"asin(x)", 3, "0.267518462168259173010001807232635028628750379", 0}}) {
    BOOST_TEST_INFO_SCOPE(function);
    const Fit fit = fit_function(two_quadratics(), function, {digits});
    BOOST_TEST(distance(fit.space.points()[1][0], second_point) < 1.3 * std::pow(10.0, -digits));
    if (error > 0) {
      expect_tight(fit.max_error, error);
    }
  }
}

BOOST_AUTO_TEST_CASE(zeros_end_the_search_for_digits) {
  const Space space = Space::from_text("knots = [-1, 1]\ndegree = 2");
  const Fit fit = fit_function(space, "0, sin(x), sin(x)^2 + cos(x)^2 - 1", {10});
  BOOST_TEST(fit.space.points()[0][0].text() == "0");
  BOOST_TEST(distance(fit.space.points()[1][1], 0) <= 1e-10);
  BOOST_TEST(distance(fit.space.points()[2][2], 0) <= 1e-10);
  BOOST_TEST(fit_function(space, "0").max_error.upper() == "0");
}

BOOST_AUTO_TEST_CASE(a_root_may_touch_the_edge_of_its_domain) {
  const Space space = Space::from_text("knots = ['1/3', 'pi']\ndegree = 0");
  for (const char* function : {"(x-1/3)^0.3", "sqrt(sin(x))", "sqrt(1 - cos(x-1))"}) {
    BOOST_TEST(fit_function(space, function, {2}).max_error.upper_double() < 1.1, function);
  }
}

BOOST_AUTO_TEST_CASE(a_function_must_be_defined_everywhere) {
  for (const auto& [function, cause] : {std::pair("1/(x-1/2)", "at x = 0.5: a divisor is zero"),
                                        {"log(x)", "at x = 0"},
                                        {"x, x/x^2", "'x/x^2' is not defined at x = 0"},
                                        {"0*tan(2x)", "tan has a pole"},
                                        {"1/(9x^2 - 6x + 1)", "at x = 1/3"},
                                        {"1/(cos(x) - x)", "between x = 0.739"},
                                        {"sqrt(x - 1e-300)", "sqrt is negative"},
                                        {"sqrt((x-1/3)^2 - 1e-40)", "sqrt is negative"},
                                        {"(x-1)^(1/3)", "fractional exponent"},
                                        {"x + 1/sin(pi)", "a divisor is zero"},
                                        {"exp(exp(100x))", "too large"},
                                        {"t", "must be a function of x"},
                                        {"k*x", "'k'"},
                                        {"", "empty"}}) {
    const std::string message =
        refusal([text = function] { return fit_function(one_cubic(), text); });
    BOOST_TEST(mentions(message, cause), function << ": " << message);
  }
}

BOOST_AUTO_TEST_CASE(a_curve_of_the_space_is_reproduced) {
  std::mt19937 random(3);
  for (int done = 0; done < 5;) {
    const Space space(random_space(random, {.largest_dimension = 4, .most_intervals = 3}));
    if (check(space).verdict != Verdict::suitable) {
      continue;
    }
    ++done;
    BOOST_TEST_INFO_SCOPE(space.to_text());
    ExactRows points(space.dimension());
    for (std::vector<Exact>& point : points) {
      point.emplace_back(Exact(static_cast<int>(random() % 13) + 1) / 7);
    }
    const Fit fit = fit_curve(space, Curve(Basis(space), points), {12});
    BOOST_TEST(fit.max_error.upper_double() < 2e-12);
    for (std::size_t k = 0; k < points.size(); ++k) {
      BOOST_TEST(distance(fit.space.points()[k][0], points[k][0]) < 2e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_curve_may_have_other_knots_and_jumps) {
  const Curve steps(Space::from_text("knots = [-1, '1/3', 2]\ndegree = 0\nsmoothness = -1\n"
                                     "[curve]\npoints = [[3], [0]]"));
  const Fit mean = fit_curve(Space::from_text("knots = [0, 1]\ndegree = 0"), steps);
  BOOST_TEST(distance(mean.space.points()[0][0], 1) < 1e-40);
  expect_tight(mean.max_error, 2);
  BOOST_TEST(mentions(
      refusal([&] { return fit_curve(Space::from_text("knots = [0, 3]\ndegree = 0"), steps); }),
      "[-1, 2] does not hold"));
}

BOOST_AUTO_TEST_CASE(sections_may_degenerate) {
  const Space muntz = quasi_section("1, sqrt(t), t");
  BOOST_TEST(distance(fit_function(muntz, "exp(x)", {50}).space.points()[1][0],
                      "0.602394784928595139758183559581906030645654486939111078012347") < 1e-50);
  const Fit own = fit_function(quasi_section("1, t, t^3.5, (1-t)^3.5"), "x^3.5", {5});
  BOOST_TEST(own.max_error.upper_double() < 1e-5);

  const auto last_entry = [](const Space& space, int derivative) {
    return gram_matrix(Basis(space), {derivative, derivative, 25}).entries.back().value;
  };
  BOOST_TEST(distance(last_entry(quasi_section("1, t^0.51", "pi/3"), 1), "0.51^2 * 150 / pi") <
             1e-23);
  BOOST_TEST(distance(last_entry(quasi_section("1, sin(t)/sqrt(t)"), 0),
                      "0.598371577591985469118401164898367") < 1e-25);
  BOOST_TEST(distance(gram_matrix(Basis(quasi_section("1, exp(sqrt(1-t))"))).at(0, 0),
                      "0.404582932192394635264178969894035") < 1e-15);
  BOOST_TEST(mentions(refusal([&] { return last_entry(muntz, 1); }), "x = 0 diverges"));
}

BOOST_AUTO_TEST_CASE(surfaces) {
  const Space lines = Space::from_text("knots = [0, 1]\ndegree = 1");
  const SurfaceFit fit = fit_function(Surface(lines, lines), "exp(u*v^2)", {20});
  BOOST_TEST(distance(fit.surface.points()[0][1][0],
                      "0.930793565604941514284842722608251837159383243") < 1e-20);
  expect_tight(fit.max_error, 0.569749138759);

  const Space muntz = quasi_section("1, sqrt(t), t");
  const SurfaceFit rough = fit_function(Surface(muntz, muntz), "exp(u*v)", {20});
  BOOST_TEST(distance(rough.surface.points()[1][2][0], "0.64865918770007159455014834") < 1e-20);
  expect_tight(rough.max_error, 0.160233926009);

  // The error of a kink lies on a whole line, and grows along it.
  const Surface strip(two_quadratics(), lines);
  expect_tight(fit_function(strip, "u*v, abs(u-1/3)*(1+v)", {15}).max_error, 2 * 0.0580704160951);
  BOOST_TEST(mentions(refusal([&] { return fit_function(strip, "1/((u-1/3)^2 + v)"); }),
                      "at u = 1/3, v = 0"));
  BOOST_TEST(mentions(refusal([&] { return fit_function(strip, "x"); }), "function of u and v"));
}

BOOST_AUTO_TEST_CASE(progress_is_shown_and_work_can_be_cancelled) {
  bool integrating = false;
  const Monitor monitor{
      [&](std::string_view stage, double /*fraction*/) { integrating = stage == "integrating"; },
      [&] { return integrating; }};
  BOOST_CHECK_THROW(static_cast<void>(fit_function(one_cubic(), "x", {.monitor = monitor})),
                    Cancelled);
}

BOOST_AUTO_TEST_CASE(the_command_projects_functions_curves_and_surfaces) {
  const TempDir folder;
  const std::string cubic = folder.path("cubic.toml");
  BOOST_TEST(run_cli({"fit", "-", "--function", "x/7, x^3", "-o", cubic}, cubics_text).exit_code ==
             0);
  const Json raised = parse_json(
      run_cli({"fit", "-", "--curve", cubic, "--json"}, "knots = [0, 1]\ndegree = 5").out);
  BOOST_TEST(Space::from_text(raised["space"].text).points().size() == 6);
  BOOST_TEST(std::stod(raised["max_error"].text) < 1e-40);

  const Json torus = parse_json(run_cli({"fit", example_path("torus.toml"), "--function",
                                         "(R + r*cos(v))*cos(u)/3", "--digits", "3", "--json"})
                                    .out);
  BOOST_TEST(Surface::from_text(torus["space"].text).coordinate_count() == 1);
  BOOST_TEST(std::stod(torus["max_error"].text) < 1e-3);

  for (const std::vector<std::string>& arguments :
       {std::vector<std::string>{"fit", cubic, "--function", "log(x)"},
        {"fit", cubic, "--function", "x", "--curve", cubic},
        {"fit", "-", "--curve", cubic, "-o", cubic},
        {"fit", example_path("torus.toml"), "--curve", cubic}}) {
    const Run run = run_cli(arguments, cubics_text);
    BOOST_TEST((run.exit_code == 2 && run.out.empty()), run.err);
  }
  const Run missing = run_cli({"fit", "-", "--function", "x", "--digits", "3"},
                              "knots = [0, '2*pi']\nsections = '1, cos x, sin x'\n");
  BOOST_TEST(missing.exit_code == 1);
  BOOST_TEST(mentions(missing.err, "the basis is not proved to exist"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
