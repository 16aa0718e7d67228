#include "fit/classical_rows.hpp"

#include "basis/domain.hpp"
#include "expression/normal_form.hpp"
#include "number/allowance.hpp"

namespace ecspline::detail {
namespace {

/// The steps of the knot vector, in which function j lives between knots j and j + m. Unlike the
/// knots themselves, they lose no bits far from the origin.
template <class T>
std::vector<T> knot_steps(const Splines& splines, const T& like) {
  const Instance& whole = splines.on_all_knots();
  const Description& description = whole.description();
  const std::size_t m = splines.largest_order();
  const std::size_t intervals = description.interval_count();
  const T zero = constant(like, 0);
  std::vector<T> steps(m - 1, zero);
  steps.reserve(description.dimension() + 2 * m);
  T step = zero;
  for (std::size_t interval = 0; interval < intervals; ++interval) {
    step = step + evaluate_like(interval_length(whole, interval), like);
    for (std::size_t copy = 0; copy < description.multiplicity(interval + 1); ++copy) {
      steps.push_back(std::exchange(step, zero));
    }
  }
  if (description.closed) {
    const std::size_t period = splines.dimension();
    steps[m - 1] = steps[m - 1] + step;
    for (std::size_t j = m - 1; j-- > 0;) {
      steps[j] = steps[j + period];
    }
    for (std::size_t j = 0; j < m; ++j) {
      steps.push_back(steps[steps.size() - period]);
    }
  }
  steps.erase(steps.begin(),
              steps.begin() + (description.unclamped ? description.unclamped->dropped_left : 0));
  return steps;
}

/// The recurrence of Cox and de Boor, whose last steps differentiate. `behind` and `ahead` have the
/// distances of the m - 1 nearest knots on each side, and `values` points to m zeros.
template <class T>
void raise_degree(T* values, const std::vector<T>& behind, const std::vector<T>& ahead,
                  std::size_t derivative) {
  const std::size_t m = ahead.size() + 1;
  const T zero = values[0];
  values[0] = constant(zero, 1);
  for (std::size_t degree = 1; degree < m; ++degree) {
    T carried = zero;
    for (std::size_t r = 0; r < degree; ++r) {
      const T share = values[r] / (ahead[r] + behind[degree - 1 - r]);
      if (degree + derivative < m) {
        values[r] = carried + ahead[r] * share;
        carried = behind[degree - 1 - r] * share;
      } else {
        T slope = constant(zero, static_cast<long>(degree)) * share;
        values[r] = carried - slope;
        carried = std::move(slope);
      }
    }
    values[degree] = std::move(carried);
  }
}

/// The nearest knot at or before `interval` that the knot vector has, in a closed space perhaps one
/// period back.
class PreviousKnot {
public:
  explicit PreviousKnot(const Splines& splines)
      : whole_(splines.on_all_knots()), knot_(whole_.knot(0)),
        skipped_(splines.space().intervals_before_domain()) {
    const Description& description = whole_.description();
    std::size_t last = description.interval_count();
    while (description.multiplicity(last) == 0) {
      --last;
    }
    if (last < description.interval_count()) {
      knot_ = knot_ - (whole_.knot(description.interval_count()) - whole_.knot(last));
    }
  }

  /// The intervals must not decrease from call to call.
  const Expression& of(std::size_t interval) {
    while (reached_ < skipped_ + interval) {
      if (whole_.description().multiplicity(++reached_) > 0) {
        knot_ = whole_.knot(reached_);
      }
    }
    return knot_;
  }

private:
  const Instance& whole_;
  Expression knot_;
  std::size_t skipped_;
  std::size_t reached_ = 0;
};

} // namespace

bool has_classical_bsplines(const Splines& splines) {
  // The intervals outside the domain of an unclamped knot vector shape its basis too.
  const Instance& whole = splines.on_all_knots();
  return whole.description().connections.empty() &&
         std::ranges::all_of(whole.forms(), [&](const SectionForm& form) {
           return form.polynomial() && form.dimension + 1 == splines.largest_order();
         });
}

template <class T>
Matrix<T> classical_rows(const Splines& splines, std::span<const Condition> conditions,
                         const T& like, const Allowance& allowance) {
  const std::size_t m = splines.largest_order();
  const std::vector<T> steps = knot_steps(splines, like);
  const T zero = constant(like, 0);
  Matrix<T> rows(conditions.size(), m, zero);
  std::vector<T> behind(m - 1, zero);
  std::vector<T> ahead = behind;
  PreviousKnot previous(splines);
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    report_now_and_then(allowance, "evaluating the basis", k, conditions.size());
    const Condition& condition = conditions[k];
    if (condition.derivative >= m) {
      continue;
    }
    const Expression& knot = previous.of(condition.interval);
    const T t = condition.x.node() == knot.node()
                    ? zero
                    : evaluate_like(simplified_difference(condition.x, knot), like);
    const std::size_t span = splines.first_function(condition.interval) + m - 1;
    for (std::size_t r = 0; r + 1 < m; ++r) {
      behind[r] = r == 0 ? t : behind[r - 1] + steps[span - r];
      ahead[r] = r == 0 ? steps[span] - t : ahead[r - 1] + steps[span + r];
    }
    raise_degree(&rows(k, 0), behind, ahead, condition.derivative);
  }
  return rows;
}

template Matrix<ExactRational> classical_rows(const Splines&, std::span<const Condition>,
                                              const ExactRational&, const Allowance&);
template Matrix<FineBall> classical_rows(const Splines&, std::span<const Condition>,
                                         const FineBall&, const Allowance&);
template Matrix<MpInterval> classical_rows(const Splines&, std::span<const Condition>,
                                           const MpInterval&, const Allowance&);

} // namespace ecspline::detail
