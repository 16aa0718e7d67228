#include "enclose/range.hpp"
#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "expression/parser.hpp"
#include "number/interval_ends.hpp"
#include "number/span.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <random>

using namespace ecspline::detail;

namespace {

using Need = DomainCondition::Need;
using Outcome = SignProof::Outcome;

Expression function_of(const std::string& text) {
  return parse_generators(text).front();
}

SignProof on_unit_box(const std::string& text, Need need, const SignOptions& options = {},
                      double effort = 1) {
  const Expression function = function_of(text);
  const BoxSide side{{}, Expression(Rational(1))};
  return prove_sign(function, need, {{side, side}, function.uses_x() ? 2U : 1U}, {{}, effort},
                    options);
}

} // namespace

BOOST_AUTO_TEST_SUITE(signs)

BOOST_AUTO_TEST_CASE(a_planted_hole_is_never_proved_away) {
  std::mt19937 random(5);
  for (int round = 0; round < 12; ++round) {
    const std::string distance =
        fmt::format(fmt::runtime(round % 3 == 0 ? "(t - {}/97)^2 + (x - {}/89)^2"
                                                : "t^2 - 2*t*{0}/97 + ({0}/97)^2"),
                    1 + random() % 96, 1 + random() % 88);
    const std::string depth = fmt::format("1e-{}", 3 + random() % (round == 1 ? 400 : 20));
    BOOST_TEST_CONTEXT(distance << " and " << depth) {
      const auto outcome = [&](const std::string& shift, Need need) {
        return on_unit_box(distance + shift, need).outcome;
      };
      BOOST_TEST((outcome("+" + depth, Need::positive) == Outcome::proved));
      BOOST_TEST((outcome("", Need::nonnegative) == Outcome::proved));
      BOOST_TEST((outcome("", Need::nonzero) == Outcome::fails_at));
      BOOST_TEST((outcome("-" + depth, Need::nonnegative) == Outcome::fails_at));
      BOOST_TEST((outcome("-" + depth, Need::nonzero) == Outcome::changes_sign));
    }
  }
}

BOOST_AUTO_TEST_CASE(zeros_at_the_ends_are_allowed_only_on_request) {
  for (const auto& [text, inside] : {std::pair("t - t^2", Sign::positive),
                                     {"sin(t) - t", Sign::negative},
                                     {"(t - 1)^3", Sign::negative},
                                     {"1 + cos(pi*t)", Sign::positive}}) {
    const SignProof closed = on_unit_box(text, Need::nonzero);
    const SignProof open = on_unit_box(text, Need::nonzero, {.ends_may_be_zero = true});
    BOOST_TEST((closed.outcome != Outcome::proved), text);
    BOOST_TEST(
        (open.sign == inside || (open.outcome == Outcome::open && closed.outcome == Outcome::open)),
        text);
  }
  BOOST_TEST((on_unit_box("t*(t - 1e-30)", Need::nonzero, {.ends_may_be_zero = true}).outcome !=
              Outcome::proved));
}

BOOST_AUTO_TEST_CASE(a_change_of_sign_is_located_on_request) {
  const SignProof found = on_unit_box("cos(t) - t", Need::nonzero, {.locate = true});
  BOOST_TEST_REQUIRE((found.outcome == Outcome::changes_sign && found.located));
  const Expression zero = parse_constant("0.73908513321516064165531208767387");
  BOOST_TEST((constant_sign((found.point[0] - zero) * (found.other[0] - zero)) == Sign::negative));
}

BOOST_AUTO_TEST_CASE(effort_buys_a_proof) {
  const std::string wavy = "1.01 + sin(300*t)*cos(300*t)*2";
  BOOST_TEST((on_unit_box(wavy, Need::positive, {}, 0.001).outcome == Outcome::open));
  BOOST_TEST((on_unit_box(wavy, Need::positive).outcome == Outcome::proved));
}

BOOST_AUTO_TEST_CASE(a_range_reaches_the_edge_of_a_root) {
  const MpInterval side = hull(MpInterval(Rational(-1), 64), MpInterval(Rational(1), 64));
  for (const char* text : {"sqrt(t)", "t^(1/3)", "t^pi", "acos(2*t)/pi", "1/(1 + exp(1e30*t))"}) {
    const MpInterval values = range_where_defined(function_of(text), {side, side});
    BOOST_TEST((is_nonnegative(values) && sign(values) == Sign::unknown), text);
    BOOST_TEST((magnitude(values) >= 1 && magnitude(values) < 1.001), text);
  }
  for (const char* text :
       {"log(t)", "0*(1/t)", "t^(-1/2)", "t^(2^40 + 1)", "sqrt(t - 2)", "atanh(t)"}) {
    BOOST_TEST(!is_defined(range_where_defined(function_of(text), {side, side})), text);
  }
}

BOOST_AUTO_TEST_CASE(a_half_line_needs_a_value_at_every_point) {
  for (const char* text :
       {"1 + p^2", "2 + sin(p)", "exp(p)", "1 + 1/p", "sqrt(p - 1) + 1", "p^p"}) {
    const auto values = values_on_half_line(parse_constant(text), 1, 1);
    BOOST_TEST((values && sign(Span{*values}) == Sign::positive), text);
  }
  for (const char* text : {"sqrt(9 - p)", "0*log(9 - p)", "(9 - p)^(1/3)", "1/(p - 9)", "tan(p)",
                           "asin(p/9)", "sqrt(9 - p)^0"}) {
    BOOST_TEST(!values_on_half_line(parse_constant(text), 1, 1), text);
  }
}

BOOST_AUTO_TEST_SUITE_END()
