#pragma once

#include "expression/evaluate.hpp"
#include "space/access.hpp"

#include <algorithm>
#include <cassert>
#include <span>

namespace ecspline::detail {

/// The values of a space's parameters. Some may be left free: such a one stays a name in
/// bound expressions, and takes its value from an Environment.
class Bindings {
public:
  explicit Bindings(const Space& space, std::vector<std::size_t> free = {})
      : space_(space), free_(std::move(free)) {}

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const Description& description() const { return Access::description(space_); }
  [[nodiscard]] const std::vector<std::size_t>& free() const { return free_; }
  [[nodiscard]] Expression value(std::size_t parameter) const {
    return Access::expression(Access::values(space_)[parameter]);
  }
  void set(std::string_view name, const Exact& value) { space_.set(name, value); }

  /// The number of a parameter that exists.
  [[nodiscard]] std::size_t index_of(std::string_view name) const {
    return description().parameter_number(name);
  }

  /// Puts the values in. A division by zero that this causes is reported at `place`.
  [[nodiscard]] Expression bind(const Expression& expression, const Place& place) const {
    if (!expression.uses_parameters()) {
      return expression;
    }
    try {
      return substitute(expression, [&](const Expression& leaf) -> std::optional<Expression> {
        if (leaf.op() != Op::parameter || std::ranges::count(free_, index_of(leaf.name())) > 0) {
          return std::nullopt;
        }
        return value(index_of(leaf.name()));
      });
    } catch (const InputError& error) {
      throw InputError(error.cause() + " in '" + to_text(expression) + "'", place);
    }
  }

  /// Gives `entry` the current value of a parameter.
  template <class T>
  void load(std::size_t parameter, typename Environment<T>::Entry& entry) const {
    const Expression exact = value(parameter);
    entry.value = evaluate_like(exact, entry.value);
    if (exact.is_number()) {
      entry.rational = exact.number();
    } else {
      entry.rational.reset();
    }
  }

  template <class T>
  [[nodiscard]] Environment<T> environment(const T& like) const {
    Environment<T> result{like};
    for (const std::string& name : description().parameter_names) {
      result.parameters.push_back({name, like});
      load<T>(result.parameters.size() - 1, result.parameters.back());
    }
    return result;
  }

  /// With `values`, which may be intervals or series, for the free parameters in their order.
  template <class T>
  [[nodiscard]] Environment<T> environment_over(std::span<const T> values) const {
    Environment<T> result = environment(values.front());
    for (std::size_t k = 0; k < free_.size(); ++k) {
      result.parameters[free_[k]].value = values[k];
      result.parameters[free_[k]].rational.reset();
    }
    return result;
  }

  /// The same for at most one free parameter.
  template <class T>
  [[nodiscard]] Environment<T> environment_at(const T& value) const {
    assert(free_.size() <= 1);
    return environment_over<T>({&value, 1});
  }

private:
  Space space_;
  std::vector<std::size_t> free_;
};

} // namespace ecspline::detail
