#include "expression/expression.hpp"
#include "expression/names.hpp"
#include "expression/notation.hpp"
#include "number/decimal.hpp"

namespace ecspline::detail {
namespace {

/// How tightly a piece of text holds together, loosest first.
enum class Binding : std::uint8_t { sum, product, sign, power, atom };

struct Page {
  std::string text;
  bool fractions = false;
};

Binding print(const Expression& expression, Page& out);

/// A sign after an operator would parse, but "x*(-2)" reads better than "x*-2".
void print_operand(const Expression& operand, Binding needed, bool after_operator, Page& out) {
  const std::size_t start = out.text.size();
  if (print(operand, out) < needed || (after_operator && out.text[start] == '-')) {
    out.text.insert(start, 1, '(');
    out.text += ')';
  }
}

void print_binary(const Expression& expression, Binding left, std::string_view sign, Binding right,
                  Page& out) {
  print_operand(expression.left(), left, false, out);
  out.text += sign;
  print_operand(expression.right(), right, true, out);
}

Binding print_number(const Rational& value, Page& out) {
  const std::string text = out.fractions ? value.get_str() : number_text(value);
  out.text += text;
  if (text.find('/') != std::string::npos) {
    return Binding::product;
  }
  return value < 0 ? Binding::sign : Binding::atom;
}

Binding print(const Expression& expression, Page& out) {
  switch (expression.op()) {
  case Op::number:
    return print_number(expression.number(), out);
  case Op::pi:
  case Op::e:
  case Op::x:
  case Op::t:
    out.text += symbol_name(expression.op());
    break;
  case Op::parameter:
    out.text += expression.name();
    break;
  case Op::call:
    out.text += function_name(expression.function());
    out.text += '(';
    print(expression.left(), out);
    out.text += ')';
    break;
  case Op::negate:
    out.text += '-';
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

Expression in_common_names(const Expression& expression) {
  const auto log_of = [](const Expression& a) { return Expression::call(Function::log, a); };
  if (expression.op() == Op::e) {
    return Expression::call(Function::exp, Expression(Rational(1)));
  }
  if (expression.op() == Op::power && expression.left().op() == Op::e) {
    return Expression::call(Function::exp, in_common_names(expression.right()));
  }
  Expression inner = expression.mapped(in_common_names);
  if (inner.calls(Function::log2) || inner.calls(Function::log10)) {
    return log_of(inner.left()) /
           log_of(Expression(Rational(inner.calls(Function::log2) ? 2 : 10)));
  }
  return inner;
}

} // namespace

std::string to_text(const Expression& expression) {
  Page page;
  print(expression, page);
  return std::move(page.text);
}

std::string formula_text(const Expression& expression) {
  Page page{.text = {}, .fractions = true};
  print(in_common_names(expression), page);
  return std::move(page.text);
}

} // namespace ecspline::detail
