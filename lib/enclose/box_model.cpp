#include "enclose/box_model.hpp"

#include "enclose/range.hpp"
#include "enclose/rewrite.hpp"
#include "number/interval_ends.hpp"

namespace ecspline::detail {
namespace {

/// The lowest order along `axis` whose coefficient over the part is within the tolerance. That is
/// Lagrange's remainder, and goes to the errors of `model`. 0 if there is none.
std::size_t remainder_order(const Expression& function, const PartEnclosure& part, std::size_t axis,
                            long tolerance, std::size_t first, BoxModel& model) {
  if (!varies_along(function, axis)) {
    return 1;
  }
  const long bits = part.radius[axis].bits();
  for (std::size_t order = first;;) {
    model.work += static_cast<double>(order * order) * static_cast<double>(bits) / 64;
    const Series<MpInterval> series =
        series_along(function, part.whole, axis, part.radius[axis], order);
    if (!is_defined(series)) {
      return 0;
    }
    for (std::size_t k = 1; k <= order; ++k) {
      if (k == series.size() || magnitude_exponent(series[k]) <= tolerance) {
        model.errors[axis] = symmetric_hull(series.coefficient(k));
        return k;
      }
    }
    // With less than two bits an order, halving the part costs less.
    const long size = magnitude_exponent(series[0]);
    const std::size_t last =
        first + static_cast<std::size_t>(std::clamp(size - tolerance, 0L, bits)) / 2;
    if (order >= last || magnitude_exponent(series[order]) > size - static_cast<long>(order) / 2) {
      return 0;
    }
    order = std::min(2 * order, last);
  }
}

/// Taylor coefficients at `place`, times the powers of the radii. Empty unless it is smooth there.
std::optional<Matrix<MpInterval>> mixed_terms(const Expression& function,
                                              const Position<MpInterval>& place,
                                              const PartEnclosure& part, std::size_t rows,
                                              std::size_t columns) {
  Matrix<MpInterval> terms = Matrix<MpInterval>::zero(rows, columns, place.t);
  if (rows == 1 || columns == 1) {
    const std::size_t axis = rows == 1 ? 1 : 0;
    const Series<MpInterval> series =
        series_along(function, place, axis, part.radius[axis], rows * columns - 1);
    for (std::size_t k = 0; k < series.size(); ++k) {
      terms.data()[k] = series[k];
    }
    return is_defined(series) ? std::optional(std::move(terms)) : std::nullopt;
  }
  using Inner = Series<MpInterval>;
  Inner x(place.x, columns - 1);
  x.append(part.radius[1]);
  Position<Series<Inner>> variables{{x, rows - 1}, {{place.t, columns - 1}, rows - 1}};
  variables.t.append({part.radius[0], columns - 1});
  const Series<Inner> series =
      evaluate(function, Environment<Series<Inner>>{constant(variables.t, 0)}, &variables);
  for (std::size_t i = 0; i < series.size(); ++i) {
    for (std::size_t j = 0; j < series[i].size(); ++j) {
      terms(i, j) = series[i][j];
    }
  }
  return is_defined(series) ? std::optional(std::move(terms)) : std::nullopt;
}

/// Makes one polynomial of coefficients that vary along `axis`.
BoxModel flattened(BoxModel model, Matrix<MpInterval> terms, std::size_t axis) {
  model.errors[axis] = MpInterval();
  for (std::size_t k = 0; k < terms.rows() * terms.columns(); ++k) {
    const MpInterval varying = std::exchange(terms.data()[k], thin_middle(terms.data()[k]));
    model.errors[axis] = model.errors[axis] + symmetric_hull(varying - terms.data()[k]);
  }
  model.polynomial = box_polynomial(terms);
  return model;
}

/// The axis along which the values spread most, or else the longer one.
std::size_t axis_of_spread(const Expression& function, const PartEnclosure& part) {
  if (!mixes_axes(function)) {
    return function.uses_x() ? 1 : 0;
  }
  const long first = width_exponent(range_where_defined(function, part.across(1)));
  const long second = width_exponent(range_where_defined(function, part.across(0)));
  const bool second_is_longer = starts_below(part.radius[0], part.radius[1]);
  return second > first || (second == first && second_is_longer) ? 1 : 0;
}

} // namespace

BoxPolynomial box_polynomial(const Matrix<MpInterval>& terms) {
  constexpr std::size_t uncut = std::size_t{1} << 30;
  std::vector<TaylorModel<MpInterval>> columns;
  columns.reserve(terms.columns());
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    const Matrix<MpInterval> column = terms.block(0, j, terms.rows(), 1);
    columns.emplace_back(std::vector(column.data(), column.data() + column.rows()), uncut);
  }
  return {std::move(columns), uncut};
}

Matrix<MpInterval> coefficients(const BoxPolynomial& polynomial, std::size_t step) {
  std::size_t degree = 0;
  for (const TaylorModel<MpInterval>& column : polynomial.terms()) {
    degree = std::max(degree, column.degree());
  }
  auto terms = Matrix<MpInterval>::zero((degree / step + 1) * step,
                                        (polynomial.degree() / step + 1) * step, polynomial[0][0]);
  for (std::size_t j = 0; j <= polynomial.degree(); ++j) {
    for (std::size_t i = 0; i <= polynomial[j].degree(); ++i) {
      terms(i, j) = polynomial[j][i];
    }
  }
  return terms;
}

BoxModel box_model(const Expression& function, const PartEnclosure& part, const MpInterval& range,
                   long tolerance, std::size_t order) {
  BoxModel model{box_polynomial({1, 1, range})};
  if (function.is_constant()) {
    return model;
  }
  if (width_exponent(range) <= tolerance) {
    return flattened(std::move(model), {1, 1, range}, function.uses_t() ? 0 : 1);
  }
  // The remainder along axis 1 comes once for each row.
  const long across = mixes_axes(function) ? tolerance - 5 : tolerance;
  const std::size_t rows = remainder_order(function, part, 0, tolerance - 1, order, model);
  const std::size_t columns = remainder_order(function, part, 1, across, order, model);
  if (rows > 0 && columns > 0) {
    // The polynomial along axis 0 has coefficients that vary along axis 1. Each of those is
    // replaced by its own polynomial, which adds a remainder for each.
    const auto terms = mixed_terms(function, part.centre, part, rows, columns);
    const bool both = terms && rows > 1 && function.uses_x();
    const auto edges =
        both ? mixed_terms(function, part.across(0), part, rows, columns + 1) : terms;
    for (std::size_t i = 1; both && edges && i < rows; ++i) {
      model.errors[1] = model.errors[1] + symmetric_hull((*edges)(i, columns));
    }
    if (terms && edges) {
      model.polynomial = box_polynomial(*terms);
      return model;
    }
  } else if ((rows > 0 || columns > 0) && mixes_axes(function)) {
    // These coefficients hold those of every line along the smooth axis.
    const std::size_t axis = rows > 0 ? 0 : 1;
    if (auto terms = mixed_terms(function, part.across(axis), part, std::max<std::size_t>(rows, 1),
                                 std::max<std::size_t>(columns, 1))) {
      return flattened(std::move(model), std::move(*terms), 1 - axis);
    }
  }
  model.errors = {MpInterval(), MpInterval()};
  return flattened(std::move(model), {1, 1, range}, axis_of_spread(function, part));
}

} // namespace ecspline::detail
