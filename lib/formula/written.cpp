#include "formula/written.hpp"

#include "expression/notation.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace ecspline::detail {
namespace {

void take_apart(const Expression& part, long exponent, WrittenProduct& product) {
  if (part.op() == Op::multiply || part.op() == Op::divide) {
    take_apart(part.left(), exponent, product);
    take_apart(part.right(), part.op() == Op::divide ? -exponent : exponent, product);
  } else if (part.op() == Op::negate) {
    product.unit = -product.unit;
    take_apart(part.left(), exponent, product);
  } else {
    product.multiply(part, exponent);
  }
}

} // namespace

void WrittenProduct::multiply(const Expression& factor, long exponent) {
  if (factor.is_number()) {
    unit *= raised(factor, Expression(Rational(exponent))).number();
    return;
  }
  if (factor.op() == Op::multiply) {
    multiply(factor.left(), exponent);
    multiply(factor.right(), exponent);
    return;
  }
  const auto same = std::ranges::find_if(factors, [&](const auto& known) {
    return known.first.op() == factor.op() && known.first.depth() == factor.depth() &&
           to_text(known.first) == to_text(factor);
  });
  if (same == factors.end()) {
    if (exponent != 0) {
      factors.emplace_back(factor, exponent);
    }
  } else if ((same->second += exponent) == 0) {
    factors.erase(same);
  }
}

void WrittenProduct::join_tangents() {
  using enum Function;
  for (const auto& [above, below, quotient] :
       {std::tuple(cos, sin, cot), std::tuple(sin, cos, tan), std::tuple(cosh, sinh, coth),
        std::tuple(sinh, cosh, tanh)}) {
    const auto before = factors;
    for (const auto& [top, rise] : before) {
      for (const auto& [bottom, fall] : before) {
        if (top.calls(above) && bottom.calls(below) && rise > 0 && rise == -fall &&
            to_text(top.left()) == to_text(bottom.left())) {
          multiply(top, fall);
          multiply(bottom, rise);
          multiply(Expression::call(quotient, top.left()), rise);
        }
      }
    }
  }
}

Expression WrittenProduct::expression() const {
  std::array<Expression, 2> sides{Expression(Rational(unit.get_num())),
                                  Expression(Rational(unit.get_den()))};
  for (const auto& [factor, exponent] : factors) {
    Expression& side = sides.at(exponent > 0 ? 0 : 1);
    const long size = std::labs(exponent);
    const Expression power = size == 1 ? factor : raised(factor, Expression(Rational(size)));
    side = side.is(1) ? power : side.is(-1) ? -power : side * power;
  }
  return sides[1].is(1) ? sides[0] : sides[0] / sides[1];
}

Expression written_sum(std::vector<WrittenProduct> terms) {
  const auto positive =
      std::ranges::find_if(terms, [](const WrittenProduct& term) { return term.unit > 0; });
  if (positive != terms.end()) {
    std::rotate(terms.begin(), positive, positive + 1);
  }
  // Brackets around runs of terms keep the depth within what parsers take.
  constexpr std::size_t run = 400;
  Expression sum;
  for (std::size_t begin = 0; begin < terms.size(); begin += run) {
    Expression part = terms[begin].expression();
    for (std::size_t k = begin + 1; k < std::min(begin + run, terms.size()); ++k) {
      const Op op = terms[k].unit < 0 ? Op::subtract : Op::add;
      terms[k].unit = abs(terms[k].unit);
      part = Expression::binary(op, part, terms[k].expression());
    }
    sum = begin == 0 ? part : sum + part;
  }
  return sum;
}

Expression written_multiple(const Rational& multiple, const Expression& angle) {
  WrittenProduct product{multiple};
  take_apart(angle, 1, product);
  product.join_tangents();
  return product.expression();
}

std::size_t written_length(const Expression& expression) {
  return formula_text(expression).size();
}

ClosedForm closed_form(const Expression& expression) {
  return {formula_text(expression), latex_text(expression)};
}

std::vector<ClosedForm> closed_forms(const std::vector<Expression>& expressions) {
  std::vector<ClosedForm> forms(expressions.size());
  std::ranges::transform(expressions, forms.begin(), closed_form);
  return forms;
}

} // namespace ecspline::detail
