#include "threshold/section_stretch.hpp"

#include "enclose/subdivide.hpp"
#include "number/budget.hpp"
#include "number/interval_ends.hpp"
#include "section/transfer.hpp"

namespace ecspline::detail {
namespace {

using Intervals = Environment<MpInterval>;

/// The rows of derivatives of the basis of V, from order 0 to `order`, all over a piece, times the
/// inverse of the Wronskian matrix at one point. That change of basis keeps the enclosures tight.
Matrix<MpInterval> balanced_derivatives(const Patch& patch, const Intervals& environment,
                                        const Position<MpInterval>& position, std::size_t order) {
  const SectionForm& form = *patch.form;
  Intervals centre = environment;
  centre.parameters[0].value = thin_middle(centre.parameters[0].value);
  const Matrix<MpInterval> at_centre = wronskian_part(
      form, basis_derivatives(form, centre, {thin_middle(position.x), thin_middle(position.t)}));
  return derivative_matrix(form.functions, environment, position, order + form.derivative)
             .block(form.derivative, 0, order + 1, form.dimension) *
         solve(at_centre, Matrix<MpInterval>::identity(form.dimension, environment.like));
}

/// The derivative of a Wronskian is the determinant with the next derivatives in its last row.
bool wronskian_is_simple(const Patch& patch, const Intervals& environment,
                         const Position<MpInterval>& position) {
  const std::size_t n = patch.form->dimension;
  Matrix<MpInterval> rows = balanced_derivatives(patch, environment, position, n);
  if (is_nonzero(sign(determinant(rows.block(0, 0, n, n))))) {
    return true;
  }
  rows.swap_rows(n - 1, n);
  return is_nonzero(sign(determinant(rows.block(0, 0, n, n))));
}

} // namespace

bool is_plainly_ec(const Patch& patch, const Intervals& environment) {
  if (patch.form->exponential()) {
    const MpInterval length = evaluate(patch.length, environment);
    return std::ranges::all_of(patch.form->exponents, [&](const Exponent& exponent) {
      const MpInterval turn = symmetric_hull(evaluate(exponent.imaginary, environment) * length);
      return sign(pi(length) - turn) == Sign::positive;
    });
  }
  // The pivots are the quotients of the Wronskians of the first k functions: Pólya's criterion.
  const std::size_t n = patch.form->dimension;
  Matrix<MpInterval> rows =
      balanced_derivatives(patch, environment, position_of(patch, environment, {}), n - 1);
  for (std::size_t k = 0; k < n; ++k) {
    if (sign(rows(k, k)) != Sign::positive) {
      return false;
    }
    eliminate_below(rows, k);
  }
  return true;
}

bool has_no_double_zero(const Patch& patch, const Intervals& environment, long depth,
                        const Allowance& allowance) {
  const auto visit = [&](const Piece& piece) {
    return wronskian_is_simple(patch, environment, position_of(patch, environment, piece))
               ? Step<Piece>::settled()
               : Step<Piece>::cut(piece.halves());
  };
  return subdivide(Piece{}, {budget::stretch_cuts, depth}, allowance, visit).complete();
}

} // namespace ecspline::detail
