#include <ecspline/curve.hpp>

#include "basis/control_points.hpp"
#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "basis/weights.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"

namespace ecspline {

using namespace detail;

namespace {

/// Row k: derivative `lowest` + k of the curve.
NumberMatrix curve_derivatives(const Splines& splines, const ExactRows& points, const Site& site,
                               std::size_t lowest, std::size_t count, long bits,
                               const Allowance& allowance) {
  const auto functions = splines.functions(site.interval, bits, allowance);
  const NumberMatrix local = local_points(splines, points, site.interval, bits);
  const LocalPoint point = local_point(splines.instance(), site, bits);
  // Infinite derivatives cannot be added up, so at a degenerate end the sum comes first.
  return point.end ? functions->basis.combined(local).derivatives(point, lowest, count)
                   : functions->basis.derivatives(point, lowest, count) * local;
}

/// From the velocity and the acceleration. Lagrange's identity keeps the radicand non-negative.
MpInterval curvature_of(const NumberMatrix& motion) {
  MpInterval squared_speed = constant(motion(0, 0), 0);
  MpInterval squared_area = squared_speed;
  for (std::size_t i = 0; i < motion.columns(); ++i) {
    squared_speed = squared_speed + square(motion(0, i));
    for (std::size_t j = 0; j < i; ++j) {
      squared_area =
          squared_area + square(motion(0, i) * motion(1, j) - motion(0, j) * motion(1, i));
    }
  }
  return elementary(Function::sqrt, squared_area / integer_power(squared_speed, 3));
}

} // namespace

Curve::Curve(const Basis& basis) : basis_(basis), lengths_(std::make_shared<IntegralStore>()) {
  const FloatGuard guard;
  points_ = std::make_shared<const ExactRows>(bound_points(Splines::of(basis_)));
}

Curve::Curve(Basis basis, const ExactRows& points)
    : basis_(std::move(basis)), lengths_(std::make_shared<IntegralStore>()) {
  const FloatGuard guard;
  points_ = std::make_shared<const ExactRows>(bound_points(Splines::of(basis_), points, {}));
}

std::size_t Curve::coordinate_count() const {
  return points_->front().size();
}

std::vector<Enclosure> Curve::at(const Exact& x, const EvaluationOptions& options) const {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Splines& splines = Splines::of(basis_);
  const EvaluationRequest request(splines, Family::basis, options);
  const Site site = locate(splines.instance(), x, options.side);
  return enclosures(splines.refine(request.goal, allowance, [&](long bits) {
    if (request.level == 0) {
      return row_of(
          curve_derivatives(splines, *points_, site, request.derivative, 1, bits, allowance), 0);
    }
    const auto functions = splines.functions(site.interval, bits, allowance);
    return generalized_derivatives(
        functions->transitions,
        functions->basis.combined(local_points(splines, *points_, site.interval, bits)),
        request.level, local_point(splines.instance(), site, bits), request.derivative);
  }));
}

Enclosure Curve::curvature(const Exact& x, const EvaluationOptions& options) const {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  if (options.derivative != 0 || options.level != 0) {
    throw InputError("the curvature takes no derivative and no level");
  }
  const Splines& splines = Splines::of(basis_);
  const long goal = accuracy_bits(options.digits);
  const Site site = locate(splines.instance(), x, options.side);
  bool stands_still = false;
  const Numbers curvature = splines.refine(goal, allowance, [&](long bits) {
    const NumberMatrix motion = curve_derivatives(splines, *points_, site, 1, 2, bits, allowance);
    stands_still = std::ranges::all_of(row_of(motion, 0), [&](const MpInterval& velocity) {
      return sign(velocity) == Sign::unknown && bits >= Splines::patience(goal) &&
             width_exponent(velocity) < -Splines::patience(goal);
    });
    return stands_still ? Numbers{} : Numbers{curvature_of(motion)};
  });
  return Access::enclosure(stands_still ? undefined(MpInterval()) : curvature.front());
}

} // namespace ecspline
