#pragma once

#include "expression/evaluate.hpp"
#include "number/allowance.hpp"
#include "threshold/guard.hpp"

// The one proof that input stays valid: Proposition 26 of docs/proofs.md. Take a connected set of
// values of the free parameters, one of which is valid and not isolated. If no guard from here is
// zero on the set, then all over it the lengths and diagonal entries are positive, every domain
// condition holds as typed, the generators are independent, and the ends keep their orders.
//
// Nothing here asks whether a section or a space is suitable, so no shortcut to that can apply.

namespace ecspline::detail {

/// Both borrow the patches. A condition comes after those inside it.
std::vector<Guard> validity_guards(const Instance& instance);
std::vector<Guard> validity_guards(const std::vector<Patch>& patches);

/// A valid start need not meet the condition on the base of a power, as in (-2)^p at p = 2, nor
/// have the orders of the values around it. Then no stretch around it can be proved, and this says
/// why.
std::optional<std::string> isolation_of(const Instance& instance, const Rational& start,
                                        const Allowance& allowance);
/// With a value for each free parameter.
std::optional<std::string> isolation_of(const Instance& instance,
                                        const std::vector<Rational>& start,
                                        const Allowance& allowance);

/// Whether one of these guards is proved not to be zero anywhere in `box`, which may give any
/// number of parameters a set of values. An interval is halved at most `depth` times, and the
/// monitor is polled once for each piece. It is compiled for MpInterval, StretchPolynomial
/// and SlopeForm<MpInterval>.
template <IntervalNumber T>
bool keeps_valid(const Guard& guard, const Environment<T>& box, long depth,
                 const Allowance& allowance);

} // namespace ecspline::detail
