#pragma once

#include "basis/segment.hpp"

namespace ecspline::detail {

/// The integrals of some functions from a fixed point on, as polynomials on consecutive spans.
class Antiderivative {
public:
  /// One value for each function: zero, or undefined if the function is.
  explicit Antiderivative(Numbers start) : total_(std::move(start)) {}

  /// Adds the next span. There, function j is within `errors[j]` of the polynomial in
  /// s = (t - centre) / radius that is column j of `terms`.
  void append(const MpInterval& centre, const MpInterval& radius, NumberMatrix terms,
              const Numbers& errors);

  /// The same for a span on which only a bound is known, for the integral over any part of it.
  void append_bounded(const MpInterval& centre, const MpInterval& radius, const Numbers& bounds);

  /// Over all spans.
  [[nodiscard]] const Numbers& total() const { return total_; }
  /// Up to `t`, which holds a point of some span. Undefined if there are no spans.
  [[nodiscard]] Numbers at(const MpInterval& t) const;
  [[nodiscard]] std::size_t number_count() const { return number_count_ + total_.size(); }

private:
  struct Span {
    MpInterval centre;
    MpInterval radius;
    MpInterval box;
    /// Row k: the coefficients of s^(k + 1).
    NumberMatrix terms;
    Numbers constants;
    /// The error grows by this much with each unit of s.
    Numbers drifts;
  };

  static Numbers values_on(const Span& span, const MpInterval& s);

  std::vector<Span> spans_;
  Numbers total_;
  std::size_t number_count_ = 0;
};

} // namespace ecspline::detail
