#pragma once

#include "expression/limits.hpp"
#include "space/description.hpp"

#include <ecspline/space.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ecspline::detail {

inline constexpr std::size_t max_intervals = 1'000'000;
inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;
/// Numbers, strings and lists. Each takes about 100 times the memory of its shortest text.
inline constexpr std::size_t max_file_values = 20'000'000;

/// A value with the line that it is on, or 0.
template <class T>
struct OnLine {
  T value{};
  std::uint32_t line = 0;
};

/// The value of a key that takes one item for all intervals or knots, or a list with one each.
template <class T>
struct OneOrEach {
  std::vector<OnLine<T>> items;
  bool one_for_all = false;
  std::uint32_t line = 0;
};

using DraftRow = OnLine<std::vector<Expression>>;
using DraftRows = OnLine<std::vector<DraftRow>>;

/// What a file or a SpaceDefinition says, before any rule is checked.
struct Draft {
  std::string file;
  /// As in Description.
  std::string key_prefix;
  std::map<std::string, OnLine<Expression>> parameters;
  OnLine<std::vector<Expression>> knots;
  std::vector<std::uint32_t> knot_lines;
  /// Whether `knots` was given as `knot_vector`.
  bool is_knot_vector = false;
  OneOrEach<std::string> sections;
  /// In place of `sections`.
  std::optional<OneOrEach<long>> degree;
  std::optional<OneOrEach<long>> multiplicities;
  std::optional<OneOrEach<long>> smoothness;
  OnLine<bool> closed;
  bool quasi = false;
  std::map<std::size_t, DraftRows> connections;
  std::optional<DraftRows> default_connection;
  std::optional<DraftRows> points;
  NumberBudget budget;
};

/// Checks every rule on the shape of a space, and throws InputError for the first one broken.
Space build_space(Draft draft);

/// Whether this is one of the keys that must come before the first table of a file.
bool is_top_level_key(std::string_view key);

/// Throws InputError unless a parameter can have this name.
void require_parameter_key(std::string_view name);

/// Throws InputError unless the text of `expression` reads back with these sorted parameters.
void require_known_names(const Expression& expression, const std::vector<std::string>& parameters);

/// Throws InputError unless `value` can be the value of one of these sorted parameters.
void require_parameter_value(const Expression& value, const std::vector<std::string>& parameters);

/// The cause of the InputError for two keys that exclude each other.
std::string both_given(std::string_view key, std::string_view alternative);

/// The cause of the InputError for too many knots.
std::string too_many_intervals();

template <class Item, class Map>
auto each_mapped(const std::vector<Item>& items, const Map& map) {
  std::vector<decltype(map(items.front()))> result;
  result.reserve(items.size());
  std::transform(items.begin(), items.end(), std::back_inserter(result), map);
  return result;
}

/// Runs `step`, and gives the place that `where()` returns to an InputError from it.
template <class Where, class Step>
decltype(auto) at_place(const Where& where, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(error.cause(), where());
  }
}

} // namespace ecspline::detail
