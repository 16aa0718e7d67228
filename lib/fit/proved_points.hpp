#pragma once

#include "basis/segment.hpp"
#include "number/allowance.hpp"

#include <ecspline/space.hpp>

#include <functional>
#include <limits>
#include <optional>

namespace ecspline::detail {

/// An e with 2^e <= |value|, if the value is known well enough to tell.
template <class T>
std::optional<long> lower_exponent(const T& value) {
  // The largest size is above 2^(m - 2), and the width at most 2^(m - 3), where m is its exponent.
  const long exponent = magnitude_exponent(value);
  return is_nonzero(sign(value)) && width_exponent(value) <= exponent - 3
             ? std::optional(exponent - 3)
             : std::nullopt;
}

inline constexpr long no_datum = std::numeric_limits<long>::max();

/// What makes small data keep their digits beside large ones. Empty for a fit without data.
struct DataSizes {
  /// By coordinate and function: the exponent of the smallest datum in its support, but for zeros.
  std::vector<std::vector<long>> smallest{};
  /// The curve must then have the digits of each datum, even where large points cancel.
  bool are_interpolated = false;
  /// The bits that this costs: those from the largest datum of a coordinate to the smallest.
  long spread = 0;
};

/// A decimal for each entry, as accurate as FitOptions::digits says. Nothing if one is too wide, or
/// if no sign in a column is known: that may be tiny, and need more bits.
std::optional<ExactRows> rounded_points(const Matrix<FineBall>& points, int digits,
                                        const DataSizes& sizes);

/// The highest precision of a fit that keeps about `count` intervals, at the usual effort.
long usual_fit_bits(int digits, std::size_t count);

/// As rounded_points, from `solve`, which is called with a growing precision and may give nothing
/// if that is too low. Throws UndecidedError at the highest precision.
ExactRows proved_points(int digits, std::size_t count, const Allowance& allowance,
                        const std::function<std::optional<NumberMatrix>(long bits)>& solve,
                        const DataSizes& sizes = {});

Space with_points(const Space& space, ExactRows points);

} // namespace ecspline::detail
