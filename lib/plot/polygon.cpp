#include "plot/polygon.hpp"

#include "plot/domain.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/formula.hpp>

#include <algorithm>
#include <numbers>

namespace ecspline::detail::plot {
namespace {

Point sample_point(std::size_t index, std::size_t count, bool closed) {
  const auto k = static_cast<double>(index);
  const auto n = static_cast<double>(count);
  if (closed) {
    // Many points on a circle would hide the curve, so they form a star.
    const double radius = count >= 8 && index % 2 == 1 ? 1.2 : 2;
    const double angle = std::numbers::pi * (2 * k + 1) / n;
    return {radius * std::sin(angle), radius * std::cos(angle)};
  }
  if (count <= 7) {
    const double angle = std::numbers::pi * k / std::max(n - 1, 1.0);
    return {2 - 2 * std::cos(angle), 2.3 * std::sin(angle)};
  }
  const bool high = (index + 1) / 2 % 2 == 1;
  return {std::floor(k / 2), high ? std::ceil(n / 16) : 0};
}

std::size_t ties_at(const Space& space, std::size_t knot) {
  return static_cast<std::size_t>(space.smoothness(knot) + 1L);
}

/// Each is the mean of the inner knots of a B-spline.
std::vector<double> greville_abscissae(const std::vector<Exact>& knot_vector, std::size_t order,
                                       const Exact& origin) {
  std::vector<double> knots;
  knots.reserve(knot_vector.size());
  for (const Exact& knot : knot_vector) {
    knots.push_back(difference(knot, origin));
  }
  std::vector<double> means(knots.size() - order, 0);
  for (std::size_t point = 0; point < means.size(); ++point) {
    for (std::size_t k = 1; k < order; ++k) {
      means[point] += knots[point + k] / static_cast<double>(order - 1);
    }
  }
  return means;
}

/// Points that are all tiny would be drawn as one.
void require_visible_size(const ExactRows& points) {
  const Exact* tiny = nullptr;
  for (const std::vector<Exact>& point : points) {
    for (const Exact& coordinate : point) {
      const Enclosure value = coordinate.enclose();
      if (std::abs(value.approx()) > 1e-280) {
        return;
      }
      tiny = to_decimal(value, 1) == "0" ? tiny : &coordinate;
    }
  }
  if (tiny != nullptr) {
    throw InputError("the coordinate " + tiny->text() + " is too small to draw, as are all others");
  }
}

} // namespace

ExactRows control_points(const Space& space) {
  ExactRows points = space.points();
  if (points.empty()) {
    const int decimals = space.dimension() > 40 ? 4 : 2;
    for (std::size_t k = 0; k < space.dimension(); ++k) {
      const Point point = sample_point(k, space.dimension(), space.closed());
      points.push_back({fixed(point.x, decimals), fixed(point.y, decimals)});
    }
  }
  return points;
}

std::vector<Exact> coordinate_origin(const ExactRows& points) {
  require_visible_size(points);
  // Up to this many times its size from 0, a curve has labels of a readable length.
  constexpr double farthest = 1e8;
  const std::vector<Exact>& first = points.front();
  std::vector<double> distances = approximate({first}).front();
  std::ranges::transform(distances, distances.begin(), [](double x) { return std::abs(x); });
  const double least_size = std::ranges::max(distances) / farthest;
  double size = 0;
  for (std::size_t point = 1; point < points.size() && size < least_size; ++point) {
    for (std::size_t k = 0; k < first.size(); ++k) {
      size = std::max(size, std::abs(difference(points[point][k], first[k])));
    }
  }
  std::vector<Exact> origin(first.size());
  for (std::size_t k = 0; size > 0 && size < least_size && k < first.size(); ++k) {
    if (distances[k] > farthest * size) {
      const int digits = static_cast<int>(std::log10(distances[k]) - std::log10(size));
      origin[k] = first[k].enclose(digits + 3).approx_text(digits);
    }
  }
  return origin;
}

ExactRows counted_from(const std::vector<Exact>& origin, ExactRows points) {
  for (std::size_t k = 0; k < origin.size(); ++k) {
    if (origin[k].text() != "0") {
      for (std::vector<Exact>& point : points) {
        point[k] -= origin[k];
      }
    }
  }
  return points;
}

std::vector<std::vector<double>> approximate(const ExactRows& points) {
  std::vector<std::vector<double>> result;
  for (const std::vector<Exact>& point : points) {
    result.emplace_back();
    for (const Exact& coordinate : point) {
      result.back().push_back(drawable(coordinate.enclose()));
      if (std::isnan(result.back().back())) {
        throw InputError("the coordinate " + coordinate.text() + " is too large to draw");
      }
    }
  }
  return result;
}

std::size_t started_at(const Space& space, std::size_t interval) {
  return space.section_dimension(interval) - ties_at(space, interval);
}

std::vector<double> control_abscissae(const Space& space, const Exact& origin) {
  if (const std::vector<Exact> knots = space.unclamped_knots(); !knots.empty()) {
    return greville_abscissae(knots, space.section_dimension(), origin);
  }
  const std::size_t period = space.dimension();
  std::vector<double> steps(period + 1, 0);
  double start = difference(space.knot(0), origin);
  std::size_t first = 0;
  // An interval shares its length among the steps between its functions; a constant section, among
  // the steps to both neighbours. Step j leads to point j.
  for (std::size_t interval = 0; interval < space.interval_count(); ++interval) {
    const std::size_t m = space.section_dimension(interval);
    const std::size_t count = m > 1 ? m - 1 : 2;
    const double part =
        difference(space.knot(interval + 1), space.knot(interval)) / static_cast<double>(count);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t step = first + k + (m > 1 ? 1 : 0);
      // The same part of earlier periods lies left of the domain.
      const std::size_t earlier = space.closed() && step > 0 ? (step - 1) / period : 0;
      steps[step - earlier * period] += part;
      start -= part * static_cast<double>(earlier);
    }
    first += m - ties_at(space, interval + 1);
  }
  std::vector<double> abscissae{start + steps[0]};
  steps.back() += steps[0];
  for (std::size_t point = 1; point < period + ties_at(space, 0); ++point) {
    abscissae.push_back(abscissae.back() + steps[(point - 1) % period + 1]);
  }
  return abscissae;
}

} // namespace ecspline::detail::plot
