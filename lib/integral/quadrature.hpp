#pragma once

#include "integral/antiderivative.hpp"
#include "number/allowance.hpp"

namespace ecspline::detail {

enum class Integrand : std::uint8_t {
  functions, ///< Each function.
  speed,     ///< The norm of their derivatives.
};

/// A part of an interval, by distances from its left knot, which carry the precision.
struct IntegralRequest {
  Integrand integrand;
  MpInterval from;
  MpInterval to;
  /// For a sum within 2^-goal along a domain whose length is below 2^domain_exponent.
  long goal;
  long domain_exponent;
};

/// Undefined if the bits are too few.
Antiderivative antiderivative_of(Segment functions, const IntegralRequest& request,
                                 const Allowance& allowance);

} // namespace ecspline::detail
