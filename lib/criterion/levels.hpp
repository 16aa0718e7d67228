#pragma once

#include "number/square.hpp"
#include "spline/layout.hpp"

namespace ecspline::detail {

/// Walks up the levels of one interval.
template <class T>
class Levels {
public:
  Levels(const Matrix<T>& first, EndMultiplicities ends)
      : ends_(ends), order_(first.rows()), entries_(first), head_(first), tail_(first) {}

  [[nodiscard]] std::size_t order() const { return order_; }
  const T& operator()(std::size_t row, std::size_t column) const { return entries_(row, column); }

  /// Moves to the next level; false if there is none.
  ///
  /// With S = tail / total, S' - S = (tail' head - tail head') / (total total'). That form keeps
  /// its digits when S is close to 0 or to 1.
  bool advance() {
    if (order_ <= 1) {
      return false;
    }
    for (std::size_t h = 0; h < order_; ++h) {
      sum_row(h);
    }
    --order_;
    for (std::size_t h = 0; h < order_; ++h) {
      const T scale = tail_(h, 0) * tail_(h + 1, 0);
      for (std::size_t r = 0; r < order_; ++r) {
        if (ends_.structural_zero(order_, h, r)) {
          entries_(h, r) = constant(scale, 0);
          continue;
        }
        ProductSum<T> cross(tail_(h + 1, r + 1), head_(h, r + 1));
        cross.subtract(tail_(h, r + 1), head_(h + 1, r + 1));
        entries_(h, r) = cross.take() * scale;
      }
    }
    return true;
  }

  /// After advance(): Bernstein coefficient `row`, from 0 to order(), of the function in `column`.
  [[nodiscard]] T bernstein(std::size_t row, std::size_t column) const {
    return tail_(row, column + 1) * tail_(row, 0);
  }

private:
  /// The sums of a row before and from each column. Tail 0 is the reciprocal of the total.
  void sum_row(std::size_t h) {
    head_(h, 1) = entries_(h, 0);
    for (std::size_t r = 2; r < order_; ++r) {
      head_(h, r) = head_(h, r - 1) + entries_(h, r - 1);
    }
    tail_(h, order_ - 1) = entries_(h, order_ - 1);
    for (std::size_t r = order_ - 1; r-- > 0;) {
      tail_(h, r) = tail_(h, r + 1) + entries_(h, r);
    }
    tail_(h, 0) = reciprocal(tail_(h, 0));
  }

  EndMultiplicities ends_;
  std::size_t order_;
  Matrix<T> entries_;
  Matrix<T> head_;
  Matrix<T> tail_;
};

} // namespace ecspline::detail
