#pragma once

#include <algorithm>
#include <cstddef>

// Where proofs give up. Running out makes an answer undecided or less sharp, and never wrong.
// Budgets count operations and not seconds, so that an answer does not depend on the machine.
// Limits on input, and crossovers between algorithms, stay with the code that they steer.

namespace ecspline::detail {
namespace budget {

// One constant.
inline constexpr long constant_bits = 65536;
inline constexpr long long_constant_bits = 4096; ///< For a text of more than 4096 bytes.
inline constexpr long constant_tie_bits = 1024;  ///< The enclosure that must agree with a zero.

// One section.
inline constexpr long piece_depth = 1100;                ///< Halvings: past the range of doubles.
inline constexpr double sign_cuts = 20'000;              ///< For one sign or domain condition.
inline constexpr long wronskian_pieces = 1000;           ///< Up to 64 bits and dimension 6.
inline constexpr long wronskian_piece_bits = 1'000'000;  ///< Pieces times bits, above 64 bits.
inline constexpr std::size_t independence_orders = 2048; ///< Derivatives that show a dependence.
inline constexpr std::size_t independence_terms = 256;   ///< In an entry of an exact elimination.

// The cascade, whose last precision is the caller's option.
inline constexpr long cascade_bits = 1L << 24; ///< The most that the option may ask for.
inline constexpr std::size_t window_bytes = std::size_t{4} << 30;
/// After a failure is proved, the bits spent on signs that would be reported before it.
inline constexpr long least_reason_bits = 256;
inline constexpr long most_reason_bits = 4096;
inline constexpr std::size_t sharpened_intervals = 2000; ///< Solved again to quote more digits.
/// A tie of the derivatives is no tie of the space, so it is not worth a high precision.
inline constexpr long shortcut_bits = 1024;
/// The size of a fraction: early in the cascade, at its end, and however large the system is.
inline constexpr long early_rational_bits = 1L << 13;
inline constexpr long rational_bits = 1L << 20;
inline constexpr std::size_t least_rational_bits = 4096;
inline constexpr std::size_t rational_work = std::size_t{1} << 26; ///< Operations times bits.
inline constexpr long early_tie_bits = 16384; ///< The enclosure that must agree with an early zero.

// Values of bases.
inline constexpr long value_bits = 1L << 22;
inline constexpr std::size_t interval_models = 50'000; ///< Polynomials tried on one interval.

// Integrals and error bounds on one tile of a projection.
inline constexpr double tile_cuts = 25'000;
inline constexpr double tile_work = 2e9;         ///< Squared orders of series, times their words.
inline constexpr double rough_parts = 512;       ///< Not smooth and of one size, on a surface.
inline constexpr double rough_point_nodes = 6e6; ///< Around such parts, times their words.
inline constexpr double fold_cuts = 2000;      ///< To follow creases, and to balance exponentials.
inline constexpr double polynomial_cuts = 1e5; ///< For the largest size of one polynomial.
inline constexpr double removable_points = 2000;   ///< Of one function, on its whole domain.
inline constexpr std::size_t condition_ties = 200; ///< Exact signs, for one domain condition.

// The precisions of a search. Those next to an end follow from the digits that are asked for.
inline constexpr long search_bits = 16384;  ///< For a sign that the search cannot do without.
inline constexpr long probe_bits = 2048;    ///< For a point check, unless more is called for.
inline constexpr long start_bits = 256;     ///< For one that only seeks a start.
inline constexpr long stretch_bits = 1024;  ///< For the jumps over a stretch, away from a zero.
inline constexpr long root_bits = 1L << 15; ///< To tell whether a zero is rational.
inline constexpr long guard_tie_bits = 512; ///< The enclosure that must agree with a zero.

// One end of a search, at an effort of 1. Work counts interval products, and a step is one interval
// or one piece of a section in a point check. A guard that still fails past these is given up, and
// sampling takes over.
inline constexpr double end_work = 1e7;            ///< Tripled once there is a target.
inline constexpr double failures = 600;            ///< Steps that one guard may block.
inline constexpr double failures_if_monotone = 40; ///< Point checks can prove such an end.
inline constexpr double free_failures = 12;        ///< Allowed even when the work is spent.
inline constexpr double stretch_cuts = 256;        ///< Of a section, for one stretch.
inline constexpr double sampling_steps = 2000;
inline constexpr double extra_digits = 100; ///< For a bracket whose sides are both suitable.

// Seeking a suitable start, cell by cell.
inline constexpr double start_work = 2e7;
inline constexpr double start_cells = 2000;
inline constexpr double cell_steps = 500;

} // namespace budget
} // namespace ecspline::detail
