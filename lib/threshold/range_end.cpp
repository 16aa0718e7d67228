#include <ecspline/threshold.hpp>

#include "number/float_guard.hpp"
#include "number/mp_interval.hpp"
#include "number/powers.hpp"
#include "space/access.hpp"

#include <algorithm>

namespace ecspline {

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
