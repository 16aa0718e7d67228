#include "surface/shared_parameters.hpp"

#include "expression/constant.hpp"
#include "expression/names.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

#include <map>

namespace ecspline::detail {
namespace {

std::map<std::string, Exact> merged_parameters(const Space& space, const Space& other) {
  std::map<std::string, Exact> merged;
  for (const Space* source : {&space, &other}) {
    for (const std::string& name : source->parameter_names()) {
      const Exact value = source->parameter(name);
      const Exact& kept = merged.try_emplace(name, value).first->second;
      if (kept.text() != value.text() &&
          constant_sign(Access::expression(kept) - Access::expression(value)) != Sign::zero) {
        throw InputError(fmt::format("the two spaces share their parameters, but give this one "
                                     "the values {} and {}",
                                     brief_text(Access::expression(kept)),
                                     brief_text(Access::expression(value))),
                         {.key = "parameters." + name});
      }
    }
  }
  return merged;
}

/// In a file, a parameter wins over a function of its name, and over the `h` of a section.
void require_same_meaning(const Description& space, const std::vector<Exact>& values) {
  const auto check = [&](const Expression& expression) {
    require_no_hidden_function(expression, space.parameter_names);
  };
  for (const Section& section : space.sections) {
    if (!section.with_length_name.empty() && is_among("h", &space.parameter_names)) {
      throw InputError("`h` is the length of an interval here, but a parameter of the other space",
                       section.place);
    }
    std::ranges::for_each(section.written(), check);
  }
  std::ranges::for_each(space.knots, check);
  for (const Connection& connection : space.connections) {
    for (const std::vector<Expression>& row : connection.rows) {
      std::ranges::for_each(row, check);
    }
  }
  std::ranges::for_each(values, check, Access::expression);
}

Description with_names(Description space, const std::vector<std::string>& names) {
  space.parameter_names = names;
  space.points.clear();
  if (space.unclamped) {
    space.unclamped->base =
        std::make_shared<const Description>(with_names(*space.unclamped->base, names));
  }
  return space;
}

} // namespace

Space sharing_parameters(const Space& space, const Space& other) {
  const FloatGuard guard;
  std::vector<std::string> names;
  std::vector<Exact> values;
  for (const auto& [name, value] : merged_parameters(space, other)) {
    names.push_back(name);
    values.push_back(value);
  }
  const Description& old = Access::description(space);
  if (names == old.parameter_names && old.points.empty()) {
    return space;
  }
  auto description = std::make_shared<const Description>(with_names(old, names));
  require_same_meaning(*description, values);
  return Access::space(std::move(description), std::move(values));
}

} // namespace ecspline::detail
