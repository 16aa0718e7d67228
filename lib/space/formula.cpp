#include <ecspline/formula.hpp>

#include "expression/constant.hpp"
#include "expression/edge.hpp"
#include "expression/limits.hpp"
#include "expression/names.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

#include <array>

namespace ecspline::detail {
namespace {

/// Code can use one value many times, so a short loop can build a tree whose text would fill the
/// memory. This counts it as it would be written out, and stops at the limit.
class WrittenSize {
public:
  /// `nesting` is at least the depth at which the parser would meet `expression`.
  void add(const Expression& expression, std::size_t nesting) {
    constexpr std::size_t max_parts = 200'000;
    constexpr std::size_t bits_per_part = 64;
    parts_ += 1 + (expression.is_number() ? bit_size(expression.number()) / bits_per_part : 0);
    if (parts_ > max_parts) {
      throw InputError(fmt::format(
          "the expression is too long: the limit is {} parts when it is written out", max_parts));
    }
    // A fraction or a negative number may have brackets of its own.
    require_nesting(nesting + 1);
    if (expression.depth() == 1) {
      return;
    }
    const Op op = expression.op();
    add(expression.left(), nesting + (continues(op, expression.left().op()) ? 0 : 1));
    if (op != Op::negate && op != Op::call) {
      add(expression.right(), nesting + (op == Op::power ? 2 : 1));
    }
  }

private:
  /// Whether the left operand needs no brackets, as in a + b + c.
  static bool continues(Op op, Op left) {
    return op == Op::add || op == Op::subtract ||
           ((op == Op::multiply || op == Op::divide) &&
            (left == Op::multiply || left == Op::divide));
  }

  std::size_t parts_ = 0;
};

/// Keeps to the parser's limits, so that walks may recurse and text() reads back.
Exact within_limits(const Expression& expression) {
  require_tree_depth(expression.depth());
  WrittenSize().add(expression, 0);
  return Access::exact(expression);
}

} // namespace

Exact variable(char name) {
  return Access::exact(Expression::symbol(name == 'x' ? Op::x : Op::t));
}

Exact combined(char sign, const Exact& left, const Exact& right) {
  constexpr std::array operations{Op::add, Op::subtract, Op::multiply, Op::divide, Op::power};
  const Op op = operations.at(std::string_view("+-*/^").find(sign));
  return within_limits(binary_at_edge(op, Access::expression(left), Access::expression(right)));
}

Exact negated(const Exact& value) {
  return within_limits(-Access::expression(value));
}

Exact applied(std::string_view function, const Exact& argument) {
  return within_limits(
      call_at_edge(function_named(function).value(), Access::expression(argument)));
}

std::string generator_text(const Exact& generator) {
  // If the space has a parameter `sec`, then sec(x) reads as a product. std::sec(x) never does.
  std::string text = generator.text();
  for (std::size_t at = text.size(); at-- > 0;) {
    if (text[at] != '(' || at == 0) {
      continue;
    }
    const std::size_t begin = text.find_last_of(" +-*/^(", at - 1) + 1;
    if (begin < at && !is_reserved(text.substr(begin, at - begin))) {
      text.insert(begin, "std::");
      at = begin;
    }
  }
  return text;
}

std::weak_ordering compared(const Exact& left, const Exact& right) {
  const FloatGuard guard;
  const Expression a = Access::expression(left);
  const Expression b = Access::expression(right);
  if (a.is_number() && b.is_number()) {
    return cmp(a.number(), b.number()) <=> 0;
  }
  require_value(a);
  require_value(b);
  const Sign difference = constant_sign(a - b);
  if (difference == Sign::unknown) {
    throw UndecidedError(
        fmt::format("'{}' cannot be told from '{}'", brief_text(a), brief_text(b)));
  }
  return difference <=> Sign::zero;
}

} // namespace ecspline::detail
