#pragma once

#include "number/matrix.hpp"

#include <type_traits>

// Kernels on square blocks in place. `Order` is std::size_t, or Fixed<n> to unroll the loops.

namespace ecspline::detail {

template <std::size_t N>
using Fixed = std::integral_constant<std::size_t, N>;

/// A view of order * order numbers, stored by rows.
template <class T, class Order>
struct Square {
  T* entries;
  Order order;

  T& operator()(std::size_t row, std::size_t column) const { return entries[row * order + column]; }
};

template <class T, class Order>
Square(T*, Order) -> Square<T, Order>;

/// out = lower * in, in the first `rows` rows and `columns` columns. `in` is any function of a row
/// and a column, and `lower` is null for the identity.
template <class Out, class T, class In, class Rows, class Columns>
void connect(Out&& out, const Matrix<T>* lower, const In& in, Rows rows, Columns columns) {
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      if (lower != nullptr) {
        out(i, j) = product_entry(*lower, in, i, j, 0, i + 1);
      } else {
        out(i, j) = in(i, j);
      }
    }
  }
}

/// The product of two lower triangular blocks; entries above the diagonal are not touched.
template <class Out, class A, class B, class Order>
void multiply_triangles(const Out& out, const A& a, const B& b, Order count) {
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      out(i, j) = product_entry(a, b, i, j, j, i + 1);
    }
  }
}

template <class Out, class A, class B, class Order>
void multiply_square(const Out& out, const A& a, const B& b, Order count) {
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      out(i, j) = product_entry(a, b, i, j, 0, count);
    }
  }
}

/// Inverts the leading block of order `count`; entries above the diagonal are not touched.
template <class Out, class Lower>
void invert_lower(const Out& out, const Lower& lower, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    out(i, i) = reciprocal(lower(i, i));
    for (std::size_t j = 0; j < i; ++j) {
      out(i, j) = -(product_entry(lower, out, i, j, j, i) * out(i, i));
    }
  }
}

/// Adds multiples of earlier columns to each column of the leading block of `a`, to make it lower
/// triangular. Above the diagonal, `out` is left with scratch.
template <class Out, class A, class Order>
void reduce_to_lower(const Out& out, const A& a, Order count) {
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      out(i, j) = a(i, j);
    }
  }
  for (std::size_t k = 0; k + 1 < count; ++k) {
    const auto factor = -reciprocal(out(k, k));
    for (std::size_t j = k + 1; j < count; ++j) {
      out(k, j) = out(k, j) * factor;
      for (std::size_t i = k + 1; i < count; ++i) {
        add_product(out(i, j), out(i, k), out(k, j));
      }
    }
  }
}

/// Finds how much of its later columns to take from each column of `a` to make it upper triangular.
/// Leaves the multiplier of column k for column r at (k, r), and scratch in the rest.
template <class T, class Order>
void factor_columns(const Square<T, Order>& a) {
  const Order n = a.order;
  for (std::size_t k = n; k-- > 1;) {
    const auto reduce = [&](std::size_t row, std::size_t column) {
      if (k + 1 < n) {
        ProductSum<T> sum(a(row, column));
        for (std::size_t later = k + 1; later < n; ++later) {
          sum.subtract(a(later, column), a(row, later));
        }
        a(row, column) = sum.take();
      }
    };
    for (std::size_t row = 1; row <= k; ++row) {
      reduce(row, k);
    }
    const T inverse = reciprocal(a(k, k));
    for (std::size_t column = 0; column < k; ++column) {
      reduce(k, column);
      a(k, column) = a(k, column) * inverse;
    }
  }
}

/// Entry (row, column) of `a` after the column operations of `factors`, given its later columns.
template <class T, class Order, class A>
T reduced_entry(const A& a, const Square<T, Order>& factors, std::size_t row, std::size_t column) {
  ProductSum<T> sum(a(row, column));
  for (std::size_t k = column + 1; k < factors.order; ++k) {
    sum.subtract(factors(k, column), a(row, k));
  }
  return sum.take();
}

} // namespace ecspline::detail
