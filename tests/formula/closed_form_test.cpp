// Short forms, the solution for one parameter, and the basis as formulas.
#include "expression/notation.hpp"
#include "expression/parser.hpp"
#include "formula/short_form.hpp"
#include "formula/solve.hpp"
#include "support/files.hpp"

#include <ecspline/ecspline.hpp>

#include <boost/test/unit_test.hpp>

#include <random>

namespace ecspline::test {
namespace {

using detail::Expression;
using detail::parse_expression;

bool has_formulas(boost::unit_test::test_unit_id /*unit*/) {
  return decides_exact_ties();
}

/// With 256 bits, at t = `t` and with `value` for each of the parameters.
detail::MpInterval value_of(const Expression& formula, const detail::Rational& value,
                            const detail::Rational& t = 0) {
  const Expression bound = substitute(formula, [&](const Expression& leaf) {
    return std::optional(Expression(leaf.op() == detail::Op::t ? t : value));
  });
  return evaluate_like(bound, detail::MpInterval(256));
}

bool vanishes(const detail::MpInterval& difference) {
  return magnitude(difference) < 1e-40;
}

std::string solved(const std::vector<std::string>& conditions) {
  detail::Theorem theorem{.free = {"b"}, .assuming = {}, .conditions = {}};
  for (const std::string& condition : conditions) {
    theorem.conditions.push_back(parse_expression(condition));
  }
  const auto solution = solve_theorem(theorem, {});
  if (!solution) {
    return "unsolved";
  }
  std::string text;
  for (const auto& [min, max] : solution->intervals) {
    text.append("(").append(min ? formula_text(*min) : "").append(", ");
    text.append(max ? formula_text(*max) : "").append(")");
  }
  return text;
}

} // namespace

BOOST_AUTO_TEST_SUITE(closed_forms, *boost::unit_test::precondition(has_formulas))

BOOST_AUTO_TEST_CASE(short_forms_keep_values_and_signs) {
  std::mt19937 random(23);
  const std::vector<std::string> atoms{"1",      "w",      "exp(w)",  "exp(-2*w)",
                                       "cos(w)", "sin(w)", "sin(2*w)"};
  for (int round = 0; round < 60; ++round) {
    const auto any = [&] { return parse_expression(atoms[random() % atoms.size()]); };
    Expression formula(detail::Rational(1, 7));
    for (int term = 0; term < 3; ++term) {
      const Expression weight(detail::Rational(static_cast<long>(random() % 7) - 3));
      const Expression factor = any();
      formula = formula + weight * factor * any();
    }
    // No period of these lies between 0 and either point, so a sign there stands for a known one.
    const detail::Rational w(round % 2 == 0 ? 5 : -5, 7);
    detail::Field::run({Expression::parameter("w")}, {}, [&](detail::Field& field) {
      const detail::Environment<detail::RationalFunction> names{field.number(0),
                                                                {{"w", field.variable(0)}}};
      const auto value = evaluate(formula, names);
      const Expression written = short_value(field, value, {detail::MpInterval(64)});
      BOOST_TEST(vanishes(value_of(written - formula, w)), to_text(formula));
      const auto sign_there = [&](const detail::RationalFunction& polynomial) {
        return sign(value_of(field.expression(polynomial), w));
      };
      for (const auto& power : field.factors(value).powers) {
        const Expression condition = short_condition(field, power.first, sign_there);
        BOOST_TEST((sign(value_of(condition, w)) == sign_there(power.first)), to_text(formula));
      }
    });
  }
}

BOOST_AUTO_TEST_CASE(one_parameter_is_solved_for) {
  BOOST_TEST(solved({"b + 24", "24 - b", "432 - b^2"}) == "(-12*sqrt(3), 12*sqrt(3))");
  BOOST_TEST(solved({"b*sin(1/2) + 2*cos(1/2)"}) == "(-2*cot(1/2), )");
  BOOST_TEST(solved({"b^2 + 1"}) == "(, )");
  BOOST_TEST(solved({"b - 1", "-b"}).empty());
  BOOST_TEST(solved({"b", "2*pi - b", "cos(b/2)"}) == "(0, pi)");
  // A double zero is left out, and equal ends that are written differently are one.
  BOOST_TEST(solved({"(b - 1)^2"}) == "(, 1)(1, )");
  BOOST_TEST(solved({"b - 2*sqrt(2)", "b - sqrt(8)"}) == "(2*sqrt(2), )");
  // A factor without closed zeros must be proved not to matter.
  BOOST_TEST(solved({"b", "b^3 - b + 1"}) == "(0, )");
  BOOST_TEST(solved({"b", "b^3 - 3*b + 1"}) == "unsolved");
  BOOST_TEST(solved({"b", "1000 - b^3 + 1"}) == "unsolved");
  BOOST_TEST(solved({"b", "cos(b) + 1/2"}) == "unsolved");
  BOOST_TEST(solved({"b", "100 - b", "cos(b)"}) == "unsolved");
}

BOOST_AUTO_TEST_CASE(beta_splines_have_the_basis_of_barsky) {
  const Formulas basis = formulas(Space::from_file(example_path("beta-spline.toml")));
  BOOST_TEST_REQUIRE(basis.intervals.size() == 6U);
  const IntervalFormulas& inner = basis.intervals[3];
  BOOST_TEST(inner.first == 3U);
  const std::string delta = "/(2*b1^3 + 4*b1^2 + 4*b1 + b2 + 2)";
  BOOST_TEST(inner.functions.front().text == "2*b1^3*(1 - t)^3" + delta);
  BOOST_TEST(inner.functions.back().text == "2*t^3" + delta);
  const Expression error = parse_expression(inner.functions[2].text) -
                           parse_expression("(2*b1^2*t^2*(3 - t) + 2*b1*t*(3 - t^2) + "
                                            "b2*t^2*(3 - 2*t) + 2*(1 - t^3))" +
                                            delta);
  BOOST_TEST(vanishes(value_of(with_parameter(error, "b1", Expression(3)), 5, {2, 7})));
}

// `formulas` compares with a Basis near the own values, and throws if they differ. This asks again
// far from those.
BOOST_AUTO_TEST_CASE(bases_of_every_kind_have_the_certified_values) {
  for (const char* const keys :
       {"knots = [0, 'a', 4, 5]\nsections = '1, x, cosh(a*x), sinh(a*x)'\nmultiplicities = 1",
        "knots = [0, 1, 2, 3]\nsections = '1, cos(a*x/2), sin(a*x/2)'\nmultiplicities = 1\nclosed "
        "= true",
        "knots = [0, 'a', 4]\ndegree = 3\nmultiplicities = 1\nclosed = true",
        "knot_vector = [-2, -1, 0, 'a', 4, 5, 6, 7]\ndegree = 2",
        "knots = [0, 1, 'a + 1', 5]\ndegree = [0, 1, 3]\nsmoothness = [-1, 1]",
        "knots = [1, 2, 3]\nsections = '1, x, 1/(x + a)'\nsmoothness = 1",
        "knots = [1, 2, 3]\nsections = '1, log(x), x^a'\nsmoothness = 1",
        "knots = [0, 1, 2]\nsections = '1, t, t^(a + 2), (1 - t)^(a + 3)'\nsmoothness = 2\nquasi = "
        "true"}) {
    BOOST_TEST_CONTEXT(keys) {
      Space space = Space::from_text(std::string(keys) + "\nparameters = {a = 1}");
      const Formulas written = formulas(space);
      space.set("a", "5/2");
      const Basis basis(space);
      BOOST_TEST_REQUIRE(written.intervals.size() == space.interval_count());
      for (const IntervalFormulas& interval : written.intervals) {
        const Expression x = with_parameter(parse_expression(interval.from.text + " + 1/3"), "a",
                                            Expression({5, 2}));
        const LocalValues values = basis.nonzero(to_text(x), {.digits = 50});
        BOOST_TEST(values.first == interval.first);
        BOOST_TEST_REQUIRE(values.values.size() == interval.functions.size());
        for (std::size_t r = 0; r < values.values.size(); ++r) {
          const Expression error = parse_expression(interval.functions[r].text) -
                                   parse_expression(values.values[r].lower());
          BOOST_TEST(vanishes(value_of(error, {5, 2}, {1, 3})), interval.functions[r].text);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_range_gets_closed_forms_only_inside_its_brackets) {
  const Space space = Space::from_file(example_path("frenet-quartic.toml"));
  std::vector<Range> ranges(2, find_range(space, "b").value());
  ranges[1].max.lower = ranges[1].max.upper;
  add_closed_forms(space, "b", ranges);
  BOOST_TEST(ranges[0].max.closed_form.value() == "12*sqrt(3)");
  BOOST_TEST(ranges[1].min.closed_form.value() == "-12*sqrt(3)");
  BOOST_TEST(!ranges[1].max.closed_form.has_value());
}

BOOST_AUTO_TEST_CASE(a_rounded_critical_length_is_no_end) {
  const Space space = Space::from_text(
      "knots = [0, 'h']\nsections = '1, cos t, sin t, cosh t, sinh t'\nparameters = {h = 1}");
  BOOST_TEST(!conditions(space).solved);
  std::vector ranges{find_range(space, "h", {.digits = 3}).value()};
  add_closed_forms(space, "h", ranges);
  BOOST_TEST(!ranges[0].max.closed_form.has_value());
}

BOOST_AUTO_TEST_CASE(a_basis_states_the_orders_that_it_assumes) {
  const Formulas basis = formulas(Space::from_text(
      "knots = [0, 1, 2]\nsections = '1, t, t^p, (1 - t)^3'\nsmoothness = 2\nquasi = true\n"
      "parameters = {p = 2.01}"));
  BOOST_TEST(as_text(basis).starts_with("assuming p - 2 > 0\n"), as_text(basis));
}

BOOST_AUTO_TEST_CASE(a_monitor_stops_the_basis) {
  const Space space = Space::from_file(example_path("tension-g2.toml"));
  BOOST_CHECK_THROW((void)formulas(space, {.monitor = {.cancelled = [] { return true; }}}),
                    Cancelled);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
