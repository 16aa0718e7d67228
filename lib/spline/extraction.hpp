#pragma once

#include "number/ball.hpp"
#include "spline/knot_removal.hpp"
#include "spline/transitions.hpp"

namespace ecspline::detail {

enum class Solver : std::uint8_t { knot_removal, transitions };

/// Knot removal is the cheaper solver and loses fewer bits, except on long runs of knots at which
/// no function starts or ends.
template <class T>
Solver choose_solver(const Chain<T>& chain) {
  return chain.has_long_run() ? Solver::transitions : Solver::knot_removal;
}

/// Level 0 on every interval of a chain, as far as it exists: the derivatives of the transition
/// functions in the local bases.
template <class T>
class Extraction {
public:
  /// Borrows `chain` and `monitor`.
  Extraction(const Chain<T>& chain, Solver solver, const Allowance& allowance);

  /// A jump can be zero in an unsuitable space whose functions exist. This solves again, one by
  /// one, the functions that knot removal left undefined.
  void repair();

  /// Entry (h, r) is the coefficient of the section's g_(h+2) in the r-th transition function that
  /// is not constant on the interval. The structural zeros are exact.
  [[nodiscard]] const Matrix<T>& level(std::size_t interval) const { return levels_[interval]; }

  /// For each interval, the values at its left end of the functions in its columns.
  [[nodiscard]] std::vector<std::vector<T>> left_values() const {
    std::vector<T> risen(layout_->function_count(), chain_->zero());
    std::vector<std::vector<T>> values;
    for (std::size_t interval = 0; interval < levels_.size(); ++interval) {
      const T* const first = risen.data() + layout_->first(interval);
      values.emplace_back(first, first + order(interval));
      add_columns(interval, risen);
    }
    return values;
  }

  /// The first divisor of knot removal that was not proved non-zero.
  [[nodiscard]] const std::optional<T>& open_divisor() const { return open_divisor_; }
  /// The functions that the solver of transitions proved not to exist.
  [[nodiscard]] const std::vector<std::size_t>& singular() const { return singular_; }

private:
  [[nodiscard]] std::size_t order(std::size_t interval) const { return layout_->order(interval); }

  void add_columns(std::size_t interval, std::vector<T>& sums) const {
    for_each_entry(interval, [&](std::size_t row, std::size_t column) {
      T& sum = sums[layout_->first(interval) + column];
      sum = sum + levels_[interval](row, column);
    });
  }

  template <class Visit>
  void for_each_entry(std::size_t interval, Visit visit) const {
    const std::size_t n = order(interval);
    const EndMultiplicities ends = layout_->ends(interval);
    for (std::size_t row = 0; row < n; ++row) {
      for (std::size_t column = 0; column < n; ++column) {
        if (!ends.structural_zero(n, row, column)) {
          visit(row, column);
        }
      }
    }
  }

  void note_divisor(const T& divisor) {
    if (!open_divisor_ && !is_nonzero(sign(divisor))) {
      open_divisor_ = divisor;
    }
  }

  /// The ratios of each knot.
  std::vector<Matrix<T>> remove_knots() {
    std::vector<Matrix<T>> ratios(chain_->size() + 1);
    KnotRemoval<T> removal;
    removal.start(*chain_);
    for (std::size_t knot = 1; knot < chain_->size(); ++knot) {
      poll(*allowance_);
      if (const std::size_t ties = layout_->ties(knot); ties > 0) {
        removal.cross(*chain_, knot, ties, [&](std::size_t h, std::size_t k, const T& jump) {
          if (k < h) {
            note_divisor(jump);
          }
        });
        ratios[knot] = removal.last_ratios(ties);
      }
    }
    return ratios;
  }

  /// From right to left, with no subtraction in a suitable space. Indices count backwards, as in
  /// KnotRemoval. The upper triangular `later` gives the final functions on an interval from those
  /// that stood before its right knot was crossed.
  void multiply_out(const std::vector<Matrix<T>>& ratios) {
    Matrix<T> crossing;
    for (std::size_t interval = chain_->size(); interval-- > 0;) {
      poll(*allowance_);
      const std::size_t n = order(interval);
      Matrix<T> later = Matrix<T>::identity(n, chain_->zero());
      for (std::size_t q = 0; q < crossing.rows(); ++q) {
        std::copy_n(&crossing(q, 0), crossing.columns(), &later(q, 0));
      }
      const std::size_t ties = layout_->ties(interval);
      const std::size_t fresh = n - ties;
      Matrix<T> weights = Matrix<T>::zero(ties, ties, chain_->zero());
      right_weights([&](std::size_t q, std::size_t k) -> T& { return weights(q, k); },
                    ratios[interval], ties, ties);
      for_each_entry(interval, [&](std::size_t row, std::size_t column) {
        const std::size_t q = n - 1 - row;
        const std::size_t k = n - 1 - column;
        ProductSum<T> sum(q < fresh ? later(q, k) : chain_->zero());
        for (std::size_t j = fresh; j <= std::min(q, k); ++j) {
          sum.add(weights(q - fresh, j - fresh), later(j, k));
        }
        levels_[interval](row, column) = sum.take();
      });
      crossing = Matrix<T>::zero(ties, ties, chain_->zero());
      if (ties > 0) {
        // The product of two upper triangles, as the transpose of that of two lower ones.
        const Matrix<T> left = left_weights(ratios[interval]);
        multiply_triangles(
            [&](std::size_t k, std::size_t q) -> T& { return crossing(q, k); },
            [&](std::size_t k, std::size_t j) -> const T& { return later(fresh + j, fresh + k); },
            [&](std::size_t j, std::size_t q) -> const T& { return left(q, j); }, ties);
      }
    }
  }

  /// Scales each function to rise by 1. One whose integral is zero does not exist.
  void normalise() {
    scales_.assign(layout_->function_count(), chain_->zero());
    for (std::size_t interval = 0; interval < levels_.size(); ++interval) {
      add_columns(interval, scales_);
    }
    for (T& scale : scales_) {
      note_divisor(scale);
      scale = reciprocal(scale);
    }
    for (std::size_t interval = 0; interval < levels_.size(); ++interval) {
      for_each_entry(interval, [&](std::size_t row, std::size_t column) {
        T& entry = levels_[interval](row, column);
        entry = entry * scales_[layout_->first(interval) + column];
      });
    }
  }

  template <class Wanted>
  void solve_each(Wanted wanted) {
    const BernsteinFrames<T> frames(*chain_);
    for (std::size_t function = 0; function < layout_->function_count(); ++function) {
      if (!wanted(function)) {
        continue;
      }
      const Support support = layout_->support(function);
      const Transition<T> solved = frames.solve(support, *allowance_);
      if (solved.proved_singular) {
        singular_.push_back(function);
      }
      for (std::size_t interval = support.begin; interval < support.end; ++interval) {
        const std::size_t n = order(interval);
        const std::size_t column = function - layout_->first(interval);
        const Matrix<T> found = solved.coefficients.empty()
                                    ? Matrix<T>(n, 1, undefined(chain_->zero()))
                                    : frames.column(solved, support, interval);
        for (std::size_t row = 0; row < n; ++row) {
          if (!layout_->ends(interval).structural_zero(n, row, column)) {
            levels_[interval](row, column) = found(row, 0);
          }
        }
      }
    }
  }

  const Chain<T>* chain_;
  const Layout* layout_;
  const Allowance* allowance_;
  std::vector<Matrix<T>> levels_;
  std::vector<T> scales_;
  std::optional<T> open_divisor_;
  std::vector<std::size_t> singular_;
};

template <class T>
Extraction<T>::Extraction(const Chain<T>& chain, Solver solver, const Allowance& allowance)
    : chain_(&chain), layout_(&chain.layout()), allowance_(&allowance) {
  levels_.reserve(chain.size());
  for (std::size_t interval = 0; interval < chain.size(); ++interval) {
    levels_.push_back(Matrix<T>::zero(order(interval), order(interval), chain.zero()));
  }
  if (solver == Solver::transitions) {
    solve_each([](std::size_t /*function*/) { return true; });
  } else {
    multiply_out(remove_knots());
    normalise();
  }
}

template <class T>
void Extraction<T>::repair() {
  if (open_divisor_) {
    solve_each([&](std::size_t function) { return !is_defined(scales_[function]); });
  }
}

extern template class Extraction<Ball>;
extern template class Extraction<MpInterval>;

} // namespace ecspline::detail
