// The proof of single sections, and generators that are bad input.

#include "spline/instance.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline;
using namespace ecspline::test;

namespace {

struct Case {
  std::string section;
  std::vector<Exact> knots;
  /// A verdict or the kind of a failure, in full, or else a part of an InputError.
  std::string expected;
};

void run(const std::vector<Case>& cases) {
  for (const Case& known : cases) {
    const Space space = smooth(known.section, known.knots);
    const std::string found = answer(space);
    const bool is_error = known.expected == "dependent" || known.expected.starts_with("not ");
    if (is_error) {
      BOOST_CHECK_THROW(static_cast<void>(check(space)), InputError);
    }
    BOOST_TEST((is_error ? mentions(found, known.expected) : found == known.expected),
               known.section << " up to " << known.knots.back().text() << ": " << found);
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(sections)

BOOST_AUTO_TEST_CASE(exponential_polynomials) {
  run({{"1, cos x, sin x", {0, "3.14159265358979323"}, "suitable"},
       {"1, cos x, sin x", {0, "3.14159265358979324"}, "section"},
       {"1, x, x^2, cos x, sin x", {0, 7}, "section"},
       {"1, x, cos x, sin x", {0, 6.3}, "section"},
       {"1, x, cos x, sin x", {0, 9}, "section"},
       {"1, x, cos x, sin x", {0, 13}, "section"},
       {"1, x, cos x, sin x", {0, 3, 6}, "suitable"},
       {"1, x, cos x, sin x", {0, 3.2, 6.4}, "coefficient"},
       {"1, x-1, (x-1)^2", {0, 2}, "suitable"},
       {"1, x", {0, 1, 5}, "suitable"},
       {"sin(t + 1), 5, cos(x), x", {100, 106.28}, "suitable"},
       {"1, sin(x)^2, sin(x)*cos(x)", {0, 1.57}, "suitable"},
       {"1, sin(x)^2, sin(x)*cos(x)", {0, 1.58}, "section"},
       {"1, cos(-pi*x), sin(x*pi)", {0, 1.001}, "section"},
       {"1, 2^x, 1/3^x, exp(x)^2", {-50, 50}, "suitable"},
       {"1, x, cos(1e12*x), sin(1e12*x)", {0, 1}, "section"},
       {"1, x, x^2, x^3, cos x, sin x", {0, 8.9868189}, "suitable"},
       {"1, x, x^2, x^3, cos x, sin x", {0, 8.986819}, "section"},
       {"1, cos x, sin x, cosh x, sinh x", {0, 4.73004}, "suitable"},
       {"1, cos x, sin x, cosh x, sinh x", {0, 4.73005}, "section"},
       {"1, x, exp(x/2) cos x, exp(x/2) sin x", {0, 4.3505}, "suitable"},
       {"1, x, exp(x/2) cos x, exp(x/2) sin x", {0, 4.3506}, "section"}});
}

BOOST_AUTO_TEST_CASE(other_expressions) {
  run({{"1, x, sqrt(x), log(x)", {1, 3, 9}, "suitable"},
       {"1, x, x^2, atan(x)", {0, 0.5}, "suitable"},
       {"1, x, x^2, atan(x)", {0, 1}, "section"},
       {"1, x, x^2 + 1e-9*exp(-1e12*(x-0.3)^2)", {0, 1}, "section"},
       {"1, x, log(x), log(2*x)", {1, 2}, "section"},
       {"1, x, log(x)", {"1e-30", 1}, "suitable"},
       {"1, x, x^4", {-1, 2}, "section"},
       {"1, x^2, x^2.5, x^7", {0.01, 10}, "suitable"},
       {"1, tan(x), asin(x)", {-0.5, 0.5}, "section"},
       // The Wronskian is positive throughout, so only the joined pieces can fail.
       {"1, cos(log(x)), sin(log(x))", {1, 23.14}, "suitable"},
       {"1, cos(log(x)), sin(log(x))", {1, 23.15}, "section"}});
}

BOOST_AUTO_TEST_CASE(x_minus_t_is_the_left_knot) {
  run({{"1, cos((x - t)*t), sin((x - t)*t)", {2, 3.57}, "suitable"},
       {"1, cos((x - t)*t), sin((x - t)*t)", {2, 3.58}, "section"},
       {"1, exp((x - t)*t) cos t, exp((x - t)*t) sin t", {2, 5.14}, "suitable"},
       {"1, exp((x - t)*t) cos t, exp((x - t)*t) sin t", {2, 5.15}, "section"},
       {"1, t, t^2 + t/(x - t)", {0, 1}, "not smooth"}});
}

BOOST_AUTO_TEST_CASE(a_wronskian_that_vanishes_at_an_end_is_named) {
  const Reason reason = check(smooth("1, x, x^4, (1-x)^4", {0, 1})).reason.value();
  BOOST_TEST(to_string(reason.kind) == "section");
  BOOST_TEST(mentions(reason.message, "Wronskian"));
  BOOST_TEST(mentions(reason.message, "vanishes at an end"));
  BOOST_TEST(mentions(reason.message, "quasi-Chebyshev"));
}

BOOST_AUTO_TEST_CASE(a_proof_that_needs_too_many_pieces_gives_up) {
  const CheckResult result = check(smooth("1, x + sin(1e7*x)/1e8", {0, 1}));
  BOOST_TEST(to_string(result.verdict) == "undecided");
  BOOST_TEST(result.reason->quantity == "wronskian");
  BOOST_TEST(mentions(result.reason->message, "ran out of pieces"));
}

BOOST_AUTO_TEST_CASE(the_first_failing_section_is_reported) {
  const Reason reason = check(smooth("1, cos x, sin x", {0, 1, 2, 6, 12})).reason.value();
  BOOST_TEST(*reason.interval == 2U);
  BOOST_TEST(mentions(reason.message, "[2, 6] is too long"));
}

BOOST_AUTO_TEST_CASE(dependent_generators_are_bad_input, *boost::unit_test::label("ties")) {
  for (const char* section :
       {"1, cosh(x), exp(x), exp(-x)", "1, x, sin(x)^2, cos(2*x)", "1, x, t", "1, 2, x", "0, x",
        "1, x^2, (x+1)^2, x^2 + x", "1, 1/(1+x), x/(1+x)", "1, cos(x+1), pi*cos(x+1), x",
        "1, x, sin(0*x)", "1, exp(x + 1), exp(x)", "1, x^5 + x, x^7, 3x^7 - x^5 - x"}) {
    run({{section, {1, 2}, "dependent"}});
  }
  for (const char* section : {"1, exp(2*x), exp(sqrt(2)^2*x)", "1, x, cos(x + pi/2), sin(x)"}) {
    run({{section, {1, 2}, decides_exact_ties() ? "dependent" : "undecided"}});
  }
  SpaceDefinition waves{
      .knots = {0, 1}, .sections = {"1, cos(w*x), sin(w*x)"}, .parameters = {{"w", 0}}};
  BOOST_TEST(mentions(answer(Space(waves)), "dependent"));
}

BOOST_AUTO_TEST_CASE(generators_must_be_smooth_on_the_closed_interval) {
  for (const char* generator :
       {"log(x)", "sqrt(x)", "x^1.5", "1/(x - 0.3)^2", "1/(x^2 - 0.6*x + 0.09)", "tan(2*x)",
        "asin(x)", "sin(x)/x", "sqrt((x - 1/3)^2)", "coth(t - 1/7)"}) {
    run({{std::string("1, x, ") + generator, {0, 1}, "not smooth"}});
  }
  run({{"1, x*log(-1)", {0, 1}, "not defined"}, {"1, x/(pi - pi)", {0, 1}, "not defined"}});
}

BOOST_AUTO_TEST_CASE(the_proof_of_a_section_can_be_cancelled_while_it_is_validated) {
  for (const char* section :
       {"1, x, 1/(1.01 + 2*sin(99*x)*cos(99*x))", "1, t, sin(t)^(9/2), (1 - t)^(9/2)"}) {
    const Space space({.knots = {0, 1}, .sections = {section}, .quasi = true});
    int polls = 0;
    const detail::Allowance allowance{{.cancelled = [&] { return ++polls > 20; }}};
    BOOST_CHECK_THROW(detail::Instance(space, {}, allowance), Cancelled);
  }
}

BOOST_AUTO_TEST_SUITE_END()
