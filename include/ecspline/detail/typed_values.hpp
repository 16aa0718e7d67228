#pragma once

#include <ecspline/detail/float_adapters.hpp>
#include <ecspline/enclosure.hpp>

#include <functional>
#include <vector>

// The insides of values<Real> and the like. Nothing here is public API.

namespace ecspline::detail {

/// A reach that covers the range of doubles, for results whose cost grows slowly with the digits.
inline constexpr int tiny_digits = 330;

/// Calls `evaluate` with `digits`, and then with more until small results have that many of their
/// own. One that may be zero is given up after `reach` more.
std::vector<Enclosure>
with_own_digits(int digits, int reach,
                const std::function<std::vector<Enclosure>(int digits)>& evaluate);

/// Calls `evaluate` with growing digits, until each result is known to the last place of `format`,
/// and rounds the results to it. One that twice the digits cannot tell from zero is zero.
std::vector<StoredFloat>
to_last_place(const NumberFormat& format,
              const std::function<std::vector<Enclosure>(int digits)>& evaluate);

/// In the precision of `zero`.
template <class Real>
std::vector<Real> typed_values(const Real& zero,
                               const std::function<std::vector<Enclosure>(int digits)>& evaluate) {
  const NumberFormat format = FloatAdapter<Real>::format(zero);
  const std::vector<StoredFloat> numbers = to_last_place(format, evaluate);
  std::vector<Real> results(numbers.size(), zero);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    write_like(zero, numbers[k].parts(), format.digits, results[k]);
  }
  return results;
}

/// The same for one result, which is made in place, since Boost may round a copy.
template <class Real>
Real typed_value(const Real& zero, const std::function<Enclosure(int digits)>& evaluate) {
  const NumberFormat format = FloatAdapter<Real>::format(zero);
  const std::vector<StoredFloat> numbers =
      to_last_place(format, [&](int digits) { return std::vector{evaluate(digits)}; });
  Real result = zero_like(zero);
  FloatAdapter<Real>::write(numbers.front().parts(), format.digits, result);
  return result;
}

} // namespace ecspline::detail
