#include "space/reader.hpp"

#include "expression/domain.hpp"
#include "expression/parser.hpp"
#include "expression/text.hpp"
#include "number/allowance.hpp"
#include "space/encoding.hpp"
#include "space/toml_scanner.hpp"

#include <ecspline/space.hpp>

#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

namespace ecspline {
namespace detail {
namespace {

std::uint32_t line_of(const toml::node& node) {
  return node.source().begin.line;
}

/// Lets the monitor stop toml++, which turns whatever its stream throws into a parse_error.
class PolledText : public std::stringbuf {
public:
  PolledText(std::string text, const Monitor& monitor)
      : std::stringbuf(std::move(text), std::ios::in), monitor_(monitor) {}

  void rethrow() const {
    if (thrown_) {
      std::rethrow_exception(thrown_);
    }
  }

private:
  std::streamsize xsgetn(char* bytes, std::streamsize count) override {
    try {
      poll_now_and_then(monitor_, ++reads_);
    } catch (...) {
      thrown_ = std::current_exception();
      throw;
    }
    return std::stringbuf::xsgetn(bytes, count);
  }

  const Monitor& monitor_;
  std::size_t reads_ = 0;
  std::exception_ptr thrown_;
};

/// Turns the TOML tree of one file into a draft, checking keys and types only.
class Reader {
public:
  Reader(std::string_view text, const std::string& file, const Monitor& monitor)
      : text_(text), monitor_(monitor) {
    draft_.file = file;
    draft_.budget.earn(text.size());
  }

  std::variant<Draft, SurfaceDraft> read() && {
    const toml::table root = parse();
    if (root.empty()) {
      throw InputError("the file is empty: a space needs at least 'knots' and 'sections'",
                       {draft_.file});
    }
    // First, since a later format may have keys that this one lacks.
    visit(root, "format", &Reader::read_format);
    is_surface_ = root["u"].is_table() || root["v"].is_table() || root["surface"].is_table();
    if (is_surface_) {
      return read_surface(root);
    }
    require_known_keys(root, "", space_keys({"parameters", "connections", "curve", "format"}));
    visit(root, "parameters", &Reader::read_parameters);
    read_space(root);
    return std::move(draft_);
  }

private:
  static std::vector<std::string> space_keys(std::initializer_list<std::string> tables = {}) {
    std::vector<std::string> keys{"knots",          "sections",   "knot_vector", "degree",
                                  "multiplicities", "smoothness", "closed",      "quasi"};
    keys.insert(keys.end(), tables);
    return keys;
  }

  void read_space(const toml::table& root) {
    visit(root, "connections", &Reader::read_connections);
    visit(root, "curve", &Reader::read_curve);
    require_either(root, "knots", "knot_vector");
    require_either(root, "sections", "degree");
    draft_.is_knot_vector = root.contains("knot_vector");
    visit(root, "knot_vector", &Reader::read_knots);
    visit(root, "degree", &Reader::read_degree);
    visit(root, "knots", &Reader::read_knots);
    visit(root, "sections", &Reader::read_sections);
    visit(root, "multiplicities", &Reader::read_multiplicities);
    visit(root, "smoothness", &Reader::read_smoothness);
    visit(root, "closed", &Reader::read_closed);
    visit(root, "quasi", &Reader::read_quasi);
  }

  SurfaceDraft read_surface(const toml::table& root) {
    require_known_keys(root, "", {"u", "v", "surface", "parameters", "format"});
    if (const toml::table* parameters = root["parameters"].as_table()) {
      for (const auto& [name, value] : *parameters) {
        if (is_top_level_key(name.str())) {
          refuse_key(value, "parameters.", name.str(), {}, "");
        }
      }
    }
    visit(root, "parameters", &Reader::read_parameters);
    SurfaceDraft surface;
    if (const toml::node* node = root.get("surface")) {
      key_ = "surface";
      require_known_keys(table(*node), "surface.", {"points"});
      if (const toml::node* points = table(*node).get("points")) {
        surface.points = read_grid(*points);
      }
    }
    surface.u = read_direction(root, "u");
    surface.v = read_direction(root, "v");
    return surface;
  }

  Draft read_direction(const toml::table& root, const std::string& name) {
    const toml::node* node = root.get(name);
    if (node == nullptr) {
      throw InputError("this table is missing: a surface has a space in each of [u] and [v]",
                       {draft_.file, 0, name});
    }
    key_ = name;
    const Draft shared = draft_;
    draft_.key_prefix = name + '.';
    require_known_keys(table(*node), draft_.key_prefix, space_keys({"connections"}));
    read_space(table(*node));
    return std::exchange(draft_, shared);
  }

  DraftGrid read_grid(const toml::node& node) {
    const char* const expected = "rows of points, each a list of coordinates, such as "
                                 "[[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]";
    key_ = "surface.points";
    DraftGrid grid{{}, line_of(node)};
    grid.value.reserve(list(node, expected).size());
    for (const toml::node& row : list(node, expected)) {
      grid.value.push_back(rows(row, expected));
    }
    return grid;
  }

  [[nodiscard]] toml::table parse() const {
    PolledText scanned(scan_toml(text_, draft_.file, monitor_), monitor_);
    std::istream stream(&scanned);
    try {
      return toml::parse(stream);
    } catch (const toml::parse_error& error) {
      scanned.rethrow();
      // Past the scanner, what is left to go wrong is a key given twice or a bad escape.
      std::string_view cause = error.description();
      const std::size_t colon = cause.find(": ");
      cause.remove_prefix(colon == std::string_view::npos ? 0 : colon + 2);
      const std::size_t line = error.source().begin.line;
      throw InputError(cause.starts_with("cannot redefine") ? "this key or table is given twice"
                                                            : "not valid TOML: " + excerpt(cause),
                       {draft_.file, line, key_on_line(text_, line)});
    }
  }

  void require_either(const toml::table& root, const std::string& key,
                      const std::string& alternative) const {
    if (const toml::node* other = root.get(alternative); other != nullptr && root.contains(key)) {
      throw InputError(both_given(key, alternative),
                       {draft_.file, line_of(*other), draft_.key_prefix + alternative});
    }
    if (!root.contains(key) && !root.contains(alternative)) {
      throw InputError(
          "this key is missing; " +
              (draft_.parameters.contains(alternative)
                   ? '`' + alternative + "` belongs above [parameters] to take its place"
                   : '`' + alternative + "` may take its place"),
          {draft_.file, is_surface_ ? line_of(root) : 0, draft_.key_prefix + key});
    }
  }

  void visit(const toml::table& root, const char* key, void (Reader::*step)(const toml::node&)) {
    if (const toml::node* node = root.get(key)) {
      key_ = draft_.key_prefix + key;
      (this->*step)(*node);
    }
  }

  [[nodiscard]] Place place(const toml::node& node) const {
    return {draft_.file, line_of(node), key_};
  }

  [[noreturn]] void refuse(const toml::node& node, const std::string& cause) const {
    throw InputError(cause, place(node));
  }

  /// Where a key that is out of place belongs in a surface file.
  static std::optional<std::string> home_in_surface(std::string_view key) {
    if (const auto keys = space_keys(); std::ranges::find(keys, key) != keys.end()) {
      return "; in a surface file it belongs under [u] or [v]";
    }
    if (key == "points" || key == "curve") {
      return "; a surface has its points under [surface]";
    }
    if (key == "parameters") {
      return "; both directions share one table [parameters]";
    }
    if (key == "connections" || key == "default" || knot_of_key(key)) {
      return "; a surface has its matrices under [u.connections] or [v.connections]";
    }
    return std::nullopt;
  }

  [[noreturn]] void refuse_key(const toml::node& node, const std::string& table,
                               std::string_view key, const std::vector<std::string>& known,
                               const std::string& otherwise) const {
    std::string hint = suggestion(key, known);
    if (is_surface_) {
      hint = home_in_surface(key).value_or(hint);
    } else if (!table.empty() && (is_top_level_key(key) || key == "knot_vector" ||
                                  key == "degree" || key == "smoothness" || key == "quasi")) {
      hint = "; it belongs at the top of the file, before any [table]";
    } else if (table.empty() && key == "points") {
      hint = "; it belongs under [curve]";
    } else if (table.empty() && (key == "default" || knot_of_key(key))) {
      hint = "; it belongs under [connections]";
    }
    throw InputError("unknown key " + in_quotes(key) + (hint.empty() ? otherwise : hint),
                     {draft_.file, line_of(node), table + excerpt(key)});
  }

  void require_known_keys(const toml::table& table, const std::string& prefix,
                          const std::vector<std::string>& known) const {
    for (const auto& [key, node] : table) {
      if (std::find(known.begin(), known.end(), key.str()) == known.end()) {
        refuse_key(node, prefix, key.str(), known, "; the keys here are " + listed(known));
      }
    }
  }

  [[nodiscard]] const toml::table& table(const toml::node& node) const {
    if (!node.is_table()) {
      refuse(node, "expected a table: write [" + key_ + "] on a line, then its keys");
    }
    return *node.as_table();
  }

  [[nodiscard]] const toml::array& list(const toml::node& node, const char* expected) const {
    if (!node.is_array()) {
      refuse(node, std::string("expected ") + expected);
    }
    return *node.as_array();
  }

  Expression constant(const toml::node& node, const std::vector<std::string>* names) {
    poll_now_and_then(monitor_, ++constants_);
    if (!node.is_integer() && !node.is_string()) {
      refuse(node, "expected a number, or an expression in quotes");
    }
    return at_place([&] { return place(node); },
                    [&] {
                      if (const auto* text = node.as_string()) {
                        return parse_constant(text->get(), {names, &draft_.budget});
                      }
                      const auto offset = static_cast<std::size_t>(node.as_integer()->get());
                      Expression number = unquoted_number(text_, offset);
                      draft_.budget.spend(number.number());
                      return number;
                    });
  }

  long integer(const toml::node& node) {
    const Expression value = constant(node, nullptr);
    if (!value.is_number() || !is_integer(value.number())) {
      refuse(node, "expected a whole number, found " + in_quotes(to_text(value)));
    }
    if (!value.number().get_num().fits_slong_p()) {
      refuse(node, excerpt(to_text(value)) + " is out of range");
    }
    return value.number().get_num().get_si();
  }

  DraftRows rows(const toml::node& node, const char* expected) {
    DraftRows result{{}, line_of(node)};
    for (const toml::node& row : list(node, expected)) {
      std::vector<Expression> entries;
      entries.reserve(list(row, expected).size());
      for (const toml::node& entry : list(row, expected)) {
        entries.push_back(constant(entry, &names_));
      }
      result.value.push_back({std::move(entries), line_of(row)});
    }
    return result;
  }

  void read_format(const toml::node& node) {
    if (const long format = integer(node); format != 1) {
      refuse(node, "this release of ecspline reads format 1, not format " + std::to_string(format));
    }
  }

  void read_parameters(const toml::node& node) {
    for (const auto& entry : table(node)) {
      const std::string name(entry.first.str());
      key_ = "parameters." + excerpt(name);
      at_place([&] { return place(entry.second); }, [&] { require_parameter_key(name); });
      names_.push_back(name);
    }
    std::ranges::sort(names_);
    for (const auto& [name, value] : table(node)) {
      key_ = "parameters." + excerpt(name.str());
      if (name.str() == "quasi" && value.is_boolean()) {
        refuse_key(value, "parameters.", name.str(), {}, "");
      }
      draft_.parameters[std::string(name.str())] = {constant(value, &names_), line_of(value)};
    }
  }

  void read_knots(const toml::node& node) {
    const toml::array& knots = list(node, "a list of knots, such as [0, 1, \"pi/2\"]");
    draft_.knots.line = line_of(node);
    draft_.knots.value.reserve(knots.size());
    draft_.knot_lines.reserve(knots.size());
    for (const toml::node& knot : knots) {
      draft_.knots.value.push_back(constant(knot, &names_));
      draft_.knot_lines.push_back(line_of(knot));
    }
  }

  std::string section_text(const toml::node& node) {
    if (const auto* text = node.as_string()) {
      return text->get();
    }
    std::string text;
    std::string_view separator;
    for (const toml::node& generator : list(node, "generators in quotes, such as \"1, x, x^2\"")) {
      text += std::exchange(separator, ", ");
      text += generator.is_string() ? generator.as_string()->get()
                                    : to_text(constant(generator, &names_));
    }
    return text;
  }

  void read_sections(const toml::node& node) {
    // A list of single generators is one section, unless they are all the constant.
    const auto is_section = [&](const toml::node& item) {
      return item.is_array() || (item.is_string() && is_list(item.as_string()->get(), {&names_}));
    };
    const auto is_constant = [&](const toml::node& item) {
      try {
        return !item.is_string() || is_plainly_constant(parse_generators(
                                        item.as_string()->get(), {&names_, nullptr, true})[0]);
      } catch (const InputError&) {
        return false; // The builder reports it, with its place.
      }
    };
    const toml::array* items = node.as_array();
    auto& sections = draft_.sections;
    sections.line = line_of(node);
    sections.one_for_all =
        items == nullptr || (std::none_of(items->begin(), items->end(), is_section) &&
                             !std::all_of(items->begin(), items->end(), is_constant));
    if (sections.one_for_all) {
      sections.items.push_back({section_text(node), line_of(node)});
      return;
    }
    for (const toml::node& item : *items) {
      sections.items.push_back({section_text(item), line_of(item)});
    }
  }

  OneOrEach<long> integers(const toml::node& node) {
    OneOrEach<long> result{{}, !node.is_array(), line_of(node)};
    if (result.one_for_all) {
      result.items.push_back({integer(node), line_of(node)});
      return result;
    }
    for (const toml::node& item : *node.as_array()) {
      result.items.push_back({integer(item), line_of(item)});
    }
    return result;
  }

  void read_degree(const toml::node& node) { draft_.degree = integers(node); }
  void read_multiplicities(const toml::node& node) { draft_.multiplicities = integers(node); }
  void read_smoothness(const toml::node& node) { draft_.smoothness = integers(node); }

  [[nodiscard]] bool boolean(const toml::node& node) const {
    if (!node.is_boolean()) {
      refuse(node, "expected true or false, in lower case and without quotes");
    }
    return node.as_boolean()->get();
  }

  void read_closed(const toml::node& node) { draft_.closed = {boolean(node), line_of(node)}; }
  void read_quasi(const toml::node& node) { draft_.quasi = boolean(node); }

  /// The 12 of "R12".
  static std::optional<std::size_t> knot_of_key(std::string_view key) {
    std::size_t knot = 0;
    if (key.starts_with('R')) {
      std::from_chars(key.data() + 1, key.data() + key.size(), knot);
    }
    return key == 'R' + std::to_string(knot) ? std::optional(knot) : std::nullopt;
  }

  void read_connections(const toml::node& node) {
    const char* const expected = "a list of rows, such as [[1], [0, 2]]";
    for (const auto& [key, matrix] : table(node)) {
      key_ = draft_.key_prefix + "connections." + excerpt(key.str());
      if (key.str() == "default") {
        draft_.default_connection = rows(matrix, expected);
      } else if (const auto knot = knot_of_key(key.str())) {
        draft_.connections[*knot] = rows(matrix, expected);
      } else {
        std::vector<std::string> known{"default"};
        if (const auto digits = key.str().find_first_of("123456789"); digits != std::string::npos) {
          known.push_back('R' + std::string(key.str().substr(digits)));
        }
        std::erase_if(known,
                      [](const std::string& k) { return k != "default" && !knot_of_key(k); });
        refuse_key(matrix, draft_.key_prefix + "connections.", key.str(), known,
                   "; the keys here are default and R1, R2, ...");
      }
    }
  }

  void read_curve(const toml::node& node) {
    require_known_keys(table(node), "curve.", {"points"});
    if (const toml::node* points = table(node).get("points")) {
      key_ = "curve.points";
      draft_.points = rows(*points, "a list of points, such as [[0, 0], [1, 2]]");
    }
  }

  std::string_view text_;
  const Monitor& monitor_;
  std::size_t constants_ = 0;
  Draft draft_;
  std::vector<std::string> names_;
  /// The key that is being read.
  std::string key_;
  bool is_surface_ = false;
};

void require_file_size(std::uintmax_t bytes, const std::string& file) {
  if (bytes > max_file_bytes) {
    throw InputError("the file is too large: the limit is " +
                         std::to_string(max_file_bytes >> 20U) + " MiB",
                     {file});
  }
}

std::string read_bytes(const std::filesystem::path& path) {
  const std::string file = path.string();
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) {
    throw InputError("this is a directory, not a space file", {file});
  }
  // A pipe has no size, so the limit is also checked while reading.
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  require_file_size(unknown ? 0 : size, file);
  errno = 0;
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  std::array<char, 16384> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    require_file_size(bytes.size() + static_cast<std::size_t>(stream.gcount()), file);
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
  }
  if (!stream.eof()) {
    throw InputError("cannot read the file: " + std::generic_category().message(errno), {file});
  }
  return bytes;
}

} // namespace

std::variant<Draft, SurfaceDraft> read_draft(const std::filesystem::path& path,
                                             const ReadOptions& options) {
  const std::string file = path.string();
  const std::string stored = options.text ? "" : read_bytes(path);
  const std::string_view bytes = options.text.value_or(stored);
  require_file_size(bytes.size(), file);
  return Reader(decode_text(bytes, file), file, options.monitor).read();
}

} // namespace detail

Space Space::from_file(const std::filesystem::path& path) {
  return read(path, {});
}

Space Space::from_text(std::string_view text, const std::string& name) {
  return read(name, {text});
}

Space Space::read(const std::filesystem::path& path, const ReadOptions& options) {
  auto draft = detail::read_draft(path, options);
  if (!std::holds_alternative<detail::Draft>(draft)) {
    throw InputError("this is a surface file, but a space file is needed", {path.string()});
  }
  return detail::build_space(std::get<detail::Draft>(std::move(draft)));
}

} // namespace ecspline
