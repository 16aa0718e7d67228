#include "basis/support.hpp"
#include "support/process.hpp"
#include "support/random_spaces.hpp"

#include <ecspline/matrix.hpp>

namespace ecspline::test {
namespace {

/// Relative to the expected value, however small that is.
void expect_entry(const Enclosure& found, const Exact& expected, int digits) {
  BOOST_TEST(close(interval(found) / interval(expected), interval(Exact(1)), digits));
}

std::vector<Enclosure> row_sums(const SparseMatrix& matrix) {
  std::vector<Enclosure> sums(matrix.rows);
  for (const auto& [row, column, value] : matrix.entries) {
    sums[row] = detail::Access::enclosure(interval(sums[row]) + interval(value));
  }
  return sums;
}

} // namespace

BOOST_AUTO_TEST_SUITE(matrices)

BOOST_AUTO_TEST_CASE(gram_matrices_of_cubics) {
  const Basis cubics(space_of({0, 1}, "1, t, t^2, t^3"));
  expect_entry(gram_matrix(cubics, {1, 1, 50}).at(0, 0), "9/5", 50);
  expect_entry(gram_matrix(cubics).at(0, 3), "1/140", 15);
  expect_entry(gram_matrix(cubics, {0, 1}).at(0, 1), "3/10", 15);
  expect_entry(gram_matrix(cubics, {1, 0}).at(0, 1), "-3/10", 15);
  BOOST_TEST(gram_matrix(cubics, {4, 0}).entries.empty());
  expect_entry(gram_matrix(Basis(space_of({0, "1e-40"}, "1, t"))).at(0, 1), "1e-40/6", 15);
}

BOOST_AUTO_TEST_CASE(gram_matrices_agree_with_mpmath) {
  const Basis circular(space_of({0, 2}, "1, cos(t), sin(t)"));
  expect_entry(gram_matrix(circular, {.digits = 45}).at(0, 1),
               "0.16578814146873241189386962285718643107771373389238", 45);
  expect_entry(gram_matrix(circular, {1, 2, 30}).at(0, 2),
               "-0.45340821965883476183395391500104150842587547684347", 30);
  expect_entry(gram_matrix(Basis(space_of({1, 3}, "1, log(x)")), {.digits = 30}).at(1, 0),
               "0.32681510774645739695499370251008651968748743373677", 30);
}

BOOST_AUTO_TEST_CASE(a_steep_section_keeps_its_digits) {
  // The last function is (exp(k t) - 1) / (exp(k) - 1).
  const Basis steep(space_of({0, 1}, "1, exp(5000*t)"));
  expect_entry(gram_matrix(steep, {1, 1}).at(1, 1), "2500 * coth(2500)", 15);
}

// Each precision shows the sign, but not the digits, of one more entry far below the others.
BOOST_AUTO_TEST_CASE(negligible_entries_do_not_raise_the_precision) {
  const auto passes = [](const std::string& k) {
    const Basis basis(space_of({0, "0.67", "1.02", "1.15", "1.27", "2.1"},
                               "1, t, cosh(" + k + "*t), sinh(" + k + "*t)", 1));
    int count = 0;
    const Monitor monitor{[&](std::string_view stage, double fraction) {
      count += stage == "integrating" && fraction == 0 ? 1 : 0;
    }};
    expect_entry(gram_matrix(basis, {.monitor = monitor}).at(0, 0), "1/(2*" + k + ")", 15);
    return count;
  };
  BOOST_TEST(passes("1000") <= 2);
  BOOST_TEST(passes("900") <= 2);
}

BOOST_AUTO_TEST_CASE(lines_too_long_for_the_format_give_a_warning) {
  for (const auto& [digits, warned] : {std::pair("950", false), {"1030", true}}) {
    const Run run = run_cli({"matrix", "-", "--digits", digits}, "knots = [0, 1]\ndegree = 1");
    BOOST_TEST(run.exit_code == 0);
    BOOST_TEST((run.err.find("Matrix Market allows 1024") != std::string::npos) == warned);
  }
}

// The functions add up to 1, so these rows add up to integrals, and to 0.
BOOST_AUTO_TEST_CASE(rows_of_random_spaces_add_up) {
  std::mt19937 random(15);
  for (int done = 0; done < 10;) {
    const Space space(random_space(random));
    if (check(space).verdict != Verdict::suitable) {
      continue;
    }
    ++done;
    BOOST_TEST_INFO_SCOPE(space.to_text());
    const Basis basis(space);
    expect(row_sums(gram_matrix(basis)),
           basis.integrals(space.knot(0), space.knot(space.interval_count()), {20}), 14);
    expect(row_sums(gram_matrix(basis, {0, 1})), std::vector<Exact>(basis.size(), 0), 12);
  }
}

BOOST_AUTO_TEST_CASE(a_closed_space_wraps_around) {
  const Basis hats(Space::from_text("knots = [0, 1, 2, 3, 4]\ndegree = 1\nmultiplicities = 1\n"
                                    "closed = true"));
  const SparseMatrix mass = gram_matrix(hats);
  BOOST_TEST(mass.entries.size() == 12U);
  expect_entry(mass.at(0, 3), "1/6", 15);
  expect_entry(extraction_matrix(hats).at(0, 7), 1, 15);
  const std::vector<Exact> points{"3.25", "-0.75"};
  const SparseMatrix values = collocation_matrix(hats, points);
  expect_entry(values.at(0, 0), "1/4", 15);
  expect_entry(values.at(1, 3), "3/4", 15);
}

BOOST_AUTO_TEST_CASE(different_dimensions_and_a_jump) {
  const Basis basis(Space::from_text("knots = [0, 1, 2, 3]\ndegree = [1, 2, 0]\n"
                                     "smoothness = [1, -1]"));
  BOOST_TEST(to_matrix_market(extraction_matrix(basis), 3) ==
             "%%MatrixMarket matrix coordinate real general\n4 6 8\n1 1 1\n1 2 0.3333\n"
             "1 3 0.3333\n2 2 0.6667\n2 3 0.6667\n2 4 1\n3 5 1\n4 6 1\n");
  expect_entry(gram_matrix(basis).at(3, 3), 1, 15);
  BOOST_TEST(is_exactly_zero(interval(gram_matrix(basis).at(2, 3))));
}

BOOST_AUTO_TEST_CASE(small_values_keep_their_digits) {
  const Basis cubics(space_of({0, 1}, "1, t, t^2, t^3"));
  const std::vector<Exact> points{"1 - 1e-12"};
  expect_entry(collocation_matrix(cubics, points).at(0, 0), "1e-36", 15);
  expect_entry(collocation_matrix(cubics, points, {.derivative = 1}).at(0, 0), "-3e-24", 15);
  BOOST_TEST(collocation_matrix(cubics, points, {.derivative = 4}).entries.empty());
}

BOOST_AUTO_TEST_CASE(bad_requests) {
  const Basis lines(space_of({0, 1}, "1, t"));
  const std::vector<Exact> outside{2};
  BOOST_CHECK_EXCEPTION((void)gram_matrix(lines, {-1, 0}), InputError, says("derivative"));
  BOOST_CHECK_EXCEPTION((void)extraction_matrix(lines, {0}), InputError, says("digits"));
  BOOST_CHECK_EXCEPTION((void)collocation_matrix(lines, outside), InputError, says("outside"));
  BOOST_CHECK_EXCEPTION((void)collocation_matrix(lines, {}, {.level = 1}), InputError,
                        says("level"));
  BOOST_CHECK_EXCEPTION((void)gram_matrix(lines).at(2, 0), InputError, says("no entry"));
  BOOST_CHECK_THROW((void)gram_matrix(lines, {.monitor = {.cancelled = [] { return true; }}}),
                    Cancelled);
  for (const auto& [option, value] :
       {std::pair("--derivatives", "1"), {"--derivatives", "1,-1"}, {"--at", "0"}}) {
    const Run run = run_cli({"matrix", "-", option, value}, "knots = [0, 1]\ndegree = 1");
    BOOST_TEST(run.exit_code == 2);
    BOOST_TEST(run.err.find(option) != std::string::npos);
    BOOST_TEST(run.out.empty());
  }
}

BOOST_AUTO_TEST_CASE(an_unsuitable_space_gives_a_warning) {
  const Run run = run_cli({"matrix", "-", "--digits", "3"},
                          "knots = [0, 2, '2*pi']\nsections = '1, cos x, sin x'\n");
  BOOST_TEST(run.exit_code == 1);
  BOOST_TEST(run.out.find("1 1 nan\n") != std::string::npos);
  BOOST_TEST(run.err.find("not suitable") != std::string::npos);
  BOOST_TEST(run.err.find("does not exist") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
