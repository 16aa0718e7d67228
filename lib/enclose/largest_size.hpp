#pragma once

#include "enclose/box_model.hpp"
#include "number/allowance.hpp"

namespace ecspline::detail {

/// Encloses the largest size of a function by branch and bound, from models of it on parts that
/// cover its domain. The ends of the result differ by about 0.1 %, or by a floor.
class LargestSize {
public:
  /// No size below 2^`floor` is resolved.
  explicit LargestSize(long floor);

  /// `value` holds the function at some point.
  void attain(const MpInterval& value);
  /// `values`, which are defined, hold it all over a part.
  void accept(const MpInterval& values);
  /// On a part, it is within `error` of `polynomial`. Both are defined.
  void accept(const BoxPolynomial& polynomial, const MpInterval& error, const Allowance& allowance);
  /// An uncertainty that only more bits would lessen.
  void note_noise(const MpInterval& noise);

  /// Whether a part with these values needs no closer look.
  [[nodiscard]] bool is_low(const MpInterval& values) const;
  /// The error that a model may have.
  [[nodiscard]] MpInterval slack() const;

  /// Over the parts so far.
  [[nodiscard]] MpInterval enclosure() const { return hull(attained_, bound_); }
  /// If not, more bits would make it narrower.
  [[nodiscard]] bool is_sharp() const;

private:
  [[nodiscard]] MpInterval resolution() const;

  /// Single numbers. The largest size lies between the second and the third.
  MpInterval floor_;
  MpInterval attained_;
  MpInterval bound_;
  MpInterval noise_;
};

} // namespace ecspline::detail
