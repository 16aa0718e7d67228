#pragma once

#include "expression/evaluate.hpp"
#include "number/elimination.hpp"
#include "section/section_form.hpp"

#include <cmath>

namespace ecspline::detail {

/// How the functions of V run across an interval. A jet is the column (v, v', ..., v^(n-1)).
template <class T>
struct Transfer {
  /// The jet at the right end from the jet at the left end.
  Matrix<T> jets;
  /// One row: the integral from the jet at the left end. Empty if antiderivatives are not known.
  Matrix<T> integral;
};

/// Column j holds the derivatives of order 0 to `order` of function j.
template <class T>
Matrix<T> derivative_matrix(const std::vector<Expression>& functions,
                            const Environment<T>& environment, const Position<T>& position,
                            std::size_t order) {
  Matrix<T> result(order + 1, functions.size(), environment.like);
  const std::vector<Series<T>> series = taylor_series(functions, environment, position, order);
  for (std::size_t j = 0; j < series.size(); ++j) {
    std::vector<T> derivatives = series[j].derivatives();
    for (std::size_t k = 0; k <= order; ++k) {
      result(k, j) = std::move(derivatives[k]);
    }
  }
  return result;
}

/// The Wronskian matrix of the basis of V, with the row of its antiderivatives on top if known.
template <class T>
Matrix<T> basis_derivatives(const SectionForm& form, const Environment<T>& environment,
                            const Position<T>& position) {
  return derivative_matrix(form.functions, environment, position,
                           form.dimension - 1 + form.derivative);
}

/// basis_derivatives at an end of the patch, which `position` is at, or what takes their place if
/// the section degenerates there.
template <class T>
Matrix<T> end_derivatives(const SectionForm& form, const Environment<T>& environment, End end,
                          const Position<T>& position) {
  const EndExpansion* expansion = form.degenerate_end(end);
  if (expansion == nullptr) {
    return basis_derivatives(form, environment, position);
  }
  const Matrix<Expression>& jets = expansion->jets;
  Matrix<T> result(jets.rows(), jets.columns(), environment.like);
  for (std::size_t k = 0; k < jets.rows() * jets.columns(); ++k) {
    result.data()[k] = evaluate(jets.data()[k], environment);
  }
  return result;
}

template <class T>
Matrix<T> wronskian_part(const SectionForm& form, const Matrix<T>& derivatives) {
  return derivatives.block(form.derivative, 0, form.dimension, form.dimension);
}

/// From basis_derivatives at both ends.
template <class T>
Transfer<T> transfer_between(const SectionForm& form, const Matrix<T>& left, Matrix<T> right) {
  const std::size_t n = form.dimension;
  for (std::size_t j = 0; form.derivative == 1 && j < n; ++j) {
    right(0, j) = right(0, j) - left(0, j);
  }
  const Matrix<T> both = solve_from_right(wronskian_part(form, left), right);
  return {wronskian_part(form, both), both.block(0, 0, form.derivative, n)};
}

/// The matrix of the Hermite determinant of one section with `zeros` conditions at the left end,
/// from 1 to n - 1.
template <class T>
Matrix<T> section_hermite_matrix(const Matrix<T>& jets, std::size_t zeros) {
  return jets.block(0, zeros, jets.rows() - zeros, jets.rows() - zeros);
}

/// Taylor's formula.
template <class T>
Transfer<T> polynomial_transfer(std::size_t n, const T& length) {
  Transfer<T> result{Matrix<T>::identity(n, length), Matrix<T>(1, n, length)};
  for (std::size_t k = 1; k < n; ++k) {
    const T& term = result.integral(0, k - 1);
    for (std::size_t i = 0; i + k < n; ++i) {
      result.jets(i, i + k) = term;
    }
    result.integral(0, k) = term * length / constant(length, static_cast<long>(k + 1));
  }
  return result;
}

/// The coefficients, lowest first, of z q(z), where q is the monic polynomial whose roots are the
/// exponents of V times `scale`.
template <class T>
std::vector<T> characteristic_polynomial(const SectionForm& form, const Environment<T>& environment,
                                         const T& scale) {
  const T zero = constant(scale, 0);
  std::vector<T> product;
  product.reserve(form.dimension + 2);
  product.push_back(zero);
  product.push_back(constant(scale, 1));
  for (const Exponent& exponent : form.exponents) {
    const T real = evaluate(exponent.real, environment) * scale;
    std::vector<T> lower_terms{-real};
    if (exponent.oscillates) {
      const T imaginary = evaluate(exponent.imaginary, environment) * scale;
      lower_terms = {square(real) + square(imaginary), -(real + real)};
    }
    for (std::size_t count = 0; count < exponent.multiplicity; ++count) {
      product.insert(product.begin(), lower_terms.size(), zero);
      for (std::size_t k = 1; k + 1 < product.size(); ++k) {
        ProductSum<T> sum(product[k]);
        for (std::size_t j = 0; j < lower_terms.size(); ++j) {
          if (k + lower_terms.size() - j < product.size()) {
            sum.add(lower_terms[j], product[k + lower_terms.size() - j]);
          }
        }
        product[k] = sum.take();
      }
    }
  }
  return product;
}

/// remainder = z * remainder modulo the monic `modulus`, whose constant term is 0.
template <class T>
void shift_modulo(std::vector<T>& remainder, const std::vector<T>& modulus) {
  const T top = remainder.back();
  for (std::size_t j = remainder.size() - 1; j > 0; --j) {
    ProductSum<T> sum(std::move(remainder[j - 1]));
    sum.subtract(top, modulus[j]);
    remainder[j] = sum.take();
  }
  remainder[0] = constant(top, 0);
}

/// Holds plus and minus |a|, or for a series the sum of those of its coefficients. The norm of a
/// product is at most the product of the norms.
template <class T>
auto absolute_sum(const T& a) {
  if constexpr (IntervalNumber<T>) {
    return symmetric_hull(a);
  } else {
    auto sum = symmetric_hull(a[0]);
    for (std::size_t k = 1; k < a.size(); ++k) {
      sum = sum + symmetric_hull(a[k]);
    }
    return sum;
  }
}

/// Also holds whatever differs from `a` by at most `bound` in that norm.
template <class T, IntervalNumber Bound>
T widened_by(const T& a, const Bound& bound) {
  if constexpr (IntervalNumber<T>) {
    return a + symmetric_hull(bound);
  } else {
    T error(symmetric_hull(bound), a.order());
    while (error.size() <= a.order()) {
      error.append(symmetric_hull(bound));
    }
    return a + error;
  }
}

/// The sum of |coefficient j| / reach^(count - j), over the first `count`.
template <class T, IntervalNumber Bound>
Bound weighted_norm(const std::vector<T>& coefficients, std::size_t count,
                    const Bound& inverse_reach) {
  Bound sum = constant(inverse_reach, 0);
  for (std::size_t j = 0; j < count; ++j) {
    sum = (sum + absolute_sum(coefficients[j])) * inverse_reach;
  }
  return sum;
}

/// exp(z length) modulo the monic `modulus`, whose constant term is 0. `step(k)` is length / k, and
/// `target(sum)` the exponent of a tail that is negligible beside the sum so far.
///
/// The weighted norm of the modulus must be at most 1. Multiplying by z then enlarges that of a
/// remainder at most `reach` times. `growth` is at least the reach times the norm of the length.
template <class T, IntervalNumber Bound, class StepOf, class Target>
std::vector<T> exponential_modulo(const std::vector<T>& modulus, const Bound& reach, long growth,
                                  const StepOf& step, const Target& target) {
  const std::size_t m = modulus.size() - 1;
  const Bound inverse_reach = reciprocal(reach);
  const long reach_exponent = magnitude_exponent(reach);
  const long last = 4 * (precision(reach) + growth) + 64;
  std::vector<T> term(m, constant(modulus[0], 0));
  term[0] = constant(modulus[0], 1);
  std::vector<T> sum = term;
  Bound tail = reach;
  for (long k = 1;; ++k) {
    shift_modulo(term, modulus);
    const T factor = step(k);
    for (std::size_t j = 1; j < m; ++j) {
      // With many powers among the generators, most of a term is zero.
      if constexpr (std::is_same_v<T, MpInterval>) {
        if (is_exactly_zero(term[j])) {
          continue;
        }
      }
      term[j] = term[j] * factor;
      sum[j] = sum[j] + term[j];
    }
    // From here on each term is at most half the last, so all of them add up to less than this one.
    if (k < static_cast<long>(m) || k < 2 * growth || k % 2 != 0) {
      continue;
    }
    // The top coefficient alone mostly shows that the tail is still too large.
    const long wanted = target(sum);
    const Bound top = absolute_sum(term.back());
    if (k > last || !is_defined(top) || magnitude_exponent(top) - reach_exponent <= wanted) {
      tail = weighted_norm(term, m, inverse_reach);
      if (k > last || !is_defined(tail) || magnitude_exponent(tail) <= wanted) {
        break;
      }
    }
  }
  for (std::size_t j = m - 1; j > 0; --j) {
    tail = tail * reach;
    sum[j] = widened_by(sum[j], tail);
  }
  return sum;
}

/// The transfer of a space closed under differentiation, with no cancellation however close its
/// exponents are. Empty if the interval is too long for that to be the better way.
///
/// In units of the length, the solution whose jet is unit vector j has, at 1, derivative i equal to
/// coefficient j of z^i exp(z) modulo the characteristic polynomial.
template <IntervalNumber T>
std::optional<Transfer<T>> series_transfer(const SectionForm& form,
                                           const Environment<T>& environment, const T& length) {
  const std::size_t m = form.dimension + 1;
  const std::vector<T> modulus = characteristic_polynomial(form, environment, length);
  // At a precision that is high for the order, the generators are cheaper unless the series is very
  // fast.
  const auto fits = [&](const T& inverse_reach) {
    return magnitude(weighted_norm(modulus, m, inverse_reach)) <= 1;
  };
  const long bits = precision(length);
  const long reach = fits(constant(length, 1)) ? 1 : 4;
  const T inverse_reach = reciprocal(constant(length, reach));
  const bool cheap = bits <= std::max(256L, static_cast<long>(4 * m * m * m));
  if (cheap ? reach > 1 && !fits(inverse_reach) : !fits(constant(length, bits))) {
    return std::nullopt;
  }

  // Term m - 1 is 1 / (m - 1)!, which is the size of the smallest coefficient.
  std::vector<T> row = exponential_modulo(
      modulus, constant(length, reach), reach,
      [&](long k) { return reciprocal(constant(length, k)); },
      [&](const std::vector<T>& sum) {
        return magnitude_exponent(sum.back()) - 1 - bits - 2 * static_cast<long>(m);
      });

  // Back from units of the length: entry (i, j) gains length^(j - i).
  std::vector<T> powers(2 * m - 1, constant(length, 1));
  const T inverse_length = reciprocal(length);
  for (std::size_t k = 1; k < m; ++k) {
    powers[m - 1 + k] = powers[m - 2 + k] * length;
    powers[m - 1 - k] = powers[m - k] * inverse_length;
  }
  Transfer<T> result{Matrix<T>(m - 1, m - 1, length), Matrix<T>(1, m - 1, length)};
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t j = 1; j < m; ++j) {
      (i == 0 ? result.integral(0, j - 1) : result.jets(i - 1, j - 1)) =
          row[j] * powers[m - 1 + j - i];
    }
    shift_modulo(row, modulus);
  }
  return result;
}

/// The transfer from the left knot `left` to `length` past it.
template <class T>
Transfer<T> section_transfer(const SectionForm& form, const Environment<T>& environment,
                             const T& left, const T& length) {
  if (form.polynomial()) {
    return polynomial_transfer(form.dimension, length);
  }
  if constexpr (IntervalNumber<T>) {
    if (form.exponential()) {
      if (std::optional<Transfer<T>> summed = series_transfer(form, environment, length)) {
        return std::move(*summed);
      }
    }
  }
  return transfer_between(form,
                          end_derivatives(form, environment, End::left, {left, constant(left, 0)}),
                          end_derivatives(form, environment, End::right, {left + length, length}));
}

template <class T>
Transfer<T> patch_transfer(const Patch& patch, const Environment<T>& environment) {
  const T length = evaluate(patch.length, environment);
  const T left = patch.form->uses_x() ? evaluate(patch.left, environment) : constant(length, 0);
  return section_transfer(*patch.form, environment, left, length);
}

// patch_basis.cpp compiles these once.
extern template Transfer<Ball> section_transfer(const SectionForm&, const Environment<Ball>&,
                                                const Ball&, const Ball&);
extern template Transfer<MpInterval> section_transfer(const SectionForm&,
                                                      const Environment<MpInterval>&,
                                                      const MpInterval&, const MpInterval&);
extern template Transfer<ExactRational> section_transfer(const SectionForm&,
                                                         const Environment<ExactRational>&,
                                                         const ExactRational&,
                                                         const ExactRational&);
extern template Transfer<Symbolic> section_transfer(const SectionForm&,
                                                    const Environment<Symbolic>&, const Symbolic&,
                                                    const Symbolic&);

} // namespace ecspline::detail
