#pragma once

#include "section/judge.hpp"

// The orders of a section at an end, by exact elimination on the terms of its germs. These throw
// UndecidedError if they cannot be found.

namespace ecspline::detail {

/// Of the judge's patch. Throws InputError for generators that are dependent, or unbounded there.
EndExpansion expand_section(Judge& judge, End end);

struct ExpandedFunction {
  Chart chart;
  EndFunction function;
};

/// One function of x and t on that patch; empty if it is zero.
std::optional<ExpandedFunction> expand_function(Judge& judge, End end, const Expression& function);

} // namespace ecspline::detail
