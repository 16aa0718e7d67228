// Ranges over expressions that overflow, underflow, hide a zero or leave their domain.

#include "range_ends.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

#include <fmt/format.h>

#include <random>

namespace ecspline::test {
namespace {

const std::string cubic_section = "1, x, x^2, x^3";

/// Suitable exactly where `entry` is defined and exceeds -4 / `length`.
Space joined_by(const std::string& entry, const Exact& start, int length = 1) {
  return Space({.knots = {0, length, 2 * length},
                .sections = {cubic_section},
                .parameters = {{"b", start}},
                .connections = {{1, {{1}, {0, 1}, {0, entry, 1}}}}});
}

Space with_knot(const std::string& knot, const Exact& start) {
  return Space({.knots = {0, 1, knot},
                .sections = {cubic_section},
                .multiplicities = {1},
                .parameters = {{"b", start}}});
}

Space with_section(const std::string& section, const Exact& start) {
  return Space({.knots = {-1, 1}, .sections = {section}, .parameters = {{"b", start}}});
}

Range range_of(const Space& space, const RangeOptions& options = {}) {
  const std::optional<Range> range = find_range(space, "b", options);
  BOOST_TEST_REQUIRE(range.has_value());
  return *range;
}

std::string answer_at(Space space, const std::string& value) {
  space.set("b", value);
  return answer(space);
}

BOOST_AUTO_TEST_CASE(an_overflow_proves_nothing) {
  for (const char* entry :
       {"cos(exp(1e11*b*(1/2-b)))", "-sin(exp(1e11*b*(1/2-b)) - 1)", "cos(cosh(1e11*b*(1/2-b)))"}) {
    BOOST_TEST_CONTEXT(entry) {
      const Range range = range_of(joined_by(entry, 0, 8), {.from = 0});
      BOOST_TEST_REQUIRE(to_string(range.max.kind) == "threshold");
      BOOST_TEST(at_most(range.max.upper, "3e-11"));
    }
  }
  // The cosine is -1/2 at 2 pi / 3.
  expect_bracket(range_of(joined_by("cos(exp(1e11*b*(1/2-b)))", 0, 8), {.from = 0}).max,
                 EndKind::threshold, "(1/2 - sqrt(1/4 - 4e-11*log(2*pi/3)))/2");
}

BOOST_AUTO_TEST_CASE(a_base_that_is_not_positive_pins_its_exponent) {
  for (const Space& space :
       {with_knot("1+(-2)^b", 2), with_knot("1+(b-5)^b", 2), with_knot("2+0^b", 2),
        with_knot("2+0*cos(3)^(2*b)", "sqrt(4)"), joined_by("0*(-1)^b", 2),
        with_section("1, x*(-2)^b", 2), with_section("1+0*(x-3)^b, x", 2),
        with_section("1+0*(x^2-1/4)^b, x", 2)}) {
    BOOST_TEST_CONTEXT(space.to_text()) {
      const Range range = range_of(space);
      expect_exact(range.min, EndKind::limit, "2");
      expect_exact(range.max, EndKind::limit, "2");
    }
  }
  expect_unbounded(range_of(with_knot("2+2^b", 2)).max);
}

BOOST_AUTO_TEST_CASE(a_dropped_part_still_limits_the_range) {
  expect_exact(range_of(with_knot("2+0*log(3-b)", 0)).max, EndKind::limit, "3");
  expect_exact(range_of(with_section("1+0*log(b-x), t", 2)).min, EndKind::limit, "1");
  const Space spaced(
      {.knots = {0, "b", "2*b", "3*b"}, .sections = {"1+0*log(6-x), t"}, .parameters = {{"b", 1}}});
  expect_exact(range_of(spaced).max, EndKind::limit, "2");
  expect_bracket(critical_lengths("1+0*log(2-x), x").design.value(), EndKind::limit, "2");
  expect_unbounded(critical_lengths("1, x/(0*x+2)").ec);
}

BOOST_AUTO_TEST_CASE(an_irrational_start_keeps_its_side) {
  for (const std::string root : {"pi", "sqrt(2)"}) {
    const std::string entry = "-4+(b-" + root + ")^2";
    const Range above = range_of(joined_by(entry, root + "+1e-100"));
    expect_bracket(above.min, EndKind::threshold, root);
    expect_unbounded(above.max);
    const Range below = range_of(joined_by(entry, root + "-1e-100"));
    expect_unbounded(below.min);
    expect_bracket(below.max, EndKind::threshold, root);
  }
}

BOOST_AUTO_TEST_CASE(bounds_may_be_very_close_to_the_start) {
  const Range range = range_of(joined_by("b", "pi"), {.from = "pi-1e-200", .to = "pi+1e-200"});
  expect_bracket(range.min, EndKind::limit, "pi-1e-200");
  expect_bracket(range.max, EndKind::limit, "pi+1e-200");
  BOOST_TEST(at_most(range.min.upper, range.max.lower));
}

BOOST_AUTO_TEST_CASE(a_threshold_needs_a_valid_space) {
  // At b = -4 a determinant is zero, but so is the divisor, which no stage can tell.
  const std::string zero = "(cos(1e6*acos(1/3)) - cos(1e6*asin(sqrt(8)/3)))";
  const Space space({.knots = {0, 1, 2},
                     .sections = {"1 + 0/(b + 4 + " + zero + "), x, x^2, x^3"},
                     .parameters = {{"b", 0}},
                     .connections = {{1, {{1}, {0, 1}, {0, "b", 1}}}}});
  BOOST_TEST_REQUIRE(answer_at(space, "-4") == "undecided");
  const RangeEnd end = range_of(space).min;
  expect_bracket(end, EndKind::limit, "-4");
}

BOOST_AUTO_TEST_CASE(a_suitable_start_is_not_reported_as_none_found) {
  // Every fraction but 0 and 1 makes this power too long.
  BOOST_CHECK_THROW(static_cast<void>(find_range(joined_by("b^1000001", "pi"), "b", {3, 4})),
                    UndecidedError);
}

BOOST_AUTO_TEST_CASE(a_search_that_gave_out_does_not_say_exactly) {
  const Run run = run_cli({"critical-length", "1, log(x)", "--from", "1"});
  BOOST_TEST(mentions(run.out, "further out)\n  at "), run.out);
  BOOST_TEST(!mentions(run.out, "exactly"));
}

class AwkwardSpaces {
public:
  explicit AwkwardSpaces(unsigned seed) : random_(seed) {}

  Space next() {
    const std::string start =
        pick({"0", "2", "1/3", "-1", "pi+1e-100", "pi-1e-90", "sqrt(2)", "1e-30", "2+sin(pi)"});
    const std::string value = wrapped(wrapped("b"));
    switch (random_() % 6) {
    case 0:
      return with_knot("2 + " + value, start);
    case 1:
      return with_section("1 + 0*(" + wrapped("(b + x/2)") + "), t", start);
    case 2:
      return joined_by("-4 + " + value, start);
    default:
      return joined_by(value, start, 8);
    }
  }

private:
  std::string pick(const std::vector<std::string>& choices) {
    return choices[random_() % choices.size()];
  }

  std::string wrapped(const std::string& inner) {
    const std::string form = pick({"{0}",
                                   "({0}-pi)^2",
                                   "cos({0})",
                                   "exp({0})",
                                   "exp(1e11*{0}*(1/2-b))",
                                   "exp(-1e10*{0}^2)",
                                   "(-2)^{0}",
                                   "(b-5)^{0}",
                                   "0^{0}",
                                   "{0}^b",
                                   "1e-300*{0}",
                                   "1e300*{0}",
                                   "sqrt({0})",
                                   "b + 0*log(3-{0})",
                                   "b*(1/({0}-3))^0",
                                   "{0} + sin(pi)",
                                   "1/({0}+sin(pi))",
                                   "atan({0})",
                                   "{0} - exp(-1e10)",
                                   "tan({0})",
                                   "asin({0}/4)",
                                   "-{0}^3"});
    return "(" + fmt::format(fmt::runtime(form), inner) + ")";
  }

  std::mt19937 random_;
};

/// Compares what a range claims with point checks, each of which must decide.
class RangeAudit {
public:
  void run(const Space& space, const Range& range) {
    const std::string start = "(" + range.start.text() + ")";
    if (range.start.text() != space.parameter("b").text()) {
      // Only a value at the very edge of the valid ones has no stretch on both sides.
      const std::string own = "(" + space.parameter("b").text() + ")";
      BOOST_TEST((answer_at(space, own + "-1e-6000") != "suitable" ||
                  answer_at(space, own + "+1e-6000") != "suitable"));
    }
    expect_suitable(space, start);
    for (const bool upward : {false, true}) {
      const RangeEnd& end = upward ? range.max : range.min;
      if (end.kind != EndKind::unbounded) {
        const std::string& outer = upward ? end.upper : end.lower;
        BOOST_TEST(
            !at_most(upward ? outer + "+1e-5000" : start + "+1e-5000", upward ? start : outer));
      }
      if (end.kind == EndKind::threshold) {
        audit_threshold(space, end, upward);
      }
      if (end.kind == EndKind::limit) {
        audit_limit(space, end, upward);
      }
      audit_interior(space, start, end, upward);
    }
  }

  int suitable_points = 0;
  int thresholds = 0;
  int invalid_ends = 0;

private:
  void expect_suitable(const Space& space, const std::string& value) {
    const std::string found = answer_at(space, value);
    ++suitable_points;
    BOOST_TEST(found == "suitable", "at " << value << ": " << found);
  }

  /// An exact end that blames the input is invalid, or the values just past it are. An irrational
  /// pole has valid values on both sides.
  void audit_limit(const Space& space, const RangeEnd& end, bool upward) {
    if (mentions(end.message, "the search") || mentions(end.message, "its exponent cannot vary")) {
      return;
    }
    if (!end.exact) {
      expect_suitable(space, upward ? end.lower : end.upper);
      return;
    }
    ++invalid_ends;
    const std::string& outer = *end.exact;
    const auto is_invalid = [&](const std::string& value) {
      const std::string found = answer_at(space, value);
      return found != "suitable" && found != "undecided" && found != "coefficient";
    };
    BOOST_TEST((is_invalid(outer) || is_invalid(outer + (upward ? "+1e-40" : "-1e-40"))),
               "at " << outer << ": " << end.message);
  }

  void audit_interior(const Space& space, const std::string& start, const RangeEnd& end,
                      bool upward) {
    if (end.kind == EndKind::unbounded) {
      for (const char* step :
           {"1e-200", "2.3e-11", "1e-3", "0.37", "1", "2.5", "17", "1e9", "1e200"}) {
        // Only this end speaks of numbers that `check` refuses for their size.
        const std::string value = start + (upward ? "+" : "-") + step;
        if (!mentions(answer_at(space, value), "too large")) {
          expect_suitable(space, value);
        }
      }
      return;
    }
    const std::string inner = end.exact.value_or(upward ? end.lower : end.upper);
    for (const char* part : {"1e-200", "2.3e-11", "1e-3", "0.37", "1/2", "0.9", "1-1e-40"}) {
      expect_suitable(space, fmt::format("{0} + ({1} - {0})*({2})", start, inner, part));
    }
  }

  void audit_threshold(const Space& space, const RangeEnd& end, bool upward) {
    ++thresholds;
    // Where the unsuitable set may be one point, the end names it.
    const std::size_t named = end.message.find(" at ");
    const std::string outer = end.exact                    ? *end.exact
                              : named != std::string::npos ? end.message.substr(named + 4)
                              : upward                     ? end.upper
                                                           : end.lower;
    const std::string found = answer_at(space, outer);
    BOOST_TEST((found == "coefficient" || found == "singular"), "at " << outer << ": " << found);
    if (!end.exact) {
      expect_suitable(space, upward ? end.lower : end.upper);
    }
  }
};

BOOST_AUTO_TEST_CASE(point_checks_agree_with_ranges) {
  AwkwardSpaces spaces(10);
  RangeAudit audit;
  int ranges = 0;

  for (int round = 0; round < 120; ++round) {
    const Space space = spaces.next();
    if (answer(space) != "suitable") {
      continue;
    }
    BOOST_TEST_CONTEXT(space.to_text()) {

      const Range range = range_of(space);
      BOOST_TEST(to_string(range.interior) == "proved");
      audit.run(space, range);
      ++ranges;
    }
  }
  BOOST_TEST(ranges >= 80);
  BOOST_TEST(audit.invalid_ends >= 15);
  BOOST_TEST(audit.thresholds >= 20);
  BOOST_TEST(audit.suitable_points >= 1200);
}

} // namespace
} // namespace ecspline::test
