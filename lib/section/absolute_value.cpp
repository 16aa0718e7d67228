#include "section/absolute_value.hpp"

#include "enclose/taylor_model.hpp"
#include "expression/constant.hpp"
#include "expression/evaluate.hpp"
#include "expression/normal_form.hpp"
#include "number/ball.hpp"
#include "number/budget.hpp"
#include "number/decimal.hpp"
#include "number/float_guard.hpp"
#include "number/symbolic.hpp"
#include "section/section_validity.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

bool is_varying_abs(const Expression& call) {
  return call.op() == Op::call && call.function() == Function::abs && !call.is_constant();
}

Sign opposite_if(bool flip, Sign sign) {
  if (!flip || !is_nonzero(sign)) {
    return sign;
  }
  return sign == Sign::positive ? Sign::negative : Sign::positive;
}

/// Proves that a smooth function has no zero strictly inside a patch, and finds its sign there.
class SignProof {
public:
  SignProof(const Patch& patch, const Expression& generator, const Expression& argument)
      : patch_(patch), generator_(generator), argument_(argument) {}

  Sign run() {
    if (const Sign quick = sign_on(Piece{}, 0, Ball{}); is_nonzero(quick)) {
      return quick;
    }
    left_order_ = zero_order(Expression());
    right_order_ = zero_order(patch_.length);
    return cover(Piece{});
  }

private:
  /// Of Taylor coefficient `order`, all over the piece.
  template <class T>
  [[nodiscard]] Sign sign_on(const Piece& piece, std::size_t order, const T& like) const {
    const Environment<T> environment{like};
    const T left = evaluate(patch_.left, environment);
    const T length = evaluate(patch_.length, environment);
    const auto coefficient_at = [&](const T& t, std::size_t k) {
      return taylor_series({argument_}, environment, {left + t, t}, k)[0].coefficient(k);
    };
    const T t = hull(constant(like, piece.begin), constant(like, piece.end)) * length;
    if (const Sign plain = sign(coefficient_at(t, order)); is_nonzero(plain)) {
      return plain;
    }
    // The mean value theorem is tighter on a short piece.
    const T middle = constant(like, piece.middle()) * length;
    const T slope = coefficient_at(t, order + 1) * constant(like, static_cast<long>(order + 1));
    return sign(TaylorModel<T>::expanded({coefficient_at(middle, order), slope}, t - middle));
  }

  /// How many leading Taylor coefficients are proved zero at `t`.
  [[nodiscard]] std::size_t zero_order(const Expression& t) const {
    return sign_at(t) == Sign::zero
               ? order_of_zero(argument_, simplified_difference(t, -patch_.left), t)
               : 0;
  }

  [[nodiscard]] Sign sign_at(const Expression& t) const {
    return constant_sign(value_at(argument_, patch_, t));
  }

  /// Next to an end where k coefficients vanish, Lagrange's remainder makes the function a value of
  /// coefficient k times the k-th power of the signed distance. Pieces overlap in a point that is
  /// not an end, so all have one sign.
  Sign cover(const Piece& piece) {
    const bool at_right = piece.end == 1 && right_order_ > 0;
    const bool at_left = piece.begin == 0 && left_order_ > 0;
    if (!at_left || !at_right) {
      const std::size_t order = at_left ? left_order_ : (at_right ? right_order_ : 0);
      const Sign found = sign_on(piece, order, MpInterval(192 + 2 * piece.depth));
      if (is_nonzero(found)) {
        return opposite_if(at_right && order % 2 == 1, found);
      }
    }
    if (piece.depth == 24 || (piece.depth > 0 && piece.depth % 128 == 0)) {
      look_for_zero(piece);
    }
    if (piece.depth >= budget::piece_depth || ++pieces_ > budget::smoothness_pieces) {
      throw UndecidedError(
          InputError(fmt::format("{} is not proved to keep its sign near x = {}; if it is zero "
                                 "there, put a knot at that point, written exactly",
                                 subject(), approximate_place(piece)),
                     patch_.form->place)
              .what());
    }
    static_cast<void>(cover(piece.halves()[0]));
    return cover(piece.halves()[1]);
  }

  void look_for_zero(const Piece& piece) const {
    for (const Expression& t : notable_points(patch_, piece)) {
      if (sign_at(t) == Sign::zero) {
        refuse("is zero", "= " + brief_text(simplified_difference(t, -patch_.left)));
      }
    }
    // The proof gives out a little before the zero, so look further than the piece.
    const Rational beyond = piece.end + (piece.end - piece.begin) * 1024;
    if (piece.depth >= 128 && piece.begin > 0 && beyond < 1) {
      const Sign before = sign_at(Expression(piece.begin) * patch_.length);
      if (is_nonzero(before) &&
          sign_at(Expression(beyond) * patch_.length) == opposite_if(true, before)) {
        refuse("changes sign", "≈ " + approximate_place(piece) + ", written exactly");
      }
    }
  }

  [[noreturn]] void refuse(std::string_view fault, const std::string& where) const {
    throw InputError(fmt::format("{} {} inside the interval [{}, {}]: put a knot at x {}",
                                 subject(), fault, brief_text(patch_.left),
                                 brief_text(simplified_difference(patch_.length, -patch_.left)),
                                 where),
                     patch_.form->place);
  }

  [[nodiscard]] std::string subject() const {
    return fmt::format("in the generator '{}', the '{}' under abs", brief_text(generator_),
                       brief_text(argument_));
  }

  [[nodiscard]] std::string approximate_place(const Piece& piece) const {
    return approx_text(
        enclose_constant(patch_.left + Expression(piece.middle()) * patch_.length, 64), 15);
  }

  const Patch& patch_;
  const Expression& generator_;
  const Expression& argument_;
  std::size_t left_order_ = 0;
  std::size_t right_order_ = 0;
  std::size_t pieces_ = 0;
};

Sign fixed_sign(const NormalForm& value) {
  const Expression expression = value.expression();
  return expression.uses_parameters() ? Sign::unknown : constant_sign(expression);
}

/// |u| for a line u that leaves zero behind at one end, whatever the free parameter is.
std::optional<Expression> magnitude_of_line(const Expression& u, const Patch& patch) {
  const Expression t = Expression::symbol(Op::t);
  NormalForm at_left;
  NormalForm slope;
  try {
    at_left = NormalForm(value_at(u, patch, Expression()));
    slope = NormalForm(value_at(u, patch, Expression(Rational(1)))) - at_left;
    if (!(NormalForm(value_at(u, patch, t)) - at_left - slope * NormalForm(t)).is_zero()) {
      return std::nullopt;
    }
  } catch (const InputError&) {
    return std::nullopt; // It has a pole, so it is no line.
  }
  const Sign rise = fixed_sign(slope);
  const Sign left = fixed_sign(at_left);
  const Sign right = fixed_sign(at_left + slope * NormalForm(patch.length));
  const bool follows_slope = left == Sign::zero || (is_nonzero(rise) && left == rise);
  if (rise == Sign::zero || (!follows_slope && right != Sign::zero &&
                             !(is_nonzero(rise) && right == opposite_if(true, rise)))) {
    return std::nullopt;
  }
  const Expression signed_u = follows_slope ? u : -u;
  if (is_nonzero(rise)) {
    return rise == Sign::positive ? signed_u : -signed_u;
  }
  return signed_u * (Expression::call(Function::abs, slope.expression()) / slope.expression());
}

/// Keeps every part of `u`, and so its domain conditions.
Expression magnitude_on(const Expression& u, const Expression& generator, const Patch& patch) {
  const auto of = [&](const Expression& part) { return magnitude_on(part, generator, patch); };
  if (u.is_constant()) {
    return u.is_number() ? Expression(Rational(abs(u.number())))
                         : Expression::call(Function::abs, u);
  }
  if (u.op() == Op::negate) {
    return of(u.left());
  }
  if (u.op() == Op::multiply || u.op() == Op::divide) {
    return Expression::binary(u.op(), of(u.left()), of(u.right()));
  }
  if (u.op() == Op::power && u.right().is_number() && is_integer(u.right().number())) {
    return u.right().number().get_num() % 2 == 0
               ? u
               : Expression::binary(Op::power, of(u.left()), u.right());
  }
  if (is_varying_abs(u) || NormalForm(u).is_zero()) {
    return u;
  }
  if (u.uses_parameters() || patch.left.uses_parameters() || patch.length.uses_parameters()) {
    return magnitude_of_line(u, patch).value_or(Expression::call(Function::abs, u));
  }
  for (const DomainCondition& condition : domain_conditions(u)) {
    if (!condition.value.is_constant()) {
      require_condition(patch, generator, condition);
    }
  }
  return SignProof(patch, generator, u).run() == Sign::positive ? u : -u;
}

} // namespace

std::size_t order_of_zero(const Expression& function, const Expression& x, const Expression& t) {
  constexpr std::size_t max_zero_order = 16;
  std::size_t order = 1;
  const auto next_sign = [&](const auto& like) {
    return sign(taylor_series({function}, Environment<std::decay_t<decltype(like)>>{like},
                              {evaluate_like(x, like), evaluate_like(t, like)}, order)[0]
                    .coefficient(order));
  };
  while (order < max_zero_order && !is_nonzero(next_sign(MpInterval(256))) &&
         (next_sign(ExactRational{}) == Sign::zero || next_sign(Symbolic(256)) == Sign::zero)) {
    ++order;
  }
  return order;
}

bool has_varying_abs(const Expression& function) {
  return any_call(function, is_varying_abs);
}

Expression replace_varying_abs(const Expression& function,
                               const std::function<Expression(const Expression&)>& replacement) {
  if (function.is_constant() || function.depth() == 1) {
    return function;
  }
  const Expression left = replace_varying_abs(function.left(), replacement);
  if (function.op() == Op::call) {
    return is_varying_abs(function) ? replacement(left)
                                    : Expression::call(function.function(), left);
  }
  return function.op() == Op::negate
             ? -left
             : Expression::binary(function.op(), left,
                                  replace_varying_abs(function.right(), replacement));
}

Expression without_abs(const Expression& generator, const Patch& patch) {
  const FloatGuard guard;
  require_defined_constants(generator, patch.form->place);
  return replace_varying_abs(
      generator, [&](const Expression& u) { return magnitude_on(u, generator, patch); });
}

} // namespace ecspline::detail
