// Every stretch between two bounds, and ranges of surfaces.

#include "range_ends.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

#include <ecspline/surface.hpp>

#include <fmt/format.h>

#include <random>

namespace ecspline::test {
namespace {

/// Suitable exactly where `entry` is above -4 and `diagonal` is 1.
Space cubic_with(const std::string& entry, const std::string& diagonal = "1") {
  return Space({.knots = {0, 1, 2},
                .sections = {"1, t, t^2, t^3"},
                .parameters = {{"p", 0}},
                .connections = {{1, {{1}, {0, 1}, {0, Exact(entry), Exact(diagonal)}}}}});
}

/// With nothing unknown or sampled.
template <class Subject>
std::vector<Range> settled(const Subject& subject, const char* name, const Exact& from,
                           const Exact& to, std::size_t count) {
  const AllRanges all = find_all_ranges(subject, name, {.from = from, .to = to});
  BOOST_TEST(all.unknown.empty());
  BOOST_TEST_REQUIRE(all.ranges.size() == count);
  for (const Range& range : all.ranges) {
    BOOST_TEST(to_string(range.interior) == "proved");
  }
  return all.ranges;
}

std::vector<Range> knot_places(const Exact& b, std::size_t count) {
  return settled(example("moving-knot", {{"b", b}}), "k", -1, 2, count);
}

} // namespace

BOOST_AUTO_TEST_SUITE(all_ranges)

BOOST_AUTO_TEST_CASE(the_places_of_a_moving_knot) {
  const std::vector<Range> one = knot_places(-6, 1);
  expect_exact(one[0].min, EndKind::limit, "0");
  expect_exact(one[0].max, EndKind::limit, "1");

  const std::vector<Range> touching = knot_places("-27/4", 3);
  expect_exact(touching[0].max, EndKind::threshold, "1/3");
  expect_exact(touching[1].min, EndKind::threshold, "1/3");
  expect_exact(touching[1].max, EndKind::threshold, "2/3");
  expect_exact(touching[2].min, EndKind::threshold, "2/3");

  // 64 k (1 - k)^2 - 9 is (4 k - 1) (16 k^2 - 28 k + 9).
  const std::vector<Range> three = knot_places("-64/9", 3);
  expect_exact(three[0].max, EndKind::threshold, "1/4");
  expect_bracket(three[1].min, EndKind::threshold, "(7 - sqrt(13)) / 8");
  expect_bracket(three[1].max, EndKind::threshold, "(1 + sqrt(13)) / 8");
  expect_exact(three[2].min, EndKind::threshold, "3/4");

  knot_places("-6.7501", 3);
  knot_places("-7.999999", 3);
  knot_places(-8, 2);
  BOOST_TEST(knot_places(-10, 2)[1].min.lower.starts_with("0.866"));
}

BOOST_AUTO_TEST_CASE(it_proves_that_there_is_none) {
  settled(example("moving-knot"), "k", "0.2", "0.8", 0);
  settled(example("moving-knot"), "k", 1, "pi", 0);
  settled(cubic_with("-4 - (3*p - 1)^2"), "p", -5, 5, 0);
  settled(cubic_with("-900", "7*p - 1"), "p", -5, 5, 0);
}

BOOST_AUTO_TEST_CASE(a_bound_may_be_the_only_suitable_value_nearby) {
  const std::vector<Range> ranges = settled(cubic_with("p"), "p", -5, "-4 + 1e-30", 1);
  expect_exact(ranges[0].min, EndKind::threshold, "-4");
}

BOOST_AUTO_TEST_CASE(tiny_stretches_and_holes_are_found) {
  std::mt19937 random(24);
  for (const char* radius : {"1e-6", "1e-15"}) {
    const std::string centre = fmt::format("({}/100003 + pi/1000)", random() % 90000);
    const std::string outside = fmt::format("((p - {})^2 - {}^2)", centre, radius);
    const std::string below = fmt::format("{} - {}", centre, radius);
    const std::string above = fmt::format("{} + {}", centre, radius);
    const std::vector<Range> stretch = settled(cubic_with("-4 - " + outside), "p", -1, 1, 1);
    expect_bracket(stretch[0].min, EndKind::threshold, below);
    expect_bracket(stretch[0].max, EndKind::threshold, above);
    const std::vector<Range> hole = settled(cubic_with("-4 + " + outside), "p", -1, 1, 2);
    expect_bracket(hole[0].max, EndKind::threshold, below);
    expect_bracket(hole[1].min, EndKind::threshold, above);
  }
}

BOOST_AUTO_TEST_CASE(a_pole_and_dependent_generators_part_stretches) {
  expect_bracket(settled(cubic_with("1/(7*p - 2)^2"), "p", -1, 1, 2)[0].max, EndKind::limit, "2/7");
  const Space tension({.knots = {0, 1}, .sections = {"1, t, exp(w*t)"}, .parameters = {{"w", 1}}});
  expect_exact(settled(tension, "w", -1, 2, 2)[1].min, EndKind::limit, "0");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_settled_is_listed) {
  const auto is_listed = [](const AllRanges& all, const std::string& value) {
    return std::ranges::any_of(all.unknown,
                               [&](const Enclosure& part) {
                                 return at_most(part.lower(), value) &&
                                        at_most(value, part.upper());
                               }) ||
           std::ranges::any_of(all.ranges, [&](const Range& range) {
             return at_most(range.min.lower, value) && at_most(value, range.max.upper);
           });
  };
  // Narrower than the digits, out of budget, and valid only where an exponent is whole.
  const Space narrow = cubic_with("-4 + 1e-40 - (p - pi/4)^2");
  BOOST_TEST(is_listed(find_all_ranges(narrow, "p", {.from = 0, .to = 1, .digits = 6}), "pi/4"));
  BOOST_TEST(
      is_listed(find_all_ranges(narrow, "p", {.from = 0, .to = 1, .effort = 0.001}), "pi/4"));
  // Nor is a value that is only too large for `check` invalid.
  for (const char* entry : {"2^p - 100", "exp(p) - 100"}) {
    const RangeOptions options{.from = 0, .to = "1e12", .digits = 4, .effort = 0.01};
    const AllRanges all = find_all_ranges(cubic_with(entry), "p", options);
    BOOST_TEST((is_listed(all, "10") && is_listed(all, "9e11")));
  }
  const Space power = cubic_with("(-2)^(p - pi)");
  BOOST_TEST(is_listed(find_all_ranges(power, "p", {.from = 5, .to = 6, .effort = 0.01}), "pi+2"));
}

BOOST_AUTO_TEST_CASE(a_surface_needs_both_directions) {
  const Surface surface(cubic_with("p - 9"), cubic_with("2 - p"));
  const Range range = find_surface_range(surface, "p").value();
  expect_exact(range.min, EndKind::threshold, "5");
  expect_exact(range.max, EndKind::threshold, "6");
  BOOST_TEST((mentions(range.min.message, "in u") && mentions(range.max.message, "in v")));
  settled(surface, "p", -20, 20, 1);
  settled(Surface(cubic_with("p - 9"), cubic_with("1 - p")), "p", -20, 20, 0);

  const Range one_sided =
      find_surface_range(Surface(smooth("1, t", {0, 1}), cubic_with("p")), "p").value();
  expect_exact(one_sided.min, EndKind::threshold, "-4");
  expect_unbounded(one_sided.max);
  const Surface spoilt(smooth("1, cos t, sin t", {0, 4}), cubic_with("p"));
  BOOST_TEST(!find_surface_range(spoilt, "p", {.effort = 0.01}).has_value());
  settled(spoilt, "p", -9, 9, 0);
}

BOOST_AUTO_TEST_CASE(bad_input_and_cancelling) {
  const Space space = example("moving-knot");
  BOOST_CHECK_THROW(std::ignore = find_all_ranges(space, "k", {.from = 0}), InputError);
  BOOST_CHECK_THROW(std::ignore = find_all_ranges(space, "k", {.from = 1, .to = 1}), InputError);
  BOOST_CHECK_THROW(std::ignore = find_all_ranges(space, "q", {.from = 0, .to = 1}), InputError);
  int polls = 0;
  const Monitor monitor{.cancelled = [&] { return ++polls > 50; }};
  BOOST_CHECK_THROW(std::ignore =
                        find_all_ranges(space, "k", {.from = 0, .to = 1, .monitor = monitor}),
                    Cancelled);
}

BOOST_AUTO_TEST_CASE(the_command) {
  const auto between = [](const char* from, const char* to) {
    return run_cli({"range", example_path("moving-knot.toml"), "--param", "k", "--all", "--from",
                    from, "--to", to, "--json"});
  };
  const Run two = between("0", "1");
  BOOST_TEST(two.exit_code == 0);
  BOOST_TEST(parse_json(two.out)["ranges"].items.at(1)["max"]["exact"].text == "1");
  BOOST_TEST(parse_json(two.out)["unknown"].items.empty());
  BOOST_TEST(between("0.2", "0.8").exit_code == 1);
  BOOST_TEST(between("1", "0").exit_code == 2);
  const std::string surface = Surface(cubic_with("p"), cubic_with("-p")).to_text();
  const Run range = run_cli({"range", "-", "--param", "p", "--json"}, surface);
  BOOST_TEST(parse_json(range.out)["max"]["exact"].text == "4");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
