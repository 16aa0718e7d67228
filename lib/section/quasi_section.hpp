#pragma once

#include "section/judge.hpp"

namespace ecspline::detail {

/// What `quasi = true` adds to the form of a valid patch; null if nothing. With a reference, it
/// holds for the values of those parameters around it at which no assumption fails.
/// Throws InputError, or UndecidedError if the orders at an end cannot be found.
std::shared_ptr<const QuasiForm>
quasi_form(const Patch& patch, const std::vector<Reference>& reference, const Allowance& allowance);

} // namespace ecspline::detail
