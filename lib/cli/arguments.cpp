#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace ecspline::cli {
namespace {

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) {
    return {};
  }
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::size_t find_separator(std::string_view text, char separator) {
  long depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at).starts_with("\\,") || text.substr(at).starts_with("::")) {
      ++at;
    } else if (text[at] == separator && depth <= 0) {
      return at;
    }
    depth += text[at] == '(' ? 1 : (text[at] == ')' ? -1 : 0);
  }
  return std::string_view::npos;
}

/// Exact cannot tell "1.5d-3" from 1.5*d - 3, since it does not know the parameters.
std::string with_plain_exponents(std::string_view text,
                                 const std::vector<std::string>& parameters) {
  constexpr std::string_view digits = "0123456789";
  std::string plain(text);
  const std::size_t letter = plain.find_first_not_of(" +-.0123456789");
  if (letter == std::string::npos || letter == 0 ||
      (plain[letter] != 'd' && plain[letter] != 'D') ||
      digits.find(plain[letter - (letter > 1 && plain[letter - 1] == '.' ? 2 : 1)]) ==
          std::string_view::npos) {
    return plain;
  }
  const bool has_sign = plain[letter + 1] == '-' || plain[letter + 1] == '+';
  const std::string_view exponent = trimmed(text.substr(letter + (has_sign ? 2 : 1)));
  const std::string name = plain[letter] + std::string(has_sign ? "" : exponent);
  if (!exponent.empty() && exponent.find_first_not_of(digits) == std::string_view::npos &&
      std::ranges::find(parameters, name) == parameters.end()) {
    plain[letter] = 'e';
  }
  return plain;
}

} // namespace

void Arguments::add(const std::string& name, std::string value) {
  values_[name].push_back(std::move(value));
}

bool Arguments::has(std::string_view name) const {
  return values_.contains(name);
}

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>{} : found->second;
}

std::vector<std::string> Arguments::items(std::string_view name) const {
  std::vector<std::string> found;
  for (const std::string& list : all(name)) {
    std::ranges::move(split(list, ','), std::back_inserter(found));
  }
  return found;
}

std::ptrdiff_t Arguments::count(std::initializer_list<std::string_view> names) const {
  return std::ranges::count_if(names, [&](std::string_view name) { return has(name); });
}

std::string Arguments::text(std::string_view name, std::string_view fallback) const {
  return has(name) ? all(name).back() : std::string(fallback);
}

int Arguments::integer(std::string_view name, IntegerRange range, int fallback) const {
  return has(name) ? parse_integer(name, text(name), range) : fallback;
}

std::optional<Exact> Arguments::exact(std::string_view name) const {
  if (!has(name)) {
    return std::nullopt;
  }
  return parse_exact(name, text(name));
}

std::string Arguments::choice(std::string_view name,
                              const std::vector<std::string_view>& choices) const {
  return parse_choice(name, text(name, choices.front()), choices);
}

InputError usage_error(std::string_view option, std::string cause) {
  return InputError(std::move(cause), {.key = std::string(option)});
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (true) {
    const std::size_t end = find_separator(text, separator);
    parts.emplace_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) {
      return parts;
    }
    text.remove_prefix(end + 1);
  }
}

std::pair<std::string, std::string> split_pair(std::string_view option, std::string_view text,
                                               char separator, std::string_view form) {
  const std::vector<std::string> parts = split(text, separator);
  if (parts.size() != 2 || parts[0].empty() || parts[1].empty()) {
    throw usage_error(option, fmt::format("expected {}, got '{}'", form, text));
  }
  return {parts[0], parts[1]};
}

int parse_integer(std::string_view option, std::string_view text, IntegerRange range) {
  std::string_view digits = trimmed(text);
  if (digits.starts_with('+') && !digits.starts_with("+-")) {
    digits.remove_prefix(1);
  }
  int value = 0;
  const char* const end = digits.data() + digits.size();
  const std::from_chars_result parsed = std::from_chars(digits.data(), end, value);
  if (parsed.ec != std::errc{} || parsed.ptr != end || value < range.min || value > range.max) {
    throw usage_error(option, fmt::format("expected an integer from {} to {}, got '{}'", range.min,
                                          range.max, text));
  }
  return value;
}

std::string parse_choice(std::string_view option, std::string text,
                         const std::vector<std::string_view>& choices) {
  std::string listed;
  for (const std::string_view allowed : choices) {
    if (text == allowed) {
      return text;
    }
    listed.append(listed.empty() ? "" : ", ").append(allowed);
  }
  throw usage_error(option, fmt::format("expected {}{}, got '{}'",
                                        choices.size() > 1 ? "one of " : "", listed, text));
}

Exact parse_exact(std::string_view option, std::string_view text,
                  const std::vector<std::string>& parameters) {
  try {
    return {with_plain_exponents(text, parameters)};
  } catch (const InputError& error) {
    throw usage_error(option, error.cause());
  }
}

} // namespace ecspline::cli
