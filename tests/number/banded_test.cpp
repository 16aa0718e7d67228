#include "number/banded.hpp"
#include "number/float_guard.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace {

using namespace ecspline::detail;

/// Solves a random system Cᵀ C x = b with a known x, and returns the fewest bits that are known.
template <class T>
long bits_of_random_solution(std::mt19937& random, std::size_t size, std::size_t width, bool cyclic,
                             const T& like) {
  const auto draw = [&]() -> Rational {
    return Rational(static_cast<long>(random() % 19) - 9) / 7;
  };
  std::vector<Rational> x(size);
  std::vector<Rational> b(size);
  std::ranges::generate(x, [&] { return Rational(draw() + 2); });
  SymmetricBand<T> matrix(size, width, cyclic, like);
  for (std::size_t first = 0; first < size; ++first) {
    std::vector<Rational> row(std::min(width, cyclic ? size : size - first));
    std::ranges::generate(row, draw);
    row[0] = 2 * static_cast<long>(width);
    for (std::size_t i = 0; i < row.size(); ++i) {
      for (std::size_t j = 0; j < row.size(); ++j) {
        b[(first + i) % size] += row[i] * row[j] * x[(first + j) % size];
        if (j <= i) {
          T& entry = matrix((first + i) % size, (first + j) % size);
          entry = entry + constant(like, Rational(row[i] * row[j]));
        }
      }
    }
  }
  Matrix<T> sides = Matrix<T>::zero(size, 1, like);
  for (std::size_t i = 0; i < size; ++i) {
    sides(i, 0) = constant(like, b[i]);
  }
  const std::optional<Matrix<T>> found = solve_positive_definite(matrix, sides, {});
  BOOST_REQUIRE(found);
  long bits = precision(like);
  for (std::size_t i = 0; i < size; ++i) {
    const MpInterval value = to_interval((*found)(i, 0));
    BOOST_REQUIRE(lower_rational(value) <= x[i] && x[i] <= upper_rational(value));
    bits = std::min(bits, known_bits(value));
  }
  return bits;
}

template <class T>
bool is_solved(const Rational& off_diagonal, const T& like) {
  SymmetricBand<T> matrix(2, 2, false, like);
  matrix(0, 0) = matrix(1, 1) = constant(like, 1);
  matrix(0, 1) = constant(like, off_diagonal);
  return solve_positive_definite(matrix, Matrix<T>(2, 1, constant(like, 1)), {}).has_value();
}

/// Solves C x = d both ways, where C is bidiagonal, nearly singular, and scaled by 2^`scale` in
/// every other column. Returns how many of the ways gave an enclosure, each of which must hold x.
template <class T>
int enclosures_of_hard_solution(std::mt19937& random, long closeness, long scale, const T& like) {
  constexpr std::size_t size = 6;
  const auto draw = [&] { return Rational(Rational(random() % 9 + 1) / 7); };
  const auto unit = [&](std::size_t j) { return two_to_the(j % 2 == 0 ? 0 : scale); };
  std::vector<Rational> x(size);
  Matrix<T> c = Matrix<T>::zero(size, size, like);
  Matrix<T> d = Matrix<T>::zero(size, 1, like);
  for (std::size_t i = 0; i < size; ++i) {
    x[i] = draw() / unit(i);
    const Rational diagonal = draw() * unit(i) * two_to_the(i == 3 ? -closeness : 0);
    const Rational below = i > 0 ? Rational(draw() * unit(i - 1)) : Rational(0);
    const std::size_t before = i > 0 ? i - 1 : 0;
    c(i, before) = constant(like, below);
    c(i, i) = constant(like, diagonal);
    d(i, 0) = constant(like, Rational(diagonal * x[i] + below * x[before]));
  }
  const Matrix<T> product = c.transposed() * c;
  SymmetricBand<T> matrix(size, 2, false, like);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = matrix.first_column(i); j <= i; ++j) {
      matrix(i, j) = product(i, j);
    }
  }
  const auto misfit = [&](const Matrix<T>& guess) {
    Matrix<T> gap = c * guess;
    for (std::size_t i = 0; i < size; ++i) {
      gap(i, 0) = d(i, 0) - gap(i, 0);
    }
    return Misfit<T>{c.transposed() * gap, {(gap.transposed() * gap)(0, 0)}};
  };
  int count = 0;
  for (const std::optional<Matrix<T>>& found :
       {solve_positive_definite(matrix, c.transposed() * d, {}),
        solve_by_normal_equations<T>(matrix, c.transposed() * d, misfit, {})}) {
    for (std::size_t i = 0; found && i < size; ++i) {
      const MpInterval value = to_interval((*found)(i, 0));
      BOOST_REQUIRE(lower_rational(value) <= x[i] && x[i] <= upper_rational(value));
    }
    count += found ? 1 : 0;
  }
  return count;
}

} // namespace

BOOST_AUTO_TEST_SUITE(banded)

BOOST_AUTO_TEST_CASE(encloses_the_solution_and_loses_few_bits_at_any_size) {
  const FloatGuard guard;
  std::mt19937 random(15);
  for (const std::size_t size : {1, 2, 3, 5, 9, 400}) {
    for (const std::size_t width : {1, 2, 4}) {
      for (const bool cyclic : {false, true}) {
        BOOST_TEST(bits_of_random_solution(random, size, width, cyclic, FineBall{}) > 75);
        BOOST_TEST(bits_of_random_solution(random, size, width, cyclic, MpInterval(128)) > 99);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(an_enclosure_holds_up_to_singularity_overflow_and_underflow) {
  const FloatGuard guard;
  std::mt19937 random(22);
  for (const long scale : {0, 100, -100, 240, -240, 490, -490, 530, -530, 1100, -1100}) {
    for (long closeness = 0; closeness <= 70; closeness += 5) {
      const int fine = enclosures_of_hard_solution(random, closeness, scale, FineBall{});
      const int wide = enclosures_of_hard_solution(random, closeness, scale, MpInterval(128));
      BOOST_TEST((closeness > 20 || (wide == 2 && (fine == 2 || std::abs(scale) > 100))));
    }
  }
}

BOOST_AUTO_TEST_CASE(refuses_what_is_not_proved_positive_definite) {
  const FloatGuard guard;
  for (const Rational& excess : {Rational(0), two_to_the(-60), two_to_the(-120), Rational(3)}) {
    BOOST_TEST(!is_solved(1 + excess, FineBall{}));
    BOOST_TEST(!is_solved(1 + excess, MpInterval(128)));
  }
  BOOST_TEST(is_solved(1 - two_to_the(-60), FineBall{}));
  BOOST_TEST(!is_solved(1 - two_to_the(-200), MpInterval(128)));
  BOOST_TEST(is_solved(1 - two_to_the(-200), MpInterval(256)));
  BOOST_TEST(!is_solved(two_to_the(2000), FineBall{}));
}

BOOST_AUTO_TEST_SUITE_END()
