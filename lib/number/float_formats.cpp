#include "number/float_formats.hpp"

#include "number/decimal.hpp"
#include "number/powers.hpp"

#include <algorithm>
#include <cstring>

namespace ecspline::detail {
namespace {

/// How a magnitude is rounded.
mpfr_rnd_t magnitude_rounding(Rounding rounding, bool negative) {
  if (rounding == Rounding::nearest) {
    return MPFR_RNDN;
  }
  return (rounding == Rounding::down) == negative ? MPFR_RNDA : MPFR_RNDZ;
}

/// The midpoint, in the lower end of the result. If that is not exact its last bit is set, so that
/// it rounds to far fewer bits as the true midpoint does.
MpInterval sticky_midpoint(const MpInterval& interval, long bits) {
  MpInterval ends(interval, std::max(bits, interval.bits()) + 64);
  mpfr_ptr sum = &ends.get()->left;
  mpfr_ptr other = &ends.get()->right;
  // Halving first cannot underflow in a way that matters, and halving last cannot overflow.
  const bool halve_first = magnitude_exponent(interval) > 0;
  if (halve_first) {
    mpfi_div_2ui(ends.get(), ends.get(), 1);
  }
  if (mpfr_add(sum, sum, other, MPFR_RNDZ) != 0 && mpfr_min_prec(sum) < ends.bits()) {
    (mpfr_signbit(sum) != 0 ? mpfr_nextbelow : mpfr_nextabove)(sum);
  }
  if (!halve_first) {
    mpfr_div_2ui(sum, sum, 1, MPFR_RNDN);
  }
  return ends;
}

/// 0.`digits` * 10^point, where the first digit is not 0.
StoredFloat decimal_float(bool negative, std::string digits, long point) {
  long exponent = point - static_cast<long>(digits.size());
  const long padding = (exponent % word_decimals + word_decimals) % word_decimals;
  digits.append(static_cast<std::size_t>(padding), '0');
  exponent -= padding;
  StoredFloat result{{FloatKind::regular, negative, 10, exponent}};
  for (std::size_t end = digits.size(); end > 0;) {
    const std::size_t count = std::min<std::size_t>(end, word_decimals);
    end -= count;
    result.words.push_back(std::stoul(digits.substr(end, count)));
  }
  return result;
}

StoredFloat rounded_decimal(mpfr_srcptr value, const NumberFormat& format, mpfr_rnd_t rounding) {
  const bool negative = mpfr_signbit(value) != 0;
  const auto count = static_cast<std::size_t>(format.digits);
  std::string digits(count + 8, '\0');
  mpfr_exp_t point = 0;
  mpfr_get_str(digits.data(), &point, 10, count, value, rounding);
  digits = digits.substr(negative ? 1 : 0, count);
  if (point > format.max_exponent) {
    return rounding == MPFR_RNDZ
               ? decimal_float(negative, std::string(count, '9'), format.max_exponent)
               : StoredFloat{{FloatKind::infinite, negative}};
  }
  if (point < format.min_exponent) {
    const bool past_half = point + 1 == format.min_exponent && digits.front() >= '5';
    return rounding == MPFR_RNDA || (rounding == MPFR_RNDN && past_half)
               ? decimal_float(negative, "1", format.min_exponent)
               : StoredFloat{};
  }
  return decimal_float(negative, std::move(digits), point);
}

StoredFloat rounded_binary(mpfr_srcptr value, const NumberFormat& format, mpfr_rnd_t rounding) {
  const bool negative = mpfr_signbit(value) != 0;
  // The result is a whole multiple of 2^unit.
  const long exponent = mpfr_get_exp(value);
  long unit = exponent - format.digits;
  if (exponent < format.min_exponent) {
    unit = format.min_exponent - (format.has_subnormals ? format.digits : 1);
  }
  MpInterval storage(mpfr_get_prec(value));
  mpfr_ptr scaled = &storage.get()->left;
  mpfr_abs(scaled, value, MPFR_RNDN);
  // Everything below a quarter rounds in the same way.
  mpfr_set_exp(scaled, std::max(exponent - unit, -2L));
  mpz_class multiple;
  mpfr_get_z(multiple.get_mpz_t(), scaled, rounding);
  if (multiple == 0) {
    return {};
  }
  const auto length = static_cast<long>(mpz_sizeinbase(multiple.get_mpz_t(), 2));
  long top = unit + length;
  if (top > format.max_exponent) {
    if (rounding != MPFR_RNDZ) {
      return {{FloatKind::infinite, negative}};
    }
    multiple = (mpz_class(1) << format.digits) - 1;
    top = format.max_exponent;
  } else {
    // Only a power of 2 can be one bit too long.
    multiple = (multiple << format.digits) >> length;
  }
  const Word* const words = mpz_limbs_read(multiple.get_mpz_t());
  return {{FloatKind::regular, negative, 2, top - format.digits},
          {words, words + mpz_size(multiple.get_mpz_t())}};
}

StoredFloat rounded_number(mpfr_srcptr value, const NumberFormat& format, Rounding rounding) {
  if (mpfr_zero_p(value) != 0) {
    return {};
  }
  return (format.radix == 2 ? rounded_binary : rounded_decimal)(
      value, format, magnitude_rounding(rounding, mpfr_signbit(value) != 0));
}

} // namespace

std::optional<Rational> exact_value(const FloatParts& parts, long max_bits) {
  if (parts.kind == FloatKind::zero) {
    return Rational();
  }
  const auto room = max_bits + word_bits * static_cast<long>(parts.words.size());
  if (parts.exponent > max_bits || parts.exponent < -room) {
    return std::nullopt;
  }
  mpz_class integer;
  if (parts.radix == 2) {
    mpz_import(integer.get_mpz_t(), parts.words.size(), -1, sizeof(Word), 0, 0, parts.words.data());
  } else {
    for (std::size_t k = parts.words.size(); k-- > 0;) {
      integer = integer * decimal_word_base + parts.words[k];
    }
  }
  const Rational value(parts.negative ? mpz_class(-integer) : integer);
  return Rational(value * (parts.radix == 2 ? two_to_the : ten_to_the)(parts.exponent));
}

StoredFloat rounded_to_format(const MpInterval& interval, const NumberFormat& format,
                              Rounding rounding) {
  if (is_infinite(interval)) {
    return {{FloatKind::infinite, mpfr_sgn(interval.lower()) < 0}};
  }
  if (!is_defined(interval)) {
    return {{rounding == Rounding::nearest ? FloatKind::nan : FloatKind::infinite,
             rounding == Rounding::down}};
  }
  if (rounding == Rounding::nearest) {
    return rounded_number(sticky_midpoint(interval, format_bits(format)).lower(), format, rounding);
  }
  return rounded_number(rounding == Rounding::down ? interval.lower() : interval.upper(), format,
                        rounding);
}

double end_as_double(const MpInterval& interval, Rounding rounding) {
  const bool down = rounding == Rounding::down;
  if (!is_defined(interval) && !is_infinite(interval)) {
    return (down ? -1 : 1) * std::numeric_limits<double>::infinity();
  }
  return down ? mpfr_get_d(interval.lower(), MPFR_RNDD) : mpfr_get_d(interval.upper(), MPFR_RNDU);
}

std::string end_as_text(const MpInterval& interval, int digits, Rounding rounding) {
  return rounding == Rounding::down ? to_decimal(interval.lower(), digits, MPFR_RNDD)
                                    : to_decimal(interval.upper(), digits, MPFR_RNDU);
}

long format_bits(const NumberFormat& format) {
  return format.radix == 2 ? format.digits : (format.digits - 1) * 3322 / 1000 + 2;
}

} // namespace ecspline::detail
