#pragma once

#include "number/allowance.hpp"

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

// The one driver of adaptive subdivision. The caller says what settles a part and where to cut one
// that is not settled. The driver keeps the order, the limits and the polling.

namespace ecspline::detail {

struct SubdivisionLimits {
  /// How many parts may be cut at an effort of 1.
  double cuts = 0;
  /// How often a part may descend from a cut.
  long depth = std::numeric_limits<long>::max();
  /// Otherwise each part is finished before the next, so that settled parts come in order.
  bool level_by_level = false;
};

/// What a visit did with its part.
template <class Part>
struct Step {
  static Step settled() { return {}; }
  static Step stop() { return {{}, true}; }
  /// Into parts that cover it, in their order.
  static Step cut(std::vector<Part> parts) { return {std::move(parts)}; }
  static Step cut(std::array<Part, 2> parts) {
    return {{std::make_move_iterator(parts.begin()), std::make_move_iterator(parts.end())}};
  }
  static Step cut(Part first, Part second) {
    return cut(std::array<Part, 2>{std::move(first), std::move(second)});
  }

  std::vector<Part> parts{};
  bool stops = false;
};

enum class Coverage : std::uint8_t { complete, stopped, out_of_cuts, too_deep };

template <class Part>
struct Subdivision {
  Coverage coverage = Coverage::complete;
  /// The part at which it ended, unless it is complete.
  std::optional<Part> last{};
  long cuts = 0;

  /// Whether settled parts cover the whole. Nothing else is a proof.
  [[nodiscard]] bool complete() const { return coverage == Coverage::complete; }
};

/// Calls `visit` on `whole`, and on each part that a Step cuts off. Throws Cancelled.
template <class Part, class Visit>
[[nodiscard]] Subdivision<Part> subdivide(Part whole, const SubdivisionLimits& limits,
                                          const Allowance& allowance, const Visit& visit) {
  struct Pending {
    Part part;
    long depth;
  };
  // The next part is the last of `pending`. Level by level, cuts wait in `deeper`, in order.
  std::vector<Pending> pending;
  std::vector<Pending> deeper;
  Pending current{std::move(whole), 0};
  for (long cuts = 0;; pending.pop_back()) {
    poll(allowance);
    Step<Part> step = visit(static_cast<const Part&>(current.part));
    if (step.stops) {
      return {Coverage::stopped, std::move(current.part), cuts};
    }
    if (!step.parts.empty()) {
      if (const bool spent = ++cuts > allowance.scaled(limits.cuts);
          spent || current.depth >= limits.depth) {
        return {spent ? Coverage::out_of_cuts : Coverage::too_deep, std::move(current.part), cuts};
      }
      for (Part& part : step.parts) {
        deeper.push_back({std::move(part), current.depth + 1});
      }
    }
    for (const bool now = !limits.level_by_level || pending.empty(); now && !deeper.empty();
         deeper.pop_back()) {
      pending.push_back(std::move(deeper.back()));
    }
    if (pending.empty()) {
      return {Coverage::complete, std::nullopt, cuts};
    }
    current = std::move(pending.back());
  }
}

} // namespace ecspline::detail
