#include "expression/expression.hpp"

#include "expression/edge.hpp"
#include "expression/limits.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <array>
#include <utility>
#include <variant>

namespace ecspline::detail {

struct Node {
  using Operands = std::array<Expression, 2>;

  Op op = Op::number;
  Function function = Function::sqrt;
  /// A union of the `*_bit` flags below, over the whole tree.
  std::uint8_t uses = 0;
  std::uint32_t depth = 1;
  std::variant<std::monostate, Rational, std::string, Operands> payload;
};

namespace {

constexpr std::uint8_t x_bit = 1;
constexpr std::uint8_t t_bit = 2;
constexpr std::uint8_t parameter_bit = 4;

constexpr long small_integer_count = 16;

/// Most entries of matrices are these. They are never freed, so a pointer to one owns nothing and
/// threads that copy it share no counter.
std::shared_ptr<const Node> small_integer(std::size_t value) {
  static const auto* const nodes = [] {
    auto table = std::make_unique<std::array<Node, small_integer_count>>();
    long next = 0;
    for (Node& node : *table) {
      node.payload = Rational(next++);
    }
    return table.release();
  }();
  return {std::shared_ptr<const Node>(), &nodes->at(value)};
}

std::shared_ptr<Node> unary_node(Op op, const Expression& operand) {
  auto node = std::make_shared<Node>();
  node->op = op;
  node->uses = operand.node()->uses;
  node->depth = operand.node()->depth + 1;
  node->payload = Node::Operands{operand, Expression(std::shared_ptr<const Node>())};
  return node;
}

[[noreturn]] void refuse_division_by_zero() {
  throw InputError("division by zero");
}

Rational integer_power(const Rational& base, const mpz_class& exponent) {
  if (exponent == 0) {
    return 1;
  }
  if (base == 0 && exponent < 0) {
    refuse_division_by_zero();
  }
  if (base == 0 || abs(base) == 1) {
    return mpz_odd_p(exponent.get_mpz_t()) != 0 ? base : Rational(abs(base));
  }
  // A part of b bits is at least 2^(b-1), so the size is known before any work is done.
  const std::size_t bits =
      std::max(mpz_sizeinbase(base.get_num_mpz_t(), 2), mpz_sizeinbase(base.get_den_mpz_t(), 2));
  const mpz_class count = abs(exponent);
  if (count > max_number_bits / (bits - 1)) {
    refuse_large_number();
  }
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), count.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), count.get_ui());
  if (exponent < 0) {
    mpq_inv(result.get_mpq_t(), result.get_mpq_t());
  }
  return result;
}

Rational fold(Op op, const Rational& left, const Rational& right) {
  switch (op) {
  case Op::add:
    return left + right;
  case Op::subtract:
    return left - right;
  case Op::multiply:
    return left * right;
  case Op::divide:
    return left / right;
  default:
    return integer_power(left, right.get_num());
  }
}

} // namespace

Expression::Expression() : node_(small_integer(0)) {}

Expression::Expression(Rational value) {
  auto node = std::make_shared<Node>();
  node->payload.emplace<Rational>().swap(value);
  node_ = std::move(node);
}

Expression Expression::reduced_fraction(long numerator, unsigned long denominator) {
  if (denominator == 1 && numerator >= 0 && numerator < small_integer_count) {
    return Expression(small_integer(static_cast<std::size_t>(numerator)));
  }
  auto node = std::make_shared<Node>();
  mpq_set_si(node->payload.emplace<Rational>().get_mpq_t(), numerator, denominator);
  return Expression(std::move(node));
}

Expression Expression::symbol(Op op) {
  auto node = std::make_shared<Node>();
  node->op = op;
  if (op == Op::x || op == Op::t) {
    node->uses = op == Op::x ? x_bit : t_bit;
  }
  return Expression(std::move(node));
}

Expression Expression::parameter(std::string name) {
  auto node = std::make_shared<Node>();
  node->op = Op::parameter;
  node->uses = parameter_bit;
  node->payload = std::move(name);
  return Expression(std::move(node));
}

Expression Expression::call(Function function, const Expression& argument) {
  auto node = unary_node(Op::call, argument);
  node->function = function;
  return Expression(std::move(node));
}

Expression Expression::binary(Op op, const Expression& left, const Expression& right) {
  if (op == Op::divide && right.is(0)) {
    refuse_division_by_zero();
  }
  if (left.is_number() && right.is_number() && (op != Op::power || right.is_whole())) {
    Rational value = fold(op, left.number(), right.number());
    require_within_limit(value);
    return Expression(std::move(value));
  }
  auto node = std::make_shared<Node>();
  node->op = op;
  node->uses = left.node_->uses | right.node_->uses;
  node->depth = std::max(left.node_->depth, right.node_->depth) + 1;
  node->payload = Node::Operands{left, right};
  return Expression(std::move(node));
}

Expression Expression::operator-() const {
  return is_number() ? Expression(Rational(-number())) : Expression(unary_node(Op::negate, *this));
}

Op Expression::op() const {
  return node_->op;
}

const Rational& Expression::number() const {
  return std::get<Rational>(node_->payload);
}

const std::string& Expression::name() const {
  return std::get<std::string>(node_->payload);
}

Function Expression::function() const {
  return node_->function;
}

const Expression& Expression::left() const {
  return std::get<Node::Operands>(node_->payload)[0];
}

const Expression& Expression::right() const {
  return std::get<Node::Operands>(node_->payload)[1];
}

std::span<const Expression> Expression::operands() const {
  return op() < Op::negate ? std::span<const Expression>()
                           : std::span(&left(), op() < Op::add ? 1 : 2);
}

Expression Expression::mapped(const std::function<Expression(const Expression&)>& map) const {
  if (operands().empty()) {
    return *this;
  }
  const Expression first = map(left());
  if (operands().size() == 2) {
    return binary(op(), first, map(right()));
  }
  return op() == Op::negate ? -first : call(function(), first);
}

bool Expression::uses_x() const {
  return (node_->uses & x_bit) != 0;
}

bool Expression::uses_t() const {
  return (node_->uses & t_bit) != 0;
}

bool Expression::uses_parameters() const {
  return (node_->uses & parameter_bit) != 0;
}

std::size_t Expression::depth() const {
  return node_->depth;
}

void for_each_parameter(const Expression& expression,
                        const std::function<void(const std::string&)>& visit) {
  if (!expression.uses_parameters()) {
    return;
  }
  if (expression.op() == Op::parameter) {
    visit(expression.name());
  }
  for (const Expression& operand : expression.operands()) {
    for_each_parameter(operand, visit);
  }
}

Expression
substitute(const Expression& expression,
           const std::function<std::optional<Expression>(const Expression& leaf)>& replacement) {
  if (expression.node()->uses == 0) {
    return expression;
  }
  if (expression.depth() == 1) {
    return replacement(expression).value_or(expression);
  }
  const Expression left = substitute(expression.left(), replacement);
  const bool same_left = left.node() == expression.left().node();
  if (expression.operands().size() == 1) {
    if (same_left) {
      return expression;
    }
    return expression.op() == Op::negate ? -left : call_at_edge(expression.function(), left);
  }
  const Expression right = substitute(expression.right(), replacement);
  if (same_left && right.node() == expression.right().node()) {
    return expression;
  }
  return binary_at_edge(expression.op(), left, right);
}

Expression with_parameter(const Expression& expression, std::string_view name,
                          const Expression& value) {
  return substitute(expression, [&](const Expression& leaf) {
    return leaf.op() == Op::parameter && leaf.name() == name ? std::optional(value) : std::nullopt;
  });
}

bool any_call(const Expression& expression, const std::function<bool(const Expression&)>& matches) {
  return (expression.op() == Op::call && matches(expression)) ||
         std::ranges::any_of(expression.operands(),
                             [&](const Expression& part) { return any_call(part, matches); });
}

} // namespace ecspline::detail
