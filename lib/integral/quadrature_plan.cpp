#include "integral/quadrature_plan.hpp"

#include "number/budget.hpp"
#include "number/mp_tools.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace ecspline::detail {
namespace {

/// Bounds are kept as exponents of 2. This one and all below it stand for exactly 0: a sum of a few
/// exponents of MPFR stays far above half of it.
constexpr long exponent_of_zero = -(1L << 40);
/// No size counts as smaller, since values near the end of MPFR's range have no digits.
constexpr long least_size = -(1L << 29);

bool stands_for_zero(long exponent) {
  return exponent < exponent_of_zero / 2;
}

/// The next number of nodes for which a rule is made. Each costs time, so large ones are spaced.
std::size_t next_node_count(std::size_t count) {
  return count + std::max<std::size_t>(1, std::bit_floor(count) / 4);
}

/// Bounds the coefficients of a product by those of its factors, each of which has one or all.
std::vector<long> product_bounds(const std::vector<long>& a, const std::vector<long>& b) {
  std::vector<long> product(std::max(a.size(), b.size()), exponent_of_zero);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size() && i + j < product.size(); ++j) {
      const auto terms = std::min({i + j + 1, a.size(), b.size()});
      product[i + j] =
          std::max(product[i + j], a[i] + b[j] + static_cast<long>(std::bit_width(terms - 1)));
    }
  }
  return product;
}

class Planner {
public:
  Planner(const Tile& tile, long bits, const Allowance& allowance)
      : tile_(tile), bits_(bits),
        allowance_(allowance), groups_{&tile.sides[0].generators, &tile.sides[1].generators,
                                       &tile.targets} {
    // A function that is zero at every sample, as abs(x) - x is, still needs a positive size.
    const PartEnclosure box = tile_.enclose({}, bits_);
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const MpInterval& range : groups_[group]->over(box.whole)) {
        const long size = std::min(magnitude_exponent(range), 0L) - bits_;
        plan.sizes[group].push_back(is_exactly_zero(range) ? size : std::max(size, least_size));
      }
    }
    for (std::size_t c = 0; c < tile.least_sizes.size(); ++c) {
      long& size = plan.sizes[2][c];
      size = stands_for_zero(size) ? size : std::max(size, tile.least_sizes[c]);
    }
    for (const Position<MpInterval>& corner : tile_.corners(bits_)) {
      sample(corner);
    }
  }

  void run(const PartClaim& claim) {
    // Level by level, so that a narrow peak is seen before its feet are resolved for nothing.
    const SubdivisionLimits limits{.cuts = budget::tile_cuts, .level_by_level = true};
    const Subdivision<BoxPart> done =
        subdivide(BoxPart{}, limits, allowance_, [&](const BoxPart& part) {
          if (std::optional<Step<BoxPart>> step = claim(part)) {
            return std::move(*step);
          }
          const std::optional<std::size_t> axis = settle(part);
          return axis ? Step<BoxPart>::cut(part.halves(*axis)) : Step<BoxPart>::settled();
        });
    if (done.last) {
      give_up(*done.last, "it varies too fast, or is not smooth at too many points");
    }
  }

  [[noreturn]] void give_up(const BoxPart& part, std::string_view cause) const {
    throw OutOfReach(fmt::format("a function could not be integrated near {}: {}",
                                 tile_.place_text(part), cause));
  }

  QuadraturePlan plan{{}, {}, exponent_of_zero};
  double work = 0;

private:
  struct Remainder {
    /// 0 if no rule is good enough.
    std::size_t nodes = 0;
    long exponent = 0;
    bool smooth = true;
  };
  using Magnitudes = std::array<std::optional<long>, 3>;

  void sample(const Position<MpInterval>& point) {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const Numbers values = groups_[group]->over(point);
      for (std::size_t j = 0; j < values.size(); ++j) {
        if (long& size = plan.sizes[group][j]; is_defined(values[j]) && !stands_for_zero(size)) {
          size = std::max(size, magnitude_exponent(values[j]));
        }
      }
    }
  }

  /// The largest `measure` of the defined `values` of a group, each relative to its size. A size
  /// stands for zero only if the function is zero on all of the tile.
  [[nodiscard]] long relative(std::size_t group, const MpInterval* values,
                              long (*measure)(const MpInterval&) = magnitude_exponent) const {
    long largest = exponent_of_zero;
    for (std::size_t j = 0; j < plan.sizes[group].size(); ++j) {
      if (!stands_for_zero(plan.sizes[group][j])) {
        largest = std::max(largest, measure(values[j]) - plan.sizes[group][j]);
      }
    }
    return largest;
  }

  /// Accepts the part, or returns the axis to halve.
  std::optional<std::size_t> settle(const BoxPart& part) {
    if (part.depth() > std::exchange(level_, part.depth())) {
      rough_in_level_ = 0;
      if (plan.parts.size() >= QuadraturePlan::many_parts) {
        report(allowance_, "dividing into small parts",
               static_cast<std::size_t>(std::min(level_, bits_)), static_cast<std::size_t>(bits_));
      }
    }
    const PartEnclosure box = tile_.enclose(part, bits_);
    sample(box.centre);
    const long allowed = part.depth() - bits_ + 8;

    Magnitudes magnitudes;
    long spread = exponent_of_zero;
    long product = 0;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const Numbers ranges = groups_[group]->over(box.whole);
      if (std::ranges::all_of(ranges, [](const MpInterval& range) { return is_defined(range); })) {
        const long size = relative(group, ranges.data());
        magnitudes[group] = size;
        product += size;
        spread = std::max(spread, relative(group, ranges.data(), width_exponent) - size);
      }
    }
    if (magnitudes[0] && magnitudes[1] && magnitudes[2] && product + spread <= allowed) {
      plan.parts.push_back({part, {}});
      return std::nullopt;
    }

    const std::array<Remainder, 2> along{remainder(part, box, 0, magnitudes, allowed),
                                         tile_.axes == 2
                                             ? remainder(part, box, 1, magnitudes, allowed)
                                             : Remainder{1, exponent_of_zero}};
    if (along[0].smooth != along[1].smooth) {
      return along[0].smooth ? 1 : 0;
    }
    if (!along[0].smooth) {
      return axis_at_rough_point(part, magnitudes[2].has_value());
    }
    if (along[0].nodes == 0 || along[1].nodes == 0) {
      return along[1].nodes == 0 && (along[0].nodes > 0 || tile_.box().longer_axis(part) == 1) ? 1
                                                                                               : 0;
    }
    // The weights are positive, so the error of a tensor rule is at most the sum of the two.
    plan.worst =
        std::max(plan.worst, std::max(along[0].exponent, along[1].exponent) + 1 - part.depth());
    plan.parts.push_back({part, {along[0].nodes, along[1].nodes}});
    // Around a rough point of a surface the nodes, which are yet to come, cost more than the plan.
    if (rough_level_ >= 12 && level_ <= rough_level_ + 2) {
      nodes_at_points_ += static_cast<long>(along[0].nodes * along[1].nodes) * bits_ / 64;
      if (nodes_at_points_ > allowance_.scaled(budget::rough_point_nodes)) {
        give_up(part, "it is not smooth there, and that takes too much work");
      }
    }
    return std::nullopt;
  }

  std::size_t axis_at_rough_point(const BoxPart& part, bool bounded) {
    rough_level_ = level_;
    if (bounded && ++rough_in_level_ > allowance_.scaled(budget::rough_parts)) {
      give_up(part, "it is not smooth along a curve that is no line of constant u or v, nor a "
                    "plain crease of abs");
    }
    return tile_.axis_to_isolate(part, bits_);
  }

  /// The smallest rule along `axis` whose relative error is `allowed`.
  Remainder remainder(const BoxPart& part, const PartEnclosure& box, std::size_t axis,
                      const Magnitudes& magnitudes, long allowed) {
    const std::size_t m = groups_[axis]->size();
    // Two bits an order are reached at the distance of one part from a singularity.
    const std::size_t highest = static_cast<std::size_t>(std::max(0L, -allowed)) / 2 + 2 * m + 16;
    std::size_t nodes = 1;
    for (std::size_t order = std::bit_ceil(std::max<std::size_t>(2 * m + 2, 16));;
         order = std::min(2 * order, highest + highest / 4)) {
      work += static_cast<double>(order * order) * static_cast<double>(bits_) / 64;
      if (work > budget::tile_work * allowance_.effort) {
        give_up(part, "that takes too much work");
      }
      std::vector<long> bounds{0};
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        if (group == 1 - axis && !tile_.bend) {
          // These do not vary along the axis. If they have no bound, the other axis is rough.
          if (!magnitudes[group]) {
            return {};
          }
          bounds = product_bounds(bounds, {*magnitudes[group]});
          continue;
        }
        const auto terms = groups_[group]->taylor(box.whole, axis, box.radius[axis], order);
        if (!terms) {
          return {0, 0, false};
        }
        std::vector<long> own;
        for (std::size_t k = 0; k <= order; ++k) {
          own.push_back(relative(group, &(*terms)(k, 0)));
        }
        bounds = product_bounds(bounds, own);
      }
      long exponent = 0;
      for (; 2 * nodes <= order; nodes = next_node_count(nodes)) {
        exponent = bounds[2 * nodes] + 2 - 2 * static_cast<long>(nodes);
        if (exponent <= allowed) {
          return {nodes, exponent};
        }
      }
      if (order >= highest || exponent > bounds[0] - static_cast<long>(order) / 2) {
        return {};
      }
    }
  }

  const Tile& tile_;
  long bits_;
  const Allowance& allowance_;
  /// The three factors of a product.
  std::array<const Factors*, 3> groups_;
  long level_ = 0;
  /// The last one with a part that is smooth along neither axis, and how many the current one has.
  long rough_level_ = 0;
  long rough_in_level_ = 0;
  long nodes_at_points_ = 0;
};

/// Next to a rough point the work grows as a power of the bits, up to the fourth. Two plans with
/// few bits show that power, and so spare the long way to the limit.
void refuse_hopeless_plan(const Tile& tile, long bits, const Allowance& allowance,
                          const PartClaim& claim) {
  constexpr long few = 96;
  Allowance little = allowance.quiet();
  little.effort /= 16;
  Planner first(tile, few, little);
  Planner second(tile, 2 * few, little);
  try {
    first.run(claim);
    if (first.plan.parts.empty() || first.plan.parts.back().part.depth() < few / 6) {
      return;
    }
    second.run(claim);
  } catch (const OutOfReach&) {
    return; // It may just lack bits.
  }
  const double doublings = std::log2(static_cast<double>(bits) / (2 * few));
  if (first.work > 0 && second.work * std::pow(second.work / first.work, doublings) >
                            budget::tile_work * allowance.effort) {
    second.give_up(second.plan.parts.back().part, "that takes too much work");
  }
}

} // namespace

MpInterval QuadraturePlan::error(std::size_t a, std::size_t b, std::size_t target) const {
  // Sizes only grow, so the last ones serve for every part.
  const long exponent = worst + static_cast<long>(std::bit_width(parts.size())) + sizes[0][a] +
                        sizes[1][b] + sizes[2][target];
  return stands_for_zero(exponent) ? MpInterval() : symmetric_hull(power_of_two(exponent));
}

QuadraturePlan plan_quadrature(const Tile& tile, long bits, const Allowance& allowance,
                               const PartClaim& claim) {
  if (constexpr long many_bits = 768; bits >= many_bits && tile.axes == 1) {
    refuse_hopeless_plan(tile, bits, allowance, claim);
  }
  Planner planner(tile, bits, allowance);
  planner.run(claim);
  return std::move(planner.plan);
}

} // namespace ecspline::detail
