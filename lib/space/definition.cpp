#include "space/access.hpp"
#include "space/draft.hpp"
#include "space/knot_vector.hpp"

#include <ecspline/space.hpp>

#include <algorithm>

// Between a Space and its SpaceDefinition, in both directions.

namespace ecspline {
namespace {

using detail::Access;
using detail::Description;
using detail::each_mapped;
using detail::Expression;

std::vector<Exact> exacts(const std::vector<Expression>& numbers) {
  return each_mapped(numbers, Access::exact);
}

detail::DraftRows draft_rows(const ExactRows& rows) {
  return {each_mapped(rows, [](const auto& row) {
    return detail::DraftRow{each_mapped(row, Access::expression)};
  })};
}

/// Empty if nothing is given.
template <class Item, class Given>
std::optional<detail::OneOrEach<Item>> one_or_each(const std::vector<Given>& given) {
  auto items = each_mapped(given, [](const Given& item) { return detail::OnLine<Item>{item}; });
  return given.empty()
             ? std::nullopt
             : std::optional(detail::OneOrEach<Item>{std::move(items), given.size() == 1});
}

detail::Draft draft_of(const SpaceDefinition& definition) {
  detail::Draft draft;
  for (const auto& [name, value] : definition.parameters) {
    draft.parameters[name] = {Access::expression(value)};
  }
  draft.is_knot_vector = !definition.knot_vector.empty();
  if (draft.is_knot_vector && !definition.knots.empty()) {
    throw InputError(detail::both_given("knots", "knot_vector"), {.key = "knot_vector"});
  }
  draft.knots = {each_mapped(draft.is_knot_vector ? definition.knot_vector : definition.knots,
                             Access::expression)};
  if (!definition.degree.empty() && !definition.sections.empty()) {
    throw InputError(detail::both_given("sections", "degree"), {.key = "degree"});
  }
  draft.degree = one_or_each<long>(definition.degree);
  draft.sections = one_or_each<std::string>(definition.sections).value_or(draft.sections);
  draft.multiplicities = one_or_each<long>(definition.multiplicities);
  draft.smoothness = one_or_each<long>(definition.smoothness);
  draft.closed = {definition.closed};
  draft.quasi = definition.quasi;
  for (const auto& [knot, rows] : definition.connections) {
    draft.connections[knot] = draft_rows(rows);
  }
  if (!definition.default_connection.empty()) {
    draft.default_connection = draft_rows(definition.default_connection);
  }
  if (!definition.points.empty()) {
    draft.points = draft_rows(definition.points);
  }
  return draft;
}

template <class T>
void keep_one_if_all_equal(std::vector<T>& items) {
  if (!items.empty() && std::equal(items.begin() + 1, items.end(), items.begin())) {
    items.erase(items.begin() + 1, items.end());
  }
}

std::vector<std::string> section_texts(const Description& description) {
  std::vector<std::string> distinct;
  for (const detail::Section& section : description.sections) {
    std::string& text = distinct.emplace_back();
    for (const Expression& generator : section.written()) {
      text += (text.empty() ? "" : ", ") + to_text(generator);
    }
  }
  keep_one_if_all_equal(distinct);
  if (distinct.size() == 1) {
    return distinct;
  }
  return each_mapped(description.section_of,
                     [&](std::uint32_t section) { return distinct[section]; });
}

/// The matrix at more than half of the joints, if there are several: it is written once.
std::int32_t prevailing_connection(const Description& description, std::size_t first_joint) {
  std::vector<std::size_t> uses(description.connections.size());
  const std::size_t joints = description.interval_count() - first_joint;
  for (std::size_t knot = first_joint; knot < description.interval_count(); ++knot) {
    const std::int32_t connection = description.connection_of[knot];
    if (connection != Description::identity && joints > 1 &&
        2 * ++uses[static_cast<std::size_t>(connection)] > joints) {
      return connection;
    }
  }
  return Description::identity;
}

ExactRows matrix(const Description& description, std::int32_t connection) {
  if (connection == Description::identity) {
    return {{Exact(1)}};
  }
  return each_mapped(description.connections[static_cast<std::size_t>(connection)].rows, exacts);
}

} // namespace

Space::Space(const SpaceDefinition& definition)
    : Space(detail::build_space(draft_of(definition))) {}

SpaceDefinition Space::definition() const {
  const Description& description = *description_;
  SpaceDefinition result;
  result.knots = exacts(description.knots);
  result.sections = section_texts(description);
  result.closed = description.closed;
  result.quasi = description.quasi;
  for (std::size_t number = 0; number < values_.size(); ++number) {
    result.parameters.emplace(description.parameter_names[number], values_[number]);
  }
  const std::size_t first_joint = description.closed ? 0 : 1;
  const std::int32_t prevailing = prevailing_connection(description, first_joint);
  if (prevailing != Description::identity) {
    result.default_connection = matrix(description, prevailing);
  }
  for (std::size_t knot = first_joint; knot < description.interval_count(); ++knot) {
    result.multiplicities.push_back(static_cast<int>(description.multiplicity(knot)));
    result.smoothness.push_back(description.ties[knot] - 1);
    if (description.connection_of[knot] != prevailing) {
      result.connections.emplace(knot, matrix(description, description.connection_of[knot]));
    }
  }
  const bool one_dimension = std::ranges::all_of(description.sections, [&](const auto& section) {
    return section.generators.size() == description.largest_dimension;
  });
  const bool continuous = std::ranges::find(result.smoothness, -1) == result.smoothness.end();
  (one_dimension && continuous ? result.smoothness : result.multiplicities).clear();
  keep_one_if_all_equal(result.multiplicities);
  keep_one_if_all_equal(result.smoothness);
  if (description.unclamped) {
    result.knot_vector = exacts(detail::repeated_knots(description));
    result.knots.clear();
    result.multiplicities.clear();
    result.smoothness.clear();
  }
  result.points = each_mapped(description.points, exacts);
  return result;
}

} // namespace ecspline
