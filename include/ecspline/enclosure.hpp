#pragma once

#include <ecspline/detail/float_adapters.hpp>

#include <memory>
#include <string>

namespace ecspline {

namespace detail {
struct Access;
class MpInterval;
} // namespace detail

/// A closed interval that is proved to hold a real number. Immutable and cheap to copy.
class Enclosure {
public:
  /// Exactly zero.
  Enclosure();

  /// False when nothing is known; the bounds are then "-inf" and "inf". Also false if infinite().
  [[nodiscard]] bool bounded() const;
  /// Whether it stands for a limit that is proved infinite, as the derivative of sqrt(t) at 0 is.
  /// Both bounds and the midpoint are then that infinity.
  [[nodiscard]] bool infinite() const;

  /// Decimal bounds rounded outward to at most `digits` significant digits. With 0, as many
  /// digits as the width of the interval makes meaningful.
  [[nodiscard]] std::string lower(int digits = 0) const;
  [[nodiscard]] std::string upper(int digits = 0) const;

  /// Bounds rounded outward to double.
  [[nodiscard]] double lower_double() const;
  [[nodiscard]] double upper_double() const;

  /// The midpoint, rounded to nearest.
  [[nodiscard]] double approx() const;
  [[nodiscard]] std::string approx_text(int digits) const;

  // `Real` is float, double, long double, or a Boost mpfr_float, cpp_bin_float, cpp_dec_float or
  // mpf_float. A type of variable precision gets `digits` decimal digits, or with 0 its default
  // precision. Other types ignore `digits`.

  /// Bounds rounded outward, infinite if need be. mpf_float has no infinity and no NaN, so it
  /// throws UndecidedError unless bounded().
  template <detail::AnyFloat Real>
  [[nodiscard]] Real lower(int digits = 0) const {
    return rounded_to<Real>(detail::Rounding::down, digits);
  }
  template <detail::AnyFloat Real>
  [[nodiscard]] Real upper(int digits = 0) const {
    return rounded_to<Real>(detail::Rounding::up, digits);
  }

  /// The midpoint, rounded to nearest; NaN if nothing is known.
  template <detail::AnyFloat Real>
  [[nodiscard]] Real approx(int digits = 0) const {
    return rounded_to<Real>(detail::Rounding::nearest, digits);
  }

  /// A Boost mpfi_float that holds the enclosure.
  template <detail::MpfiInterval Interval>
  [[nodiscard]] Interval interval(int digits = 0) const {
    auto result = detail::zero_with<Interval>(digits);
    write_ends(&result.backend().data()->left, &result.backend().data()->right);
    return result;
  }
  template <detail::MpfiInterval Interval>
  operator Interval() const {
    return interval<Interval>();
  }

private:
  friend struct detail::Access;
  explicit Enclosure(std::shared_ptr<const detail::MpInterval> interval)
      : interval_(std::move(interval)) {}

  /// The lower end rounded down, the upper end rounded up, or the midpoint rounded to nearest.
  [[nodiscard]] detail::StoredFloat rounded(const detail::NumberFormat& format,
                                            detail::Rounding rounding) const;
  /// Both are an mpfr_ptr.
  void write_ends(void* left, void* right) const;

  template <class Real>
  [[nodiscard]] Real rounded_to(detail::Rounding rounding, int digits) const {
    auto result = detail::zero_with<Real>(digits);
    const detail::NumberFormat format = detail::FloatAdapter<Real>::format(result);
    detail::FloatAdapter<Real>::write(rounded(format, rounding).parts(), format.digits, result);
    return result;
  }

  std::shared_ptr<const detail::MpInterval> interval_;
};

} // namespace ecspline
