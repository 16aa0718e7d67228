#pragma once

#include "number/allowance.hpp"
#include "section/section_form.hpp"

#include <functional>

// On an interval where u keeps its sign, abs(u) is u or -u, and as smooth as u.

namespace ecspline::detail {

/// Whether abs is applied to something that names x or t.
bool has_varying_abs(const Expression& function);

/// Puts `replacement(u)` in place of each such abs(u), innermost first.
Expression replace_varying_abs(const Expression& function,
                               const std::function<Expression(const Expression&)>& replacement);

/// The same function on the interval of `patch`, without such an abs. The patch's form gives only a
/// place. Throws InputError if an argument is zero inside the interval, and UndecidedError if that
/// is not known.
///
/// An abs stays where the sign depends on a free parameter. Its domain condition, that the argument
/// is not zero, then bounds the range.
Expression without_abs(const Expression& generator, const Patch& patch,
                       const Allowance& allowance = {});

} // namespace ecspline::detail
