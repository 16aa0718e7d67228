#include "fit/conditions.hpp"

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "expression/constant.hpp"
#include "expression/text.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail {

DataRows::DataRows(const Data& data, const Instance& instance) : data_(data) {
  require_equal_lengths();
  x_.reserve(data.x.size());
  values_.reserve(size() * coordinates());
  weights_.reserve(data.weights.size());
  const auto bound = [&](const Exact& number) {
    Expression value = Access::expression(number);
    return value.is_number() ? std::move(value) : bound_value(instance, number);
  };
  const auto add = [&](std::size_t row) {
    if (data.values[row].size() != coordinates()) {
      throw InputError(fmt::format("it has {}, but the first row has {}",
                                   counted(data.values[row].size(), "coordinate"), coordinates()));
    }
    std::ranges::transform(data.values[row], std::back_inserter(values_), bound);
    if (!data.x.empty()) {
      x_.push_back(bound(data.x[row]));
    }
    if (!data.derivatives.empty()) {
      valid_derivative(data.derivatives[row]);
    }
    if (!data.weights.empty() &&
        compare_constants(weights_.emplace_back(bound(data.weights[row])), {}) != Sign::positive) {
      throw InputError("a weight must be positive, but this one is " + brief_text(weights_.back()));
    }
  };
  for (std::size_t row = 0; row < size(); ++row) {
    at_place([&] { return place(row); }, [&] { add(row); });
  }
}

void DataRows::require_equal_lengths() const {
  if (data_.values.empty() || data_.values.front().empty()) {
    throw InputError(data_.values.empty() ? "too few data: there are no rows"
                                          : "the data need at least 1 coordinate",
                     place());
  }
  for (const auto& [member, count] :
       {std::pair{"x", data_.x.size()}, std::pair{"weights", data_.weights.size()},
        std::pair{"derivatives", data_.derivatives.size()},
        std::pair{"lines", data_.lines.size()}}) {
    if (count != 0 && count != size()) {
      throw InputError(fmt::format("the data have {} of values, but the length of `{}` is {}",
                                   counted(size(), "row"), member, count),
                       place());
    }
  }
}

std::vector<Condition> DataRows::conditions() const {
  if (x_.empty()) {
    throw InputError("the data have no x: bare points need a parametrization", place());
  }
  std::vector<Condition> all;
  all.reserve(size());
  for (std::size_t row = 0; row < size(); ++row) {
    all.push_back({x_[row], row, derivative(row)});
  }
  return all;
}

bool DataRows::repeats(std::size_t row, std::size_t other) const {
  constexpr long agreeing_bits = 40;
  const MpInterval like(128);
  for (std::size_t c = 0; c < coordinates(); ++c) {
    const MpInterval gap =
        evaluate_like(value(row, c), like) - evaluate_like(value(other, c), like);
    bool small = !is_nonzero(sign(gap));
    for (std::size_t k = 0; k < size() && !small; ++k) {
      small = derivative(k) == derivative(row) &&
              magnitude_exponent(gap) + agreeing_bits <=
                  magnitude_exponent(evaluate_like(value(k, c), like));
    }
    if (!small) {
      return false;
    }
  }
  return true;
}

std::string DataRows::name(std::size_t row) const {
  return data_.lines.empty() ? fmt::format("row {} (counting from 0)", row)
                             : fmt::format("row {}", data_.lines[row]);
}

Place DataRows::place(std::size_t row) const {
  return {data_.file, data_.lines.empty() ? 0 : data_.lines[row], name(row)};
}

bool same_x(const Condition& a, const Condition& b) {
  return a.x.is_number() && b.x.is_number() ? a.x.number() == b.x.number()
                                            : compare_constants(a.x, b.x) == Sign::zero;
}

void sort_conditions(std::vector<Condition>& conditions) {
  const auto precedes = [](const Condition& a, const Condition& b) {
    const Sign order = compare_constants(a.x, b.x);
    return order == Sign::zero ? a.derivative < b.derivative : order == Sign::negative;
  };
  if (!std::ranges::is_sorted(conditions, precedes)) {
    std::ranges::stable_sort(conditions, precedes);
  }
}

void place_among_knots(std::vector<Condition>& conditions, const DataRows& rows,
                       const Instance& instance) {
  const std::size_t intervals = instance.description().interval_count();
  const Expression first = instance.knot(0);
  const Expression last = instance.knot(intervals);
  for (Condition& condition : conditions) {
    if (compare_constants(condition.x, first) == Sign::negative ||
        compare_constants(condition.x, last) != Sign::negative) {
      const Site site =
          at_place([&] { return rows.place(condition.row); },
                   [&] { return locate(instance, Access::exact(condition.x), Side::right); });
      condition.x = site.knot ? (site.interval == 0 && instance.description().closed
                                     ? first
                                     : instance.knot(*site.knot))
                              : site.x;
    }
  }
  sort_conditions(conditions);

  // The first knot that is not left of the condition.
  std::size_t knot = 0;
  Expression knot_value = first;
  for (Condition& condition : conditions) {
    Sign order = compare_constants(condition.x, knot_value);
    for (; order == Sign::positive; order = compare_constants(condition.x, knot_value)) {
      knot_value = instance.knot(++knot);
    }
    condition.on_left_knot = order == Sign::zero && knot < intervals;
    condition.on_right_knot = order == Sign::zero && knot == intervals;
    condition.interval = condition.on_left_knot ? knot : knot - 1;
  }
}

} // namespace ecspline::detail
