#include "expression/degree.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

/// Bounds on the degrees of a rational function.
struct Degrees {
  std::size_t numerator = 0;
  std::size_t denominator = 0;
};

std::optional<Degrees> rational_degrees(const Expression& function) {
  constexpr long max_degree = 1024;
  if (function.is_constant()) {
    return Degrees{};
  }
  const Op op = function.op();
  if (op == Op::x || op == Op::t) {
    return Degrees{1, 0};
  }
  const std::optional<Degrees> a =
      op == Op::call ? std::nullopt : rational_degrees(function.left());
  if (!a || op == Op::negate) {
    return a;
  }
  if (a->numerator + a->denominator > max_degree) {
    return std::nullopt;
  }
  if (op == Op::power) {
    const Expression& exponent = function.right();
    if (!exponent.is_whole() || abs(exponent.number()) > max_degree) {
      return std::nullopt;
    }
    const std::size_t count = exponent.number().get_num().get_ui();
    return exponent.number() > 0 ? Degrees{count * a->numerator, count * a->denominator}
                                 : Degrees{count * a->denominator, count * a->numerator};
  }
  const std::optional<Degrees> b = rational_degrees(function.right());
  if (!b) {
    return b;
  }
  if (op == Op::divide) {
    return Degrees{a->numerator + b->denominator, a->denominator + b->numerator};
  }
  return Degrees{op == Op::multiply
                     ? a->numerator + b->numerator
                     : std::max(a->numerator + b->denominator, b->numerator + a->denominator),
                 a->denominator + b->denominator};
}

} // namespace

std::optional<std::size_t> polynomial_degree(const Expression& value,
                                             bool (*names)(const Expression&), std::size_t limit) {
  if (!names(value) || value.depth() == 1) {
    return names(value) ? 1 : 0;
  }
  const auto capped = [&](std::size_t degree) {
    return degree <= limit ? std::optional(degree) : std::nullopt;
  };
  const Op op = value.op();
  const auto left = op == Op::call ? std::nullopt : polynomial_degree(value.left(), names, limit);
  if (!left || op == Op::negate) {
    return left;
  }
  const Expression& other = value.right();
  if (op == Op::power) {
    const bool natural = other.is_whole() && other.number() >= 0 && other.number() <= limit;
    return natural ? capped(*left * other.number().get_num().get_ui()) : std::nullopt;
  }
  const auto right = polynomial_degree(other, names, limit);
  if (!right || (op == Op::divide && names(other))) {
    return std::nullopt;
  }
  return capped(op == Op::multiply ? *left + *right : std::max(*left, *right));
}

/// Over the common denominator, a combination has a numerator of lower degree than this.
std::optional<std::size_t> rational_zero_order_bound(const std::vector<Expression>& generators) {
  std::size_t denominators = 0;
  std::size_t excess = 0;
  for (const Expression& generator : generators) {
    const std::optional<Degrees> degrees = rational_degrees(generator);
    if (!degrees) {
      return std::nullopt;
    }
    denominators += degrees->denominator;
    excess =
        std::max(excess, degrees->numerator - std::min(degrees->numerator, degrees->denominator));
  }
  return denominators + excess + 1;
}

} // namespace ecspline::detail
