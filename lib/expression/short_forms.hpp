#pragma once

#include "expression/expression.hpp"
#include "number/mp_interval.hpp"

#include <array>

namespace ecspline::detail {

/// A number that can be written down with one fraction.
struct ShortForm {
  Expression value;
  Rational fraction;
};

/// Guesses of a number that is known to lie in `values`: the simplest fraction, multiple of pi and
/// square root there, in this order. They prove nothing until the caller has tested them.
std::array<ShortForm, 3> short_forms(const MpInterval& values);

} // namespace ecspline::detail
