#include <ecspline/space.hpp>

#include "expression/names.hpp"
#include "expression/text.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"
#include "space/knot_vector.hpp"

#include <algorithm>

namespace ecspline {
namespace {

using detail::Access;
using detail::Description;
using detail::Expression;

std::size_t parameter_number(const Description& description, std::string_view name) {
  const auto& names = description.parameter_names;
  const auto found = std::lower_bound(names.begin(), names.end(), name);
  if (found == names.end() || *found != name) {
    throw InputError(detail::unknown_parameter(name, names), {description.file, 0, "parameters"});
  }
  return static_cast<std::size_t>(found - names.begin());
}

void require_knot(const Description& description, std::size_t index) {
  if (index >= description.knots.size()) {
    throw InputError("there is no knot " + std::to_string(index) + ": they run from 0 to " +
                     std::to_string(description.interval_count()));
  }
}

Exact with_values(const Expression& expression, const Space& space) {
  return Access::exact(substitute(expression, [&](const Expression& leaf) {
    return Access::expression(space.parameter(leaf.name()));
  }));
}

} // namespace

void detail::require_interval(const Description& description, std::size_t interval) {
  if (interval >= description.interval_count()) {
    throw InputError("there is no interval " + std::to_string(interval) + ": they run from 0 to " +
                     std::to_string(description.interval_count() - 1));
  }
}

void Space::set(std::string_view name, const Exact& value) {
  const std::size_t number = parameter_number(*description_, name);
  detail::at_place(
      [&] {
        return Place{description_->file, 0, "parameters." + std::string(name)};
      },
      [&] {
        detail::require_parameter_value(Access::expression(value));
        detail::require_no_hidden_function(Access::expression(value),
                                           description_->parameter_names);
      });
  values_[number] = value;
}

Exact Space::parameter(std::string_view name) const {
  return values_[parameter_number(*description_, name)];
}

std::vector<std::string> Space::parameter_names() const {
  return description_->parameter_names;
}

std::size_t Space::interval_count() const {
  return description_->domain().interval_count();
}

std::size_t Space::section_dimension() const {
  return description_->largest_dimension;
}

std::size_t Space::section_dimension(std::size_t interval) const {
  detail::require_interval(description_->domain(), interval);
  return description_->domain().section_dimension(interval);
}

std::size_t Space::dimension() const {
  return description_->function_count();
}

bool Space::closed() const {
  return description_->closed;
}

bool Space::quasi() const {
  return description_->quasi;
}

Exact Space::knot(std::size_t index) const {
  require_knot(description_->domain(), index);
  return detail::at_place([&] { return description_->domain().knot_place(index); },
                          [&] { return with_values(description_->domain().knots[index], *this); });
}

std::size_t Space::multiplicity(std::size_t index) const {
  require_knot(description_->domain(), index);
  return description_->domain().multiplicity(index);
}

int Space::smoothness(std::size_t index) const {
  require_knot(description_->domain(), index);
  return description_->domain().ties[index] - 1;
}

std::vector<Exact> Space::unclamped_knots() const {
  std::vector<Exact> knots;
  for (const Expression& knot : detail::repeated_knots(*description_)) {
    knots.push_back(detail::at_place([&] { return description_->knot_place(0); },
                                     [&] { return with_values(knot, *this); }));
  }
  return knots;
}

std::size_t Space::intervals_before_domain() const {
  return description_->unclamped ? description_->unclamped->first_interval : 0;
}

ExactRows Space::points() const {
  ExactRows points;
  points.reserve(description_->points.size());
  for (const auto& point : description_->points) {
    auto& coordinates = points.emplace_back();
    for (const Expression& coordinate : point) {
      coordinates.push_back(detail::at_place([&] { return description_->points_place; },
                                             [&] { return with_values(coordinate, *this); }));
    }
  }
  return points;
}

} // namespace ecspline
