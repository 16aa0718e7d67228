#include "support/json.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

// Verdicts on sections that degenerate at an end.

namespace ecspline::test {
namespace {

std::string quasi_answer(const std::string& section, std::vector<Exact> knots = {0, 1},
                         std::vector<int> smoothness = {}) {
  return answer(Space({.knots = std::move(knots),
                       .sections = {section},
                       .smoothness = std::move(smoothness),
                       .quasi = true}));
}

/// Two pieces, which for 1, t, t^p, (1-t)^p on unit intervals are suitable for b > 2 - 2p.
Space joined(const std::string& section, const Exact& b, std::vector<Exact> knots = {0, 1, 2}) {
  return Space({.knots = std::move(knots),
                .sections = {section},
                .connections = {{1, {{1}, {0, 1}, {0, b, 1}}}},
                .smoothness = {2},
                .quasi = true});
}

} // namespace

BOOST_AUTO_TEST_SUITE(quasi)

BOOST_AUTO_TEST_CASE(verdicts_match_the_reference, *boost::unit_test::label("ties")) {
  int refused = 0;
  for (const Json& known : read_cases("quasi.jsonl")) {
    const std::string& text = known["space"].text;
    if (mentions(text, "pi") && !decides_exact_ties()) {
      continue;
    }
    BOOST_TEST_INFO_SCOPE(text);
    const Space space = Space::from_text(text);
    for (const Method method : all_methods) {
      // These tie a third derivative where the orders are 0, 1, 2, 5: see tests/cases/README.md.
      if (mentions(text, R"("1, t, t^2, t^3", "1, t, t^5, (1-t)^3")")) {
        BOOST_TEST(mentions(answer(space, {.method = method}),
                            "orders 0, 1, 2, 5, so the largest allowed value is 2"));
        ++refused;
        continue;
      }
      const CheckResult result = check(space, {.method = method});
      BOOST_TEST(to_string(result.verdict) == known["verdict"].text);
      if (known.has("level") && result.reason) {
        BOOST_TEST(result.reason->level.value_or(99) == known["level"].integer());
        BOOST_TEST(result.reason->interval.value_or(99) == known["interval"].integer());
      }
    }
  }
  BOOST_TEST(refused == 8);
}

BOOST_AUTO_TEST_CASE(the_key_is_kept) {
  const Space space = example("variable-degree");
  BOOST_TEST((space.quasi() && Space(space.definition()).quasi()));
  BOOST_TEST(Space::from_text(space.to_text()).quasi());
  BOOST_TEST(!mentions(example("beta-cubic").to_text(), "quasi"));
  for (const char* wrong : {"quasi = 1", "[parameters]\nquasi = true"}) {
    BOOST_CHECK_THROW(
        static_cast<void>(Space::from_text(std::string("knots = [0, 1]\ndegree = 1\n") + wrong)),
        InputError);
  }
}

BOOST_AUTO_TEST_CASE(without_the_key_a_failure_points_to_it) {
  const CheckResult result = check(smooth("1, t, t^4, (1-t)^4", {0, 1}));
  BOOST_TEST_REQUIRE(to_string(result.verdict) == "not_suitable");
  BOOST_TEST(mentions(result.reason->message, "quasi = true"));
  BOOST_TEST(mentions(answer(smooth("1, sqrt(t), t", {0, 1})), "quasi = true"));
}

BOOST_AUTO_TEST_CASE(orders_are_found_in_any_form) {
  const std::vector<std::pair<std::string, std::string>> sections{
      {"1, sqrt(t), t", "0, 0.5, 1, so the largest allowed value is 0"},
      {"1, t, t^pi, (1-t)^3", "0, 1, 2, pi, so the largest allowed value is 2"},
      {"1, t, t^(5/2)*exp(t)", "0, 1, 2.5, so"},
      {"1, t, sin(t/2)^3", "0, 1, 3, so"},
      {"1, t, t - sin(t)", "0, 1, 3, so"},
      {"1, t^4 + t, t, (1-t)^4", "0, 1, 2, 4, so"},
      {"1, t, (1-t/h)^1000", "0, 1, 1000, so"},
      {"1, exp(sqrt(t)), t", "0, 0.5, 1, so"},
      {"1, cbrt(t - 1), t", "0, 1/3, 1, so"},
      {"1, t, (1 - cos(t/2))^(5/4)", "0, 1, 2.5, so"},
      {"1, t + t^(3/2), t^2",
       "0, 1, 2 but no derivative of order 2, so the largest allowed value is 1"},
  };
  for (const auto& [section, orders] : sections) {
    BOOST_TEST_INFO_SCOPE(section);
    BOOST_TEST(quasi_answer(section) == "suitable");
    const std::string refusal = quasi_answer(section, {0, 1, 2});
    BOOST_TEST(mentions(refusal, "knot 1 (1) cannot have smoothness"), refusal);
    BOOST_TEST(mentions(refusal, orders), refusal);
  }
  BOOST_TEST(quasi_answer("1, x, (x-1)^(5/2), (2-x)^sqrt(11)", {1, 2}) == "suitable");
  BOOST_TEST(quasi_answer("1, sqrt(t), t", {0, "1/3", "pi"}, {0}) == "suitable");
}

BOOST_AUTO_TEST_CASE(the_seam_of_a_closed_space_is_a_knot) {
  SpaceDefinition ring{.knots = {0, 1, 3},
                       .sections = {"1, t, t^(7/2), (1-t/h)^4", "1, t, t^2, t^3"},
                       .closed = true,
                       .smoothness = {2, 2},
                       .quasi = true};
  BOOST_TEST(answer(Space(ring), {.method = Method::both}) == "suitable");
  ring.smoothness = {3, 2};
  BOOST_TEST(mentions(answer(Space(ring)), "knot 0 (0) cannot have smoothness 3"));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_expanded_is_undecided_or_refused) {
  for (const char* section : {"1, t, t*log(t)", "1, t^t", "1, exp(-1/t)", "1, t^2*sin(1/t)"}) {
    const CheckResult result =
        check(Space({.knots = {0, 1}, .sections = {section}, .quasi = true}));
    BOOST_TEST_REQUIRE(to_string(result.verdict) == "undecided");
    BOOST_TEST(mentions(result.reason->message, "is not recognised as a sum of powers"));
  }
  BOOST_TEST(mentions(quasi_answer("1, t, 1/t"), "not bounded at x = 0"));
  BOOST_TEST(mentions(quasi_answer("1, sqrt(t), 2*t^(1/2) + 1"), "linearly dependent"));
  // Faults next to the end, and in a part that cancels.
  for (const char* section : {"1, sqrt(t - 1e-20)", "1, sqrt(t^2 - 1e-20*t)", "1, sqrt(-t)",
                              "1, sqrt(t) + 1/(t - 1e-9) - 1/(t - 1e-9)"}) {
    BOOST_TEST(mentions(quasi_answer(section), "not smooth inside"), section);
  }
}

BOOST_AUTO_TEST_CASE(a_wronskian_that_vanishes_inside_still_fails) {
  for (const char* section :
       {"1, t, (t - 1/2)^3", "1, t, (t - 1/3)^4", "1, t, sin(t)^3", "1, t, t^4 - 1e-30*t^3",
        "1, t, t^(3/2), (1-t)^(5/2)", "1, t, (t - 1/4)^4, (1-t)^4"}) {
    BOOST_TEST(quasi_answer(section) == "section", section);
  }
  // The second derivative is s (s^2 - 3 z s + w z^2), with two zeros next to the end if w < 9/4.
  const auto dented = [](const std::string& s, const std::string& w) {
    return quasi_answer("1, t, " + s + "^5/20 - 1e-9*" + s + "^4/4 + " + w + "e-18*" + s + "^3/6");
  };
  for (const char* s : {"t", "(1-t)"}) {
    BOOST_TEST(dented(s, "2.24") == "section");
    BOOST_TEST(dented(s, "2.26") == "suitable");
  }
  // A half circle: the Wronskian has no zero, but the tangents at the ends are parallel.
  BOOST_TEST(quasi_answer("1, t, sqrt(t - t^2)") == "section");
}

BOOST_AUTO_TEST_CASE(a_threshold_survives_a_shift_a_rescaling_and_another_basis) {
  const auto expect_threshold = [](const std::string& section, const std::vector<Exact>& knots,
                                   const std::string& b) {
    BOOST_TEST_INFO_SCOPE(section);
    for (const Method method : all_methods) {
      BOOST_TEST(answer(joined(section, b + " + 1e-12", knots), {.method = method}) == "suitable");
    }
    BOOST_TEST(answer(joined(section, b + " - 1e-12", knots)) == "coefficient");
  };
  expect_threshold("1, t, t^4, (1-t)^4", {0, 1, 2}, "-6");
  expect_threshold("1, t, t^7, (1-t)^7", {"-pi", "1 - pi", "2 - pi"}, "-12");
  expect_threshold("1, x, t^e, (h-t)^e", {0, 3, 6}, "(2 - 2*e)/3");
  expect_threshold("t^3.5 + t, 2, t^3.5 - (1-t)^3.5, (1-t)^3.5 - 3*x", {5, 6, 7}, "-5");
  BOOST_TEST(check(joined("1, t, t^4, (1-t)^4", -6)).bits == 0);
  BOOST_TEST(answer(joined("1, t, t^4, (1-t)^4", -6)) == "coefficient");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
