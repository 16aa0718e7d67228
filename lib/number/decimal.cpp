#include "number/decimal.hpp"

#include "number/powers.hpp"
#include "number/precision.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

/// The number 0.digits times 10^point.
struct Decimal {
  bool negative;
  std::string digits;
  long point;

  /// Needs a digit that is not 0.
  void drop_trailing_zeros() { digits.erase(digits.find_last_not_of('0') + 1); }

  /// With an exponent, unless `point` is from `least` to `most`.
  [[nodiscard]] std::string text(long least, long most) const {
    const bool exponent = point < least || point > most;
    const long whole = exponent ? 1 : point;
    std::string body = std::string(static_cast<std::size_t>(std::max(1 - whole, 0L)), '0') + digits;
    const auto before = static_cast<std::size_t>(std::max(whole, 1L));
    if (before < body.size()) {
      body.insert(before, 1, '.');
    } else {
      body.resize(before, '0');
    }
    return (negative ? "-" : "") + body + (exponent ? 'e' + std::to_string(point - 1) : "");
  }
};

Decimal with_places(const Rational& value, long places) {
  const std::string digits = Rational(abs(value) * ten_to_the(places)).get_str();
  return {value < 0, digits, std::ssize(digits) - places};
}

long digits_in(long bits) {
  return bits * 30103 / 100000;
}

} // namespace

std::string to_decimal(mpfr_srcptr value, int digits, mpfr_rnd_t rounding) {
  if (mpfr_zero_p(value) != 0) {
    return "0";
  }
  const auto count = static_cast<std::size_t>(std::max(digits, 1));
  std::string text(count + 8, '\0');
  mpfr_exp_t point = 0;
  mpfr_get_str(text.data(), &point, 10, count, value, rounding);
  const bool negative = text.front() == '-';
  Decimal decimal{negative, text.substr(negative ? 1 : 0, count), point};
  decimal.drop_trailing_zeros();
  return decimal.text(-5, std::max<long>(std::ssize(decimal.digits), 21));
}

int meaningful_digits(const MpInterval& interval) {
  return static_cast<int>(digits_in(std::clamp(known_bits(interval), 0L, interval.bits()))) + 2;
}

std::string interval_text(const MpInterval& interval) {
  if (!is_defined(interval)) {
    return "[-inf, inf]";
  }
  const int digits = std::min(meaningful_digits(interval), 17);
  return "[" + to_decimal(interval.lower(), digits, MPFR_RNDD) + ", " +
         to_decimal(interval.upper(), digits, MPFR_RNDU) + "]";
}

std::string approx_text(const MpInterval& interval, int digits) {
  if (is_infinite(interval)) {
    return mpfr_sgn(interval.lower()) > 0 ? "inf" : "-inf";
  }
  if (!is_defined(interval)) {
    return "nan";
  }
  MpInterval storage(interval.bits() + 1);
  mpfr_ptr middle = &storage.get()->left;
  mpfi_mid(middle, interval.get());
  return to_decimal(middle, digits, MPFR_RNDN);
}

std::string known_text(const MpInterval& interval, int digits) {
  // The width is below 2^(1 - known_bits) of the value, and so below a unit of the last digit.
  const long known = digits_in(known_bits(interval) - 3);
  if (is_defined(interval) && known < 1) {
    return "0";
  }
  return approx_text(interval, static_cast<int>(std::clamp<long>(known, 1, digits)));
}

std::optional<long> decimal_places(const Rational& value) {
  mpz_class rest = value.get_den();
  const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
  const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  return rest == 1 ? std::optional(static_cast<long>(std::max(twos, fives))) : std::nullopt;
}

std::string fixed_text(const Rational& value, long places) {
  const Decimal decimal = with_places(value, places);
  return decimal.text(decimal.point, decimal.point);
}

std::string number_text(const Rational& value) {
  constexpr long most_leading_zeros = 4;
  constexpr long most_trailing_zeros = 12;
  // 1/16 reads better as 0.0625, but 1/1024 does not as 0.0009765625.
  constexpr std::size_t tolerated_extra_length = 3;
  std::string fraction = value.get_str();
  const std::optional<long> places = decimal_places(value);
  if (!places || value == 0) {
    return fraction;
  }
  Decimal decimal = with_places(value, *places);
  decimal.drop_trailing_zeros();
  const std::string text =
      decimal.text(-most_leading_zeros, std::ssize(decimal.digits) + most_trailing_zeros);
  return text.size() > fraction.size() + tolerated_extra_length ? fraction : text;
}

} // namespace ecspline::detail
