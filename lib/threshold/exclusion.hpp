#pragma once

#include "threshold/varying_space.hpp"

namespace ecspline::detail {

/// Proves that a stretch holds no suitable value, from one value that fails: with no zero of a
/// guard in between, a suitable value would make that one suitable too. Unlike the proof of a
/// closed box, this reaches up to the end of a range. See "Every range" in docs/proofs.md.
class Exclusion {
public:
  /// Borrows `subject`, and may change the value that it refers to.
  Exclusion(VaryingSpace& subject, Allowance allowance)
      : subject_(&subject), allowance_(std::move(allowance)) {}

  /// As probe(), but `invalid` only where that is proved. A value that passes a limit of size is
  /// refused by the point test too, and may well be suitable.
  [[nodiscard]] PointVerdict verdict_at(const Rational& value) const;

  /// For the values from `near` up to `far`, but without it. `verdict` is verdict_at(near).
  bool excludes(const Rational& near, const Rational& far, PointVerdict verdict);

private:
  [[nodiscard]] PointVerdict verdict_in_part(std::size_t index, const Rational& value) const;
  [[nodiscard]] bool is_invalid(std::size_t index, const Rational& value) const;
  bool excludes_in_part(std::size_t index, const Stretch& stretch, PointVerdict verdict);
  bool leaves_domain(const GuardSet& set, const Stretch& stretch);

  VaryingSpace* subject_;
  Allowance allowance_;
  double work_ = 0;
  /// The guard that was last in the way, and most likely is again.
  std::size_t obstacle_ = 0;
};

} // namespace ecspline::detail
