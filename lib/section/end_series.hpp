#pragma once

#include "expression/evaluate.hpp"
#include "number/elimination.hpp"
#include "section/end_expansion.hpp"

// Enclosures next to an end, where the generators as typed have no derivatives.

namespace ecspline::detail {

/// Taylor series of factors, at u = 0 or all over an interval of u that holds 0.
template <class T>
class EndSeries {
public:
  /// For the coefficients up to `order`.
  EndSeries(const Chart& chart, const Environment<T>& environment, const T& u, std::size_t order)
      : order_(order), environment_(environment.lifted(order + lost_orders(chart))),
        position_{undefined(environment_.like), Series<T>::variable(u, environment_.like.order())} {
    for (std::size_t k = 0; k < chart.quotients.size(); ++k) {
      const Quotient& quotient = chart.quotients[k];
      environment_.parameters.push_back(
          {Chart::name_of(k), rest(quotient.dividend, quotient.zeros, environment_.like.order())});
    }
  }

  /// Of the factor without its first `dropped` terms, divided by u^dropped. Those count against the
  /// order.
  [[nodiscard]] Series<T> of(const Expression& factor, std::size_t dropped = 0) const {
    return rest(factor, dropped, order_ - dropped);
  }

  /// For f = u^e a, the series b with (u d/du - c) f = u^e b, where `shift` is e - c.
  [[nodiscard]] Series<T> euler(const Series<T>& a, const T& shift) const {
    const auto term = [&](std::size_t k) {
      const T own = a[k] * (shift + constant(shift, static_cast<long>(k)));
      return k + 1 < a.size()
                 ? own + position_.t.value() * a[k + 1] * constant(shift, static_cast<long>(k + 1))
                 : own;
    };
    Series<T> result(term(0), a.order() - 1);
    for (std::size_t k = 1; k < std::min(a.size(), a.order()); ++k) {
      result.append(term(k));
    }
    return result;
  }

private:
  static std::size_t lost_orders(const Chart& chart) {
    std::size_t sum = 0;
    for (const Quotient& quotient : chart.quotients) {
      sum += quotient.zeros;
    }
    return sum;
  }

  /// Coefficient k of the rest at u is a divided difference of the factor, of order k + dropped, on
  /// the points 0 and u. So it is a mean of that coefficient of the factor between them.
  [[nodiscard]] Series<T> rest(const Expression& factor, std::size_t dropped,
                               std::size_t order) const {
    const Series<T> whole = evaluate(factor, environment_, &position_);
    if (!is_defined(whole.value()) || (dropped >= whole.size() && !is_defined(whole))) {
      return undefined(Series<T>(whole.value(), order));
    }
    Series<T> result(whole.coefficient(dropped), order);
    for (std::size_t k = 1; k <= order && dropped + k < whole.size(); ++k) {
      result.append(whole[dropped + k]);
    }
    return result;
  }

  std::size_t order_;
  Environment<Series<T>> environment_;
  Position<Series<T>> position_;
};

/// The u at a positive distance from the end.
template <class T>
T root_of(const Chart& chart, const T& distance) {
  return chart.root == 1 ? distance
                         : elementary(Function::exp, elementary(Function::log, distance) /
                                                         constant(distance, chart.root));
}

/// Functions on the piece from an end to a positive distance from it, without their leading terms.
template <IntervalNumber T>
class EndPiece {
public:
  /// Borrows its first two arguments.
  EndPiece(const Chart& chart, const Environment<T>& environment, const T& distance)
      : chart_(&chart), environment_(&environment), reach_(root_of(chart, distance)) {}

  /// With theta = u d/du: entry j holds (theta - roots[j-1]) ... (theta - roots[0]) f, divided by
  /// the leading term of f, all over the piece.
  [[nodiscard]] std::vector<T> relative(const EndFunction& f, const std::vector<T>& roots) const {
    const T zero = constant(reach_, 0);
    std::size_t most_dropped = 0;
    for (const EndFunction::Part& part : f.parts) {
      most_dropped = std::max(most_dropped, part.dropped);
    }
    const EndSeries<T> over(*chart_, *environment_, hull(zero, reach_),
                            most_dropped + roots.size() + 1);
    std::vector<T> sums(roots.size() + 1, zero);
    for (const EndFunction::Part& part : f.parts) {
      const T excess = value(part.excess);
      T scale = value(part.weight) / value(f.lead);
      if (!part.excess.is(0)) {
        const T most = elementary(Function::exp, excess * elementary(Function::log, reach_));
        scale = sign(excess) == Sign::positive ? scale * hull(zero, most) : undefined(zero);
      }
      Series<T> series = over.of(part.factor, part.dropped);
      if (!is_defined(series)) {
        return std::vector<T>(sums.size(), undefined(zero));
      }
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] = sums[j] + scale * series.value();
        if (j < roots.size()) {
          series = over.euler(series, value(f.order) - roots[j] + excess);
        }
      }
    }
    return sums;
  }

  /// Whether `f` is proved to have the sign of its leading term on the piece, the end aside.
  [[nodiscard]] bool keeps_sign(const EndFunction& f) const {
    return sign(relative(f, {})[0]) == Sign::positive;
  }

  /// Whether the Wronskians of the derivatives of the last k functions, for each k, are proved to
  /// have no zero on the piece, the end aside. See docs/proofs.md.
  [[nodiscard]] bool is_quasi_chebyshev(const std::vector<EndFunction>& basis) const {
    // With these roots the matrix is triangular at the end, so elimination widens it little.
    const std::size_t n = basis.size();
    std::vector<T> roots{constant(reach_, 0)};
    for (std::size_t k = n; k-- > 1;) {
      roots.push_back(value(basis[k].order));
    }
    Matrix<T> rows(n, n, reach_);
    for (std::size_t column = 0; column < n; ++column) {
      std::vector<T> entries = relative(basis[n - 1 - column], roots);
      for (std::size_t row = 0; row < n; ++row) {
        rows(row, column) = std::move(entries[row + 1]);
      }
    }
    for (std::size_t k = 0; k < n; ++k) {
      if (!is_nonzero(sign(rows(k, k)))) {
        return false;
      }
      eliminate_below(rows, k);
    }
    return true;
  }

private:
  [[nodiscard]] T value(const Expression& constant) const {
    return evaluate(constant, *environment_);
  }

  const Chart* chart_;
  const Environment<T>* environment_;
  T reach_;
};

} // namespace ecspline::detail
