#include "expression/lexer.hpp"

#include "expression/latex.hpp"
#include "expression/names.hpp"
#include "expression/text.hpp"

#include <ecspline/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace ecspline::detail {
namespace {

using Kind = Token::Kind;

/// The ASCII form of a superscript digit or sign, or 0.
char lowered(char32_t code) {
  constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  constexpr std::string_view plain = "0123456789-";
  const std::size_t index = raised.find(code);
  return index == std::u32string_view::npos ? '\0' : plain[index];
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class Lexer {
public:
  Lexer(std::string_view source, std::size_t position, const std::vector<std::string>* parameters)
      : source_(source), position_(position), parameters_(parameters) {}

  Token read() {
    skip_layout();
    const std::size_t begin = position_;
    const Kind kind = position_ < source_.size() ? read_kind() : Kind::end;
    return {kind, std::move(text_), begin, position_, style_};
  }

private:
  [[nodiscard]] char32_t peek(std::size_t ahead = 0) const {
    std::size_t at = position_;
    for (; ahead > 0; --ahead) {
      at += character_at(source_, at).bytes;
    }
    return plain_form(character_at(source_, at).code);
  }

  void skip() { position_ += character_at(source_, position_).bytes; }

  void take() {
    append_utf8(text_, peek());
    skip();
  }

  void take_digits() {
    while (is_digit(peek())) {
      take();
    }
  }

  /// The ASCII letters from `offset` bytes ahead.
  [[nodiscard]] std::string_view letters(std::size_t offset) const {
    const std::string_view rest = source_.substr(position_ + offset);
    return {rest.begin(), std::ranges::find_if_not(rest, is_ascii_letter)};
  }

  bool accept(std::string_view text) {
    const bool found = source_.substr(position_).starts_with(text);
    position_ += found ? text.size() : 0;
    return found;
  }

  void skip_blanks() {
    while (peek() == ' ' || peek() == '\t' || peek() == '\n' || peek() == '\r') {
      skip();
    }
  }

  /// Blanks, and what LaTeX has only for the looks.
  void skip_layout() {
    for (skip_blanks(); peek() == '$' || peek() == '~' || peek() == '\\'; skip_blanks()) {
      if (peek() != '\\') {
        // A dollar sign belongs at an end of a formula, not in it.
        if (peek() == '$' && !is_at_end_of_formula()) {
          return;
        }
        skip();
      } else if (std::u32string_view(U",;:! ()[]").find(peek(1)) != std::u32string_view::npos) {
        skip();
        skip();
      } else if (is_one_of(letters(1), {"quad", "qquad", "displaystyle", "textstyle"})) {
        position_ += 1 + letters(1).size();
      } else {
        return;
      }
    }
  }

  [[nodiscard]] bool is_at_end_of_formula() const {
    constexpr std::size_t reach = 8;
    constexpr std::string_view filler = "$ \t\r\n";
    const std::string_view before =
        source_.substr(position_ - std::min(position_, reach), std::min(position_, reach));
    const std::string_view after = source_.substr(position_, reach);
    const std::size_t last = before.find_last_not_of(filler);
    const std::size_t next = after.find_first_not_of(filler);
    return last == std::string_view::npos || before[last] == ',' ||
           next == std::string_view::npos || after[next] == ',';
  }

  Kind read_kind() {
    const char32_t first = peek();
    if (is_digit(first) || (first == '.' && is_digit(peek(1)))) {
      return read_number();
    }
    if (first == '\\') {
      return read_command();
    }
    if (accept("...") || accept(". . .") || accept("…") || accept("⋯")) {
      return Kind::ellipsis;
    }
    if (first == '.' && (peek(1) == '*' || peek(1) == '/' || peek(1) == '^')) {
      take(); // MATLAB's operators on elements.
      const Kind kind = punctuation(peek());
      take();
      return kind;
    }
    if (first == U'π' || first == U'√' || first == U'∛') {
      take();
      return Kind::name;
    }
    if (is_name_character(first)) {
      return read_name();
    }
    if (is_digit(static_cast<char32_t>(lowered(peek(first == U'⁻' ? 1 : 0))))) {
      do {
        text_ += lowered(peek());
        skip();
      } while (is_digit(static_cast<char32_t>(lowered(peek()))));
      return Kind::superscript;
    }
    const Kind kind = punctuation(first);
    take();
    if (kind == Kind::times && peek() == '*') {
      take();
      return Kind::caret;
    }
    return kind;
  }

  void take_name() {
    while (is_name_character(peek())) {
      take();
    }
  }

  Kind read_name() {
    for (take_name(); accept_prefix(); take_name()) {
      text_.clear();
      style_ = Token::Style::qualified;
    }
    if (text_.size() > 1 && text_.back() == '_' && peek() == '{' && !is_among(text_, parameters_)) {
      text_.pop_back();
      resolve_name(group());
    }
    return Kind::name;
  }

  /// Moves past the dot or the colons if the name so far is that of a library.
  bool accept_prefix() {
    if (peek() == '.' && is_ascii_letter(peek(1)) &&
        is_one_of(text_, {"np", "numpy", "math", "Math", "mp", "mpmath", "sp", "sympy"})) {
      return accept(".");
    }
    return peek() == ':' && is_ascii_letter(peek(2)) && is_one_of(text_, {"std", "numbers"}) &&
           accept("::");
  }

  /// The name or the digits in braces, or else one character.
  std::string group() {
    skip_blanks();
    const bool braced = accept("{");
    skip_blanks();
    std::string content;
    while (is_name_character(peek()) && (braced || content.empty())) {
      append_utf8(content, peek());
      skip();
    }
    if (braced) {
      skip_blanks();
    }
    if (content.empty() || (braced ? !accept("}") : is_digit(peek()))) {
      throw InputError("expected a name or digits in braces after " + in_quotes(text_));
    }
    return content;
  }

  void resolve_name(const std::string& subscript) {
    if (const auto parameter = latex_parameter(text_, subscript, parameters_);
        parameter && !function_named(text_)) {
      text_ = *parameter;
    } else if (text_ == "log" && is_one_of(subscript, {"2", "10", "e"})) {
      text_ += subscript == "e" ? "" : subscript;
      style_ = Token::Style::latex;
    } else if (!subscript.empty()) {
      text_ += '_' + subscript;
    }
  }

  Kind read_command() {
    skip();
    if (peek() == '{' || peek() == '}') {
      return read_bracket();
    }
    text_ = letters(0);
    position_ += text_.size();
    if (text_.empty()) {
      throw InputError("a backslash starts no LaTeX command here");
    }
    if (is_one_of(text_, {"cdot", "times", "ast", "div"})) {
      text_ = text_ == "div" ? "/" : "*";
      return punctuation(static_cast<char32_t>(text_.front()));
    }
    if (is_one_of(text_, {"frac", "dfrac", "tfrac"})) {
      return Kind::fraction;
    }
    if (is_one_of(text_, {"dots", "ldots", "cdots", "dotsc"})) {
      return Kind::ellipsis;
    }
    if (is_one_of(text_, {"lvert", "rvert", "vert"})) {
      const char side = std::exchange(text_, "|").front();
      return side == 'v' ? Kind::bar : (side == 'l' ? Kind::open : Kind::close);
    }
    if (is_one_of(text_, {"left", "right", "big", "Big", "bigg", "Bigg", "bigl", "Bigl", "biggl",
                          "Biggl", "bigr", "Bigr", "biggr", "Biggr"})) {
      return read_sized_bracket();
    }
    if (is_one_of(text_, {"operatorname", "mathrm", "mathit", "text", "textrm", "textit"})) {
      text_ = group();
    }
    style_ = Token::Style::latex;
    resolve_name(accept("_") ? group() : "");
    return Kind::name;
  }

  Kind read_sized_bracket() {
    const std::string size = std::move(text_);
    skip_blanks();
    text_ = "|";
    if (accept("|") || accept("\\lvert") || accept("\\rvert") || accept("\\vert")) {
      if (size == "left" || size.back() == 'l') {
        return Kind::open;
      }
      return size == "right" || size.back() == 'r' ? Kind::close : Kind::bar;
    }
    if (peek() == '\\' && (peek(1) == '{' || peek(1) == '}')) {
      skip();
    }
    if (std::u32string_view(U"()[]{}").find(peek()) == std::u32string_view::npos) {
      throw InputError("expected a bracket after " + in_quotes('\\' + size));
    }
    return read_bracket();
  }

  /// One that shows in print, unlike the braces that only group.
  Kind read_bracket() {
    const Kind kind = punctuation(peek());
    style_ = Token::Style::latex;
    text_.clear();
    take();
    return kind;
  }

  /// Fortran's "1.5d-3", unless its "d" may be a parameter or the start of one.
  [[nodiscard]] bool at_fortran_exponent() const {
    if ((peek() != 'd' && peek() != 'D') || parameters_ == nullptr) {
      return false;
    }
    Lexer name(source_, position_, parameters_);
    name.take_name();
    return !is_among(name.text_, parameters_);
  }

  Kind read_number() {
    take_digits();
    if (peek() == '.') {
      take();
      take_digits();
    }
    // Without digits after it, the e is Euler's number: "2e^x".
    const bool signed_exponent = peek(1) == '-' || peek(1) == '+';
    if (is_digit(peek(signed_exponent ? 2 : 1)) &&
        (peek() == 'e' || peek() == 'E' || at_fortran_exponent())) {
      text_ += 'e';
      skip();
      take();
      take_digits();
    }
    return Kind::number;
  }

  static Kind punctuation(char32_t code) {
    using Marks = std::pair<std::u32string_view, Kind>;
    constexpr std::array<Marks, 9> kinds{{{U"+", Kind::plus},
                                          {U"-", Kind::minus},
                                          {U"*", Kind::times},
                                          {U"/", Kind::divide},
                                          {U"^", Kind::caret},
                                          {U"([{", Kind::open},
                                          {U")]}", Kind::close},
                                          {U",", Kind::comma},
                                          {U"|", Kind::bar}}};
    for (const auto& [marks, kind] : kinds) {
      if (marks.find(code) != std::u32string_view::npos) {
        return kind;
      }
    }
    if (code == Character::invalid || code == U'\uFFFD') {
      throw InputError("a character is in an unknown encoding: use UTF-8");
    }
    std::string shown;
    append_utf8(shown, code);
    throw InputError(fmt::format("unexpected character {} (U+{:04X})", in_quotes(shown),
                                 static_cast<std::uint32_t>(code)));
  }

  std::string_view source_;
  std::size_t position_;
  const std::vector<std::string>* parameters_;
  std::string text_;
  Token::Style style_ = Token::Style::plain;
};

} // namespace

Token token_at(std::string_view source, std::size_t position,
               const std::vector<std::string>* parameters) {
  return Lexer(source, position, parameters).read();
}

bool is_name_character(char32_t code) {
  constexpr std::array<std::pair<char32_t, char32_t>, 16> ranges{{
      {'a', 'z'},
      {'A', 'Z'},
      {'0', '9'},
      {'_', '_'},
      {0xB5, 0xB5},       // micro sign
      {0xC0, 0xD6},       // Latin letters with accents, around the signs for times and divide
      {0xD8, 0xF6},       //
      {0xF8, 0x24F},      //
      {0x386, 0x3BF},     // Greek up to pi, which is always the number
      {0x3C1, 0x52F},     // the rest of Greek, and Cyrillic
      {0x1E00, 0x1FBC},   // more Latin and Greek
      {0x2080, 0x2089},   // subscript digits
      {0x2113, 0x2113},   // script l
      {0x3041, 0x9FFF},   // kana and ideographs
      {0xAC00, 0xD7A3},   // Hangul
      {0x1D6FC, 0x1D714}, // italic Greek
  }};
  return std::any_of(ranges.begin(), ranges.end(), [code](const auto& range) {
    return code >= range.first && code <= range.second;
  });
}

} // namespace ecspline::detail
