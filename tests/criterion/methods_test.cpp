// The two tests and the shortcut, on sections of different dimensions, high order and high tension.

#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <ecspline/threshold.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

using namespace ecspline;
using namespace ecspline::test;

namespace {

/// Every method must give the verdict and the reason of the levels. Returns the suitable count.
int compare_methods(unsigned seed, int rounds, const SpaceKind& kind) {
  std::mt19937 random(seed);
  int suitable = 0;
  for (int round = 0; round < rounds; ++round) {
    const Space space(random_space(random, kind));
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const CheckResult levels = check(space, {.method = Method::levels});
    BOOST_REQUIRE(levels.verdict != Verdict::undecided);
    suitable += levels.verdict == Verdict::suitable ? 1 : 0;
    const auto place = [](const Reason& r) {
      return std::tie(r.level, r.interval, r.row, r.column);
    };
    for (const Method method : {Method::automatic, Method::crossings, Method::both}) {
      const CheckResult other = check(space, {.method = method});
      BOOST_REQUIRE(to_string(other.verdict) == to_string(levels.verdict));
      BOOST_TEST((!levels.reason || place(*other.reason) == place(*levels.reason)));
    }
  }
  return suitable;
}

Space joined(std::vector<std::string> sections, const Exact& b) {
  return Space({.knots = {0, 1, 2},
                .sections = std::move(sections),
                .parameters = {{"b", b}},
                .connections = {{1, {{1}, {0, 1}, {0, 0, 1}, {0, 0, "b", 1}}}},
                .smoothness = {3}});
}

std::string powers_with(const std::string& last_two, int dimension) {
  std::string section = "1";
  for (int power = 1; power + 2 < dimension; ++power) {
    section += fmt::format(", t^{}", power);
  }
  return section + ", " + last_two;
}

std::vector<Exact> knots_apart(const std::string& step, int intervals) {
  std::vector<Exact> knots;
  for (int k = 0; k <= intervals; ++k) {
    knots.emplace_back(fmt::format("{}*{}", k, step));
  }
  return knots;
}

} // namespace

BOOST_AUTO_TEST_SUITE(methods)

BOOST_AUTO_TEST_CASE(agree_on_open_and_closed_spaces_with_and_without_jumps) {
  const int suitable = compare_methods(11, 150, {.largest_dimension = 6});
  BOOST_TEST((suitable >= 30 && suitable <= 120), suitable << " are suitable");
}

BOOST_AUTO_TEST_CASE(agree_on_long_runs) {
  const int suitable = compare_methods(12, 30, {.least_dimension = 3, .most_intervals = 30});
  BOOST_TEST((suitable >= 4 && suitable <= 26), suitable << " are suitable");
}

BOOST_AUTO_TEST_CASE(agree_up_to_dimension_20) {
  const int suitable =
      compare_methods(13, 8, {.least_dimension = 12, .largest_dimension = 20, .most_intervals = 3});
  BOOST_TEST((suitable >= 2 && suitable <= 6), suitable << " are suitable");
}

BOOST_AUTO_TEST_CASE(agree_on_steep_sections) {
  const std::vector<std::string> sections{
      "1, t, t^2, cosh(25t), sinh(25t)", "1, exp(-60t), exp(-t), exp(9t), t*exp(9t)",
      "1, t, t^2, t^3, t^4", "1, t, exp(-30t), exp(40t) cos t, exp(40t) sin t",
      "1, cos t, sin t, exp(7t), exp(70t)"};
  std::mt19937 random(14);
  int suitable = 0;
  for (int round = 0; round < 40; ++round) {
    SpaceDefinition definition = random_space(random, {.least_dimension = 5});
    for (std::string& section : definition.sections) {
      section = sections[random() % sections.size()];
    }
    const Space space(definition);
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const Verdict verdict = check(space, {.method = Method::both}).verdict;
    BOOST_TEST((verdict != Verdict::undecided));
    suitable += verdict == Verdict::suitable ? 1 : 0;
  }
  BOOST_TEST((suitable >= 6 && suitable <= 34), suitable << " are suitable");
}

BOOST_AUTO_TEST_CASE(the_threshold_between_two_dimensions) {
  const std::vector<std::string> sections{"1, t, t^2, t^3, t^4", "1, t, cos(t), sin(t)"};
  const std::string threshold = "-4.5556019382691257228602816921875066157076";
  for (const Method method : all_methods) {
    BOOST_TEST(answer(joined(sections, threshold + " + 1e-39"), {.method = method}) == "suitable");
    BOOST_TEST(answer(joined(sections, threshold + " - 1e-39"), {.method = method}) ==
               "coefficient");
  }
  const Range range = find_range(joined(sections, 0), "b", {.digits = 45}).value();
  BOOST_TEST(range.min.lower.starts_with(threshold.substr(0, 41)));
  BOOST_TEST(to_string(range.max.kind) == "unbounded");
  BOOST_TEST(to_string(range.interior) == "proved");
}

BOOST_AUTO_TEST_CASE(high_tension_costs_no_bits) {
  for (const char* w : {"30", "1e3", "1e6", "1e8"}) {
    const std::string section = fmt::format("1, t, cosh({0}*t), sinh({0}*t)", w);
    const std::string threshold = fmt::format("-2*{0}/tanh({0}/2)", w);
    for (const Method method : all_methods) {
      BOOST_TEST_INFO_SCOPE("w = " << w << ", " << to_string(method));
      const CheckOptions options{.max_bits = 256, .method = method};
      BOOST_TEST(answer(joined({section}, threshold + " + 1/2"), options) == "suitable");
      BOOST_TEST(answer(joined({section}, threshold + " - 1/2"), options) == "coefficient");
    }
  }
  // The jumps need no exponential that leaves the range of doubles, or even of MPFR.
  const std::string section = "1, t, cosh(1e12*t), sinh(1e12*t)";
  BOOST_TEST(answer(joined({section}, "-1.9e12"), {.max_bits = 53}) == "suitable");
  BOOST_TEST(answer(joined({section}, "-2.1e12"), {.max_bits = 53}) == "crossing");
}

BOOST_AUTO_TEST_CASE(long_runs_of_zero_multiplicities_cost_few_bits) {
  const Space mild = smooth("1, t, cos(t), sin(t)", knots_apart("1/100", 600));
  // Carried jets would lose 100 bits a knot here, and knot removal loses 2.
  const Space tense = smooth("1, t, cosh(40t), sinh(40t)", knots_apart("1", 100));
  for (const Method method : {Method::levels, Method::crossings}) {
    BOOST_TEST(answer(mild, {.max_bits = 128, .method = method}) == "suitable");
    BOOST_TEST(answer(tense, {.max_bits = 256, .method = method}) == "suitable");
  }
  BOOST_TEST(answer(smooth("1, t, cos(t), sin(t)", knots_apart("1/100", 629))) == "coefficient");
}

BOOST_AUTO_TEST_CASE(the_shortcut_proves_high_orders_in_doubles) {
  for (const char* last_two : {"cos(t), sin(t)", "cosh(t), sinh(t)", "t^62, t^63"}) {
    const Space space({.knots = knots_apart("3", 10),
                       .sections = {powers_with(last_two, 64)},
                       .multiplicities = {1}});
    BOOST_TEST(answer(space, {.max_bits = 53}) == "suitable", last_two);
  }
}

BOOST_AUTO_TEST_CASE(a_failing_shortcut_proves_nothing) {
  // {1, cos, sin} fails from pi on, and the section of dimension 6 only from 8.98 on.
  for (const char* length : {"pi", "4", "2*pi", "8.9"}) {
    BOOST_TEST(answer(smooth(powers_with("cos(t), sin(t)", 6), {0, length})) == "suitable", length);
  }
  BOOST_TEST(answer(smooth(powers_with("cos(t), sin(t)", 6), {0, 9})) == "section");
  // Real exponents are no excuse unless they are the same everywhere.
  const auto two_sections = [](const std::string& end) {
    return Space({.knots = {0, 1, end}, .sections = {"1, x, x^2", "1, exp(2x), x*exp(2x)"}});
  };
  BOOST_TEST(answer(two_sections("1.99")) == "suitable");
  BOOST_TEST(answer(two_sections("2.01")) == "coefficient");
}

BOOST_AUTO_TEST_CASE(ties_are_decided_by_each_method, *boost::unit_test::label("ties")) {
  for (const Method method : all_methods) {
    BOOST_TEST_INFO_SCOPE(to_string(method));
    const CheckResult rational = check(example("beta-cubic", {{"beta", -4}}), {.method = method});
    BOOST_TEST(to_string(rational.verdict) == "not_suitable");
    BOOST_TEST(to_string(rational.arithmetic) == "exact");
    BOOST_TEST(answer(example("beta-spline", {{"b2", -8}}), {.method = method}) == "singular");
    BOOST_TEST(answer(example("beta-cycloidal", {{"beta", "-2*cot(1/2)"}}),
                      {.max_bits = 1024, .method = method}) ==
               (decides_exact_ties() ? "coefficient" : "undecided"));
  }
}

BOOST_AUTO_TEST_CASE(a_jump_is_the_reason_when_the_levels_need_more_bits) {
  // The first knot fails at once, but the levels need the last interval too, which overflows.
  const Space space(
      {.knots = {0, 1, 2, 3},
       .sections = {"1, t, t^2, t^3", "1, t, t^2, t^3", "1, t, cosh(999t), sinh(999t)"},
       .connections = {{1, {{1}, {0, 1}, {0, 0, 1}, {0, 0, -100, 1}}}}});
  BOOST_TEST(answer(space, {.max_bits = 53}) == "crossing");
  BOOST_TEST(answer(space, {.max_bits = 53, .method = Method::both}) == "undecided");
  BOOST_TEST(answer(space) == "coefficient");
}

BOOST_AUTO_TEST_CASE(a_gradual_loss_of_bits_chooses_the_next_rung) {
  SpaceDefinition definition{.sections = {"1, cos x, sin x"},
                             .multiplicities = {1},
                             .default_connection = {{1}, {0, 1}, {0, 0.5, 1}}};
  for (int power = 1; power < 12; ++power) {
    definition.sections[0] += fmt::format(", x^{}", power);
  }
  for (int k = 0; k <= 30; ++k) {
    definition.knots.emplace_back(fmt::format("{}/2 + {}/20", k, k * k % 7));
  }
  const auto stages_up_to = [&](int max_bits) {
    std::string stages;
    const auto note = [&](std::string_view stage, double /*part*/) {
      stages += stage.starts_with("crossings") && !mentions(stages, stage)
                    ? std::string(stage) + "; "
                    : "";
    };
    BOOST_TEST(answer(Space(definition), {.max_bits = max_bits, .monitor = {.progress = note}}) ==
               "suitable");
    return stages;
  };
  // Over 300 bits are lost. Neither rationals nor 512 bits are tried.
  const std::string first = "crossings, 53 bits; crossings, 128 bits; crossings, 256 bits; ";
  BOOST_TEST(stages_up_to(16384) == first + "crossings, 384 bits; ");
  BOOST_TEST(stages_up_to(315) == first + "crossings, 315 bits; ");
}

BOOST_AUTO_TEST_SUITE_END()
