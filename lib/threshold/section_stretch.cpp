#include "threshold/section_stretch.hpp"

#include "expression/domain.hpp"
#include "section/section_validity.hpp"
#include "section/transfer.hpp"

namespace ecspline::detail {
namespace {

using Intervals = Environment<MpInterval>;

MpInterval thin_middle(const MpInterval& a) {
  MpInterval middle = undefined(a);
  if (is_defined(a)) {
    mpfi_mid(&middle.get()->left, a.get());
    mpfr_set(&middle.get()->right, middle.lower(), MPFR_RNDU);
  }
  return middle;
}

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

Position<MpInterval> position_of(const Patch& patch, const Intervals& environment,
                                 const Piece& piece) {
  const MpInterval& like = environment.like;
  const MpInterval t = evaluate(patch.length, environment) *
                       hull(constant(like, piece.begin), constant(like, piece.end));
  return {evaluate(patch.left, environment) + t, t};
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

bool has_no_double_zero(const Patch& patch, const Intervals& environment, long max_pieces,
                        long& pieces) {
  std::vector<Expression> conditions;
  for (const DomainCondition& condition : patch.form->conditions) {
    conditions.push_back(condition.value);
  }
  const auto settled = [&](const Piece& piece) {
    const Position<MpInterval> position = position_of(patch, environment, piece);
    return std::ranges::all_of(taylor_series(conditions, environment, position, 1),
                               [](const Series<MpInterval>& condition) {
                                 return is_nonzero(sign(condition.value())) ||
                                        (is_defined(condition) &&
                                         is_nonzero(sign(condition.coefficient(1))));
                               }) &&
           (patch.form->exponential() || wronskian_is_simple(patch, environment, position));
  };
  // Pieces much shorter than the stretch of the parameter would not help.
  const long max_depth = 8 + std::clamp(-width_exponent(environment.parameters[0].value), 0L, 256L);
  std::vector<Piece> open{Piece{}};
  for (long count = 0; !open.empty(); ++count, ++pieces) {
    const Piece piece = open.back();
    open.pop_back();
    if (settled(piece)) {
      continue;
    }
    if (count >= max_pieces || piece.depth >= max_depth) {
      return false;
    }
    open.push_back(piece.halves()[1]);
    open.push_back(piece.halves()[0]);
  }
  return true;
}

} // namespace ecspline::detail
