#include "expression/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace ecspline::detail {
namespace {

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// Lower case with Greek letters spelled out, so that "β" is near "beta".
std::string comparable(std::string_view word) {
  constexpr std::size_t longest = 64;
  std::string result;
  for (std::size_t at = 0; at < std::min(word.size(), longest);) {
    const Character c = character_at(word, at);
    const std::string_view greek = greek_name(c.code);
    result += greek.empty() ? word.substr(at, c.bytes) : greek;
    at += c.bytes;
  }
  return ascii_lowercase(result);
}

/// An abbreviation, or a longer form: "params" for "parameters", "control_points" for "points".
bool share_a_stem(std::string_view typed, std::string_view known) {
  return typed.size() >= 3 && known.size() >= 3 &&
         (known.starts_with(typed.substr(0, 4)) || typed.starts_with(known) ||
          typed.ends_with(known));
}

} // namespace

Character character_at(std::string_view text, std::size_t position) {
  if (position >= text.size()) {
    return {};
  }
  const char32_t lead = static_cast<unsigned char>(text[position]);
  if (lead < 0x80) {
    return {lead, 1};
  }
  const std::size_t bytes = 2 + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || position + bytes > text.size()) {
    return {Character::invalid, 1};
  }
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(position + 1, bytes - 1)) {
    if (!is_continuation(byte)) {
      return {Character::invalid, 1};
    }
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 3> smallest{0x80, 0x800, 0x10000};
  if (code < smallest.at(bytes - 2) || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
    return {Character::invalid, 1};
  }
  return {code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = 1 + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> following & 0xFFU) | code >> (6 * following));
  while (following-- > 0) {
    text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
  }
}

char32_t plain_form(char32_t code) {
  if (code < 0x80) {
    return code;
  }
  if (code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x205F ||
      (code >= 0x2060 && code <= 0x2062) || code == 0x3000 || code == 0xFEFF) {
    return ' ';
  }
  if (code == U'−' || (code >= 0x2010 && code <= 0x2014)) {
    return '-';
  }
  if (code >= U'𝑎' && code <= U'𝑧') {
    return 'a' + (code - U'𝑎');
  }
  using Likeness = std::pair<std::u32string_view, char32_t>;
  constexpr std::array<Likeness, 8> likenesses{{{U"·⋅∙×∗", '*'},
                                                {U"÷∕⁄", '/'},
                                                {U"ˆ", '^'},
                                                {U"“”„", '"'},
                                                {U"‘’", '\''},
                                                {U"ℎ", 'h'},
                                                {U"ℯ", 'e'},
                                                {U"𝜋", U'π'}}};
  for (const auto& [typographic, plain] : likenesses) {
    if (typographic.find(code) != std::u32string_view::npos) {
      return plain;
    }
  }
  return code;
}

std::string_view greek_name(char32_t code) {
  constexpr std::array<std::string_view, 25> names{
      "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
      "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
      "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
  return code >= U'α' && code <= U'ω' ? names.at(code - U'α') : std::string_view();
}

NameParts name_parts(std::string_view name) {
  const std::size_t bar = name.find('_');
  const bool has_bar = bar > 0 && bar < name.size() - 1;
  const std::size_t end = has_bar ? bar : name.find_last_not_of("0123456789") + 1;
  NameParts parts{name.substr(0, end), name.substr(has_bar ? end + 1 : end)};
  const Character first = character_at(parts.stem, 0);
  const char32_t alone = first.bytes == parts.stem.size() ? first.code : 0;
  constexpr char32_t to_capital = U'α' - U'Α';
  for (char32_t code = U'α'; code <= U'ω'; ++code) {
    std::string capitalised(greek_name(code));
    capitalised.front() = static_cast<char>(capitalised.front() - 'a' + 'A');
    if (alone == code || parts.stem == greek_name(code)) {
      parts.greek = code;
    } else if (alone == code - to_capital || parts.stem == capitalised) {
      parts.greek = code - to_capital;
    }
  }
  return parts;
}

std::string ascii_lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    }
  }
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t half = 40;
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    if (at >= half && at + half + 3 < text.size()) {
      result += "...";
      at = text.size() - half;
      while (at < text.size() && is_continuation(text[at])) {
        ++at;
      }
      continue;
    }
    const Character c = character_at(text, at);
    if (c.code == '\n' || c.code == '\r' || c.code == '\t') {
      result += ' ';
    } else if (c.code < ' ' || (c.code >= 0x7F && c.code < 0xA0) || c.code == Character::invalid) {
      result += '?';
    } else {
      result += text.substr(at, c.bytes);
    }
    at += c.bytes;
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  return '\'' + excerpt(text) + '\'';
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

std::string suggestion(std::string_view word, std::span<const std::string> candidates) {
  const std::string typed = comparable(word);
  const std::string* nearest = nullptr;
  const std::size_t farthest = std::max<std::size_t>(1, (typed.size() + 1) / 3);
  std::size_t nearest_distance = farthest + 1;
  for (const std::string& candidate : candidates) {
    const std::string known = comparable(candidate);
    std::size_t distance = edit_distance(typed, known);
    if (distance >= std::max(typed.size(), known.size())) {
      continue; // Nothing in common, however short both are.
    }
    if (share_a_stem(typed, known)) {
      distance = std::min(distance, farthest);
    }
    if (distance < nearest_distance) {
      nearest = &candidate;
      nearest_distance = distance;
    }
  }
  return nearest == nullptr ? "" : "; did you mean " + in_quotes(*nearest) + '?';
}

std::string listed(std::span<const std::string> words) {
  constexpr std::size_t most = 16;
  std::string text;
  for (const std::string& word : words.first(std::min(words.size(), most))) {
    text += (text.empty() ? "" : ", ") + excerpt(word);
  }
  return words.size() > most ? text + ", ..." : text;
}

} // namespace ecspline::detail
