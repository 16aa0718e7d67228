#include "expression/domain.hpp"
#include "expression/names.hpp"
#include "expression/parser.hpp"
#include "expression/text.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"
#include "space/knot_vector.hpp"
#include "space/section_length.hpp"
#include "space/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace ecspline::detail {
namespace {

class Builder {
public:
  explicit Builder(Draft draft) : draft_(std::move(draft)) {}

  Space build() && {
    space_.file = draft_.file;
    space_.key_prefix = draft_.key_prefix;
    space_.closed = draft_.closed.value;
    space_.quasi = draft_.quasi;
    space_.from_knot_vector = draft_.is_knot_vector;
    add_parameters();
    add_knots();
    add_sections();
    if (draft_.is_knot_vector) {
      add_ties_of_repeats();
    } else {
      add_ties();
    }
    add_connections();
    add_points();
    validate_fixed_values(space_);
    put_in_lengths(space_);
    if (dropped_left_ + dropped_right_ > 0) {
      unclamp(space_, dropped_left_, dropped_right_);
    }
    return Access::space(std::make_shared<const Description>(std::move(space_)),
                         std::move(values_));
  }

private:
  [[nodiscard]] Place place(std::uint32_t line, const std::string& key) const {
    return {draft_.file, line, key.starts_with("parameters.") ? key : draft_.key_prefix + key};
  }

  [[nodiscard]] std::size_t intervals() const { return space_.knots.size() - 1; }

  /// The knots that join two intervals run from here to intervals() - 1.
  [[nodiscard]] std::size_t first_joint() const { return space_.closed ? 0 : 1; }

  template <class Where>
  void require_known_names(const Expression& expression, const Where& where) const {
    if (!expression.is_number()) {
      at_place(where, [&] { detail::require_known_names(expression, space_.parameter_names); });
    }
  }

  void add_parameters() {
    for (const auto& parameter : draft_.parameters) {
      space_.parameter_names.push_back(parameter.first);
    }
    for (const auto& parameter : draft_.parameters) {
      const std::string& name = parameter.first;
      at_place([&] { return place(parameter.second.line, "parameters." + excerpt(name)); },
               [&] {
                 require_parameter_key(name);
                 require_parameter_value(parameter.second.value, space_.parameter_names);
               });
      values_.push_back(Access::exact(parameter.second.value));
    }
  }

  [[nodiscard]] Place knots_place() const {
    return place(draft_.knots.line, draft_.is_knot_vector ? "knot_vector" : "knots");
  }

  void add_knots() {
    if (draft_.is_knot_vector) {
      repeats_ = collapse_repeats(draft_);
    }
    space_.knots = std::move(draft_.knots.value);
    space_.knot_lines = std::move(draft_.knot_lines);
    if (space_.knots.size() < 2) {
      throw InputError(fmt::format("at least 2 {}knots are needed, found {}",
                                   draft_.is_knot_vector ? "different " : "", space_.knots.size()),
                       knots_place());
    }
    if (intervals() > max_intervals) {
      throw InputError(too_many_intervals(), knots_place());
    }
    for (std::size_t knot = 0; knot < space_.knots.size(); ++knot) {
      require_known_names(space_.knots[knot], [&] { return space_.knot_place(knot); });
    }
  }

  [[nodiscard]] std::string sections_key() const { return draft_.degree ? "degree" : "sections"; }

  [[nodiscard]] OneOrEach<std::string> polynomial_sections(const OneOrEach<long>& degrees) const {
    OneOrEach<std::string> sections{{}, degrees.one_for_all, degrees.line};
    for (const auto& [degree, line] : degrees.items) {
      if (degree < 0 || std::cmp_greater_equal(degree, max_section_dimension)) {
        throw InputError(
            fmt::format("a degree is from 0 to {}, not {}", max_section_dimension - 1, degree),
            place(line, "degree"));
      }
      sections.items.push_back(
          {degree < 2 ? (degree == 0 ? "1" : "1, t") : fmt::format("1, t, ..., t^{}", degree),
           line});
    }
    return sections;
  }

  [[nodiscard]] BaseInterval base_interval_for(std::size_t order) const {
    return at_place([&] { return knots_place(); }, [&] { return base_interval(repeats_, order); });
  }

  /// The list of a knot vector may cover its base interval alone: the sections at the ends then
  /// go on outside.
  void require_one_for_each_interval(OneOrEach<std::string>& sections) {
    auto& items = sections.items;
    std::string alternative;
    if (draft_.is_knot_vector && !items.empty() && items.size() != intervals()) {
      const std::size_t order = at_place([&] { return place(items[0].line, sections_key()); },
                                         [&] { return read_generators(items[0].value).size(); });
      const auto [first, last] = base_interval_for(order);
      if (items.size() == last - first) {
        items.insert(items.begin(), first, OnLine<std::string>(items.front()));
        items.resize(intervals(), OnLine<std::string>(items.back()));
      } else if (last - first != intervals()) {
        alternative = fmt::format(" or for each of the {} in the base interval", last - first);
      }
    }
    if (items.size() != intervals()) {
      const std::string_view noun = draft_.degree ? "degree" : "section";
      throw InputError(fmt::format("found a list of {} for {}: give one {} for each interval{}, "
                                   "or a single {} for all",
                                   counted(items.size(), noun), counted(intervals(), "interval"),
                                   noun, alternative, draft_.degree ? "number" : "string"),
                       place(sections.line, sections_key()));
    }
  }

  void add_sections() {
    OneOrEach<std::string> sections =
        draft_.degree ? polynomial_sections(*draft_.degree) : std::move(draft_.sections);
    if (!sections.one_for_all) {
      require_one_for_each_interval(sections);
    }
    std::unordered_map<std::string_view, std::uint32_t> positions;
    space_.section_of.reserve(intervals());
    for (const OnLine<std::string>& section : sections.items) {
      const auto [entry, is_new] =
          positions.try_emplace(section.value, static_cast<std::uint32_t>(space_.sections.size()));
      if (is_new) {
        const auto where = [&] { return place(section.line, sections_key()); };
        space_.sections.push_back(
            {at_place(where, [&] { return read_generators(section.value); }), where()});
      }
      space_.section_of.push_back(entry->second);
    }
    space_.section_of.resize(intervals(), 0);
  }

  /// In a surface file, it is a common slip to take the name of the direction for the variable.
  std::vector<Expression> parse_section(const std::string& text) {
    try {
      return parse_generators(text, {&space_.parameter_names, &draft_.budget, true});
    } catch (const InputError& error) {
      const std::string direction = draft_.key_prefix.substr(0, 1);
      if (direction.empty() || error.cause().find(in_quotes(direction)) == std::string::npos) {
        throw;
      }
      throw InputError(error.cause() + "; a section is written in x or t, also on a surface");
    }
  }

  std::vector<Expression> read_generators(const std::string& text) {
    std::vector<Expression> generators = parse_section(text);
    if (std::none_of(generators.begin(), generators.end(), is_plainly_constant)) {
      throw InputError(fmt::format("{} has no constant generator: a constant such as 1 must be "
                                   "among them",
                                   in_quotes(text)));
    }
    for (const Expression& generator : generators) {
      require_no_hidden_function(generator, space_.parameter_names);
    }
    space_.largest_dimension = std::max(space_.largest_dimension, generators.size());
    return generators;
  }

  void add_ties_of_repeats() {
    if (draft_.multiplicities || draft_.smoothness || space_.closed) {
      throw InputError(
          space_.closed
              ? "a closed space takes `knots` and `multiplicities`, not a knot vector"
              : fmt::format(
                    "give either `knot_vector` or `{}`, not both: the repeats set the smoothness",
                    draft_.smoothness ? "smoothness" : "multiplicities"),
          knots_place());
    }
    const std::size_t order = space_.largest_dimension;
    for (const Section& section : space_.sections) {
      if (section.generators.size() != order) {
        throw InputError(fmt::format("with `knot_vector` all sections need one dimension, but "
                                     "there are {} and {}; use `knots` and `smoothness`",
                                     section.generators.size(), order),
                         section.place);
      }
    }
    for (std::size_t knot = 0; knot < repeats_.size(); ++knot) {
      if (repeats_[knot] > order) {
        throw InputError(fmt::format("the knot {} stands {} times, but with sections of dimension "
                                     "{} (degree {}) the most is {}",
                                     excerpt(to_text(space_.knots[knot])), repeats_[knot], order,
                                     order - 1, order),
                         space_.knot_place(knot));
      }
      space_.ties.push_back(static_cast<std::uint8_t>(order - repeats_[knot]));
    }
    static_cast<void>(base_interval_for(order));
    dropped_left_ = std::exchange(space_.ties.front(), 0);
    dropped_right_ = std::exchange(space_.ties.back(), 0);
  }

  void add_ties() {
    if (draft_.multiplicities && draft_.smoothness) {
      throw InputError(both_given("smoothness", "multiplicities"),
                       place(draft_.smoothness->line, "smoothness"));
    }
    const std::string key = draft_.smoothness ? "smoothness" : "multiplicities";
    const OneOrEach<long> given = draft_.smoothness.value_or(
        draft_.multiplicities.value_or(OneOrEach<long>{{{0, 0}}, true, 0}));
    const std::size_t joints = intervals() - first_joint();
    if (!given.one_for_all && given.items.size() != joints) {
      throw InputError(fmt::format("found a list of {}, but it needs {}: {}one for each interior "
                                   "knot; or give a single number for all",
                                   given.items.size(), joints,
                                   space_.closed ? "one for the seam first, then " : ""),
                       place(given.line, key));
    }
    const auto ties_from = [&](const OnLine<long>& item, std::size_t knot) {
      return static_cast<std::uint8_t>(at_place([&] { return place(item.line, key); },
                                                [&] { return ties_at(knot, item.value); }));
    };
    if (joints == 0 && given.one_for_all) {
      ties_from(given.items[0], 0); // No knot takes it, but it may still be a mistake.
    }
    space_.ties.assign(intervals() + 1, 0);
    for (std::size_t joint = 0; joint < joints; ++joint) {
      const std::size_t knot = first_joint() + joint;
      space_.ties[knot] = ties_from(given.items[given.one_for_all ? 0 : joint], knot);
    }
    space_.ties.back() = space_.ties.front();
    if (space_.dimension() == 0) {
      throw InputError(fmt::format("a closed space needs a dimension of at least 1, but every "
                                   "derivative is tied at every knot{}",
                                   given.line == 0 ? " (the default multiplicity is 0)" : ""),
                       place(given.line != 0 ? given.line : draft_.closed.line, key));
    }
  }

  /// From the smoothness or the multiplicity, whichever the draft has.
  [[nodiscard]] long ties_at(std::size_t knot, long given) const {
    const auto most = static_cast<long>(space_.most_ties(knot));
    if (draft_.smoothness) {
      if (given < -1 || given >= most) {
        throw InputError(fmt::format("knot {} ({}) cannot have smoothness {}: next to a section of "
                                     "dimension {}, the largest allowed value is {}, and the "
                                     "smallest is -1, a jump",
                                     knot, excerpt(to_text(space_.knots[knot])), given, most,
                                     most - 1));
      }
      return given + 1;
    }
    // Where all sections have dimension m, a multiplicity of m is more often a slip than a jump.
    const bool may_jump = most == 1 || std::cmp_less(most, space_.largest_dimension);
    if (given < 0 || given > (may_jump ? most : most - 1)) {
      throw InputError(fmt::format("{} is out of range: with sections of dimension {}, a "
                                   "multiplicity is from 0 to {} (knot {}){}",
                                   given, most, may_jump ? most : most - 1, knot,
                                   given == most ? "; for a jump, use `smoothness` with -1" : ""));
    }
    return most - given;
  }

  void add_connections() {
    std::int32_t fallback = Description::identity;
    if (draft_.default_connection) {
      Connection connection = read_matrix(*draft_.default_connection, "connections.default");
      // A matrix that no knot uses is no part of the space.
      if (draft_.connections.size() < intervals() - first_joint()) {
        fallback = position_of(std::move(connection));
      }
    }
    space_.connection_of.assign(intervals() + 1, fallback);
    for (auto& [knot, matrix] : draft_.connections) {
      const std::string key = "connections.R" + std::to_string(knot);
      if (knot < first_joint() || knot >= intervals()) {
        throw InputError(no_such_joint(knot), place(matrix.line, key));
      }
      space_.connection_of[knot] = position_of(read_matrix(matrix, key));
    }
    if (!space_.closed) {
      space_.connection_of.front() = Description::identity;
    }
    space_.connection_of.back() = space_.connection_of.front();
  }

  [[nodiscard]] std::string no_such_joint(std::size_t knot) const {
    if (knot == 0) {
      return "R0 is for the seam of a closed space; the matrix at the first interior knot is R1";
    }
    if (intervals() == first_joint()) {
      return "a space with one interval has no interior knot, so it takes no matrix";
    }
    return fmt::format("there is no interior knot {}: the last matrix is R{}{}", knot,
                       intervals() - 1, space_.closed ? ", and the one at the seam is R0" : "");
  }

  Connection read_matrix(DraftRows& matrix, const std::string& key) const {
    Connection connection{{}, place(matrix.line, key)};
    if (matrix.value.size() > space_.largest_dimension) {
      throw InputError(fmt::format("the matrix has {} rows, but with sections of dimension {} it "
                                   "can have at most {}",
                                   matrix.value.size(), space_.largest_dimension,
                                   space_.largest_dimension),
                       connection.place);
    }
    for (DraftRow& row : matrix.value) {
      const std::size_t index = connection.rows.size();
      const auto where = [&] { return place(row.line, key); };
      at_place(where, [&] { require_row_shape(row.value, index); });
      row.value.resize(index + 1);
      for (const Expression& entry : row.value) {
        require_known_names(entry, where);
      }
      connection.rows.push_back(std::move(row.value));
    }
    return connection;
  }

  void require_row_shape(const std::vector<Expression>& row, std::size_t index) const {
    if (row.size() <= index || row.size() > space_.largest_dimension) {
      throw InputError(fmt::format("row {} (counting from 0) has length {}: it needs {} to stop at "
                                   "the diagonal, or {} to be full",
                                   index, row.size(), index + 1, space_.largest_dimension));
    }
    for (std::size_t column = index + 1; column < row.size(); ++column) {
      if (!row[column].is(0)) {
        throw InputError(fmt::format("the matrix must be lower triangular, but row {}, column {} "
                                     "(counting from 0) is {}, above the diagonal",
                                     index, column, excerpt(to_text(row[column]))));
      }
    }
    if (!row.front().is(index == 0 ? 1 : 0)) {
      throw InputError(fmt::format("the first row and the first column must be (1, 0, ..., 0), but "
                                   "row {} (counting from 0) starts with {}",
                                   index, excerpt(to_text(row.front()))));
    }
  }

  /// Equal matrices share a position, so that later work on them is done once.
  std::int32_t position_of(Connection connection) {
    std::string text;
    bool is_identity = true;
    for (const auto& row : connection.rows) {
      for (const Expression& entry : row) {
        text += to_text(entry) + ',';
        is_identity = is_identity && entry.is(&entry == &row.back() ? 1 : 0);
      }
    }
    if (is_identity) {
      return Description::identity;
    }
    const auto [entry, is_new] = matrix_positions_.try_emplace(
        std::move(text), static_cast<std::int32_t>(space_.connections.size()));
    if (is_new) {
      space_.connections.push_back(std::move(connection));
    }
    return entry->second;
  }

  void require_point_count(std::size_t count) const {
    const std::size_t needed = space_.dimension() - dropped_left_ - dropped_right_;
    if (count == needed) {
      return;
    }
    const std::size_t order = space_.largest_dimension;
    if (!draft_.is_knot_vector && !space_.closed && space_.knots.size() == count + order) {
      throw InputError(fmt::format("{} knots, {} and sections of dimension {} fit a knot vector: "
                                   "if it is one, write `knot_vector` in place of `knots`. As it "
                                   "stands, {} are needed: one for each basis function",
                                   space_.knots.size(), counted(count, "control point"), order,
                                   needed),
                       knots_place());
    }
    throw InputError(
        fmt::format("found {}, but {} are needed: one for each basis function{}",
                    counted(count, "control point"), needed,
                    draft_.is_knot_vector
                        ? fmt::format(", that is the {} entries of the knot vector less {}",
                                      needed + order, order)
                        : ""),
        space_.points_place);
  }

  void add_points() {
    const std::string key = "curve.points";
    space_.points_place = place(draft_.points ? draft_.points->line : 0, key);
    if (!draft_.points) {
      return;
    }
    auto& points = draft_.points->value;
    require_point_count(points.size());
    const std::size_t coordinates = points.front().value.size();
    for (DraftRow& point : points) {
      const auto where = [&] { return place(point.line, key); };
      if (coordinates == 0) {
        throw InputError("a control point needs at least 1 coordinate", where());
      }
      if (point.value.size() != coordinates) {
        throw InputError(fmt::format("point {} has {}, but point 0 has {}", space_.points.size(),
                                     counted(point.value.size(), "coordinate"), coordinates),
                         where());
      }
      for (const Expression& coordinate : point.value) {
        require_known_names(coordinate, where);
      }
      space_.points.push_back(std::move(point.value));
    }
  }

  Draft draft_;
  Description space_;
  std::vector<Exact> values_;
  /// For a knot vector: how often each knot stands in it, and the B-splines that its ends lack.
  std::vector<std::size_t> repeats_;
  std::size_t dropped_left_ = 0;
  std::size_t dropped_right_ = 0;
  std::unordered_map<std::string, std::int32_t> matrix_positions_;
};

} // namespace

Space build_space(Draft draft) {
  return Builder(std::move(draft)).build();
}

bool is_top_level_key(std::string_view key) {
  return key == "knots" || key == "sections" || key == "multiplicities" || key == "closed";
}

void require_parameter_key(std::string_view name) {
  // TOML makes a parameter of a key typed below [parameters], and it would silently do nothing.
  if (is_top_level_key(name)) {
    throw InputError(in_quotes(name) + " cannot name a parameter: the key belongs at the top of "
                                       "the file, before any [table]");
  }
  require_parameter_name(name);
}

void require_known_names(const Expression& expression, const std::vector<std::string>& parameters) {
  require_no_hidden_function(expression, parameters);
  for_each_parameter(expression, [&](const std::string& name) {
    if (!is_among(name, &parameters)) {
      throw InputError(unknown_name(name, parameters));
    }
  });
}

void require_parameter_value(const Expression& value, const std::vector<std::string>& parameters) {
  for_each_parameter(value, [](const std::string& name) {
    throw InputError("the value of a parameter must be a constant that names no parameter, but "
                     "this one uses " +
                     in_quotes(name));
  });
  require_no_hidden_function(value, parameters);
}

std::string both_given(std::string_view key, std::string_view alternative) {
  return fmt::format("give either `{}` or `{}`, not both", key, alternative);
}

std::string too_many_intervals() {
  return fmt::format("too many knots: the limit is {} intervals", max_intervals);
}

} // namespace ecspline::detail
