#pragma once

#include <ecspline/basis.hpp>
#include <ecspline/detail/evaluator_engines.hpp>
#include <ecspline/detail/untabulated.hpp>
#include <ecspline/error.hpp>

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace ecspline {

struct EvaluatorOptions {
  /// Derivatives of order 0 up to this one are prepared. Each costs about as much as the values.
  int max_derivative = 2;
  Monitor monitor{};
  /// The decimal digits of a type of variable precision, or 0 for its default precision.
  int digits = 0;
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

struct ApproxOptions {
  int derivative = 0;
  Side side = Side::automatic;
};

/// The basis of a space in plain floating point, prepared once in high precision. `Real` is a
/// Boost mpfr_float, cpp_bin_float, cpp_dec_float or mpf_float, or any other binary type of fixed
/// precision, such as double.
///
/// An Evaluator is immutable, allocates nothing per point, and may be shared between threads.
///
/// With `quasi`, a section may have a power that is not whole at an end. The derivatives that it
/// makes steep or unbounded, and for a Boost float all of them, are computed from the Basis at each
/// point, which is slow and allocates. At the end itself they may be infinite, or NaN if unknown.
template <class Real = double>
class Evaluator {
public:
  /// Throws InputError if the basis does not exist, or does not fit the range of Real.
  explicit Evaluator(const Space& space, const EvaluatorOptions& options = {})
      : Evaluator(Basis(space), options) {}

  explicit Evaluator(const Basis& basis, const EvaluatorOptions& options = {})
      : steep_(basis, options.max_derivative, detail::BoostFloat<Real>),
        engine_(steep_.table_basis(basis), steep_.table_derivative(), options.digits, options) {}

  /// The number of values at each point: the largest dimension m of a section, or that of a closed
  /// space if it is lower. On a smaller section, some of the values are zero.
  [[nodiscard]] std::size_t size() const { return engine_.size(); }

  /// The ends of the domain, rounded to nearest. One that falls outside counts as the end itself.
  [[nodiscard]] const Real& lower() const { return engine_.lower(); }
  [[nodiscard]] const Real& upper() const { return engine_.upper(); }

  /// A value is within this of the truth at the given point, and a derivative within this times its
  /// size on the interval: one epsilon for Boost's floats, and otherwise 45 (1e-14 for double).
  [[nodiscard]] Real error_bound() const { return engine_.error_bound(); }

  /// Writes size() consecutive functions, outside which all are zero around `x`, and returns the
  /// index of the first. Throws InputError for a point outside the domain, NaN included.
  std::size_t approx(const Real& x, std::span<Real> values,
                     const ApproxOptions& options = {}) const {
    const std::size_t order = checked_order(options);
    if (values.size() != size()) {
      detail::throw_wrong_size("values", values.size(), size());
    }
    if (order >= steep_.first_order()) [[unlikely]] {
      return approx_steep(order, x, options.side, values.data());
    }
    if constexpr (std::is_same_v<Real, double>) {
      return engine_.evaluate_one(order, x, options.side, values.data());
    } else {
      std::size_t first = 0;
      engine_.evaluate(order, {&x, 1}, options.side, {&first, 1}, values.data());
      return first;
    }
  }

  /// For each point, one entry of `first` and size() of `values`. Sorted points are fastest.
  void approx(std::span<const Real> points, std::span<std::size_t> first, std::span<Real> values,
              const ApproxOptions& options = {}) const {
    const std::size_t order = checked_order(options);
    if (first.size() != points.size()) {
      detail::throw_wrong_size("first", first.size(), points.size());
    }
    if (values.size() != points.size() * size()) {
      detail::throw_wrong_size("values", values.size(), points.size() * size());
    }
    if (order < steep_.first_order()) {
      engine_.evaluate(order, points, options.side, first, values.data());
      return;
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      first[k] = approx_steep(order, points[k], options.side, &values[k * size()]);
    }
  }

private:
  [[nodiscard]] std::size_t checked_order(const ApproxOptions& options) const {
    const auto order = static_cast<std::size_t>(options.derivative);
    if (order >= steep_.order_count()) {
      detail::throw_unprepared(options.derivative, steep_.order_count());
    }
    return order;
  }

  std::size_t approx_steep(std::size_t order, const Real& x, Side side, Real* values) const {
    if constexpr (detail::AnyFloat<Real>) {
      // The table checks the point, and says which functions are wanted.
      std::size_t first = 0;
      engine_.evaluate(0, {&x, 1}, side, {&first, 1}, values);
      const auto exact = [](const Real& value) {
        if constexpr (detail::BuiltinFloat<Real>) {
          return Exact::from_binary(value);
        } else {
          return Exact(value);
        }
      };
      int digits = 0;
      if constexpr (detail::VariablePrecision<Real>) {
        digits = static_cast<int>(lower().precision());
      }
      for (const Enclosure& value :
           steep_.values(exact(x), order, side, first, size(), exact(error_bound()))) {
        *values++ = value.approx<Real>(digits);
      }
      return first;
    } else {
      detail::throw_untabulated(order);
    }
  }

  detail::Untabulated steep_;
  detail::Engine<Real> engine_;
};

} // namespace ecspline
