#pragma once

#include "spline/chain.hpp"

#include <tuple>

// Joins the intervals of a chain from left to right, one condition at a time. See docs/proofs.md.
//
// At a knot with s conditions, functions are counted backwards: function k has a zero of order k
// there, seen from the left. Condition h replaces function k, for k from h down to 1, by itself
// plus ratio(h, k) times function k - 1, and function 0 by itself plus ratio(h, 0) times u_h of the
// next interval. The jump of function k at condition h has the sign (-1)^k in a suitable space, and
// then every ratio is positive.

namespace ecspline::detail {

inline Sign expected_sign(std::size_t function) {
  return function % 2 == 0 ? Sign::positive : Sign::negative;
}

/// A number that stands for a whole set of spaces, on which a jump may change sign. Where it cannot
/// divide by that jump, it multiplies function k by the jump's size instead. See docs/proofs.md.
template <class T>
concept ScalesFunctions = requires(const T& jump) {
  removal_weights(jump, jump, Sign::positive);
};

/// The leading block of order `count` of the lower triangular W. After a knot with `ties`
/// conditions, function k is the sum of W(q, k) u_(ties-1-q) on the next interval.
template <class Out, class Ratios>
void right_weights(const Out& out, const Ratios& ratios, std::size_t ties, std::size_t count,
                   const Ratios* scales = nullptr) {
  using T = std::decay_t<decltype(out(0, 0))>;
  for (std::size_t q = 0; q < count; ++q) {
    const std::size_t h = ties - 1 - q;
    out(q, 0) = ratios(h, 0);
    for (std::size_t step = 1; step <= q; ++step) {
      out(q, step) = ratios(h + step, step) * out(q, step - 1);
      for (std::size_t k = step - 1; k > 0; --k) {
        if constexpr (ScalesFunctions<T>) {
          out(q, k) = out(q, k) * (*scales)(h + step, k);
        }
        add_product<T>(out(q, k), ratios(h + step, k), out(q, k - 1));
      }
    }
  }
}

/// The upper triangular M: after the knot, function k is the sum of M(q, k) times the function q
/// from before it, left of the knot.
template <class T>
Matrix<T> left_weights(const Matrix<T>& ratios) {
  const std::size_t ties = ratios.rows();
  Matrix<T> out = Matrix<T>::identity(ties, ratios(0, 0));
  for (std::size_t q = 0; q < ties; ++q) {
    for (std::size_t h = q + 1; h < ties; ++h) {
      for (std::size_t k = h; k > q; --k) {
        add_product(out(q, k), ratios(h, k), out(q, k - 1));
      }
    }
  }
  return out;
}

/// Keeps its memory from one chain to the next.
template <class T>
class KnotRemoval {
public:
  void start(const Chain<T>& chain) {
    stride_ = chain.layout().largest_order();
    if (storage_.size() < slots * stride_ * stride_) {
      storage_.resize(slots * stride_ * stride_, chain.zero());
    }
    crossed_ = 0;
  }

  /// Imposes the `ties` conditions of `knot`, and calls `visit(h, k, jump)` for each jump. Knots
  /// come from left to right. One that is passed over leaves its intervals apart, which for a
  /// single condition changes only the scale of a function.
  template <class Ties, class Visit>
  void cross(const Chain<T>& chain, std::size_t knot, Ties ties, Visit visit) {
    View jets = arriving_jets(chain, knot, ties);
    if (chain.carries(knot)) {
      carry(chain, knot, jets, ties);
    }
    if (const Matrix<T>* connection = chain.connection(knot)) {
      multiply_triangles(slot(spare), *connection, jets, ties);
      jets = slot(spare);
    }
    // Row h gives coefficient h on the right from those of the functions on the left.
    const View jumps = slot(crossing);
    multiply_triangles(jumps, chain.basis(knot).left_inverse, jets, ties);

    const View ratio = slot(ratios);
    for (std::size_t h = 0; h < ties; ++h) {
      for (std::size_t earlier = 1; earlier < h; ++earlier) {
        for (std::size_t k = earlier; k > 0; --k) {
          if constexpr (ScalesFunctions<T>) {
            jumps(h, k) = jumps(h, k) * slot(scales)(earlier, k);
          }
          add_product(jumps(h, k), ratio(earlier, k), jumps(h, k - 1));
        }
      }
      for (std::size_t k = 0; k <= h; ++k) {
        visit(h, k, jumps(h, k));
        if constexpr (ScalesFunctions<T>) {
          if (k > 0) {
            std::tie(slot(scales)(h, k), ratio(h, k)) =
                removal_weights(jumps(h, k), jumps(h, k - 1), expected_sign(k - 1));
            continue;
          }
        }
        ratio(h, k) = k == 0 ? jumps(h, 0) : -jumps(h, k) / jumps(h, k - 1);
      }
    }
    crossed_ = knot;
  }

  /// Both are those of the knot that was crossed last.
  [[nodiscard]] const T& last_jump(std::size_t h, std::size_t k) { return slot(crossing)(h, k); }
  [[nodiscard]] Matrix<T> last_ratios(std::size_t ties) {
    Matrix<T> result = Matrix<T>::zero(ties, ties, storage_[0]);
    for (std::size_t h = 0; h < ties; ++h) {
      std::copy_n(&slot(ratios)(h, 0), h + 1, &result(h, 0));
    }
    return result;
  }

private:
  using View = Square<T, std::size_t>;
  enum Slot : std::size_t { arriving, spare, crossing, ratios, carried, scales };
  static constexpr std::size_t slots = scales + (ScalesFunctions<T> ? 1 : 0);

  View slot(Slot which) { return {&storage_[which * stride_ * stride_], stride_}; }

  /// Lower triangular: column k is the jet of function k, left of the knot.
  template <class Ties>
  View arriving_jets(const Chain<T>& chain, std::size_t knot, Ties ties) {
    const View jets = slot(arriving);
    if (chain.carries(knot - 1)) {
      // The carried functions differ from these only by multiples of those that start later.
      reduce_to_lower(jets, slot(carried), ties);
      return jets;
    }
    const Matrix<T>& right = chain.basis(knot - 1).right;
    const std::size_t earlier_ties = crossed_ + 1 == knot ? chain.layout().ties(knot - 1) : 0;
    // The functions that start on the interval itself are those of its local basis.
    const std::size_t fresh = std::min<std::size_t>(right.rows() - earlier_ties, ties);
    for (std::size_t i = 0; i < ties; ++i) {
      for (std::size_t k = 0; k < fresh && k <= i; ++k) {
        jets(i, k) = right(i, k);
      }
    }
    if (fresh == ties) {
      return jets;
    }
    const View scale = slot(ScalesFunctions<T> ? scales : ratios);
    right_weights(slot(spare), slot(ratios), earlier_ties, ties - fresh, &scale);
    // Each function takes on the factor of its own column, which changes no sign.
    const Matrix<T>& decay = chain.basis(knot - 1).decay;
    for (std::size_t q = fresh + 1; q < std::min<std::size_t>(ties, decay.rows()); ++q) {
      for (std::size_t k = fresh; k < q; ++k) {
        T& weight = slot(spare)(q - fresh, k - fresh);
        weight = weight * decay(q, k);
      }
    }
    multiply_triangles(
        [&](std::size_t i, std::size_t k) -> T& { return jets(fresh + i, fresh + k); },
        [&](std::size_t i, std::size_t k) -> const T& { return right(fresh + i, fresh + k); },
        slot(spare), ties - fresh);
    return jets;
  }

  template <class Ties>
  void carry(const Chain<T>& chain, std::size_t knot, const View& arriving_jets, Ties n) {
    const View jets = slot(carried);
    for (std::size_t i = 0; !chain.carries(knot - 1) && i < n; ++i) {
      for (std::size_t k = 0; k < n; ++k) {
        jets(i, k) = k <= i ? arriving_jets(i, k) : chain.zero();
      }
    }
    connect(slot(spare), chain.connection(knot), jets, n, n);
    multiply_square(jets, chain.basis(knot).transfer, slot(spare), n);
  }

  std::vector<T> storage_;
  std::size_t stride_ = 0;
  /// The knot whose ratios are stored, or 0.
  std::size_t crossed_ = 0;
};

} // namespace ecspline::detail
