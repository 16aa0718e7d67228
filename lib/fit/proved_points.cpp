#include "fit/proved_points.hpp"

#include "basis/splines.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// The highest precision of a small system, and the bits that all numbers of a large one may have.
constexpr std::size_t fit_bits = 65536;
constexpr std::size_t fit_total_bits = std::size_t{1} << 25;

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
  if (magnitude_exponent(scaled) < 0) {
    return Exact();
  }
  const Rational middle = middle_rational(scaled);
  const mpz_class whole(middle + Rational(sgn(middle), 2));
  return Access::exact(Expression(Rational(whole / power)));
}

/// The same in doubles where they suffice, which is many times faster.
std::optional<Exact> rounded_to_places(const FineBall& value, long places) {
  constexpr long exact_places = 22;
  if (places < 0 || places > exact_places) {
    return rounded_to_places(to_interval(value), places);
  }
  double power = 1;
  for (long k = 0; k < places; ++k) {
    power *= 10;
  }
  const FineBall scaled = value * FineBall{power};
  const double top = std::round(scaled.high);
  const double rest = std::round((scaled.high - top) + scaled.low);
  if (!(magnitude(scaled - exact_sum(top, rest)) <= 1)) {
    return std::nullopt;
  }
  if (!(std::abs(top) < 0.99 * static_cast<double>(std::numeric_limits<long>::max())) ||
      places > std::numeric_limits<unsigned long>::digits10) {
    Rational decimal(mpz_class(top) + rest, power);
    decimal.canonicalize();
    return Access::exact(Expression(std::move(decimal)));
  }
  long whole = static_cast<long>(top) + static_cast<long>(rest);
  auto denominator = static_cast<unsigned long>(power);
  for (const long factor : {2L, 5L}) {
    for (; whole % factor == 0 && denominator % factor == 0; whole /= factor) {
      denominator /= factor;
    }
  }
  return Access::exact(Expression::reduced_fraction(whole, denominator));
}

/// With `last_word`, a column of which no sign is known is rounded as if it had the size of its
/// smallest datum, or else of 1.
template <class T>
std::optional<ExactRows> rounded_rows(const Matrix<T>& points, int digits, const DataSizes& sizes,
                                      bool last_word) {
  ExactRows rows(points.rows());
  const bool has_data = !sizes.smallest.empty();
  for (std::size_t c = 0; c < points.columns(); ++c) {
    std::optional<long> largest;
    for (std::size_t i = 0; i < points.rows() && largest < 0; ++i) {
      largest = std::max(largest, lower_exponent(points(i, c)));
    }
    if (!largest && !last_word) {
      return std::nullopt;
    }
    const long scale = largest ? *largest : has_data ? std::ranges::min(sizes.smallest[c]) : 0;
    for (std::size_t i = 0; i < points.rows(); ++i) {
      const long datum = has_data ? sizes.smallest[c][i] : no_datum;
      const long least = std::min({scale, datum, 0L});
      const long own = std::max(lower_exponent(points(i, c)).value_or(least), least);
      const long exponent = sizes.are_interpolated ? std::min(own, datum) : own;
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

std::optional<ExactRows> rounded_points(const Matrix<FineBall>& points, int digits,
                                        const DataSizes& sizes) {
  return rounded_rows(points, digits, sizes, false);
}

long usual_fit_bits(int digits, std::size_t count) {
  return std::max(Splines::patience(accuracy_bits(digits)),
                  static_cast<long>(std::min(fit_bits, fit_total_bits / (count + 1))));
}

ExactRows proved_points(int digits, std::size_t count, const Allowance& allowance,
                        const std::function<std::optional<NumberMatrix>(long bits)>& solve,
                        const DataSizes& sizes) {
  const long first = whole_words(accuracy_bits(digits) + std::max(40L, sizes.spread + 20));
  const long last = std::clamp(allowance.scaled(static_cast<double>(usual_fit_bits(digits, count))),
                               2 * first, budget::cascade_bits);
  for (const long bits : rungs({first, last})) {
    poll(allowance);
    if (const std::optional<NumberMatrix> points = solve(bits)) {
      if (std::optional<ExactRows> rows = rounded_rows(*points, digits, sizes, bits > first)) {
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
