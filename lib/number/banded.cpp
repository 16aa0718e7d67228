#include "number/banded.hpp"

#include "number/monitoring.hpp"

#include <bit>

// Elimination in intervals would widen them at every row. So the solution is found in plain
// floating point, and its error is bounded afterwards by |residual| / (least eigenvalue). That
// eigenvalue is above s if A - s I has a factorization L D Lᵀ with a positive D, less the error of
// the factors.

namespace ecspline::detail {
namespace {

constexpr std::size_t rows_between_reports = 256;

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
    if (i % rows_between_reports == 0) {
      report(monitor, shift ? "proving the solution" : "solving", i, matrix.size());
    }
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

} // namespace

template <class T>
std::optional<Matrix<T>> solve_positive_definite(SymmetricBand<T> matrix, Matrix<T> right_sides,
                                                 const Monitor& monitor) {
  const std::size_t size = matrix.size();
  // S A S has a diagonal near 1, so that short intervals and small weights cost no bits.
  std::vector<long> scales(size);
  for (std::size_t i = 0; i < size; ++i) {
    if (sign(matrix(i, i)) != Sign::positive) {
      return std::nullopt;
    }
    scales[i] = -magnitude_exponent(matrix(i, i)) / 2;
    for (std::size_t j = matrix.first_column(i); j <= i; ++j) {
      matrix(i, j) = times_power_of_two(std::move(matrix(i, j)), scales[i] + scales[j]);
    }
    for (std::size_t c = 0; c < right_sides.columns(); ++c) {
      right_sides(i, c) = times_power_of_two(std::move(right_sides(i, c)), scales[i]);
    }
  }

  Matrix<T> x = right_sides;
  long pivot_exponent = 0;
  if (const auto factors = factorized<T>(matrix, std::nullopt, monitor)) {
    for (std::size_t c = 0; c < x.columns(); ++c) {
      poll(monitor);
      substitute(factors->entries, x, c);
    }
    for (std::size_t i = 0; i < size; ++i) {
      pivot_exponent = std::min(pivot_exponent, magnitude_exponent(factors->entries(i, i)));
    }
  } else {
    return std::nullopt;
  }
  const std::optional<long> least = eigenvalue_exponent(matrix, pivot_exponent, monitor);
  if (!least) {
    return std::nullopt;
  }

  const T unit = symmetric_hull(constant(matrix(0, 0), 1));
  for (std::size_t c = 0; c < x.columns(); ++c) {
    poll(monitor);
    // The Euclidean norm of the residual is at most its largest entry times the root of the size.
    const T error = times_power_of_two(unit, residual_exponent(matrix, x, right_sides, c) +
                                                 (ceil_log2(size) + 1) / 2 - *least);
    for (std::size_t i = 0; i < size; ++i) {
      x(i, c) = times_power_of_two(x(i, c) + error, scales[i]);
      if (!is_defined(x(i, c)) || !is_defined(right_sides(i, c))) {
        return std::nullopt;
      }
    }
  }
  return x;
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

} // namespace ecspline::detail
