#pragma once

#include "number/exact_rational.hpp"
#include "number/fine_ball.hpp"
#include "number/matrix.hpp"
#include "number/mp_interval.hpp"

#include <ecspline/monitor.hpp>

#include <functional>

namespace ecspline::detail {

/// A symmetric matrix whose entry (i, j) is zero unless |i - j| < width. In a cyclic one that
/// distance is taken around the circle.
template <class T>
class SymmetricBand {
public:
  /// Zero. The size and the width are at least 1.
  SymmetricBand(std::size_t size, std::size_t width, bool cyclic, const T& like)
      : width_(width), full_rows_from_(cyclic ? size - std::min(size, width - 1) : size) {
    starts_.reserve(size + 1);
    starts_.push_back(0);
    for (std::size_t row = 0; row < size; ++row) {
      starts_.push_back(starts_.back() + row + 1 - first_column(row));
    }
    entries_.assign(starts_.back(), constant(like, 0));
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// A row is stored from here to the diagonal. Elimination fills nothing outside that.
  [[nodiscard]] std::size_t first_column(std::size_t row) const {
    return row < width_ || row >= full_rows_from_ ? 0 : row + 1 - width_;
  }

  /// (i, j) and (j, i) are one and the same entry, which must be inside the band.
  T& operator()(std::size_t i, std::size_t j) { return entries_[position(i, j)]; }
  const T& operator()(std::size_t i, std::size_t j) const { return entries_[position(i, j)]; }

private:
  [[nodiscard]] std::size_t position(std::size_t i, std::size_t j) const {
    return i >= j ? starts_[i + 1] - 1 - (i - j) : starts_[j + 1] - 1 - (j - i);
  }

  std::size_t width_;
  std::size_t full_rows_from_;
  std::vector<std::size_t> starts_;
  std::vector<T> entries_;
};

/// Encloses X in A X = B, for every symmetric A in `matrix` and B in `right_sides`. Nothing unless
/// every such A is proved positive definite. Time is linear in the size, and the bits that it loses
/// follow the condition of A, not the size. T is MpInterval or FineBall.
template <class T>
std::optional<Matrix<T>> solve_positive_definite(SymmetricBand<T> matrix, Matrix<T> right_sides,
                                                 const Monitor& monitor);

/// How far C X is from D, for one X.
template <class T>
struct Misfit {
  /// Cᵀ (D - C X).
  Matrix<T> gradient;
  /// The sum of squares of each column of D - C X.
  std::vector<T> squares;
};

/// Encloses X in C X = D, for a square C, from `matrix` = Cᵀ C and `right_sides` = Cᵀ D. It loses
/// half as many bits as solve_positive_definite does on those.
template <class T>
std::optional<Matrix<T>>
solve_by_normal_equations(SymmetricBand<T> matrix, Matrix<T> right_sides,
                          const std::function<Misfit<T>(const Matrix<T>& x)>& misfit_of,
                          const Monitor& monitor);

/// For a positive semidefinite matrix: the first column that is a combination of those before it.
/// Nothing if there is none, or if the numbers outgrow their limit before it.
std::optional<std::size_t> first_zero_pivot(SymmetricBand<ExactRational> matrix,
                                            const Monitor& monitor);

} // namespace ecspline::detail
