#include "plot/text.hpp"

#include "expression/text.hpp"

#include <fmt/format.h>

#include <array>

namespace ecspline::detail::plot {
namespace {

constexpr std::string_view plain_digits = "0123456789-";
using Digits = std::array<std::string_view, plain_digits.size()>;
constexpr Digits low_digits{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉", "₋"};
constexpr Digits high_digits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"};

bool is_allowed_in_xml(char32_t code) {
  return code < 0x20 ? code == '\n' || code == '\t'
                     : code != 0xFFFE && code != 0xFFFF && code != Character::invalid;
}

std::vector<std::string_view> characters(std::string_view text) {
  std::vector<std::string_view> result;
  while (!text.empty()) {
    const auto [code, bytes] = character_at(text, 0);
    result.push_back(is_allowed_in_xml(code) ? text.substr(0, bytes) : "\uFFFD");
    text.remove_prefix(is_allowed_in_xml(code) ? bytes : 1);
  }
  return result;
}

std::string spelled(long number, const Digits& digits) {
  std::string text;
  for (const char digit : std::to_string(number)) {
    text += digits[plain_digits.find(digit)];
  }
  return text;
}

/// A character of a label, and how far below the baseline it stands.
struct Glyph {
  std::string_view text;
  int drop = 0;
};

Glyph glyph(std::string_view character) {
  for (std::size_t k = 0; k < plain_digits.size(); ++k) {
    if (character == low_digits[k] || character == high_digits[k]) {
      return {plain_digits[k] == '-' ? "−" : plain_digits.substr(k, 1),
              character == low_digits[k] ? 3 : -5};
    }
  }
  return {character};
}

double character_width(std::string_view character) {
  if (glyph(character).drop != 0) {
    return 0.48;
  }
  if (character.size() > 1) {
    // From U+3000 on, most scripts are set in square cells.
    return static_cast<unsigned char>(character.front()) >= 0xE3 ? 1.05 : 0.78;
  }
  const char c = character.front();
  if (std::string_view(" .,:;'()[]/-fijlrt").find(c) != std::string_view::npos) {
    return 0.36;
  }
  if (std::string_view("mwMW@%<>=+&").find(c) != std::string_view::npos) {
    return 0.92;
  }
  return c >= 'A' && c <= 'Z' ? 0.74 : 0.63;
}

} // namespace

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const std::string_view c : characters(text)) {
    result += c == "&" ? "&amp;" : c == "<" ? "&lt;" : c == ">" ? "&gt;" : c == "\"" ? "&quot;" : c;
  }
  return result;
}

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const std::string_view c : characters(text)) {
    if (std::string_view("\"\\<>&\n\t").find(c.front()) != std::string_view::npos) {
      result += fmt::format("\\u{:04x}", static_cast<int>(c.front()));
    } else {
      result += c;
    }
  }
  return result + '"';
}

std::string subscript(long number) {
  return spelled(number, low_digits);
}

std::string superscript(long number) {
  return spelled(number, high_digits);
}

std::string parameter_label(std::string_view name) {
  const NameParts parts = name_parts(name);
  std::string label;
  if (parts.greek != 0) {
    append_utf8(label, parts.greek);
  } else {
    label = parts.stem;
  }
  if (parts.index.find_first_not_of("0123456789") != std::string_view::npos) {
    return label.append("_").append(parts.index);
  }
  for (const char digit : parts.index) {
    label += low_digits[plain_digits.find(digit)];
  }
  return label;
}

std::string label_markup(std::string_view text) {
  std::string result;
  int drop = 0;
  std::string_view closing;
  for (const std::string_view character : characters(text)) {
    const Glyph next = glyph(character);
    if (next.drop != drop) {
      result += fmt::format(R"({}<tspan dy="{}"{}>)", closing, next.drop - drop,
                            next.drop == 0 ? "" : R"( font-size="9")");
      closing = "</tspan>";
      drop = next.drop;
    }
    result += escape_markup(next.text);
  }
  return result += closing;
}

std::string with_minus(std::string_view text) {
  std::string result;
  for (const std::string_view c : characters(text)) {
    result += c == "-" ? "−" : c;
  }
  return result;
}

std::string fixed(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (decimals > 0) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') {
      text.pop_back();
    }
  }
  return text == "-0" ? "0" : text;
}

double text_width(std::string_view text, double size_in_pixels) {
  double width = 0;
  for (const std::string_view character : characters(text)) {
    width += character_width(character);
  }
  return width * size_in_pixels;
}

std::vector<std::string> wrap(std::string_view text, double size_in_pixels, double width) {
  std::vector<std::string> lines;
  std::string line;
  for (const std::string_view character : characters(text)) {
    if (!line.empty() &&
        text_width(line, size_in_pixels) + text_width(character, size_in_pixels) > width) {
      const std::size_t blank = line.rfind(' ');
      lines.push_back(line.substr(0, blank));
      line = blank == std::string::npos ? "" : line.substr(blank + 1);
    }
    line += character;
  }
  if (!line.empty()) {
    lines.push_back(line);
  }
  return lines;
}

} // namespace ecspline::detail::plot
