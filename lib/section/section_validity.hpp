#pragma once

#include "enclose/piece.hpp"
#include "number/mp_interval.hpp"
#include "section/section_form.hpp"

namespace ecspline::detail {

/// Proves that the generators are smooth on the closed interval, or inside it if they may
/// degenerate, and not known to be dependent.
/// Throws InputError, or UndecidedError. Does nothing for a patch that names a free parameter.
void validate_patch(const Patch& patch);

/// Proves one domain condition of `generator` all over the patch, or throws likewise. The
/// conditions inside it must be known to hold. Expects a FloatGuard.
void require_condition(const Patch& patch, const Expression& generator,
                       const DomainCondition& condition);

/// `function` at the point `t` past the left end of the patch.
Expression value_at(const Expression& function, const Patch& patch, const Expression& t);

/// Values of t in the patch, in or next to a narrow piece, that have a short closed form. A
/// function that only touches zero can be proved to do so at such a point.
std::vector<Expression> notable_points(const Patch& patch, const Piece& piece);

} // namespace ecspline::detail
