#pragma once

#include "expression/expression.hpp"

// No enclosure shows that sqrt(sin(pi)) is defined, since each one of sin(pi) reaches below 0.
// These build a call or another operation, and write a constant that is proved to lie on the edge
// of the domain as the plain number that it is.

namespace ecspline::detail {

Expression call_at_edge(Function function, const Expression& argument);

Expression binary_at_edge(Op op, const Expression& left, const Expression& right);

} // namespace ecspline::detail
