#include "expression/expression.hpp"
#include "expression/names.hpp"
#include "number/decimal.hpp"

namespace ecspline::detail {
namespace {

/// How tightly a piece of text holds together, loosest first.
enum class Binding : std::uint8_t { sum, product, sign, power, atom };

Binding print(const Expression& expression, std::string& out);

/// A sign after an operator would parse, but "x*(-2)" reads better than "x*-2".
void print_operand(const Expression& operand, Binding needed, bool after_operator,
                   std::string& out) {
  const std::size_t start = out.size();
  if (print(operand, out) < needed || (after_operator && out[start] == '-')) {
    out.insert(start, 1, '(');
    out += ')';
  }
}

void print_binary(const Expression& expression, Binding left, std::string_view sign, Binding right,
                  std::string& out) {
  print_operand(expression.left(), left, false, out);
  out += sign;
  print_operand(expression.right(), right, true, out);
}

Binding print_number(const Rational& value, std::string& out) {
  const std::string text = number_text(value);
  out += text;
  if (text.find('/') != std::string::npos) {
    return Binding::product;
  }
  return value < 0 ? Binding::sign : Binding::atom;
}

Binding print(const Expression& expression, std::string& out) {
  switch (expression.op()) {
  case Op::number:
    return print_number(expression.number(), out);
  case Op::pi:
  case Op::e:
  case Op::x:
  case Op::t:
    out += symbol_name(expression.op());
    break;
  case Op::parameter:
    out += expression.name();
    break;
  case Op::call:
    out += function_name(expression.function());
    out += '(';
    print(expression.left(), out);
    out += ')';
    break;
  case Op::negate:
    out += '-';
    print_operand(expression.left(), Binding::power, true, out);
    return Binding::sign;
  case Op::add:
  case Op::subtract:
    print_binary(expression, Binding::sum, expression.op() == Op::add ? " + " : " - ",
                 Binding::product, out);
    return Binding::sum;
  case Op::multiply:
  case Op::divide:
    print_binary(expression, Binding::product, expression.op() == Op::multiply ? "*" : "/",
                 Binding::power, out);
    return Binding::product;
  case Op::power:
    print_binary(expression, Binding::atom, "^", Binding::power, out);
    return Binding::power;
  }
  return Binding::atom;
}

} // namespace

std::string to_text(const Expression& expression) {
  std::string text;
  print(expression, text);
  return text;
}

} // namespace ecspline::detail
