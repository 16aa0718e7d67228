#pragma once

#include <ecspline/error.hpp>
#include <ecspline/exact.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ecspline::cli {

/// Both ends are allowed.
struct IntegerRange {
  int min = 0;
  int max = 0;
};

/// The values on the command line, by option name such as "--digits" or "FILE". A value that
/// does not convert throws an InputError that names the option.
class Arguments {
public:
  void add(const std::string& name, std::string value);
  void add_input(std::string path) { inputs_.push_back(std::move(path)); }

  /// The files that the command reads; "-" is standard input.
  [[nodiscard]] const std::vector<std::string>& inputs() const { return inputs_; }

  [[nodiscard]] bool has(std::string_view name) const;
  /// Every value of a repeatable option, in order.
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  /// The same, with each split at its commas.
  [[nodiscard]] std::vector<std::string> items(std::string_view name) const;
  /// How many of these options are given.
  [[nodiscard]] std::ptrdiff_t count(std::initializer_list<std::string_view> names) const;
  [[nodiscard]] std::string text(std::string_view name, std::string_view fallback = {}) const;
  [[nodiscard]] int integer(std::string_view name, IntegerRange range, int fallback) const;
  [[nodiscard]] std::optional<Exact> exact(std::string_view name) const;
  /// The value, which must be one of `choices`. The first is the default.
  [[nodiscard]] std::string choice(std::string_view name,
                                   const std::vector<std::string_view>& choices) const;
  /// The same, for choices in the order of an enum.
  template <class Enum>
  [[nodiscard]] Enum enumerator(std::string_view name,
                                const std::vector<std::string_view>& choices) const {
    return static_cast<Enum>(std::ranges::find(choices, choice(name, choices)) - choices.begin());
  }

private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
  std::vector<std::string> inputs_;
};

/// The error for a bad value of `option`.
InputError usage_error(std::string_view option, std::string cause);

/// Runs `step`, and blames `option` for an error that has no place of its own.
template <class Step>
auto for_option(std::string_view option, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    if (!error.place().key.empty()) {
      throw;
    }
    throw usage_error(option, error.cause());
  }
}

/// The parts of `text` between separators, without surrounding blanks. Empty parts are kept. The
/// comma of "pow(2, 3)" and the colons of "std::" separate nothing.
std::vector<std::string> split(std::string_view text, char separator);

/// Splits `text` in two, or throws an error that shows the expected `form`, such as "LO:HI".
std::pair<std::string, std::string> split_pair(std::string_view option, std::string_view text,
                                               char separator, std::string_view form);

/// Accepts decimal digits with an optional sign, and nothing else.
int parse_integer(std::string_view option, std::string_view text, IntegerRange range);
std::string parse_choice(std::string_view option, std::string text,
                         const std::vector<std::string_view>& choices);
/// Fortran's "1.5d-3" is a number, unless its "d" starts one of `parameters`.
Exact parse_exact(std::string_view option, std::string_view text,
                  const std::vector<std::string>& parameters = {});

} // namespace ecspline::cli
