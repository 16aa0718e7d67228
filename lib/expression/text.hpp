#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

// Text helpers that, unlike <cctype>, do not depend on the locale.

namespace ecspline::detail {

/// One character of UTF-8 text.
struct Character {
  static constexpr char32_t invalid = 0x110000;

  char32_t code = 0;
  /// 0 at the end of the text; 1 for a byte that is not valid UTF-8.
  std::size_t bytes = 0;
};

Character character_at(std::string_view text, std::size_t position);
void append_utf8(std::string& text, char32_t code);

constexpr bool is_digit(char32_t c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_ascii_letter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// The ASCII character that a typographic space, dash, quote, operator or italic letter stands
/// for; any other character is returned as it is.
char32_t plain_form(char32_t code);

/// "beta" for β. Empty for anything but a small Greek letter.
std::string_view greek_name(char32_t code);

/// The name of a parameter as mathematics writes it: "beta_1" and "β1" are β with the index 1.
struct NameParts {
  std::string_view stem;
  std::string_view index;
  /// The Greek letter, small or capital, that the stem is or spells out; else 0.
  char32_t greek = 0;
};
NameParts name_parts(std::string_view name);

std::string ascii_lowercase(std::string_view text);

/// A user's text made fit for a message: one line, valid UTF-8, with a long middle left out.
std::string excerpt(std::string_view text);
/// The excerpt in single quotes.
std::string in_quotes(std::string_view text);

/// "1 knot", "2 knots".
std::string counted(std::size_t count, std::string_view noun);

/// "; did you mean 'beta'?" for the nearest candidate, or nothing if none is near.
std::string suggestion(std::string_view word, std::span<const std::string> candidates);

/// "a, b, c", cut short if there are many.
std::string listed(std::span<const std::string> words);

} // namespace ecspline::detail
