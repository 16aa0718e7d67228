#pragma once

#include "expression/expression.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline::detail {

std::string_view function_name(Function function);

/// Accepts any letter case, and other spellings such as "ln" and "arctan".
std::optional<Function> function_named(std::string_view name);

/// Whether no parameter can have this name. The other names of the language give way to one.
bool is_reserved(std::string_view name);

/// `parameters` is sorted, or null.
bool is_among(std::string_view name, const std::vector<std::string>* parameters);

/// Throws InputError if `expression` calls a function whose printed name is one of the sorted
/// `parameters`: its text would read back as a product.
void require_no_hidden_function(const Expression& expression,
                                const std::vector<std::string>& parameters);

/// One of pi, e, x and t.
std::string_view symbol_name(Op symbol);
std::optional<Op> symbol_named(std::string_view name);

/// "nan", "inf" and their like.
bool names_non_finite(std::string_view name);

// Causes for an InputError, each with the nearest known name.
std::string unknown_function(std::string_view name);
std::string unknown_parameter(std::string_view name, std::span<const std::string> parameters);
/// For a name in an expression, which may also be a misspelt function or a product such as "wx".
std::string unknown_name(std::string_view name, std::span<const std::string> parameters);

} // namespace ecspline::detail
