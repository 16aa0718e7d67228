#include "support/spaces.hpp"
#include "threshold/range_ends.hpp"

#include <ecspline/region.hpp>

namespace ecspline::test {
namespace {

/// With the default section it is suitable for p > 2 and b > 2 - 2p.
Space quasi_pair(const Exact& p, const Exact& b, const std::string& section = "1, t, t^p, (1-t)^p",
                 int smoothness = 2) {
  return Space({.knots = {0, 1, 2},
                .sections = {section},
                .parameters = {{"p", p}, {"b", b}},
                .connections = {{1, {{1}, {0, 1}, {0, "b", 1}}}},
                .smoothness = {smoothness},
                .quasi = true});
}

Range proved_range(const Space& space, const char* parameter, const RangeOptions& options = {}) {
  const std::optional<Range> range = find_range(space, parameter, options);
  BOOST_TEST_REQUIRE(range.has_value());
  BOOST_TEST(to_string(range->interior) == "proved");
  return *range;
}

} // namespace

BOOST_AUTO_TEST_SUITE(quasi)

BOOST_AUTO_TEST_CASE(thresholds_in_a_matrix) {
  expect_exact(proved_range(quasi_pair(4, 0), "b").min, EndKind::threshold, "-6");
  expect_exact(proved_range(quasi_pair(7, 0), "b").min, EndKind::threshold, "-12");
  const Range range = proved_range(quasi_pair("pi", 0), "b");
  expect_bracket(range.min, EndKind::threshold, "2 - 2*pi");
  expect_unbounded(range.max);
}

BOOST_AUTO_TEST_CASE(the_exponent_is_the_parameter) {
  // From a suitable value, an unsuitable one, a polynomial section and a dependent one.
  for (const int start : {7, 4, 3, 2}) {
    const Range range = proved_range(quasi_pair(start, -7), "p", {.to = 20});
    expect_exact(range.min, EndKind::threshold, "9/2");
    expect_exact(range.max, EndKind::limit, "20");
  }
  // Below 2 the orders do not allow the smoothness.
  expect_exact(proved_range(quasi_pair(3, 0), "p", {.to = 20}).min, EndKind::limit, "2");
}

BOOST_AUTO_TEST_CASE(a_smoothness_that_needs_one_exponent_isolates_it) {
  const Range range = proved_range(quasi_pair(3, 0, "1, t, t^p, (1-t)^p", 3), "p");
  expect_exact(range.min, EndKind::limit, "3");
  expect_exact(range.max, EndKind::limit, "3");
}

BOOST_AUTO_TEST_CASE(a_general_section_is_proved_along_a_stretch) {
  // The second derivative of t^p exp(-t) first vanishes at t = p - sqrt(p).
  const Range range =
      proved_range(quasi_pair(4, 0, "1, t, t^p*exp(-t)", 1), "p", {.to = 5, .digits = 6});
  expect_bracket(range.min, EndKind::threshold, "(3 + sqrt(5))/2", 6);
}

BOOST_AUTO_TEST_CASE(a_wronskian_that_reaches_zero_at_an_end_is_still_suitable) {
  const auto moving = [](const char* section) {
    return proved_range(Space({.knots = {"a", 1},
                               .sections = {section},
                               .parameters = {{"a", "1/2"}},
                               .quasi = true}),
                        "a");
  };
  // The second derivatives are 6 x, which fails past 0, and 3 / (4 sqrt(x)), which ends there.
  const RangeEnd closed = moving("1, x, x^3").min;
  expect_bracket(closed, EndKind::threshold, "0");
  BOOST_TEST(!closed.exact);
  expect_bracket(moving("1, x, x^(3/2)").min, EndKind::limit, "0");
}

BOOST_AUTO_TEST_CASE(a_zero_that_is_born_inside_ends_the_range) {
  // The second derivative is sqrt(t) ((t - 1/2)^2 + p - 1/7).
  const std::string section = "1, t, t^4.5/15.75 - t^3.5/8.75 + (p + 3/28)*t^2.5/3.75";
  const Range range =
      proved_range(quasi_pair(1, 0, section, 1), "p", {.to = 2, .digits = 2, .effort = 0.02});
  expect_bracket(range.min, EndKind::threshold, "1/7", 2);
}

BOOST_AUTO_TEST_CASE(a_region_in_the_exponent) {
  const Region region = map_region(quasi_pair(4, 0), {"p", 2, 5}, {"b", -7, -4}, {.grid = 4});
  for (std::size_t k = 0; k < region.verdicts.size(); ++k) {
    const int p = 2 + static_cast<int>(k % 4);
    const int b = -7 + static_cast<int>(k / 4);
    BOOST_TEST(to_string(region.verdicts[k]) == (p == 2          ? "invalid"
                                                 : b > 2 - 2 * p ? "suitable"
                                                                 : "not_suitable"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
