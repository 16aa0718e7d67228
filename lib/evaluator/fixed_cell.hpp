#pragma once

#include "basis/segment.hpp"

#include <ecspline/detail/float_parts.hpp>

#include <bit>
#include <functional>
#include <memory_resource>

namespace ecspline::detail {

/// One place of a sum of long integers, with the carries that it owes to the next.
struct SumPlace {
  Word word = 0;
  Word carries = 0;

  void add(Word term) { carries += __builtin_add_overflow(word, term, &word) ? 1 : 0; }
};

/// Polynomials on [-1, 1] in fixed point, which give numbers of one format. High terms are small,
/// so they take few words, and no step shifts, normalises or allocates.
class FixedCell {
public:
  /// Room for the work of evaluate(), which grows as needed.
  struct Scratch {
    explicit Scratch(std::pmr::memory_resource* memory) : words(memory), sums(memory) {}
    std::pmr::vector<Word> words;
    std::pmr::vector<SumPlace> sums;
  };

  /// Column j of `terms` has the coefficients of one polynomial by rising powers; their lower ends
  /// are taken. Its value, before it is rounded to the format, is within 5 * 2^tolerances[j].
  /// Throws InputError if a value could overflow.
  ///
  /// With `sum_is_one` the tolerances are equal, and the last polynomial is taken to be 1 less the
  /// others, which saves its products. The bound of each is then 2^sum_bits(size()) times as large.
  FixedCell(NumberMatrix terms, std::span<const long> tolerances, bool sum_is_one,
            const NumberFormat& format);

  static long sum_bits(std::size_t count) { return std::bit_width(count - 1); }

  [[nodiscard]] std::size_t size() const { return scales_.size(); }
  /// The words that an argument needs.
  [[nodiscard]] std::size_t argument_words() const { return lengths_.front(); }

  /// Calls `put` with `offset` + j and the value of polynomial j. The size of the argument is the
  /// fraction in `argument`, which may be off by 4 units of its last place.
  void evaluate(std::span<const Word> argument, bool negative, const NumberFormat& format,
                Scratch& scratch, std::size_t offset,
                const std::function<void(std::size_t, const FloatParts&)>& put) const;

private:
  /// The integers of one polynomial count multiples of 2^binary * 10^decimal.
  struct Scale {
    long binary = 0;
    long decimal = 0;
  };

  std::vector<Scale> scales_;
  /// The polynomials that have terms past the constant: all, or all but the last.
  std::size_t computed_;
  /// A result with no more bits than this counts as zero.
  long noise_bits_ = 0;
  /// For each power, the words of each coefficient. They never rise.
  std::vector<std::uint32_t> lengths_;
  /// By power, then by polynomial.
  std::vector<Word> magnitudes_;
  std::vector<std::uint8_t> signs_;
};

} // namespace ecspline::detail
