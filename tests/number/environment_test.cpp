// Numbers enter and leave the library unchanged, however the caller has set the processor.

#include "support/float_environments.hpp"
#include "support/spaces.hpp"

#include <ecspline/ecspline.hpp>

#include <array>
#include <limits>

namespace ecspline::test {
namespace {

template <class Real>
void expect_same_conversions() {
  using Limits = std::numeric_limits<Real>;
  const std::array values{Limits::denorm_min(), -Limits::min() / 3, Limits::max(), Real{1} / 3};
  expect_same_in_every_environment([&] {
    std::vector<std::string> texts;
    for (const Real& value : values) {
      texts.insert(texts.end(), {Exact(value).text(), Exact(std::cref(value)).text(),
                                 Exact::from_binary(value).text()});
    }
    return texts;
  });
  expect_same_in_every_environment([] {
    std::vector<Real> results;
    for (const char* text : {"pi", "-1/3", "1e-40", "1e-310", "1e-4940", "1e-6000", "1e6000"}) {
      const Enclosure value = Exact(text).enclose(30);
      results.insert(results.end(),
                     {value.lower<Real>(), value.upper<Real>(), value.approx<Real>()});
    }
    return results;
  });
}

BOOST_AUTO_TEST_CASE(conversions_ignore_the_environment) {
  expect_same_conversions<float>();
  expect_same_conversions<double>();
  expect_same_conversions<long double>();
  expect_same_in_every_environment([] {
    const Enclosure tiny = Exact("pi*1e-310").enclose(30);
    return std::tuple(tiny.lower_double(), tiny.upper_double(), tiny.approx(), tiny.lower(),
                      tiny.approx_text(20), to_decimal(tiny, 25));
  });
#ifdef __SIZEOF_FLOAT128__
  const __float128 third = __float128{1} / 3;
  expect_same_in_every_environment([&] { return Exact(third).text(); });
#endif
}

template <class Real>
void expect_same_values(const Basis& basis) {
  const std::array<Real, 4> points{std::numeric_limits<Real>::denorm_min(), Real{1} / 3,
                                   Real{7} / 9, 1};
  expect_same_in_every_environment([&] {
    const Evaluator<Real> evaluator(basis, {.max_derivative = 0});
    std::array<std::size_t, 4> first{};
    std::array<Real, 12> values{};
    std::array<Real, 3> single{};
    evaluator.approx(points, first, values);
    evaluator.approx(points[1], single);
    return std::tuple(values, single, evaluator.error_bound());
  });
}

BOOST_AUTO_TEST_CASE(evaluators_ignore_the_environment) {
  const Basis basis(smooth("1, cos(x), sin(x)", {0, 1}));
  expect_same_values<float>(basis);
  expect_same_values<double>(basis);
  expect_same_values<long double>(basis);
}

BOOST_AUTO_TEST_CASE(surfaces_in_doubles_ignore_the_environment) {
  const Space arc = smooth("1, cos(x), sin(x)", {0, 1});
  const Space line = smooth("1, x", {0, 1});
  const ExactGrid points{{{"1/3", 0, "1e-310"}, {0, 1, "3e-310"}},
                         {{1, "1/7", "2e-310"}, {1, "pi", 0}},
                         {{2, 0, "-1e-310"}, {"e", 1, "7e-310"}}};
  const std::array at{0.1, 0.37, 0.9};
  expect_same_in_every_environment([&] {
    const Surface surface(arc, line, points);
    const SurfaceEvaluator evaluator(surface, {.max_derivative = 0});
    std::array<double, 9> scattered{};
    std::array<double, 27> grid{};
    evaluator.approx(at, at, scattered);
    evaluator.approx_grid(at, at, grid);
    const Mesh mesh = approx_mesh(surface, {.samples_u = 3, .samples_v = 2});
    return std::tuple(scattered, grid, mesh.points, to_obj(mesh), to_vtu(mesh));
  });
}

} // namespace
} // namespace ecspline::test
