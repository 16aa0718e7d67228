#pragma once

#include "formula/theorem.hpp"
#include "threshold/box_forms.hpp"

namespace ecspline::detail {

/// The conditions of a space in closed form, if they come cheaply. Empty without FLINT.
std::optional<Theorem> cheap_theorem(const Space& space, const std::vector<std::string>& free,
                                     const Allowance& allowance);

/// What the conditions say of a valid box, at the values where the sections are EC. The box is
/// given twice: intervals suit a sum of positive terms, and forms suit terms that cancel.
FormAnswer judge_by(const Theorem& theorem, const Environment<MpInterval>& intervals,
                    const Environment<SlopeForm<MpInterval>>& forms);

} // namespace ecspline::detail
