#include <ecspline/space.hpp>

#include "expression/names.hpp"
#include "expression/text.hpp"
#include "space/access.hpp"
#include "space/draft.hpp"
#include "space/knot_vector.hpp"

namespace ecspline {
namespace {

using detail::Access;
using detail::Description;
using detail::Expression;

std::size_t parameter_number(const Description& description, std::string_view name) {
  if (!detail::is_among(name, &description.parameter_names)) {
    throw InputError(detail::unknown_parameter(name, description.parameter_names),
                     {description.file, 0, "parameters"});
  }
  return description.parameter_number(name);
}

void require_index(std::string_view noun, std::size_t index, std::size_t count) {
  if (index >= count) {
    throw InputError("there is no " + std::string(noun) + ' ' + std::to_string(index) +
                     ": they run from 0 to " + std::to_string(count - 1));
  }
}

/// The domain, if it has this knot.
const Description& domain_with_knot(const Description& description, std::size_t knot) {
  require_index("knot", knot, description.domain().knots.size());
  return description.domain();
}

template <class Where>
Exact with_values(const Expression& expression, const Space& space, const Where& where) {
  const auto value = [&](const Expression& leaf) {
    return Access::expression(space.parameter(leaf.name()));
  };
  return Access::exact(detail::at_place(where, [&] { return substitute(expression, value); }));
}

} // namespace

void detail::require_interval(const Description& description, std::size_t interval) {
  require_index("interval", interval, description.interval_count());
}

void Space::set(std::string_view name, const Exact& value) {
  const std::size_t number = parameter_number(*description_, name);
  const auto where = [&] {
    return Place{description_->file, 0, "parameters." + std::string(name)};
  };
  detail::at_place(where, [&] {
    detail::require_parameter_value(Access::expression(value), description_->parameter_names);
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
  const Description& domain = domain_with_knot(*description_, index);
  return with_values(domain.knots[index], *this, [&] { return domain.knot_place(index); });
}

std::size_t Space::multiplicity(std::size_t index) const {
  return domain_with_knot(*description_, index).multiplicity(index);
}

int Space::smoothness(std::size_t index) const {
  return domain_with_knot(*description_, index).ties[index] - 1;
}

std::vector<Exact> Space::unclamped_knots() const {
  return detail::each_mapped(detail::repeated_knots(*description_), [&](const Expression& knot) {
    return with_values(knot, *this, [&] { return description_->knot_place(0); });
  });
}

std::size_t Space::intervals_before_domain() const {
  return description_->unclamped ? description_->unclamped->first_interval : 0;
}

ExactRows Space::points() const {
  const auto value = [&](const Expression& coordinate) {
    return with_values(coordinate, *this, [&] { return description_->points_place; });
  };
  return detail::each_mapped(description_->points,
                             [&](const auto& point) { return detail::each_mapped(point, value); });
}

} // namespace ecspline
