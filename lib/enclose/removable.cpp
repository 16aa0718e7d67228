#include "enclose/removable.hpp"

#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"
#include "number/precision.hpp"

namespace ecspline::detail {
namespace {

using IntervalSeries = Series<MpInterval>;

IntervalSeries series_of_one_axis(const Expression& function, const MpInterval& place, long step,
                                  std::size_t order) {
  return series_along(function, {place, place}, function.uses_x() ? 1 : 0, constant(place, step),
                      order);
}

/// A numerator and a denominator, whose quotient is `function` wherever that is defined.
std::array<Expression, 2> as_fraction(const Expression& function) {
  const Expression one(Rational(1));
  const Op op = function.op();
  if (function.is_constant() || function.depth() == 1) {
    return {function, one};
  }
  if (op == Op::call) {
    const auto of = [&](Function inner) { return Expression::call(inner, function.left()); };
    switch (function.function()) {
    case Function::tan:
      return {of(Function::sin), of(Function::cos)};
    case Function::cot:
      return {of(Function::cos), of(Function::sin)};
    case Function::coth:
      return {of(Function::cosh), of(Function::sinh)};
    case Function::sec:
      return {one, of(Function::cos)};
    case Function::csc:
      return {one, of(Function::sin)};
    case Function::csch:
      return {one, of(Function::sinh)};
    default:
      return {function, one};
    }
  }
  const auto [a, b] = as_fraction(function.left());
  if (op == Op::negate) {
    return {-a, b};
  }
  if (op == Op::power) {
    const Expression& exponent = function.right();
    if (!exponent.is_number() || !is_integer(exponent.number())) {
      return {function, one};
    }
    const Rational times = abs(exponent.number());
    return {power_of(exponent.number() < 0 ? b : a, times),
            power_of(exponent.number() < 0 ? a : b, times)};
  }
  const auto [c, d] = as_fraction(function.right());
  if (op == Op::multiply || op == Op::divide) {
    return {a * (op == Op::multiply ? c : d), b * (op == Op::multiply ? d : c)};
  }
  return {Expression::binary(op, a * d, c * b), b * d};
}

/// Expands functions in the distance h from a point, for all h up to a reach. On both sides at
/// once, h has a sign.
class Approach {
public:
  Approach(Expression offset, int side, const MpInterval& reach, std::size_t order)
      : offset_(std::move(offset)), side_(side), order_(order), reach_(reach),
        point_(evaluate_like(offset_, reach)),
        h_(side == 0 ? symmetric_hull(reach) : hull(constant(reach, 0), reach)) {}

  /// The series in h. Its value is defined only if the function is, the point aside, and has one
  /// finite limit. The other terms are defined only if it is smooth with that limit.
  IntervalSeries of(const Expression& function) { return value_of(expand(function)); }

  /// The highest order of a zero that was divided out.
  [[nodiscard]] long most_zeros() const { return most_zeros_; }

private:
  /// |h|^order times `factor`, and times the sign of h if `odd`. The factor is continuous at h = 0.
  struct Leading {
    IntervalSeries factor;
    Rational order = 0;
    bool odd = false;
  };

  [[nodiscard]] IntervalSeries rough(MpInterval value) const {
    IntervalSeries series(std::move(value), order_);
    while (series.size() <= order_) {
      series.append(undefined(reach_));
    }
    return series;
  }
  [[nodiscard]] Leading nothing() const { return {rough(undefined(reach_))}; }
  [[nodiscard]] MpInterval reach_to_the(const Rational& order) const {
    return real_power(reach_, constant(reach_, order), std::nullopt);
  }

  [[nodiscard]] IntervalSeries value_of(const Leading& a) const {
    if (a.order < 0 || (a.order == 0 && a.odd)) {
      return nothing().factor;
    }
    const mpz_class& whole = a.order.get_num();
    if (is_integer(a.order) && whole.fits_sint_p() && (side_ != 0 || a.odd == (whole % 2 == 1))) {
      return integer_power(IntervalSeries::variable(h_, order_), whole.get_si()) * a.factor;
    }
    const MpInterval most = reach_to_the(a.order);
    return rough(hull(a.odd ? -most : constant(most, 0), most) * a.factor.value());
  }

  /// With k coefficients that vanish at the point, coefficient j of the quotient by h^k is a
  /// divided difference of order k + j, and so a value of that coefficient between the point and h.
  Leading analytic(const Expression& function, const MpInterval& at_point) {
    const bool vanishes = !function.is_constant() && sign(at_point) == Sign::unknown &&
                          constant_sign(composed(function, {offset_, offset_})) == Sign::zero;
    const std::size_t zeros = vanishes ? order_of_zero(function, offset_) : 0;
    most_zeros_ = std::max(most_zeros_, static_cast<long>(zeros));
    const IntervalSeries whole = series_of_one_axis(function, side_ < 0 ? point_ - h_ : point_ + h_,
                                                    side_ < 0 ? -1 : 1, order_ + zeros + 1);
    if (!is_defined(whole)) {
      return nothing();
    }
    IntervalSeries factor(whole.coefficient(zeros), order_);
    for (std::size_t k = 1; k <= order_ && zeros + k < whole.size(); ++k) {
      factor.append(whole[zeros + k]);
    }
    return {std::move(factor), Rational(zeros), side_ == 0 && zeros % 2 == 1};
  }

  static Leading product(const Leading& a, const Leading& b) {
    return {a.factor * b.factor, a.order + b.order, a.odd != b.odd};
  }
  static Leading quotient(const Leading& a, const Leading& b) {
    return {a.factor / b.factor, a.order - b.order, a.odd != b.odd};
  }

  [[nodiscard]] Leading sum(const Leading& a, const Leading& b) const {
    // Terms of one order and of different parity leave a jump, which a lower order smooths.
    const Leading& lower = a.order <= b.order ? a : b;
    const Rational order =
        lower.order - Rational(a.order == b.order && a.odd != b.odd ? 1 : 0) / 64;
    const auto share = [&](const Leading& term) {
      return value_of({term.factor, term.order - order, term.odd != lower.odd});
    };
    return {share(a) + share(b), order, lower.odd};
  }

  [[nodiscard]] Leading power(const Leading& a, const Rational& exponent) const {
    if (exponent == 0) {
      return is_defined(a.factor.value()) ? Leading{constant(a.factor, 1)} : nothing();
    }
    if (is_integer(exponent) && exponent.get_num().fits_sint_p()) {
      const long times = exponent.get_num().get_si();
      return {integer_power(a.factor, times), a.order * times, a.odd && times % 2 != 0};
    }
    return a.odd ? nothing()
                 : Leading{real_power(a.factor, constant(a.factor, exponent), exponent),
                           a.order * exponent};
  }

  [[nodiscard]] Leading call(Function function, const Leading& a) const {
    if (function == Function::sqrt) {
      return power(a, Rational(1, 2));
    }
    if (function == Function::abs || function == Function::cbrt) {
      const bool root = function == Function::cbrt;
      return {elementary(function, a.factor), a.order / (root ? 3 : 1), root && a.odd};
    }
    const MpInterval zero = constant(reach_, 0);
    if (a.order != 0 && !a.odd &&
        (function == Function::log || function == Function::log2 || function == Function::log10)) {
      // For each e > 0, log h lies between -h^-e / e and h^e / e. This takes h^(2 e) times that.
      const Rational e(1, 64);
      const MpInterval natural = hull(-reach_to_the(e), reach_to_the(3 * e)) / constant(zero, e);
      const MpInterval unit = elementary(function, elementary(Function::exp, constant(zero, 1)));
      return {rough(constant(zero, a.order) * unit * natural +
                    hull(zero, reach_to_the(2 * e)) * elementary(function, a.factor.value())),
              -2 * e};
    }
    if (function == Function::exp && a.order < 0 && !a.odd && sign(a.factor) == Sign::negative) {
      return {rough(hull(zero, elementary(function, reach_to_the(a.order) * a.factor.value())))};
    }
    const IntervalSeries argument = value_of(a);
    if (a.order > 0 && !is_integer(a.order) && is_exactly_zero(elementary(function, zero))) {
      // By the mean value theorem. The argument holds 0.
      const IntervalSeries slopes =
          elementary(function, IntervalSeries::variable(argument.value(), 1));
      return {rough(slopes.coefficient(1) * a.factor.value()), a.order, a.odd};
    }
    return {elementary(function, argument)};
  }

  Leading expand(const Expression& function) {
    if (const IntervalSeries there = series_of_one_axis(function, point_, 1, 1);
        is_defined(there)) {
      return analytic(function, there.value());
    }
    // Nested fractions are expanded several times over.
    if (constexpr long most_steps = 2000; function.is_constant() || ++steps_ > most_steps) {
      return nothing();
    }
    Leading left = expand(function.left());
    const auto by_fraction = [&](const std::array<Expression, 2>& parts) {
      return quotient(expand(parts[0]), expand(parts[1]));
    };
    switch (function.op()) {
    case Op::negate:
      return {-left.factor, left.order, left.odd};
    case Op::call:
      if (const auto parts = as_fraction(function); !parts[1].is_number()) {
        return by_fraction(parts);
      }
      return call(function.function(), left);
    case Op::multiply:
      return product(left, expand(function.right()));
    case Op::divide:
      return quotient(left, expand(function.right()));
    case Op::power:
      return function.right().is_number()
                 ? power(left, function.right().number())
                 : call(Function::exp, expand(function.right() *
                                              Expression::call(Function::log, function.left())));
    default:
      break;
    }
    const Leading right = expand(function.right());
    Leading plain = sum(
        left, function.op() == Op::add ? right : Leading{-right.factor, right.order, right.odd});
    // Leading terms may cancel. The terms are defined, so one fraction is equal to their sum.
    constexpr std::size_t deepest_fraction = 32;
    if (function.depth() <= deepest_fraction && left.order == right.order &&
        is_defined(plain.factor.value()) && sign(plain.factor) == Sign::unknown) {
      if (const auto parts = as_fraction(function); !parts[1].is_constant()) {
        return by_fraction(parts);
      }
    }
    return plain;
  }

  Expression offset_;
  int side_;
  std::size_t order_;
  MpInterval reach_;
  MpInterval point_;
  MpInterval h_;
  long most_zeros_ = 0;
  long steps_ = 0;
};

/// 2^-depth times a length, with the bits that it takes to add that to `offset`.
struct Reach {
  Expression exact;
  MpInterval value;

  Reach(const Expression& length, long depth, const Expression& offset, long bits)
      : exact(Expression(Rational(Rational(1) >> depth)) * length) {
    const long apart = magnitude_exponent(enclose_constant(offset, 8)) -
                       magnitude_exponent(enclose_constant(exact, 8));
    value = enclose_constant(exact, bits + std::clamp(apart, 0L, budget::constant_bits));
  }
};

struct StandIn {
  Expression reach;
  /// A function of the axis.
  Expression polynomial;
  MpInterval slack;
  long lost_bits;
};

/// On the side of the sign `side`, by Taylor's theorem, or by a constant where there is no series.
std::optional<StandIn> stand_in(const Expression& function, std::size_t axis,
                                const Expression& offset, int side, const Expression& length,
                                long bits, const Allowance& allowance) {
  // The depth of the polynomial's expression limits its degree.
  const auto most = static_cast<std::size_t>(std::min(bits / 4 + 8, 128L));
  std::optional<long> size;
  for (const long depth : rungs({1, 4 * bits + budget::piece_depth})) {
    poll(allowance);
    const Reach reach(length, depth - 1, offset, bits);
    Approach approach(offset, side, reach.value, most);
    const IntervalSeries whole = approach.of(function);
    if (!is_defined(whole.value())) {
      continue;
    }
    size = size.value_or(magnitude_exponent(whole.value()));
    const long allowed = *size - bits + depth - 1;
    StandIn found{reach.exact, {}, MpInterval(), depth * approach.most_zeros()};
    if (width_exponent(whole.value()) <= allowed) {
      found.polynomial = polynomial_near({whole.value()}, {}, found.slack);
      return found;
    }
    for (std::size_t count = 1; is_defined(whole) && count <= most; ++count) {
      found.slack = symmetric_hull(whole.coefficient(count) *
                                   integer_power(reach.value, static_cast<long>(count)));
      if (magnitude_exponent(found.slack) > magnitude_exponent(whole.value()) - bits) {
        continue;
      }
      const IntervalSeries centre =
          Approach(offset, side, constant(reach.value, 0), count).of(function);
      if (!is_defined(centre)) {
        break;
      }
      std::vector<MpInterval> terms;
      for (std::size_t k = 0; k < count; ++k) {
        terms.push_back(centre.coefficient(k) * integer_power(reach.value, static_cast<long>(k)));
      }
      const Expression s = offset_from(-offset, axis) / (side > 0 ? reach.exact : -reach.exact);
      found.polynomial = polynomial_near(terms, s, found.slack);
      return found;
    }
  }
  return std::nullopt;
}

/// For function c, on one side.
void bridge(const MappedBox& whole, std::size_t c, std::size_t axis, const Expression& place,
            int side, long bits, const Allowance& allowance, std::vector<MappedBox>& parts) {
  const Expression& length = whole.box.sides[axis].length;
  const Expression offset = simplified_difference(place, whole.box.sides[axis].start);
  const auto is_below = [](const Expression& a, const Expression& b) {
    const Sign found = constant_sign(b - a);
    if (found == Sign::unknown) {
      throw UndecidedError("a removable singularity cannot be told from a knot next to it");
    }
    return found == Sign::positive;
  };
  // What lies in the box of the stretch that goes this far from the place.
  const auto stretch = [&](const Expression& reach) {
    const Expression from = side > 0 ? offset : simplified_difference(offset, reach);
    const Expression to = side > 0 ? simplified_difference(reach, -offset) : offset;
    return std::array{is_below({}, from) ? from : Expression(), is_below(to, length) ? to : length};
  };
  const Expression& function = whole.functions[c];
  const std::array<Expression, 2> widest = stretch(length);
  const bool needed =
      is_below(widest[0], widest[1]) && !varies_along(function, 1 - axis) &&
      !is_defined(series_of_one_axis(function, enclose_constant(offset, bits), 1, 1));
  const auto found =
      needed ? stand_in(function, axis, offset, side, length, bits, allowance) : std::nullopt;
  const auto [from, to] = found ? stretch(found->reach) : widest;
  if (!found || !is_below(from, to)) {
    parts.push_back(whole);
    return;
  }
  MappedBox inner = whole;
  inner.functions[c] = found->polynomial;
  inner.slack[c] = inner.slack[c] + found->slack;
  parts.push_back(inner.between(axis, from, to));
  for (const auto& [begin, end] : {std::pair(Expression(), from), std::pair(to, length)}) {
    if (is_below(begin, end)) {
      MappedBox& outer = parts.emplace_back(whole.between(axis, begin, end));
      outer.lost_bits = std::max(outer.lost_bits, found->lost_bits);
    }
  }
}

} // namespace

std::optional<Expression> removable_within(const Expression& function, const Expression& offset,
                                           int side, const Expression& length) {
  for (const long depth : rungs({1, budget::piece_depth})) {
    const Reach reach(length, depth, offset, budget::constant_tie_bits);
    if (is_defined(Approach(offset, side, reach.value, 0).of(function))) {
      return reach.exact;
    }
  }
  return std::nullopt;
}

std::vector<MappedBox> bridged(const MappedBox& whole, std::size_t axis, const Expression& place,
                               long bits, const Allowance& allowance) {
  std::vector<MappedBox> parts{whole};
  for (std::size_t c = 0; c < whole.functions.size(); ++c) {
    for (const int side : {1, -1}) {
      for (const MappedBox& part : std::exchange(parts, {})) {
        bridge(part, c, axis, place, side, bits, allowance, parts);
      }
    }
  }
  return parts;
}

} // namespace ecspline::detail
