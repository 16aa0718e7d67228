#pragma once

#include "enclose/box.hpp"
#include "number/allowance.hpp"
#include "section/section_form.hpp"

namespace ecspline::detail {

/// Proves that the generators are smooth on the closed interval, or inside it if they may
/// degenerate, and not known to be dependent.
/// Throws InputError, or UndecidedError. Does nothing for a patch that names a free parameter.
void validate_patch(const Patch& patch, const Allowance& allowance = {});

/// Proves one domain condition of `generator` all over the patch, or throws likewise. The
/// conditions inside it must be known to hold.
void require_condition(const Patch& patch, const Expression& generator,
                       const DomainCondition& condition, const Allowance& allowance = {});

/// `function` at the point `t` past the left end of the patch.
Expression value_at(const Expression& function, const Patch& patch, const Expression& t);

Box box_of(const Patch& patch);
/// `function` in t alone, as a Box takes it.
Expression in_distance(const Expression& function, const Patch& patch);
/// For messages, such as "[0, pi]".
std::string interval_text(const Patch& patch);

} // namespace ecspline::detail
