#include "expression/formal.hpp"

#include "expression/constant.hpp"
#include "expression/evaluate.hpp"

namespace ecspline::detail {
namespace {

// Limits on one number, which keep an elimination polynomial in the size of its input.
constexpr std::size_t most_formal_terms = 256;
constexpr std::size_t most_formal_bits = std::size_t{1} << 17;
constexpr std::size_t longest_formal_atom = 16384;

bool is_one(const NormalForm& form) {
  return form.rational() == 1;
}

/// The multiple of 1/2 that a constant such as cos(pi) is proved to be.
std::optional<Rational> plain_number(const Expression& value) {
  const MpInterval twice = evaluate_like(value + value, MpInterval(128));
  if (magnitude_exponent(twice) > 16 || width_exponent(twice) > -64) {
    return std::nullopt;
  }
  const Rational simplest = simplest_between(lower_rational(twice), upper_rational(twice));
  const Rational half = simplest / 2;
  if (is_integer(simplest) && constant_sign(value - Expression(half)) == Sign::zero) {
    return half;
  }
  return std::nullopt;
}

} // namespace

Formal::Formal(NormalForm top, NormalForm bottom)
    : top_(std::move(top)), bottom_(std::move(bottom)) {
  const auto too_large = [](const NormalForm& form) {
    return form.size() > most_formal_terms || form.coefficient_bits() > most_formal_bits;
  };
  if (bottom_.is_zero() || too_large(top_) || too_large(bottom_)) {
    top_ = bottom_ = {};
    return;
  }
  if (is_one(bottom_)) {
    return;
  }
  if (std::optional<NormalForm> quotient = top_.over(bottom_)) {
    top_ = std::move(*quotient);
    bottom_ = NormalForm(Rational(1));
  } else if (const Expression divisor = bottom_.expression(); !divisor.uses_parameters()) {
    const Formal inverse = atom(Expression(Rational(1)) / divisor);
    top_ = top_ * inverse.top_;
    bottom_ = inverse.bottom_;
  }
}

Formal::Formal(const Expression& constant) {
  Environment<Formal> environment{};
  for_each_parameter(constant, [&](const std::string& name) {
    environment.parameters.push_back({name, atom(Expression::parameter(name))});
  });
  *this = evaluate(constant, environment);
}

Formal Formal::atom(const Expression& expression) {
  if (to_text(expression).size() > longest_formal_atom) {
    return undefined(Formal());
  }
  return {NormalForm(expression), NormalForm(Rational(1))};
}

Expression Formal::expression() const {
  return is_one(bottom_) ? top_.expression() : top_.expression() / bottom_.expression();
}

std::optional<Rational> Formal::rational() const {
  return is_one(bottom_) ? top_.rational() : std::nullopt;
}

Formal operator+(const Formal& a, const Formal& b) {
  if ((a.bottom_ - b.bottom_).is_zero()) {
    return {a.top_ + b.top_, a.bottom_};
  }
  return {a.top_ * b.bottom_ + b.top_ * a.bottom_, a.bottom_ * b.bottom_};
}

Formal operator-(const Formal& a) {
  Formal result = a;
  result.top_ = -a.top_;
  return result;
}

Formal operator*(const Formal& a, const Formal& b) {
  return {a.top_ * b.top_, a.bottom_ * b.bottom_};
}

Formal operator/(const Formal& a, const Formal& b) {
  return is_defined(b) ? Formal(a.top_ * b.bottom_, a.bottom_ * b.top_) : b;
}

Formal elementary(Function function, const Formal& a) {
  if (!is_defined(a)) {
    return a;
  }
  if (const auto exact = elementary(function, ExactRational{a.rational()}).value) {
    return Formal(*exact);
  }
  const Expression call = Expression::call(function, a.expression());
  const std::optional<Rational> number = call.uses_parameters() ? std::nullopt : plain_number(call);
  return number ? Formal(*number) : Formal::atom(call);
}

Formal pi(const Formal& /*like*/) {
  return Formal::atom(Expression::symbol(Op::pi));
}

Formal undefined(const Formal& /*like*/) {
  return {{}, {}};
}

Sign sign(const Formal& a) {
  if (!is_defined(a)) {
    return Sign::unknown;
  }
  const Expression top = a.numerator();
  if (top.uses_parameters()) {
    return Sign::unknown;
  }
  const Sign found = constant_sign(top);
  return found == Sign::zero || !a.expression().uses_parameters() ? found : Sign::unknown;
}

} // namespace ecspline::detail
