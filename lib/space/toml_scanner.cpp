#include "space/toml_scanner.hpp"

#include "expression/decimal.hpp"
#include "expression/lexer.hpp"
#include "expression/limits.hpp"
#include "expression/names.hpp"
#include "expression/text.hpp"
#include "number/allowance.hpp"
#include "space/draft.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// A valid file needs three.
constexpr std::size_t max_key_parts = 8;

/// The text of an unquoted value, up to whatever could follow one.
std::string_view unquoted_value(std::string_view text, std::size_t offset) {
  std::size_t end = offset;
  for (std::size_t at = offset; at < text.size();) {
    const Character c = character_at(text, at);
    const char32_t code = plain_form(c.code);
    if (code == ',' || code == ']' || code == '}' || code == '#' || code == '\n') {
      break;
    }
    at += c.bytes;
    end = code == ' ' || code == '\t' ? end : at;
  }
  return text.substr(offset, end - offset);
}

class Scanner {
public:
  Scanner(std::string_view text, std::string_view file, Monitor monitor = {})
      : text_(text), file_(file), monitor_(std::move(monitor)) {}

  std::string whole_text() && {
    scan_through(text_.size() + 1);
    return std::move(out_);
  }

  std::string key_on(std::size_t line) && {
    scan_through(line);
    return excerpt(key_);
  }

private:
  void scan_through(std::size_t last_line) {
    std::string table;
    for (skip_blank_lines(); !at_end() && line_ <= last_line; skip_blank_lines()) {
      key_.clear();
      if (accept('[')) {
        if (peek() == '[') {
          refuse("a space file has no arrays of tables: write a header with single brackets");
        }
        key_ = read_key();
        table = excerpt(key_) + '.';
        expect(']', "']' after the name of the table");
      } else {
        read_assignment(table, 0);
      }
      skip_spaces();
      if (!at_end() && peek() != '\n') {
        refuse_unexpected("the end of the line");
      }
    }
  }

  [[nodiscard]] bool at_end() const { return position_ >= text_.size(); }
  [[nodiscard]] char32_t raw() const { return character_at(text_, position_).code; }
  [[nodiscard]] char32_t peek() const { return plain_form(raw()); }

  void skip() {
    line_ += raw() == '\n' ? 1U : 0U;
    position_ += character_at(text_, position_).bytes;
  }

  bool accept(char c) {
    if (peek() != static_cast<char32_t>(c)) {
      return false;
    }
    out_ += c;
    skip();
    return true;
  }

  void expect(char c, const char* what) {
    if (!accept(c)) {
      refuse_unexpected(what);
    }
  }

  [[noreturn]] void refuse(const std::string& cause, std::size_t line = 0) const {
    throw InputError(cause, {std::string(file_), line != 0 ? line : line_, excerpt(key_)});
  }

  [[noreturn]] void refuse_unexpected(const std::string& expected) const {
    const std::string_view rest = text_.substr(position_, text_.find('\n', position_) - position_);
    refuse("expected " + expected + ", found " +
           (rest.empty() ? "the end of the line" : in_quotes(rest)));
  }

  /// Also drops a comment.
  void skip_spaces() {
    while (peek() == ' ' || peek() == '\t') {
      skip();
    }
    if (peek() == '#') {
      position_ = std::min(text_.find('\n', position_), text_.size());
    }
  }

  void skip_blank_lines() {
    do {
      poll_now_and_then(monitor_, ++gaps_);
      skip_spaces();
    } while (accept('\n'));
  }

  [[nodiscard]] bool at_quote() const { return peek() == '"' || peek() == '\''; }

  /// Returns the key as it was typed, for messages.
  std::string read_key() {
    std::string key;
    for (std::size_t parts = 1; parts <= max_key_parts; ++parts) {
      skip_spaces();
      const std::size_t begin = position_;
      if (at_quote()) {
        read_string(false);
      } else {
        read_unquoted_key();
      }
      key += text_.substr(begin, position_ - begin);
      skip_spaces();
      if (!accept('.')) {
        return key;
      }
      key += '.';
    }
    refuse("the key " + in_quotes(key) + " has too many parts");
  }

  void read_unquoted_key() {
    const auto at_key_character = [this] {
      return is_name_character(raw()) || raw() == '-' || raw() == U'π';
    };
    if (!at_key_character()) {
      refuse_unexpected("a key");
    }
    out_ += '"';
    while (at_key_character()) {
      copy_into_string('"');
    }
    out_ += '"';
  }

  void read_assignment(const std::string& table, std::size_t depth) {
    key_ = table + excerpt(read_key());
    expect('=', "'=' after the key");
    skip_spaces();
    read_value(depth);
  }

  void read_value(std::size_t depth) {
    if (depth > max_nesting) {
      refuse(fmt::format("the value is nested too deeply: the limit is {} levels", max_nesting));
    }
    if (++values_ > max_file_values) {
      refuse(fmt::format("the file has too many values: the limit is {}", max_file_values));
    }
    if (at_quote()) {
      read_string(true);
    } else if (accept('[')) {
      read_list(depth + 1);
    } else if (accept('{')) {
      read_inline_table(depth + 1);
    } else {
      const std::string_view value = unquoted_value(text_, position_);
      if (value.empty()) {
        refuse_unexpected("a value");
      }
      out_ += value == "true" || value == "false" ? std::string(value) : std::to_string(position_);
      position_ += value.size();
      last_unquoted_ = value;
    }
  }

  void read_list(std::size_t depth) {
    const std::size_t first_line = line_;
    const bool lists_knots = key_ == "knots" || key_ == "u.knots" || key_ == "v.knots";
    const auto require_still_open = [&] {
      if (at_end() || last_unquoted_.find('=') != std::string_view::npos) {
        refuse("the list that starts here has no closing ']'", first_line);
      }
    };
    last_unquoted_ = {};
    skip_blank_lines();
    for (std::size_t count = 1; !accept(']'); ++count) {
      require_still_open();
      if (lists_knots && count > max_intervals + 1) {
        refuse(too_many_intervals(), first_line);
      }
      read_value(depth);
      skip_blank_lines();
      require_still_open();
      if (peek() != ']') {
        expect(',', "',' or the closing ']' of the list");
        skip_blank_lines();
      }
    }
  }

  void read_inline_table(std::size_t depth) {
    const std::string outer = key_;
    skip_spaces();
    if (accept('}')) {
      return;
    }
    do {
      read_assignment(outer + '.', depth);
      skip_spaces();
    } while (accept(','));
    key_ = outer;
    expect('}', "',' or '}' on the same line");
  }

  /// toml++ 3.3 misclassifies some characters past ASCII, so it gets them as escapes.
  void copy_into_string(char quote) {
    if (raw() < 0x80 || quote == '\'') {
      append_utf8(out_, raw());
    } else {
      out_ += fmt::format("\\U{:08X}", static_cast<std::uint32_t>(raw()));
    }
    skip();
  }

  /// Whether TOML has an escape of a backslash and what is next.
  [[nodiscard]] bool at_escape(bool spans_lines) const {
    const std::string_view rest = text_.substr(position_);
    if (raw() == 'u' || raw() == 'U') {
      return rest.size() > 4 && rest.substr(1, 4).find_first_not_of("0123456789abcdefABCDEF") ==
                                    std::string_view::npos;
    }
    const std::size_t next = rest.find_first_not_of(" \t");
    return (spans_lines && next != std::string_view::npos && rest[next] == '\n') ||
           std::u32string_view(U"btnfr\"\\").find(raw()) != std::u32string_view::npos;
  }

  void read_string(bool may_span_lines) {
    const std::size_t first_line = line_;
    const auto quote = static_cast<char>(peek());
    const std::string triple(3, quote);
    const bool spans_lines = may_span_lines && accept_text(triple);
    const bool typographic = !spans_lines && raw() != peek();
    if (!spans_lines) {
      accept(quote);
    }
    while (spans_lines ? !accept_text(triple)
                       : !((typographic || raw() == peek()) && accept(quote))) {
      if (at_end() || (raw() == '\n' && !spans_lines)) {
        refuse("the string has no closing quote", first_line);
      }
      // A backslash that starts no escape is LaTeX's. The parser restores those that do start one.
      if (quote == '"' && accept('\\') && !at_escape(spans_lines)) {
        out_ += '\\';
        continue;
      }
      copy_into_string(quote);
    }
    // The string may end in one or two quotes of its own, and then the last three close it.
    if (spans_lines && accept_text({&quote, 1})) {
      accept_text({&quote, 1});
    }
  }

  bool accept_text(std::string_view expected) {
    if (!text_.substr(position_).starts_with(expected)) {
      return false;
    }
    out_ += expected;
    position_ += expected.size();
    return true;
  }

  std::string_view text_;
  std::string_view file_;
  Monitor monitor_;
  std::size_t gaps_ = 0;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
  std::size_t values_ = 0;
  std::string key_;
  /// In a list that was left open, this is the start of the next assignment.
  std::string_view last_unquoted_;
  std::string out_;
};

/// Moves a run of digits from `rest` to `plain`, without the underscores that TOML allows in it.
bool take_digits(std::string_view& rest, std::string& plain,
                 std::string_view digits = "0123456789") {
  const auto digit_at = [&](std::size_t at) {
    return at < rest.size() && digits.find(rest[at]) != std::string_view::npos;
  };
  const bool any = digit_at(0);
  while (digit_at(0)) {
    plain += rest.front();
    rest.remove_prefix(digit_at(2) && rest[1] == '_' ? 2 : 1);
  }
  return any;
}

void take_sign(std::string_view& rest, std::string& plain) {
  const Character c = character_at(rest, 0);
  const bool negative = plain_form(c.code) == '-';
  if (negative || c.code == '+') {
    plain += negative ? "-" : "";
    rest.remove_prefix(c.bytes);
  }
}

std::optional<Expression> decimal_literal(std::string_view rest) {
  std::string plain;
  take_sign(rest, plain);
  if (names_non_finite(rest)) {
    throw InputError(in_quotes(rest) + " is not a finite number");
  }
  if (rest.size() > 1 && rest[0] == '0' && is_digit(character_at(rest, 1).code)) {
    throw InputError(in_quotes(rest) + " has a leading zero (decimals are written with a point)");
  }
  bool valid = take_digits(rest, plain);
  if (rest.starts_with('.')) {
    plain += '.';
    rest.remove_prefix(1);
    valid = take_digits(rest, plain) || valid;
  }
  if (valid && rest.find_first_of("eEdD") == 0) {
    plain += 'e';
    rest.remove_prefix(1);
    take_sign(rest, plain);
    valid = take_digits(rest, plain);
  }
  return valid && rest.empty() ? std::optional(decimal_number(plain)) : std::nullopt;
}

std::optional<Expression> integer_literal(std::string_view rest, int base,
                                          std::string_view digits) {
  std::string plain;
  if (!take_digits(rest, plain, digits) || !rest.empty()) {
    return std::nullopt;
  }
  const Rational value(mpz_class(plain, base));
  require_within_limit(value);
  return Expression(value);
}

std::optional<Expression> literal(std::string_view value) {
  if (value.starts_with("0x")) {
    return integer_literal(value.substr(2), 16, "0123456789abcdefABCDEF");
  }
  if (value.starts_with("0o")) {
    return integer_literal(value.substr(2), 8, "01234567");
  }
  if (value.starts_with("0b")) {
    return integer_literal(value.substr(2), 2, "01");
  }
  return decimal_literal(value);
}

} // namespace

std::string scan_toml(std::string_view text, const std::string& file, const Monitor& monitor) {
  return Scanner(text, file, monitor).whole_text();
}

std::string key_on_line(std::string_view text, std::size_t line) {
  return Scanner(text, {}).key_on(line);
}

Expression unquoted_number(std::string_view text, std::size_t offset) {
  const std::string_view value = unquoted_value(text, offset);
  if (auto number = literal(value)) {
    return std::move(*number);
  }
  if (value.find_first_of(" \t;") != std::string_view::npos &&
      value.find_first_not_of(" \t;0123456789.") == std::string_view::npos) {
    throw InputError(in_quotes(value) + " is not a number: separate numbers with commas");
  }
  throw InputError(in_quotes(value) + " is not a number: an expression needs quotes, as \"" +
                   excerpt(value) + '"');
}

} // namespace ecspline::detail
