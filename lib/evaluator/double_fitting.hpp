#pragma once

#include "evaluator/exponential_jets.hpp"
#include "number/allowance.hpp"

#include <ecspline/detail/cell_table.hpp>

namespace ecspline::detail {

/// Where the cells of one interval go.
struct CellTarget {
  /// The doubles to be covered.
  double lowest = 0;
  double highest = 0;
  /// That of the cells, and how many zeros stand between it and the interval's own functions.
  std::size_t first_function = 0;
  std::size_t before = 0;
};

/// Fits cells of doubles to exponential polynomials, for all derivatives at once and almost without
/// MPFI. It gives the same bound as fit_cells, and leaves the extreme cases to that.
class DoubleFitter {
public:
  /// Borrows `tables`, one for each order of derivative from 0 up, and `allowance`.
  DoubleFitter(std::span<CellTable<double>> tables, const Allowance& allowance);

  enum class Outcome : std::uint8_t { fitted, needs_bits, declined };

  /// Fills a jet at a point, in a unit.
  using Source = std::function<void(double x, double unit, Matrix<FineBall>& jet)>;

  /// Whether a section may have this dimension.
  [[nodiscard]] bool takes(std::size_t dimension) const;
  /// For `size` functions that solve `equation`. Appends cells to the tables if the outcome is
  /// `fitted`, and otherwise leaves them as they were.
  Outcome fit(const SectionEquation& equation, std::size_t size, const CellTarget& target,
              const Source& source);

private:
  class Interval;

  std::span<CellTable<double>> tables_;
  const Allowance* allowance_;
  std::vector<Ball> inverse_factorials_;
};

} // namespace ecspline::detail
