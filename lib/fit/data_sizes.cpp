#include "fit/data_sizes.hpp"

#include "basis/domain.hpp"
#include "expression/constant.hpp"
#include "number/powers.hpp"

namespace ecspline::detail {
namespace {

/// An e with 2^e <= |number|, and not far below. Nothing for 0.
std::optional<long> size_exponent(const Expression& number) {
  if (!number.is_number()) {
    return lower_exponent(enclose_constant(number, 8));
  }
  return number.number() == 0 ? std::nullopt : std::optional(binary_exponent(number.number()) - 1);
}

/// The size of the control points that give a condition its value.
std::optional<long> datum_exponent(const Instance& instance, const Condition& condition,
                                   const Expression& value) {
  const std::optional<long> size =
      condition.role == Condition::Role::datum ? size_exponent(value) : std::nullopt;
  if (!size || condition.derivative == 0) {
    return size;
  }
  return *size + static_cast<long>(condition.derivative) *
                     size_exponent(interval_length(instance, condition.interval)).value_or(0);
}

} // namespace

bool interpolates(const Splines& splines, std::span<const Condition> conditions) {
  const auto repeats = std::ranges::count(conditions, Condition::Role::repeat, &Condition::role);
  return splines.dimension() + static_cast<std::size_t>(repeats) == conditions.size();
}

DataSizes data_sizes(const Splines& splines, const DataRows& rows,
                     std::span<const Condition> conditions, long depth,
                     const std::function<std::optional<long>(std::size_t, std::size_t)>& least) {
  DataSizes sizes{.are_interpolated = interpolates(splines, conditions)};
  for (std::size_t c = 0; c < rows.coordinates(); ++c) {
    std::vector<long>& smallest = sizes.smallest.emplace_back(splines.dimension(), no_datum);
    std::optional<long> largest;
    for (std::size_t k = 0; k < conditions.size(); ++k) {
      const Condition& condition = conditions[k];
      std::optional<long> size =
          datum_exponent(splines.instance(), condition, rows.value(condition.row, c));
      if (!size) {
        continue;
      }
      largest = std::max(largest, size);
      size = least ? std::max(size, least(k, c)) : size;
      const std::size_t first = splines.first_function(condition.interval);
      for (std::size_t j = first; j < first + splines.order(condition.interval); ++j) {
        long& nearby = smallest[j < smallest.size() ? j : j % smallest.size()];
        nearby = std::min(nearby, *size);
      }
    }
    for (long& size : smallest) {
      if (largest && size != no_datum) {
        size = std::max(size, *largest - depth);
        sizes.spread = sizes.are_interpolated ? std::max(sizes.spread, *largest - size) : 0;
      }
    }
  }
  return sizes;
}

} // namespace ecspline::detail
