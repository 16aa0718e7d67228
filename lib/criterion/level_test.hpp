#pragma once

#include "criterion/levels.hpp"
#include "section/section_proof.hpp"
#include "spline/extraction.hpp"
#include "spline/window.hpp"

// The monotonicity test of Beccari and Casciola.

namespace ecspline::detail {

/// Calls `visit(level, row, column, entry)` for the entries of an interval that are not zero by
/// construction, in the order of reporting. It returns whether the next level is still wanted.
template <class T, class Visit>
void visit_entries(const Matrix<T>& first, EndMultiplicities ends, Visit visit) {
  Levels<T> levels(first, ends);
  bool go_on = true;
  for (std::size_t level = 0; go_on; ++level) {
    for (std::size_t column = 0; column < levels.order(); ++column) {
      for (std::size_t row = 0; row < levels.order(); ++row) {
        if (!ends.structural_zero(levels.order(), row, column)) {
          go_on = visit(level, row, column, levels(row, column)) && go_on;
        }
      }
    }
    go_on = go_on && levels.advance();
  }
}

template <class T>
Findings scan_levels(const Extraction<T>& extraction, const Layout& layout, const Window& window,
                     const Allowance& allowance) {
  Findings found;
  for (const std::size_t function : extraction.singular()) {
    const Support support = layout.support(function);
    if (window.in_core(support.begin)) {
      keep_first(found.failure, {Finding::Kind::singular, 0,
                                 static_cast<std::size_t>(
                                     window.begin + static_cast<std::ptrdiff_t>(support.begin)),
                                 support.left_order});
    }
  }
  for (std::ptrdiff_t core = window.core_begin; core < window.core_end; ++core) {
    poll(allowance);
    const auto interval = static_cast<std::size_t>(core);
    const auto visit = [&](std::size_t level, std::size_t row, std::size_t column, const T& entry) {
      const Sign found_sign = sign(entry);
      if (found_sign == Sign::positive) {
        return !found.failure || std::pair(level + 1, interval) <
                                     std::pair(found.failure->level, found.failure->interval);
      }
      Finding finding{Finding::Kind::entry, level, interval, column, row, to_interval(entry)};
      if (found_sign != Sign::unknown) {
        keep_first(found.failure, std::move(finding));
        return false;
      }
      if (!is_defined(entry) && extraction.open_divisor()) {
        finding.kind = Finding::Kind::pivot;
        finding.value = to_interval(*extraction.open_divisor());
      }
      found.open_begin = found.open ? found.open_begin : interval;
      found.open_end = interval + 1;
      keep_first(found.open, std::move(finding));
      return false;
    };
    const std::size_t offset = window.offset(core);
    visit_entries(extraction.level(offset), layout.ends(offset), visit);
  }
  return found;
}

/// Tests the core of `window`, which `chain` spans.
template <class T>
Findings test_levels(const Chain<T>& chain, const Window& window, Solver solver,
                     const Allowance& allowance) {
  Extraction<T> extraction(chain, solver, allowance);
  Findings found = scan_levels(extraction, chain.layout(), window, allowance);
  // At a high order, the cause is far more often too few bits than a zero divisor.
  constexpr std::size_t largest_repaired_order = 12;
  if (!found.open || (found.failure && found.failure->precedes(*found.open)) ||
      !extraction.open_divisor() || chain.layout().largest_order() > largest_repaired_order) {
    return found;
  }
  extraction.repair();
  return scan_levels(extraction, chain.layout(), window, allowance);
}

/// Whether the tested space of a patch is EC on its closed interval.
template <IntervalNumber T>
Findings test_section(const Patch& patch, const Environment<T>& environment,
                      const Allowance& allowance) {
  const Join<T> join = [&](const std::vector<const LocalBasis<T>*>& pieces) {
    const Chain<T> chain = smooth_chain(pieces);
    const auto count = static_cast<std::ptrdiff_t>(pieces.size());
    return test_levels(chain, {0, 0, count, count}, choose_solver(chain), allowance);
  };
  return prove_section(patch, environment, join, allowance);
}

extern template Findings test_section(const Patch&, const Environment<Ball>&, const Allowance&);

} // namespace ecspline::detail
