#include <ecspline/detail/untabulated.hpp>

#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "expression/constant.hpp"
#include "number/float_guard.hpp"

#include <fmt/format.h>

#include <cmath>

namespace ecspline::detail {
namespace {

/// With the knots, the dimensions and the smoothness of `space`.
Space polynomial_twin(const Space& space) {
  const Description& description = Access::description(space);
  SpaceDefinition definition = space.definition();
  definition.sections.clear();
  definition.connections.clear();
  definition.default_connection.clear();
  definition.points.clear();
  for (std::size_t interval = 0; interval < description.interval_count(); ++interval) {
    definition.degree.push_back(static_cast<int>(description.section_dimension(interval)) - 1);
  }
  return Space(definition);
}

} // namespace

Untabulated::Untabulated(const Basis& basis, int max_derivative, bool wide)
    : order_count_(valid_derivative(max_derivative) + 1), first_order_(order_count_) {
  // Cells halve towards the end until distance^gap is below epsilon, and must stay in range.
  constexpr double least_gap = 0.25;
  const FloatGuard guard;
  for (const SectionForm& form : Splines::of(basis).instance().forms()) {
    for (const End end : {End::left, End::right}) {
      const EndExpansion* expansion = form.degenerate_end(end);
      if (expansion != nullptr && expansion->roughness) {
        const double orders = wide ? 0 : std::floor(*expansion->roughness - least_gap) + 1;
        first_order_ =
            static_cast<std::size_t>(std::clamp(orders, 0.0, static_cast<double>(first_order_)));
      }
    }
  }
  if (first_order_ < order_count_) {
    basis_ = basis;
  }
}

Basis Untabulated::table_basis(const Basis& basis) const {
  return first_order_ > 0 ? basis : Basis(polynomial_twin(basis.space()));
}

std::vector<Enclosure> Untabulated::values(const Exact& x, std::size_t order, Side side,
                                           std::size_t first, std::size_t size,
                                           const Exact& epsilon) const {
  const FloatGuard guard;
  if (!basis_) {
    throw_untabulated(order);
  }
  const Basis& basis = *basis_;
  const Splines& splines = Splines::of(basis);
  const Expression lower = splines.instance().knot(0);
  const Expression upper = splines.instance().knot(basis.space().interval_count());
  Expression point = Access::expression(x);
  point = compare_constants(point, lower) == Sign::negative   ? lower
          : compare_constants(point, upper) == Sign::positive ? upper
                                                              : point;
  // Digits count against 1, but on a long interval a derivative is small.
  const long bits = 32 - magnitude_exponent(enclose_constant(Access::expression(epsilon), 8)) +
                    static_cast<long>(order) *
                        std::max(0L, magnitude_exponent(enclose_constant(upper - lower, 8)));
  LocalValues local = basis.nonzero(Access::exact(point),
                                    {.derivative = static_cast<int>(order),
                                     .side = side,
                                     .digits = static_cast<int>(std::min(bits / 3, 100'000L))});
  std::vector<Enclosure> result(size);
  const std::size_t count = splines.dimension();
  for (std::size_t k = 0; k < local.values.size(); ++k) {
    result.at((local.first + k + count - first) % count) = std::move(local.values[k]);
  }
  return result;
}

void throw_untabulated(std::size_t order) {
  throw InputError(fmt::format("the derivative of order {} is too steep at an end of a section for "
                               "this number type: use a built-in or a Boost float",
                               order));
}

} // namespace ecspline::detail
