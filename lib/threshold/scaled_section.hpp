#pragma once

#include "expression/expression.hpp"

#include <string>

namespace ecspline::detail {

/// A generator on [from, from + length] as a function of t on [0, 1], less a factor that is a power
/// of the parameter `length`. Neither step changes whether a section is good. What names the
/// length only in t / length so loses it altogether. No domain condition is dropped, but those of
/// the length itself, which is positive.
Expression on_unit_interval(const Expression& generator, const Expression& from,
                            const std::string& length);

} // namespace ecspline::detail
