#include "fit/least_squares.hpp"

#include "expression/constant.hpp"
#include "fit/basis_rows.hpp"
#include "fit/classical_rows.hpp"
#include "fit/data_sizes.hpp"
#include "fit/proved_points.hpp"
#include "fit/schoenberg_whitney.hpp"
#include "number/allowance.hpp"
#include "number/banded.hpp"
#include "number/float_guard.hpp"
#include "number/largest_size.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

// The normal equations square the condition number. That costs bits, but never a wrong digit: their
// solution is enclosed, and the precision rises until it is narrow.

namespace ecspline {
namespace detail {
namespace {

/// The problem in one number type.
template <class T>
class FitSystem {
public:
  /// `basis` has a row for each of the conditions.
  FitSystem(const Splines& splines, const DataRows& data, std::span<const Condition> conditions,
            Matrix<T> basis)
      : splines_(splines), data_(data), conditions_(conditions),
        basis_(basis.columns() > splines.dimension() ? folded(basis, splines.dimension())
                                                     : std::move(basis)),
        zero_(constant(basis_(0, 0), 0)), values_(conditions.size(), data.coordinates(), zero_),
        interpolates_(interpolates(splines, conditions)) {
    for (std::size_t k = 0; k < conditions.size(); ++k) {
      for (std::size_t c = 0; c < data.coordinates(); ++c) {
        if (conditions[k].role != Condition::Role::end_condition) {
          values_(k, c) = evaluate_like(data.value(conditions[k].row, c), zero_);
        }
      }
    }
  }

  [[nodiscard]] const Matrix<T>& basis() const { return basis_; }

  [[nodiscard]] std::pair<SymmetricBand<T>, Matrix<T>>
  normal_equations(const Allowance& allowance) const {
    const std::size_t count = splines_.dimension();
    SymmetricBand<T> matrix(count, basis_.columns(), splines_.space().closed(), zero_);
    Matrix<T> sides(count, values_.columns(), zero_);
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      if (conditions_[k].role == Condition::Role::repeat) {
        continue;
      }
      report_now_and_then(allowance, "assembling", k, conditions_.size());
      const std::optional<T> weight = interpolates_ ? balancing_weight(k) : given_weight(k);
      for (std::size_t i = 0; i < width(k); ++i) {
        const T weighted = weight ? *weight * basis_(k, i) : basis_(k, i);
        const std::size_t row = function(k, i);
        for (std::size_t j = 0; j <= i; ++j) {
          add_product(matrix(row, function(k, j)), weighted, basis_(k, j));
        }
        for (std::size_t c = 0; c < values_.columns(); ++c) {
          add_product(sides(row, c), weighted, values_(k, c));
        }
      }
    }
    return {std::move(matrix), std::move(sides)};
  }

  [[nodiscard]] std::optional<Matrix<T>> solve(const Allowance& allowance) const {
    auto [matrix, sides] = normal_equations(allowance);
    return interpolates_
               ? solve_by_normal_equations<T>(
                     std::move(matrix), std::move(sides),
                     [&](const Matrix<T>& points) { return misfit(points, allowance); }, allowance)
               : solve_positive_definite(std::move(matrix), std::move(sides), allowance);
  }

  [[nodiscard]] MpInterval largest_error(const ExactRows& points,
                                         const Allowance& allowance) const {
    Matrix<T> enclosed(points.size(), values_.columns(), zero_);
    for (std::size_t j = 0; j < points.size(); ++j) {
      for (std::size_t c = 0; c < values_.columns(); ++c) {
        enclosed(j, c) = evaluate_like(Access::expression(points[j][c]), zero_);
      }
    }
    T kept = zero_;
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      report_now_and_then(allowance, "bounding the error", k, conditions_.size());
      for (std::size_t c = 0; c < values_.columns(); ++c) {
        if (conditions_[k].role != Condition::Role::end_condition) {
          keep_larger(kept, residual(enclosed, k, c));
        }
      }
    }
    return largest_from(std::move(kept));
  }

  /// The exponent of the largest of the terms whose sum is a prescribed value.
  [[nodiscard]] std::optional<long> largest_term(const Matrix<T>& points, std::size_t k,
                                                 std::size_t coordinate) const {
    std::optional<long> largest;
    for (std::size_t i = 0; conditions_[k].derivative == 0 && i < width(k); ++i) {
      largest =
          std::max(largest, lower_exponent(basis_(k, i) * points(function(k, i), coordinate)));
    }
    return largest;
  }

private:
  [[nodiscard]] T residual(const Matrix<T>& points, std::size_t k, std::size_t coordinate) const {
    ProductSum<T> sum(values_(k, coordinate));
    for (std::size_t i = 0; i < width(k); ++i) {
      sum.subtract(basis_(k, i), points(function(k, i), coordinate));
    }
    return sum.take();
  }

  [[nodiscard]] Misfit<T> misfit(const Matrix<T>& points, const Allowance& allowance) const {
    Misfit<T> found{Matrix<T>(points.rows(), points.columns(), zero_),
                    std::vector<T>(points.columns(), zero_)};
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      if (conditions_[k].role == Condition::Role::repeat) {
        continue;
      }
      report_now_and_then(allowance, "refining", k, conditions_.size());
      const std::optional<T> weight = balancing_weight(k);
      for (std::size_t c = 0; c < points.columns(); ++c) {
        const T plain = residual(points, k, c);
        const T weighted = weight ? *weight * plain : plain;
        add_product(found.squares[c], weighted, plain);
        for (std::size_t i = 0; i < width(k); ++i) {
          add_product(found.gradient(function(k, i), c), basis_(k, i), weighted);
        }
      }
    }
    return found;
  }

  [[nodiscard]] std::size_t width(std::size_t k) const {
    return std::min(splines_.order(conditions_[k].interval), basis_.columns());
  }
  [[nodiscard]] std::size_t function(std::size_t k, std::size_t column) const {
    const std::size_t index = splines_.first_function(conditions_[k].interval) + column;
    return index < splines_.dimension() ? index : index % splines_.dimension();
  }

  [[nodiscard]] std::optional<T> given_weight(std::size_t k) const {
    return data_.weights().empty()
               ? std::nullopt
               : std::optional(evaluate_like(data_.weights()[conditions_[k].row], zero_));
  }

  /// An interpolant does not depend on the weights. These make its rows alike in size.
  [[nodiscard]] std::optional<T> balancing_weight(std::size_t k) const {
    if (conditions_[k].derivative == 0) {
      return std::nullopt;
    }
    T sum = zero_;
    for (std::size_t i = 0; i < width(k); ++i) {
      sum = sum + square(basis_(k, i));
    }
    return sign(sum) == Sign::positive ? std::optional(reciprocal(sum)) : std::nullopt;
  }

  const Splines& splines_;
  const DataRows& data_;
  std::span<const Condition> conditions_;
  Matrix<T> basis_;
  T zero_;
  Matrix<T> values_;
  bool interpolates_;
};

class DataFitter {
public:
  DataFitter(const Splines& splines, const DataRows& data, std::span<const Condition> conditions,
             const FitOptions& options)
      : splines_(splines), data_(data), conditions_(conditions), allowance_(allowance_of(options)),
        digits_(options.digits), goal_(accuracy_bits(options.digits)),
        sizes_(data_sizes(splines, data, conditions, depth())) {}

  [[nodiscard]] std::optional<Fit> in_fine_balls() const {
    constexpr int most_digits = 20;
    if (digits_ > most_digits) {
      return std::nullopt;
    }
    const FitSystem<FineBall> system = system_like(FineBall{});
    const std::optional<Matrix<FineBall>> solution = system.solve(allowance_);
    std::optional<ExactRows> points =
        solution ? rounded_points(*solution, digits_, sizes_) : std::nullopt;
    if (!points && solution && sizes_.are_interpolated) {
      // Where terms cancel, as next to a zero of the curve, more digits would not outlast a sum in
      // doubles.
      const auto term = [&](std::size_t k, std::size_t c) {
        return system.largest_term(*solution, k, c);
      };
      points = rounded_points(*solution, digits_,
                              data_sizes(splines_, data_, conditions_, depth(), term));
    }
    if (!points) {
      return std::nullopt;
    }
    const MpInterval error = system.largest_error(*points, allowance_);
    return is_defined(error) ? std::optional(fit_of(std::move(*points), error)) : std::nullopt;
  }

  [[nodiscard]] Fit in_intervals() const {
    std::optional<FitSystem<MpInterval>> system;
    bool has_failed = false;
    const auto solve = [&](long bits) {
      system.reset();
      std::optional<NumberMatrix> solution =
          system.emplace(system_like(MpInterval(bits))).solve(allowance_);
      if (!solution) {
        if (!std::exchange(has_failed, true)) {
          require_exact_rank();
        }
        require_hope(system->basis(), bits);
      }
      return solution;
    };
    ExactRows points = proved_points(digits_, conditions_.size(), allowance_, solve, sizes_);
    const MpInterval error = system.value().largest_error(points, allowance_);
    return fit_of(std::move(points), error);
  }

private:
  [[nodiscard]] long depth() const { return usual_fit_bits(digits_, conditions_.size()) / 2; }

  template <class T>
  [[nodiscard]] FitSystem<T> system_like(const T& like) const {
    return {splines_, data_, conditions_, basis_rows(splines_, conditions_, like, allowance_)};
  }

  [[nodiscard]] Fit fit_of(ExactRows points, const MpInterval& error) const {
    return {with_points(splines_.space(), std::move(points)), Access::enclosure(error)};
  }

  /// Derivatives, or a closed space, can make the system singular in a way that no count shows.
  void require_exact_rank() const {
    constexpr std::size_t most_bits = 8192;
    if (!has_classical_bsplines(splines_)) {
      return;
    }
    const FitSystem<ExactRational> system(
        splines_, data_, conditions_,
        classical_rows(splines_, conditions_, ExactRational{.max_bits = most_bits}, allowance_));
    if (const auto function =
            first_zero_pivot(system.normal_equations(allowance_).first, allowance_)) {
      throw_undetermined(splines_, *function,
                         "at the data it cannot be told from a combination of the others", data_);
    }
  }

  /// Throws UndecidedError once more bits are unlikely to help.
  void require_hope(const NumberMatrix& basis, long bits) const {
    if (bits < allowance_.scaled(static_cast<double>(Splines::patience(goal_)))) {
      return;
    }
    bool sharp = true;
    for (std::size_t k = 0; k < basis.rows(); ++k) {
      for (std::size_t j = 0; j < basis.columns(); ++j) {
        if (!is_defined(basis(k, j)) && !splines_.may_yet_exist(goal_, bits, allowance_)) {
          throw UndecidedError(fmt::format("no curve: the basis is not proved to exist at x = {}",
                                           brief_text(conditions_[k].x)));
        }
        sharp = sharp && width_exponent(basis(k, j)) < -bits / 2;
      }
    }
    if (sharp) {
      throw UndecidedError(
          fmt::format("the data are not proved to determine the curve: with {} "
                      "bits, the system cannot be told from a singular one. More effort may help",
                      bits));
    }
  }

  const Splines& splines_;
  const DataRows& data_;
  std::span<const Condition> conditions_;
  Allowance allowance_;
  int digits_;
  long goal_;
  DataSizes sizes_;
};

/// A section that degenerates at a knot may have no derivative there.
void require_finite_derivatives(const Splines& splines, const DataRows& rows,
                                std::span<const Condition> conditions, const Monitor& monitor) {
  std::optional<Basis> basis;
  for (const Condition& condition : conditions) {
    if (!splines.instance().description().quasi || condition.derivative == 0 ||
        !(condition.on_left_knot || condition.on_right_knot)) {
      continue;
    }
    const LocalValues found =
        (basis ? *basis : basis.emplace(splines.space()))
            .nonzero(Access::exact(condition.x),
                     {.derivative = static_cast<int>(condition.derivative), .monitor = monitor});
    if (std::ranges::any_of(found.values, &Enclosure::infinite)) {
      throw InputError(
          fmt::format(
              "derivative {} of the basis is infinite at x = {}, so it cannot be prescribed",
              condition.derivative, brief_text(condition.x)),
          rows.place(condition.row));
    }
  }
}

} // namespace

Fit least_squares(const Splines& splines, const DataRows& rows, std::vector<Condition> conditions,
                  const FitOptions& options) {
  place_among_knots(conditions, rows, splines.instance());
  const DataFitter fitter(splines, rows, conditions, options);
  require_schoenberg_whitney(splines, conditions, rows);
  require_finite_derivatives(splines, rows, conditions, options.monitor);
  std::optional<Fit> quick = fitter.in_fine_balls();
  return quick ? std::move(*quick) : fitter.in_intervals();
}

} // namespace detail

Fit fit_data(const Space& space, const Data& data, const FitOptions& options) {
  const detail::FloatGuard guard;
  const detail::Splines splines(space);
  const detail::DataRows rows(data, splines.instance());
  return detail::least_squares(splines, rows, rows.conditions(), options);
}

} // namespace ecspline
