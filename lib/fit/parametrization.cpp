#include <ecspline/fit.hpp>

#include "basis/splines.hpp"
#include "expression/normal_form.hpp"
#include "fit/conditions.hpp"
#include "number/float_guard.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
#include "space/point_between.hpp"

namespace ecspline {
namespace detail {
namespace {

MpInterval step_between(const DataRows& rows, std::size_t from, std::size_t to,
                        Parametrization rule, long bits) {
  MpInterval sum(bits);
  for (std::size_t c = 0; c < rows.coordinates(); ++c) {
    const Expression gap = simplified_difference(rows.value(to, c), rows.value(from, c));
    sum = sum + square(evaluate_like(gap, sum));
  }
  if (sign(sum) != Sign::positive) {
    return MpInterval(bits);
  }
  const MpInterval distance = elementary(Function::sqrt, sum);
  return rule == Parametrization::chord ? distance : elementary(Function::sqrt, distance);
}

/// How far along the `path` of rows each of them is, from 0 to 1.
std::vector<Rational> parts_of_path(const DataRows& rows, const std::vector<std::size_t>& path,
                                    Parametrization rule, int digits) {
  std::vector<Rational> parts(path.size());
  if (rule == Parametrization::uniform) {
    for (std::size_t k = 0; k < path.size(); ++k) {
      parts[k] = Rational(k) / Rational(path.size() - 1);
    }
    return parts;
  }
  constexpr int least_places = 17;
  const long bits = whole_words(std::max(accuracy_bits(digits), accuracy_bits(least_places)) + 48);
  Numbers lengths{MpInterval(bits)};
  lengths.reserve(path.size());
  for (std::size_t k = 1; k < path.size(); ++k) {
    lengths.push_back(lengths.back() + step_between(rows, path[k - 1], path[k], rule, bits));
  }
  if (sign(lengths.back()) != Sign::positive) {
    throw InputError("all points are the same, so their distances give no x", rows.place());
  }
  const Rational power = ten_to_the(std::max(digits, least_places));
  const MpInterval scale = MpInterval(power, bits) / lengths.back();
  for (std::size_t k = 0; k < path.size(); ++k) {
    const Rational raised = middle_rational(lengths[k] * scale) + Rational(1, 2);
    parts[k] = std::min(Rational(mpz_class(raised)), power) / power;
  }
  parts.back() = 1;
  return parts;
}

} // namespace
} // namespace detail

Data parametrized(const Data& data, Parametrization rule, const Space& space, int digits) {
  using namespace detail;
  const FloatGuard guard;
  if (!data.x.empty()) {
    throw InputError("the data have an x already, so they take no parametrization",
                     {.file = data.file});
  }
  const DataRows rows(data, Instance(space));
  std::vector<std::size_t> path;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows.derivative(row) == 0) {
      path.push_back(row);
    } else if (path.empty()) {
      throw InputError("a derivative belongs to the point above it, but there is none",
                       rows.place(row));
    }
  }
  if (path.size() < 2) {
    throw InputError("too few data: a parametrization needs at least 2 points", rows.place());
  }
  if (space.closed() && !rows.repeats(path.back(), path.front())) {
    path.push_back(path.front());
  }
  const std::vector<Rational> parts = parts_of_path(rows, path, rule, digits);

  const Exact first = space.knot(0);
  const Exact last = space.knot(space.interval_count());
  Data placed = data;
  placed.x.reserve(rows.size());
  for (std::size_t row = 0, point = 0; row < rows.size(); ++row) {
    placed.x.push_back(rows.derivative(row) == 0 ? point_between(first, last, parts[point++])
                                                 : placed.x.back());
  }
  return placed;
}

} // namespace ecspline
