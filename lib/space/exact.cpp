#include <ecspline/exact.hpp>

#include "expression/decimal.hpp"
#include "expression/limits.hpp"
#include "expression/parser.hpp"
#include "number/float_formats.hpp"
#include "number/powers.hpp"
#include "number/rounding_guard.hpp"

#include <ecspline/error.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace ecspline {
namespace {

[[noreturn]] void refuse_non_finite(bool is_nan) {
  throw InputError(std::string(is_nan ? "NaN" : "infinity") + " is not a finite number");
}

std::string_view require_text(const char* text) {
  if (text == nullptr) {
    throw InputError("a null pointer is not a number");
  }
  return text;
}

mpz_class to_mpz(detail::WidestUnsigned value) {
  mpz_class result;
  mpz_import(result.get_mpz_t(), 1, 1, sizeof value, 0, 0, &value);
  return result;
}

detail::Expression shortest_decimal(double value) {
  if (!detail::is_finite(value)) {
    refuse_non_finite(detail::is_nan(value));
  }
  // The fixed form would write every digit of 1e22, which need not be the fewest that round to it.
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  return detail::decimal_number({text.data(), end});
}

/// The same for a binary format with `digits` bits, whose least positive number is 2^least.
/// std::to_chars lacks __float128, and some libraries pass its long double through double.
template <class Real>
detail::Expression shortest_decimal(Real value, int digits, long least) {
  using detail::Rational;
  const bool negative = value < 0;
  Real scaled = negative ? -value : value;
  if (scaled == 0) {
    return {};
  }
  if (!(scaled / 2 < scaled)) {
    refuse_non_finite(!(scaled > 0));
  }
  // Scaling by 2 is exact, and leaves |value| = scaled * 2^exponent with a last place of 1.
  const auto lowest_normal = static_cast<Real>(detail::WidestUnsigned{1} << (digits - 1));
  long exponent = 0;
  for (; scaled >= 2 * lowest_normal; ++exponent) {
    scaled /= 2;
  }
  for (; scaled < lowest_normal && exponent > least; --exponent) {
    scaled *= 2;
  }
  const mpz_class significand = to_mpz(static_cast<detail::WidestUnsigned>(scaled));
  const Rational unit = detail::two_to_the(exponent);
  const Rational exact = significand * unit;
  // What rounds to the value: the spacing halves below a power of 2, and ties go to even.
  const Rational low = exact - unit / (scaled == lowest_normal && exponent > least ? 4 : 2);
  const Rational high = exact + unit / 2;
  const bool even = significand % 2 == 0;
  const auto rounds_to_value = [&](const Rational& x) {
    return even ? low <= x && x <= high : low < x && x < high;
  };
  const auto leading = static_cast<long>(static_cast<double>(exponent + digits) * std::log10(2.0));
  for (Rational step = detail::ten_to_the(leading + 1);; step /= 10) {
    const Rational below = mpz_class(exact / step) * step;
    const Rational above = below + step;
    const bool take_above =
        rounds_to_value(above) && (!rounds_to_value(below) || above - exact < exact - below);
    if (take_above || rounds_to_value(below)) {
      const Rational& decimal = take_above ? above : below;
      return detail::Expression(negative ? Rational(-decimal) : decimal);
    }
  }
}

/// Volatile keeps all work on the value, its widening included, under the guard.
template <class Wide, class Real, class... Format>
detail::Expression guarded_decimal(Real number, Format... format) {
  const detail::RoundingGuard guard;
  const volatile Real value = number;
  return shortest_decimal(static_cast<Wide>(value), format...);
}

} // namespace

Exact::Exact() : node_(detail::Expression().node()) {}

Exact::Exact(std::string_view text) : node_(detail::parse_constant(text).node()) {}

Exact::Exact(const char* text) : Exact(require_text(text)) {}

Exact Exact::from_signed(detail::WidestSigned value) {
  if (const auto small = static_cast<long>(value); small == value) {
    return Exact(detail::Expression::reduced_fraction(small, 1).node());
  }
  const auto bits = static_cast<detail::WidestUnsigned>(value);
  const mpz_class integer = value < 0 ? mpz_class(-to_mpz(-bits)) : to_mpz(bits);
  return Exact(detail::Expression(detail::Rational(integer)).node());
}

Exact Exact::from_unsigned(detail::WidestUnsigned value) {
  return Exact(detail::Expression(detail::Rational(to_mpz(value))).node());
}

Exact Exact::from_float(float value) {
  return Exact(guarded_decimal<double>(value).node());
}

Exact Exact::from_double(double value) {
  return Exact(guarded_decimal<double>(value).node());
}

Exact Exact::from_long_double(long double value) {
  using Limits = std::numeric_limits<long double>;
  return Exact(
      guarded_decimal<long double>(value, Limits::digits, Limits::min_exponent - Limits::digits)
          .node());
}

Exact Exact::from_widest_float(detail::WidestFloat value) {
  // Only binary128 is wider than long double.
  return Exact(guarded_decimal<detail::WidestFloat>(value, 113, -16494).node());
}

Exact Exact::from_parts(const detail::FloatParts& parts) {
  if (parts.kind == detail::FloatKind::infinite || parts.kind == detail::FloatKind::nan) {
    refuse_non_finite(parts.kind == detail::FloatKind::nan);
  }
  const auto value = detail::exact_value(parts, detail::max_number_bits);
  if (!value) {
    detail::refuse_large_number();
  }
  detail::require_within_limit(*value);
  return Exact(detail::Expression(*value).node());
}

Exact Exact::parameter(std::string_view name) {
  detail::require_parameter_name(name);
  // The parser gives each name its one spelling.
  return {name};
}

std::string Exact::text() const {
  return detail::to_text(detail::Expression(node_));
}

} // namespace ecspline
