#pragma once

#include "number/allowance.hpp"
#include "number/elimination.hpp"
#include "number/mp_interval.hpp"
#include "spline/chain.hpp"

#include <span>

// The solver of Beccari and Casciola: each transition function from a system of its own. It costs
// n times as much as knot removal, but exchanges rows, and so succeeds whenever the function
// exists.

namespace ecspline::detail {

/// What a basis of the splines on one stretch does at its ends, a column for each function.
///
/// Row 0 holds the values. The first k rows after it vanish exactly when the first k derivatives
/// do.
template <class T>
struct Frame {
  Matrix<T> left;
  Matrix<T> right;
  /// What the first rows of the next frame's `left` must equal.
  Matrix<T> passed;
};

template <class T>
struct Transition {
  /// A column for each frame; none unless the function is proved to exist.
  std::vector<Matrix<T>> coefficients{};
  bool proved_singular = false;
};

/// The function that rises from 0 to 1 across `frames`, with the zeros of `support`.
template <class T>
Transition<T> solve_transition(std::span<const Frame<T>> frames, const Support& support,
                               const Allowance& allowance) {
  const T zero = constant(frames[0].left(0, 0), 0);
  // The system is block bidiagonal. Each step eliminates one frame's unknowns, from rows whose
  // columns are those, the next frame's, and for the last frame the right-hand side.
  Matrix<T> carried = frames[0].left.block(0, 0, support.left_order + 1, frames[0].left.columns());
  std::vector<Matrix<T>> pivot_rows;
  std::vector<std::vector<std::size_t>> orders(frames.size());
  for (std::size_t k = 0; k < frames.size(); ++k) {
    poll(allowance);
    const bool last = k + 1 == frames.size();
    const std::size_t own = frames[k].left.columns();
    const std::size_t next = last ? 1 : frames[k + 1].left.columns();
    const Matrix<T>& outgoing = last ? frames[k].right : frames[k].passed;
    const std::size_t added = last ? support.right_order + 1 : outgoing.rows();
    Matrix<T> rows(carried.rows() + added, own + next, zero);
    for (std::size_t i = 0; i < carried.rows(); ++i) {
      std::copy_n(&carried(i, 0), own, &rows(i, 0));
    }
    for (std::size_t i = 0; i < added; ++i) {
      std::copy_n(&outgoing(i, 0), own, &rows(carried.rows() + i, 0));
      for (std::size_t j = 0; j < next; ++j) {
        rows(carried.rows() + i, own + j) =
            last ? constant(zero, i == 0 ? -1 : 0) : -frames[k + 1].left(i, j);
      }
    }
    // Rows that prescribe zeros come first and the row of values last, or else the tiny
    // coefficients of steep functions would come out as differences from 1.
    const auto row = [&](std::size_t i) { return rows.data() + i * rows.columns(); };
    std::rotate(row(carried.rows()), row(carried.rows() + 1), row(rows.rows()));
    if (last) {
      std::rotate(row(0), row(carried.rows()), row(rows.rows() - 1));
    }
    const Elimination done =
        eliminate(rows, own, &orders[k],
                  {.in_order = last ? rows.rows() - 1 : carried.rows(), .spare_last = true});
    if (done.pivots < own) {
      return {.proved_singular = done.dependent};
    }
    carried = rows.block(own, own, rows.rows() - own, next);
    pivot_rows.push_back(rows.block(0, 0, own, own + next));
  }

  Transition<T> result{std::vector<Matrix<T>>(frames.size())};
  const Matrix<T> one(1, 1, constant(zero, 1));
  for (std::size_t k = frames.size(); k-- > 0;) {
    const Matrix<T>& rows = pivot_rows[k];
    const Matrix<T>& next = k + 1 == frames.size() ? one : result.coefficients[k + 1];
    const std::size_t own = rows.rows();
    std::vector<T> unknowns(own, zero);
    unknowns.insert(unknowns.end(), next.data(), next.data() + next.rows());
    substitute_back(rows, own, unknowns);
    result.coefficients[k] = Matrix<T>(own, 1, zero);
    for (std::size_t j = 0; j < own; ++j) {
      result.coefficients[k](orders[k][j], 0) = std::move(unknowns[j]);
    }
  }
  return result;
}

extern template Transition<MpInterval> solve_transition(std::span<const Frame<MpInterval>>,
                                                        const Support&, const Allowance&);

/// The frames of a chain in its local bases. An interval is a stretch of its own unless jets are
/// carried into it. The unknowns are a function's value and coefficients where the stretch begins,
/// or on a long stretch its jet there, in which less cancels at the far end.
template <class T>
class BernsteinFrames {
public:
  /// Borrows `chain`.
  explicit BernsteinFrames(const Chain<T>& chain) : chain_(&chain), continued_(chain.size()) {
    for (std::size_t begin = 0, end = 1; begin < chain.size(); begin = end++) {
      while (end < chain.size() && chain.carries(end)) {
        ++end;
      }
      frame_of_.resize(end, frames_.size());
      frames_.push_back(chain.layout().order(begin) == 0 ? Frame<T>{} : frame(begin, end));
    }
  }

  [[nodiscard]] Transition<T> solve(const Support& support, const Allowance& allowance) const {
    const std::size_t first = frame_of_[support.begin];
    const std::size_t count = frame_of_[support.end - 1] + 1 - first;
    return solve_transition(std::span(frames_).subspan(first, count), support, allowance);
  }

  /// The coefficients of the derivative of a solved function, in the local basis of an interval.
  [[nodiscard]] Matrix<T> column(const Transition<T>& function, const Support& support,
                                 std::size_t interval) const {
    const Matrix<T>& own = function.coefficients[frame_of_[interval] - frame_of_[support.begin]];
    Matrix<T> first = own.block(1, 0, own.rows() - 1, 1);
    return continued_[interval].rows() > 0 ? continued_[interval] * first : first;
  }

private:
  /// The coefficients right of a knot, as far as they are tied to `jets` on its left.
  [[nodiscard]] Matrix<T> across(std::size_t knot, const Matrix<T>& jets, Matrix<T>& tied) const {
    const std::size_t ties = chain_->layout().ties(knot);
    tied = Matrix<T>(ties, jets.columns(), chain_->zero());
    Matrix<T> coefficients = tied;
    connect(tied, chain_->connection(knot), jets, ties, jets.columns());
    if (ties > 0) {
      connect(coefficients, &chain_->basis(knot).left_inverse, tied, ties, jets.columns());
    }
    return coefficients;
  }

  Frame<T> frame(std::size_t begin, std::size_t end) {
    const std::size_t n = chain_->layout().order(begin);
    const T one = constant(chain_->zero(), 1);
    const LocalBasis<T>& first = chain_->basis(begin);
    const auto with_values = [&](const std::vector<T>& values, const Matrix<T>& rows) {
      Matrix<T> result = Matrix<T>::zero(rows.rows() + 1, n + 1, one);
      result(0, 0) = one;
      std::ranges::copy(values, &result(0, 1));
      for (std::size_t i = 0; i < rows.rows(); ++i) {
        std::copy_n(&rows(i, 0), n, &result(i + 1, 1));
      }
      return result;
    };
    Frame<T> frame{Matrix<T>::identity(n + 1, one), {}, {}};
    // Each function of a local basis has integral 1.
    std::vector<T> values(n, one);
    Matrix<T> jets(n, n, one);
    Matrix<T> tied;
    if (end - begin == 1) {
      Matrix<T> last_first = Matrix<T>::zero(n, n, one);
      for (std::size_t h = 0; h < n; ++h) {
        last_first(n - 1 - h, h) = one;
        for (std::size_t k = 0; k < n; ++k) {
          jets(k, h) = first.right(k, n - 1 - h);
        }
      }
      frame.right = with_values(values, last_first);
    } else {
      values.assign(n, chain_->zero());
      frame.left = with_values(values, first.left_inverse);
      for (std::size_t interval = begin; interval < end; ++interval) {
        continued_[interval] = interval > begin ? across(interval, jets, tied) : first.left_inverse;
        jets = interval > begin ? chain_->basis(interval).transfer * tied : first.transfer;
        for (std::size_t k = 0; k < n * n; ++k) {
          values[k % n] = values[k % n] + continued_[interval].data()[k];
        }
      }
      frame.right = with_values(values, jets);
    }
    if (end < chain_->size()) {
      frame.passed = with_values(values, across(end, jets, tied));
    }
    return frame;
  }

  const Chain<T>* chain_;
  std::vector<Frame<T>> frames_;
  std::vector<std::size_t> frame_of_;
  /// On a long stretch, the coefficients on each interval from the unknowns.
  std::vector<Matrix<T>> continued_;
};

} // namespace ecspline::detail
