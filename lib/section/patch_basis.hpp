#pragma once

#include "section/steep_basis.hpp"

namespace ecspline::detail {

/// Roughly |value|, to choose between ways of computing. Exact numbers, which lose nothing on any
/// way, give 0.
template <class T>
double rough_size(const T& value) {
  if constexpr (IntervalNumber<T>) {
    return magnitude(value);
  } else if constexpr (requires { value.derivatives(); }) {
    return rough_size(value.value());
  } else {
    return 0;
  }
}

/// LocalBasis::growth.
template <class T>
double growth_of(const SectionForm& form, const Environment<T>& environment, const T& length) {
  double growth = 0;
  for (const Exponent& exponent : form.exponents) {
    if (!exponent.real.is(0)) {
      growth = std::max(growth, rough_size(evaluate(exponent.real, environment) * length));
    }
  }
  return growth;
}

/// The local basis from the left knot `left` to `length` past it, by the way that loses least.
template <class T>
LocalBasis<T> section_basis(const SectionForm& form, const Environment<T>& environment,
                            const T& left, const T& length, Scale scale) {
  if (form.polynomial()) {
    return polynomial_basis(form.dimension, length);
  }
  const double growth = growth_of(form, environment, length);
  // A FineBall has no bits to spare for a transfer, and so counts more intervals as steep.
  const bool steep =
      is_steep(growth, form.dimension, std::is_same_v<T, FineBall> ? Scale::any : scale);
  LocalBasis<T> basis = steep ? SteepBasis(form, environment, length).solve(scale)
                              : local_basis(section_transfer(form, environment, left, length));
  basis.growth = growth;
  return basis;
}

template <class T>
LocalBasis<T> patch_basis(const Patch& patch, const Environment<T>& environment,
                          Scale scale = Scale::unit_integral) {
  const T length = evaluate(patch.length, environment);
  const T left = patch.form->uses_x() ? evaluate(patch.left, environment) : constant(length, 0);
  return section_basis(*patch.form, environment, left, length, scale);
}

extern template LocalBasis<Ball> section_basis(const SectionForm&, const Environment<Ball>&,
                                               const Ball&, const Ball&, Scale);
extern template LocalBasis<MpInterval> section_basis(const SectionForm&,
                                                     const Environment<MpInterval>&,
                                                     const MpInterval&, const MpInterval&, Scale);

} // namespace ecspline::detail
