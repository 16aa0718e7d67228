#pragma once

#include "expression/evaluate.hpp"
#include "number/budget.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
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

  /// Whether the guard has no zero from `near` to `far`, which may be in either order. With
  /// `open`, it may be zero at `far` itself. A zero may lie as little as 2^-`closeness` past `far`.
  bool clear(std::size_t index, const Rational& near, const Rational& far, bool open,
             long closeness);

  /// As clear(), for a step that the caller can shorten. It spares the effort where that is better.
  StretchProver::Result step(std::size_t index, const Rational& near, const Rational& far,
                             long closeness);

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

  /// What step() and clear() share. With `may_shorten`, a step that is too long gets no second try.
  StretchProver::Result attempt(std::size_t index, const Rational& near, const Rational& far,
                                bool open, long closeness, bool may_shorten);
  bool clear_validity(std::size_t index, const Rational& near, const Rational& far, bool open,
                      long closeness);
  bool clear_alone(std::size_t index, const Rational& near, const Rational& far, bool open,
                   long closeness);
  Environment<MpInterval> box_for(std::size_t index, const Rational& near, const Rational& far);
  std::vector<MpInterval> polynomial_at(std::size_t guard, const Rational& point, long bits);
  void trim_degree(std::size_t guard);
  bool clear_by_taylor(std::size_t index, const Rational& near, const Rational& far, bool open,
                       long closeness);
  bool has_clear_form(std::size_t index, const Rational& near, const Rational& far, bool open,
                      long closeness);
  bool clear_through_entry(std::size_t index, const EntryValues& values_of);
  bool clear_with_bounded_entries(std::size_t index, const Rational& near, int direction);

  const GuardSet* set_;
  Rational origin_;
  Allowance allowance_;
  GuardValues values_;
  std::optional<StretchProver> stretches_;
  std::vector<Notes> notes_;
  /// Guard::degree, less the leading coefficients that were proved zero.
  std::vector<std::optional<std::size_t>> degrees_;
};

} // namespace ecspline::detail
