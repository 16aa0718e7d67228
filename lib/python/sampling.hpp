#pragma once

#include <ecspline/evaluator.hpp>

#include <cstddef>
#include <span>

namespace ecspline::python {

/// A spline in doubles: a row of `columns` coefficients for each basis function.
struct Coefficients {
  std::span<const double> numbers;
  std::size_t columns = 0;
};

/// Writes a row of `values` for each point. A point outside the domain, or NaN, gets NaN, and the
/// result is the number of those.
std::size_t sample_spline(const Evaluator<double>& evaluator, const Coefficients& coefficients,
                          std::span<const double> points, std::span<double> values,
                          const ApproxOptions& options, const Monitor& monitor);

/// As Evaluator::approx, but it can be cancelled.
void sample_basis(const Evaluator<double>& evaluator, std::span<const double> points,
                  std::span<std::size_t> first, std::span<double> values,
                  const ApproxOptions& options, const Monitor& monitor);

} // namespace ecspline::python
