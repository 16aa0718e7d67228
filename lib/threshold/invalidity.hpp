#pragma once

#include "expression/domain.hpp"
#include "number/mp_interval.hpp"
#include "spline/instance.hpp"

namespace ecspline::detail {

/// Conditions that valid input meets, as functions of the free parameters. One that fails all over
/// a box proves it invalid. They are not enough to prove anything valid: see validity.hpp.
class Requirements {
public:
  /// Throws InputError for a division by zero that no free parameter mends.
  explicit Requirements(const Bindings& bindings);

  [[nodiscard]] bool fail_on(const Environment<MpInterval>& box) const;
  /// Those that name neither x nor t, with the values of the others at the ends of intervals.
  [[nodiscard]] const std::vector<DomainCondition>& constants() const { return constants_; }

private:
  /// The conditions of a section that name x or t, on one interval.
  struct Placed {
    std::vector<DomainCondition> conditions;
    Expression left;
    Expression length;
  };

  std::vector<DomainCondition> constants_;
  std::vector<Placed> placed_;
};

/// Whether an end lacks one of the orders 0 ... r, for the smoothness r of its knot, all over the
/// box. The guards of validity.hpp must hold there, so that the expansions do.
bool lacks_an_order(const Instance& instance, const Environment<MpInterval>& box);

} // namespace ecspline::detail
