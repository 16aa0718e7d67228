#include "expression/exponential.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

using Expansion = std::optional<ExponentialPolynomial>;

constexpr std::size_t max_power = 256;
constexpr std::size_t max_product_size = 20'000;

ComplexForm number(const Rational& real, const Rational& imaginary = 0) {
  return {NormalForm(real), NormalForm(imaginary)};
}

ComplexForm operator+(const ComplexForm& a, const ComplexForm& b) {
  return {a.real + b.real, a.imaginary + b.imaginary};
}

ComplexForm operator*(const ComplexForm& a, const ComplexForm& b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

void add_term(ExponentialPolynomial& sum, const ExponentialTerm& term, const ComplexForm& weight) {
  const auto entry = sum.try_emplace(term).first;
  entry->second = entry->second + weight;
  if (entry->second.real.is_zero() && entry->second.imaginary.is_zero()) {
    sum.erase(entry);
  }
}

ExponentialPolynomial single(const ExponentialTerm& term, const ComplexForm& weight) {
  ExponentialPolynomial result;
  add_term(result, term, weight);
  return result;
}

Expansion sum(Expansion a, const Expansion& b) {
  if (!a || !b) {
    return std::nullopt;
  }
  for (const auto& [term, weight] : *b) {
    add_term(*a, term, weight);
  }
  return a;
}

std::size_t size_of(const ExponentialPolynomial& polynomial) {
  std::size_t size = 0;
  for (const auto& [term, weight] : polynomial) {
    size += weight.real.size() + weight.imaginary.size();
  }
  return size;
}

Expansion product(const Expansion& a, const Expansion& b) {
  if (!a || !b || size_of(*a) * size_of(*b) > max_product_size) {
    return std::nullopt;
  }
  ExponentialPolynomial result;
  for (const auto& [first, first_weight] : *a) {
    for (const auto& [second, second_weight] : *b) {
      if (first.power + second.power > max_power) {
        return std::nullopt;
      }
      add_term(result, {first.exponent + second.exponent, first.power + second.power},
               first_weight * second_weight);
    }
  }
  return result;
}

Expansion scaled(const Expansion& a, const ComplexForm& factor) {
  return product(a, single({}, factor));
}

/// An exponent or a divisor that does would make the section differ from interval to interval.
bool depends_on_knot(const NormalForm& form) {
  return form.expression().uses_x();
}

/// Only a real exponential has an inverse of the same kind.
Expansion inverse(const Expansion& a) {
  if (!a || a->size() != 1) {
    return std::nullopt;
  }
  const auto& [term, weight] = *a->begin();
  if (term.power != 0 || !weight.imaginary.is_zero() || depends_on_knot(weight.real)) {
    return std::nullopt;
  }
  return single({term.exponent * number(-1), 0},
                {NormalForm(Expression(Rational(1)) / weight.real.expression()), {}});
}

/// offset + slope * v.
struct Line {
  NormalForm offset;
  NormalForm slope;

  [[nodiscard]] Line operator-() const { return {-offset, -slope}; }
  [[nodiscard]] NormalForm at_offset(Function function, int at_zero) const {
    return offset.is_zero() ? NormalForm(Rational(at_zero))
                            : NormalForm(Expression::call(function, offset.expression()));
  }
};

std::optional<Line> as_line(const Expansion& a) {
  if (!a) {
    return std::nullopt;
  }
  Line line;
  for (const auto& [term, weight] : *a) {
    if (term.power > 1 || !term.exponent.real.is_zero() || !term.exponent.imaginary.is_zero()) {
      return std::nullopt;
    }
    (term.power == 0 ? line.offset : line.slope) = weight.real;
  }
  return depends_on_knot(line.slope) ? std::nullopt : std::optional(line);
}

Expansion growth(const Line& line) {
  // exp(-c) as 1 / exp(c), so that the two cancel.
  if (!line.offset.is_zero() && !line.offset.leads_positive()) {
    return inverse(growth(-line));
  }
  return single({{line.slope, {}}, 0}, {line.at_offset(Function::exp, 1), {}});
}

/// weight * exp(i line) + its conjugate.
Expansion wave(const Line& line, const ComplexForm& weight) {
  const ComplexForm turned =
      weight * ComplexForm{line.at_offset(Function::cos, 1), line.at_offset(Function::sin, 0)};
  return sum(single({{{}, line.slope}, 0}, turned),
             single({{{}, -line.slope}, 0}, {turned.real, -turned.imaginary}));
}

Expansion call(Function function, const Expansion& argument) {
  const std::optional<Line> line = as_line(argument);
  if (!line) {
    return std::nullopt;
  }
  const Rational half(1, 2);
  switch (function) {
  case Function::exp:
    return growth(*line);
  case Function::cos:
    return wave(*line, number(half));
  case Function::sin:
    return wave(*line, number(0, -half));
  case Function::cosh:
    return scaled(sum(growth(*line), growth(-*line)), number(half));
  case Function::sinh:
    return scaled(sum(growth(*line), scaled(growth(-*line), number(-1))), number(half));
  default:
    return std::nullopt;
  }
}

Expansion power(const Expression& base, const Expression& exponent, Op variable) {
  if (base.is_constant()) {
    const NormalForm rate = base.op() == Op::e ? NormalForm(Rational(1))
                                               : NormalForm(Expression::call(Function::log, base));
    return call(Function::exp, scaled(expand_exponential(exponent, variable), {rate, {}}));
  }
  if (base.calls(Function::exp)) {
    return call(Function::exp, expand_exponential(base.left() * exponent, variable));
  }
  if (!exponent.is_whole() || abs(exponent.number()) > static_cast<long>(max_power)) {
    return std::nullopt;
  }
  Expansion factor = expand_exponential(base, variable);
  if (exponent.number() < 0) {
    factor = inverse(factor);
  }
  Expansion result = factor ? Expansion(single({}, number(1))) : std::nullopt;
  for (long k = std::labs(exponent.number().get_num().get_si()); k > 0 && result; --k) {
    result = product(result, factor);
  }
  return result;
}

} // namespace

Expansion expand_exponential(const Expression& function, Op variable) {
  if (function.is_constant()) {
    return single({}, {NormalForm(function), {}});
  }
  const auto left = [&] { return expand_exponential(function.left(), variable); };
  const auto right = [&] { return expand_exponential(function.right(), variable); };
  switch (function.op()) {
  case Op::x:
  case Op::t: {
    ExponentialPolynomial result = single({{}, 1}, number(1));
    if (function.op() != variable) {
      const NormalForm knot(Expression::symbol(Op::x));
      add_term(result, {}, {variable == Op::t ? knot : -knot, {}});
    }
    return result;
  }
  case Op::negate:
    return scaled(left(), number(-1));
  case Op::add:
    return sum(left(), right());
  case Op::subtract:
    return sum(left(), scaled(right(), number(-1)));
  case Op::multiply:
    return product(left(), right());
  case Op::divide:
    return product(left(), inverse(right()));
  case Op::call:
    return call(function.function(), left());
  case Op::power:
    return power(function.left(), function.right(), variable);
  default:
    return std::nullopt;
  }
}

} // namespace ecspline::detail
