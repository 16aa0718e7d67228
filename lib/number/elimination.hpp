#pragma once

#include "number/matrix.hpp"

#include <numeric>

namespace ecspline::detail {

/// Clears column `k` below the diagonal, in the columns right of it, with the pivot in place.
template <class T>
void eliminate_below(Matrix<T>& a, std::size_t k) {
  for (std::size_t i = k + 1; i < a.rows(); ++i) {
    const T factor = a(i, k) / a(k, k);
    for (std::size_t j = k + 1; j < a.columns(); ++j) {
      a(i, j) = a(i, j) - factor * a(k, j);
    }
  }
}

struct Elimination {
  /// The number of leading columns in which a pivot was proved non-zero.
  std::size_t pivots = 0;
  /// Of rows.
  bool odd_swaps = false;
  /// Whether the elimination stopped at exact zeros, which proves a square system singular.
  bool dependent = false;
};

struct RowPreference {
  /// These first rows, which must be zero in all further columns, are taken first and in order.
  std::size_t in_order = 0;
  /// The last row is taken only if no other has a pivot.
  bool spare_last = false;
};

/// Gaussian elimination with row exchanges on the first `columns` columns. Entries below the
/// pivots are left stale.
///
/// With `order`, those columns are exchanged too, and it gets the original place of each. That
/// leaves tiny entries for last, so that tiny unknowns come out as products and not as differences.
template <class T>
Elimination eliminate(Matrix<T>& a, std::size_t columns, std::vector<std::size_t>* order = nullptr,
                      RowPreference rows = {}) {
  if (order != nullptr) {
    order->resize(columns);
    std::iota(order->begin(), order->end(), 0);
  }
  Elimination result;
  for (std::size_t k = 0; k < columns; ++k) {
    std::optional<std::pair<std::size_t, std::size_t>> best;
    double best_score = 0;
    bool all_zero = true;
    for (std::size_t i = k; i < (k < rows.in_order ? k + 1 : a.rows()); ++i) {
      if (best && rows.spare_last && i + 1 == a.rows()) {
        break;
      }
      for (std::size_t j = k; j < (order != nullptr ? columns : k + 1); ++j) {
        const Sign candidate = sign(a(i, j));
        all_zero = all_zero && candidate == Sign::zero;
        if (is_nonzero(candidate) && (!best || pivot_score(a(i, j)) > best_score)) {
          best = {i, j};
          best_score = pivot_score(a(i, j));
        }
      }
    }
    if (!best) {
      result.dependent = all_zero;
      break;
    }
    const auto [row, column] = *best;
    a.swap_rows(k, row);
    result.odd_swaps = result.odd_swaps != (row != k);
    if (order != nullptr) {
      a.swap_columns(k, column);
      std::swap((*order)[k], (*order)[column]);
    }
    eliminate_below(a, k);
    ++result.pivots;
  }
  return result;
}

/// Solves the rows of an elimination for its first `pivots` unknowns, with all rows adding up to 0.
/// `x` holds the others, in the order of the columns.
template <class T>
void substitute_back(const Matrix<T>& rows, std::size_t pivots, std::vector<T>& x) {
  for (std::size_t i = pivots; i-- > 0;) {
    ProductSum<T> sum(constant(rows(i, i), 0));
    for (std::size_t j = i + 1; j < rows.columns(); ++j) {
      sum.subtract(rows(i, j), x[j]);
    }
    x[i] = sum.take() / rows(i, i);
  }
}

/// A solution of a x = 0, for a matrix with one row fewer than columns. It is undefined unless the
/// rows are proved independent.
template <class T>
Matrix<T> null_vector(Matrix<T> a) {
  Matrix<T> result(a.columns(), 1, undefined(a(0, 0)));
  std::vector<std::size_t> order;
  if (eliminate(a, a.columns(), &order).pivots == a.rows()) {
    std::vector<T> x(a.columns(), constant(a(0, 0), 1));
    substitute_back(a, a.rows(), x);
    for (std::size_t j = 0; j < x.size(); ++j) {
      result(order[j], 0) = std::move(x[j]);
    }
  }
  return result;
}

/// Bird's algorithm: no division, so it suits singular matrices and symbolic entries. Order^4.
template <class T>
T division_free_determinant(const Matrix<T>& a) {
  const std::size_t order = a.rows();
  Matrix<T> iterate = a;
  for (std::size_t step = 1; step < order; ++step) {
    Matrix<T> upper = Matrix<T>::zero(order, order, a(0, 0));
    T trace = upper(0, 0);
    for (std::size_t i = order; i-- > 0;) {
      upper(i, i) = -trace;
      trace = trace + iterate(i, i);
      for (std::size_t j = i + 1; j < order; ++j) {
        upper(i, j) = iterate(i, j);
      }
    }
    iterate = step + 1 < order ? upper * a : upper.block(0, 0, 1, order) * a.block(0, 0, order, 1);
  }
  return order % 2 == 1 ? iterate(0, 0) : -iterate(0, 0);
}

/// Stays defined near a singular matrix, unless a large block is left without a pivot.
template <class T>
T determinant(Matrix<T> a) {
  constexpr std::size_t largest_division_free = 12;
  const Elimination done = eliminate(a, a.rows());
  const std::size_t rest = a.rows() - done.pivots;
  T result = constant(a(0, 0), done.odd_swaps ? -1 : 1);
  if (done.dependent) {
    return constant(result, 0);
  }
  if (rest > largest_division_free) {
    return undefined(result);
  }
  for (std::size_t k = 0; k < done.pivots; ++k) {
    result = result * a(k, k);
  }
  if (rest == 0) {
    return result;
  }
  return result * division_free_determinant(a.block(done.pivots, done.pivots, rest, rest));
}

/// The X with a X = b. Its entries are undefined unless `a` is proved regular.
template <class T>
Matrix<T> solve(const Matrix<T>& a, const Matrix<T>& b) {
  const std::size_t order = a.rows();
  Matrix<T> both(order, order + b.columns(), a(0, 0));
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < both.columns(); ++j) {
      both(i, j) = j < order ? a(i, j) : b(i, j - order);
    }
  }
  Matrix<T> x(order, b.columns(), undefined(a(0, 0)));
  if (eliminate(both, order).pivots < order) {
    return x;
  }
  for (std::size_t i = order; i-- > 0;) {
    for (std::size_t j = 0; j < b.columns(); ++j) {
      ProductSum<T> sum(both(i, order + j));
      for (std::size_t k = i + 1; k < order; ++k) {
        sum.subtract(both(i, k), x(k, j));
      }
      x(i, j) = sum.take() / both(i, i);
    }
  }
  return x;
}

/// The X with X a = b.
template <class T>
Matrix<T> solve_from_right(const Matrix<T>& a, const Matrix<T>& b) {
  return solve(a.transposed(), b.transposed()).transposed();
}

} // namespace ecspline::detail
