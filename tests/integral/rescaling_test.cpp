#include "basis/support.hpp"

#include <ecspline/fit.hpp>
#include <ecspline/formula.hpp>
#include <ecspline/matrix.hpp>

#include <fmt/format.h>

// A space whose knots are stretched by h, with t/h for t in its sections, has the same basis. So
// each result is that at scale 1 times a power of h.

namespace ecspline::test {
namespace {

constexpr int digits = 6;

std::string ten_to(int k) {
  return "(1e" + std::to_string(k) + ")";
}

std::string with_scale(std::string text, int k) {
  for (std::size_t at = 0; (at = text.find('H')) != std::string::npos;) {
    text.replace(at, 1, ten_to(k));
  }
  return text;
}

Space stretched(const std::string& section, int k) {
  return space_of({0, with_scale("0.7*H", k), with_scale("2*H", k)}, with_scale(section, k), 1);
}

/// Both ends of the range, and some between.
std::vector<int> exponents(unsigned seed, int count) {
  RandomSpaces random(seed);
  std::vector<int> found{-400, 400};
  while (std::ssize(found) < count) {
    found.push_back(random.between(-400, 400));
  }
  return found;
}

void expect_scaled(const SparseMatrix& found, const SparseMatrix& unit, int k) {
  std::size_t compared = 0;
  for (const auto& [row, column, value] : unit.entries) {
    if (is_nonzero(sign(interval(value)))) {
      ++compared;
      BOOST_TEST(
          close(interval(found.at(row, column)) / interval(value) / interval(Exact(ten_to(k))),
                interval(Exact(1)), digits));
    }
  }
  BOOST_TEST(compared > 0U);
}

void expect_relative(const Exact& found, const Exact& expected) {
  BOOST_TEST(close(interval(found / expected), interval(Exact(1)), digits - 1));
}

/// `k` is the exponent of the scale, and `unit` the basis at scale 1.
void expect_matrices_scale(const Basis& basis, const Basis& unit, int k) {
  for (const auto& [r, s] : {std::pair(0, 0), {1, 1}, {3, 0}}) {
    expect_scaled(gram_matrix(basis, {r, s, digits}), gram_matrix(unit, {r, s, digits}),
                  k * (1 - r - s));
  }
  expect_scaled(extraction_matrix(basis, {digits}), extraction_matrix(unit, {digits}), 0);
  for (const int r : {0, 1, 3}) {
    const EvaluationOptions options{.derivative = r, .digits = digits};
    expect_scaled(collocation_matrix(basis, std::vector<Exact>{with_scale("0.3*H", k)}, options),
                  collocation_matrix(unit, std::vector<Exact>{"0.3"}, options), -k * r);
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(rescaling)

BOOST_AUTO_TEST_CASE(matrices_scale_with_the_knots) {
  unsigned seed = 21;
  for (const char* section :
       {"1, t, t^2, t^3", "1, t, cos(t/H), sin(t/H)", "1, t, exp(3*x/H), 1/(H + t)"}) {
    const Basis unit(stretched(section, 0));
    for (const int k : exponents(++seed, 4)) {
      BOOST_TEST_INFO_SCOPE(section << " at 1e" << k);
      expect_matrices_scale(Basis(stretched(section, k)), unit, k);
    }
  }
}

// Where t/H is tiny the generators nearly cancel, and the basis is that of the cubics.
BOOST_AUTO_TEST_CASE(matrices_of_short_circular_arcs_are_those_of_cubics) {
  const Basis cubics(stretched("1, t, t^2, t^3", 0));
  for (const int k : exponents(5, 4)) {
    BOOST_TEST_INFO_SCOPE("at 1e" << k);
    const std::string period = ten_to(k < -20 ? 0 : 2 * std::abs(k) + 20);
    const std::string section = fmt::format("1, t, cos(t/{0}), sin(t/{0})", period);
    expect_matrices_scale(Basis(stretched(section, k)), cubics, k);
  }
  const Basis tiny(space_of({0, "1e-320"}, "1, t, cos(t), sin(t)"));
  BOOST_TEST(to_matrix_market(gram_matrix(tiny), 3).find("\n4 4 16\n1 1 1.429e-321\n") !=
             std::string::npos);
}

BOOST_AUTO_TEST_CASE(projections_scale_with_knots_and_functions) {
  const std::string section = "1, t, cos(t/H), sin(t/H)";
  const Fit unit = fit_function(stretched(section, 0), "exp(x)", {digits});
  const std::vector<int> heights = exponents(8, 5);
  std::size_t next = 1;
  for (const int k : exponents(7, 5)) {
    const std::string height = ten_to(heights[next++ % heights.size()]);
    BOOST_TEST_INFO_SCOPE("knots at 1e" << k << ", function at " << height);
    const Space space = stretched(section, k);
    const Fit fit = fit_function(space, with_scale(height + "*exp(x/H)", k), {digits});
    const Fit again = fit_curve(space, Curve(fit.space), {digits});
    for (std::size_t i = 0; i < space.dimension(); ++i) {
      expect_relative(fit.space.points()[i][0], unit.space.points()[i][0] * Exact(height));
      expect_relative(again.space.points()[i][0], fit.space.points()[i][0]);
    }
    const MpInterval ratio =
        interval(fit.max_error) / interval(unit.max_error) / interval(Exact(height));
    BOOST_TEST(close(ratio, interval(Exact(1)), 2));
  }
}

BOOST_AUTO_TEST_CASE(a_function_whose_terms_cancel_is_not_taken_for_zero) {
  for (const int k : {-30, -150, -400}) {
    BOOST_TEST_INFO_SCOPE("at 1e" << k);
    const Space constants = space_of({0, ten_to(k)}, "1");
    const Fit fit = fit_function(constants, "x - sin(x), 1 - cos(x)", {digits});
    expect_relative(fit.space.points()[0][0], Exact(ten_to(3 * k)) / 24);
    expect_relative(fit.space.points()[0][1], Exact(ten_to(2 * k)) / 6);
  }
  const SurfaceFit flat =
      fit_function(Surface(space_of({0, "1e-200"}, "1"), space_of({0, "1e100"}, "1")),
                   "v*(1 - cos(u))", {digits});
  expect_relative(flat.surface.points()[0][0][0], "1e-300/12");
}

BOOST_AUTO_TEST_CASE(true_zeros_are_still_left_out) {
  BOOST_TEST(fit_function(space_of({-1, 1}, "1"), "sin(x)").space.points()[0][0].text() == "0");
  // Every derivative vanishes there, which no enclosure of sin(pi) shows.
  const Basis basis(space_of({3, 4}, "1, cos(x)"));
  const SparseMatrix slopes =
      collocation_matrix(basis, std::vector<Exact>{"pi"}, {.derivative = 1});
  BOOST_TEST(to_matrix_market(slopes).ends_with("\n1 2 0\n"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
