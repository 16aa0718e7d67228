#pragma once

#include "evaluator/exponential_jets.hpp"
#include "number/allowance.hpp"

#include <ecspline/detail/cell_table.hpp>

#include <map>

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
  /// Borrows `tables`, one for each order of derivative from 0 up, and `monitor`.
  DoubleFitter(std::span<CellTable<double>> tables, const Allowance& allowance);

  enum class Outcome : std::uint8_t { fitted, needs_bits, declined };

  [[nodiscard]] bool takes(const SectionForm& form) const;
  /// Appends cells to the tables if the outcome is `fitted`, and otherwise leaves them as they
  /// were.
  Outcome fit(const Segment& basis, const Expression& length, const CellTarget& target);
  Outcome fit(const FineSegment& basis, const CellTarget& target);

private:
  class Interval;
  /// Fills a jet at a point, in a unit.
  using Source = std::function<void(double x, double unit, Matrix<FineBall>& jet)>;

  const SectionEquation& equation_of(const SectionForm& form);
  /// For `size` functions of a section.
  Outcome attempt(const SectionForm& form, std::size_t size, const CellTarget& target,
                  const Source& source);

  std::span<CellTable<double>> tables_;
  const Allowance* allowance_;
  std::map<const SectionForm*, SectionEquation> equations_;
  std::vector<Ball> inverse_factorials_;
};

} // namespace ecspline::detail
