#include "range_ends.hpp"
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

#include <ecspline/check.hpp>
#include <ecspline/error.hpp>

#include <fmt/format.h>

#include <cfenv>
#include <random>

namespace ecspline::test {
namespace {

constexpr EndKind threshold = EndKind::threshold;
constexpr EndKind limit = EndKind::limit;
const std::string cubics = "1, x, x^2, x^3";
const std::string cycloids = "1, x, cos(x), sin(x)";

/// Two cubics, suitable exactly where `entry` exceeds -4.
Space with_entry(const std::string& entry, const Exact& start = 0) {
  return Space({.knots = {0, 1, 2},
                .sections = {cubics},
                .parameters = {{"b", start}},
                .connections = {{1, {{1}, {0, 1}, {0, 0, 1}, {0, 0, entry, 1}}}}});
}

Range proved_range(const Space& space, const std::string& name = "b",
                   const RangeOptions& options = {}) {
  const std::optional<Range> range = find_range(space, name, options);
  BOOST_TEST_REQUIRE(range.has_value());
  BOOST_TEST(to_string(range->interior) == "proved");
  BOOST_TEST(range->sampled_fraction == 0);
  return *range;
}

std::string verdict_at(Space space, const std::string& value) {
  space.set("b", value);
  return std::string(to_string(check(space).verdict));
}

/// Mixed sections and multiplicities, with b in matrices, in knots or in a generator.
Space random_space(std::mt19937& random) {
  const auto pick = [&](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  const bool large = random() % 2 == 0;
  const std::string more = large ? ", x^2" : "";
  const unsigned place = random() % 4;
  SpaceDefinition space{.knots = {0}, .parameters = {{"b", 1}}};
  unsigned position = 0;
  for (std::size_t interval = 0; interval < 4; ++interval) {
    position += 3 + random() % 8;
    space.knots.emplace_back(std::to_string(position) + (place == 0 ? "*b/10" : "/10"));
    space.sections.push_back(place == 1 && interval == 1 ? "1, x, cos(b*x), sin(b*x)" + more
                             : random() % 2 == 0         ? cycloids + more
                                                         : cubics + (large ? ", x^4" : ""));
    if (interval > 0) {
      space.multiplicities.push_back(
          static_cast<int>(random() % (interval == 1 || !large ? 2 : 3)));
      const std::string entry =
          place < 2 ? pick({"0", "-1/2", "1"}) : pick({"b - 1", "1 - b^2", "2 - 2*b"});
      space.connections[interval] = {{1}, {0, pick({"1", "3/2"})}, {0, entry, pick({"1", "2/3"})}};
    }
  }
  return Space(space);
}

} // namespace

BOOST_AUTO_TEST_SUITE(range)

BOOST_AUTO_TEST_CASE(beta_min_of_the_three_spaces) {
  const Range cubic = proved_range(example("beta-cubic"), "beta");
  expect_exact(cubic.min, threshold, "-4");
  expect_unbounded(cubic.max);
  for (const int digits : {1, 20, 1000}) {
    const Range cycloidal = proved_range(example("beta-cycloidal"), "beta", {.digits = digits});
    expect_bracket(cycloidal.min, threshold, "-2*cot(1/2)", digits);
    expect_unbounded(cycloidal.max);
  }
  const Range involute = proved_range(example("beta-involute"), "beta", {.digits = 50});
  expect_bracket(involute.min, threshold,
                 "-6.74985890619546260086018495771937547750722600780775184354710", 50);
  expect_unbounded(involute.max);
}

BOOST_AUTO_TEST_CASE(reference_ranges) {
  for (const Json& known : read_cases("ranges.jsonl")) {
    const Range found = proved_range(Space::from_text(known["space"].text), "b", {.digits = 50});
    for (const auto& [end, key] : {std::pair(found.min, "min"), std::pair(found.max, "max")}) {
      known[key].is_null() ? expect_unbounded(end)
                           : expect_bracket(end, threshold, known[key].text, 50);
    }
  }
}

BOOST_AUTO_TEST_CASE(beta_splines) {
  Space space = example("beta-spline");
  const Range tension = proved_range(space, "b2");
  expect_exact(tension.min, threshold, "-4");
  expect_unbounded(tension.max);
  expect_exact(proved_range(space, "b1").min, limit, "0");

  SpaceDefinition changed = space.definition();
  changed.knots = {0, 1, 3, 4, 7, 8};
  changed.multiplicities = {1};
  expect_exact(proved_range(Space(changed), "b2").min, threshold, "-8/3");
  changed.closed = true;
  expect_exact(proved_range(Space(changed), "b2").min, threshold, "-8/3");

  space.set("b1", 2);
  expect_exact(proved_range(space, "b2").min, threshold, "-12");
  space.set("b2", -2);
  const Range bias = proved_range(space, "b1", {.digits = 100});
  expect_bracket(bias.min, threshold, "(sqrt(5) - 1)/2", 100);
  expect_unbounded(bias.max);
}

BOOST_AUTO_TEST_CASE(graded_knots_have_the_threshold_of_their_longest_intervals) {
  SpaceDefinition space{.sections = {cubics},
                        .multiplicities = {1},
                        .parameters = {{"b", 0}},
                        .default_connection = {{1}, {0, 1}, {0, "b", 1}}};
  for (int k = 0; k <= 200; ++k) {
    space.knots.emplace_back(k * (k + 1) / 2);
  }
  // -2 (1/199 + 1/200)
  expect_exact(proved_range(Space(space)).min, threshold, "-399/19900");
}

BOOST_AUTO_TEST_CASE(parameter_in_knots) {
  const Range spacing = proved_range(example("trig-spacing"), "h", {.digits = 1000});
  expect_exact(spacing.min, limit, "0");
  expect_bracket(spacing.max, threshold, "pi", 1000);

  // The threshold of beta is -2 (1/h0 + 1/h1).
  const Range last = proved_range(Space({.knots = {0, 1, "b"},
                                         .sections = {cubics},
                                         .multiplicities = {1},
                                         .parameters = {{"b", 2}},
                                         .default_connection = {{1}, {0, 1}, {0, -3, 1}}}));
  expect_exact(last.min, limit, "1");
  expect_exact(last.max, threshold, "3");

  const Range touching =
      proved_range(Space({.knots = {0, "b"}, .sections = {cycloids}, .parameters = {{"b", 1}}}));
  expect_bracket(touching.max, threshold, "2*pi");
  const Range wronskian = proved_range(
      Space({.knots = {0, "b"}, .sections = {"1, x, x^2, atan(x)"}, .parameters = {{"b", 0.1}}}));
  expect_bracket(wronskian.max, threshold, "1/sqrt(3)");
}

BOOST_AUTO_TEST_CASE(parameter_in_generators) {
  const auto with_section = [](const std::string& section) {
    return Space({.knots = {0, 1, 2}, .sections = {section}, .parameters = {{"b", 0.25}}});
  };
  const Range frequency = proved_range(with_section("1, x, cos(b*x), sin(b*x)"));
  expect_exact(frequency.min, limit, "0");
  expect_bracket(frequency.max, threshold, "pi");
  expect_unbounded(proved_range(with_section("1, x, cosh(b*x), sinh(b*x)")).max);
  expect_bracket(proved_range(with_section("1, x, x^2, atan(b*x)"), "b", {.from = 0.1}).max,
                 threshold, "1/sqrt(12)");
}

BOOST_AUTO_TEST_CASE(a_dent_inside_a_section_is_found) {
  // The second derivative at x = 0.3 is 2 - 2 b, while nothing happens at the ends.
  const Space space({.knots = {0, 1},
                     .sections = {"1, x, x^2 + b*exp(-1e4*(x - 0.3)^2)/1e4"},
                     .parameters = {{"b", 0}}});
  const Range found = find_range(space, "b", {.from = -0.5, .to = 3, .digits = 2}).value();
  BOOST_TEST(at_most(found.max.lower, "1"));
  BOOST_TEST(at_most("0.98", found.max.lower));
}

BOOST_AUTO_TEST_CASE(a_narrow_gap_is_not_stepped_over) {
  const std::string dent = "-5*exp(-1e6*(b-1)^2)";
  const Range below = proved_range(with_entry(dent));
  expect_unbounded(below.min);
  expect_bracket(below.max, threshold, "1 - sqrt(log(5/4))/1000");
  BOOST_TEST(below.max.lower == "0.99952761927292256116");
  expect_bracket(proved_range(with_entry(dent, 2)).min, threshold, "1 + sqrt(log(5/4))/1000");

  // Narrower than the bracket that was asked for, a single point, and a near miss.
  expect_bracket(proved_range(with_entry("-4 - 1e-60 + (b-e)^2")).max, threshold, "e - 1e-30");
  expect_exact(proved_range(with_entry("-4 + (b-1)^2")).max, threshold, "1");
  expect_unbounded(proved_range(with_entry("-4 + 1e-60 + (b-1)^2")).max);
}

BOOST_AUTO_TEST_CASE(an_invalid_start_with_nothing_suitable_nearby_names_its_place) {
  for (const char* rest :
       {"sections = '1, x, t/(w*x)'\n[parameters]\nw = 1",
        "sections = '1, x, x^2'\n[parameters]\nw = 'cot(0)'\n[connections]\nR1 = [[1], [0, 'w']]",
        "sections = '1, x, x^2'\n[parameters]\nw = 1\n[connections]\nR1 = [[1], [0, '-1 - "
        "w^2']]"}) {
    const Space space = Space::from_text(std::string("knots = [0, 1, 2]\n") + rest, "a.toml");
    BOOST_CHECK_EXCEPTION(static_cast<void>(find_range(space, "w")), InputError,
                          [](const InputError& error) { return error.place().file == "a.toml"; });
  }
}

BOOST_AUTO_TEST_CASE(an_isolated_valid_value_is_the_whole_range) {
  const Space space({.knots = {0, 1}, .sections = {"1, x, x^p"}, .parameters = {{"p", 2}}});
  const Range range = find_range(space, "p").value();
  for (const RangeEnd& end : {range.min, range.max}) {
    BOOST_TEST(to_string(end.kind) == "limit");
    BOOST_TEST(end.exact.value_or("") == "2");
  }
}

BOOST_AUTO_TEST_CASE(an_irrational_unsuitable_point, *boost::unit_test::label("ties")) {
  const Range found = proved_range(with_entry("-4 + (b^2 - 2)^2"));
  expect_bracket(found.max, decides_exact_ties() ? threshold : limit, "sqrt(2)");
  // No closed form is tried for this one, so it cannot be called a threshold.
  expect_bracket(proved_range(with_entry("-4 + (b - e)^2")).max, limit, "e");
}

BOOST_AUTO_TEST_CASE(entries_that_are_not_affine) {
  const Range bounded = proved_range(with_entry("3*sin(b)"));
  expect_unbounded(bounded.min);
  expect_unbounded(bounded.max);
  expect_bracket(proved_range(with_entry("5*sin(b)")).max, threshold, "pi + asin(4/5)");
  expect_bracket(proved_range(with_entry("log(b)", 1)).min, threshold, "exp(-4)");
  expect_bracket(proved_range(with_entry("tan(b)")).max, limit, "pi/2");
  expect_bracket(proved_range(with_entry("1/b", 1)).min, limit, "0");
  expect_exact(proved_range(with_entry("1/b", -1)).max, threshold, "-1/4");
  expect_exact(proved_range(with_entry("(b + 4)^3 - 4")).min, threshold, "-4");
  expect_exact(proved_range(with_entry("b/1e30")).min, threshold, "-4" + std::string(30, '0'));
  expect_exact(proved_range(with_entry("b*3^200")).min, threshold, Exact("-4/3^200").text());
  const Range edge = proved_range(with_entry("sqrt(b)"));
  expect_exact(edge.min, limit, "0");
  expect_unbounded(edge.max);
}

BOOST_AUTO_TEST_CASE(a_threshold_past_the_horizon_is_not_called_unbounded) {
  const Range found = proved_range(with_entry("-log(1 + b^2)/100"));
  BOOST_TEST(to_string(found.max.kind) == "limit");
  BOOST_TEST(at_most("1e9", found.max.lower));
}

BOOST_AUTO_TEST_CASE(what_is_not_proved_is_called_sampled) {
  // The entry is 0, but its enclosures show that only on tiny stretches.
  const Space space = with_entry("1e200*(sin(b)^2 + cos(b)^2 - 1) - b");
  const Range found = find_range(space, "b", {.from = -1}).value();
  BOOST_TEST(to_string(found.interior) == "sampled");
  BOOST_TEST(found.sampled_fraction > 0.9);
  expect_exact(found.min, limit, "-1");
  expect_bracket(found.max, threshold, "4");
}

BOOST_AUTO_TEST_CASE(bounds_and_starts) {
  const Range bounded = proved_range(with_entry("b"), "b", {.from = "-7/3", .to = "pi"});
  expect_exact(bounded.min, limit, "-7/3");
  expect_bracket(bounded.max, limit, "pi");
  expect_exact(proved_range(with_entry("b"), "b", {.from = -4}).min, threshold, "-4");
  expect_exact(proved_range(with_entry("b", -9), "b", {.from = -10, .to = 0}).min, threshold, "-4");
  expect_exact(proved_range(with_entry("b"), "b", {.from = 5, .to = 6}).min, limit, "5");
  BOOST_TEST(!find_range(with_entry("b", -9), "b", {.from = -10, .to = -4}).has_value());

  const Range window =
      proved_range(with_entry("-5 + 5*exp(-1e6*(b - 1.234)^2)"), "b", {.from = -10, .to = 10});
  expect_bracket(window.max, threshold, "1.234 + sqrt(log(5))/1000");

  Space close = example("beta-cycloidal");
  close.set("beta", "-2*cot(1/2) + 1e-50");
  const Range found = proved_range(close, "beta");
  expect_bracket(found.min, threshold, "-2*cot(1/2)");
  BOOST_TEST(at_most(found.min.upper, "-2*cot(1/2) + 1e-50"));
}

/// The proof of the interior never runs the test there, so the two are independent.
BOOST_AUTO_TEST_CASE(random_ranges_agree_with_point_checks) {
  std::mt19937 random(3);
  int thresholds = 0;
  for (int round = 0; round < 30; ++round) {
    const Space space = random_space(random);
    BOOST_TEST_CONTEXT(space.to_text()) {
      const Range found = proved_range(space, "b", {.from = -20, .to = 20, .digits = 10});
      for (const char* share : {"1e-9", "0.1", "0.5", "0.9", "(1 - 1e-9)"}) {
        BOOST_TEST(verdict_at(space, fmt::format("({0}) + {1}*({2} - ({0}))", found.min.upper,
                                                 share, found.max.lower)) == "suitable");
      }
      for (const auto& [end, outer] :
           {std::pair(found.min, found.min.lower), std::pair(found.max, found.max.upper)}) {
        if (end.kind == threshold) {
          ++thresholds;
          BOOST_TEST(verdict_at(space, end.exact.value_or(outer)) == "not_suitable");
        }
      }
    }
  }
  BOOST_TEST(thresholds >= 25);
}

BOOST_AUTO_TEST_CASE(monitor_and_rounding_mode) {
  const Space space = example("trig-spacing");
  int polls = 0;
  BOOST_CHECK_THROW(static_cast<void>(find_range(
                        space, "h", {.monitor = {.cancelled = [&] { return ++polls > 20; }}})),
                    Cancelled);
  int reports = 0;
  const auto progress = [&](std::string_view /*stage*/, double part) {
    reports += part >= 0 && part <= 1 ? 1 : -1000;
  };
  std::fesetround(FE_UPWARD);
  const std::optional<Range> found = find_range(space, "h", {.monitor = {.progress = progress}});
  const int mode = std::fegetround();
  std::fesetround(FE_TONEAREST);
  BOOST_TEST(mode == FE_UPWARD);
  BOOST_TEST(reports > 0);
  expect_bracket(found.value().max, threshold, "pi");
  BOOST_CHECK_THROW(static_cast<void>(find_range(space, "h", {.digits = 0})), InputError);
}

BOOST_AUTO_TEST_CASE(command) {
  const std::string file = example_path("beta-cubic.toml");
  const Run run = run_cli({"range", file, "--param", "beta", "--json"});
  BOOST_TEST(run.exit_code == 0);
  const Json json = parse_json(run.out);
  BOOST_TEST(json["parameter"].text == "beta");
  BOOST_TEST(json["interior"].text == "proved");
  BOOST_TEST(json["min"]["kind"].text == "threshold");
  for (const char* key : {"lower", "upper", "exact"}) {
    BOOST_TEST(json["min"][key].text == "-4");
  }
  BOOST_TEST(json["max"].keys == std::vector<std::string>{"kind"});

  const auto expect = [&](std::vector<std::string> arguments, int code, const std::string& part) {
    arguments.insert(arguments.begin(), {"range", file, "--param"});
    const Run result = run_cli(arguments);
    BOOST_TEST(result.exit_code == code);
    BOOST_TEST((result.out + result.err).find(part) != std::string::npos,
               part << " in " << result.out << result.err);
  };
  expect({"beta"}, 0, "exactly -4");
  expect({"beta", "--set", "beta=-5"}, 0, "is not a suitable value");
  expect({"beta", "--from", "-9", "--to", "-5"}, 1,
         "no suitable value of beta from -9 up to -5, which does not prove that there is none");
  expect({"betta"}, 2, "beta");
  expect({"beta", "--from", "2", "--to", "2"}, 2, "empty");
  expect({"beta", "--from", "log(0)"}, 2, "not defined");
  expect({"beta", "--to", "1e9999"}, 2, "too large");
  expect({"beta", "--digits", "1000000000"}, 2, "--digits");
  const Run none = run_cli({"range", "-", "--param", "c"},
                           "knots = [0, 7]\nsections = '1, cos x, sin x + 0*c'\nparameters.c = 1");
  BOOST_TEST(none.exit_code == 1);
  BOOST_TEST((mentions(none.err, "of c, which does not prove") && !mentions(none.err, "infinity")),
             none.err);
  const Run unused = run_cli({"range", "-", "--param", "c"},
                             "knots = [0, 1]\nsections = '1, x'\nparameters.c = 1");
  BOOST_TEST(unused.exit_code == 2);
  BOOST_TEST(unused.err.find("not used") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
