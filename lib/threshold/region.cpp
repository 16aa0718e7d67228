#include <ecspline/region.hpp>

#include "criterion/session.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "space/point_between.hpp"
#include "space/validate.hpp"
#include "threshold/box_sides.hpp"
#include "threshold/probe.hpp"
#include "threshold/workers.hpp"

#include <array>

namespace ecspline {
namespace detail {
namespace {

std::vector<Exact> axis_values(const RegionAxis& axis, std::size_t count) {
  std::vector<Exact> values;
  values.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    values.push_back(point_between(axis.from, axis.to, Rational(k) / (count - 1)));
  }
  return values;
}

/// Copies with reference counts of their own, which threads would otherwise fight over.
std::vector<Exact> unshared(std::vector<Exact> values) {
  for (Exact& value : values) {
    if (const Expression expression = Access::expression(value); expression.is_number()) {
      value = Access::exact(Expression(expression.number()));
    }
  }
  return values;
}

/// A line runs along x, unless that would have to prove the sections again at every point and
/// running along y would not.
void map_space(const Space& space, const RegionOptions& options, std::size_t threads,
               Region& region) {
  const Description& description = Access::description(space);
  const std::vector<bool> in_sections = parameters_in_sections(description);
  const bool along_x = !in_sections[description.parameter_number(region.x_parameter)] ||
                       in_sections[description.parameter_number(region.y_parameter)];
  const std::string& moving = along_x ? region.x_parameter : region.y_parameter;
  const std::string& fixed = along_x ? region.y_parameter : region.x_parameter;
  const std::size_t count = options.grid;
  share_jobs(count, threads, allowance_of(options), "mapping", [&](const Allowance& own) {
    return [&, session = std::make_shared<Session>(space, cascade_stages(options.max_bits), own),
            values = unshared(along_x ? region.x : region.y)](std::size_t line) {
      session->set(fixed, (along_x ? region.y : region.x)[line]);
      for (std::size_t k = 0; k < count; ++k) {
        PointVerdict& verdict = region.verdicts[along_x ? line * count + k : k * count + line];
        try {
          session->set(moving, values[k]);
          verdict = worse_of(verdict, to_point_verdict(session->verdict()));
        } catch (const InputError&) {
          verdict = PointVerdict::invalid;
        }
      }
    };
  });
}

[[gnu::noinline]] Region map_grid(const std::vector<Space>& spaces, const RegionAxis& x,
                                  const RegionAxis& y, const RegionOptions& options) {
  const std::size_t threads = checked_region(spaces, x, y, options);
  Region region{x.parameter, y.parameter, axis_values(x, options.grid),
                axis_values(y, options.grid)};
  region.verdicts.resize(options.grid * options.grid, PointVerdict::suitable);
  for (const Space& space : spaces) {
    map_space(space, options, threads, region);
  }
  return region;
}

} // namespace
} // namespace detail

std::string_view to_string(PointVerdict verdict) {
  constexpr std::array names{"suitable", "not_suitable", "undecided", "invalid"};
  return names.at(static_cast<std::size_t>(verdict));
}

Region map_region(const Space& space, const RegionAxis& x, const RegionAxis& y,
                  const RegionOptions& options) {
  const detail::FloatGuard guard;
  return detail::map_grid({space}, x, y, options);
}

Region map_surface_region(const Surface& surface, const RegionAxis& x, const RegionAxis& y,
                          const RegionOptions& options) {
  const detail::FloatGuard guard;
  return detail::map_grid(detail::spaces_of(surface), x, y, options);
}

} // namespace ecspline
