#pragma once

#include "enclose/box.hpp"
#include "enclose/taylor_model.hpp"
#include "number/matrix.hpp"

namespace ecspline::detail {

/// A function on [-1, 1]^2, which stands for a part of a box: a polynomial along axis 1, whose
/// coefficients are polynomials along axis 0. Arithmetic on these cuts off no term.
using BoxPolynomial = TaylorModel<TaylorModel<MpInterval>>;

/// Entry (i, j) is the coefficient of the powers i along axis 0 and j along axis 1.
BoxPolynomial box_polynomial(const Matrix<MpInterval>& terms);
/// The reverse, filled with zeros up to multiples of `step` rows and columns.
Matrix<MpInterval> coefficients(const BoxPolynomial& polynomial, std::size_t step = 1);

/// A function differs by at most the sum of the errors from one fixed choice of the coefficients.
struct BoxModel {
  BoxPolynomial polynomial;
  /// Symmetric about 0. Each shrinks when its axis is halved.
  std::array<MpInterval, 2> errors{MpInterval(), MpInterval()};
  /// Squared orders of the series that it took, times their words.
  double work = 0;

  [[nodiscard]] MpInterval error() const { return errors[0] + errors[1]; }
};

/// With errors below 2^`tolerance` if the part is small enough and `function` is smooth on it.
/// Along an axis where that fails, the polynomial is constant. `range` holds the values on the
/// part, and series start at `order`. The model is undefined if nothing bounds the function.
BoxModel box_model(const Expression& function, const PartEnclosure& part, const MpInterval& range,
                   long tolerance, std::size_t order);

} // namespace ecspline::detail
