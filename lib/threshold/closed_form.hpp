#pragma once

#include "threshold/stretch_prover.hpp"

namespace ecspline::detail {

/// Proves all knots of a space at once, from its conditions in closed form. What it proves holds
/// where the input is valid and the sections are good. Without such conditions it proves nothing.
class ClosedForm {
public:
  /// `instance` has one free parameter. The conditions are derived here, if that is cheap.
  ClosedForm(const Instance& instance, const Allowance& allowance);

  bool holds_on(const Stretch& stretch);
  /// From `near` on, upward if `direction` is 1 and downward if it is -1.
  bool holds_for_ever(const Rational& near, int direction);

private:
  std::string parameter_;
  /// The assumptions and the conditions: all must be positive.
  std::optional<std::vector<Expression>> formulas_;
  /// The guards ask in turn, so the last question is kept with its answer.
  std::optional<std::tuple<Rational, Rational, bool>> last_stretch_;
  std::optional<std::tuple<Rational, int, bool>> last_half_line_;
};

} // namespace ecspline::detail
