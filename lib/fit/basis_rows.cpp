#include "fit/basis_rows.hpp"

#include "basis/domain.hpp"
#include "expression/normal_form.hpp"
#include "number/monitoring.hpp"
#include "section/transfer.hpp"
#include "space/access.hpp"

namespace ecspline::detail {
namespace {

void report_row(const Monitor& monitor, std::size_t done, std::size_t total) {
  constexpr std::size_t rows_between_reports = 64;
  if (done % rows_between_reports == 0) {
    report(monitor, "evaluating the basis", done, total);
  }
}

/// With their repeats, so that function j lives between knots j and j + m.
template <class T>
std::vector<T> bspline_knots(const Splines& splines, const T& like) {
  const Instance& instance = splines.instance();
  const Description& description = instance.description();
  const std::size_t m = splines.largest_order();
  const std::size_t count = splines.dimension();
  std::vector<T> knots;
  knots.reserve(count + 2 * m);
  for (const Exact& knot : splines.space().unclamped_knots()) {
    knots.push_back(evaluate_like(Access::expression(knot), like));
  }
  if (!knots.empty()) {
    return knots;
  }
  knots.assign(m, evaluate_like(instance.knot(0), like));
  for (std::size_t knot = 1; knot <= description.interval_count(); ++knot) {
    knots.insert(knots.end(), description.multiplicity(knot),
                 evaluate_like(instance.knot(knot), like));
  }
  if (description.closed) {
    const T period = evaluate_like(instance.knot(description.interval_count()), like) - knots[0];
    for (std::size_t j = m; j-- > 0;) {
      knots[j] = knots[j + count] - period;
    }
    for (std::size_t j = 0; j < m; ++j) {
      knots.push_back(knots[m + j] + period);
    }
  }
  return knots;
}

/// The recurrence of Cox and de Boor, whose last steps differentiate. `left` points to the knot
/// before x, and `values` to m zeros.
template <class T>
void raise_degree(T* values, std::size_t m, const T* left, const T& x, std::size_t derivative) {
  const T zero = constant(x, 0);
  values[0] = constant(x, 1);
  for (std::size_t degree = 1; degree < m; ++degree) {
    T carried = zero;
    for (std::size_t r = 0; r < degree; ++r) {
      const T& to = left[r + 1];
      const T& from = *(left + r + 1 - degree);
      const T share = values[r] / (to - from);
      if (degree + derivative < m) {
        values[r] = carried + (to - x) * share;
        carried = (x - from) * share;
      } else {
        T slope = constant(x, static_cast<long>(degree)) * share;
        values[r] = carried - slope;
        carried = std::move(slope);
      }
    }
    values[degree] = std::move(carried);
  }
}

std::vector<Segment> bases_like(const Splines& splines, std::size_t interval,
                                const MpInterval& like, const Monitor& monitor) {
  return splines.bases_from(interval, like.bits(), monitor);
}

std::vector<FineSegment> bases_like(const Splines& splines, std::size_t interval,
                                    const FineBall& /*like*/, const Monitor& monitor) {
  return splines.fine_bases_from(interval, monitor);
}

NumberMatrix row_at(const Segment& basis, const MpInterval& t, std::size_t derivative) {
  return basis.derivatives(t, derivative, 1);
}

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
                         const T& like, const Monitor& monitor) {
  const std::size_t m = splines.largest_order();
  const std::vector<T> knots = bspline_knots(splines, like);
  Matrix<T> rows = Matrix<T>::zero(conditions.size(), m, like);
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    report_row(monitor, k, conditions.size());
    const Condition& condition = conditions[k];
    const T* const left = &knots[splines.first_function(condition.interval) + m - 1];
    const bool is_left =
        condition.on_left_knot && splines.space().multiplicity(condition.interval) > 0;
    if (condition.derivative < m) {
      raise_degree(&rows(k, 0), m, left, is_left ? *left : evaluate_like(condition.x, like),
                   condition.derivative);
    }
  }
  return rows;
}

template <class T>
Matrix<T> basis_rows(const Splines& splines, std::span<const Condition> conditions, const T& like,
                     const Monitor& monitor) {
  if (has_classical_bsplines(splines)) {
    return classical_rows(splines, conditions, like, monitor);
  }
  Matrix<T> rows = Matrix<T>::zero(conditions.size(), splines.largest_order(), like);
  const Monitor quiet{.cancelled = monitor.cancelled};
  decltype(bases_like(splines, 0, like, quiet)) run;
  std::size_t run_start = 0;
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    report_row(monitor, k, conditions.size());
    const Condition& condition = conditions[k];
    if (condition.interval >= run_start + run.size()) {
      run_start = condition.interval;
      run = bases_like(splines, run_start, like, quiet);
    }
    Matrix<T> row = row_at(run[condition.interval - run_start],
                           evaluate_like(distance_from_knot(splines.instance(), condition), like),
                           condition.derivative);
    std::move(row.data(), row.data() + row.columns(), &rows(k, 0));
  }
  return rows;
}

template Matrix<ExactRational> classical_rows(const Splines&, std::span<const Condition>,
                                              const ExactRational&, const Monitor&);
template Matrix<FineBall> basis_rows(const Splines&, std::span<const Condition>, const FineBall&,
                                     const Monitor&);
template Matrix<MpInterval> basis_rows(const Splines&, std::span<const Condition>,
                                       const MpInterval&, const Monitor&);

} // namespace ecspline::detail
