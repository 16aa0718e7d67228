#include "basis/support.hpp"
#include "support/json.hpp"
#include "support/spaces.hpp"

#include <ecspline/curve.hpp>
#include <ecspline/evaluator.hpp>
#include <ecspline/matrix.hpp>

#include <cmath>

// Sections that degenerate at an end. In u = sqrt(t), the Müntz section 1, sqrt(t), t has the
// quadratic Bernstein polynomials, which gives most of the answers here.

namespace ecspline::test {
namespace {

Space quasi_curve(const std::string& section, const Exact& end, ExactRows points = {}) {
  return Space(
      {.knots = {0, end}, .sections = {section}, .points = std::move(points), .quasi = true});
}

std::string printed(const std::vector<Enclosure>& values) {
  std::string text;
  for (const Enclosure& value : values) {
    text += text.empty() ? "" : " ";
    text += to_decimal(value, 6);
  }
  return text;
}

} // namespace

BOOST_AUTO_TEST_SUITE(quasi)

BOOST_AUTO_TEST_CASE(values_match_the_reference) {
  int compared = 0;
  for (const Json& known : read_cases("quasi.jsonl")) {
    const std::string& text = known["space"].text;
    if (!known.has("basis") || (mentions(text, "pi") && !decides_exact_ties())) {
      continue;
    }
    BOOST_TEST_INFO_SCOPE(text);
    std::vector<Exact> expected;
    for (const Json& value : known["basis"].items) {
      expected.emplace_back(value.text);
    }
    const auto derivative = static_cast<int>(known["derivative"].integer());
    expect(Basis(Space::from_text(text))
               .values(Family::basis, known["x"].text, {.derivative = derivative, .digits = 42}),
           expected, 40);
    ++compared;
  }
  BOOST_TEST(compared >= 4);
}

BOOST_AUTO_TEST_CASE(derivatives_at_an_end_are_limits) {
  const auto at = [](const Basis& basis, const Exact& x, int order, Family family = Family::basis) {
    return printed(basis.values(family, x, {.derivative = order}));
  };
  const Basis roots(quasi_curve("1, sqrt(t), t", 1));
  BOOST_TEST(at(roots, 0, 0) == "1 0 0");
  BOOST_TEST(at(roots, 0, 1) == "-inf inf 1");
  BOOST_TEST(at(roots, 0, 2) == "inf -inf 0");
  BOOST_TEST(at(roots, "1e-40", 2) == "5e59 -5e59 0");
  BOOST_TEST(at(roots, 0, 1, Family::transition) == "0 inf 1");
  BOOST_TEST(at(roots, 0, 1, Family::canonical) == "0 inf 1");

  // An irrational right end is no number of any precision.
  const Basis mirrored(quasi_curve("1, sqrt(1 - t/h), t", "pi"));
  BOOST_TEST(at(mirrored, "pi", 0) == "0 0 1");
  BOOST_TEST(at(mirrored, "pi", 1) == "-0.3183099 -inf inf");
  // The first function is (1 - t)^3, which the power 5/2 does not reach.
  BOOST_TEST(at(Basis(quasi_curve("1, t, t^(5/2), (1-t)^3", 1)), 0, 3) == "-6 inf -inf inf");
  BOOST_TEST(at(Basis(quasi_curve("1, exp(sqrt(t))", 1)), 0, 1) == "-inf inf");
  expect(Basis(quasi_curve("1, sin(t)/t", 1)).values(Family::basis, 0, {.derivative = 2}),
         {"-1/(3*(1 - sin(1)))", "1/(3*(1 - sin(1)))"}, 14);

  const Enclosure slope = roots.values(Family::basis, 0, {.derivative = 1}).front();
  BOOST_TEST((slope.infinite() && !slope.bounded() && !Enclosure().infinite()));
  BOOST_TEST(slope.lower() + slope.upper() == "-inf-inf");
  for (const double end : {slope.approx(), slope.upper_double(), slope.upper<double>()}) {
    BOOST_TEST((std::isinf(end) && end < 0));
  }
}

BOOST_AUTO_TEST_CASE(weights_and_levels_have_limits) {
  const Basis roots(quasi_curve("1, sqrt(t), t", 1));
  BOOST_TEST(printed(roots.values(Family::weights, "1/4")) == "2 1");
  BOOST_TEST(printed(roots.values(Family::weights, 0)) == "inf inf");
  const Basis basis(quasi_curve("1, t, t^4, (1-t)^(9/2)", 1));
  for (const auto& [end, near] : {std::pair("0", "1e-40"), std::pair("1", "1 - 1e-40")}) {
    expect(basis.values(Family::weights, end), basis.values(Family::weights, near), 14);
    expect(basis.values(Family::basis, end, {.level = 2}),
           basis.values(Family::basis, near, {.level = 2}), 14);
  }
}

BOOST_AUTO_TEST_CASE(integrals_and_lengths_reach_the_ends) {
  const Space space = quasi_curve("1, sqrt(t), t", 1, {{0, 0}, {"1/2", 0}, {1, 1}});
  expect(Basis(space).integrals(0, 1, {.digits = 12}), {"1/6", "1/3", "1/2"}, 12);
  expect(Basis(quasi_curve("1, sqrt(1 - t/h), t", "1/3")).integrals(0, "1/3", {.digits = 8}),
         {"1/6", "1/9", "1/18"}, 8);
  // The parabola (u, u^2), whose speed is infinite at the start.
  const Curve curve{Basis(space)};
  expect({curve.length({.digits = 8})}, {"sqrt(5)/2 + asinh(2)/4"}, 8);
  BOOST_TEST(printed(curve.at(0, {.derivative = 1})) == "inf 1");
  const Enclosure curvature = curve.curvature(0);
  BOOST_TEST((!curvature.bounded() && !curvature.infinite()));
}

BOOST_AUTO_TEST_CASE(a_power_costs_few_polynomials) {
  // An effort that allows 150 cuts. The first function is (1 - t)^4.5.
  const Basis basis(quasi_curve("1, t, t^4.5, (1-t)^4.5", 1));
  expect({basis.integrals(0, "3/4", {.digits = 40, .effort = 0.003}).front()},
         {"2/11*(1 - 1/2^11)"}, 40);
  // The speed is unbounded at the right end, where no precision resolves all distances.
  const Space line = quasi_curve("1, (1-t)^(1/4)", 1, {{0, 0}, {3, 4}});
  expect({Curve(line).length({.digits = 12})}, {5}, 12);
}

BOOST_AUTO_TEST_CASE(gram_matrices_take_unbounded_derivatives) {
  const Basis basis(quasi_curve("1, t^(4/3)", 1));
  expect({gram_matrix(basis, {.row_derivative = 1, .column_derivative = 1, .digits = 5}).at(1, 1)},
         {"16/15"}, 5);
  expect({gram_matrix(basis, {.row_derivative = 2}).at(1, 1)}, {"4/15"}, 15);
  BOOST_CHECK_THROW(static_cast<void>(gram_matrix(basis, {2, 2})), InputError);
}

BOOST_AUTO_TEST_CASE(insertion_keeps_the_curve_and_the_verdict) {
  const Space roots = quasi_curve("1, sqrt(t), t", 1, {{0, 0}, {1, 2}, {3, 0}});
  BOOST_TEST(mentions(insert_knots(roots, {"1/4"}).to_text(), "[0.5, 1], [2, 1]"));
  for (const Space& space : {roots, example("variable-degree", {{"p", "5/2"}})}) {
    const Space refined =
        Space::from_text(insert_knots(space, {"1/3", "0.999"}, {.digits = 20}).to_text());
    BOOST_TEST(refined.quasi());
    BOOST_TEST(answer(refined) == "suitable");
    const Curve before{Basis(space)};
    const Curve after{Basis(refined)};
    for (const char* x : {"0", "0.2", "0.9995", "1"}) {
      expect(after.at(x, {.digits = 20}), before.at(x, {.digits = 20}), 18);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_evaluator_holds_its_bound_up_to_the_ends) {
  // Tables for orders 0 to 2, for order 0 alone, and for none.
  for (const char* section : {"1, t, t^(7/2), (1-t)^(5/2)", "1, sqrt(t), t", "1, t^(1/10)"}) {
    const Basis basis(quasi_curve(section, 1));
    const Evaluator<float> evaluator(basis);
    std::vector<float> values(evaluator.size());
    for (const float x : {0.0F, 1e-12F, 1e-3F, 0.3F, std::nextafter(1.0F, 0.0F), 1.0F}) {
      for (int order = 0; order <= 2; ++order) {
        BOOST_TEST_INFO_SCOPE(section << " at " << x << ", order " << order);
        BOOST_TEST(evaluator.approx(x, values, {.derivative = order}) == 0U);
        const auto exact = basis.nonzero(Exact::from_binary(x), {.derivative = order}).values;
        for (std::size_t j = 0; j < values.size(); ++j) {
          const double truth = exact[j].approx();
          const double size = std::max(order == 0 ? 1.0 : 32.0, std::abs(truth));
          BOOST_TEST((exact[j].infinite()
                          ? values[j] == truth
                          : std::abs(values[j] - truth) <= evaluator.error_bound() * size));
        }
      }
    }
    BOOST_CHECK_THROW(evaluator.approx(2, values, {.derivative = 2}), InputError);
    BOOST_CHECK_THROW(evaluator.approx(1, values, {.derivative = 3}), InputError);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
