#include "formula/family.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

Environment<RationalFunction> environment_in(const Bindings& bindings, Field& field) {
  Environment<RationalFunction> result{field.number(0)};
  const std::vector<std::string>& names = bindings.description().parameter_names;
  result.parameters.reserve(names.size());
  for (const std::string& name : names) {
    result.parameters.push_back({name, result.like});
    const auto free = std::ranges::find_if(field.variables(), [&](const Variable& variable) {
      return variable.value.op() == Op::parameter && variable.value.name() == name;
    });
    if (free == field.variables().end()) {
      bindings.load<RationalFunction>(result.parameters.size() - 1, result.parameters.back());
    } else {
      result.parameters.back().value =
          field.variable(static_cast<std::size_t>(free - field.variables().begin()));
    }
  }
  return result;
}

} // namespace

std::vector<std::size_t> free_parameters(const Space& space,
                                         const std::optional<std::vector<std::string>>& names) {
  const Description& description = Access::description(space);
  const std::vector<std::string>& wanted = names ? *names : description.parameter_names;
  std::vector<std::size_t> numbers;
  numbers.reserve(wanted.size());
  for (const std::string& name : wanted) {
    static_cast<void>(space.parameter(name));
    if (std::ranges::count(wanted, name) > 1) {
      throw InputError(fmt::format("the free parameter '{}' is named twice", name));
    }
    numbers.push_back(description.parameter_number(name));
  }
  return numbers;
}

Family::Family(const Instance& instance, Field& field, Scale scale)
    : model_(instance, environment_in(instance.bindings(), field)), scale_(scale) {
  for (std::size_t interval = 0; interval < instance.description().interval_count(); ++interval) {
    model_.connection(interval);
  }
  for (const Patch& patch : instance.patches()) {
    const RationalFunction length = value(patch.length);
    const RationalFunction left = patch.form->uses_x() ? value(patch.left) : environment().like;
    if (!patch.form->polynomial()) {
      end_derivatives(*patch.form, environment(), End::left, {left, environment().like});
      end_derivatives(*patch.form, environment(), End::right, {left + length, length});
    }
  }
}

RationalFunction Family::value(const Expression& constant) const {
  return evaluate(constant, environment());
}

const LocalBasis<RationalFunction>& Family::basis(std::size_t patch) {
  auto known = bases_.find(patch);
  if (known == bases_.end()) {
    Transfer<RationalFunction> transfer = patch_transfer(space().patch(patch), environment());
    if (scale_ == Scale::any) {
      transfer.integral = {};
    }
    known = bases_.emplace(patch, local_basis(std::move(transfer))).first;
  }
  return known->second;
}

Chain<RationalFunction> Family::chain(const Window& window) {
  return model_.chain(
      window, [ this, window ](std::size_t offset) -> const auto& {
        return basis(
            space().instance().patch_of(interval_at(space().description(), window, offset)));
      });
}

} // namespace ecspline::detail
