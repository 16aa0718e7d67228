// The first sentence of a failure says where it is and what to change, and that advice works.

#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

#include <sstream>

namespace ecspline::test {
namespace {

std::string remedy_of(const Space& space) {
  const std::string message = check(space).reason.value().message;
  return message.substr(0, message.find(". "));
}

/// The knots at which the remedy says to lower the smoothness, in a space with up to four.
std::vector<std::size_t> knots_named(const std::string& remedy, const Space& space) {
  const std::size_t start = remedy.find("smoothness at x =");
  BOOST_REQUIRE(start != std::string::npos);
  std::istringstream words(remedy.substr(start, remedy.find(", or ") - start));
  std::vector<std::size_t> knots;
  for (std::string word; words >> word;) {
    for (std::size_t knot = 0; knot < space.interval_count(); ++knot) {
      if (word == space.knot(knot).text() || word == space.knot(knot).text() + ',') {
        knots.push_back(knot);
      }
    }
  }
  return knots;
}

} // namespace

BOOST_AUTO_TEST_SUITE(remedies)

BOOST_AUTO_TEST_CASE(a_matrix_is_named_with_its_parameters) {
  BOOST_TEST(remedy_of(example("beta-cubic", {{"beta", -5}})) ==
             "It fails between x = 0 and x = 1: lower the smoothness at x = 1, or change the "
             "connection matrix there (parameter beta)");
  // Smoothness 2 does not use the last row, so gamma has no effect.
  const std::string remedy =
      remedy_of(Space({.knots = {0, 1, 2},
                       .parameters = {{"beta", -5}, {"gamma", 1}},
                       .default_connection = {{1}, {0, 1}, {0, "beta", 1}, {0, 0, "gamma", 1}},
                       .smoothness = {2},
                       .degree = {3}}));
  BOOST_TEST(remedy.ends_with("(parameter beta)"), remedy);
}

BOOST_AUTO_TEST_CASE(shorter_intervals_are_advised_only_where_they_help) {
  BOOST_TEST(remedy_of(smooth("1, cos t, sin t", {0, 4})) ==
             "It fails between x = 0 and x = 4: shorten this interval, or change its generators");
  BOOST_TEST(mentions(remedy_of(smooth("1, cos t, sin t", {0, 2, 4})), "shorten the intervals"));
  BOOST_TEST(answer(smooth("1, cos t, sin t", {0, 1, 2})) == "suitable");
  // These are the same spaces at any length.
  BOOST_TEST(!mentions(remedy_of(smooth("1, cos(4t/h), sin(4t/h)", {0, "0.01"})), "shorten"));
  BOOST_TEST(
      !mentions(remedy_of(smooth("1, cos(2t/h), sin(2t/h)", {0, "0.01", "0.02"})), "shorten"));
}

BOOST_AUTO_TEST_CASE(many_knots_are_given_by_the_first_and_the_last) {
  BOOST_TEST(mentions(remedy_of(smooth("1, cos t, sin t", {0, 1, 2, 3, 4, 5, 6})),
                      "at the knots from x = 1 to x = 5,"));
}

BOOST_AUTO_TEST_CASE(lowering_the_smoothness_at_the_named_knots_mends_the_interval) {
  std::mt19937 random(22);
  int failures = 0;
  for (int round = 0; round < 150; ++round) {
    SpaceDefinition definition =
        random_space(random, {.largest_dimension = 4, .most_intervals = 4, .polynomial = true});
    const Space space(definition);
    const std::optional<Reason> reason = check(space).reason;
    if (!reason) {
      continue;
    }
    ++failures;
    BOOST_TEST_INFO_SCOPE(space.to_text() + reason->message);
    for (const std::size_t knot : knots_named(reason->message, space)) {
      int& smoothness = definition.smoothness.at(space.closed() ? knot : knot - 1);
      BOOST_TEST(smoothness > 1);
      smoothness = 1;
    }
    const std::optional<Reason> left = check(Space(definition)).reason;
    BOOST_TEST((!left || left->interval != reason->interval));
  }
  BOOST_TEST(failures >= 10);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
