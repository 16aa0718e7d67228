#include "threshold/bracket.hpp"

#include "number/decimal.hpp"
#include "number/float_guard.hpp"
#include "number/powers.hpp"
#include "space/access.hpp"

#include <ecspline/error.hpp>

#include <fmt/format.h>

namespace ecspline {
namespace detail {
namespace {

/// The e with 10^e <= value < 10^(e + 1), for a positive value.
long decimal_exponent(const Rational& value) {
  long exponent = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10)) + 1;
  while (ten_to_the(exponent) > value) {
    --exponent;
  }
  return exponent;
}

Rational round_down(const Rational& value, const Rational& unit) {
  const Rational units = value / unit;
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), units.get_num_mpz_t(), units.get_den_mpz_t());
  return whole * unit;
}

} // namespace

void require_digits(int digits) {
  constexpr int max_digits = 10000;
  if (digits < 1 || digits > max_digits) {
    throw InputError(fmt::format("the digits must be from 1 to {}, not {}", max_digits, digits));
  }
}

Rational tolerance_at(const Rational& value, int digits) {
  // A bracket reaches at most a tenth of the value towards 0.
  const Rational least = abs(value) * Rational(9, 10);
  return ten_to_the((least > 1 ? decimal_exponent(least) : 0) - digits);
}

Bracket bracket_around(const Rational& value, const Rational& error, const Rational& tolerance) {
  for (Rational unit = tolerance;; unit /= 10) {
    Bracket bracket{-round_down(error - value, unit) - unit,
                    round_down(value + error, unit) + unit};
    if (bracket.upper - bracket.lower <= tolerance) {
      return bracket;
    }
  }
}

Rational short_decimal_between(const Rational& lower, const Rational& upper) {
  const Rational unit = ten_to_the(decimal_exponent(upper - lower));
  const Rational coarse = round_down(upper, 10 * unit);
  return coarse >= lower ? coarse : round_down(upper, unit);
}

RangeEnd bracketed_end(EndKind kind, const Bracket& bracket, std::string message) {
  const long places =
      std::max(decimal_places(bracket.lower).value(), decimal_places(bracket.upper).value());
  return {kind, fixed_text(bracket.lower, places), fixed_text(bracket.upper, places), std::nullopt,
          std::move(message)};
}

RangeEnd exact_end(EndKind kind, const Rational& value, int digits, std::string message) {
  const Bracket bracket = decimal_places(value)
                              ? Bracket{value, value}
                              : bracket_around(value, 0, tolerance_at(value, digits));
  RangeEnd end = bracketed_end(kind, bracket, std::move(message));
  end.exact = value.get_str();
  end.digits = digits;
  return end;
}

Rational inner_side(const RangeEnd& end, int direction) {
  return Access::expression(Exact(direction > 0 ? end.lower : end.upper)).number();
}

Rational outer_side(const RangeEnd& end, int direction) {
  return end.exact ? Rational(*end.exact) : inner_side(end, -direction);
}

} // namespace detail

Enclosure RangeEnd::enclosure() const {
  using detail::MpInterval;
  const detail::FloatGuard guard;
  if (kind == EndKind::unbounded) {
    return detail::Access::enclosure(undefined(MpInterval()));
  }
  // Four bits a digit leave the bracket all but unchanged.
  const auto length = static_cast<long>(std::max(lower.size(), upper.size()));
  const long margin_bits = 4L * std::clamp(digits, 1, 1'000'000);
  const long bits = 4 * length + margin_bits + 64;
  const auto enclosed = [&](const std::string& text) {
    return detail::Access::interval(Exact(text).enclose(static_cast<int>(bits / 3)));
  };
  MpInterval bracket = hull(enclosed(lower), enclosed(upper));
  if (lower == upper) {
    // The suitable values are an open set, so the end itself is not among them.
    bracket = bracket + symmetric_hull(constant(bracket, detail::two_to_the(-margin_bits - 2)));
  }
  return detail::Access::enclosure(bracket);
}

} // namespace ecspline
