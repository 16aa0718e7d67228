#pragma once

#include "expression/evaluate.hpp"
#include "number/budget.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
#include "threshold/closed_form.hpp"
#include "threshold/guard_values.hpp"
#include "threshold/stretch_prover.hpp"

#include <functional>

namespace ecspline::detail {

/// Proves stretches of the parameter free of zeros of a guard. Guards go by their position.
class Prover {
public:
  /// Borrows `set`. The guards are not zero at `origin`.
  Prover(const GuardSet& set, Rational origin, const Allowance& allowance);

  [[nodiscard]] const std::vector<Guard>& guards() const { return set_->guards; }
  [[nodiscard]] GuardValues& values() { return values_; }

  /// Tries to prove that the guard has no zero on the stretch. For a caller who may shorten it, one
  /// that is too long gets no second try.
  StretchProver::Result step(std::size_t index, const Stretch& stretch, bool may_shorten);
  bool clear(std::size_t index, const Stretch& stretch) {
    return step(index, stretch, false) == StretchProver::Result::proved;
  }

  /// Whether it has no zero from `near` on, upward if `direction` is 1 and downward if it is -1.
  bool clear_for_ever(std::size_t index, const Rational& near, int direction);

  /// The Taylor coefficients at `point` from 0 to `order`.
  std::vector<MpInterval> taylor(std::size_t guard, const Rational& point, std::size_t order,
                                 long bits);

  /// The precision that the guard needs where it is not small.
  long base_bits(std::size_t guard);

private:
  /// Holds the values of an entry on some stretch, or is empty. An end may be infinite.
  using EntryValues = std::function<std::optional<MpInterval>(const Expression& entry)>;

  /// What has been worked out about a guard.
  struct Notes {
    long base_bits = 0;
    /// For a polynomial: its coefficients at the origin, in two precisions.
    std::vector<MpInterval> coarse{};
    std::vector<MpInterval> fine{};
    bool trimmed = false;
    /// How often a Taylor form has failed.
    std::size_t misses = 0;
  };

  ClosedForm& closed_form();
  bool clear_validity(std::size_t index, const Stretch& stretch);
  bool clear_alone(std::size_t index, const Stretch& stretch);
  Environment<MpInterval> box_for(std::size_t index, const Stretch& stretch);
  std::vector<MpInterval> polynomial_at(std::size_t guard, const Rational& point, long bits);
  void trim_degree(std::size_t guard);
  bool clear_by_taylor(std::size_t index, const Stretch& stretch);
  bool clear_through_entry(std::size_t index, const EntryValues& values_of);
  bool clear_with_bounded_entries(std::size_t index, const Rational& near, int direction);

  const GuardSet* set_;
  Rational origin_;
  Allowance allowance_;
  GuardValues values_;
  std::optional<StretchProver> stretches_;
  /// Derived when the other ways first fall short.
  std::optional<ClosedForm> closed_form_;
  std::vector<Notes> notes_;
  /// Guard::degree, less the leading coefficients that were proved zero.
  std::vector<std::optional<std::size_t>> degrees_;
};

} // namespace ecspline::detail
