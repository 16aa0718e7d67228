#include "space/writer.hpp"

#include "space/access.hpp"

#include <ecspline/space.hpp>

#include <algorithm>

namespace ecspline {
namespace {

// Expressions and names hold no quotes or backslashes, so nothing needs an escape.
std::string toml_string(const std::string& text) {
  return '"' + text + '"';
}

/// Quotes what another TOML reader would round or refuse, so that the file is exact for it too.
std::string value_text(const Exact& value) {
  constexpr std::size_t digits_of_a_double = 15;
  const std::string text = value.text();
  const bool plain = detail::Access::expression(value).is_number() &&
                     text.size() <= digits_of_a_double &&
                     text.find_first_of("/e") == std::string::npos;
  return plain ? text : toml_string(text);
}

std::string key_text(const std::string& name) {
  const bool ascii = std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; });
  return ascii ? name : toml_string(name);
}

template <class Items, class Format>
std::string inline_list(const Items& items, const Format& format) {
  std::string text = "[";
  for (const auto& item : items) {
    text += (text.size() > 1 ? ", " : "") + format(item);
  }
  return text + ']';
}

std::string row_text(const std::vector<Exact>& row) {
  return inline_list(row, value_text);
}

constexpr std::size_t line_width = 100;

enum class Wrap : bool { fill_lines, item_per_line };

/// "key = [...]" on one line if it fits.
template <class Items, class Format>
std::string list_assignment(const std::string& key, const Items& items, const Format& format,
                            Wrap wrap) {
  if (items.size() < line_width) {
    const std::string line = key + " = " + inline_list(items, format);
    if (line.size() <= line_width) {
      return line + '\n';
    }
  }
  std::string text = key + " = [";
  std::size_t column = line_width;
  for (const auto& item : items) {
    const std::string piece = ' ' + format(item) + ',';
    if (wrap == Wrap::item_per_line || column + piece.size() > line_width) {
      text += "\n ";
      column = 1;
    }
    text += piece;
    column += piece.size();
  }
  return text + "\n]\n";
}

std::string top_level_keys(const SpaceDefinition& space) {
  std::string text =
      space.knot_vector.empty()
          ? list_assignment("knots", space.knots, value_text, Wrap::fill_lines)
          : list_assignment("knot_vector", space.knot_vector, value_text, Wrap::fill_lines);
  text += space.sections.size() == 1
              ? "sections = " + toml_string(space.sections.front()) + '\n'
              : list_assignment("sections", space.sections, toml_string, Wrap::item_per_line);
  const auto integer = [](int value) { return std::to_string(value); };
  const auto one_or_each = [&](const std::string& key, const std::vector<int>& values) {
    return values.size() == 1 ? key + " = " + integer(values.front()) + '\n'
                              : list_assignment(key, values, integer, Wrap::fill_lines);
  };
  if (!space.smoothness.empty()) {
    text += one_or_each("smoothness", space.smoothness);
  } else if (!space.multiplicities.empty() && space.multiplicities != std::vector{0}) {
    text += one_or_each("multiplicities", space.multiplicities);
  }
  text += space.quasi ? "quasi = true\n" : "";
  return space.closed ? text + "closed = true\n" : text;
}

std::string parameter_table(const SpaceDefinition& space) {
  std::string text = space.parameters.empty() ? "" : "\n[parameters]\n";
  for (const auto& [name, value] : space.parameters) {
    text += key_text(name) + " = " + value_text(value) + '\n';
  }
  return text;
}

std::string connection_table(const SpaceDefinition& space, const std::string& name) {
  std::string text;
  if (!space.default_connection.empty() || !space.connections.empty()) {
    text += "\n[" + name + "]\n";
  }
  if (!space.default_connection.empty()) {
    text += list_assignment("default", space.default_connection, row_text, Wrap::item_per_line);
  }
  for (const auto& [knot, rows] : space.connections) {
    text += list_assignment('R' + std::to_string(knot), rows, row_text, Wrap::item_per_line);
  }
  return text;
}

/// A row of points on one line if it fits, and else a point on each.
std::string grid_row_text(const ExactRows& row) {
  std::string line = inline_list(row, row_text);
  if (line.size() + std::string_view("  ,").size() <= line_width) {
    return line;
  }
  std::string text = "[";
  for (const std::vector<Exact>& point : row) {
    text.append("\n    ").append(row_text(point)).append(",");
  }
  return text + "\n  ]";
}

} // namespace

std::string detail::surface_text(const Space& u, const Space& v,
                                 const std::vector<ExactRows>& points) {
  const SpaceDefinition along_u = u.definition();
  const SpaceDefinition along_v = v.definition();
  std::string text = "[u]\n" + top_level_keys(along_u) +
                     connection_table(along_u, "u.connections") + "\n[v]\n" +
                     top_level_keys(along_v) + connection_table(along_v, "v.connections") +
                     parameter_table(along_u);
  if (!points.empty()) {
    text += "\n[surface]\n" + list_assignment("points", points, grid_row_text, Wrap::item_per_line);
  }
  return text;
}

std::string Space::to_text() const {
  const SpaceDefinition space = definition();
  std::string text =
      top_level_keys(space) + parameter_table(space) + connection_table(space, "connections");
  if (!space.points.empty()) {
    text += "\n[curve]\n" + list_assignment("points", space.points, row_text, Wrap::item_per_line);
  }
  return text;
}

} // namespace ecspline
