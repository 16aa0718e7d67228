#pragma once

#include <ecspline/basis.hpp>

#include <cstddef>
#include <memory>
#include <vector>

namespace ecspline {

namespace detail {
struct CurveAccess;
struct IntegralStore;
} // namespace detail

/// A spline with any number of coordinates, certified as the values of a Basis are.
class Curve {
public:
  /// With the control points of the space. Throws InputError if it has none.
  explicit Curve(const Space& space) : Curve(Basis(space)) {}
  explicit Curve(const Basis& basis);
  /// With one control point for each basis function. Curves share the work of their Basis.
  Curve(Basis basis, const ExactRows& points);

  [[nodiscard]] const Basis& basis() const { return basis_; }
  [[nodiscard]] std::size_t coordinate_count() const;

  /// The point at `x`, or the derivative or generalized derivative that `options` ask for.
  [[nodiscard]] std::vector<Enclosure> at(const Exact& x,
                                          const EvaluationOptions& options = {}) const;

  /// Not negative, and not bounded() where the speed is zero. Derivative and level must be 0.
  [[nodiscard]] Enclosure curvature(const Exact& x, const EvaluationOptions& options = {}) const;

  /// The arc length of the whole curve, or of the part between two points in either order.
  [[nodiscard]] Enclosure length(const AccuracyOptions& options = {}) const;
  [[nodiscard]] Enclosure length(const Exact& from, const Exact& to,
                                 const AccuracyOptions& options = {}) const;

private:
  friend struct detail::CurveAccess;
  Basis basis_;
  std::shared_ptr<const ExactRows> points_;
  std::shared_ptr<detail::IntegralStore> lengths_;
};

struct InsertionOptions {
  /// The error of a new coordinate is at most 10^-digits times the largest of those it comes from.
  int digits = 40;
  Monitor monitor{};
};

/// The space with one more knot at each of `places`, and with the control points of the same
/// curve if it has any. At an old knot, or a repeated place, the multiplicity rises.
///
/// Throws InputError for a place that is not strictly inside an open space, for a multiplicity
/// past m - 1 (past 1 if m is 1), and if the control points do not exist, which needs an unsuitable
/// space.
[[nodiscard]] Space insert_knots(const Space& space, const std::vector<Exact>& places,
                                 const InsertionOptions& options = {});

} // namespace ecspline
