#include <ecspline/detail/typed_values.hpp>

#include "basis/splines.hpp"
#include "number/float_formats.hpp"
#include "number/float_guard.hpp"
#include "number/precision.hpp"
#include "space/access.hpp"

#include <algorithm>
#include <bit>

namespace ecspline::detail {

std::vector<Enclosure>
with_own_digits(int digits, int reach,
                const std::function<std::vector<Enclosure>(int digits)>& evaluate) {
  const FloatGuard guard;
  // Enough for to_decimal to show all its digits.
  const long bits = accuracy_bits(digits) - 4;
  const int most_extra = std::min(2 * digits + 1000, most_value_digits - digits);
  for (int extra = 0, needed = 0;; extra = needed) {
    std::vector<Enclosure> results = evaluate(digits + extra);
    for (const Enclosure& result : results) {
      const MpInterval& value = Access::interval(result);
      if (!is_defined(value) || is_exactly_zero(value) || known_bits(value) >= bits) {
        continue;
      }
      // In powers of two, so that many points share the integrals that are kept for an accuracy.
      const auto missing = static_cast<unsigned>(bits - known_bits(value)) / 3 + 4;
      needed =
          std::max(needed, sign(value) == Sign::unknown
                               ? reach
                               : std::max(2 * extra, static_cast<int>(std::bit_ceil(missing))));
    }
    needed = std::min(needed, most_extra);
    if (needed <= extra) {
      return results;
    }
  }
}

std::vector<StoredFloat>
to_last_place(const NumberFormat& format,
              const std::function<std::vector<Enclosure>(int digits)>& evaluate) {
  const FloatGuard guard;
  // With these, the midpoint is within 1/500 of a last place of the truth.
  const long bits = format_bits(format) + 12;
  const auto digits = static_cast<int>((bits - 7) * 30103 / 100000 + 1);
  // Most values are somewhat small, so the first round has digits to spare.
  constexpr int spare_digits = 8;
  const auto generously = [&](int wanted) {
    return evaluate(std::min(wanted + spare_digits, most_value_digits));
  };
  std::vector<StoredFloat> numbers;
  for (const Enclosure& result : with_own_digits(digits, digits, generously)) {
    const MpInterval& value = Access::interval(result);
    numbers.push_back(!is_defined(value) || known_bits(value) >= bits
                          ? rounded_to_format(value, format, Rounding::nearest)
                          : StoredFloat{});
  }
  return numbers;
}

} // namespace ecspline::detail
