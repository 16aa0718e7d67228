#include "integral/tile_quadrature.hpp"

#include "basis/segment_model.hpp"
#include "integral/end_integrals.hpp"
#include "integral/separation.hpp"
#include "integral/target_model.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"

#include <fmt/format.h>

#include <bit>

namespace ecspline::detail {
namespace {

/// Bounds are kept as exponents of 2. This one and all below it stand for exactly 0: a sum of a few
/// exponents of MPFR stays far above half of it.
constexpr long exponent_of_zero = -(1L << 40);

/// A tile with this many parts reports its own progress.
constexpr std::size_t many_parts = 256;

bool stands_for_zero(long exponent) {
  return exponent < exponent_of_zero / 2;
}

/// The next number of nodes for which a rule is made. Each costs time, so large ones are spaced.
std::size_t next_node_count(std::size_t count) {
  return count + std::max<std::size_t>(1, std::bit_floor(count) / 4);
}

struct PlannedPart {
  BoxPart part;
  /// Along each axis. With none, the range of the products stands for their mean.
  std::array<std::size_t, 2> nodes{};
};

/// Divides a tile into parts on which the error of the quadrature is small.
class QuadraturePlan {
public:
  QuadraturePlan(const Tile& tile, std::vector<BoxPart> level, long bits,
                 const Allowance& allowance)
      : tile_(tile), bits_(bits),
        allowance_(allowance), groups_{&tile.sides[0].generators, &tile.sides[1].generators,
                                       &tile.targets} {
    start_sizes();
    // Level by level, so that a narrow peak is seen before its feet are resolved for nothing.
    while (!level.empty()) {
      std::vector<BoxPart> next;
      rough_in_level_ = 0;
      for (const BoxPart& part : level) {
        if (const std::optional<std::size_t> axis = settle(part)) {
          std::ranges::move(part.halves(*axis), std::back_inserter(next));
        }
      }
      level = std::move(next);
      if (tried_ >= many_parts && !level.empty()) {
        report(allowance_, "dividing into small parts",
               static_cast<std::size_t>(std::min(level.front().depth(), bits_)),
               static_cast<std::size_t>(bits_));
      }
    }
  }

  [[nodiscard]] const std::vector<PlannedPart>& parts() const { return parts_; }

  /// Holds the error of the Gauss rules in the mean of one product over the tile.
  [[nodiscard]] MpInterval error(std::size_t a, std::size_t b, std::size_t target) const {
    // Sizes only grow, so the last ones serve for every part.
    const long exponent = worst_ + static_cast<long>(std::bit_width(parts_.size())) + sizes_[0][a] +
                          sizes_[1][b] + sizes_[2][target];
    return stands_for_zero(exponent) ? MpInterval() : symmetric_hull(power_of_two(exponent));
  }

private:
  struct Remainder {
    /// 0 if no rule is good enough.
    std::size_t nodes = 0;
    long exponent = 0;
    bool smooth = true;
  };

  /// A function that is zero at every sample, as abs(x) - x is, still needs a positive size.
  void start_sizes() {
    const TileBox box = tile_.box({}, bits_);
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const MpInterval& range : groups_[group]->over(box.whole)) {
        sizes_[group].push_back(std::min(magnitude_exponent(range), 0L) - bits_);
      }
    }
    for (const Position<MpInterval>& corner : tile_.corners(bits_)) {
      sample(corner);
    }
  }

  void sample(const Position<MpInterval>& point) {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const Numbers values = groups_[group]->over(point);
      for (std::size_t j = 0; j < values.size(); ++j) {
        if (is_defined(values[j]) && !stands_for_zero(sizes_[group][j])) {
          sizes_[group][j] = std::max(sizes_[group][j], magnitude_exponent(values[j]));
        }
      }
    }
  }

  /// The largest `measure` of the defined `values` of a group, each relative to its size. A size
  /// stands for zero only if the function is zero on all of the tile.
  [[nodiscard]] long relative(std::size_t group, const MpInterval* values,
                              long (*measure)(const MpInterval&) = magnitude_exponent) const {
    long largest = exponent_of_zero;
    for (std::size_t j = 0; j < sizes_[group].size(); ++j) {
      if (!stands_for_zero(sizes_[group][j])) {
        largest = std::max(largest, measure(values[j]) - sizes_[group][j]);
      }
    }
    return largest;
  }

  /// Accepts the part, or returns the axis to halve.
  std::optional<std::size_t> settle(const BoxPart& part) {
    poll(allowance_);
    if (++tried_ > budget::interval_models) {
      give_up(part, "it varies too fast, or is not smooth at too many points");
    }
    const TileBox box = tile_.box(part, bits_);
    sample(box.centre);
    const long allowed = part.depth() - bits_ + 8;

    std::array<std::optional<long>, 3> magnitudes;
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
    const bool bounded = magnitudes[0] && magnitudes[1] && magnitudes[2];
    if (bounded && product + spread <= allowed) {
      parts_.push_back({part, {}});
      return std::nullopt;
    }

    std::array<Remainder, 2> remainders{
        {{0, 0, bounded}, {1, exponent_of_zero, bounded || tile_.axes == 1}}};
    for (std::size_t axis = 0; bounded && axis < tile_.axes; ++axis) {
      remainders[axis] = remainder(part, box, axis, magnitudes[1 - axis].value_or(0), allowed);
    }
    if (!remainders[0].smooth || !remainders[1].smooth) {
      if (remainders[0].smooth || remainders[1].smooth) {
        return remainders[0].smooth ? 1 : 0;
      }
      if (bounded && ++rough_in_level_ > budget::rough_parts) {
        give_up(part, "it is not smooth along a curve that is no line of constant u or v");
      }
      return tile_.axis_to_isolate(part, bits_);
    }
    if (remainders[0].nodes == 0 || remainders[1].nodes == 0) {
      const bool second_is_longer = part.pieces[1].depth < part.pieces[0].depth;
      return remainders[1].nodes == 0 && (remainders[0].nodes > 0 || second_is_longer) ? 1 : 0;
    }
    // The weights are positive, so the error of a tensor rule is at most the sum of the two.
    worst_ = std::max(worst_,
                      std::max(remainders[0].exponent, remainders[1].exponent) + 1 - part.depth());
    parts_.push_back({part, {remainders[0].nodes, remainders[1].nodes}});
    return std::nullopt;
  }

  /// The smallest rule along `axis` whose relative error is `allowed`. `across` bounds the
  /// generators of the other axis.
  Remainder remainder(const BoxPart& part, const TileBox& box, std::size_t axis, long across,
                      long allowed) {
    const std::size_t m = groups_[axis]->size();
    // Two bits an order are reached at the distance of one part from a singularity.
    const std::size_t highest = static_cast<std::size_t>(std::max(0L, -allowed)) / 2 + 2 * m + 16;
    std::size_t nodes = 1;
    for (std::size_t order = std::bit_ceil(std::max<std::size_t>(2 * m + 2, 16));;
         order = std::min(2 * order, highest + highest / 4)) {
      work_ += static_cast<double>(order * order) * static_cast<double>(bits_) / 64;
      if (work_ > budget::tile_work) {
        give_up(part, "that takes too much work; ask for fewer digits");
      }
      const auto generators = groups_[axis]->taylor(box.whole, axis, box.radius[axis], order);
      const auto targets = tile_.targets.taylor(box.whole, axis, box.radius[axis], order);
      if (!generators || !targets) {
        return {0, 0, false};
      }
      std::vector<long> first;
      std::vector<long> second;
      for (std::size_t k = 0; k <= order; ++k) {
        first.push_back(relative(axis, &(*generators)(k, 0)));
        second.push_back(relative(2, &(*targets)(k, 0)));
      }
      long exponent = 0;
      for (; 2 * nodes <= order; nodes = next_node_count(nodes)) {
        // Coefficient 2 n of a product is a sum of 2 n + 1 products of coefficients.
        long largest = exponent_of_zero;
        for (std::size_t k = 0; k <= 2 * nodes; ++k) {
          largest = std::max(largest, first[k] + second[2 * nodes - k]);
        }
        exponent = largest + static_cast<long>(std::bit_width(2 * nodes)) + across + 2 -
                   2 * static_cast<long>(nodes);
        if (exponent <= allowed) {
          return {nodes, exponent};
        }
      }
      if (order >= highest ||
          exponent > first[0] + second[0] + across - static_cast<long>(order) / 2) {
        return {};
      }
    }
  }

  [[noreturn]] void give_up(const BoxPart& part, std::string_view cause) const {
    throw UndecidedError(fmt::format("a function could not be integrated near {}: {}",
                                     tile_.place_text(part), cause));
  }

  const Tile& tile_;
  long bits_;
  const Allowance& allowance_;
  /// The three factors of a product, and the exponent of a typical size of each function.
  std::array<const Factors*, 3> groups_;
  std::array<std::vector<long>, 3> sizes_;
  std::vector<PlannedPart> parts_;
  /// The largest error that a part adds to a mean over the tile, relative to the sizes.
  long worst_ = exponent_of_zero;
  std::size_t tried_ = 0;
  std::size_t rough_in_level_ = 0;
  double work_ = 0;
};

/// Whether `part` reaches an end next to which the generators have no Taylor series.
bool reaches_rough_end(const Tile& tile, const BoxPart& part, long bits) {
  const TileBox box = tile.box(part, bits);
  for (std::size_t axis = 0; axis < tile.axes; ++axis) {
    const Factors& generators = tile.sides[axis].generators;
    if (((part.pieces[axis].begin == 0 && generators.expansion_at(End::left) != nullptr) ||
         (part.pieces[axis].end == 1 && generators.expansion_at(End::right) != nullptr)) &&
        !generators.taylor(box.whole, axis, box.radius[axis], 1)) {
      return true;
    }
  }
  return false;
}

/// By the mean value theorem.
std::vector<NumberMatrix> means_by_range(const Tile& tile, const TileBox& box) {
  const Numbers first = tile.sides[0].generators.over(box.whole);
  const Numbers second = tile.sides[1].generators.over(box.whole);
  std::vector<NumberMatrix> means;
  for (const MpInterval& target : tile.targets.over(box.whole)) {
    NumberMatrix& mean = means.emplace_back(first.size(), second.size(), target);
    for (std::size_t k = 0; k < first.size() * second.size(); ++k) {
      mean.data()[k] = first[k / second.size()] * second[k % second.size()] * target;
    }
  }
  return means;
}

/// Row k: the generators at node k along `axis`, times its weight.
NumberMatrix weighted_generators(const Tile& tile, const TileBox& box, std::size_t axis,
                                 const GaussRule& rule) {
  const Factors& generators = tile.sides[axis].generators;
  NumberMatrix rows(rule.nodes.size(), generators.size(), box.centre.t);
  for (std::size_t k = 0; k < rows.rows(); ++k) {
    const Numbers values = generators.over(box.point(rule.nodes[k], rule.nodes[k]));
    for (std::size_t j = 0; j < values.size(); ++j) {
      rows(k, j) = values[j] * rule.weights[k];
    }
  }
  return rows;
}

} // namespace

const GaussRule& TileQuadrature::rule(std::size_t count) {
  const auto known = rules_.find(count);
  return known != rules_.end() ? known->second
                               : rules_[count] = gauss_rule(count, bits_, *allowance_);
}

std::vector<NumberMatrix> TileQuadrature::gauss_means(const Tile& tile, const TileBox& box,
                                                      const std::array<std::size_t, 2>& nodes) {
  const GaussRule& first = rule(nodes[0]);
  const GaussRule& second = rule(nodes[1]);
  std::vector<NumberMatrix> means(tile.targets.size(), {nodes[0], nodes[1], box.centre.t});
  for (std::size_t i = 0; i < nodes[0]; ++i) {
    poll(*allowance_);
    for (std::size_t j = 0; j < nodes[1]; ++j) {
      Numbers values = tile.targets.over(box.point(first.nodes[i], second.nodes[j]));
      for (std::size_t c = 0; c < values.size(); ++c) {
        means[c](i, j) = std::move(values[c]);
      }
    }
  }
  const NumberMatrix left = weighted_generators(tile, box, 0, first).transposed();
  const NumberMatrix right = weighted_generators(tile, box, 1, second);
  for (NumberMatrix& mean : means) {
    mean = left * mean * right;
  }
  return means;
}

std::vector<NumberMatrix> TileQuadrature::over_parts(const Tile& tile, std::vector<BoxPart> parts) {
  const QuadraturePlan plan(tile, std::move(parts), bits_, *allowance_);
  const std::size_t rows = tile.sides[0].generators.size();
  const std::size_t columns = tile.sides[1].generators.size();
  const MpInterval zero(bits_);
  std::vector<NumberMatrix> sums(tile.targets.size(), {rows, columns, zero});
  std::size_t done = 0;
  for (const auto& [part, nodes] : plan.parts()) {
    if (plan.parts().size() >= many_parts) {
      report(*allowance_, "integrating in small parts", done++, plan.parts().size());
    }
    const TileBox box = tile.box(part, bits_);
    const std::vector<NumberMatrix> means =
        nodes[0] == 0 ? means_by_range(tile, box) : gauss_means(tile, box, nodes);
    const MpInterval share = power_of_two(-part.depth());
    for (std::size_t c = 0; c < sums.size(); ++c) {
      for (std::size_t k = 0; k < rows * columns; ++k) {
        add_product(sums[c].data()[k], means[c].data()[k], share);
      }
    }
  }
  const MpInterval area = evaluate_like(tile.sides[0].length * tile.sides[1].length, zero);
  for (std::size_t c = 0; c < sums.size(); ++c) {
    for (std::size_t k = 0; k < rows * columns; ++k) {
      MpInterval& sum = sums[c].data()[k];
      sum = MpInterval((sum + plan.error(k / columns, k % columns, c)) * area, bits_);
    }
  }
  return sums;
}

std::vector<NumberMatrix> TileQuadrature::over_stretch(const Tile& tile) {
  const std::array<std::optional<EndIntegrals>, 2> ends{
      integrals_at_end(tile, End::left, bits_, *allowance_),
      integrals_at_end(tile, End::right, bits_, *allowance_)};
  if (!ends[0] && !ends[1]) {
    return over_parts(tile, {BoxPart{}});
  }
  std::vector<BoxPart> between;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::optional<EndIntegrals>& end = ends[side];
    BoxPart outer = BoxPart{}.halves(0)[side];
    while (end && outer.depth() < end->depth) {
      between.push_back(outer.halves(0)[1 - side]);
      outer = outer.halves(0)[side];
    }
    if (!end) {
      between.push_back(std::move(outer));
    }
  }
  std::vector<NumberMatrix> sums = over_parts(tile, std::move(between));
  for (const std::optional<EndIntegrals>& end : ends) {
    for (std::size_t c = 0; end && c < sums.size(); ++c) {
      for (std::size_t a = 0; a < sums[c].rows(); ++a) {
        sums[c](a, 0) = sums[c](a, 0) + end->integrals(a, c);
      }
    }
  }
  return sums;
}

const NumberMatrix& TileQuadrature::along_side(TileSide side, std::size_t axis, Factors targets) {
  if (axis == 1) {
    side.generators = with_axes_exchanged(std::move(side.generators));
    targets = with_axes_exchanged(std::move(targets));
  }
  std::string key = to_text(side.length);
  for (const Factors* factors : {&side.generators, &targets}) {
    key += ';';
    for (const Expression& function : factors->functions) {
      key += to_text(function);
      key += ',';
    }
  }
  if (const auto known = side_integrals_.find(key); known != side_integrals_.end()) {
    return known->second;
  }
  Tile stretch(std::move(side), std::move(targets));
  stretch.name = axis == 0 ? 'u' : 'v';
  return side_integrals_[key] = side_by_side(over_stretch(stretch));
}

std::optional<NumberMatrix> TileQuadrature::by_separation(const Tile& tile,
                                                          const Expression& target) {
  const std::optional<std::vector<SeparateFactors>> terms = separated(target);
  if (!terms) {
    return std::nullopt;
  }
  std::array<Factors, 2> factors;
  for (const SeparateFactors& term : *terms) {
    factors[0].functions.push_back(term[0]);
    factors[1].functions.push_back(term[1]);
  }
  return along_side(tile.sides[0], 0, std::move(factors[0])) *
         along_side(tile.sides[1], 1, std::move(factors[1])).transposed();
}

std::optional<std::vector<NumberMatrix>> TileQuadrature::by_model(const Tile& tile,
                                                                  const BoxPart& part) {
  const TileBox box = tile.box(part, bits_);
  const Numbers first = tile.sides[0].generators.over(box.whole);
  const Numbers second = tile.sides[1].generators.over(box.whole);
  const auto defined = [](const MpInterval& range) { return is_defined(range); };
  std::optional<TargetModel> model =
      std::ranges::all_of(first, defined) && std::ranges::all_of(second, defined)
          ? target_model(tile.targets, box, bits_)
          : std::nullopt;
  if (!model) {
    return std::nullopt;
  }
  const auto moments = [&](std::size_t axis, std::size_t count) {
    const TileSide side = tile.side_of(part, axis);
    return along_side(side, axis, model_powers(side.length, axis, count));
  };
  const NumberMatrix left = moments(0, model->terms[0].rows());
  const NumberMatrix right = moments(1, model->terms[0].columns()).transposed();
  const MpInterval area = box.radius[0] * box.radius[1] * power_of_two(2);
  for (std::size_t c = 0; c < model->terms.size(); ++c) {
    NumberMatrix& integrals = model->terms[c] = left * model->terms[c] * right;
    for (std::size_t k = 0; k < first.size() * second.size(); ++k) {
      add_product(integrals.data()[k], first[k / second.size()] * second[k % second.size()],
                  model->errors[c] * area);
    }
  }
  return std::move(model->terms);
}

std::vector<NumberMatrix> TileQuadrature::over_rectangle(const Tile& tile) {
  constexpr long deepest = 12;
  std::vector<BoxPart> others;
  std::vector<std::vector<NumberMatrix>> modelled;
  for (std::vector<BoxPart> pending(1); !pending.empty();) {
    poll(*allowance_);
    BoxPart part = std::move(pending.back());
    pending.pop_back();
    if (part.depth() > deepest || !reaches_rough_end(tile, part, bits_)) {
      others.push_back(std::move(part));
    } else if (std::optional<std::vector<NumberMatrix>> found = by_model(tile, part)) {
      modelled.push_back(std::move(*found));
    } else {
      std::ranges::move(part.halves(part.pieces[1].depth < part.pieces[0].depth ? 1 : 0),
                        std::back_inserter(pending));
    }
  }
  std::vector<NumberMatrix> sums = over_parts(tile, std::move(others));
  for (const std::vector<NumberMatrix>& integrals : modelled) {
    for (std::size_t c = 0; c < sums.size(); ++c) {
      for (std::size_t k = 0; k < sums[c].rows() * sums[c].columns(); ++k) {
        sums[c].data()[k] = sums[c].data()[k] + integrals[c].data()[k];
      }
    }
  }
  return sums;
}

std::vector<NumberMatrix> TileQuadrature::over(const Tile& tile) {
  if (tile.axes == 1) {
    return over_stretch(tile);
  }
  std::vector<NumberMatrix> integrals(tile.targets.size());
  Tile rest(tile.sides[0], tile.sides[1], {});
  std::vector<std::size_t> places;
  for (std::size_t c = 0; c < integrals.size(); ++c) {
    if (std::optional<NumberMatrix> found = by_separation(tile, tile.targets.functions[c])) {
      integrals[c] = std::move(*found);
    } else {
      rest.targets.functions.push_back(tile.targets.functions[c]);
      places.push_back(c);
    }
  }
  if (!places.empty()) {
    std::vector<NumberMatrix> found = over_rectangle(rest);
    for (std::size_t k = 0; k < places.size(); ++k) {
      integrals[places[k]] = std::move(found[k]);
    }
  }
  return integrals;
}

NumberMatrix side_by_side(const std::vector<NumberMatrix>& columns) {
  NumberMatrix all(columns[0].rows(), columns.size(), columns[0](0, 0));
  for (std::size_t k = 0; k < all.rows() * all.columns(); ++k) {
    all.data()[k] = columns[k % all.columns()](k / all.columns(), 0);
  }
  return all;
}

} // namespace ecspline::detail
