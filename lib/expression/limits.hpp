#pragma once

#include "number/rational.hpp"

#include <cstddef>

namespace ecspline::detail {

/// Generators in one list.
inline constexpr std::size_t max_section_dimension = 64;
/// Brackets, functions and exponents inside one another.
inline constexpr std::size_t max_nesting = 200;
/// The depth of a parsed tree, which a long sum or product adds to without any nesting.
inline constexpr std::size_t max_tree_depth = 1000;
/// The decimal digits of a numerator or a denominator.
inline constexpr std::size_t max_number_digits = 100'000;
/// The bits of 10^max_number_digits.
inline constexpr std::size_t max_number_bits = 332'193;

[[noreturn]] void refuse_large_number();

/// Throws InputError if the numerator or the denominator is past the limit.
void require_within_limit(const Rational& value);

/// These throw InputError past max_tree_depth and max_nesting.
void require_tree_depth(std::size_t depth);
void require_nesting(std::size_t levels);

/// Keeps the total size of the numbers in a text proportional to its length. Without it, a file
/// that repeats "1e99999" would ask for thousands of times its own size.
class NumberBudget {
public:
  void earn(std::size_t text_bytes) { bits_ += bits_per_byte * text_bytes; }
  /// Throws InputError when the budget is used up.
  void spend(const Rational& value);

private:
  static constexpr std::size_t bits_per_byte = 16;
  static constexpr std::size_t free_bits = 2048;
  std::size_t bits_ = std::size_t{1} << 26U;
};

} // namespace ecspline::detail
