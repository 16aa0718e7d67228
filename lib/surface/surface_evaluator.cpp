#include <ecspline/surface.hpp>

#include "number/rounding_guard.hpp"
#include "surface/surface_state.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline {
namespace {

/// The functions of one direction that are not zero at each of some points.
class BasisValues {
public:
  BasisValues(const Evaluator<double>& evaluator, std::size_t dimension,
              const ApproxOptions& options)
      : evaluator_(&evaluator), dimension_(dimension), options_(options) {}

  void evaluate(std::span<const double> points) {
    first_.resize(points.size());
    values_.resize(points.size() * width());
    evaluator_->approx(points, first_, values_, options_);
  }

  [[nodiscard]] std::size_t width() const { return evaluator_->size(); }
  [[nodiscard]] double value(std::size_t point, std::size_t k) const {
    return values_[point * width() + k];
  }
  [[nodiscard]] std::size_t function(std::size_t point, std::size_t k) const {
    const std::size_t index = first_[point] + k;
    return index < dimension_ ? index : index % dimension_;
  }

  /// The sum of the values at `point` times every `stride`th of `coefficients`.
  [[nodiscard]] double combined(std::size_t point, const double* coefficients,
                                std::size_t stride) const {
    double sum = 0;
    for (std::size_t k = 0; k < width(); ++k) {
      sum += value(point, k) * coefficients[function(point, k) * stride];
    }
    return sum;
  }

private:
  const Evaluator<double>* evaluator_;
  std::size_t dimension_;
  ApproxOptions options_;
  std::vector<std::size_t> first_;
  std::vector<double> values_;
};

void require_size(const char* name, std::size_t size, std::size_t needed) {
  if (size != needed) {
    throw InputError(fmt::format("`{}` has {} entries, but it needs {}", name, size, needed));
  }
}

} // namespace

SurfaceEvaluator::SurfaceEvaluator(const Surface& surface, const EvaluatorOptions& options)
    : points_(detail::SurfaceState::of(surface).approx_points()),
      rows_(surface.space(Direction::u).dimension()),
      columns_(surface.space(Direction::v).dimension()), coordinates_(surface.coordinate_count()),
      u_(surface.basis(Direction::u), options), v_(surface.basis(Direction::v), options) {}

void SurfaceEvaluator::approx(std::span<const double> u, std::span<const double> v,
                              std::span<double> values, const SurfaceApproxOptions& options) const {
  const detail::RoundingGuard guard;
  require_size("v", v.size(), u.size());
  require_size("values", values.size(), u.size() * coordinates_);
  BasisValues in_u(u_, rows_, {options.derivative_u, options.side_u});
  BasisValues in_v(v_, columns_, {options.derivative_v, options.side_v});
  constexpr std::size_t batch = 512; // Its values stay in the cache.
  for (std::size_t done = 0; done < u.size(); done += batch) {
    const std::size_t count = std::min(batch, u.size() - done);
    in_u.evaluate(u.subspan(done, count));
    in_v.evaluate(v.subspan(done, count));
    for (std::size_t p = 0; p < count; ++p) {
      for (std::size_t c = 0; c < coordinates_; ++c) {
        double sum = 0;
        for (std::size_t r = 0; r < in_u.width(); ++r) {
          const double* row = &points_[in_u.function(p, r) * columns_ * coordinates_];
          sum += in_u.value(p, r) * in_v.combined(p, row + c, coordinates_);
        }
        values[(done + p) * coordinates_ + c] = sum;
      }
    }
  }
}

void SurfaceEvaluator::approx_grid(std::span<const double> u, std::span<const double> v,
                                   std::span<double> values,
                                   const SurfaceApproxOptions& options) const {
  const detail::RoundingGuard guard;
  require_size("values", values.size(), u.size() * v.size() * coordinates_);
  BasisValues in_u(u_, rows_, {options.derivative_u, options.side_u});
  BasisValues in_v(v_, columns_, {options.derivative_v, options.side_v});
  in_u.evaluate(u);
  in_v.evaluate(v);
  // The control points of the curve in v at one value of u, and those of them that `v` needs.
  std::vector<double> curve(columns_ * coordinates_);
  std::vector<std::size_t> needed;
  std::vector<bool> seen(columns_);
  for (std::size_t j = 0; j < v.size(); ++j) {
    for (std::size_t s = 0; s < in_v.width(); ++s) {
      if (const std::size_t column = in_v.function(j, s); !seen[column]) {
        seen[column] = true;
        needed.push_back(column);
      }
    }
  }
  auto next = values.begin();
  for (std::size_t i = 0; i < u.size(); ++i) {
    for (const std::size_t column : needed) {
      for (std::size_t k = column * coordinates_; k < (column + 1) * coordinates_; ++k) {
        curve[k] = in_u.combined(i, &points_[k], curve.size());
      }
    }
    for (std::size_t j = 0; j < v.size(); ++j) {
      for (std::size_t c = 0; c < coordinates_; ++c) {
        *next++ = in_v.combined(j, &curve[c], coordinates_);
      }
    }
  }
}

} // namespace ecspline
