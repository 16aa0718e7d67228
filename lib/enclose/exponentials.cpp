#include "enclose/exponentials.hpp"

#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "expression/normal_form.hpp"

namespace ecspline::detail {
namespace {

/// Each rule is an identity, so the enclosures that choose among them need prove nothing.
class Balancer {
public:
  explicit Balancer(const PartEnclosure& part) : part_(part) {}

  /// Exponentials of different axes are left apart.
  Expression run(const Expression& function) {
    return mixes_axes(function) ? function.mapped([&](const Expression& part) { return run(part); })
                                : plain(split(function));
  }

  std::optional<std::size_t> axis;

private:
  /// factor * exp(exponent).
  struct Scaled {
    Expression factor;
    std::optional<Expression> exponent{};
  };

  static Expression plain(const Scaled& a) {
    return a.exponent ? a.factor * Expression::call(Function::exp, *a.exponent) : a.factor;
  }

  /// The exponent of a / b.
  static std::optional<Expression> excess(const Scaled& a, const Scaled& b) {
    if (!a.exponent || !b.exponent) {
      return b.exponent ? std::optional(-*b.exponent) : a.exponent;
    }
    const NormalForm difference(*a.exponent - *b.exponent);
    return difference.is_zero() ? std::nullopt : std::optional(difference.expression());
  }

  static Scaled quotient(const Scaled& a, const Scaled& b) {
    return {a.factor / b.factor, excess(a, b)};
  }

  [[nodiscard]] bool may_be_large(const Expression& exponent) const {
    constexpr long moderate = 64;
    const MpInterval values = range_where_defined(exponent, part_.whole);
    return is_defined(values) && sign(constant(values, moderate) - values) != Sign::positive;
  }

  Scaled sum(Op op, const Scaled& a, const Scaled& b) {
    const std::optional<Expression> lead = excess(a, b);
    const bool a_leads = lead && may_be_large(*lead);
    if (a_leads && may_be_large(-*lead)) {
      axis = lead->uses_x() ? 1 : 0;
    }
    if (a_leads) {
      return {Expression::binary(op, a.factor, plain({b.factor, -*lead})), a.exponent};
    }
    return {Expression::binary(op, plain({a.factor, lead}), b.factor), b.exponent};
  }

  Scaled call(Function function, const Scaled& a) {
    const Expression one(Rational(1));
    const Expression two(Rational(2));
    const Expression argument = plain(a);
    const auto hyperbolic = [&](Op op) {
      return sum(op, {one / two, argument}, {one / two, -argument});
    };
    constexpr std::array growing{Function::exp,  Function::cosh, Function::sinh, Function::sech,
                                 Function::csch, Function::tanh, Function::coth};
    // A rule copies its argument, so nested ones would grow without bound. These two stay finite.
    constexpr std::size_t deepest_copy = 12;
    const bool stays = (function == Function::tanh || function == Function::coth) &&
                       argument.depth() > deepest_copy;
    if (std::ranges::count(growing, function) > 0 && !stays &&
        (may_be_large(argument) || may_be_large(-argument))) {
      switch (function) {
      case Function::exp:
        return {one, argument};
      case Function::cosh:
      case Function::sinh:
        return hyperbolic(function == Function::cosh ? Op::add : Op::subtract);
      case Function::sech:
      case Function::csch:
        return quotient({one}, hyperbolic(function == Function::sech ? Op::add : Op::subtract));
      case Function::tanh:
        return quotient(hyperbolic(Op::subtract), hyperbolic(Op::add));
      default:
        return quotient(hyperbolic(Op::add), hyperbolic(Op::subtract));
      }
    }
    if (a.exponent && function == Function::sqrt) {
      return {Expression::call(function, a.factor), *a.exponent / two};
    }
    if (a.exponent &&
        (function == Function::log || function == Function::log2 || function == Function::log10)) {
      return {Expression::call(function, a.factor) +
              *a.exponent * Expression::call(function, Expression::symbol(Op::e))};
    }
    return {Expression::call(function, argument)};
  }

  Scaled split(const Expression& function) {
    if (function.depth() == 1) {
      return {function};
    }
    const Op op = function.op();
    const Scaled a = split(function.left());
    if (op == Op::negate || op == Op::call) {
      return op == Op::negate ? Scaled{-a.factor, a.exponent} : call(function.function(), a);
    }
    const Scaled b = split(function.right());
    if (op == Op::add || op == Op::subtract) {
      return sum(op, a, b);
    }
    if (op != Op::power) {
      return op == Op::divide ? quotient(a, b)
                              : Scaled{a.factor * b.factor, excess(a, {{}, excess({}, b)})};
    }
    const Expression& base = function.left();
    if (base.is_constant() && !function.is_constant() &&
        sign(evaluate_like(base, part_.whole.t)) == Sign::positive) {
      const Expression rate = Expression::call(Function::log, base);
      Scaled found = call(Function::exp, {base.op() == Op::e ? plain(b) : rate * plain(b)});
      if (found.exponent) {
        return found;
      }
    }
    return {Expression::binary(op, a.factor, plain(b)),
            a.exponent ? std::optional(*a.exponent * plain(b)) : std::nullopt};
  }

  const PartEnclosure& part_;
};

} // namespace

Balanced balanced(const Expression& function, const PartEnclosure& part) {
  Balancer balancer(part);
  Expression found = balancer.run(function);
  return {std::move(found), balancer.axis};
}

} // namespace ecspline::detail
