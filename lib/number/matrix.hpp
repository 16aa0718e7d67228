#pragma once

#include "number/number.hpp"

#include <cassert>
#include <optional>
#include <utility>
#include <vector>

namespace ecspline::detail {

/// A small dense matrix, stored by rows.
template <class T>
class Matrix {
public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, const T& fill)
      : rows_(rows), columns_(columns), entries_(rows * columns, fill) {}

  static Matrix zero(std::size_t rows, std::size_t columns, const T& like) {
    return {rows, columns, constant(like, 0)};
  }

  static Matrix identity(std::size_t order, const T& like) {
    Matrix result = zero(order, order, like);
    for (std::size_t k = 0; k < order; ++k) {
      result(k, k) = constant(like, 1);
    }
    return result;
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  T& operator()(std::size_t row, std::size_t column) {
    assert(row < rows_ && column < columns_);
    return entries_[row * columns_ + column];
  }
  const T& operator()(std::size_t row, std::size_t column) const {
    assert(row < rows_ && column < columns_);
    return entries_[row * columns_ + column];
  }
  [[nodiscard]] T* data() { return entries_.data(); }
  [[nodiscard]] const T* data() const { return entries_.data(); }

  [[nodiscard]] Matrix block(std::size_t row, std::size_t column, std::size_t rows,
                             std::size_t columns) const {
    Matrix result;
    result.rows_ = rows;
    result.columns_ = columns;
    result.entries_.reserve(rows * columns);
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < columns; ++j) {
        result.entries_.push_back((*this)(row + i, column + j));
      }
    }
    return result;
  }

  [[nodiscard]] Matrix transposed() const {
    Matrix result = *this;
    std::swap(result.rows_, result.columns_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < columns_; ++j) {
        result(j, i) = (*this)(i, j);
      }
    }
    return result;
  }

  void swap_rows(std::size_t a, std::size_t b) {
    for (std::size_t j = 0; a != b && j < columns_; ++j) {
      std::swap((*this)(a, j), (*this)(b, j));
    }
  }

  void swap_columns(std::size_t a, std::size_t b) {
    for (std::size_t i = 0; a != b && i < rows_; ++i) {
      std::swap((*this)(i, a), (*this)(i, b));
    }
  }

private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> entries_;
};

/// Neither factor may be empty.
template <class T>
Matrix<T> operator*(const Matrix<T>& a, const Matrix<T>& b) {
  assert(a.columns() == b.rows());
  Matrix<T> result(a.rows(), b.columns(), a(0, 0));
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t j = 0; j < b.columns(); ++j) {
      result(i, j) = product_entry(a, b, i, j, 0, a.columns());
    }
  }
  return result;
}

} // namespace ecspline::detail
