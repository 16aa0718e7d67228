#pragma once

#include <ecspline/basis.hpp>

#include <cstddef>
#include <vector>

// The insides of Evaluator. Nothing here is public API.

namespace ecspline::detail {

/// Next to an end of a quasi section, a derivative may be unbounded, or too steep for a table of
/// polynomials. This finds the orders for which that is so, and takes them from the certified
/// basis.
class Untabulated {
public:
  /// `wide` is for the formats in which even a power such as t^(7/2) would need too many cells.
  Untabulated(const Basis& basis, int max_derivative, bool wide);

  /// What to make tables of. If no order suits them, polynomial splines that lie as the basis does.
  [[nodiscard]] const Basis& table_basis() const { return table_basis_; }
  [[nodiscard]] int table_derivative() const { return table_derivative_; }

  /// The orders from this one on have no table.
  [[nodiscard]] std::size_t first_order() const { return first_order_; }
  [[nodiscard]] std::size_t order_count() const { return order_count_; }

  /// `size` functions from `first` on, with errors far below `epsilon`. A point outside the domain
  /// counts as its end.
  [[nodiscard]] std::vector<Enclosure> values(const Exact& x, std::size_t order, Side side,
                                              std::size_t first, std::size_t size,
                                              const Exact& epsilon) const;

private:
  Basis basis_;
  Basis table_basis_;
  int table_derivative_;
  std::size_t order_count_;
  std::size_t first_order_;
};

/// Throws InputError.
[[noreturn]] void throw_untabulated(std::size_t order);

} // namespace ecspline::detail
