#include "fit/proved_points.hpp"

#include "basis/splines.hpp"
#include "number/allowance.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// The highest precision of a small system, and the bits that all numbers of a large one may have.
constexpr std::size_t fit_bits = 65536;
constexpr std::size_t fit_total_bits = std::size_t{1} << 25;

/// An e with 2^e <= |value|, if the value is known well enough to tell.
template <class T>
std::optional<long> lower_exponent(const T& value) {
  // The largest size is above 2^(m - 2), and the width at most 2^(m - 3), where m is its exponent.
  const long exponent = magnitude_exponent(value);
  return is_nonzero(sign(value)) && width_exponent(value) <= exponent - 3
             ? std::optional(exponent - 3)
             : std::nullopt;
}

/// The fewest places p with 10^-p <= 10^-digits * 2^exponent, or one more.
long places_for(int digits, long exponent) {
  // log10(2) is between these two factors.
  return digits + (exponent >= 0 ? -(exponent * 30102 / 100000) : 1 - exponent * 30103 / 100000);
}

/// A multiple of 10^-places that is at most that far from everything in `value`.
std::optional<Exact> rounded_to_places(const MpInterval& value, long places) {
  constexpr long most_places = 1L << 18;
  if (std::abs(places) > most_places) {
    throw UndecidedError("a control point is too large or too small to be written as a decimal");
  }
  const Rational power = ten_to_the(places);
  const MpInterval scaled = value * constant(value, power);
  if (width_exponent(scaled) >= 0) {
    return std::nullopt;
  }
  mpz_class whole;
  mpfr_get_z(whole.get_mpz_t(), scaled.lower(), MPFR_RNDN);
  return Access::exact(Expression(Rational(whole / power)));
}

/// The same in machine words where they suffice, which is many times faster.
std::optional<Exact> rounded_to_places(const FineBall& value, long places) {
  constexpr long most_places = std::numeric_limits<unsigned long>::digits10;
  double power = 1; // Exact up to 10^22.
  unsigned long denominator = 1;
  for (long k = 0; k < std::min(places, most_places); ++k) {
    power *= 10;
    denominator *= 10;
  }
  const FineBall scaled = value * FineBall{power};
  if (places < 0 || places > most_places ||
      !(magnitude(scaled) < 0.99 * static_cast<double>(std::numeric_limits<long>::max()))) {
    return rounded_to_places(to_interval(value), places);
  }
  const double top = std::round(scaled.high);
  long whole = static_cast<long>(top) + std::lround((scaled.high - top) + scaled.low);
  if (!(magnitude(scaled - constant(scaled, whole)) <= 1)) {
    return std::nullopt;
  }
  for (const long factor : {2L, 5L}) {
    for (; whole % factor == 0 && denominator % factor == 0; whole /= factor) {
      denominator /= factor;
    }
  }
  return Access::exact(Expression::reduced_fraction(whole, denominator));
}

/// With `last_word`, a column of which no sign is known is rounded as if its size were 1.
template <class T>
std::optional<ExactRows> rounded_rows(const Matrix<T>& points, int digits, bool last_word) {
  ExactRows rows(points.rows());
  for (std::size_t c = 0; c < points.columns(); ++c) {
    std::optional<long> largest;
    for (std::size_t i = 0; i < points.rows() && largest < 0; ++i) {
      largest = std::max(largest, lower_exponent(points(i, c)));
    }
    if (!largest && !last_word) {
      return std::nullopt;
    }
    const long least = std::min(largest.value_or(0), 0L);
    for (std::size_t i = 0; i < points.rows(); ++i) {
      const long exponent = std::max(lower_exponent(points(i, c)).value_or(least), least);
      std::optional<Exact> decimal = rounded_to_places(points(i, c), places_for(digits, exponent));
      if (!decimal) {
        return std::nullopt;
      }
      rows[i].push_back(std::move(*decimal));
    }
  }
  return rows;
}

} // namespace

std::optional<ExactRows> rounded_points(const Matrix<FineBall>& points, int digits) {
  return rounded_rows(points, digits, false);
}

ExactRows proved_points(int digits, std::size_t count, const Allowance& allowance,
                        const std::function<std::optional<NumberMatrix>(long bits)>& solve) {
  const long goal = accuracy_bits(digits);
  const long first = whole_words(goal + 40);
  const long last = std::max(Splines::patience(goal),
                             static_cast<long>(std::min(fit_bits, fit_total_bits / (count + 1))));
  for (const long bits : rungs({first, last})) {
    poll(allowance);
    if (const std::optional<NumberMatrix> points = solve(bits)) {
      if (std::optional<ExactRows> rows = rounded_rows(*points, digits, bits > first)) {
        return std::move(*rows);
      }
    }
  }
  throw UndecidedError(fmt::format("the control points could not be proved with {} bits: the "
                                   "system is singular, or very nearly so",
                                   last));
}

Space with_points(const Space& space, ExactRows points) {
  SpaceDefinition definition = space.definition();
  definition.points = std::move(points);
  return Space(definition);
}

} // namespace ecspline::detail
