#include <ecspline/fit.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "fit/basis_rows.hpp"
#include "number/allowance.hpp"
#include "space/access.hpp"

#include <ecspline/matrix.hpp>

namespace ecspline {
namespace detail {
namespace {

/// In the order of their intervals.
std::vector<Condition> conditions_at(const Instance& instance, std::span<const Exact> points,
                                     const EvaluationOptions& options) {
  const std::size_t derivative = valid_derivative(options.derivative);
  std::vector<Condition> conditions;
  conditions.reserve(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    report_now_and_then(options.monitor, "locating", k, points.size());
    const Site site = locate(instance, points[k], options.side);
    // At the seam of a closed space, the interval may be at the other end of the domain.
    const bool starts = site.knot && site.t.is_number() && site.t.number() == 0;
    conditions.push_back({.x = site.knot ? instance.knot(site.interval + (starts ? 0 : 1)) : site.x,
                          .row = k,
                          .derivative = derivative,
                          .on_left_knot = starts,
                          .on_right_knot = site.knot && !starts,
                          .interval = site.interval});
  }
  std::ranges::stable_sort(conditions, {}, &Condition::interval);
  return conditions;
}

/// A function that vanishes at the point gives 0, and not a rounding error.
double nearest_or_zero(const FineBall& value) {
  return is_nonzero(sign(value)) ? value.high : 0;
}

double nearest_or_zero(const Enclosure& value) {
  return value.bounded() && !is_nonzero(sign(Access::interval(value))) ? 0 : value.approx();
}

} // namespace
} // namespace detail

ApproxCollocation approx_collocation(const Basis& basis, std::span<const Exact> points,
                                     const EvaluationOptions& options) {
  using namespace detail;
  const FloatGuard guard;
  if (options.level != 0) {
    throw InputError("a collocation matrix takes no level");
  }
  const Splines& splines = Splines::of(basis);
  const std::size_t dimension = splines.dimension();
  const std::vector<Condition> conditions = conditions_at(splines.instance(), points, options);
  const Matrix<FineBall> rows =
      folded(basis_rows(splines, conditions, FineBall{}, allowance_of(options)), dimension);
  const std::size_t width = rows.columns();
  ApproxCollocation found{width, std::vector<std::size_t>(points.size()),
                          std::vector<double>(points.size() * width)};
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    const std::size_t row = conditions[k].row;
    const std::size_t first = splines.first_function(conditions[k].interval) % dimension;
    found.first[row] = basis.space().closed() ? first : std::min(first, dimension - width);
    // A row that starts earlier belongs to a smaller section, so it ends in zeros.
    const std::size_t skipped = first - found.first[row];
    double* const values = &found.values[row * width + skipped];
    if (const std::span fine(&rows(k, 0), width - skipped); is_sharp(fine)) {
      std::ranges::transform(fine, values,
                             [](const auto& value) { return nearest_or_zero(value); });
      continue;
    }
    const SparseMatrix certified =
        collocation_matrix(basis, points.subspan(row, 1),
                           {.derivative = options.derivative,
                            .side = options.side,
                            .digits = 17,
                            .monitor = {.cancelled = options.monitor.cancelled}});
    for (const SparseMatrix::Entry& entry : certified.entries) {
      values[(entry.column + dimension - first) % dimension] = nearest_or_zero(entry.value);
    }
  }
  return found;
}

} // namespace ecspline
