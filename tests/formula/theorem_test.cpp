#include "expression/constant.hpp"
#include "formula/comparison.hpp"
#include "formula/signs.hpp"
#include "space/access.hpp"
#include "support/json.hpp"
#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

#include <future>
#include <set>

namespace ecspline::test {
namespace {

using detail::Access;
using detail::Expression;
using detail::Field;
using detail::RationalFunction;
using detail::Sign;
using detail::Theorem;
using Texts = std::set<std::string>;
using Values = std::map<std::string, Exact>;

bool has_flint(boost::unit_test::test_unit_id /*unit*/) {
  return decides_exact_ties();
}

Theorem theorem_of(const Space& space, const std::optional<std::vector<std::string>>& free = {}) {
  return detail::derive_theorem({space}, free, {});
}

Texts texts_of(const std::vector<Expression>& list) {
  Texts texts;
  for (const Expression& each : list) {
    texts.insert(to_text(each));
  }
  BOOST_TEST(texts.size() == list.size());
  return texts;
}

template <class... Text>
void expect_texts(const std::vector<Expression>& list, const Text&... texts) {
  const Texts found = texts_of(list);
  const Texts expected{texts...};
  BOOST_CHECK_EQUAL_COLLECTIONS(found.begin(), found.end(), expected.begin(), expected.end());
}

/// Exactly, so a value may lie on the boundary.
bool all_positive(const std::vector<Expression>& list, const Values& values) {
  return std::ranges::all_of(list, [&](Expression each) {
    for (const auto& [name, value] : values) {
      each = with_parameter(each, name, Access::expression(value));
    }
    return constant_sign(each) == Sign::positive;
  });
}

/// The one condition changes at this value of `name`.
void expect_least(const Theorem& theorem, Values values, const std::string& name,
                  const std::string& least) {
  BOOST_TEST(theorem.conditions.size() == 1U);
  values[name] = Exact(least + " + 1e-30");
  BOOST_TEST(all_positive(theorem.conditions, values));
  values[name] = Exact(least + " - 1e-30");
  BOOST_TEST(!all_positive(theorem.conditions, values));
}

/// Curvature-continuous, with bias b1 and tension b2 at each knot.
SpaceDefinition biased(const std::string& section, const std::string& step, int intervals,
                       Values parameters = {}) {
  parameters.insert({{"b1", 1}, {"b2", 0}});
  SpaceDefinition space{.sections = {section},
                        .multiplicities = {1},
                        .parameters = std::move(parameters),
                        .default_connection = {{1}, {0, "b1"}, {0, "b2", "b1^2"}}};
  for (int knot = 0; knot <= intervals; ++knot) {
    space.knots.emplace_back(std::to_string(knot).append("*").append(step));
  }
  return space;
}

/// A random space with a, b and c in its matrices, and now and then c in its knots.
Space random_family(std::mt19937& random) {
  SpaceDefinition space = random_space(
      random, {.least_dimension = 2, .most_intervals = 4, .polynomial = random() % 3 != 0});
  space.parameters = {{"a", 0}, {"b", 0}, {"c", 1}};
  const bool moving = random() % 3 == 0;
  for (std::size_t knot = 0; knot < space.knots.size(); ++knot) {
    space.knots[knot] = Exact(std::to_string(knot) + (moving && knot > 0 ? " - 1 + c/2" : ""));
  }
  constexpr std::array entries{"a", "b", "a - b", "a*c", "0", "-2"};
  for (auto& [knot, rows] : space.connections) {
    for (std::size_t i = 1; i < rows.size(); ++i) {
      rows[i][i] = random() % 3 == 0 ? Exact("c") : Exact(1);
      for (std::size_t j = 1; j < i; ++j) {
        rows[i][j] = entries.at(random() % entries.size());
      }
    }
  }
  return Space(space);
}

} // namespace

BOOST_AUTO_TEST_CASE(conditions_say_when_flint_is_missing, *boost::unit_test::label("ties")) {
  std::string message;
  try {
    theorem_of(example("beta-cubic"));
  } catch (const UndecidedError& error) {
    message = error.what();
  }
  BOOST_TEST(mentions(message, "FLINT") == !decides_exact_ties());
}

BOOST_AUTO_TEST_SUITE(theorems, *boost::unit_test::precondition(has_flint))

BOOST_AUTO_TEST_CASE(polynomial_closed_forms) {
  expect_texts(theorem_of(example("beta-cubic")).conditions, "beta + 4");
  const Theorem spline = theorem_of(example("beta-spline"));
  expect_texts(spline.assuming, "b1");
  expect_texts(spline.conditions, "2*b1^2 + 2*b1 + b2");
  expect_texts(theorem_of(example("beta-spline", {{"b1", 2}}), {{"b2"}}).conditions, "b2 + 12");
  expect_texts(theorem_of(example("frenet-quartic")).conditions, "a + 6", "4*a + b + 3*c + 24",
               "a*c + 4*a - b + 3*c + 24",
               "4*a^2*c + a*b*c + 3*a*c^2 + 12*a^2 + 48*a*c - b^2 + 9*c^2 + 144*a + 144*c + 432");
  const Theorem moving = theorem_of(example("moving-knot"));
  expect_texts(moving.assuming, "k", "1 - k");
  expect_texts(moving.conditions, "b*k - b*k^2 + 2", "b*k^2 - b*k^3 + 1",
               "b*k^3 - 2*b*k^2 + b*k + 1");
}

BOOST_AUTO_TEST_CASE(transcendental_closed_forms) {
  expect_least(theorem_of(example("beta-cycloidal")), {}, "beta", "-2*cot(1/2)");
  expect_least(theorem_of(example("beta-involute")), {}, "beta",
               "-6.74985890619546260086018495771937547750722600780775");
  const Theorem tension = theorem_of(example("tension-g2"));
  expect_texts(tension.assuming, "b1", "w");
  BOOST_TEST(tension.sections_proved);
  expect_least(tension, {{"b1", 2}, {"w", 3}}, "b2", "-18*coth(3/2)");
}

BOOST_AUTO_TEST_CASE(critical_lengths_are_assumed_as_bounds) {
  const Theorem spacing = theorem_of(example("trig-spacing"));
  expect_texts(spacing.assuming, "h", "2*pi - h");
  expect_texts(spacing.conditions, "pi - h");

  const Theorem both =
      theorem_of(Space(biased("1, t, cos(w*t), sin(w*t)", "h", 5, {{"w", 1}, {"h", 1}})));
  BOOST_TEST(both.sections_proved);
  expect_texts(both.assuming, "b1", "h", "w", "2*pi - h*w");
  expect_least(both, {{"b1", 2}, {"w", 3}, {"h", 2}}, "b2", "-18*cot(3)");

  const auto alone = [](const std::string& section) {
    return theorem_of(Space({.knots = {0, "h"}, .sections = {section}, .parameters = {{"h", 1}}}));
  };
  expect_texts(alone("1, cos(2*t), sin(2*t)").assuming, "h", "pi - 2*h");
  expect_texts(alone("1, t, t^2, t^3, cos(t), sin(t)").assuming, "h", "8.986818 - h");
  expect_texts(alone("1, t, exp(t/2)*cos(t), exp(t/2)*sin(t)").assuming, "h", "4.350505 - h");
  BOOST_TEST(!alone("1, t, t^2, atan(t)").sections_proved);
}

BOOST_AUTO_TEST_CASE(values_that_are_zero_only_as_numbers) {
  // At a spacing of pi, tan(h/2) has its pole, and the threshold is exactly 0.
  expect_texts(theorem_of(Space(biased("1, t, cos(t), sin(t)", "pi", 4))).conditions, "b2");
  const Theorem free = theorem_of(Space(biased("1, t, cos(t), sin(t)", "h", 4, {{"h", 1}})));
  BOOST_TEST(all_positive(free.conditions, {{"h", "pi"}, {"b1", 1}, {"b2", "1e-9"}}));
  BOOST_TEST(!all_positive(free.conditions, {{"h", "pi"}, {"b1", 1}, {"b2", 0}}));

  // The field does not know that this is -4, where a jump vanishes.
  const Space tie = example("beta-cubic", {{"beta", "log(6) - log(2) - log(3) - 4"}});
  expect_texts(theorem_of(tie, std::vector<std::string>()).conditions, "-1");
}

BOOST_AUTO_TEST_CASE(free_exponents) {
  SpaceDefinition space = biased("1, t, t^p, (1-t)^q", "1", 4, {{"p", 3}, {"q", 4}});
  BOOST_CHECK_THROW(theorem_of(Space(space)), UndecidedError);
  space.quasi = true;
  const Theorem theorem = theorem_of(Space(space));
  BOOST_TEST(theorem.sections_proved);
  expect_texts(theorem.assuming, "b1", "p - 2", "q - 2");
  expect_texts(theorem.conditions, "b1^2*p - b1^2 + b1*q - b1 + b2");
  space.parameters["p"] = 2;
  expect_texts(theorem_of(Space(space)).assuming, "b1", "p - 2", "q - 2");
}

BOOST_AUTO_TEST_CASE(domain_conditions_are_assumed) {
  SpaceDefinition space = biased("1, t, t^2, t^3", "1", 3);
  space.default_connection = {{1}, {0, "sqrt(b1)"}, {0, "0*log(b2 + 1) + 1/(b1 - 3)", 1}};
  expect_texts(theorem_of(Space(space)).assuming, "b1", "b2 + 1", "(b1 - 3)^2");
  space.knots = {"b1", "b1 + 2", "b1 + 1", "b1 + 3"};
  BOOST_CHECK_THROW(theorem_of(Space(space)), InputError);
}

BOOST_AUTO_TEST_CASE(a_bad_section_is_never_suitable) {
  const Theorem theorem = theorem_of(Space(biased("1, t, cos(t), sin(t)", "7", 3)));
  BOOST_TEST(theorem.sections_proved);
  expect_texts(theorem.conditions, "-1");
}

BOOST_AUTO_TEST_CASE(long_closed_and_two_spaces) {
  SpaceDefinition space = biased("1, t, t^2, t^3", "1", 1000);
  // Far less work than a thousand knots would take.
  const Theorem uniform = detail::derive_theorem({Space(space)}, {}, {{}, 0.005});
  expect_texts(uniform.conditions, "2*b1^2 + 2*b1 + b2");

  space = biased("1, t, t^2, t^3", "1", 1);
  space.closed = true;
  expect_texts(theorem_of(Space(space)).conditions, "2*b1^2 + 2*b1 + b2");

  SpaceDefinition other = biased("1, t, t^2, t^3", "1", 3);
  other.default_connection = {{1}, {0, 1}, {0, "-b2", 1}};
  expect_texts(detail::derive_theorem({Space(space), Space(other)}, {}, {}).conditions, "4 - b2",
               "2*b1^2 + 2*b1 + b2");
}

BOOST_AUTO_TEST_CASE(reference_families) {
  for (const Json& family : read_cases("families.jsonl")) {
    BOOST_TEST_INFO_SCOPE(family["space"].text);
    const Theorem theorem = theorem_of(Space::from_text(family["space"].text));
    BOOST_TEST(theorem.sections_proved);
    for (const Json& point : family["points"].items) {
      Values values;
      for (const std::string& name : point["at"].keys) {
        values[name] = Exact(point["at"][name].text);
      }
      BOOST_TEST(all_positive(theorem.assuming, values));
      BOOST_TEST(all_positive(theorem.conditions, values) == (point["verdict"].text == "suitable"));
    }
  }
}

// Small whole values often make a jump exactly zero.
BOOST_AUTO_TEST_CASE(random_families_agree_with_check) {
  std::mt19937 random(23);
  std::array<int, 2> seen{};
  for (int round = 0; round < 30; ++round) {
    Space space = random_family(random);
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const Theorem theorem = theorem_of(space);
    for (int count = 0; count < 15; ++count) {
      const Values values{{"a", static_cast<int>(random() % 13) - 8},
                          {"b", static_cast<int>(random() % 25) - 12},
                          {"c", static_cast<int>(random() % 3) + 1}};
      for (const auto& [name, value] : values) {
        space.set(name, value);
      }
      const std::string found = answer(space);
      if (all_positive(theorem.assuming, values) &&
          (theorem.sections_proved || found != "section")) {
        BOOST_TEST(all_positive(theorem.conditions, values) == (found == "suitable"));
        ++seen.at(found == "suitable" ? 1 : 0);
      }
    }
  }
  BOOST_TEST(std::min(seen[0], seen[1]) > 30);
}

// Without samples, nothing but the rules themselves keeps a false sign out.
BOOST_AUTO_TEST_CASE(sign_rules_claim_only_what_holds) {
  Field::run({Expression::parameter("a"), Expression::parameter("w")}, {}, [](Field& field) {
    const RationalFunction a = field.variable(0);
    const RationalFunction w = field.variable(1);
    const RationalFunction one = field.number(1);
    const RationalFunction grown = elementary(detail::Function::exp, w);
    const detail::Fact positive(field, w, {});
    const detail::Fact above(field, a + w, {});
    const detail::Fact below(field, one - a, {});
    detail::SignRules::Memory memory;
    const std::vector<detail::Sample> none;
    detail::SignRules rules(field, none, {&positive, &above, &below}, memory);
    BOOST_TEST((rules.sign_of(grown - one - w) == Sign::positive));
    BOOST_TEST((rules.sign_of(a * a - (one + w) * (one + w)) == Sign::negative));
    BOOST_TEST((rules.sign_of(a * a) == Sign::unknown));

    std::mt19937 random(5);
    const std::array terms{one, a, w, grown, a * a, a * w, w * w, w * grown};
    int proved = 0;
    for (int round = 0; round < 200; ++round) {
      RationalFunction sum = field.number(0);
      for (int count = 0; count < 4; ++count) {
        sum = sum +
              field.number(static_cast<long>(random() % 5) - 2) * terms.at(random() % terms.size());
      }
      const Sign claimed = rules.sign_of(sum);
      if (!is_nonzero(claimed)) {
        continue;
      }
      ++proved;
      const Expression value = field.expression(claimed == Sign::positive ? sum : -sum);
      for (const std::string& at : Texts{"0.001", "0.5", "2", "30"}) {
        for (const std::string& other :
             {"0.0001 - " + at, std::string("0"), std::string("0.999")}) {
          BOOST_TEST(all_positive({value}, {{"w", Exact(at)}, {"a", Exact(other)}}),
                     to_text(value));
        }
      }
    }
    BOOST_TEST(proved > 30);
  });
}

BOOST_AUTO_TEST_CASE(commensurable_arguments_share_a_variable) {
  Field::run({Expression::parameter("w")}, {}, [](Field& field) {
    const auto at = [&](detail::Function function, long sixths) {
      return elementary(function, field.variable(0) * field.number(sixths) / field.number(6));
    };
    using enum detail::Function;
    const RationalFunction sine = at(sin, 3) * at(cos, 2) + at(cos, 3) * at(sin, 2) + at(sin, -5);
    const RationalFunction growth = at(cosh, 6) - at(sinh, 6) - at(exp, -2) * at(exp, -4);
    BOOST_TEST((sign(sine) == Sign::zero && sign(growth) == Sign::zero));
    BOOST_TEST(field.variables().size() == 4U);
  });
}

BOOST_AUTO_TEST_CASE(a_wrong_formula_is_caught) {
  const Space space = example("beta-cubic");
  for (const char* wrong : {"beta + 4.1", "beta + 3.9", "1", "-1"}) {
    const Theorem theorem{{"beta"}, {}, true, {Access::expression(Exact(wrong))}};
    BOOST_CHECK_THROW(compare_with_check(theorem, {space}, {}), std::logic_error);
  }
}

BOOST_AUTO_TEST_CASE(names_limits_and_cancelling) {
  const Space space = example("frenet-quartic");
  BOOST_CHECK_THROW(theorem_of(space, {{"z"}}), InputError);
  BOOST_CHECK_THROW(theorem_of(space, std::vector<std::string>{"a", "a"}), InputError);

  SpaceDefinition growing = biased("1, t, t^2, t^3", "1", 6);
  growing.multiplicities = {0};
  BOOST_TEST(!theorem_of(Space(growing)).conditions.empty());
  BOOST_CHECK_EXCEPTION(detail::derive_theorem({Space(growing)}, {}, {{}, 0.001}), UndecidedError,
                        [](const Error& error) { return mentions(error.what(), "free fewer"); });

  bool started = false;
  const Monitor monitor{
      [&](std::string_view stage, double) { started = started || stage == "removing knots"; },
      [&] { return started; }};
  BOOST_CHECK_THROW(detail::derive_theorem({space}, {}, {monitor}), Cancelled);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(threads_derive_apart, *boost::unit_test::label("threads")) {
  if (!decides_exact_ties()) {
    BOOST_CHECK_THROW(theorem_of(example("beta-spline")), UndecidedError);
    return;
  }
  const Space space = example("beta-spline");
  auto other = std::async(std::launch::async, [&] { return theorem_of(space); });
  expect_texts(theorem_of(space).conditions, "2*b1^2 + 2*b1 + b2");
  expect_texts(other.get().conditions, "2*b1^2 + 2*b1 + b2");
}

} // namespace ecspline::test
