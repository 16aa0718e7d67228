#include "threshold/scaled_section.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

/// length^power * rest.
struct Scaled {
  Expression rest;
  long power = 0;
};

class Scaler {
public:
  Scaler(const Expression& from, const std::string& length)
      : from_(from), length_(Expression::parameter(length)) {}

  [[nodiscard]] Scaled of(const Expression& part) const {
    constexpr long max_power = 1024;
    const Expression t = Expression::symbol(Op::t);
    switch (part.op()) {
    case Op::x:
      return from_.is(0) ? Scaled{t, 1} : Scaled{from_ + length_ * t};
    case Op::t:
      return {t, 1};
    case Op::parameter:
      return {Expression(Rational(1)), 1};
    case Op::negate: {
      const Scaled inner = of(part.left());
      return {-inner.rest, inner.power};
    }
    case Op::add:
    case Op::subtract:
    case Op::multiply:
    case Op::divide:
      return combined(part.op(), of(part.left()), of(part.right()));
    case Op::power: {
      const Scaled base = of(part.left());
      if (part.right().is_whole() && abs(part.right().number() * base.power) <= max_power) {
        const Rational power = part.right().number() * base.power;
        return {raised(base.rest, part.right()), power.get_num().get_si()};
      }
      return {raised(over(base, 0), over(of(part.right()), 0))};
    }
    default:
      return {part.mapped([&](const Expression& operand) { return over(of(operand), 0); })};
    }
  }

private:
  [[nodiscard]] Scaled combined(Op op, const Scaled& a, const Scaled& b) const {
    if (op == Op::multiply || op == Op::divide) {
      return {Expression::binary(op, a.rest, b.rest),
              op == Op::multiply ? a.power + b.power : a.power - b.power};
    }
    const long power = std::min(a.power, b.power);
    return {Expression::binary(op, over(a, power), over(b, power)), power};
  }

  /// `a` over length^power.
  [[nodiscard]] Expression over(const Scaled& a, long power) const {
    const long left = a.power - power;
    return left == 0   ? a.rest
           : left == 1 ? length_ * a.rest
                       : raised(length_, Expression(Rational(left))) * a.rest;
  }

  const Expression& from_;
  Expression length_;
};

} // namespace

Expression on_unit_interval(const Expression& generator, const Expression& from,
                            const std::string& length) {
  return Scaler(from, length).of(generator).rest;
}

} // namespace ecspline::detail
