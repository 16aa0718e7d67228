#include "evaluator/fixed_cell.hpp"

#include "number/float_formats.hpp"
#include "number/mp_tools.hpp"
#include "number/words.hpp"

#include <ecspline/detail/cell_table.hpp>

#include <algorithm>
#include <array>
#include <cmath>

// The errors, with K terms of at most n words, in units of the last place:
// - A product of two numbers of L words, of which only the upper half is formed, is off by less
//   than 2 L.
// - So each power of the argument adds 2 n, 2 for cutting its factors to L words, and 4 for the
//   argument's own error. Power k is off by at most k (2 n + 6).
// - A coefficient of L words multiplies a fraction of L words, so that error passes to the term at
//   most unchanged. The term adds 2 n for its product and 2 for its coefficient.
// The sum is below K^2 (2 n + 7), which guard_bits makes one tolerance. A result below 4
// tolerances counts as zero, so that a true zero does.

namespace ecspline::detail {
namespace {

#if __SIZEOF_LONG__ == 8
__extension__ using DoubleWord = unsigned __int128;
#else
using DoubleWord = std::uint64_t;
#endif

/// A sum of products of words.
struct Column {
  Word low = 0;
  Word middle = 0;
  Word high = 0;

  [[gnu::always_inline]] void add(Word a, const Word& b) {
#if defined(__x86_64__) && __SIZEOF_LONG__ == 8
    // From the portable form, g++ 12 makes code that is far slower.
    asm("mulq %[b]\n\taddq %%rax, %[low]\n\tadcq %%rdx, %[middle]\n\tadcq $0, %[high]"
        : [low] "+r"(low), [middle] "+r"(middle), [high] "+r"(high), "+a"(a)
        : [b] "m"(b)
        : "rdx", "cc");
#else
    const DoubleWord lower = DoubleWord{a} * b + low;
    const DoubleWord upper = (lower >> word_bits) + middle;
    low = static_cast<Word>(lower);
    middle = static_cast<Word>(upper);
    high += static_cast<Word>(upper >> word_bits);
#endif
  }
};

/// Calls `take` with the index and the value of each word of the upper half of a * b, lowest first.
/// Word k of `a` is not read after that call. `Fixed` is the length, or 0 for any.
template <std::size_t Fixed, class Take>
[[gnu::always_inline]] inline void upper_half(const Word* a, const Word* b, std::size_t length,
                                              Word* product, Take take) {
  if constexpr (Fixed == 0) {
    mpn_mul_n(product, a, b, static_cast<mp_size_t>(length));
    for (std::size_t k = 0; k < length; ++k) {
      take(k, product[length + k]);
    }
  } else {
    // The first column is the highest of the lower half, of which only the carry is kept.
    Column sum;
#pragma GCC unroll 16
    for (std::size_t column = 0; column < Fixed; ++column) {
#pragma GCC unroll 16
      for (std::size_t i = column; i < Fixed; ++i) {
        sum.add(a[i], b[Fixed - 1 + column - i]);
      }
      if (column > 0) {
        take(column - 1, sum.low);
      }
      sum = {sum.middle, sum.high, 0};
    }
    take(Fixed - 1, sum.low);
  }
}

/// The state of one evaluation, between two terms.
struct TermWalk {
  std::size_t functions;
  /// The words of a sum.
  std::size_t stride;
  const Word* magnitudes;
  const std::uint8_t* signs;
  /// These point past the highest word, since a shorter term uses the upper words.
  const Word* argument_end;
  Word* power_end;
  /// For each function the positive terms, then the negative ones.
  SumPlace* sums;
  Word* product;
};

template <std::size_t Fixed>
void add_term(TermWalk& walk, std::size_t words, bool is_first, unsigned flip) {
  const std::size_t length = Fixed == 0 ? words : Fixed;
  Word* const power = walk.power_end - length;
  const TermWalk at = walk;
  if (!is_first) {
    upper_half<Fixed>(power, at.argument_end - length, length, at.product,
                      [&](std::size_t k, Word word) { power[k] = word; });
  }
  for (std::size_t j = 0; j < at.functions; ++j) {
    SumPlace* const sums = at.sums + (2 * j + (at.signs[j] ^ flip)) * at.stride;
    upper_half<Fixed>(at.magnitudes + j * length, power, length, at.product,
                      [&](std::size_t k, Word word) { sums[k].add(word); });
  }
  walk.magnitudes += at.functions * length;
  walk.signs += at.functions;
}

/// By length. GMP is the faster for longer numbers.
constexpr std::array term_adders{add_term<0>, add_term<1>, add_term<2>, add_term<3>, add_term<4>,
                                 add_term<5>, add_term<6>, add_term<7>, add_term<8>};

/// Writes |plus - minus|, and returns whether the difference is negative.
bool settle(const SumPlace* plus, const SumPlace* minus, std::span<Word> result) {
  // Carries count terms, so they are small.
  long carry = 0;
  for (std::size_t k = 0; k < result.size(); ++k) {
    const Word difference = plus[k].word - minus[k].word;
    result[k] = difference + static_cast<Word>(carry);
    carry = static_cast<long>(plus[k].carries - minus[k].carries) -
            static_cast<long>(plus[k].word < minus[k].word) +
            static_cast<long>(result[k] < difference) - static_cast<long>(carry < 0);
  }
  if (carry < 0) {
    mpn_neg(result.data(), result.data(), static_cast<mp_size_t>(result.size()));
  }
  return carry < 0;
}

/// `value` * 2^exponent, rounded to nearest. `value` has `length` bits.
FloatParts binary_result(std::span<const Word> value, long length, long exponent,
                         const NumberFormat& format, Word* room) {
  long dropped = length - format.digits;
  const std::span<Word> words(room, words_for(format.digits + 1));
  copy_bits(value, dropped, words);
  if (bit_at(value, dropped - 1)) {
    for (std::size_t k = 0; ++words[k] == 0; ++k) {
    }
    if (bit_at(words, format.digits)) {
      mpn_rshift(room, room, static_cast<mp_size_t>(words.size()), 1);
      ++dropped;
    }
  }
  if (exponent + dropped + format.digits < format.min_exponent) {
    return {};
  }
  return {FloatKind::regular, false, 2, exponent + dropped, words.first(words_for(format.digits))};
}

/// The fraction `value` * 2^binary, which is not zero, times 10^decimal, rounded to nearest.
FloatParts decimal_result(std::span<const Word> value, long binary, long decimal,
                          const NumberFormat& format, Word* room) {
  static constexpr std::array<Word, 9> tens{1,       10,        100,        1000,       10'000,
                                            100'000, 1'000'000, 10'000'000, 100'000'000};
  // Each product gives as many decimal words as fit into one word.
  constexpr long per_product = word_bits >= 64 ? 2 : 1;
  constexpr Word factor = decimal_word_base * (per_product == 2 ? decimal_word_base : 1);
  const auto size = static_cast<long>(words_for(-binary));
  copy_bits(value, -binary - size * word_bits, {room, room + size});
  Word whole = 0;
  for (; whole == 0; decimal -= per_product * word_decimals) {
    whole = mpn_mul_1(room, room, size, factor);
  }
  // The words are written downward from `end`, where a carry of the rounding has room.
  const long most_words = format.digits / word_decimals + 2;
  Word* const end = room + size + most_words + 2 * per_product;
  Word* next = end;
  const auto emit = [&] {
    if (per_product == 2) {
      *--next = whole / decimal_word_base;
    }
    *--next = whole % decimal_word_base;
  };
  *end = 0;
  emit();
  Word* const top_word = end - (end[-1] == 0 ? 2 : 1);
  const Word top = *top_word;
  decimal += word_decimals * (top_word - next);
  const long top_digits = std::ranges::upper_bound(tens, top) - tens.begin();
  if (decimal + top_digits < format.min_exponent) {
    return {};
  }
  // At least one digit more than is kept, which decides the rounding.
  const long lower_words = (format.digits - top_digits) / word_decimals + 1;
  Word* const words = top_word - lower_words;
  decimal -= word_decimals * lower_words;
  while (next > words) {
    // A decimal word takes less than 27 bits, so the words left out are far below the last digit.
    const long used = std::min<long>(size, words_for(27 * (next - words) + 24));
    whole = mpn_mul_1(room + size - used, room + size - used, used, factor);
    emit();
  }
  const Word unit = tens[top_digits + lower_words * word_decimals - format.digits];
  words[0] += unit / 2;
  words[0] -= static_cast<std::uint32_t>(words[0]) % static_cast<std::uint32_t>(unit);
  for (long k = 0; words[k] >= decimal_word_base; ++k) {
    words[k] -= decimal_word_base;
    ++words[k + 1];
  }
  const long count = lower_words + (words[lower_words + 1] == 0 ? 1 : 2);
  return {FloatKind::regular, false, 10, decimal, {words, static_cast<std::size_t>(count)}};
}

/// A multiple of word_decimals whose power of 10 is above 2^exponent.
long decimal_exponent_above(long exponent) {
  // The margin of one digit is far more than the error of this product.
  const double digits = static_cast<double>(exponent) * 0.30102999566398120 + 1;
  return static_cast<long>(std::ceil(digits / word_decimals)) * word_decimals;
}

} // namespace

FixedCell::FixedCell(NumberMatrix terms, std::span<const long> tolerances, bool sum_is_one,
                     const NumberFormat& format)
    : scales_(terms.columns()), computed_(size() - (sum_is_one ? 1 : 0)),
      lengths_(terms.rows(), 1) {
  const std::size_t count = terms.rows();
  for (std::size_t k = 0; sum_is_one && k < count; ++k) {
    terms(k, computed_) = constant(MpInterval(), k == 0 ? 1 : 0);
  }
  // Each value is below 2^tops[j].
  std::vector<long> tops;
  long span = 0;
  for (std::size_t j = 0; j < size(); ++j) {
    MpInterval sum;
    for (std::size_t k = 0; k < count; ++k) {
      sum = sum + symmetric_hull(terms(k, j));
    }
    tops.push_back(std::max(magnitude_exponent(sum), tolerances[j]) + 2);
    span = std::max(span, tops[j] - tolerances[j]);
  }
  if (sum_is_one) {
    // They are added up, so they share one scale.
    std::ranges::fill(tops, std::ranges::max(tops) + sum_bits(size()));
    span += sum_bits(size());
  }
  const long guard_bits = std::bit_width(count * count * (2 * (words_for(span) + 2) + 7));
  noise_bits_ = guard_bits + 2 + (sum_is_one ? sum_bits(size()) : 0);

  const MpInterval half = power_of_two(-1);
  Matrix<mpz_class> integers(count, size(), mpz_class());
  for (std::size_t j = 0; j < size(); ++j) {
    const long bits = span + guard_bits + word_bits;
    MpInterval factor = constant(MpInterval(bits), 1);
    long tolerance = tolerances[j];
    if (format.radix == 10) {
      scales_[j].decimal = decimal_exponent_above(tops[j]);
      factor = integer_power(constant(factor, 10), -scales_[j].decimal);
      tolerance += magnitude_exponent(least_magnitude(factor)) - 1;
    }
    if ((format.radix == 10 ? scales_[j].decimal : tops[j]) > format.max_exponent) {
      throw_out_of_range();
    }
    scales_[j].binary = tolerance - guard_bits;
    factor = factor * power_of_two(-scales_[j].binary);
    for (std::size_t k = 0; k < count; ++k) {
      const MpInterval scaled = terms(k, j) * factor;
      if (!is_defined(scaled)) {
        throw_out_of_range();
      }
      integers(k, j) = floor_of(scaled + half);
      lengths_[k] = std::max<std::uint32_t>(lengths_[k], mpz_size(integers(k, j).get_mpz_t()));
    }
  }
  for (std::size_t k = count; k-- > 1;) {
    lengths_[k - 1] = std::max(lengths_[k - 1], lengths_[k]);
  }
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t j = 0; j < (k == 0 ? size() : computed_); ++j) {
      signs_.push_back(integers(k, j) < 0 ? 1 : 0);
      for (mp_size_t word = 0; word < lengths_[k]; ++word) {
        magnitudes_.push_back(mpz_getlimbn(integers(k, j).get_mpz_t(), word));
      }
    }
  }
}

void FixedCell::evaluate(std::span<const Word> argument, bool negative, const NumberFormat& format,
                         Scratch& scratch, std::size_t offset,
                         const std::function<void(std::size_t, const FloatParts&)>& put) const {
  const std::size_t n = argument_words();
  const std::size_t stride = n + 1;
  scratch.sums.clear();
  scratch.sums.resize(2 * size() * stride);
  // First a power and a full product; afterwards a value and the room to round it.
  const std::size_t needed = 4 * stride + static_cast<std::size_t>(format.digits) / 4 + 12;
  if (scratch.words.size() < needed) {
    scratch.words.resize(needed);
  }
  Word* const words = scratch.words.data();
  for (std::size_t j = 0; j < size(); ++j) {
    SumPlace* const sums = &scratch.sums[(2 * j + signs_[j]) * stride];
    for (std::size_t k = 0; k < n; ++k) {
      sums[k].word = magnitudes_[j * n + k];
    }
  }
  std::ranges::copy(argument, words);
  TermWalk walk{computed_,
                stride,
                magnitudes_.data() + size() * n,
                signs_.data() + size(),
                argument.data() + n,
                words + n,
                scratch.sums.data(),
                words + n};
  for (std::size_t k = 1; k < lengths_.size(); ++k) {
    const std::size_t length = lengths_[k];
    term_adders[length < term_adders.size() ? length : 0](walk, length, k == 1,
                                                          negative ? k % 2 : 0);
  }

  const std::span<Word> value(words, stride);
  for (std::size_t j = 0; j < size(); ++j) {
    const SumPlace* const sums = &scratch.sums[2 * j * stride];
    const bool is_negative = settle(sums, sums + stride, value);
    if (j < computed_ && computed_ < size()) {
      SumPlace* const rest = &scratch.sums[(2 * computed_ + (is_negative ? 0 : 1)) * stride];
      for (std::size_t k = 0; k < stride; ++k) {
        rest[k].add(value[k]);
      }
    }
    const long length = bit_length(value);
    FloatParts result;
    if (length > noise_bits_) {
      const Scale& scale = scales_[j];
      result = format.radix == 2
                   ? binary_result(value, length, scale.binary, format, words + stride)
                   : decimal_result(value, scale.binary, scale.decimal, format, words + stride);
      result.negative = is_negative && result.kind == FloatKind::regular;
    }
    put(offset + j, result);
  }
}

} // namespace ecspline::detail
