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
using detail::Expression;

std::vector<Expression> expressions(const std::vector<Exact>& numbers) {
  std::vector<Expression> result;
  result.reserve(numbers.size());
  std::transform(numbers.begin(), numbers.end(), std::back_inserter(result), Access::expression);
  return result;
}

std::vector<Exact> exacts(const std::vector<Expression>& numbers) {
  std::vector<Exact> result;
  result.reserve(numbers.size());
  std::transform(numbers.begin(), numbers.end(), std::back_inserter(result), Access::exact);
  return result;
}

detail::DraftRows draft_rows(const ExactRows& rows) {
  detail::DraftRows result;
  for (const auto& row : rows) {
    result.value.push_back({expressions(row)});
  }
  return result;
}

ExactRows exact_rows(const std::vector<std::vector<Expression>>& rows) {
  ExactRows result;
  std::transform(rows.begin(), rows.end(), std::back_inserter(result), exacts);
  return result;
}

template <class Item, class Given>
detail::OneOrEach<Item> one_or_each(const std::vector<Given>& given) {
  detail::OneOrEach<Item> result{{}, given.size() == 1, 0};
  for (const Given& item : given) {
    result.items.push_back({item});
  }
  return result;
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
  draft.knots = {expressions(draft.is_knot_vector ? definition.knot_vector : definition.knots)};
  if (!definition.degree.empty()) {
    if (!definition.sections.empty()) {
      throw InputError(detail::both_given("sections", "degree"), {.key = "degree"});
    }
    draft.degree = one_or_each<long>(definition.degree);
  }
  draft.sections = one_or_each<std::string>(definition.sections);
  if (!definition.multiplicities.empty()) {
    draft.multiplicities = one_or_each<long>(definition.multiplicities);
  }
  if (!definition.smoothness.empty()) {
    draft.smoothness = one_or_each<long>(definition.smoothness);
  }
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
  std::vector<std::string> texts;
  texts.reserve(description.interval_count());
  for (const std::uint32_t section : description.section_of) {
    texts.push_back(distinct[section]);
  }
  return texts;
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
  return exact_rows(description.connections[static_cast<std::size_t>(connection)].rows);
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
  result.points = exact_rows(description.points);
  return result;
}

} // namespace ecspline
