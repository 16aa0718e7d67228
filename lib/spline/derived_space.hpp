#pragma once

#include "spline/instance.hpp"

#include <memory>

namespace ecspline::detail {

/// The derivatives of order `depth` of the splines of an Instance, which it borrows. Depth 1 is the
/// space that all tests work in. It is cheap to copy.
class DerivedSpace {
public:
  /// `depth` is from 1 to deepest(instance).
  DerivedSpace(const Instance& instance, std::size_t depth = 1);

  /// The highest order of derivatives that are still splines: each section must hold the
  /// polynomials that vanish on the way, and each matrix must leave the lower derivatives alone.
  static std::size_t deepest(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  [[nodiscard]] const Description& description() const { return instance_->description(); }
  [[nodiscard]] std::size_t depth() const { return depth_; }

  /// n, the dimension of the section on an interval.
  [[nodiscard]] std::size_t order(std::size_t interval) const {
    return lowered(description().section_dimension(interval));
  }
  [[nodiscard]] std::size_t largest_order() const {
    return lowered(description().largest_dimension);
  }
  /// The number of conditions at a knot.
  [[nodiscard]] std::size_t ties(std::size_t knot) const {
    return lowered(description().ties[knot]);
  }

  /// By its number in the instance.
  [[nodiscard]] Patch patch(std::size_t index) const;

private:
  [[nodiscard]] std::size_t lowered(std::size_t count) const {
    return count > depth_ ? count - depth_ : 0;
  }

  const Instance* instance_;
  std::size_t depth_;
  /// For each form of the instance, unless the depth is 1.
  std::shared_ptr<const std::vector<SectionForm>> forms_;
};

/// For the derivatives of order `depth`. One condition alone joins any two sections, so only a knot
/// with more can fail.
bool has_knot_to_test(const Description& description, std::size_t depth);

/// Whether the space is suitable on any knots: it has no connection matrix, and its sections are
/// all polynomial, or are one space with real exponents. See docs/proofs.md.
bool is_classical(const Instance& instance);

} // namespace ecspline::detail
