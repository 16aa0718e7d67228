#include "basis/support.hpp"
#include "number/mp_tools.hpp"

#include <ecspline/evaluator.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <cfenv>
#include <thread>

namespace ecspline::test {
namespace {

/// The binary number itself, where Exact(double) is the shortest decimal.
template <class Real>
Exact exactly(const Real& value) {
  using std::frexp;
  int exponent = 0;
  Real rest = frexp(value, &exponent);
  detail::Rational sum = 0;
  for (; rest != 0; exponent -= 16) {
    rest *= 65536;
    const auto digit = static_cast<long>(rest);
    rest -= digit;
    sum = sum * 65536 + digit;
  }
  sum = exponent < 0 ? detail::Rational(sum >> -exponent) : detail::Rational(sum << exponent);
  return detail::Access::exact(detail::Expression(sum));
}

/// Evenly spread points of an interval, and more that crowd towards its ends.
template <class Real>
std::vector<Real> points_in(const Space& space, std::size_t i) {
  const Real low = space.knot(i).enclose().upper_double();
  const Real high = space.knot(i + 1).enclose().lower_double();
  std::vector<Real> points;
  Real step = high - low;
  for (int k = 1; low <= high && k < 10; ++k) {
    step /= 7;
    points.insert(points.end(), {low + (high - low) * k / 10, low + step, high - step});
  }
  return points;
}

/// Compares with the certified values. The size of a derivative is taken from the same points.
template <class Real>
void expect_accurate(const Space& space, int max_derivative = 2) {
  const Basis basis(space);
  const Evaluator<Real> evaluator(basis, {.max_derivative = max_derivative});
  const std::size_t m = evaluator.size();
  const auto allowed = static_cast<double>(45 * std::numeric_limits<Real>::epsilon());
  for (std::size_t i = 0; i < space.interval_count(); ++i) {
    const std::vector<Real> points = points_in<Real>(space, i);
    std::vector<std::size_t> first(points.size());
    std::vector<Real> values(m * points.size());
    for (int order = 0; order <= max_derivative; ++order) {
      evaluator.approx(points, first, values, {.derivative = order});
      std::vector<double> sizes(m, order == 0 ? 1 : 1e-70);
      std::vector<double> errors(m);
      for (std::size_t k = 0; k < points.size(); ++k) {
        const Exact x = exactly(points[k]);
        const LocalValues truth = basis.nonzero(x, {.derivative = order, .digits = 130});
        BOOST_TEST(first[k] == truth.first);
        for (std::size_t j = 0; j < m; ++j) {
          const MpInterval& value = interval(truth.values[j]);
          BOOST_REQUIRE(std::isfinite(magnitude(value))); // Or any error would be allowed.
          errors[j] = std::max(errors[j], magnitude(interval(exactly(values[k * m + j])) - value));
          sizes[j] = std::max(sizes[j], magnitude(value));
        }
      }
      const double floor = std::ldexp(std::ranges::max(sizes), -40);
      for (std::size_t j = 0; j < m; ++j) {
        BOOST_TEST_INFO(space.to_text() << "interval " << i << ", order " << order);
        BOOST_TEST(errors[j] <= allowed * std::max(sizes[j], floor));
      }
    }
  }
}

/// On knots times 10^k. The type must hold the basis if 10^k to the order lies well inside its
/// range, or only underflows. Anywhere else it may refuse.
template <class Real>
void expect_accurate_at_scale(const char* section, int k, int order) {
  using Limits = std::numeric_limits<Real>;
  BOOST_TEST_INFO_SCOPE(section << " at 1e" << k << ", order " << order << ", " << Limits::digits);
  const std::string power = "e" + std::to_string(k);
  const Basis basis(space_of({0, "0.3" + power, "1" + power}, section, 1));
  std::optional<Evaluator<Real>> evaluator;
  try {
    evaluator.emplace(basis, EvaluatorOptions{.max_derivative = order});
  } catch (const InputError& error) {
    BOOST_TEST(says("beyond the range")(error));
    BOOST_TEST(std::max(k, -k * order) > Limits::max_exponent10 - 9);
    return;
  }
  std::vector<Real> values(evaluator->size());
  std::vector<MpInterval> sizes(values.size());
  std::vector<MpInterval> errors(values.size());
  for (int step = 5; step < 16; ++step) {
    const Real x = evaluator->upper() * step / 16;
    evaluator->approx(x, values, {.derivative = order});
    const LocalValues truth =
        basis.nonzero(exactly(x), {.derivative = order, .digits = 70 + std::max(0, k * order)});
    for (std::size_t j = 0; j < values.size(); ++j) {
      sizes[j] = hull(sizes[j], interval(truth.values[j]));
      errors[j] = hull(errors[j], interval(exactly(values[j])) - interval(truth.values[j]));
    }
  }
  // Boost's types reach far below any of these results.
  const MpInterval flushed =
      detail::power_of_two(std::max<long>(Limits::min_exponent - 1, -99'999));
  for (std::size_t j = 0; j < values.size(); ++j) {
    const MpInterval size = detail::upper_end(symmetric_hull(sizes[j]));
    BOOST_TEST(
        detail::within(errors[j], size * interval(exactly(evaluator->error_bound())) + flushed));
  }
}

std::vector<double> approx_at(const Evaluator<>& evaluator, double x,
                              const ApproxOptions& options) {
  std::vector<double> values(evaluator.size());
  const std::size_t first = evaluator.approx(x, values, options);
  values.insert(values.begin(), static_cast<double>(first));
  return values;
}

} // namespace

BOOST_AUTO_TEST_SUITE(evaluators)

BOOST_AUTO_TEST_CASE(doubles_on_hard_spaces) {
  expect_accurate<double>(space_of({0, 1, 2}, "1, x, cosh(1000x), sinh(1000x)", 1));
  expect_accurate<double>(space_of({0, 1}, "1, x, exp(1e7*x), exp(-1e7*x)"));
  expect_accurate<double>(space_of({0, 1, 2}, "1, x, exp(1e-8*x), exp(-1e-8*x)"), 4);
  expect_accurate<double>(
      space_of({"1700000000.1", "1700000000.2", "1700000001"}, "1, x, x^2, x^3", 1), 4);
  expect_accurate<double>(space_of({"1700000000", "1700000000.3"}, "1, x, x^2, log(x)"));
  expect_accurate<double>(
      space_of({-1, "-1e-30", "1e-30", "1/3", "1/3 + 1e-20", 2}, "1, x, x^2", 1));
  expect_accurate<double>(space_of({"1e-9", 1, 9}, "1, x, sqrt(x), log(x)", 1));
  expect_accurate<double>(space_of({0, "pi - 1e-12"}, "1, cos x, sin x"));

  std::string powers = "1";
  for (int k = 1; k <= 22; ++k) {
    powers += ", x^" + std::to_string(k);
  }
  expect_accurate<double>(space_of({0, 1}, powers), 1);
}

BOOST_AUTO_TEST_CASE(doubles_on_random_spaces) {
  RandomSpaces random(5);
  for (int round = 0; round < 8; ++round) {
    expect_accurate<double>(random.next(round % 2 == 0));
  }
}

BOOST_AUTO_TEST_CASE(doubles_on_exponential_polynomials) {
  for (const char* section :
       {"1, t, cosh(20t), sinh(20t)", "1, t, exp(t), exp(150t)",
        "1, exp(-7t), t*exp(-7t), t^2*exp(-7t)", "1, cos t, sin t, t*cos t, t*sin t",
        "1, exp(130t)*cos(t), exp(130t)*sin(t)", "1, x, x^2, x^3, x^4, x^5, cos x, sin x",
        "1, exp(t), exp(2t), exp(3t), exp(4t)"}) {
    expect_accurate<double>(space_of({"-1/3", "-0.3333", "0.1", "1.1", "sqrt(2)"}, section, 1), 3);
  }
  expect_accurate<double>(space_of({0, "1e-200", "1e-100", 1, "1e100", "1e200"}, "1, x, x^2", 1),
                          1);
}

BOOST_AUTO_TEST_CASE(every_point_finds_its_interval) {
  // Graded towards 0 from both sides, then clustered, then even: a bucket has none or dozens.
  std::vector<double> knots{0};
  for (int k = 0; k < 40; ++k) {
    knots.insert(knots.end(), {std::ldexp(1, -k), -std::ldexp(1, -k), 2 + k * 0x1p-51, 3.0 + k});
  }
  std::ranges::sort(knots);
  std::vector<Exact> exact;
  std::vector<double> points;
  std::mt19937 random(3);
  for (const double knot : knots) {
    exact.push_back(exactly(knot));
    for (const double x : {knot, std::nextafter(knot, -9), std::nextafter(knot, 99), knot * 0.7}) {
      points.push_back(std::clamp(x, knots.front(), knots.back()));
      std::swap(points.back(), points[random() % points.size()]);
    }
  }
  const Evaluator evaluator(space_of(exact, "1, x", 1), {.max_derivative = 0});
  std::vector<std::size_t> first(points.size());
  std::vector<double> values(2 * points.size());
  for (const Side side : {Side::left, Side::right}) {
    evaluator.approx(points, first, values, {.side = side});
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto passed = std::count_if(knots.begin() + 1, knots.end() - 1, [&](double knot) {
        return side == Side::left ? knot < points[k] : knot <= points[k];
      });
      BOOST_TEST(first[k] == static_cast<std::size_t>(passed));
      BOOST_TEST(approx_at(evaluator, points[k], {.side = side}) ==
                 (std::vector{static_cast<double>(passed), values[2 * k], values[2 * k + 1]}));
    }
  }
}

BOOST_AUTO_TEST_CASE(doubles_on_many_intervals) {
  std::vector<Exact> knots;
  knots.reserve(151);
  for (int k = 0; k <= 150; ++k) {
    knots.push_back(RandomSpaces::fraction(10 * k + k * k % 7, 30));
  }
  const Basis basis(Space({.knots = knots,
                           .sections = {"1, t, cosh(5t), sinh(5t)"},
                           .multiplicities = {1},
                           .closed = true}));
  const Evaluator evaluator(basis, {.max_derivative = 0});
  for (int k = 0; k < 200; ++k) {
    const double x = 0.125 + 0.25 * k;
    const LocalValues truth = basis.nonzero(exactly(x), {.digits = 20});
    const std::vector<double> found = approx_at(evaluator, x, {});
    BOOST_TEST(found[0] == static_cast<double>(truth.first));
    for (std::size_t j = 0; j < 4; ++j) {
      BOOST_TEST(close(interval(exactly(found[j + 1])), interval(truth.values[j]), 14));
    }
  }
}

BOOST_AUTO_TEST_CASE(other_number_types) {
  const Space space = space_of({0, "1/2", "9/4"}, "1, x, cos x, sin x", 1);
  expect_accurate<float>(space);
  expect_accurate<long double>(space);
  expect_accurate<boost::multiprecision::cpp_bin_float_50>(space);
}

BOOST_AUTO_TEST_CASE(derivatives_next_to_underflow_keep_the_bound) {
  const char* const waves = "1, t, cos(t/h), sin(t/h)";
  for (int k = 148; k <= 156; k += 2) {
    expect_accurate_at_scale<double>(waves, k, 2);
  }
  for (int k = 7; k <= 10; ++k) {
    expect_accurate_at_scale<float>(waves, k, 4);
  }
  expect_accurate_at_scale<long double>(
      waves, std::numeric_limits<long double>::max_exponent10 / 2 - 2, 2);
}

BOOST_AUTO_TEST_CASE(rescaled_knots_keep_the_bound_or_are_refused) {
  const std::array sections{"1, t, t^2, t^3", "1, t, cos(t/h), sin(t/h)",
                            "1, t, cosh(5t/h), sinh(5t/h)", "1, t, t^2, 1/(1 + t/h)"};
  RandomSpaces random(21);
  for (int round = 0; round < 24; ++round) {
    const char* const section = sections.at(round % 4);
    const int k = round < 2 ? 800 * round - 400 : random.between(-400, 400);
    const int order = random.between(1, 3);
    expect_accurate_at_scale<double>(section, k, order);
    expect_accurate_at_scale<double>(section, k / order, order);
    expect_accurate_at_scale<float>(section, k / 9 / order, order);
    if (round < 8) {
      expect_accurate_at_scale<long double>(section, k, order);
      expect_accurate_at_scale<boost::multiprecision::cpp_bin_float_50>(section, k, order);
    }
  }
}

BOOST_AUTO_TEST_CASE(doubles_next_to_powers_that_are_not_whole) {
  expect_accurate<double>(Space({.knots = {0, "0.7", "1.7"},
                                 .sections = {"1, t, t^4.5, (1-t/h)^4.5"},
                                 .multiplicities = {1},
                                 .quasi = true}));
}

BOOST_AUTO_TEST_CASE(the_effort_limits_the_cells) {
  const Space space = space_of({0, 1}, "1, x + sin(200x)/300");
  BOOST_CHECK_EXCEPTION(Evaluator(space, {.max_derivative = 0, .effort = 0.001}), UndecidedError,
                        says("more than 50 polynomials"));
  BOOST_CHECK_NO_THROW(Evaluator(space, {.max_derivative = 0}));
}

BOOST_AUTO_TEST_CASE(sides_and_ends) {
  using Values = std::vector<double>;
  const ApproxOptions left{.derivative = 1, .side = Side::left};
  const ApproxOptions right{.derivative = 1, .side = Side::right};
  const Evaluator open(space_of({0, "sqrt(4)", 3}, "1, x", 1));
  BOOST_TEST(approx_at(open, 2, left) == (Values{0, -0.5, 0.5}));
  BOOST_TEST(approx_at(open, 2, right) == (Values{1, -1, 1}));
  BOOST_TEST(approx_at(open, 0, left) == (Values{0, -0.5, 0.5}));
  BOOST_TEST(approx_at(open, 3, right) == (Values{1, -1, 1}));

  // The double 0.1 is above 1/10, and 0.3 is below 3/10: neither has two sides.
  const Evaluator decimal(space_of({0, "0.1", "0.3", "0.4"}, "1, x", 1));
  BOOST_TEST(approx_at(decimal, 0.1, left).front() == 1);
  BOOST_TEST(approx_at(decimal, 0.3, right).front() == 1);
  BOOST_TEST(approx_at(decimal, 0.4, {}) == (Values{2, 0, 1}));

  const Evaluator closed(
      Space({.knots = {0, 1, 3}, .sections = {"1, x"}, .multiplicities = {1}, .closed = true}));
  BOOST_TEST(approx_at(closed, 0, left) == (Values{1, -0.5, 0.5}));
  BOOST_TEST(approx_at(closed, 3, right) == (Values{0, -1, 1}));
  BOOST_TEST(approx_at(closed, 3, {.derivative = 1}) == (Values{1, -0.5, 0.5}));
}

BOOST_AUTO_TEST_CASE(bad_evaluations) {
  const Space space = space_of({0, 1}, "1, x");
  const Evaluator evaluator(space);
  BOOST_CHECK_EXCEPTION(approx_at(evaluator, std::nextafter(1.0, 2.0), {}), InputError,
                        says("outside the domain [0, 1]"));
  BOOST_CHECK_EXCEPTION(approx_at(evaluator, std::nan(""), {}), InputError, says("not a number"));
  BOOST_CHECK_EXCEPTION(approx_at(evaluator, 0, {.derivative = 3}), InputError, says("0 to 2"));
  BOOST_CHECK_EXCEPTION(approx_at(evaluator, 0, {.derivative = -1}), InputError, says("0 to 2"));
  std::vector<double> three(3);
  BOOST_CHECK_EXCEPTION(evaluator.approx(0.5, three), InputError, says("size 2, not 3"));
  BOOST_CHECK_EXCEPTION(Evaluator(space, {.max_derivative = -1}), InputError, says("derivative"));
  BOOST_CHECK_EXCEPTION(Evaluator(space_of({0, "1e400"}, "1, x")), InputError, says("range"));
  BOOST_CHECK_EXCEPTION(Evaluator(space_of({0, "2*pi"}, "1, cos x, sin x")), InputError,
                        says("not proved to exist"));
}

BOOST_AUTO_TEST_CASE(same_bits_in_any_thread_and_rounding_mode,
                     *boost::unit_test::label("threads")) {
  const Space space = space_of({0, 1, 2, 3}, "1, x, x^2, cos x, sin x", 2);
  const Evaluator shared(space);
  std::vector<double> points(1000);
  std::ranges::generate(points, [k = 0]() mutable { return (k++ * 37 % 1000) * 0.003; });
  const auto run = [&](const Evaluator<>& evaluator) {
    std::vector<std::size_t> first(points.size());
    std::vector<double> values(evaluator.size() * points.size());
    evaluator.approx(points, first, values);
    for (std::size_t k = 0; k < points.size(); k += 2) {
      evaluator.approx(points[k], {&values[k * evaluator.size()], evaluator.size()});
    }
    return values;
  };
  const std::vector<int> modes{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  const std::vector<double> expected = run(shared);
  std::vector<int> agrees(modes.size());
  {
    std::vector<std::jthread> threads;
    threads.reserve(modes.size());
    for (std::size_t k = 0; k < modes.size(); ++k) {
      threads.emplace_back([&, k] {
        std::fesetround(modes[k]);
        agrees[k] = run(shared) == expected && run(Evaluator(space)) == expected &&
                    std::fegetround() == modes[k];
      });
    }
  }
  BOOST_TEST(agrees == std::vector<int>(modes.size(), 1));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
