#pragma once

#include "basis/segment.hpp"
#include "number/point_register.hpp"
#include "spline/instance.hpp"

#include <ecspline/basis.hpp>

namespace ecspline::detail {

/// Places floating-point numbers among the exact knots of a space. The interval is always the true
/// one, whatever the radix and the precision of the number.
class KnotSearch {
public:
  /// Room for the work of one thread. It remembers the last interval.
  class Scratch {
  public:
    Scratch(const KnotSearch& search, std::pmr::memory_resource* memory)
        : point_(search.precision_, memory), position_(search.position_words_, memory) {}

  private:
    friend class KnotSearch;
    PointRegister point_;
    std::pmr::vector<Word> position_;
    std::size_t interval_ = 0;
  };

  struct Found {
    std::size_t interval = 0;
    /// The part of the interval that is left of the point: a fraction below 1, in the Scratch.
    std::span<const Word> position;
  };

  /// A position is within 2^(1 - bits) of the truth. `instance` must outlive the search.
  /// Throws InputError if an end of the domain is beyond the range of `format`.
  KnotSearch(const Instance& instance, const NumberFormat& format, long bits);

  /// The ends of the domain, rounded to nearest.
  [[nodiscard]] const StoredFloat& lower() const { return ends_[0]; }
  [[nodiscard]] const StoredFloat& upper() const { return ends_[1]; }

  /// Throws InputError for a point outside the domain, but for what its ends round to.
  [[nodiscard]] Found find(const FloatParts& x, Side side, Scratch& scratch) const;

private:
  /// The sign of x - knot, where the Scratch holds x.
  [[nodiscard]] int side_of(std::size_t knot, const FloatParts& x, const Scratch& scratch) const;
  [[nodiscard]] Found at_knot(std::size_t knot, Side side, Scratch& scratch) const;
  [[nodiscard]] Found beyond_end(std::size_t knot, const FloatParts& x, Side side,
                                 Scratch& scratch) const;

  const Instance& instance_;
  std::size_t position_words_;
  long precision_ = 0;
  /// Each holds its knot, and every number that a point equal to the knot can be loaded as.
  Numbers fences_;
  Numbers inverse_lengths_;
  std::array<StoredFloat, 2> ends_;
  /// The lowest and the highest point that count as an end.
  std::array<Rational, 2> limits_;
};

} // namespace ecspline::detail
