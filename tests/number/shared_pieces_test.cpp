#include "number/allowance.hpp"
#include "number/decimal.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>

using namespace ecspline::detail;

BOOST_AUTO_TEST_CASE(a_ladder_starts_at_its_first_rung_and_ends_at_its_last) {
  using Bits = std::vector<long>;
  BOOST_TEST((rungs({64, 300}) == Bits{64, 128, 256, 300}));
  BOOST_TEST((rungs({16, 256, 4}) == Bits{16, 64, 256}));
  BOOST_TEST((rungs({.first = 53, .last = 256, .least_second = 128}) == Bits{53, 128, 256}));
  BOOST_TEST((rungs({500, 100}) == Bits{500}));
}

BOOST_AUTO_TEST_CASE(effort_scales_a_budget_within_bounds) {
  const auto scaled = [](double effort) { return Allowance{{}, effort}.scaled(500); };
  BOOST_TEST(scaled(10) == 5000);
  BOOST_TEST(scaled(1e300) == 1'000'000'000'000);
  BOOST_TEST(scaled(0) == 1);
  BOOST_TEST(scaled(std::nan("")) == 1);
}

BOOST_AUTO_TEST_CASE(fractions_are_written_as_decimals) {
  BOOST_TEST(fixed_text(0, 0) == "0");
  BOOST_TEST(fixed_text(0, 2) == "0.00");
  BOOST_TEST(fixed_text(Rational(-1, 200), 4) == "-0.0050");
  BOOST_TEST(fixed_text(1200, 1) == "1200.0");
  BOOST_TEST(number_text(Rational(-1, 16)) == "-0.0625");
  BOOST_TEST(number_text(Rational(1, 1024)) == "1/1024");
  BOOST_TEST(number_text(ten_to_the(12)) == "1000000000000");
  BOOST_TEST(number_text(15 * ten_to_the(13)) == "1.5e14");
  BOOST_TEST(number_text(ten_to_the(-5)) == "0.00001");
  BOOST_TEST(number_text(ten_to_the(-6)) == "1e-6");
}
