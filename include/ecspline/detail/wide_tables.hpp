#pragma once

#include <ecspline/detail/cell_table.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

// The insides of Evaluator for Boost's floats. Nothing here is public API.

namespace ecspline::detail {

/// The basis and its derivatives as polynomials in fixed point. All arithmetic is the library's,
/// so it is the same for every type of one format. Immutable and cheap to copy.
class WideTables {
public:
  WideTables(const Basis& basis, int max_derivative, const NumberFormat& format,
             const EvaluatorOptions& options);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] const NumberFormat& format() const;
  [[nodiscard]] FloatParts lower() const;
  [[nodiscard]] FloatParts upper() const;
  /// The format's radix^(1 - digits).
  [[nodiscard]] StoredFloat epsilon() const;

  /// For each k below first.size(), takes `point`(k), and gives `put` the values from k * size()
  /// on.
  void evaluate(std::size_t order, Side side, std::span<std::size_t> first,
                const std::function<FloatParts(std::size_t)>& point,
                const std::function<void(std::size_t, const FloatParts&)>& put) const;

private:
  struct State;
  std::shared_ptr<const State> state_;
};

} // namespace ecspline::detail
