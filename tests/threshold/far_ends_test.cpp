// Ends that plain steps do not reach: a degenerate section, infinity, and a length that is named.

#include "range_ends.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

namespace ecspline::test {

BOOST_AUTO_TEST_SUITE(far_ends)

BOOST_AUTO_TEST_CASE(rational_generators_become_dependent) {
  const Space space({.knots = {0, 1, 2, 3, 4},
                     .sections = {"1, t, (1-t)^3/(1+(p-3)*t*(1-t)), t^3/(1+(p-3)*t*(1-t))"},
                     .multiplicities = {1},
                     .parameters = {{"p", 3}}});
  const Range range = find_range(space, "p", {.to = 3, .digits = 12}).value();
  BOOST_TEST(to_string(range.interior) == "proved");
  expect_bracket(range.min, EndKind::limit, "2", 12);
}

BOOST_AUTO_TEST_CASE(the_order_at_an_end_changes) {
  const Space space({.knots = {0, 1},
                     .sections = {"1, sin(pi*t/2)^2, (1-sin(pi*t/2))^2*(1-l*sin(pi*t/2)), "
                                  "(1-cos(pi*t/2))^2*(1-l*cos(pi*t/2))"},
                     .parameters = {{"l", 0}},
                     .quasi = true});
  const Range range = find_range(space, "l", {.digits = 12}).value();
  BOOST_TEST(to_string(range.interior) == "proved");
  expect_bracket(range.min, EndKind::threshold, "-2", 12);
  expect_bracket(range.max, EndKind::threshold, "1", 12);
}

BOOST_AUTO_TEST_CASE(a_zero_of_the_wronskian_is_born_in_the_middle) {
  const Space space({.knots = {0, 1},
                     .sections = {"1, 3*t^2-2*t^3, (1-t)^3*exp(-p*t), t^3*exp(-p*(1-t))"},
                     .parameters = {{"p", -1}},
                     .quasi = true});
  const Range range = find_range(space, "p", {.to = -1, .digits = 8}).value();
  BOOST_TEST(to_string(range.interior) == "proved");
  expect_bracket(range.min, EndKind::threshold, "-2", 8);
}

BOOST_AUTO_TEST_CASE(the_last_step_does_not_pass_a_zero_inside) {
  // The Wronskian is p (1000 (t - 1/3)^2 + p - 1/100), so it fails before the dependence at 0.
  const Space space({.knots = {0, 1},
                     .sections = {"1, t, p*(1000*(t-1/3)^4/12 + (p-1/100)*t^2/2) + 0*log(1+t)"},
                     .parameters = {{"p", 1}}});
  const Range range =
      find_range(space, "p", {.from = -1, .to = 1, .digits = 6, .effort = 0.1}).value();
  BOOST_TEST(at_most("1/100", range.min.upper));
}

BOOST_AUTO_TEST_CASE(tension_without_end) {
  if (!decides_exact_ties()) {
    return;
  }
  const Range range = find_range(example("tension-g2"), "w").value();
  BOOST_TEST(to_string(range.interior) == "proved");
  expect_exact(range.min, EndKind::limit, "0");
  expect_unbounded(range.max);
  expect_unbounded(find_range(example("tension-g2", {{"b2", -30}, {"w", 20}}), "w")->max);

  // b2 + 2 w coth(w / 2) is positive up to a w that is 2000 to 800 digits.
  const Space late({.knots = {0, 1, 2},
                    .sections = {"1, t, cosh(w*t), sinh(w*t)"},
                    .parameters = {{"w", 1}},
                    .connections = {{1, {{1}, {0, 1}, {0, 0, 1}, {0, 0, "-w^2/1000", 1}}}}});
  expect_bracket(find_range(late, "w", {.digits = 6})->max, EndKind::threshold, "2000", 6);
}

BOOST_AUTO_TEST_CASE(critical_lengths_with_parameters) {
  const CriticalLengths lengths =
      critical_lengths("1, cos(w*x), sin(w*x)", {.parameters = {{"w", 2}}});
  expect_bracket(*lengths.design, EndKind::threshold, "pi/2");
  expect_bracket(*critical_lengths("1, cos(h*x), sin(h*x)", {.parameters = {{"h", 3}}}).design,
                 EndKind::threshold, "pi/3");
  BOOST_CHECK_THROW(std::ignore = critical_lengths("1, x", {.parameters = {{"w", 2}}}), InputError);
  BOOST_CHECK_THROW(std::ignore = critical_lengths("1, cos(w*x), sin(w*x)"), InputError);
  BOOST_TEST(mentions(run_cli({"critical-length", "1, cos(w*x), sin(w*x)", "--set", "w=pi"}).out,
                      "design: threshold"));
}

BOOST_AUTO_TEST_CASE(critical_lengths_that_name_the_length) {
  const CriticalLengths fixed_angle = critical_lengths("1, cos(4*t/h), sin(4*t/h)");
  expect_exact(*fixed_angle.design, EndKind::threshold, "0");
  expect_unbounded(fixed_angle.ec);
  const CriticalLengths squared = critical_lengths("1, cos(h*x), sin(h*x)");
  expect_bracket(*squared.design, EndKind::threshold, "sqrt(pi)");
  expect_bracket(squared.ec, EndKind::threshold, "sqrt(2*pi)");
  // The angle passes pi at h = 1/10 and is back below it at 1/5: the first failure counts.
  const std::string angle = "(pi - 100*(h-1/10)*(h-1/5)/(1+100*h^2))*t/h";
  expect_bracket(*critical_lengths("1, cos(" + angle + "), sin(" + angle + ")").design,
                 EndKind::threshold, "1/10");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
