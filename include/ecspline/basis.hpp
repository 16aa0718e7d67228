#pragma once

#include <ecspline/enclosure.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace ecspline {

namespace detail {
class Splines;
}

/// The side of a knot on which to evaluate. At an end of an open space, the only side is taken.
enum class Side {
  automatic, ///< Right, but left at the last knot.
  left,
  right,
};

enum class Family {
  basis,      ///< The B-spline basis; with zero multiplicities, the Bernstein basis.
  transition, ///< f_1 = 1, f_2, ...
  weights,    ///< w_1 to w_(m-1). Needs zero multiplicities.
  canonical,  ///< ψ_1 = 1 to ψ_m. Needs zero multiplicities.
};

struct EvaluationOptions {
  /// The order of the derivative, from 0 to 10000.
  int derivative = 0;
  /// From 0 to m - 1: the level of the basis or the transition functions, or the j of a curve's
  /// generalized derivative L_j. Above 0 it needs zero multiplicities.
  int level = 0;
  Side side = Side::automatic;
  /// From 1 to 100000. No enclosure is wider than 10^-digits * max(1, |value|) / 4.
  int digits = 15;
  Monitor monitor{};
};

/// For results that do not belong to one point. The members are those of EvaluationOptions.
struct AccuracyOptions {
  int digits = 15;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

/// A point of the domain.
struct Location {
  /// With the values of the parameters put in. In a closed space, moved into the domain by whole
  /// periods.
  Exact x{};
  std::size_t interval = 0;
  /// As `x`, but not moved.
  Exact unwrapped{};
};

/// The basis functions that are not zero on one interval.
struct LocalValues {
  /// values[k] belongs to function first + k, which in a closed space wraps around to 0.
  std::size_t first = 0;
  std::vector<Enclosure> values{};
};

/// The functions of a space, certified to any number of digits. It keeps what it has solved, so
/// use one Basis for many points. Copies share that work, and threads may share a Basis.
///
/// The space need not be suitable: a value that does not exist is not bounded(). At an end
/// where a quasi section degenerates, values are limits, and may be infinite(). A point outside
/// the domain wraps around in a closed space. In an open one, or as a bound of an integral, it
/// throws InputError, as does an option out of range.
class Basis {
public:
  /// Throws InputError if the space is not valid for the current values of its parameters.
  explicit Basis(const Space& space);

  [[nodiscard]] const Space& space() const;

  /// The number of functions in a family. A closed space has no periodic transition functions:
  /// it has those of the repeated knots that vary on the domain, after f_1 = 1.
  [[nodiscard]] std::size_t size(Family family = Family::basis, int level = 0) const;

  [[nodiscard]] Location locate(const Exact& x, Side side = Side::automatic) const;

  /// Every function of a family at `x`, in order.
  [[nodiscard]] std::vector<Enclosure> values(Family family, const Exact& x,
                                              const EvaluationOptions& options = {}) const;

  /// The basis functions that are not zero around `x`, or around each of `points`: as many as the
  /// dimension of the section there, or of a closed space if that is lower.
  [[nodiscard]] LocalValues nonzero(const Exact& x, const EvaluationOptions& options = {}) const;
  [[nodiscard]] std::vector<LocalValues> nonzero(std::span<const Exact> points,
                                                 const EvaluationOptions& options = {}) const;

  /// The integral of every basis function from `from` to `to`.
  [[nodiscard]] std::vector<Enclosure> integrals(const Exact& from, const Exact& to,
                                                 const AccuracyOptions& options = {}) const;

  /// The index of the first basis function that is not zero on `interval`.
  [[nodiscard]] std::size_t first_function(std::size_t interval) const;

  /// On `interval`, function first_function(interval) + r is the sum over h of entry [r][h] times
  /// function h of the section's own Bernstein basis.
  [[nodiscard]] std::vector<std::vector<Enclosure>>
  extraction(std::size_t interval, const AccuracyOptions& options = {}) const;

private:
  friend class detail::Splines;
  std::shared_ptr<const detail::Splines> splines_;
};

/// The open space that `space` is on [from, to], without control points. Its basis is the basis
/// relative to that interval.
[[nodiscard]] Space restricted(const Space& space, const Exact& from, const Exact& to);

/// `count` exact points at equal distances, both ends included. The count is at least 2.
[[nodiscard]] std::vector<Exact> evenly_spaced(const Exact& from, const Exact& to,
                                               std::size_t count);
/// Point `index` of those, counted from 0.
[[nodiscard]] Exact evenly_spaced_point(const Exact& from, const Exact& to, std::size_t count,
                                        std::size_t index);

/// A decimal within 10^-digits * max(1, |value|) of a value that was evaluated with `digits`. It
/// shows no digit that the enclosure does not support, and is "nan" if that is not bounded.
[[nodiscard]] std::string to_decimal(const Enclosure& value, int digits);

} // namespace ecspline
