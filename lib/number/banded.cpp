#include "number/banded.hpp"

#include "number/allowance.hpp"

#include <bit>

// Elimination in intervals would widen them at every row. So the solution is found in plain
// floating point, and its error is bounded afterwards by |residual| / (least eigenvalue). That
// eigenvalue is above s if A - s I has a factorization L D Lᵀ with a positive D, less the error of
// the factors.

namespace ecspline::detail {
namespace {

/// The products are exact, or else rounded outward.
FineBall times_power_of_two(const FineBall& a, long exponent) {
  return std::abs(exponent) <= 1000 ? scaled(a, std::ldexp(1.0, static_cast<int>(exponent)))
                                    : undefined(a);
}
MpInterval times_power_of_two(MpInterval a, long exponent) {
  mpfi_mul_2si(a.get(), a.get(), exponent);
  return a;
}

/// One number in or near `a`. Fill that decays is dropped before it gets subnormal, and slow.
FineBall point_near(const FineBall& a) {
  return std::abs(a.high) < 0x1p-400 ? FineBall{} : FineBall{a.high, a.low, 0};
}
MpInterval point_near(MpInterval a) {
  mpfr_set(&a.get()->right, a.lower(), MPFR_RNDN);
  // MPFI writes zero as [+0, -0].
  if (mpfr_zero_p(a.upper()) != 0) {
    mpfi_set_ui(a.get(), 0);
  }
  return a;
}

long ceil_log2(std::size_t count) {
  return static_cast<long>(std::bit_width(count - 1));
}

/// L D Lᵀ, of exact numbers: D on the diagonal and L below it.
template <class T>
struct BandFactors {
  SymmetricBand<T> entries;
  /// No entry of A - s I - L D Lᵀ is above 2 to this power in size.
  long error_exponent = std::numeric_limits<int>::min();
};

/// Nothing unless D is positive. The error is bounded only if `shift` is given.
template <class T>
std::optional<BandFactors<T>> factorized(const SymmetricBand<T>& matrix,
                                         const std::optional<T>& shift, const Monitor& monitor) {
  BandFactors<T> factors{matrix};
  SymmetricBand<T>& l = factors.entries;
  std::vector<T> inverse_pivots;
  inverse_pivots.reserve(matrix.size());
  std::vector<T> row_times_d;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    report_now_and_then(monitor, shift ? "proving the solution" : "solving", i, matrix.size());
    const std::size_t first = l.first_column(i);
    row_times_d.clear();
    for (std::size_t j = first; j <= i; ++j) {
      ProductSum<T> sum(j == i && shift ? l(i, i) - *shift : l(i, j));
      for (std::size_t k = std::max(first, l.first_column(j)); k < j; ++k) {
        sum.subtract(row_times_d[k - first], l(j, k));
      }
      const T rest = sum.take();
      l(i, j) = point_near(j == i ? rest : rest * inverse_pivots[j]);
      row_times_d.push_back(j == i ? l(i, i) : l(i, j) * l(j, j));
      if (shift) {
        factors.error_exponent =
            std::max(factors.error_exponent, magnitude_exponent(rest - row_times_d.back()));
      }
    }
    if (sign(l(i, i)) != Sign::positive) {
      return std::nullopt;
    }
    inverse_pivots.push_back(reciprocal(l(i, i)));
  }
  return factors;
}

/// Overwrites one column of `x` with a guess of the solution for it.
template <class T>
void substitute(const SymmetricBand<T>& l, Matrix<T>& x, std::size_t column) {
  for (std::size_t i = 0; i < l.size(); ++i) {
    ProductSum<T> sum(x(i, column));
    for (std::size_t k = l.first_column(i); k < i; ++k) {
      sum.subtract(l(i, k), x(k, column));
    }
    x(i, column) = point_near(sum.take());
  }
  for (std::size_t i = 0; i < l.size(); ++i) {
    x(i, column) = x(i, column) / l(i, i);
  }
  for (std::size_t i = l.size(); i-- > 0;) {
    x(i, column) = point_near(x(i, column));
    for (std::size_t k = l.first_column(i); k < i; ++k) {
      x(k, column) = x(k, column) - l(i, k) * x(i, column);
    }
  }
}

/// An e for which every eigenvalue is proved to be above 2^e. None is above the least pivot.
template <class T>
std::optional<long> eigenvalue_exponent(const SymmetricBand<T>& matrix, long pivot_exponent,
                                        const Monitor& monitor) {
  const T one = constant(matrix(0, 0), 1);
  for (long gap = 8;; gap *= 2) {
    const long exponent = pivot_exponent - gap;
    const auto factors =
        factorized(matrix, std::optional(times_power_of_two(one, exponent + 1)), monitor);
    // The norm of the error is at most its largest entry times the size, and must be at most half
    // the shift. A lower shift would only make that harder.
    if (factors) {
      return factors->error_exponent + ceil_log2(matrix.size()) <= exponent
                 ? std::optional(exponent)
                 : std::nullopt;
    }
    if (-exponent > precision(one)) {
      return std::nullopt;
    }
  }
}

/// Overwrites one column of `b` with b - A x, and returns the exponent of a bound of its entries.
template <class T>
long residual_exponent(const SymmetricBand<T>& matrix, const Matrix<T>& x, Matrix<T>& b,
                       std::size_t column) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    ProductSum<T> sum(b(i, column));
    sum.subtract(matrix(i, i), x(i, column));
    for (std::size_t k = matrix.first_column(i); k < i; ++k) {
      sum.subtract(matrix(i, k), x(k, column));
      b(k, column) = b(k, column) - matrix(i, k) * x(i, column);
    }
    b(i, column) = sum.take();
  }
  long exponent = magnitude_exponent(b(0, column));
  for (std::size_t i = 1; i < matrix.size(); ++i) {
    exponent = std::max(exponent, magnitude_exponent(b(i, column)));
  }
  return exponent;
}

/// Multiplies row i by 2 to the power of scales[i].
template <class T>
Matrix<T> scaled_rows(Matrix<T> rows, const std::vector<long>& scales) {
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    for (std::size_t c = 0; c < rows.columns(); ++c) {
      rows(i, c) = times_power_of_two(std::move(rows(i, c)), scales[i]);
    }
  }
  return rows;
}

/// What is known of S A S, where the diagonal S makes its diagonal near 1, so that short intervals
/// and small weights cost no bits.
template <class T>
struct ProvedBand {
  /// The exponents of S.
  std::vector<long> scales;
  SymmetricBand<T> factors;
  /// Every eigenvalue is above 2 to this power.
  long least;

  [[nodiscard]] Matrix<T> guess(Matrix<T> scaled_sides, const Monitor& monitor) const {
    for (std::size_t c = 0; c < scaled_sides.columns(); ++c) {
      poll(monitor);
      substitute(factors, scaled_sides, c);
    }
    return scaled_sides;
  }

  /// The solution for A, from a guess for S A S whose column c is off by at most 2^errors[c].
  [[nodiscard]] std::optional<Matrix<T>> enclosure(Matrix<T> x,
                                                   const std::vector<long>& errors) const {
    const T unit = symmetric_hull(constant(x(0, 0), 1));
    for (std::size_t c = 0; c < x.columns(); ++c) {
      const T error = times_power_of_two(unit, errors[c]);
      for (std::size_t i = 0; i < x.rows(); ++i) {
        x(i, c) = times_power_of_two(x(i, c) + error, scales[i]);
      }
    }
    return all_defined(x) ? std::optional(std::move(x)) : std::nullopt;
  }

  static bool all_defined(const Matrix<T>& x) {
    return std::all_of(x.data(), x.data() + x.rows() * x.columns(),
                       [](const T& entry) { return is_defined(entry); });
  }
};

/// Overwrites `matrix` with S A S. Nothing unless that is proved positive definite.
template <class T>
std::optional<ProvedBand<T>> proved_band(SymmetricBand<T>& matrix, const Monitor& monitor) {
  std::vector<long> scales(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    if (sign(matrix(i, i)) != Sign::positive) {
      return std::nullopt;
    }
    scales[i] = -magnitude_exponent(matrix(i, i)) / 2;
    for (std::size_t j = matrix.first_column(i); j <= i; ++j) {
      matrix(i, j) = times_power_of_two(std::move(matrix(i, j)), scales[i] + scales[j]);
    }
  }
  std::optional<BandFactors<T>> factors = factorized<T>(matrix, std::nullopt, monitor);
  if (!factors) {
    return std::nullopt;
  }
  long pivot_exponent = 0;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    pivot_exponent = std::min(pivot_exponent, magnitude_exponent(factors->entries(i, i)));
  }
  const std::optional<long> least = eigenvalue_exponent(matrix, pivot_exponent, monitor);
  if (!least) {
    return std::nullopt;
  }
  return ProvedBand<T>{std::move(scales), std::move(factors->entries), *least};
}

} // namespace

template <class T>
std::optional<Matrix<T>> solve_positive_definite(SymmetricBand<T> matrix, Matrix<T> right_sides,
                                                 const Monitor& monitor) {
  const std::optional<ProvedBand<T>> band = proved_band(matrix, monitor);
  if (!band) {
    return std::nullopt;
  }
  right_sides = scaled_rows(std::move(right_sides), band->scales);
  Matrix<T> x = band->guess(right_sides, monitor);
  std::vector<long> errors(x.columns());
  for (std::size_t c = 0; c < x.columns(); ++c) {
    poll(monitor);
    // The Euclidean norm of the residual is at most its largest entry times the root of the size.
    errors[c] = residual_exponent(matrix, x, right_sides, c) + (ceil_log2(matrix.size()) + 1) / 2 -
                band->least;
  }
  return band->all_defined(right_sides) ? band->enclosure(std::move(x), errors) : std::nullopt;
}

template <class T>
std::optional<Matrix<T>>
solve_by_normal_equations(SymmetricBand<T> matrix, Matrix<T> right_sides,
                          const std::function<Misfit<T>(const Matrix<T>& x)>& misfit_of,
                          const Monitor& monitor) {
  const std::optional<ProvedBand<T>> band = proved_band(matrix, monitor);
  if (!band) {
    return std::nullopt;
  }
  const std::vector<long>& scales = band->scales;
  Matrix<T> x = band->guess(scaled_rows(std::move(right_sides), scales), monitor);
  // One step of refinement takes the misfit down to rounding errors.
  const Matrix<T> step =
      band->guess(scaled_rows(misfit_of(scaled_rows(x, scales)).gradient, scales), monitor);
  for (std::size_t k = 0; k < x.rows() * x.columns(); ++k) {
    x.data()[k] = point_near(x.data()[k] + step.data()[k]);
  }
  std::vector<long> errors;
  errors.reserve(x.columns());
  for (const T& sum : misfit_of(scaled_rows(x, scales)).squares) {
    if (!is_defined(sum)) {
      return std::nullopt;
    }
    // The error is at most the norm of the misfit over the least singular value of C S, which is
    // the root of the least eigenvalue. Adding 1 rounds the half up.
    errors.push_back((magnitude_exponent(sum) - band->least) / 2 + 1);
  }
  return band->enclosure(std::move(x), errors);
}

std::optional<std::size_t> first_zero_pivot(SymmetricBand<ExactRational> matrix,
                                            const Monitor& monitor) {
  // The entries become those of L D.
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = matrix.first_column(i); j <= i; ++j) {
      poll(monitor);
      for (std::size_t k = std::max(matrix.first_column(i), matrix.first_column(j)); k < j; ++k) {
        matrix(i, j) = matrix(i, j) - matrix(i, k) * matrix(j, k) / matrix(k, k);
      }
    }
    if (const Sign pivot = sign(matrix(i, i)); pivot != Sign::positive) {
      return pivot == Sign::zero ? std::optional(i) : std::nullopt;
    }
  }
  return std::nullopt;
}

template std::optional<Matrix<FineBall>> solve_positive_definite(SymmetricBand<FineBall>,
                                                                 Matrix<FineBall>, const Monitor&);
template std::optional<Matrix<MpInterval>>
solve_positive_definite(SymmetricBand<MpInterval>, Matrix<MpInterval>, const Monitor&);
template std::optional<Matrix<FineBall>>
solve_by_normal_equations(SymmetricBand<FineBall>, Matrix<FineBall>,
                          const std::function<Misfit<FineBall>(const Matrix<FineBall>&)>&,
                          const Monitor&);
template std::optional<Matrix<MpInterval>>
solve_by_normal_equations(SymmetricBand<MpInterval>, Matrix<MpInterval>,
                          const std::function<Misfit<MpInterval>(const Matrix<MpInterval>&)>&,
                          const Monitor&);

} // namespace ecspline::detail
