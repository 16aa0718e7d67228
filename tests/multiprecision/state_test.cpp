// Results in Boost's types leave the caller's settings alone, and depend on none but the precision.
#include "multiprecision/types.hpp"

#include <cfenv>
#include <thread>

namespace ecspline::test {
namespace {

using VariableFloats = std::tuple<mp::mpfr_float, mp::mpf_float>;

auto settings() {
  return std::tuple(mp::mpfr_float::default_precision(), mp::mpf_float::default_precision(),
                    mp::mpfi_float::default_precision(), mpfr_get_default_prec(),
                    mpfr_get_default_rounding_mode(), mpf_get_default_prec(), mpfr_get_emin(),
                    mpfr_get_emax(), mpfr_flags_save(), std::fegetround());
}

/// Every kind of result, with the precision of each. It does no arithmetic in Boost's types.
template <class Real>
std::vector<Rational> results_with(const Basis& basis, int digits) {
  const Enclosure third = Exact("1/3").enclose(300);
  std::vector<Real> numbers{third.lower<Real>(digits), third.upper<Real>(digits)};
  const Real x = third.approx<Real>(digits);
  // The point sets the precision.
  std::ranges::copy(values<Real>(basis, Family::basis, x), std::back_inserter(numbers));
  const Evaluator<Real> evaluator(basis, {.max_derivative = 0, .digits = digits});
  numbers.resize(numbers.size() + evaluator.size(), third.approx<Real>(5));
  evaluator.approx(x, std::span(numbers).last(evaluator.size()));
  std::vector<Rational> results;
  for (const Real& number : numbers) {
    results.insert(results.end(), {number.precision(), rational(number)});
  }
  return results;
}

} // namespace

BOOST_AUTO_TEST_SUITE(callers_state)

BOOST_AUTO_TEST_CASE_TEMPLATE(without_digits_the_default_precision_holds, Real, VariableFloats) {
  const unsigned before = Real::default_precision();
  Real::default_precision(123);
  const Basis basis(smooth("1, x", {0, 3}));
  const auto low = Exact("1/3").enclose(300).lower<Real>();
  BOOST_TEST(low.precision() == 123U);
  BOOST_CHECK(Rational(1, 3) - value_of(low) < rational("1e-123"));
  BOOST_TEST(values<Real>(basis, Family::basis, 1)[1].precision() == 123U);
  BOOST_TEST(Evaluator<Real>(basis).upper().precision() == 123U);
  BOOST_TEST(Real::default_precision() == 123U);
  Real::default_precision(before);
}

BOOST_TEST_DECORATOR(*boost::unit_test::label("threads"))
BOOST_AUTO_TEST_CASE_TEMPLATE(threads_at_different_precisions_do_not_meet, Real, VariableFloats) {
  const Space space = smooth("1, cos x, sin x", {0, 1});
  const std::array digits{20, 45, 70, 110};
  const std::array modes{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  std::array<std::vector<Rational>, 4> found;
  std::array<bool, 4> kept{};
  const auto shared_before = settings();
  {
    std::vector<std::jthread> threads;
    threads.reserve(digits.size());
    for (std::size_t k = 0; k < digits.size(); ++k) {
      threads.emplace_back([&, k] {
        std::fesetround(modes.at(k));
        mpfr_set_default_prec(7 + static_cast<long>(k));
        mpfr_set_default_rounding_mode(MPFR_RNDU);
        mpfr_set_emin(-1000);
        mpfr_set_emax(10);
        const auto before = settings();
        found.at(k) = results_with<Real>(Basis(space), digits.at(k));
        kept.at(k) = settings() == before;
      });
    }
  }
  BOOST_CHECK(settings() == shared_before);
  for (std::size_t k = 0; k < digits.size(); ++k) {
    BOOST_TEST(kept.at(k));
    BOOST_CHECK(found.at(k) == results_with<Real>(Basis(space), digits.at(k)));
    for (std::size_t j = 0; j < found.at(k).size(); j += 2) {
      BOOST_CHECK(found.at(k)[j] == digits.at(k));
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_share_an_evaluator, *boost::unit_test::label("threads")) {
  using Real = mp::cpp_dec_float_50;
  const Evaluator<Real> evaluator(smooth("1, cos x, sin x", {0, 1}), {.max_derivative = 0});
  const Real x("0.3");
  std::array<std::array<Real, 3>, 4> found;
  {
    std::vector<std::jthread> threads;
    threads.reserve(found.size());
    for (auto& values : found) {
      threads.emplace_back([&evaluator, &x, own = &values] { evaluator.approx(x, *own); });
    }
  }
  BOOST_CHECK(found[0][0] > 0.4 && std::ranges::count(found, found[0]) == 4);
}

BOOST_AUTO_TEST_CASE(a_bound_stays_within_the_callers_range_of_exponents) {
  using Real = mp::mpfr_float_50;
  const Enclosure huge = Exact("2^200").enclose();
  const mpfr_exp_t highest = mpfr_get_emax();
  mpfr_set_emax(100);
  const Real low = huge.lower<Real>();
  const Real high = huge.upper<Real>();
  mpfr_set_emax(highest);
  BOOST_CHECK(Exact(low) < Exact("2^100") && Exact(low) > Exact("2^99"));
  BOOST_CHECK(isinf(high));
}

BOOST_AUTO_TEST_CASE(long_numbers_pass_through_mpfr_and_raise_no_flag) {
  const Enclosure third = Exact("-1/3").enclose(1000);
  for (const int digits : {5, 610, 620, 900}) {
    mpfr_clear_flags();
    const auto low = third.lower<mp::mpfr_float>(digits);
    const Exact back(low);
    const auto unknown = RangeEnd{.kind = EndKind::unbounded}.enclosure().approx<mp::mpfr_float>(5);
    BOOST_TEST(mpfr_flags_save() == 0U);
    BOOST_CHECK(rational(back) == value_of(low) && isnan(unknown));
    BOOST_CHECK(back < Exact("-1/3") && back > Exact("-1/3") - pow(Exact(10), -digits));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(outputs_may_have_been_moved_from, Real, BoostFloats) {
  const Evaluator<Real> evaluator(smooth("1, x, x^2", {0, 3}), {.max_derivative = 0, .digits = 30});
  const Real x = 1;
  std::vector<Real> outputs(evaluator.size(), Exact("pi").enclose(200).approx<Real>(200));
  std::vector<Real> kept;
  std::ranges::move(outputs, std::back_inserter(kept));
  evaluator.approx(x, outputs);
  evaluator.approx(x, kept);
  BOOST_CHECK(outputs == kept);
  BOOST_CHECK(abs(value_of(outputs.back()) - Rational(1, 9)) < rational("1e-29"));
}

#if BOOST_VERSION >= 107700
BOOST_AUTO_TEST_CASE_TEMPLATE(results_keep_their_digits_if_copies_do_not, Real, VariableFloats) {
  const Curve curve(Basis(smooth("1, x, x^2", {0, 1})), {{0, 0}, {1, 0}, {1, 1}});
  const auto results = [&] {
    std::vector<Rational> found;
    const auto note = [&](const Real& number) {
      found.insert(found.end(), {number.precision(), rational(number)});
    };
    note(length<Real>(curve, {.digits = 40}));
    note(curvature<Real>(curve, "1/3", {.digits = 100}));
    note(values<Real>(curve, "1/3", {.digits = 100}).front());
    note(integrals<Real>(curve.basis(), 0, "1/3", {.digits = 8}).front());
    note(Exact("pi").enclose(200).lower<Real>(100));
    const Evaluator<Real> original(smooth("1, x", {"1/3", 1}), {.max_derivative = 0, .digits = 60});
    const std::vector copies{original};
    std::array<Real, 2> outputs;
    copies.front().approx(Exact("1/2").enclose().approx<Real>(60), outputs);
    note(copies.front().lower());
    note(outputs.front());
    return found;
  };
  const std::vector<Rational> expected = results();
  const auto before = Real::thread_default_variable_precision_options();
  Real::thread_default_variable_precision_options(
      mp::variable_precision_options::preserve_target_precision);
  const std::vector<Rational> found = results();
  Real::thread_default_variable_precision_options(before);
  BOOST_CHECK(found == expected);
}
#endif

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
