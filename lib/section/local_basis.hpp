#pragma once

#include "number/square.hpp"
#include "section/transfer.hpp"

namespace ecspline::detail {

/// The Bernstein-like basis u_0 ... u_(n-1) of V on one interval. u_h has a zero of order h at the
/// left end and of order n - 1 - h at the right end. Its integral is 1, which makes it the
/// derivative of the section's transition function g_(h+2). Without integrals, its first non-zero
/// derivative at the left end is 1 instead.
template <class T>
struct LocalBasis {
  /// Lower triangular: column h is the jet of u_h at the left end.
  Matrix<T> left;
  Matrix<T> left_inverse;
  /// Lower triangular: column h is the jet of u_(n-1-h) at the right end.
  Matrix<T> right;
  /// Transfer::jets.
  Matrix<T> transfer;
  /// Roughly the largest real part of an exponent times the length; 0 if that is not known.
  double growth = 0;
  /// Empty, unless each column of `right` was divided by a factor of its own to keep it in range.
  /// Entry (q, k) below the diagonal is then that of column q over that of column k.
  Matrix<T> decay{};
};

/// What is asked of the sizes of the functions of a local basis.
enum class Scale : std::uint8_t {
  unit_integral,
  any, ///< Enough for the signs of jumps. It allows LocalBasis::decay.
};

/// Whether jets can be carried across many such intervals. Each costs about 3 bits a unit of
/// growth, against 2.3 (n - 2) bits for a step of knot removal.
inline bool is_mild(double growth, std::size_t n) {
  return growth <= std::clamp(0.75 * (static_cast<double>(n) - 2), 0.25, 16.0);
}

/// Whether even one transfer would lose more bits than the rest of the test does. The signs of
/// jumps are sought in doubles, where fewer bits can be spared.
inline bool is_steep(double growth, std::size_t n, Scale scale = Scale::unit_integral) {
  const auto order = static_cast<double>(n);
  return n > 1 && growth > std::max({scale == Scale::any ? 4.0 : 16.0, order, order * order / 16});
}

/// Entries are undefined if the basis is not proved to exist.
template <class T>
LocalBasis<T> local_basis(Transfer<T> transfer) {
  const std::size_t n = transfer.jets.rows();
  const T like = transfer.jets(0, 0);
  LocalBasis<T> basis{Matrix<T>::identity(n, like), Matrix<T>::zero(n, n, like),
                      Matrix<T>::zero(n, n, like), std::move(transfer.jets)};

  // Column operations that clear the low derivatives at the right end keep the zeros at the left.
  Matrix<T> storage = basis.transfer;
  for (std::size_t i = 0; i < n / 2; ++i) {
    storage.swap_rows(i, n - 1 - i);
  }
  const Square factors{storage.data(), n};
  factor_columns(factors);
  for (std::size_t h = n; h-- > 0;) {
    for (std::size_t k = h + 1; k < n; ++k) {
      basis.left(k, h) = reduced_entry(basis.left, factors, k, h);
    }
  }

  for (std::size_t h = 0; h < n; ++h) {
    const auto applied = [&](const Matrix<T>& functionals, std::size_t row) {
      return product_entry(functionals, basis.left, row, h, h, n);
    };
    const T scale = transfer.integral.rows() == 0 ? constant(like, 1)
                                                  : reciprocal(applied(transfer.integral, 0));
    for (std::size_t k = n - 1 - h; k < n; ++k) {
      basis.right(k, n - 1 - h) = applied(basis.transfer, k) * scale;
    }
    for (std::size_t k = h; k < n; ++k) {
      basis.left(k, h) = basis.left(k, h) * scale;
    }
  }
  invert_lower(Square{basis.left_inverse.data(), n}, basis.left, n);
  return basis;
}

/// For polynomials, u_h is n / length times a Bernstein polynomial, whose derivatives at the ends
/// are differences of its coefficients. That takes n^2 operations and loses no digits.
template <class T>
LocalBasis<T> polynomial_basis(std::size_t n, const T& length) {
  const Matrix<T> zero = Matrix<T>::zero(n, n, length);
  LocalBasis<T> basis{zero, zero, zero, polynomial_transfer(n, length).jets};
  const T inverse_length = reciprocal(length);
  std::vector<T> binomials(n, constant(length, 1));
  std::vector<T> inverse_scales;
  T scale = binomials[0];
  for (std::size_t k = 0; k < n; ++k) {
    scale = scale * constant(length, static_cast<long>(n - k)) * inverse_length;
    inverse_scales.push_back(reciprocal(scale));
    for (std::size_t h = k; h-- > 1;) {
      binomials[h] = binomials[h] + binomials[h - 1];
    }
    for (std::size_t h = 0; h <= k; ++h) {
      const T entry = scale * binomials[h];
      basis.left(k, h) = (k - h) % 2 == 0 ? entry : -entry;
      basis.right(k, h) = h % 2 == 0 ? entry : -entry;
      basis.left_inverse(k, h) = binomials[h] * inverse_scales[h];
    }
  }
  return basis;
}

} // namespace ecspline::detail
