#include "enclose/largest_size.hpp"
#include "enclose/range.hpp"
#include "enclose/removable.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/unfold.hpp"
#include "expression/parser.hpp"
#include "number/mp_tools.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

// Few bits and coarse tolerances make each bound large enough to be seen to fail.

namespace ecspline::detail {
namespace {

constexpr long sharp_bits = 600;

Expression function_of(const char* text) {
  return parse_generators(text, {}).front();
}

Box unit_box(std::size_t axes) {
  const BoxSide side{{}, Expression(Rational(1))};
  return {{side, side}, axes};
}

/// Strictly between 0 and 1, and often very close to one of them.
MpInterval some_fraction(std::mt19937& random) {
  const MpInterval near(Rational(Rational(random() % 999 + 1) / 1000 >> (random() % 2 * 40)),
                        sharp_bits);
  return random() % 2 == 0 ? near : constant(near, 1) - near;
}

bool may_be_equal(const MpInterval& a, const MpInterval& b) {
  return is_defined(a - b) && !is_nonzero(sign(a - b));
}

void expect_within_slack(const Expression& function, const std::vector<MappedBox>& regions,
                         std::mt19937& random) {
  BOOST_TEST(regions.size() > 1U);
  for (const MappedBox& region : regions) {
    for (int k = 0; k < 6; ++k) {
      const auto inside = [&](std::size_t axis) {
        return evaluate_like(region.box.sides[axis].length, MpInterval(sharp_bits)) *
               some_fraction(random);
      };
      const Position<MpInterval> own{inside(1), inside(0)};
      const auto place = [&](std::size_t axis) {
        const Expression offset = region.bend ? region.bend->place[axis] : offset_from({}, axis);
        return range_where_defined(region.box.sides[axis].start + offset, own);
      };
      BOOST_TEST(may_be_equal(range_where_defined(function, {place(1), place(0)}),
                              range_where_defined(region.functions[0], own) + region.slack[0]));
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(regions)

BOOST_AUTO_TEST_CASE(unfolded_functions_stay_within_their_slack) {
  std::mt19937 random(22);
  for (const char* text :
       {"abs(t - x)", "exp(9*abs(sin(3t) - x - x^3/4))", "abs(t^2 + x^2 - 0.4) + abs(t - 2x)",
        "abs((t - 1/3)^2 - x^2)", "((t - 1/3)^2 + (t - 1/3)*x + 2x^2)^(1/4)",
        "log(1 + 2^(900*t - 300)) + x*tanh(500*(x - 1/3)) + sqrt(sech(400*t))"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Expression function = function_of(text);
    expect_within_slack(function, unfolded({unit_box(2), {function}}, 12, {}), random);
  }
}

BOOST_AUTO_TEST_CASE(bridged_functions_stay_within_their_slack) {
  std::mt19937 random(23);
  for (const char* text :
       {"sin(9*(t - 1/3))/(t - 1/3)", "csc(3t - 1) - 1/(3t - 1)", "(3t - 1)*log(abs(3t - 1))",
        "exp(-1/(3t - 1)^2)", "atan(cbrt(3t - 1))/cbrt(3t - 1)", "sqrt(1 - cos(9t - 3))",
        "(sin(3t - 1)/sqrt(abs(3t - 1)) + 2)^0 + (3t - 1)^2/abs(3t - 1)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Expression function = function_of(text);
    const Expression third(Rational(1, 3));
    BOOST_TEST(removable_within(function, third, 0, Expression(Rational(1))).has_value());
    expect_within_slack(function, bridged({unit_box(1), {function}}, 0, third, 12, {}), random);
  }
}

BOOST_AUTO_TEST_CASE(models_and_series_hold_their_functions) {
  std::mt19937 random(24);
  for (const char* text : {"exp(3*t*x)", "sqrt(t^2 - t + x^2 - x + 0.51)", "abs(t - 0.3)*cos(5x)",
                           "1/(1.01 - t*(2 - t))", "(x - sin(x))^3 + sqrt(t)", "abs(t - x)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Expression function = function_of(text);
    BoxPart part;
    for (int depth = 0; depth < 12; part = part.halves(depth++ % 2)[random() % 2]) {
      const PartEnclosure box = unit_box(2).enclose(part, sharp_bits);
      const BoxModel model = box_model(function, box, narrow_range(function, box), -8, 4);
      const Series<MpInterval> whole = series_along(function, box.whole, 0, box.radius[0], 3);
      LargestSize largest(-20);
      if (is_defined(model.error())) {
        largest.accept(model.polynomial, model.error(), {});
      }
      for (int k = 0; k < 4 && is_defined(model.error()); ++k) {
        const MpInterval s = some_fraction(random) - some_fraction(random);
        const MpInterval r = some_fraction(random) - some_fraction(random);
        const Position<MpInterval> point = box.point(s, r);
        const MpInterval value = range_where_defined(function, point);
        const MpInterval modelled = model.polynomial.over({r, 1000}).over(s);
        BOOST_TEST(may_be_equal(value, modelled + model.error()));
        BOOST_TEST(may_be_equal(value, symmetric_hull(largest.enclosure())));
        const Series<MpInterval> there = series_along(function, point, 0, box.radius[0], 3);
        for (std::size_t j = 0; j <= 3 && is_defined(whole); ++j) {
          BOOST_TEST(may_be_equal(there.coefficient(j), whole.coefficient(j)));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::detail
