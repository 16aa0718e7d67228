#pragma once

#include "number/allowance.hpp"
#include "section/finding.hpp"
#include "spline/derived_space.hpp"

#include <ecspline/check.hpp>

#include <span>

namespace ecspline::detail {

/// One step of the cascade.
struct Stage {
  enum class Kind : std::uint8_t {
    doubles,
    intervals, ///< MPFI with `bits`.
    rationals, ///< Exact, with numbers of at most `bits`.
    symbolic,  ///< Ties by Calcium, beside enclosures with `bits`.
  };
  Kind kind = Kind::doubles;
  long bits = 53;

  [[nodiscard]] bool is_interval() const {
    return kind == Kind::doubles || kind == Kind::intervals;
  }
};

/// Throws InputError unless `bits` is from `least` to 2^24.
void require_bits(long bits, long least);

/// Intervals alone, at this precision.
Stage interval_stage(long bits);

/// The whole cascade. Interval stages below `first_bits` are left out, for a caller who knows
/// that they cannot succeed. A test that sees how many bits it lacks puts in a rung of its own.
std::vector<Stage> cascade_stages(long max_bits, long first_bits = 53);

struct Outcome {
  Verdict verdict = Verdict::undecided;
  /// The stage that decided, or the last interval stage that was tried.
  Stage stage{};
  /// The failure, or the sign that stayed open.
  std::optional<Finding> finding{};
  Method method = Method::levels;
};

/// A test of the knots, for a space whose sections are proved.
enum class Test : std::uint8_t {
  crossings,
  levels,
  levels_by_transitions, ///< With no use of knot removal.
};

// All of these expect a FloatGuard, and throw Cancelled when the monitor asks.

/// Whether the tested space of each patch is EC. No patch may name a parameter.
Outcome decide_sections(const std::vector<Patch>& patches, const std::vector<Stage>& stages,
                        const Allowance& allowance = {});
Outcome decide_sections(const DerivedSpace& space, const std::vector<Stage>& stages,
                        const Allowance& allowance = {});

/// `known` is what the first stage finds in the first windows, for a caller who has run it there.
Outcome decide_knots(const DerivedSpace& space, Test test, const std::vector<Stage>& stages,
                     const Allowance& allowance = {}, std::span<const Findings> known = {});

/// The stage to report for a verdict on the knots: that of the sections, if they needed more bits.
Stage later_stage(const Stage& sections, const Stage& knots);

/// Narrows the enclosure of a failing entry until it has enough digits to be quoted. The verdict
/// and the stage that proved it stay.
void sharpen(const Instance& instance, Outcome& outcome, const Allowance& allowance);

} // namespace ecspline::detail
