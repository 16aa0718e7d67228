#pragma once

#include "expression/evaluate.hpp"
#include "space/access.hpp"

namespace ecspline::detail {

/// The values of a space's parameters. One of them may be left free: it then stays a name in
/// bound expressions, and takes its value from an Environment.
class Bindings {
public:
  explicit Bindings(const Space& space, std::optional<std::size_t> free = std::nullopt)
      : space_(space), free_(free) {}

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const Description& description() const { return Access::description(space_); }
  [[nodiscard]] std::optional<std::size_t> free() const { return free_; }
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
        if (leaf.op() != Op::parameter || index_of(leaf.name()) == free_) {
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

  /// With `free_value`, which may be an interval or a series, for the free parameter.
  template <class T>
  [[nodiscard]] Environment<T> environment_at(const T& free_value) const {
    Environment<T> result = environment(free_value);
    if (free_) {
      result.parameters[*free_].value = free_value;
      result.parameters[*free_].rational.reset();
    }
    return result;
  }

private:
  Space space_;
  std::optional<std::size_t> free_;
};

} // namespace ecspline::detail
