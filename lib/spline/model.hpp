#pragma once

#include "section/patch_basis.hpp"
#include "spline/chain.hpp"
#include "spline/window.hpp"

#include <unordered_map>

namespace ecspline::detail {

/// A connection matrix of order `order`, from the first `used` of its written rows, without the
/// first `depth` rows and columns. `loaded(entry, value, on_diagonal)` sees each written entry.
template <class T, class Loaded>
Matrix<T> connection_matrix(const std::vector<std::vector<Expression>>& rows, std::size_t used,
                            std::size_t depth, std::size_t order, const Environment<T>& environment,
                            Loaded loaded) {
  Matrix<T> matrix = Matrix<T>::identity(order, environment.like);
  for (std::size_t i = depth; i < std::min(rows.size(), used); ++i) {
    for (std::size_t j = depth; j <= i; ++j) {
      T& value = matrix(i - depth, j - depth);
      value = evaluate(rows[i][j], environment);
      loaded(rows[i][j], value, i == j);
    }
  }
  return matrix;
}

/// A derived space in one number type: its local bases and connection matrices, each computed once.
template <class T>
class Model {
public:
  /// But for a free one, the parameters in `environment` have the instance's own values.
  Model(DerivedSpace space, Environment<T> environment, Scale scale = Scale::unit_integral)
      : space_(std::move(space)), environment_(std::move(environment)), scale_(scale) {}
  Model(const DerivedSpace& space, const T& like, Scale scale = Scale::unit_integral)
      : Model(space, space.instance().bindings().environment(like), scale) {}
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  [[nodiscard]] const DerivedSpace& space() const { return space_; }
  [[nodiscard]] const Environment<T>& environment() const { return environment_; }

  const LocalBasis<T>& basis(std::size_t interval) {
    const std::size_t patch = space_.instance().patch_of(interval);
    auto known = bases_.find(patch);
    if (known == bases_.end()) {
      known = bases_.emplace(patch, patch_basis(space_.patch(patch), environment_, scale_)).first;
    }
    return known->second;
  }

  /// Null for the identity.
  const Matrix<T>* connection(std::size_t knot) {
    const std::int32_t index = space_.description().connection_of[knot];
    if (index == Description::identity) {
      return nullptr;
    }
    const auto [known, fresh] = connections_.try_emplace(index);
    if (fresh) {
      known->second = load_connection(static_cast<std::size_t>(index));
    }
    return &known->second;
  }

  /// Valid until the next chain is made, which may drop the cache to bound the memory.
  Chain<T> chain(const Window& window) {
    return chain(window, [this, window](std::size_t offset) -> const LocalBasis<T>& {
      return basis(interval_at(space_.description(), window, offset));
    });
  }

  /// The same with other local bases.
  Chain<T> chain(const Window& window, typename Chain<T>::BasisSource source) {
    constexpr std::size_t cache_limit = 512;
    if (bases_.size() > cache_limit) {
      bases_.clear();
    }
    if (connections_.size() > cache_limit) {
      connections_.clear();
      varying_.clear();
    }
    std::vector<const Matrix<T>*> connections(window.size(), nullptr);
    for (std::size_t offset = 1; offset < window.size(); ++offset) {
      connections[offset] = connection(interval_at(space_.description(), window, offset));
    }
    return {layout_of(space_, window), connections, std::move(source), environment_.like};
  }

  /// The value of a parameter that does not shape the sections; call refresh() after a change.
  typename Environment<T>::Entry& parameter(std::size_t index) {
    return environment_.parameters[index];
  }

  /// Evaluates again, in place, the loaded matrix entries that name a parameter. `inspect` sees
  /// each new value, and whether it is on the diagonal.
  template <class Inspect>
  void refresh(Inspect inspect) {
    for (const Varying& entry : varying_) {
      *entry.value = evaluate(*entry.expression, environment_);
      inspect(*entry.value, entry.diagonal);
    }
  }

private:
  struct Varying {
    const Expression* expression;
    T* value;
    bool diagonal;
  };

  Matrix<T> load_connection(std::size_t index) {
    return connection_matrix(
        space_.description().connections[index].rows, space_.instance().used_order(index),
        space_.depth(), space_.largest_order(), environment_,
        [&](const Expression& entry, T& value, bool diagonal) {
          if (entry.uses_parameters()) {
            // Only exact values show that sqrt(sin(a)) is defined at a = pi.
            if (!is_defined(value)) {
              value = evaluate(space_.instance().bindings().bind(entry, {}), environment_);
            }
            varying_.push_back({&entry, &value, diagonal});
          }
        });
  }

  DerivedSpace space_;
  Environment<T> environment_;
  Scale scale_;
  std::unordered_map<std::size_t, LocalBasis<T>> bases_;
  std::unordered_map<std::int32_t, Matrix<T>> connections_;
  std::vector<Varying> varying_;
};

} // namespace ecspline::detail
