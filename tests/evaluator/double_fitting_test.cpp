// The cells that are fitted in the arithmetic of doubles, against closed forms in MPFI.

#include "evaluator/double_fitting.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace ecspline::test {
namespace {

using detail::Function;
using detail::MpInterval;

MpInterval in_many_bits(double value) {
  return {detail::Rational(value), 320};
}

/// c0 + c1 t + c2 exp(a t) + exp(b t) (c3 cos(w t) + c4 sin(w t)), for several sets of c.
struct Waves {
  double a;
  double b;
  double w;
  detail::Matrix<detail::FineBall> weights;

  [[nodiscard]] detail::SectionEquation equation() const {
    // z^2 (z - a) (z^2 - p z + q)
    const MpInterval root = in_many_bits(a);
    const MpInterval p = in_many_bits(2 * b);
    const MpInterval q = square(in_many_bits(b)) + square(in_many_bits(w));
    return {{{{}, true, false, 1}, {{{a}, {}}, false, false, 1}, {{{b}, {w}}, false, true, 1}},
            {MpInterval(), MpInterval(), -root * q, q + root * p, -p - root, in_many_bits(1)}};
  }

  [[nodiscard]] MpInterval derivative(std::size_t j, std::size_t order, double x) const {
    const MpInterval t = in_many_bits(x);
    const auto c = [&](std::size_t g) { return in_many_bits(weights(g, j).high); };
    MpInterval cosine = c(3);
    MpInterval sine = c(4);
    for (std::size_t k = 0; k < order; ++k) {
      const MpInterval next = cosine * in_many_bits(b) + sine * in_many_bits(w);
      sine = sine * in_many_bits(b) - cosine * in_many_bits(w);
      cosine = next;
    }
    const MpInterval angle = in_many_bits(w) * t;
    const MpInterval line = order == 0 ? c(0) + c(1) * t : (order == 1 ? c(1) : MpInterval());
    return line +
           c(2) * integer_power(in_many_bits(a), static_cast<long>(order)) *
               elementary(Function::exp, in_many_bits(a) * t) +
           elementary(Function::exp, in_many_bits(b) * t) *
               (cosine * elementary(Function::cos, angle) +
                sine * elementary(Function::sin, angle));
  }
};

using Cells = detail::CellTable<double>;

double cell_value(const Cells& table, const detail::Cell& cell, std::size_t j, double x) {
  const double s = (x - table.at(cell, Cells::origin)) * table.at(cell, Cells::scale);
  double sum = 0;
  for (std::size_t k = 0; k < cell.terms; ++k) {
    sum = sum * s + (&table.at(cell, Cells::coefficients))[k * table.layout.size + j];
  }
  return sum;
}

/// At the ends of each cell, where its error is largest, and at its origin.
void expect_cells_within_bound(const Waves& waves, const Cells& table, std::size_t order,
                               double length) {
  for (std::size_t j = 0; j < table.layout.size; ++j) {
    double size = order == 0 ? 1 : 0;
    double error = 0;
    double covered = 0;
    for (const detail::Cell& cell : table.layout.cells) {
      BOOST_REQUIRE(table.at(cell, Cells::lowest) == covered);
      covered = table.at(cell, Cells::highest);
      for (const double x :
           {table.at(cell, Cells::lowest), table.at(cell, Cells::origin), covered}) {
        const MpInterval truth = waves.derivative(j, order, x);
        size = std::max(size, magnitude(truth));
        error = std::max(error, magnitude(in_many_bits(cell_value(table, cell, j, x)) - truth));
      }
    }
    BOOST_TEST(covered == length);
    BOOST_TEST(error <= 45 * std::numeric_limits<double>::epsilon() * size);
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(cells_of_doubles_keep_their_bound) {
  using detail::DoubleFitter;
  const detail::FloatGuard guard;
  std::mt19937 random(21);
  const auto up_to = [&](double most) {
    return most * (static_cast<int>(random() % 2001) - 1000) / 1000;
  };
  constexpr std::size_t functions = 2;
  for (int round = 0; round < 40; ++round) {
    BOOST_TEST_INFO_SCOPE("round " << round);
    const double length =
        std::ldexp(1.5 + up_to(0.5), round % 2 == 0 ? 0 : static_cast<int>(up_to(60)));
    const double rate = (round % 4 < 2 ? 2 : 30) / length;
    Waves waves{up_to(rate), up_to(rate), up_to(rate), {5, functions, {}}};
    for (std::size_t k = 0; k < 5 * functions; ++k) {
      waves.weights.data()[k] = {up_to(k / functions == 1 ? 1 / length : 1)};
    }
    const detail::SectionEquation equation = waves.equation();
    detail::ExponentialJets jets(equation, waves.weights);
    std::vector<Cells> tables(3, Cells{{}, {functions, false, {}}});
    const detail::Allowance allowance;
    DoubleFitter fitter(tables, allowance);
    const auto fit = [&](double blur) {
      return fitter.fit(equation, functions, {0, length},
                        [&](double x, double unit, detail::Matrix<detail::FineBall>& jet) {
                          jets.fill({x}, unit, jet);
                          jet(1, 0).rad += blur * magnitude(jet(1, 0));
                        });
    };
    // A source that is too coarse leaves nothing behind.
    BOOST_TEST((fit(1) == DoubleFitter::Outcome::needs_bits));
    BOOST_TEST(tables[0].numbers.size() + tables[2].layout.cells.size() == 0U);
    BOOST_REQUIRE((fit(0) == DoubleFitter::Outcome::fitted));
    for (std::size_t order = 0; order < tables.size(); ++order) {
      expect_cells_within_bound(waves, tables[order], order, length);
    }
  }
}

} // namespace ecspline::test
