#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

// The form in which floating-point numbers enter and leave the library. Nothing here is public API.

namespace ecspline::detail {

using Word = unsigned long;
inline constexpr int word_bits = std::numeric_limits<Word>::digits;
/// The digits in each word of a decimal number.
inline constexpr int word_decimals = 8;

/// The numbers 0.d... * radix^e with `digits` digits, d > 0 and min_exponent <= e <= max_exponent.
struct NumberFormat {
  int radix = 2;
  long digits = 0;
  long min_exponent = 0;
  long max_exponent = 0;
  bool has_subnormals = false;
  /// Whether the type's own arithmetic gives numbers with more than `digits` digits.
  bool has_guard_digits = false;
};

enum class FloatKind : std::uint8_t { zero, regular, infinite, nan };

/// A regular number is the integer in `words`, lowest word first, times radix^exponent.
///
/// A binary number from the library has exactly the digits of its format. In a decimal one, the
/// highest word is not zero and the exponent is a multiple of word_decimals.
struct FloatParts {
  FloatKind kind = FloatKind::zero;
  bool negative = false;
  int radix = 2;
  long exponent = 0;
  std::span<const Word> words{};
};

/// FloatParts that own their words.
struct StoredFloat {
  FloatParts head{};
  std::vector<Word> words{};

  [[nodiscard]] FloatParts parts() const {
    return {head.kind, head.negative, head.radix, head.exponent, words};
  }
};

enum class Rounding : std::uint8_t { down, up, nearest };

// These are compiled into the library, which keeps the caller's modes and compiler flags out.
// `Real` is float, double or long double.

template <class Real>
FloatParts read_builtin(Real number, std::span<Word> buffer);
template <class Real>
void write_builtin(const FloatParts& parts, Real& number);

// `number` is an mpfr_ptr or an mpf_ptr: naming those would bring in their headers. Writing gives
// it room for `digits` bits, and rounds nothing.

/// Room for the words of an MPFR number, which at common precisions needs no allocation.
struct MpfrBuffer {
  std::array<Word, 32> few{};
  std::vector<Word> many{};
};

NumberFormat format_of_mpfr(const void* number);
FloatParts read_mpfr(const void* number, MpfrBuffer& buffer);
void write_mpfr(const FloatParts& parts, long digits, void* number);

NumberFormat format_of_mpf(const void* number);
/// A view of the number's own words.
FloatParts read_mpf(const void* number);
/// Throws UndecidedError for infinity and NaN, which the type lacks.
void write_mpf(const FloatParts& parts, long digits, void* number);

/// Throws InputError unless a type of variable precision may be given this many decimal digits.
unsigned valid_precision(int digits);

/// Throws Error: this version of Boost stores a cpp_dec_float in a way that is not known.
[[noreturn]] void refuse_decimal_layout();

} // namespace ecspline::detail
