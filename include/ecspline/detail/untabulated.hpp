#pragma once

#include <ecspline/basis.hpp>

#include <cstddef>
#include <optional>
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
  [[nodiscard]] Basis table_basis(const Basis& basis) const;
  [[nodiscard]] int table_derivative() const {
    return first_order_ > 0 ? static_cast<int>(first_order_) - 1 : 0;
  }

  /// The orders from this one on have no table.
  [[nodiscard]] std::size_t first_order() const { return first_order_; }
  [[nodiscard]] std::size_t order_count() const { return order_count_; }

  /// `size` functions from `first` on, with errors far below `epsilon`. A point outside the domain
  /// counts as its end.
  [[nodiscard]] std::vector<Enclosure> values(const Exact& x, std::size_t order, Side side,
                                              std::size_t first, std::size_t size,
                                              const Exact& epsilon) const;

private:
  /// Kept only if it is needed.
  std::optional<Basis> basis_;
  std::size_t order_count_;
  std::size_t first_order_;
};

/// Throws InputError.
[[noreturn]] void throw_untabulated(std::size_t order);

} // namespace ecspline::detail
