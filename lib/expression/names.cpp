#include "expression/names.hpp"

#include "expression/text.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace ecspline::detail {
namespace {

struct Spelling {
  std::string_view name;
  Function function;
};

/// The first spelling of a function is the one that is printed. No parameter can have these names.
constexpr std::array<Spelling, 19> reserved_spellings{{{"sqrt", Function::sqrt},
                                                       {"exp", Function::exp},
                                                       {"log", Function::log},
                                                       {"sin", Function::sin},
                                                       {"cos", Function::cos},
                                                       {"tan", Function::tan},
                                                       {"cot", Function::cot},
                                                       {"sinh", Function::sinh},
                                                       {"cosh", Function::cosh},
                                                       {"tanh", Function::tanh},
                                                       {"coth", Function::coth},
                                                       {"atan", Function::atan},
                                                       {"asin", Function::asin},
                                                       {"acos", Function::acos},
                                                       {"ln", Function::log},
                                                       {"arctan", Function::atan},
                                                       {"arcsin", Function::asin},
                                                       {"arccos", Function::acos},
                                                       {"√", Function::sqrt}}};

/// These give way to a parameter of the same name.
constexpr std::array<Spelling, 22> yielding_spellings{
    {{"asinh", Function::asinh},   {"acosh", Function::acosh},   {"atanh", Function::atanh},
     {"sec", Function::sec},       {"csc", Function::csc},       {"sech", Function::sech},
     {"csch", Function::csch},     {"log10", Function::log10},   {"log2", Function::log2},
     {"cbrt", Function::cbrt},     {"abs", Function::abs},       {"arcsinh", Function::asinh},
     {"arccosh", Function::acosh}, {"arctanh", Function::atanh}, {"arsinh", Function::asinh},
     {"arcosh", Function::acosh},  {"artanh", Function::atanh},  {"cosec", Function::csc},
     {"cosech", Function::csch},   {"fabs", Function::abs},      {"absolute", Function::abs},
     {"∛", Function::cbrt}}};

template <class Matches>
const Spelling* find_spelling(const Matches& matches) {
  const Spelling* found = std::ranges::find_if(reserved_spellings, matches);
  if (found != reserved_spellings.end()) {
    return found;
  }
  found = std::ranges::find_if(yielding_spellings, matches);
  return found != yielding_spellings.end() ? found : nullptr;
}

/// Whether `typed` is `name` with a letter doubled, or with two after the first exchanged. Names of
/// different functions are often one letter apart, as "acot", "cot" and "coth" are, so a mere
/// likeness suggests nothing.
bool is_slip_for(std::string typed, std::string_view name) {
  for (std::size_t k = 1; k < typed.size() && typed.size() <= name.size() + 1; ++k) {
    if (typed[k] == typed[k - 1] && std::string(typed).erase(k, 1) == name) {
      return true;
    }
    std::swap(typed[k], typed[k - 1]);
    if (k > 1 && typed == name) {
      return true;
    }
    std::swap(typed[k], typed[k - 1]);
  }
  return false;
}

std::string function_suggestion(std::string_view typed) {
  const std::string lower = ascii_lowercase(typed);
  const Spelling* meant =
      find_spelling([&](const Spelling& spelling) { return is_slip_for(lower, spelling.name); });
  return meant == nullptr ? "" : "; did you mean " + in_quotes(meant->name) + '?';
}

/// Reads "xcos2x" as "x*cos(2*x)", taking the longest known word each time.
std::optional<std::string> split_into_words(std::string_view name,
                                            std::span<const std::string> parameters) {
  constexpr std::size_t longest = 24;
  if (name.size() > longest) {
    return std::nullopt;
  }
  for (std::size_t length = name.size(); length > 0; --length) {
    const std::string word(name.substr(0, length));
    const bool is_function = function_named(word).has_value();
    const bool is_number = word.find_first_not_of("0123456789") == std::string::npos;
    if (!is_function && !is_number && !symbol_named(word) &&
        !std::binary_search(parameters.begin(), parameters.end(), word)) {
      continue;
    }
    if (length == name.size()) {
      return is_function || is_number ? std::nullopt : std::optional(word);
    }
    const auto rest = split_into_words(name.substr(length), parameters);
    // "log2x" has two readings, and "acotx" is more likely an inverse than a product.
    if (!rest || (is_function && is_digit(static_cast<char32_t>(word.back()))) ||
        (word == "a" && rest->ends_with(')'))) {
      return std::nullopt;
    }
    return is_function ? word + '(' + *rest + ')' : word + '*' + *rest;
  }
  return std::nullopt;
}

} // namespace

std::string_view function_name(Function function) {
  return find_spelling([&](const Spelling& each) { return each.function == function; })->name;
}

std::optional<Function> function_named(std::string_view name) {
  const std::string lower = ascii_lowercase(name);
  const Spelling* found = find_spelling([&](const Spelling& each) { return each.name == lower; });
  return found != nullptr ? std::optional(found->function) : std::nullopt;
}

bool is_reserved(std::string_view name) {
  return symbol_named(name) || names_non_finite(name) ||
         std::ranges::find(reserved_spellings, ascii_lowercase(name), &Spelling::name) !=
             reserved_spellings.end();
}

bool is_among(std::string_view name, const std::vector<std::string>* parameters) {
  return parameters != nullptr && std::ranges::binary_search(*parameters, name, std::less<>());
}

void require_no_hidden_function(const Expression& expression,
                                const std::vector<std::string>& parameters) {
  any_call(expression, [&](const Expression& call) {
    const std::string_view name = function_name(call.function());
    if (is_among(name, &parameters)) {
      throw InputError("the function " + in_quotes(name) +
                       " cannot be used beside a parameter of that name: rename the parameter");
    }
    return false;
  });
}

std::string_view symbol_name(Op symbol) {
  return symbol == Op::x ? "x" : symbol == Op::t ? "t" : symbol == Op::e ? "e" : "pi";
}

std::optional<Op> symbol_named(std::string_view name) {
  for (const Op symbol : {Op::x, Op::t, Op::e}) {
    if (name == symbol_name(symbol)) {
      return symbol;
    }
  }
  return name == "π" || ascii_lowercase(name) == "pi" ? std::optional(Op::pi) : std::nullopt;
}

bool names_non_finite(std::string_view name) {
  const std::string lower = ascii_lowercase(name);
  return lower == "nan" || lower == "inf" || lower == "infinity";
}

std::string unknown_function(std::string_view name) {
  std::string hint = function_suggestion(name);
  if (hint.empty()) {
    hint = "; the functions are ";
    for (int index = 0; index < function_count; ++index) {
      hint.append(function_name(static_cast<Function>(index))).append(", ");
    }
    hint += "pow";
  }
  return "unknown function " + in_quotes(name) + hint;
}

std::string unknown_parameter(std::string_view name, std::span<const std::string> parameters) {
  std::string hint = suggestion(name, parameters);
  if (hint.empty()) {
    hint = parameters.empty() ? "; no parameters are defined"
                              : "; the parameters are " + listed(parameters);
  }
  return "unknown parameter " + in_quotes(name) + hint;
}

std::string unknown_name(std::string_view name, std::span<const std::string> parameters) {
  std::string hint;
  if (const auto product = split_into_words(name, parameters)) {
    hint = "; did you mean " + in_quotes(*product) + '?';
  } else if (suggestion(name, parameters).empty()) {
    hint = function_suggestion(name);
    if (hint.empty() && name.size() != 2) { // Too short to tell a slip from another name.
      hint = suggestion(name, std::array<std::string, 4>{"x", "t", "e", "pi"});
    }
  }
  return hint.empty() ? unknown_parameter(name, parameters)
                      : "unknown parameter " + in_quotes(name) + hint;
}

} // namespace ecspline::detail
