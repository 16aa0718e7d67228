// No range may be called proved across a value at which the input is invalid.

#include "range_ends.hpp"
#include "support/spaces.hpp"

#include "expression/parser.hpp"
#include "number/float_guard.hpp"
#include "threshold/validity.hpp"

#include <fmt/format.h>

#include <random>

namespace ecspline::test {
namespace {

Space one_interval(int left, const std::string& section, const Exact& start) {
  return Space({.knots = {left, left + 1},
                .sections = {section},
                .parameters = {{"b", start}},
                .quasi = true});
}

Range proved_range(const Space& space, const RangeOptions& options = {}) {
  Range range = find_range(space, "b", options).value();
  BOOST_TEST(to_string(range.interior) == "proved");
  return range;
}

/// A suitable section on [left, left + 1]: the constant, perhaps more, and `last`.
struct Host {
  int left;
  std::string middle;
  std::string last;
  bool quasi;
};

/// A space that is invalid where b - `centre` is at most `radius` in size.
struct Planted {
  Space space;
  std::string radius = "0";
};

constexpr int plant_count = 12;

Planted plant(const Host& host, int kind, const std::string& centre, const std::string& start,
              std::mt19937& random) {
  const std::string u = "(b - " + centre + ")";
  const std::string off = fmt::format("(t - {}/16)", 3 + random() % 11);
  const std::string factor = u + (random() % 2 == 0 ? "" : "^2");
  SpaceDefinition space{
      .knots = {host.left, host.left + 1}, .parameters = {{"b", start}}, .quasi = host.quasi};
  std::string one = "1";
  std::string last = host.last;
  std::string radius = "0";
  const auto hide = [&](const std::string& part) {
    // In the constant, it leaves a known family as it is. Elsewhere the first kinds are slow.
    (kind < 3 || random() % 2 == 0 ? one : last) += " + 0*" + part;
  };
  switch (kind) {
  case 0: // A hole that is born inside the interval.
    radius = "1/50";
    hide(fmt::format("log({}^2 + {}^2 - 1/2500)", off, u));
    break;
  case 1: // The same inside a product, and with terms that cancel.
    radius = "1/50";
    hide(fmt::format("sqrt((2 + t)*({0}*{0} + {1}*{1} - 1/2500))", off, u));
    break;
  case 2: // A zero that only touches, at one point.
    hide(fmt::format("(1/({}^2 + {}^2))", off, u));
    break;
  case 3: // One that comes in through an end, and leaves again.
    radius = "1/50";
    hide(fmt::format("log({} + {}^2 - 1/2500)", random() % 2 == 0 ? "t" : "1 - t", u));
    break;
  case 4: // A pole of a constant.
    hide("(1/" + factor + ")");
    break;
  case 5:
    radius = "1/50";
    hide("sqrt(" + u + "^2 - 1/2500)");
    break;
  case 6: // Dependent generators.
    last = factor + "*" + last;
    break;
  case 7:
    last = "1 + " + factor + "*" + last;
    break;
  case 8:
    last = "(t + 1)^(" + factor + "/9)";
    break;
  case 9:
    space.knots.back() = fmt::format("{} + 0/{}", host.left + 1, factor);
    break;
  case 10:
    space.knots.back() = fmt::format("{} + {}^2/9", host.left, u);
    break;
  default:
    // The matrix ties the host to a line, on its side that is not degenerate.
    space.knots.emplace_back(host.left + 2);
    space.smoothness = {1};
    space.connections[1] = {{1}, {0, random() % 2 == 0 ? u + "^2" : "1 + 0/" + factor}};
    space.sections = {"1, " + host.middle + last, "1, t"};
    return {Space(space)};
  }
  space.sections = {one + ", " + host.middle + last};
  return {Space(space), radius};
}

/// How far the proof claims to reach on one side.
std::optional<std::string> proved_end(const Range& range, bool upward) {
  const RangeEnd& end = upward ? range.max : range.min;
  for (const Enclosure& part : range.sampled) {
    const std::string near = upward ? part.lower() : part.upper();
    if (at_most(range.start.text(), upward ? part.upper() : part.lower()) == upward) {
      return near;
    }
  }
  return end.kind == EndKind::unbounded ? std::nullopt
                                        : std::optional(upward ? end.lower : end.upper);
}

BOOST_AUTO_TEST_CASE(a_known_family_may_become_dependent) {
  for (const char* section : {"1, x^b", "1, b*sqrt(x)", "1, x, b*x^(3/2)"}) {
    BOOST_TEST_CONTEXT(section) {
      const Range range = proved_range(one_interval(1, section, "0.7"), {-3, 3});
      expect_exact(range.min, EndKind::limit, "0");
      expect_exact(range.max, EndKind::limit, "3");
    }
  }
}

BOOST_AUTO_TEST_CASE(a_known_family_may_hide_a_hole) {
  const std::string section = "1 + 0*log((x-0.5)^2 + (b-2)^2 - 0.04), x, x^(3/2)";
  const Range range = proved_range(one_interval(0, section, 1), {0, 3});
  expect_exact(range.min, EndKind::limit, "0");
  expect_bracket(range.max, EndKind::limit, "1.8");
  expect_bracket(proved_range(one_interval(0, section, 3), {0, 3}).min, EndKind::limit, "2.2");
}

BOOST_AUTO_TEST_CASE(a_line_or_a_fixed_function_leaves_a_range_unbounded) {
  for (const std::string one : {"1", "1 + 0*sqrt(t*(b-t))", "1 + 0*log(1 + x^2)"}) {
    const std::string section = one + ", t, t^(7/2), (b-t)^(7/2)";
    BOOST_TEST_CONTEXT(section) {
      const Range range = proved_range(Space(
          {.knots = {0, "b"}, .sections = {section}, .parameters = {{"b", 1}}, .quasi = true}));
      expect_bracket(range.min, EndKind::limit, "0");
      expect_unbounded(range.max);
    }
  }
}

BOOST_AUTO_TEST_CASE(planted_invalid_values_end_the_proof) {
  const std::vector<Host> hosts{{0, "t, ", "t^(3/2)", true},      {1, "", "sqrt(x)", true},
                                {0, "t, t^4, ", "(1-t)^4", true}, {0, "", "(t^(3/2) + t^2)", true},
                                {0, "t, t^2, ", "t^3", false},    {0, "cos(t), ", "sin(t)", false},
                                {0, "t, ", "exp(t)", false},      {1, "x, ", "log(x)", false}};
  std::mt19937 random(21);
  for (const Host& host : hosts) {
    for (int kind = 0; kind < plant_count; ++kind) {
      const bool upward = random() % 2 == 0;
      const std::string centre = fmt::format("({}/97)", static_cast<int>(random() % 400) - 200);
      const auto moved = [&](const std::string& distance) {
        return fmt::format("{} {} ({})", centre, upward ? '-' : '+', distance);
      };
      const std::string distance = fmt::format("{}/10", 5 + random() % 15);
      Planted planted = plant(host, kind, centre, moved(distance), random);
      BOOST_TEST_CONTEXT(planted.space.to_text()) {
        RangeOptions options{.from = moved("2"), .to = moved("2"), .digits = 4, .effort = 0.1};
        // Half the searches have no bound, so that they try to prove a half-line.
        (upward ? options.to : options.from) =
            random() % 2 == 0 ? std::optional<Exact>(moved("-1")) : std::nullopt;
        BOOST_TEST_REQUIRE(answer(planted.space) == "suitable");
        const std::optional<std::string> end =
            proved_end(find_range(planted.space, "b", options).value(), upward);
        BOOST_TEST_REQUIRE(end.has_value());
        // The proof stops at the first invalid value, and goes most of the way.
        const std::string edge = moved(planted.radius);
        const std::string gap = upward ? edge + " - (" + *end + ")" : *end + " - (" + edge + ")";
        BOOST_TEST((at_most("0", gap) && at_most(gap, distance + "/3")), "it ends at " << *end);
        planted.space.set("b", centre);
        BOOST_TEST(answer(planted.space) != "suitable");
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_constant_section_may_have_conditions_that_fail_at_an_end) {
  const Range moving = proved_range(Space({.knots = {0, "b"},
                                           .sections = {"1 + 0*log(1/t)"},
                                           .parameters = {{"b", 1}},
                                           .quasi = true}),
                                    {.to = 3, .digits = 3});
  BOOST_TEST((moving.min.lower == "0" && to_string(moving.min.kind) == "limit"), moving.min.lower);
  const Range sloping = proved_range(one_interval(0, "1 + 0*log(t^2 + b*t)", 1), {-1, 3, 3});
  BOOST_TEST((at_most("0", sloping.min.lower) && at_most(sloping.min.upper, "0.001") &&
              to_string(sloping.min.kind) == "limit"),
             sloping.min.lower);
}

BOOST_AUTO_TEST_CASE(a_valid_start_among_invalid_values_is_not_bad_input) {
  BOOST_CHECK_THROW(static_cast<void>(find_range(one_interval(0, "1, t + b/t", 0), "b")),
                    UndecidedError);
}

BOOST_AUTO_TEST_CASE(a_box_may_have_several_parameters) {
  using namespace detail;
  const FloatGuard float_guard;
  const std::vector<std::string> names{"a", "b"};
  const SectionForm form =
      classify_section(parse_generators("1 + 0*log((t-1/2)^2 + a*b), t", {&names}),
                       SectionForm::Tested::derived_space, {});
  const std::vector<Patch> patches{{&form, Expression(), Expression(Rational(1))}};
  const auto is_valid = [&](const Rational& least_b) {
    const MpInterval two(Rational(2), 64);
    const Environment<MpInterval> box{
        two, {{"a", hull(two, constant(two, 1))}, {"b", hull(two, constant(two, least_b))}}};
    return std::ranges::all_of(validity_guards(patches),
                               [&](const Guard& guard) { return keeps_valid(guard, box, 16, {}); });
  };
  BOOST_TEST(is_valid(Rational(1, 1000)));
  BOOST_TEST(!is_valid(Rational(-1, 1000)));
}

} // namespace
} // namespace ecspline::test
