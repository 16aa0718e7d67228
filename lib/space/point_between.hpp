#pragma once

#include "expression/normal_form.hpp"
#include "space/access.hpp"

namespace ecspline::detail {

/// That `part` of the way from `from` to `to`. The ends keep their spelling.
inline Exact point_between(const Exact& from, const Exact& to, const Rational& part) {
  if (sgn(part) == 0 || part == 1) {
    return part == 1 ? to : from;
  }
  const Expression begin = Access::expression(from);
  const Expression step = Expression(part) * simplified_difference(Access::expression(to), begin);
  return Access::exact(begin.is_number() && begin.number() == 0 ? step : begin + step);
}

} // namespace ecspline::detail
