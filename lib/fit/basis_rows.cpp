#include "fit/basis_rows.hpp"

#include "basis/domain.hpp"
#include "expression/normal_form.hpp"
#include "fit/classical_rows.hpp"
#include "number/allowance.hpp"
#include "section/transfer.hpp"

namespace ecspline::detail {
namespace {

Matrix<FineBall> row_at(const FineSegment& basis, const FineBall& t, std::size_t derivative) {
  const SectionForm& form = *basis.form;
  const Position<FineBall> position{form.uses_x() ? evaluate_like(basis.left_knot, t) + t : t, t};
  const Environment<FineBall> environment{};
  Matrix<FineBall> generators(1, 1 + form.functions.size(), FineBall{derivative == 0 ? 1.0 : 0.0});
  for (std::size_t g = 0; g < form.functions.size(); ++g) {
    generators(0, g + 1) = derivative == 0 ? evaluate(form.functions[g], environment, &position)
                                           : derivative_matrix({form.functions[g]}, environment,
                                                               position, derivative)(derivative, 0);
  }
  return generators * basis.coefficients;
}

Expression distance_from_knot(const Instance& instance, const Condition& condition) {
  if (condition.on_left_knot || condition.on_right_knot) {
    return condition.on_left_knot ? Expression() : interval_length(instance, condition.interval);
  }
  return simplified_difference(condition.x, instance.knot(condition.interval));
}

/// Rows of any basis, for conditions whose intervals do not decrease.
class RowMaker {
public:
  RowMaker(const Splines& splines, const Allowance& allowance)
      : splines_(splines), runs_(splines, allowance.quiet()) {}

  /// The precision must be the same in each call.
  NumberMatrix row(const Condition& condition, const MpInterval& like) {
    return runs_.on(condition.interval, like.bits())
        .derivatives(distance(condition, like), condition.derivative, 1);
  }

  /// On a short interval the generators nearly cancel. Only its own rows then need more bits.
  Matrix<FineBall> row(const Condition& condition, const FineBall& like) {
    constexpr long more_bits = 256;
    const FineSegment& basis = runs_.finely_on(condition.interval);
    Matrix<FineBall> found = row_at(basis, distance(condition, like), condition.derivative);
    if (!is_sharp({found.data(), found.columns()})) {
      const NumberMatrix again = row(condition, MpInterval(more_bits));
      for (std::size_t j = 0; j < found.columns(); ++j) {
        found(0, j) = to_fine_ball(again(0, j));
      }
    }
    return found;
  }

private:
  template <class T>
  [[nodiscard]] T distance(const Condition& condition, const T& like) const {
    return evaluate_like(distance_from_knot(splines_.instance(), condition), like);
  }

  const Splines& splines_;
  BasisRuns runs_;
};

} // namespace

bool is_sharp(std::span<const FineBall> row) {
  constexpr long least_bits = 72;
  long size = magnitude_exponent(row.front());
  long width = width_exponent(row.front());
  for (const FineBall& value : row.subspan(1)) {
    size = std::max(size, magnitude_exponent(value));
    width = std::max(width, width_exponent(value));
  }
  const auto is_zero = [](const FineBall& value) { return value.high == 0 && value.rad == 0; };
  return size - width >= least_bits || std::ranges::all_of(row, is_zero);
}

template <class T>
Matrix<T> basis_rows(const Splines& splines, std::span<const Condition> conditions, const T& like,
                     const Allowance& allowance) {
  if (has_classical_bsplines(splines)) {
    return classical_rows(splines, conditions, like, allowance);
  }
  Matrix<T> rows = Matrix<T>::zero(conditions.size(), splines.largest_order(), like);
  RowMaker maker(splines, allowance);
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    report_now_and_then(allowance, "evaluating the basis", k, conditions.size());
    Matrix<T> row = maker.row(conditions[k], like);
    std::move(row.data(), row.data() + row.columns(), &rows(k, 0));
  }
  return rows;
}

template Matrix<FineBall> basis_rows(const Splines&, std::span<const Condition>, const FineBall&,
                                     const Allowance&);
template Matrix<MpInterval> basis_rows(const Splines&, std::span<const Condition>,
                                       const MpInterval&, const Allowance&);

} // namespace ecspline::detail
