// values<Real> and Evaluator<Real> keep their bounds.
#include "multiprecision/types.hpp"

namespace ecspline::test {
namespace {

Space spline(std::vector<Exact> knots, const std::string& section, int multiplicity = 1) {
  return Space(
      {.knots = std::move(knots), .sections = {section}, .multiplicities = {multiplicity}});
}

/// One call of an evaluator, in rationals.
struct Sample {
  Rational x;
  std::size_t first = 0;
  std::vector<Rational> values{};
};

/// Evenly spread points of an interval, and more that crowd towards its ends.
std::vector<Enclosure> points_in(const Space& space, std::size_t interval) {
  const Exact low = space.knot(interval);
  const Exact length = space.knot(interval + 1) - low;
  std::vector<Enclosure> points;
  for (const char* part : {"1e-12", "1e-7", "1/13", "1/4", "1/2", "5/7", "1 - 1e-3", "1 - 1e-12"}) {
    points.push_back((low + length * part).enclose(320));
  }
  return points;
}

/// The size of a derivative is taken from the same points.
void expect_within(const Basis& basis, const std::vector<Sample>& samples, int order,
                   const Rational& bound) {
  const std::size_t m = samples.front().values.size();
  std::vector<Rational> sizes(m, order == 0 ? 1 : 0);
  std::vector<Rational> errors(m);
  for (const Sample& sample : samples) {
    const auto truth =
        basis.values(Family::basis, exact(sample.x), {.derivative = order, .digits = 400});
    for (std::size_t j = 0; j < m; ++j) {
      const Rational value = lower_of(truth.at((sample.first + j) % truth.size()));
      errors[j] = std::max<Rational>(errors[j], abs(sample.values[j] - value));
      sizes[j] = std::max<Rational>(sizes[j], abs(value));
    }
  }
  const Rational floor = (std::ranges::max(sizes) >> 40) + rational("1e-70");
  for (std::size_t j = 0; j < m; ++j) {
    BOOST_TEST_INFO(basis.space() << "order " << order << ", near " << samples[0].x.get_d());
    BOOST_CHECK(errors[j] <= bound * std::max(sizes[j], floor));
  }
}

template <class Real>
void expect_accurate(const Space& space, int max_derivative = 1, int digits = 0) {
  const Basis basis(space);
  const Evaluator<Real> evaluator(space, {.max_derivative = max_derivative, .digits = digits});
  for (std::size_t interval = 0; interval < space.interval_count(); ++interval) {
    for (int order = 0; order <= max_derivative; ++order) {
      std::vector<Sample> samples;
      std::vector<Real> values(evaluator.size());
      for (const Enclosure& point : points_in(space, interval)) {
        const auto x = point.approx<Real>(digits);
        samples.push_back({value_of(x), evaluator.approx(x, values, {.derivative = order})});
        std::ranges::transform(values, std::back_inserter(samples.back().values), value_of<Real>);
      }
      expect_within(basis, samples, order, value_of(evaluator.error_bound()));
    }
  }
}

/// The index of the first function, then the values.
template <class Real>
std::vector<double> sampled(const Evaluator<Real>& evaluator, const std::type_identity_t<Real>& x,
                            const ApproxOptions& options = {}) {
  std::vector<Real> values(evaluator.size());
  std::vector<double> result{static_cast<double>(evaluator.approx(x, values, options))};
  for (const Real& value : values) {
    result.push_back(value_of(value).get_d());
  }
  return result;
}

void expect_last_place(const Rational& found, const Exact& truth, const Rational& epsilon) {
  const Rational value = lower_of(truth.enclose(200));
  BOOST_TEST_INFO(truth);
  BOOST_CHECK(abs(found - value) <= epsilon * abs(value));
}

} // namespace

BOOST_AUTO_TEST_SUITE(typed_values)

BOOST_AUTO_TEST_CASE_TEMPLATE(values_are_right_to_the_last_place, Real, BoostFloats) {
  const auto expect = [](const Real& found, const Exact& truth) {
    expect_last_place(value_of(found), truth, epsilon_of<Real>());
  };
  const Basis cubic(smooth("1, x, x^2, x^3", {0, 1}));
  for (const Real& point : {Real(Real(1) / 3), Real("1e-9"), Real(0)}) {
    const Exact x = point;
    const std::vector<Real> found = values<Real>(cubic, Family::basis, point);
    BOOST_REQUIRE(found.size() == 4);
    expect(found[0], pow(1 - x, 3));
    expect(found[3], pow(x, 3));
    expect(values<Real>(cubic, Family::basis, point, {.derivative = 1})[0], -3 * pow(1 - x, 2));
  }
  expect(values<Real>(cubic, Family::weights, "1/7")[0], 3);
  expect(integrals<Real>(cubic, 0, "1/3")[3], "1/324");
  const LocalReals<Real> local = nonzero<Real>(Basis(spline({0, 1, 4}, "1, x")), 2);
  BOOST_TEST(local.first == 1U);
  expect(local.values.at(1), "1/3");

  const Curve arc(Basis(smooth("1, cos x, sin x", {0, "pi/2"})), {{3, 0}, {3, 3}, {0, 3}});
  expect(values<Real>(arc, 1)[1], "3 sin(1)");
  expect(values<Real>(arc, "pi/2")[0], 0);
  expect(curvature<Real>(arc, 1), "1/3");
  expect(length<Real>(arc), "3 pi/2");
}

BOOST_AUTO_TEST_CASE(a_value_that_does_not_exist_is_not_a_number) {
  const Basis missing(smooth("1, cos x, sin x", {0, "2*pi"}));
  BOOST_CHECK(isnan(values<mp::mpfr_float_50>(missing, Family::basis, 1)[1]));
  BOOST_CHECK_THROW((void)values<mp::mpf_float_50>(missing, Family::basis, 1), UndecidedError);
}

BOOST_AUTO_TEST_CASE(a_section_that_degenerates_keeps_the_bounds) {
  const Space space({.knots = {0, 1, "pi"},
                     .sections = {"1, sqrt(t), t", "1, t, t^3, (1 - t/h)^(5/2)"},
                     .smoothness = {1},
                     .quasi = true});
  expect_accurate<mp::mpfr_float_50>(space, 2);
  expect_accurate<mp::cpp_dec_float_50>(space);
  expect_accurate<mp::mpfr_float>(space, 1, 70);
  const auto slopes = values<mp::mpfr_float_50>(Basis(space), Family::basis, 0, {.derivative = 1});
  BOOST_CHECK(isinf(slopes[0]) && slopes[0] < 0);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(evaluators_keep_their_bound, Real, BoostFloats) {
  const Space space = spline({"-1/3", "1/2", "3*pi/4"}, "1, x, cos x, sin x");
  expect_accurate<Real>(space, 2);
  BOOST_CHECK(value_of(Evaluator<Real>(smooth("1", {0, 1})).error_bound()) <= epsilon_of<Real>());
}

BOOST_AUTO_TEST_CASE(evaluators_on_hard_spaces) {
  const auto expect = [](const Space& space, int max_derivative) {
    expect_accurate<mp::mpfr_float_50>(space, max_derivative);
    expect_accurate<mp::cpp_dec_float_50>(space, max_derivative);
  };
  expect(smooth("1, x, cosh(300x), sinh(300x)", {0, 1}), 1);
  expect(smooth("1, x, exp(1e-8*x), exp(-1e-8*x)", {0, 1}), 4);
  expect(spline({"1e25 + 0.1", "1e25 + 0.2", "1e25 + 1"}, "1, x, x^2, x^3"), 4);
  expect(spline({-1, "-1e-30", "1e-30", "1/3", "1/3 + 1e-20", "1e40"}, "1, x, x^2"), 2);
  expect(smooth("1, sqrt(x), log(x)", {"1e-3", 1}), 0);
  expect(smooth("1, cos x, sin x", {0, "pi - 1e-12"}), 1);
  expect(smooth("1, x, ..., x^15", {0, 1}), 1);
  expect(Space({.knots = {0, 1, 3},
                .sections = {"1, x, x^2, x^3"},
                .multiplicities = {1},
                .closed = true}),
         1);
  expect(Space({.knots = {0, 1, 2, 3},
                .sections = {"1, x", "1, x, x^2, x^3", "1, x"},
                .smoothness = {0}}),
         1);
  // Past the lengths that have kernels of their own.
  expect_accurate<mp::mpfr_float>(smooth("1, cos x, sin x", {0, 1}), 1, 250);
  expect_accurate<mp::mpfr_float>(smooth("1, cos x, sin x", {0, 1}), 1, 14);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(evaluators_know_sides_and_ends, Real, BoostFloats) {
  using Values = std::vector<double>;
  const ApproxOptions left{.derivative = 1, .side = Side::left};
  const ApproxOptions right{.derivative = 1, .side = Side::right};
  const Evaluator<Real> open(spline({0, "sqrt(4)", 3}, "1, x"));
  BOOST_TEST(sampled(open, 2, left) == (Values{0, -0.5, 0.5}));
  BOOST_TEST(sampled(open, 2, right) == (Values{1, -1, 1}));
  BOOST_TEST(sampled(open, 0, left) == (Values{0, -0.5, 0.5}));
  BOOST_TEST(sampled(open, 3, right) == (Values{1, -1, 1}));
  BOOST_TEST(sampled(open, Real("1e-4900")) == (Values{0, 1, 0}));
  for (const char* outside : {"-1e-4900", "3.000000000000000001", "1e4900"}) {
    BOOST_CHECK_EXCEPTION(sampled(open, Real(outside)), InputError, says("outside the domain"));
  }
  if constexpr (!detail::MpfFloat<Real>) {
    BOOST_CHECK_EXCEPTION(sampled(open, std::numeric_limits<Real>::quiet_NaN()), InputError,
                          says("not a number"));
    BOOST_CHECK_THROW(sampled(open, std::numeric_limits<Real>::infinity()), InputError);
  }

  // A decimal type holds 1/10 itself. In the others, a number has only one side.
  const Evaluator<Real> tenths(spline({"-pi", "0.1", "pi"}, "1, x"));
  const Real tenth("0.1");
  BOOST_TEST(sampled(tenths, tenth, left)[0] == (value_of(tenth) > Rational(1, 10) ? 1 : 0));
  BOOST_TEST(sampled(tenths, tenth, right)[0] == (value_of(tenth) < Rational(1, 10) ? 0 : 1));
  BOOST_TEST(sampled(tenths, tenths.lower())[0] == 0);
  BOOST_TEST(sampled(tenths, tenths.upper())[2] > 0.999);

  const Evaluator<Real> closed(
      Space({.knots = {0, 1, 3}, .sections = {"1, x"}, .multiplicities = {1}, .closed = true}));
  BOOST_TEST(sampled(closed, 0, left) == (Values{1, -0.5, 0.5}));
  BOOST_TEST(sampled(closed, 3, right) == (Values{0, -1, 1}));
  BOOST_TEST(sampled(closed, 3, {.derivative = 1}) == (Values{1, -0.5, 0.5}));
}

BOOST_AUTO_TEST_CASE(a_batch_in_any_order_gives_what_single_points_do) {
  using Real = mp::cpp_dec_float_50;
  const Evaluator<Real> evaluator(spline(evenly_spaced(0, 9, 10), "1, x, x^2"));
  std::vector<Real> points(100);
  std::ranges::generate(points, [k = 0]() mutable { return Real(k++ * 37 % 91) / 10; });
  std::vector<std::size_t> first(points.size());
  std::vector<Real> batch(3 * points.size());
  evaluator.approx(points, first, batch);
  std::vector<Real> single(3);
  for (std::size_t k = 0; k < points.size(); ++k) {
    BOOST_TEST(evaluator.approx(points[k], single) == first[k]);
    BOOST_CHECK(std::ranges::equal(single, std::span(batch).subspan(3 * k, 3)));
  }
}

BOOST_AUTO_TEST_CASE(bad_evaluators) {
  using Fixed = Evaluator<mp::cpp_bin_float_quad>;
  const Space line = smooth("1, x", {0, 1});
  BOOST_CHECK_EXCEPTION(Fixed(smooth("1, x", {0, "1e5000"})), InputError, says("range"));
  BOOST_CHECK_EXCEPTION(Fixed(smooth("1, x, x^2", {0, "1e-3000"})), InputError, says("range"));
  BOOST_CHECK_EXCEPTION(Fixed(smooth("1, cos x, sin x", {0, "2*pi"})), InputError,
                        says("not proved to exist"));
  BOOST_CHECK_EXCEPTION(Fixed(line, {.max_derivative = -1}), InputError, says("derivative"));
  BOOST_CHECK_THROW(Fixed(line, {.monitor = {.cancelled = [] { return true; }}}), Cancelled);
  BOOST_CHECK_EXCEPTION(Evaluator<mp::mpfr_float>(line, {.digits = -1}), InputError,
                        says("digits"));
  BOOST_CHECK_EXCEPTION(Evaluator<mp::mpfr_float>(line, {.digits = 30000}), InputError,
                        says("bits"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
