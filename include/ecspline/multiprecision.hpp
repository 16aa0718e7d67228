#pragma once

// The whole public API with Boost.Multiprecision's number types, and results in those types.

#include <ecspline/detail/typed_values.hpp>
#include <ecspline/ecspline.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfi.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace ecspline {

/// As EvaluationOptions, where the type sets the accuracy.
struct ValueOptions {
  int derivative = 0;
  int level = 0;
  Side side = Side::automatic;
  /// The decimal digits of a type of variable precision; other types ignore it. With 0, those of
  /// the point if that is a `Real` too, and otherwise the type's default precision.
  int digits = 0;
  Monitor monitor{};
};

/// As AccuracyOptions, with the `digits` of ValueOptions.
struct PrecisionOptions {
  int digits = 0;
  Monitor monitor{};
};

/// As LocalValues.
template <class Real>
struct LocalReals {
  std::size_t first = 0;
  std::vector<Real> values{};
};

namespace detail {

/// A point, which remembers its precision if it came as a `Real` of variable precision.
template <class Real>
class PointFor {
public:
  template <class Number>
  requires std::is_convertible_v<const Number&, Exact> PointFor(const Number& point) {
    if constexpr (BoostExpression<Number>) {
      *this = PointFor(typename Number::result_type(point));
    } else {
      exact_ = point;
      if constexpr (std::same_as<Number, Real> && VariablePrecision<Real>) {
        digits_ = static_cast<int>(point.precision());
      }
    }
  }

  [[nodiscard]] const Exact& exact() const { return exact_; }
  [[nodiscard]] Real zero(int digits) const {
    return zero_with<Real>(digits == 0 ? digits_ : digits);
  }

private:
  Exact exact_;
  int digits_ = 0;
};

template <class Real>
using Point = std::type_identity_t<PointFor<Real>>;

inline EvaluationOptions with_digits(const ValueOptions& options, int digits) {
  return {options.derivative, options.level, options.side, digits, options.monitor};
}

} // namespace detail

// Each of these is the member of Basis or Curve with the same name, in any `Real` that an Enclosure
// rounds to. A point is anything that converts to Exact.
//
// A result is within one unit in its last place, however small it is, except that with d digits one
// below 10^-2d may be 0. One that does not exist is NaN, for which mpf_float throws UndecidedError.

template <detail::AnyFloat Real>
[[nodiscard]] std::vector<Real> values(const Basis& basis, Family family,
                                       const detail::Point<Real>& x,
                                       const ValueOptions& options = {}) {
  return detail::typed_values(x.zero(options.digits), [&](int digits) {
    return basis.values(family, x.exact(), detail::with_digits(options, digits));
  });
}

template <detail::AnyFloat Real>
[[nodiscard]] LocalReals<Real> nonzero(const Basis& basis, const detail::Point<Real>& x,
                                       const ValueOptions& options = {}) {
  LocalReals<Real> result;
  result.values = detail::typed_values(x.zero(options.digits), [&](int digits) {
    LocalValues local = basis.nonzero(x.exact(), detail::with_digits(options, digits));
    result.first = local.first;
    return std::move(local.values);
  });
  return result;
}

template <detail::AnyFloat Real>
[[nodiscard]] std::vector<Real> integrals(const Basis& basis, const Exact& from, const Exact& to,
                                          const PrecisionOptions& options = {}) {
  return detail::typed_values(detail::zero_with<Real>(options.digits), [&](int digits) {
    return basis.integrals(from, to, {digits, options.monitor});
  });
}

/// Curve::at.
template <detail::AnyFloat Real>
[[nodiscard]] std::vector<Real> values(const Curve& curve, const detail::Point<Real>& x,
                                       const ValueOptions& options = {}) {
  return detail::typed_values(x.zero(options.digits), [&](int digits) {
    return curve.at(x.exact(), detail::with_digits(options, digits));
  });
}

template <detail::AnyFloat Real>
[[nodiscard]] Real curvature(const Curve& curve, const detail::Point<Real>& x,
                             const ValueOptions& options = {}) {
  return detail::typed_value(x.zero(options.digits), [&](int digits) {
    return curve.curvature(x.exact(), detail::with_digits(options, digits));
  });
}

template <detail::AnyFloat Real>
[[nodiscard]] Real length(const Curve& curve, const Exact& from, const Exact& to,
                          const PrecisionOptions& options = {}) {
  return detail::typed_value(detail::zero_with<Real>(options.digits), [&](int digits) {
    return curve.length(from, to, {digits, options.monitor});
  });
}

template <detail::AnyFloat Real>
[[nodiscard]] Real length(const Curve& curve, const PrecisionOptions& options = {}) {
  const Space& space = curve.basis().space();
  return length<Real>(curve, space.knot(0), space.knot(space.interval_count()), options);
}

} // namespace ecspline
