#pragma once

#include "expression/domain.hpp"
#include "number/mp_interval.hpp"

#include <ecspline/error.hpp>

#include <array>

// Questions about one constant: an expression without x, t or parameters.

namespace ecspline::detail {

/// By intervals of growing precision, then exactly. Unknown for a hard tie or an undefined value.
Sign constant_sign(const Expression& constant);

/// Whether a value of this sign, which must be known, meets the need.
bool meets(Sign sign, DomainCondition::Need need);

/// Throws InputError if `constant` is undefined or too large, and UndecidedError if it is not
/// known whether it is defined.
void require_defined(const Expression& constant, const Place& place);

/// The same for a number of the public API, which may also name a parameter.
void require_value(const Expression& number);

/// With a message that starts with the place, as that of an InputError does.
[[noreturn]] void throw_undecided(const std::string& cause, const Place& place);

/// An enclosure with about `bits` correct bits, or a narrow one around zero.
MpInterval enclose_constant(const Expression& constant, long bits);

/// A number that can be written down with one fraction.
struct ShortForm {
  Expression value;
  Rational fraction;
};

/// Guesses of a number that is known to lie in `values`: the simplest fraction, multiple of pi and
/// square root there, in this order. They prove nothing until the caller has tested them.
std::array<ShortForm, 3> short_forms(const MpInterval& values);

/// For messages: the text, shortened if it is long.
std::string brief_text(const Expression& expression);

} // namespace ecspline::detail
