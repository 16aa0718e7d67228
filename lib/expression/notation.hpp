#pragma once

#include "expression/expression.hpp"

#include <string>

// Expressions written for people and for other programs.

namespace ecspline::detail {

/// Text that SymPy reads as a space file does: with 1/2 for 0.5, and exp(1) for e.
std::string formula_text(const Expression& expression);

/// For the mathematics mode of LaTeX, with amsmath.
std::string latex_text(const Expression& expression);

} // namespace ecspline::detail
