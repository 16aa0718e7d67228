#pragma once

#include "section/local_basis.hpp"
#include "spline/layout.hpp"

#include <functional>

namespace ecspline::detail {

/// A run of intervals of a derived space in one number type. It borrows its matrices.
template <class T>
class Chain {
public:
  using BasisSource = std::function<const LocalBasis<T>&(std::size_t interval)>;

  /// `source` is asked once for each basis that is needed, so a scan that stops early saves the
  /// rest. `connections` has one entry for each interval's left knot, null for the identity.
  Chain(Layout layout, const std::vector<const Matrix<T>*>& connections, BasisSource source,
        const T& like)
      : layout_(std::move(layout)), source_(std::move(source)), zero_(constant(like, 0)) {
    links_.reserve(connections.size());
    for (const Matrix<T>* connection : connections) {
      links_.push_back({connection});
    }
    find_long_runs();
  }

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::size_t size() const { return layout_.size(); }
  [[nodiscard]] const T& zero() const { return zero_; }

  /// Not for an interval of order 0.
  [[nodiscard]] const LocalBasis<T>& basis(std::size_t interval) const {
    const LocalBasis<T>*& known = links_[interval].basis;
    if (known == nullptr) [[unlikely]] {
      known = &source_(interval);
    }
    return *known;
  }
  /// Of order at least that of the knot's ties; null for the identity.
  [[nodiscard]] const Matrix<T>* connection(std::size_t knot) const {
    return links_[knot].connection;
  }
  /// Whether jets are carried across this knot and the interval after it.
  [[nodiscard]] bool carries(std::size_t knot) const { return links_[knot].carries; }
  [[nodiscard]] bool has_long_run() const { return std::ranges::any_of(links_, &Link::carries); }
  /// Along such a run knot removal loses bits at each knot, and jets cannot be carried instead.
  [[nodiscard]] bool has_long_steep_run() const { return has_long_steep_run_; }

private:
  struct Link {
    const Matrix<T>* connection = nullptr;
    mutable const LocalBasis<T>* basis = nullptr;
    bool carries = false;
  };

  /// Along knots where no function starts or ends, a recursion from knot to knot widens enclosures
  /// by about 2 n bits a knot. Carried jets lose only the logarithm of the run's length, unless
  /// exponentials turn them all towards the steepest.
  void find_long_runs() {
    constexpr std::size_t long_run = 8;
    const auto for_each_run = [](std::size_t begin, std::size_t end, auto belongs, auto visit) {
      for (std::size_t knot = begin; knot <= end; ++knot) {
        if (knot == end || !belongs(knot)) {
          if (knot - begin >= long_run) {
            visit(begin, knot);
          }
          begin = knot + 1;
        }
      }
    };
    const auto full = [&](std::size_t k) { return layout_.ties(k) > 1 && layout_.is_full(k); };
    const auto mild = [&](std::size_t k) {
      return is_mild(std::max(basis(k - 1).growth, basis(k).growth), layout_.order(k));
    };
    const auto mark = [&](std::size_t begin, std::size_t end) {
      for (std::size_t knot = begin; knot < end; ++knot) {
        links_[knot].carries = true;
      }
    };
    for_each_run(1, size(), full, [&](std::size_t begin, std::size_t end) {
      for_each_run(begin, end, mild, mark);
      for (std::size_t k = begin - 1; k < end; ++k) {
        has_long_steep_run_ = has_long_steep_run_ || is_steep(basis(k).growth, layout_.order(k));
      }
    });
  }

  Layout layout_;
  std::vector<Link> links_;
  BasisSource source_;
  T zero_;
  bool has_long_steep_run_ = false;
};

/// Pieces of one order, joined with all their derivatives. It borrows the list.
template <class T>
Chain<T> smooth_chain(const std::vector<const LocalBasis<T>*>& pieces) {
  Layout layout;
  for (const LocalBasis<T>* piece : pieces) {
    layout.append(piece->left.rows(), piece->left.rows());
  }
  return {std::move(layout),
          {pieces.size(), nullptr},
          [&pieces](std::size_t piece) -> const LocalBasis<T>& { return *pieces[piece]; },
          pieces[0]->left(0, 0)};
}

} // namespace ecspline::detail
