#pragma once

#include "expression/expression.hpp"
#include "number/exact_rational.hpp"
#include "number/series.hpp"

#include <string>
#include <utility>
#include <vector>

namespace ecspline::detail {

/// The values of the parameters in one number type.
template <class T>
struct Environment {
  struct Entry {
    std::string name;
    T value;
    /// The value again, if it is one rational: a whole exponent allows a negative base.
    std::optional<Rational> rational{};
  };

  /// Carries the precision.
  T like;
  std::vector<Entry> parameters{};

  /// The same values as constant series.
  [[nodiscard]] Environment<Series<T>> lifted(std::size_t order) const {
    Environment<Series<T>> result{Series<T>(like, order)};
    for (const Entry& entry : parameters) {
      result.parameters.push_back({entry.name, Series<T>(entry.value, order), entry.rational});
    }
    return result;
  }
};

/// A place in an interval: `x`, and `t`, its distance from the left knot.
template <class T>
struct Position {
  T x;
  T t;
};

template <class T>
T evaluate(const Expression& expression, const Environment<T>& environment,
           const Position<T>* position = nullptr);

template <class T>
std::optional<Rational> rational_value(const Expression& expression,
                                       const Environment<T>& environment) {
  if (expression.is_number()) {
    return expression.number();
  }
  Environment<ExactRational> exact{};
  for (const auto& entry : environment.parameters) {
    auto& copy = exact.parameters.emplace_back();
    copy.name = entry.name;
    copy.value.value = copy.rational = entry.rational;
  }
  return evaluate(expression, exact).value;
}

/// A power whose exponent is not known to be whole. `exact` is its value, if that is rational.
template <class T>
T real_power(const T& base, const T& exponent, const std::optional<Rational>& exact) {
  if constexpr (requires {
                  base.derivatives();
                  precision(base.value());
                }) {
    // The binomial series of a line takes one step a term, and stays narrow over a wide interval.
    if (base.size() == 2 && exponent.size() == 1) {
      T series(real_power(base[0], exponent[0], exact), base.order());
      const auto ratio = base[1] / base[0];
      for (long k = 1; series.size() <= base.order(); ++k) {
        const auto factor = (exponent[0] - constant(ratio, k - 1)) / constant(ratio, k);
        series.append(series[k - 1] * ratio * factor);
      }
      return series;
    }
  }
  if (exact && exact->get_den() == 2 && exact->get_num().fits_sint_p()) {
    return integer_power(elementary(Function::sqrt, base), exact->get_num().get_si());
  }
  return elementary(Function::exp, exponent * elementary(Function::log, base));
}

template <class T>
T evaluate_power(const Expression& power, const Environment<T>& environment,
                 const Position<T>* position) {
  if (power.left().op() == Op::e) {
    return elementary(Function::exp, evaluate(power.right(), environment, position));
  }
  const T base = evaluate(power.left(), environment, position);
  const std::optional<Rational> exponent = rational_value(power.right(), environment);
  if (exponent && is_integer(*exponent) && exponent->get_num().fits_sint_p()) {
    return integer_power(base, exponent->get_num().get_si());
  }
  return real_power(base, evaluate(power.right(), environment, position), exponent);
}

/// The result is undefined for an unknown parameter, and for x or t without a position.
template <class T>
T evaluate(const Expression& expression, const Environment<T>& environment,
           const Position<T>* position) {
  const T& like = environment.like;
  const auto left = [&] { return evaluate(expression.left(), environment, position); };
  const auto right = [&] { return evaluate(expression.right(), environment, position); };
  switch (expression.op()) {
  case Op::number:
    return constant(like, expression.number());
  case Op::pi:
    return pi(like);
  case Op::e:
    return elementary(Function::exp, constant(like, 1));
  case Op::x:
    return position != nullptr ? position->x : undefined(like);
  case Op::t:
    return position != nullptr ? position->t : undefined(like);
  case Op::parameter:
    for (const auto& entry : environment.parameters) {
      if (entry.name == expression.name()) {
        return entry.value;
      }
    }
    break;
  case Op::negate:
    return -left();
  case Op::call:
    return elementary(expression.function(), left());
  case Op::add:
    return left() + right();
  case Op::subtract:
    return left() - right();
  case Op::multiply:
    return left() * right();
  case Op::divide:
    return left() / right();
  case Op::power:
    return evaluate_power(expression, environment, position);
  }
  return undefined(like);
}

/// The value of a constant that names no parameter.
template <class T>
T evaluate_like(const Expression& expression, const T& like) {
  return evaluate(expression, Environment<T>{like});
}

/// The Taylor series of each function at `position`, up to `order`.
template <class T>
std::vector<Series<T>> taylor_series(const std::vector<Expression>& functions,
                                     const Environment<T>& environment, const Position<T>& position,
                                     std::size_t order) {
  const Environment<Series<T>> lifted = environment.lifted(order);
  const Position<Series<T>> variable{Series<T>::variable(position.x, order),
                                     Series<T>::variable(position.t, order)};
  std::vector<Series<T>> result;
  result.reserve(functions.size());
  for (const Expression& function : functions) {
    result.push_back(evaluate(function, lifted, &variable));
  }
  return result;
}

struct Ball;
struct FineBall;
class Symbolic;

// Most folders need these, and evaluate.cpp compiles them once.
extern template Ball evaluate(const Expression&, const Environment<Ball>&, const Position<Ball>*);
extern template FineBall evaluate(const Expression&, const Environment<FineBall>&,
                                  const Position<FineBall>*);
extern template MpInterval evaluate(const Expression&, const Environment<MpInterval>&,
                                    const Position<MpInterval>*);
extern template ExactRational evaluate(const Expression&, const Environment<ExactRational>&,
                                       const Position<ExactRational>*);
extern template Symbolic evaluate(const Expression&, const Environment<Symbolic>&,
                                  const Position<Symbolic>*);
extern template Series<MpInterval> evaluate(const Expression&,
                                            const Environment<Series<MpInterval>>&,
                                            const Position<Series<MpInterval>>*);
extern template Series<ExactRational> evaluate(const Expression&,
                                               const Environment<Series<ExactRational>>&,
                                               const Position<Series<ExactRational>>*);
extern template Series<Symbolic> evaluate(const Expression&, const Environment<Series<Symbolic>>&,
                                          const Position<Series<Symbolic>>*);
extern template std::vector<Series<Ball>> taylor_series(const std::vector<Expression>&,
                                                        const Environment<Ball>&,
                                                        const Position<Ball>&, std::size_t);
extern template std::vector<Series<FineBall>> taylor_series(const std::vector<Expression>&,
                                                            const Environment<FineBall>&,
                                                            const Position<FineBall>&, std::size_t);
extern template std::vector<Series<MpInterval>> taylor_series(const std::vector<Expression>&,
                                                              const Environment<MpInterval>&,
                                                              const Position<MpInterval>&,
                                                              std::size_t);
extern template std::vector<Series<ExactRational>> taylor_series(const std::vector<Expression>&,
                                                                 const Environment<ExactRational>&,
                                                                 const Position<ExactRational>&,
                                                                 std::size_t);
extern template std::vector<Series<Symbolic>> taylor_series(const std::vector<Expression>&,
                                                            const Environment<Symbolic>&,
                                                            const Position<Symbolic>&, std::size_t);

} // namespace ecspline::detail
