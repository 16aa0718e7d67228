#include <ecspline/fit.hpp>

#include "basis/control_points.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/unfold.hpp"
#include "expression/constant.hpp"
#include "expression/names.hpp"
#include "expression/normal_form.hpp"
#include "expression/parser.hpp"
#include "fit/definedness.hpp"
#include "fit/projector.hpp"
#include "fit/proved_points.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"

#include <fmt/format.h>

namespace ecspline {

using namespace detail;

namespace {

/// The coordinates as a user gave them, proved to be defined on the domain of one or two spaces.
class TargetFunctions {
public:
  TargetFunctions(std::vector<const Splines*> directions, std::string_view text,
                  const Allowance& allowance)
      : directions_(std::move(directions)), functions_(domain()), allowance_(allowance) {
    for (const Expression& written : parsed(text)) {
      functions_.add(bound(written), brief_text(written), allowance);
    }
  }

  [[nodiscard]] Projection projected(const FitOptions& options) const {
    // Digits count from the largest control point, or from 1. So a tile on which a function is far
    // below that, as at the foot of a peak, needs few of its own.
    constexpr long margin = 32;
    std::vector<long> least_sizes;
    for (const MpInterval& range : functions_.ranges()) {
      least_sizes.push_back(is_defined(range) ? std::min(magnitude_exponent(range), 0L) - margin
                                              : std::numeric_limits<long>::min());
    }
    const auto tiles = [&](std::array<std::size_t, 2> intervals, long bits) {
      const auto side = [&](std::size_t d) {
        return tile_side(directions_[d]->instance(), intervals[d], d);
      };
      Tile whole = on_surface() ? Tile(side(0), side(1), {}) : Tile(side(0), {});
      whole.least_sizes = least_sizes;
      const NumberMatrix mix = NumberMatrix::identity(functions_.size(), MpInterval(bits));
      std::vector<TargetTile> found;
      for (const MappedBox& defined : functions_.on(whole.box(), bits, allowance_)) {
        for (MappedBox& region : unfolded(defined, bits, allowance_)) {
          found.push_back({whole.on(std::move(region)), mix});
        }
      }
      return found;
    };
    return project(directions_, {functions_.size(), tiles}, options);
  }

private:
  [[nodiscard]] bool on_surface() const { return directions_.size() == 2; }
  [[nodiscard]] const Bindings& bindings() const { return directions_[0]->instance().bindings(); }

  [[nodiscard]] std::vector<Expression> parsed(std::string_view text) const {
    std::vector<std::string> names = bindings().description().parameter_names;
    if (on_surface()) {
      names.insert(names.end(), {"u", "v"});
      std::ranges::sort(names);
    }
    std::vector<Expression> written = parse_generators(text, {.parameters = &names});
    for (const Expression& function : written) {
      if (function.uses_t() || (on_surface() && function.uses_x())) {
        throw InputError(fmt::format("'{}' must be a function of {}: {} has no meaning here",
                                     brief_text(function), on_surface() ? "u and v" : "x",
                                     function.uses_t() ? "t" : "x"));
      }
    }
    return written;
  }

  /// With the values of the parameters, and the variable of an axis for each coordinate of the
  /// domain. A parameter called u or v wins.
  [[nodiscard]] Expression bound(const Expression& written) const {
    try {
      return substitute(written, [&](const Expression& leaf) -> std::optional<Expression> {
        if (leaf.op() != Op::parameter) {
          return offset_from({}, 0);
        }
        return is_among(leaf.name(), &bindings().description().parameter_names)
                   ? bindings().value(bindings().index_of(leaf.name()))
                   : offset_from({}, leaf.name() == "u" ? 0 : 1);
      });
    } catch (const InputError& error) {
      throw InputError(fmt::format("'{}' is not defined: {}", brief_text(written), error.cause()));
    }
  }

  [[nodiscard]] Box domain() const {
    Box box{{}, directions_.size()};
    for (std::size_t d = 0; d < box.axes; ++d) {
      const Instance& instance = directions_[d]->instance();
      const Expression last = instance.knot(instance.description().interval_count());
      box.sides[d] = {instance.knot(0), simplified_difference(last, instance.knot(0))};
    }
    return box;
  }

  std::vector<const Splines*> directions_;
  ContinuousFunctions functions_;
  Allowance allowance_;
};

void require_domain_within(const Instance& inner, const Instance& outer) {
  const auto last = [](const Instance& of) { return of.knot(of.description().interval_count()); };
  if (compare_constants(inner.knot(0), outer.knot(0)) == Sign::negative ||
      compare_constants(last(inner), last(outer)) == Sign::positive) {
    throw InputError(
        fmt::format("the curve's domain [{}, {}] does not hold that of the space, [{}, {}]",
                    brief_text(outer.knot(0)), brief_text(last(outer)), brief_text(inner.knot(0)),
                    brief_text(last(inner))));
  }
}

/// The knots of `curve` cut an interval into tiles, on each of which both sections are smooth.
std::vector<TargetTile> curve_tiles(const Instance& instance, std::size_t interval,
                                    const Curve& curve, long bits, const Allowance& allowance) {
  const Splines& source = Splines::of(curve.basis());
  const Expression left = instance.knot(interval);
  const DomainPath path = path_between(source.instance(), Access::exact(left),
                                       Access::exact(instance.knot(interval + 1)));
  std::vector<TargetTile> tiles;
  tiles.reserve(path.parts.size());
  for (const IntervalPart& part : path.parts) {
    const Expression length = simplified_difference(part.to, part.from);
    TileSide other = tile_side(source.instance(), part.interval, part.from, length);
    const Expression from = tiles.empty() ? Expression() : simplified_difference(other.start, left);
    tiles.push_back(
        {{tile_side(instance, interval, from, length), std::move(other.generators)},
         source.functions(part.interval, bits, allowance)
             ->basis.combined(local_points(source, CurveAccess::points(curve), part.interval, bits))
             .coefficients});
  }
  return tiles;
}

Fit fit_of(const Space& space, Projection found) {
  return {with_points(space, std::move(found.points)), Access::enclosure(found.max_error)};
}

} // namespace

Fit fit_function(const Space& space, std::string_view functions, const FitOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Splines splines(space);
  return fit_of(space, TargetFunctions({&splines}, functions, allowance).projected(options));
}

SurfaceFit fit_function(const Surface& surface, std::string_view functions,
                        const FitOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Basis u = surface.basis(Direction::u);
  const Basis v = surface.basis(Direction::v);
  Projection found =
      TargetFunctions({&Splines::of(u), &Splines::of(v)}, functions, allowance).projected(options);
  ExactGrid grid(u.size());
  for (std::size_t k = 0; k < found.points.size(); ++k) {
    grid[k / v.size()].push_back(std::move(found.points[k]));
  }
  return {surface.with_points(grid), Access::enclosure(found.max_error)};
}

Fit fit_curve(const Space& space, const Curve& curve, const FitOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const Splines splines(space);
  const Splines& source = Splines::of(curve.basis());
  require_domain_within(splines.instance(), source.instance());
  const auto tiles = [&](std::array<std::size_t, 2> intervals, long bits) {
    return curve_tiles(splines.instance(), intervals[0], curve, bits, allowance);
  };
  return fit_of(space, project({&splines}, {curve.coordinate_count(), tiles, &source}, options));
}

} // namespace ecspline
