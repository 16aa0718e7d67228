#include "expression/parser.hpp"

#include "expression/decimal.hpp"
#include "expression/edge.hpp"
#include "expression/latex.hpp"
#include "expression/lexer.hpp"
#include "expression/limits.hpp"
#include "expression/names.hpp"
#include "expression/power_run.hpp"
#include "expression/text.hpp"

#include <ecspline/error.hpp>

#include <algorithm>
#include <utility>

// sum      = product {("+" | "-") product}
// product  = signed {("*" | "/") signed | power}        a power alone is an implied product
// signed   = {"+" | "-"} power
// power    = primary ["^" signed | superscript]
// primary  = number | name | "(" sum ")" | "|" sum "|" | "pow(" sum "," sum ")"
//          | "\frac" group group | function [exponent] ("(" sum ")" | argument)
// argument = signed {power}                             up to the next function
//
// Where people disagree on what a spelling means, it is refused: a guess could change a verdict.

namespace ecspline::detail {
namespace {

using Kind = Token::Kind;
using Style = Token::Style;

/// The source of a function with no brackets around its argument.
struct BareCall {
  std::size_t begin;
  std::string_view head;
  std::string_view argument;
};

class Parser {
public:
  Parser(std::string_view source, const ParseContext& context)
      : source_(source), parameters_(context.parameters),
        budget_(context.budget != nullptr ? context.budget : &own_budget_),
        has_length_(context.has_length), token_(token_from(0)) {
    budget_->earn(source.size());
  }

  Expression whole_expression() {
    Expression result = sum();
    expect_end();
    return result;
  }

  std::vector<Expression> whole_list() {
    const std::string opening = list_is_bracketed() ? advance().text : "";
    std::vector<Expression> list = items();
    while (accept(Kind::ellipsis)) {
      accept(Kind::comma);
      const std::vector<Expression> rest =
          at(Kind::end) || at(Kind::close) ? std::vector<Expression>() : items();
      const std::vector<Expression> run = powers_between(list, rest);
      list.insert(list.end(), run.begin(), run.end());
      list.insert(list.end(), rest.begin(), rest.end());
      require_dimension(list.size());
    }
    if (!opening.empty()) {
      expect_closing(opening);
    }
    expect_end();
    return list;
  }

  [[nodiscard]] bool has_list_comma() const { return list_is_bracketed() || has_comma_at(0); }

private:
  static void require_dimension(std::size_t count) {
    if (count > max_section_dimension) {
      throw InputError("too many generators: the limit is " +
                       std::to_string(max_section_dimension) + " for the dimension of a section");
    }
  }

  /// The generators up to the next "...".
  std::vector<Expression> items() {
    std::vector<Expression> list;
    while (!at(Kind::ellipsis) && (list.empty() || accept(Kind::comma)) && !at(Kind::ellipsis)) {
      require_dimension(list.size() + 1);
      list.push_back(sum());
    }
    return list;
  }

  [[nodiscard]] Token token_from(std::size_t position) const {
    return token_at(source_, position, parameters_);
  }

  Token advance() {
    consumed_ = token_.end;
    consumed_kind_ = token_.kind;
    return std::exchange(token_, token_from(consumed_));
  }

  [[nodiscard]] bool at(Kind kind) const { return token_.kind == kind; }

  bool accept(Kind kind) {
    if (!at(kind)) {
      return false;
    }
    advance();
    return true;
  }

  /// Whether a name that is not reserved has its built-in meaning. If the parameters are not
  /// known, only a bracket after it shows that.
  [[nodiscard]] bool is_built_in(const Token& name) const {
    if (name.style != Style::plain || is_reserved(name.text) || name.text == "∛") {
      return true;
    }
    return parameters_ != nullptr ? !is_among(name.text, parameters_)
                                  : token_from(name.end).kind == Kind::open;
  }

  [[nodiscard]] std::optional<Function> function_of(const Token& token) const {
    const auto function = token.kind == Kind::name ? function_named(token.text) : std::nullopt;
    return function && is_built_in(token) ? function : std::nullopt;
  }

  [[nodiscard]] bool is_pow(const Token& token) const {
    const std::string name = ascii_lowercase(token.text);
    return token.kind == Kind::name && (name == "pow" || name == "power") && is_built_in(token) &&
           token_from(token.end).kind == Kind::open;
  }

  [[nodiscard]] bool is_function(const Token& token) const {
    return function_of(token) || is_pow(token);
  }

  [[nodiscard]] bool at_implied_factor() const {
    return at(Kind::name) || at(Kind::open) || at(Kind::fraction) || (at(Kind::bar) && !in_bars_);
  }

  /// At a brace that only groups, and does not show in print.
  [[nodiscard]] bool at_group() const {
    return at(Kind::open) && token_.text == "{" && token_.style == Style::plain;
  }

  /// The source from `begin` to the end of what has been read.
  [[nodiscard]] std::string_view since(std::size_t begin) const {
    return source_.substr(begin, consumed_ - begin);
  }

  /// Whether the first bracket holds a comma, as in "{1, x}" but not "(1-x)^2, x".
  [[nodiscard]] bool list_is_bracketed() const {
    return at(Kind::open) && token_.text != "|" && has_comma_at(1);
  }

  /// Whether a comma stands in just so many brackets, before fewer are open.
  [[nodiscard]] bool has_comma_at(long wanted) const {
    long level = 0;
    for (Token token = token_; token.kind != Kind::end; token = token_from(token.end)) {
      level += token.kind == Kind::open ? 1 : 0;
      level -= token.kind == Kind::close ? 1 : 0;
      if (level < wanted || (token.kind == Kind::comma && level == wanted)) {
        return level == wanted;
      }
    }
    return false;
  }

  [[noreturn]] void refuse_token(const std::string& expected) const {
    if (at(Kind::end)) {
      throw InputError(expected + " is missing at the end");
    }
    const std::string found = in_quotes(source_.substr(token_.begin, token_.end - token_.begin));
    if (at(Kind::comma) && consumed_kind_ == Kind::number &&
        is_digit(character_at(source_, token_.end).code)) {
      throw InputError("unexpected ',' (decimals are written with a point)");
    }
    throw InputError("expected " + expected + " before " + found);
  }

  [[noreturn]] void refuse_ambiguous(std::size_t begin, const std::string& one,
                                     const std::string& other) const {
    throw InputError(in_quotes(since(begin)) + " is ambiguous: write " + excerpt(one) + " or " +
                     excerpt(other));
  }

  void expect_end() const {
    if (at(Kind::close)) {
      throw InputError(in_quotes(token_.text) + " closes no bracket");
    }
    if (!at(Kind::end)) {
      refuse_token("an operator");
    }
  }

  void expect_closing(std::string_view opening) {
    const std::string closing(1,
                              std::string_view(")]}|").at(std::string_view("([{|").find(opening)));
    if (token_.text != closing) {
      refuse_token(at(Kind::number) ? "an operator" : in_quotes(closing));
    }
    advance();
  }

  Expression checked(Expression expression) {
    if (expression.is_number()) {
      budget_->spend(expression.number());
    }
    require_tree_depth(expression.depth());
    return expression;
  }

  Expression combine(Op op, const Expression& left, const Expression& right) {
    return checked(binary_at_edge(op, left, right));
  }

  /// Every cycle of the grammar passes through here, which bounds the recursion.
  template <class Rule>
  Expression nested(Rule rule) {
    require_nesting(++nesting_);
    Expression result = rule();
    --nesting_;
    return result;
  }

  Expression sum() {
    Expression result = product();
    while (at(Kind::plus) || at(Kind::minus)) {
      const Op op = advance().kind == Kind::plus ? Op::add : Op::subtract;
      result = combine(op, result, product());
    }
    return result;
  }

  Expression product() {
    const std::size_t begin = token_.begin;
    Expression result = signed_power();
    while (true) {
      if (accept(Kind::times) || at_implied_factor()) {
        result = combine(Op::multiply, result, factor());
      } else if (at(Kind::divide)) {
        result = combine(Op::divide, result, divisor(begin));
      } else {
        return result;
      }
    }
  }

  /// Reads the "sin x" of "cos x sin x", and refuses "cos x sqrt(2)".
  Expression factor() {
    const std::optional<BareCall> before = std::exchange(call_before_function_, std::nullopt);
    const std::size_t begin = token_.begin;
    Expression result = signed_power();
    if (before && result.is_constant()) {
      refuse_open_end(*before, '*' + std::string(since(begin)));
    }
    return result;
  }

  /// Reads the "/2" of "1/2", and refuses "1/2x".
  Expression divisor(std::size_t dividend_begin) {
    const std::string_view dividend = since(dividend_begin);
    advance();
    const std::size_t begin = token_.begin;
    Expression result = signed_power();
    if (at_implied_factor()) {
      refuse_next_factor(dividend_begin, std::string(dividend) + '/', begin);
    }
    return result;
  }

  /// The next factor could belong to the operand that follows `head`, or not.
  [[noreturn]] void refuse_next_factor(std::size_t begin, const std::string& head,
                                       std::size_t operand_begin) {
    const std::string operand(since(operand_begin));
    const std::string factor = skip_factor();
    refuse_ambiguous(begin, '(' + head + operand + ")*" + factor,
                     head + '(' + operand + '*' + factor + ')');
  }

  /// Reads the next factor only to show it in a message.
  std::string skip_factor() {
    const std::size_t begin = token_.begin;
    nested([this] { return signed_power(); });
    return std::string(since(begin));
  }

  Expression signed_power() {
    bool negative = false;
    while (at(Kind::plus) || at(Kind::minus)) {
      negative = negative != (advance().kind == Kind::minus);
    }
    const Expression result = power();
    return negative ? checked(-result) : result;
  }

  Expression power() {
    const std::size_t begin = token_.begin;
    Expression base = primary();
    if (at(Kind::superscript)) {
      return combine(Op::power, base, checked(decimal_number(advance().text)));
    }
    if (!at(Kind::caret)) {
      return base;
    }
    const std::string_view base_text = since(begin);
    const bool dotted = advance().text.starts_with('.');
    const std::size_t exponent_begin = token_.begin;
    const Expression exponent = nested([this] { return signed_power(); });
    // MATLAB groups a chain of powers from the left.
    if (last_power_.end == consumed_ && (dotted || last_power_.dotted)) {
      refuse_ambiguous(begin, "(a^b)^c", "a^(b^c)");
    }
    last_power_ = {consumed_, dotted};
    if (factor_may_belong_to_exponent(base, exponent)) {
      refuse_next_factor(begin, std::string(base_text) + '^', exponent_begin);
    }
    return combine(Op::power, base, exponent);
  }

  /// True for "e^2x" and "e^w x"; false for "x^2 cos x", "x^2 e^x" and "x^2(1-x)".
  [[nodiscard]] bool factor_may_belong_to_exponent(const Expression& base,
                                                   const Expression& exponent) const {
    if (!at_implied_factor() || consumed_kind_ == Kind::close) {
      return false;
    }
    if (base.op() == Op::e && exponent.is_constant()) {
      return true;
    }
    const bool touching = token_.begin == consumed_;
    return touching && !is_function(token_) &&
           (base.is_constant() || (at(Kind::name) && token_.text != "e"));
  }

  Expression primary() {
    if (at(Kind::number)) {
      return checked(decimal_number(advance().text));
    }
    if (at(Kind::open) || at(Kind::bar)) {
      return bracketed();
    }
    if (at(Kind::fraction)) {
      return fraction();
    }
    if (!at(Kind::name)) {
      refuse_token("a value");
    }
    if (const auto function = function_of(token_)) {
      return application(*function);
    }
    return is_pow(token_) ? pow_call() : named_value(advance());
  }

  Expression enclosed_sum(bool by_bars = false) {
    const bool outer = std::exchange(in_bars_, by_bars);
    Expression result = nested([this] { return sum(); });
    in_bars_ = outer;
    return result;
  }

  Expression bracketed() {
    const Token opening = advance();
    const Expression result = enclosed_sum(opening.kind == Kind::bar);
    ends_in_bracket_ = consumed_kind_ == Kind::close;
    expect_closing(opening.text);
    return opening.text == "|" ? checked(Expression::call(Function::abs, result)) : result;
  }

  Expression pow_call() {
    advance();
    const std::string opening = advance().text;
    const Expression base = enclosed_sum();
    if (!accept(Kind::comma)) {
      refuse_token("',' and the exponent of pow");
    }
    const Expression exponent = enclosed_sum();
    expect_closing(opening);
    return combine(Op::power, base, exponent);
  }

  Expression fraction() {
    const bool after_number = consumed_kind_ == Kind::number;
    const std::size_t begin = advance().begin;
    const Expression above = fraction_part();
    const Expression below = fraction_part();
    if (after_number && above.is_number() && below.is_number()) {
      throw InputError("a number before " + in_quotes(since(begin)) +
                       " is ambiguous: write + or * between them");
    }
    return combine(Op::divide, above, below);
  }

  /// Without braces, LaTeX takes one digit or one name: "\frac12", "\frac\pi2".
  Expression fraction_part() {
    if (at_group()) {
      return bracketed();
    }
    if (at(Kind::number) && is_digit(character_at(source_, token_.begin).code)) {
      token_.end = token_.begin + 1;
      return decimal_number(advance().text.substr(0, 1));
    }
    if (!at(Kind::name) || is_function(token_) ||
        (token_.style == Style::plain && character_at(token_.text, 0).bytes < token_.text.size())) {
      refuse_token("a part of \\frac in braces");
    }
    return named_value(advance(), false);
  }

  [[nodiscard]] Expression named_value(const Token& token, bool may_be_call = true) const {
    const std::string& name = token.text;
    const bool qualified = token.style == Style::qualified;
    const auto symbol = symbol_named(qualified ? ascii_lowercase(name) : name);
    if (symbol && (!qualified || symbol == Op::pi || symbol == Op::e)) {
      return Expression::symbol(*symbol);
    }
    if (names_non_finite(name)) {
      throw InputError(in_quotes(name) + " is not a finite number");
    }
    if (qualified) {
      throw InputError(unknown_function(name));
    }
    if (is_among(name, parameters_) || (has_length_ && name == length_name)) {
      return Expression::parameter(name);
    }
    if (may_be_call && at(Kind::open)) {
      throw InputError(unknown_function(name));
    }
    if (parameters_ == nullptr) {
      return Expression::parameter(name);
    }
    if (name == "M_PI" || name == "M_E") {
      return Expression::symbol(name == "M_E" ? Op::e : Op::pi);
    }
    throw InputError(at_implied_factor() && name.size() > 2 &&
                             suggestion(name, *parameters_).empty()
                         ? unknown_function(name)
                         : unknown_name(name, *parameters_));
  }

  Expression application(Function function) {
    const Token name = advance();
    const bool latex = name.style == Style::latex;
    if (latex && function == Function::sqrt && token_.text == "[") {
      return root();
    }
    const std::optional<Expression> exponent = function_exponent(function, name.begin);
    const bool grouped = latex && function != Function::sqrt && at_group();
    const bool bracket = at(Kind::open) || at(Kind::bar);
    if (!bracket && !latex && (function == Function::log2 || function == Function::log10)) {
      refuse_token("'(' after " + name.text); // "log2 x" could be log(2)*x.
    }
    const Expression argument =
        bracket ? bracketed() : nested([&] { return bare_argument(function, name.begin); });
    // In print, "\sin{x}^2" is sin x^2, and "\cos{2}x" is cos 2x.
    if (grouped && !ends_in_bracket_ &&
        (at(Kind::caret) || at(Kind::superscript) ||
         (argument.is_constant() && at_implied_factor() && !is_function(token_)))) {
      throw InputError("what follows " + in_quotes(since(name.begin)) +
                       " could belong to its argument: put that in round brackets");
    }
    const Expression value = checked(call_at_edge(function, argument));
    return exponent ? combine(Op::power, value, *exponent) : value;
  }

  /// The "[3]{x}" after "\sqrt".
  Expression root() {
    const Expression degree = bracketed();
    if (!at_group()) {
      refuse_token("the argument of \\sqrt in braces");
    }
    const Expression argument = bracketed();
    if (degree.is(3)) {
      return checked(Expression::call(Function::cbrt, argument));
    }
    return combine(Op::power, argument, combine(Op::divide, Expression(Rational(1)), degree));
  }

  /// The 2 of "sin^2 x". Anything but a positive integer could mean an inverse function.
  std::optional<Expression> function_exponent(Function function, std::size_t begin) {
    if (!at(Kind::superscript) && !at(Kind::caret)) {
      return std::nullopt;
    }
    Expression exponent;
    if (accept(Kind::caret)) {
      const bool negative = accept(Kind::minus);
      exponent = nested([this] { return primary(); });
      exponent = negative ? -exponent : exponent;
    } else {
      exponent = checked(decimal_number(advance().text));
    }
    if (exponent.is_whole() && exponent.number() > 0) {
      return exponent;
    }
    const std::string name(function_name(function));
    if (exponent.is(-1)) {
      refuse_ambiguous(begin, "1/" + name + "(...)",
                       function_named('a' + name) ? 'a' + name + "(...)" : "the inverse function");
    }
    throw InputError("write this exponent after the argument, as " + name + "(...)^(" +
                     excerpt(to_text(exponent)) + ')');
  }

  /// The "2x" of "cos 2x". It ends at the next function, as in "cos x sin x".
  Expression bare_argument(Function function, std::size_t function_begin) {
    const std::string_view head = since(function_begin);
    if (!at(Kind::number) && !at(Kind::name) && !at(Kind::minus) && !at(Kind::fraction)) {
      refuse_token("the argument of " + excerpt(head));
    }
    const std::size_t begin = token_.begin;
    Expression argument = signed_power();
    // "cos x e^x" and "√2x" could end after their first factor; "cos 2x" could not.
    while (at_implied_factor() && !is_function(token_) && argument.is_constant() &&
           function != Function::sqrt && function != Function::cbrt) {
      argument = combine(Op::multiply, argument, power());
    }
    const bool at_operator = at(Kind::times) || at(Kind::divide);
    if (!at_operator && !at_implied_factor()) {
      return argument;
    }
    const BareCall call{function_begin, head, since(begin)};
    // "cos 2 log x" could well be cos(2*log(x)).
    if (argument.is_constant() || at(Kind::divide) ||
        !is_function(at_operator ? token_from(token_.end) : token_)) {
      const std::string sign = at_operator ? advance().text : "*";
      refuse_open_end(call, sign + skip_factor());
    }
    call_before_function_ = call;
    return argument;
  }

  /// `rest` could belong to the argument or not.
  [[noreturn]] void refuse_open_end(const BareCall& call, const std::string& rest) const {
    const std::string start = std::string(call.head) + '(' + std::string(call.argument);
    refuse_ambiguous(call.begin, start + ')' + rest, start + rest + ')');
  }

  std::string_view source_;
  const std::vector<std::string>* parameters_;
  NumberBudget own_budget_;
  NumberBudget* budget_;
  bool has_length_;
  Token token_;
  /// The end and the kind of the last token that was read.
  std::size_t consumed_ = 0;
  Kind consumed_kind_ = Kind::end;
  std::size_t nesting_ = 0;
  /// Whether a "|" would close an absolute value.
  bool in_bars_ = false;
  /// Whether the content of the last brackets ended in a bracket.
  bool ends_in_bracket_ = false;
  struct {
    std::size_t end = 0;
    bool dotted = false;
  } last_power_;
  /// Set from the end of "cos x" to the start of the function that follows it.
  std::optional<BareCall> call_before_function_;
};

template <class Rule>
auto parse(std::string_view typed, const ParseContext& context, Rule rule) {
  const std::string text = with_backslashes(typed, context.parameters);
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw InputError("the expression is empty");
  }
  try {
    Parser parser(text, context);
    return std::invoke(rule, parser);
  } catch (const InputError& error) {
    if (error.cause().starts_with(in_quotes(text))) {
      throw;
    }
    throw InputError("in " + in_quotes(text) + ": " + error.cause());
  }
}

} // namespace

Expression parse_expression(std::string_view text, const ParseContext& context) {
  return parse(text, context, &Parser::whole_expression);
}

Expression parse_constant(std::string_view text, const ParseContext& context) {
  Expression expression = parse_expression(text, context);
  if (!expression.is_constant()) {
    throw InputError(in_quotes(text) + " must be a constant: the variable " +
                     (expression.uses_x() ? "x" : "t") + " has a meaning only in a section");
  }
  return expression;
}

std::vector<Expression> parse_generators(std::string_view text, const ParseContext& context) {
  return parse(text, context, &Parser::whole_list);
}

bool is_list(std::string_view text, const ParseContext& context) {
  if (text.find(',') == std::string_view::npos) {
    return false;
  }
  try {
    return parse(text, context, &Parser::has_list_comma);
  } catch (const InputError&) {
    return true;
  }
}

void require_parameter_name(std::string_view name) {
  if (is_reserved(name)) {
    throw InputError(
        in_quotes(name) +
        " is reserved: it has a meaning in expressions, so it cannot name a parameter");
  }
  bool valid = !name.empty() && !is_digit(character_at(name, 0).code);
  for (std::size_t at = 0; valid && at < name.size();) {
    const Character c = character_at(name, at);
    valid = is_name_character(c.code);
    at += c.bytes;
  }
  if (!valid) {
    throw InputError(in_quotes(name) + " cannot name a parameter: use letters, digits and '_', " +
                     "and start with a letter");
  }
}

} // namespace ecspline::detail
