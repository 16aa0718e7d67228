// Knot removal and the solver of transitions, against each other and in every number type.

#include "number/ball.hpp"
#include "spline/extraction.hpp"
#include "spline/hermite.hpp"
#include "support/random_spaces.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline;
using namespace ecspline::detail;

namespace {

/// Level 0 on the first window of a space, with all intervals' entries in one row.
template <class T>
std::vector<T> entries(const Instance& instance, const Environment<T>& environment, Solver solver) {
  Model<T> model(instance, environment);
  const Chain<T> chain = model.chain(cover_with_windows(instance)[0]);
  const Allowance quiet;
  Extraction<T> extraction(chain, solver, quiet);
  extraction.repair();
  std::vector<T> all;
  for (std::size_t interval = 0; interval < chain.size(); ++interval) {
    const Matrix<T>& level = extraction.level(interval);
    all.insert(all.end(), level.data(), level.data() + level.rows() * level.columns());
  }
  return all;
}

/// Counts the enclosures that say something, since an undefined one holds anything.
class Containment {
public:
  void require(const MpInterval& enclosure, const ExactRational& exact) {
    ++seen_;
    if (is_defined(enclosure)) {
      ++defined_;
      BOOST_REQUIRE(mpfi_is_inside_q(exact.value.value().get_mpq_t(), enclosure.get()) != 0);
    }
  }
  [[nodiscard]] bool mostly_defined() const { return seen_ > 1000 && 10 * defined_ >= 8 * seen_; }

private:
  long seen_ = 0;
  long defined_ = 0;
};

} // namespace

BOOST_AUTO_TEST_SUITE(solvers)

BOOST_AUTO_TEST_CASE(both_give_the_exact_solution_and_enclosures_hold_it) {
  std::mt19937 random(4);
  Containment doubles;
  Containment coarse;
  for (int round = 0; round < 60; ++round) {
    const Space space(test::random_space(
        random, {.most_intervals = round % 4 == 0 ? 14U : 4U, .polynomial = true}));
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const Instance instance(space);
    const auto exact = entries<ExactRational>(instance, {}, Solver::transitions);
    for (const Solver solver : {Solver::knot_removal, Solver::transitions}) {
      const auto again = entries<ExactRational>(instance, {}, solver);
      const auto balls = entries<Ball>(instance, {}, solver);
      const auto intervals = entries<MpInterval>(instance, {MpInterval(45)}, solver);
      for (std::size_t k = 0; k < exact.size(); ++k) {
        BOOST_REQUIRE(again[k].value == exact[k].value);
        doubles.require(to_interval(balls[k]), exact[k]);
        coarse.require(intervals[k], exact[k]);
      }
    }
  }
  BOOST_TEST(doubles.mostly_defined());
  BOOST_TEST(coarse.mostly_defined());
}

BOOST_AUTO_TEST_CASE(hermite_determinants_of_a_suitable_space_are_positive) {
  std::mt19937 random(5);
  int determinants = 0;
  for (int round = 0; round < 60; ++round) {
    const Space space(test::random_space(random, {.polynomial = true}));
    if (check(space).verdict != Verdict::suitable) {
      continue;
    }
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const Instance instance(space);
    const Window window = cover_with_windows(instance)[0];
    const Layout layout = layout_of(instance, window);
    Model<ExactRational> model(instance, ExactRational{});
    WindowSource<ExactRational> source(model, window);
    for (std::size_t function = 1; function < layout.function_count(); ++function) {
      if (const std::optional<Support> support = layout.hermite_support(function)) {
        ++determinants;
        BOOST_TEST((sign(determinant(hermite_matrix(source, *support, ExactRational{}))) ==
                    Sign::positive));
      }
    }
  }
  BOOST_TEST(determinants > 100);
}

BOOST_AUTO_TEST_CASE(a_series_in_a_parameter_carries_the_derivative) {
  const Space space({.knots = {0, 1, "1 + w/30", 3},
                     .sections = {"1, t, cosh(w*t), sinh(w*t)", "1, t, t^2", "1, t, cos t, sin t"},
                     .parameters = {{"w", 20}},
                     .connections = {{1, {{1}, {0, 1}, {0, "w", 1}}}}});
  const Instance instance(space, {0});
  const MpInterval at(Rational(20), 256);
  const MpInterval step(Rational(0x1p-80), 256);
  const auto level_at = [&](const auto& w, Solver solver) {
    return entries(instance, instance.bindings().environment_at(w), solver);
  };
  const auto below = level_at(at - step, Solver::transitions);
  const auto above = level_at(at + step, Solver::transitions);
  const auto series = level_at(Series<MpInterval>::variable(at, 1), Solver::knot_removal);
  int varying = 0;
  for (std::size_t k = 0; k < series.size(); ++k) {
    const MpInterval slope = (above[k] - below[k]) / (step + step);
    BOOST_TEST(magnitude_exponent(series[k].coefficient(1) - slope) < -100);
    varying += is_nonzero(sign(slope)) ? 1 : 0;
  }
  BOOST_TEST(varying >= 10);
}

BOOST_AUTO_TEST_SUITE_END()
