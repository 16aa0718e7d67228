#include "expression/names.hpp"
#include "expression/notation.hpp"
#include "expression/text.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

namespace ecspline::detail {
namespace {

std::string latex_word(std::string_view word, std::string_view font) {
  if (character_at(word, 0).bytes == word.size() && word != "_") {
    return std::string(word);
  }
  std::string text;
  for (const char c : word) {
    text.append(c == '_' ? "\\" : "").push_back(c);
  }
  return fmt::format("\\{}{{{}}}", font, text);
}

std::string latex_greek(char32_t code) {
  if (code >= U'α') {
    return code == U'ο' ? "o" : code == U'ς' ? "\\varsigma" : fmt::format("\\{}", greek_name(code));
  }
  // Capitals that look Latin have no command.
  constexpr std::string_view latin = "AB  EZH IK MN O P  T  X  ";
  if (const char same = latin[code - U'Α']; same != ' ') {
    return fmt::format("\\mathrm{{{}}}", same);
  }
  const std::string_view name = greek_name(code - U'Α' + U'α');
  return fmt::format("\\{}{}", static_cast<char>(name.front() - 'a' + 'A'), name.substr(1));
}

std::string latex_name(std::string_view name) {
  const NameParts parts = name_parts(name);
  std::string stem = parts.greek != 0 ? latex_greek(parts.greek) : latex_word(parts.stem, "mathit");
  if (parts.index.empty()) {
    return stem;
  }
  const bool digits = parts.index.find_first_not_of("0123456789") == std::string_view::npos;
  return fmt::format("{}_{{{}}}", stem,
                     digits ? std::string(parts.index) : latex_word(parts.index, "mathrm"));
}

/// Plain brackets let a line break inside them.
std::string bracketed(const std::string& text) {
  const bool tall = text.find("\\frac") != std::string::npos;
  return tall ? "\\left(" + text + "\\right)" : '(' + text + ')';
}

bool is_sum(const Expression& expression) {
  return expression.op() == Op::add || expression.op() == Op::subtract;
}

std::string function_command(Function function) {
  const std::string_view name = function_name(function);
  switch (function) {
  case Function::atan:
  case Function::asin:
  case Function::acos:
    return fmt::format("\\arc{}", name.substr(1));
  case Function::asinh:
  case Function::acosh:
  case Function::atanh:
    return fmt::format("\\operatorname{{ar{}}}", name.substr(1));
  case Function::sech:
  case Function::csch:
    return fmt::format("\\operatorname{{{}}}", name);
  case Function::log2:
  case Function::log10:
    return fmt::format("\\log_{{{}}}", name.substr(3));
  default:
    return fmt::format("\\{}", name);
  }
}

/// A product as its sign, and its factors above and below the line.
struct LatexProduct {
  bool negative = false;
  std::array<std::vector<Expression>, 2> factors;

  void gather(const Expression& part, std::size_t side) {
    if (part.op() == Op::multiply || part.op() == Op::divide) {
      gather(part.left(), side);
      gather(part.right(), part.op() == Op::divide ? 1 - side : side);
    } else if (part.op() == Op::negate) {
      negative = !negative;
      gather(part.left(), side);
    } else if (part.is_number()) {
      negative = negative != (part.number() < 0);
      add(Expression(Rational(abs(part.number().get_num()))), side);
      add(Expression(Rational(part.number().get_den())), 1 - side);
    } else {
      add(part, side);
    }
  }
  void add(const Expression& factor, std::size_t side) {
    if (!factor.is(1)) {
      factors.at(side).push_back(factor);
    }
  }
};

/// `slash` writes quotients on one line, for arguments and exponents.
std::string latex_of(const Expression& expression, bool slash);

std::string latex_call(const Expression& call, const std::string& power) {
  const std::string argument = latex_of(call.left(), true);
  switch (call.function()) {
  case Function::sqrt:
  case Function::cbrt:
    return fmt::format("\\sqrt{}{{{}}}{}", call.calls(Function::cbrt) ? "[3]" : "",
                       latex_of(call.left(), false), power);
  case Function::abs:
    return fmt::format("\\left|{}\\right|{}", argument, power);
  case Function::exp: {
    const std::string plain = call.left().is(1) ? "e" : fmt::format("e^{{{}}}", argument);
    return power.empty() ? plain : bracketed(plain) + power;
  }
  default:
    return function_command(call.function()) + power + bracketed(argument);
  }
}

std::string latex_power(const Expression& base, const Expression& exponent) {
  const std::string power = fmt::format("^{{{}}}", latex_of(exponent, true));
  // sin^{-1} would be read as the inverse.
  if (base.op() == Op::call && exponent.is_whole() && exponent.number() > 0) {
    return latex_call(base, power);
  }
  const bool bare =
      base.operands().empty() && (!base.is_number() || (base.is_whole() && base.number() >= 0));
  return (bare ? latex_of(base, false) : bracketed(latex_of(base, false))) + power;
}

std::string latex_factors(const std::vector<Expression>& factors, bool alone, bool slash) {
  std::string text;
  for (const Expression& factor : factors) {
    std::string next = factor.is_number() ? factor.number().get_str() : latex_of(factor, slash);
    if (is_sum(factor) && !(alone && factors.size() == 1)) {
      next = bracketed(next);
    }
    if (!text.empty()) {
      text += is_digit(static_cast<char32_t>(next.front())) ? " \\cdot " : " ";
    }
    text += next;
  }
  return text.empty() ? "1" : text;
}

std::string latex_product(const Expression& expression, bool slash) {
  LatexProduct product;
  product.gather(expression, 0);
  const auto& [above, below] = product.factors;
  const std::string_view sign = product.negative ? "-" : "";
  if (below.empty()) {
    return fmt::format("{}{}", sign, latex_factors(above, false, slash));
  }
  if (slash && below.size() == 1) {
    return fmt::format("{}{}/{}", sign, latex_factors(above, false, true),
                       latex_factors(below, false, true));
  }
  return fmt::format("{}\\frac{{{}}}{{{}}}", sign, latex_factors(above, true, false),
                     latex_factors(below, true, false));
}

std::string latex_of(const Expression& expression, bool slash) {
  switch (expression.op()) {
  case Op::pi:
    return "\\pi";
  case Op::e:
  case Op::x:
  case Op::t:
    return std::string(symbol_name(expression.op()));
  case Op::parameter:
    return latex_name(expression.name());
  case Op::call:
    return latex_call(expression, "");
  case Op::power:
    return latex_power(expression.left(), expression.right());
  case Op::add:
  case Op::subtract: {
    const bool minus = expression.op() == Op::subtract;
    std::string right = latex_of(expression.right(), slash);
    if (minus && is_sum(expression.right())) {
      right = bracketed(right);
    }
    const bool negative = right.front() == '-';
    return latex_of(expression.left(), slash)
        .append(minus != negative ? " - " : " + ")
        .append(right, negative ? 1 : 0);
  }
  default:
    return latex_product(expression, slash);
  }
}

} // namespace

std::string latex_text(const Expression& expression) {
  return latex_of(expression, false);
}

} // namespace ecspline::detail
