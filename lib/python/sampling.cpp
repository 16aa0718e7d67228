#include "python/sampling.hpp"

#include "python/polling.hpp"

#include <algorithm>
#include <limits>
#include <type_traits>
#include <vector>

namespace ecspline::python {
namespace {

/// The values of the basis at this many points stay in the processor's first cache, and a poll
/// costs about as much as ten of them.
constexpr std::size_t block_size = 512;

template <std::size_t Value>
using Fixed = std::integral_constant<std::size_t, Value>;

/// Multiplies `size` values of the basis at each point with their coefficients. The two counts are
/// Fixed for common splines, whose loops then unroll.
template <class Size, class Columns>
void combine(Size size, Columns columns, std::span<const double> coefficients,
             std::span<const std::size_t> first, const double* basis, double* values) {
  const std::size_t functions = coefficients.size() / columns;
  for (const std::size_t start : first) {
    if (start + size <= functions) [[likely]] {
      const double* const rows = coefficients.data() + start * columns;
      for (std::size_t column = 0; column < columns; ++column) {
        double sum = basis[0] * rows[column];
        for (std::size_t k = 1; k < size; ++k) {
          sum += basis[k] * rows[k * columns + column];
        }
        values[column] = sum;
      }
    } else {
      // The functions of a closed space wrap around.
      std::fill_n(values, std::size_t{columns}, 0.0);
      for (std::size_t k = 0; k < size; ++k) {
        const double* const row = coefficients.data() + (start + k) % functions * columns;
        for (std::size_t column = 0; column < columns; ++column) {
          values[column] += basis[k] * row[column];
        }
      }
    }
    basis += size;
    values += columns;
  }
}

template <class Size>
void combine(Size size, const Coefficients& coefficients, std::span<const std::size_t> first,
             const double* basis, double* values) {
  switch (coefficients.columns) {
  case 1:
    return combine(size, Fixed<1>(), coefficients.numbers, first, basis, values);
  case 2:
    return combine(size, Fixed<2>(), coefficients.numbers, first, basis, values);
  case 3:
    return combine(size, Fixed<3>(), coefficients.numbers, first, basis, values);
  default:
    return combine(size, coefficients.columns, coefficients.numbers, first, basis, values);
  }
}

class SplineSampler {
public:
  SplineSampler(const Evaluator<double>& evaluator, const Coefficients& coefficients,
                const ApproxOptions& options, std::size_t most_points)
      : evaluator_(evaluator), coefficients_(coefficients), options_(options), first_(most_points),
        basis_(most_points * evaluator.size()) {}

  /// Returns the number of points outside the domain.
  std::size_t sample(std::span<const double> points, double* values) {
    // The evaluator looks at each point anyway, so only its first refusal starts a search here.
    if (!met_outside_) {
      try {
        sample_inside(points, values);
        return 0;
      } catch (const InputError&) {
        met_outside_ = true;
      }
    }
    const auto outside = [&](double x) {
      return !(x >= evaluator_.lower() && x <= evaluator_.upper());
    };
    moved_.assign(points.begin(), points.end());
    std::ranges::replace_if(moved_, outside, evaluator_.lower());
    sample_inside(moved_, values);
    std::size_t count = 0;
    for (const double x : points) {
      if (outside(x)) {
        std::fill_n(values, coefficients_.columns, std::numeric_limits<double>::quiet_NaN());
        ++count;
      }
      values += coefficients_.columns;
    }
    return count;
  }

private:
  void sample_inside(std::span<const double> points, double* values) {
    const std::size_t size = evaluator_.size();
    const std::span first(first_.data(), points.size());
    evaluator_.approx(points, first, {basis_.data(), points.size() * size}, options_);
    if (size == 4) {
      combine(Fixed<4>(), coefficients_, first, basis_.data(), values);
    } else {
      combine(size, coefficients_, first, basis_.data(), values);
    }
  }

  const Evaluator<double>& evaluator_;
  Coefficients coefficients_;
  ApproxOptions options_;
  std::vector<std::size_t> first_;
  std::vector<double> basis_;
  std::vector<double> moved_;
  bool met_outside_ = false;
};

} // namespace

std::size_t sample_spline(const Evaluator<double>& evaluator, const Coefficients& coefficients,
                          std::span<const double> points, std::span<double> values,
                          const ApproxOptions& options, const Monitor& monitor) {
  const std::size_t columns = coefficients.columns;
  if (columns == 0 || coefficients.numbers.size() < columns ||
      values.size() != points.size() * columns) {
    throw InputError("the arrays of a spline do not fit together");
  }
  SplineSampler sampler(evaluator, coefficients, options, std::min(block_size, points.size()));
  std::size_t outside = 0;
  for (std::size_t done = 0; done < points.size(); done += block_size) {
    stop_if_cancelled(monitor);
    outside += sampler.sample(points.subspan(done, std::min(block_size, points.size() - done)),
                              &values[done * columns]);
  }
  return outside;
}

void sample_basis(const Evaluator<double>& evaluator, std::span<const double> points,
                  std::span<std::size_t> first, std::span<double> values,
                  const ApproxOptions& options, const Monitor& monitor) {
  const std::size_t size = evaluator.size();
  if (first.size() != points.size() || values.size() != points.size() * size) {
    throw InputError("the arrays of a basis do not fit together");
  }
  for (std::size_t done = 0; done < points.size(); done += block_size) {
    stop_if_cancelled(monitor);
    const std::size_t count = std::min(block_size, points.size() - done);
    evaluator.approx(points.subspan(done, count), first.subspan(done, count),
                     values.subspan(done * size, count * size), options);
  }
}

} // namespace ecspline::python
