#include <ecspline/detail/float_parts.hpp>

#include "number/float_formats.hpp"
#include "number/rounding_guard.hpp"
#include "number/words.hpp"

#include <ecspline/error.hpp>

#include <mpfr.h>

#include <algorithm>
#include <cassert>
#include <cmath>

namespace ecspline::detail {
namespace {

/// Further out than any number that the library can hold, yet safe to add to.
constexpr long remote_exponent = std::numeric_limits<long>::max() / 4;

FloatParts irregular_parts(mpfr_srcptr value) {
  if (mpfr_zero_p(value) != 0) {
    return {};
  }
  return {mpfr_nan_p(value) != 0 ? FloatKind::nan : FloatKind::infinite, mpfr_signbit(value) != 0};
}

} // namespace

template <class Real>
FloatParts read_builtin(Real number, std::span<Word> buffer) {
  const RoundingGuard guard;
  // Volatile keeps the work between the two changes of mode.
  const volatile Real value = number;
  const bool negative = std::signbit(value);
  if (!is_finite(value)) {
    return {is_nan(value) ? FloatKind::nan : FloatKind::infinite, negative};
  }
  if (value == 0) {
    return {};
  }
  int exponent = 0;
  Real rest = std::frexp(std::abs(value), &exponent);
  for (std::size_t k = buffer.size(); k-- > 0; exponent -= word_bits) {
    rest = std::ldexp(rest, word_bits);
    buffer[k] = static_cast<Word>(rest);
    rest -= static_cast<Real>(buffer[k]);
  }
  return {FloatKind::regular, negative, 2, exponent, buffer};
}

template <class Real>
void write_builtin(const FloatParts& parts, Real& number) {
  const RoundingGuard guard;
  using Limits = std::numeric_limits<Real>;
  Real value = 0;
  if (parts.kind == FloatKind::regular) {
    for (std::size_t k = parts.words.size(); k-- > 0;) {
      value = std::ldexp(value, word_bits) + static_cast<Real>(parts.words[k]);
    }
    value = std::ldexp(value, static_cast<int>(parts.exponent));
  } else if (parts.kind != FloatKind::zero) {
    value = parts.kind == FloatKind::nan ? Limits::quiet_NaN() : Limits::infinity();
  }
  number = parts.negative ? -value : value;
}

template FloatParts read_builtin(float, std::span<Word>);
template FloatParts read_builtin(double, std::span<Word>);
template FloatParts read_builtin(long double, std::span<Word>);
template void write_builtin(const FloatParts&, float&);
template void write_builtin(const FloatParts&, double&);
template void write_builtin(const FloatParts&, long double&);

NumberFormat format_of_mpfr(const void* number) {
  return {2, mpfr_get_prec(static_cast<mpfr_srcptr>(number)), mpfr_get_emin(), mpfr_get_emax()};
}

FloatParts read_mpfr(mpfr_srcptr custom) {
  if (mpfr_regular_p(custom) == 0) {
    return irregular_parts(custom);
  }
  const std::size_t count = words_for(mpfr_get_prec(custom));
  return {FloatKind::regular,
          mpfr_signbit(custom) != 0,
          2,
          mpfr_custom_get_exp(custom) - static_cast<long>(count * word_bits),
          {static_cast<const Word*>(mpfr_custom_get_significand(custom)), count}};
}

FloatParts read_mpfr(const void* number, MpfrBuffer& buffer) {
  const auto* const value = static_cast<mpfr_srcptr>(number);
  if (mpfr_regular_p(value) == 0) {
    return irregular_parts(value);
  }
  const long digits = mpfr_get_prec(value);
  Word* words = buffer.few.data();
  if (words_for(digits) > buffer.few.size()) {
    buffer.many.resize(words_for(digits));
    words = buffer.many.data();
  }
  // MPFR shows the words only of a number in our own memory. The copy is exact, and raises no flag.
  mpfr_t copy;
  mpfr_custom_init(words, digits);
  mpfr_custom_init_set(copy, MPFR_ZERO_KIND, 0, digits, words);
  mpfr_set(copy, value, MPFR_RNDN);
  return read_mpfr(copy);
}

void write_mpfr(const FloatParts& parts, long digits, void* number) {
  auto* const value = static_cast<mpfr_ptr>(number);
  if (mpfr_get_prec(value) != digits) {
    mpfr_set_prec(value, digits);
  }
  const int sign = parts.negative ? -1 : 1;
  if (parts.kind == FloatKind::regular) {
    mpz_t integer;
    mpz_roinit_n(integer, parts.words.data(), sign * static_cast<long>(parts.words.size()));
    [[maybe_unused]] const int inexact = mpfr_set_z_2exp(value, integer, parts.exponent, MPFR_RNDN);
    assert(inexact == 0);
  } else if (parts.kind == FloatKind::nan) {
    const mpfr_flags_t flags = mpfr_flags_save();
    mpfr_set_nan(value);
    mpfr_flags_restore(flags, MPFR_FLAGS_ALL);
  } else {
    (parts.kind == FloatKind::zero ? mpfr_set_zero : mpfr_set_inf)(value, sign);
  }
}

NumberFormat format_of_mpf(const void* number) {
  const auto digits = static_cast<long>(mpf_get_prec(static_cast<mpf_srcptr>(number)));
  return {2, digits, -remote_exponent, remote_exponent, false, true};
}

FloatParts read_mpf(const void* number) {
  const auto* const value = static_cast<mpf_srcptr>(number);
  if (value->_mp_size == 0) {
    return {};
  }
  // GMP's manual describes these fields: the exponent counts the words before the point.
  const long count = std::abs(value->_mp_size);
  constexpr long remote_words = remote_exponent / word_bits;
  return {FloatKind::regular,
          value->_mp_size < 0,
          2,
          (std::clamp<long>(value->_mp_exp, -remote_words, remote_words) - count) * word_bits,
          {value->_mp_d, static_cast<std::size_t>(count)}};
}

void write_mpf(const FloatParts& parts, long digits, void* number) {
  if (parts.kind == FloatKind::infinite || parts.kind == FloatKind::nan) {
    throw UndecidedError("the value is not bounded, and mpf_float has no infinity or NaN");
  }
  auto* const value = static_cast<mpf_ptr>(number);
  if (static_cast<long>(mpf_get_prec(value)) < digits) {
    mpf_set_prec(value, digits);
  }
  if (parts.kind == FloatKind::zero) {
    mpf_set_ui(value, 0);
    return;
  }
  // An mpf_t has room for one word more than its precision needs, which takes up this shift.
  const long shift = parts.exponent & (word_bits - 1);
  const auto count = static_cast<int>(words_for(digits + shift));
  copy_bits(parts.words, -shift, {value->_mp_d, static_cast<std::size_t>(count)});
  value->_mp_size = parts.negative ? -count : count;
  value->_mp_exp = (parts.exponent - shift) / word_bits + count;
}

void refuse_decimal_layout() {
  throw Error("this version of Boost stores cpp_dec_float in a way that ecspline does not know");
}

} // namespace ecspline::detail
