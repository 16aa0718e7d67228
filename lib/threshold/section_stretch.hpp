#pragma once

#include "enclose/piece.hpp"
#include "number/allowance.hpp"
#include "section/transfer.hpp"
#include "threshold/guard.hpp"

// What can be said of a section for a whole stretch of the free parameter, which `environment`
// holds as an interval. It relies on the input being valid there.

namespace ecspline::detail {

/// Holds all points of a piece of the patch.
template <IntervalNumber T>
Position<T> position_of(const Patch& patch, const Environment<T>& environment, const Piece& piece) {
  const T& like = environment.like;
  const T t = evaluate(patch.length, environment) *
              hull(constant(like, piece.begin), constant(like, piece.end));
  return {evaluate(patch.left, environment) + t, t};
}

/// The matrix of a guard that is a Wronskian.
template <class T>
Matrix<T> wronskian_matrix(const Guard& guard, const Environment<T>& environment) {
  const SectionForm& form = *guard.patch->form;
  const T t = evaluate(guard.value, environment);
  return wronskian_part(form, basis_derivatives(form, environment,
                                                {evaluate(guard.patch->left, environment) + t, t}));
}

/// Whether the patch is short enough to be EC for a simple reason. This is what works where its
/// length tends to 0, and its determinants with it.
bool is_plainly_ec(const Patch& patch, const Environment<MpInterval>& environment);

/// Whether the Wronskian can have only simple zeros in the patch. Such a zero moves continuously
/// with the parameter, so it could only have come in through an end. The patch is halved at most
/// `depth` times, and the monitor is polled once for each piece.
bool has_no_double_zero(const Patch& patch, const Environment<MpInterval>& environment, long depth,
                        const Allowance& allowance);

} // namespace ecspline::detail
