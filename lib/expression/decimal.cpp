#include "expression/decimal.hpp"

#include "expression/limits.hpp"
#include "number/powers.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>

namespace ecspline::detail {
namespace {

/// Saturates far past the limit on size, so that no exponent overflows.
long read_exponent(std::string_view text) {
  constexpr long saturation = std::numeric_limits<long>::max() / 20;
  long value = 0;
  for (const char c : text) {
    if (c != '-' && c != '+') {
      value = std::min(saturation, value * 10 + (c - '0'));
    }
  }
  return text.starts_with('-') ? -value : value;
}

/// digits * 10^exponent in machine integers, where it fits. Most knots take this path.
std::optional<Expression> small_number(bool negative, long digits, long exponent) {
  constexpr long room = std::numeric_limits<long>::digits10;
  if (exponent < -room || exponent > room) {
    return std::nullopt;
  }
  for (; exponent > 0; --exponent) {
    if (digits > std::numeric_limits<long>::max() / 10) {
      return std::nullopt;
    }
    digits *= 10;
  }
  long denominator = 1;
  for (; exponent < 0; ++exponent) {
    denominator *= 10;
  }
  const long common = std::gcd(digits, denominator);
  return Expression::reduced_fraction((negative ? -digits : digits) / common,
                                      static_cast<unsigned long>(denominator / common));
}

Expression large_number(bool negative, std::string_view mantissa, long exponent) {
  std::string digits(mantissa);
  std::erase(digits, '.');
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) {
    return {};
  }
  const std::size_t kept = digits.find_last_not_of('0') + 1;
  exponent += static_cast<long>(digits.size() - kept);
  digits.resize(kept);
  // With no factor 10 left, cancelling cannot bring a literal this long back within the limit.
  const auto magnitude = static_cast<unsigned long>(exponent < 0 ? -exponent : exponent);
  if (kept > 2 * max_number_bits || magnitude > max_number_bits) {
    refuse_large_number();
  }
  const Rational value = mpz_class(digits, 10) * ten_to_the(exponent);
  require_within_limit(value);
  return Expression(negative ? Rational(-value) : value);
}

} // namespace

Expression decimal_number(std::string_view literal) {
  const bool negative = literal.starts_with('-');
  literal.remove_prefix(negative ? 1 : 0);
  long digits = 0;
  long exponent = 0;
  bool fits = true;
  bool after_point = false;
  std::size_t end = 0;
  for (; end < literal.size() && literal[end] != 'e' && literal[end] != 'E'; ++end) {
    if (literal[end] == '.') {
      after_point = true;
      continue;
    }
    exponent -= after_point ? 1 : 0;
    fits = fits && digits < std::numeric_limits<long>::max() / 10;
    if (fits) {
      digits = digits * 10 + (literal[end] - '0');
    }
  }
  if (end < literal.size()) {
    exponent += read_exponent(literal.substr(end + 1));
  }
  if (fits) {
    if (auto number = small_number(negative, digits, exponent)) {
      return std::move(*number);
    }
  }
  return large_number(negative, literal.substr(0, end), exponent);
}

} // namespace ecspline::detail
