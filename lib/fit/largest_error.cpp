#include "fit/largest_error.hpp"

#include "integral/quadrature_plan.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"

#include <bit>

namespace ecspline::detail {
namespace {

/// A target that is itself a generator is taken from that one's weight. Without a series at an end,
/// the two would cancel only on very short parts.
void cancel_shared_generators(TargetTile& target, std::vector<NumberMatrix>& weights) {
  const Factors& generators = target.tile.sides[0].generators;
  std::vector<Expression>& targets = target.tile.targets.functions;
  for (std::size_t j = 0; generators.origin && j < targets.size(); ++j) {
    const auto same = std::ranges::find(generators.functions, to_text(targets[j]), to_text);
    if (same == generators.functions.end() ||
        (!target.tile.slack.empty() && !is_exactly_zero(target.tile.slack[j]))) {
      continue;
    }
    for (std::size_t c = 0; c < weights.size(); ++c) {
      MpInterval& weight =
          weights[c](static_cast<std::size_t>(same - generators.functions.begin()), 0);
      weight = weight - std::exchange(target.mix(j, c), constant(weight, 0));
    }
    targets[j] = {};
  }
}

/// A sum of products of models.
class ModelSum {
public:
  void add(const BoxModel& a, const BoxModel& b) {
    sum_.polynomial = sum_.polynomial + a.polynomial * b.polynomial;
    const MpInterval first = to_interval(a.polynomial);
    const MpInterval second = to_interval(b.polynomial) + b.error();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      sum_.errors[axis] = sum_.errors[axis] + a.errors[axis] * second + first * b.errors[axis];
    }
  }
  void add(const MpInterval& weight, const BoxModel& model) {
    if (!is_exactly_zero(weight)) {
      add(BoxModel{box_polynomial({1, 1, weight})}, model);
    }
  }
  [[nodiscard]] const BoxModel& model() const { return sum_; }

private:
  BoxModel sum_{box_polynomial({1, 1, MpInterval()})};
};

/// The spline less its target, on one tile.
class Difference {
public:
  Difference(const TargetTile& target, const std::vector<NumberMatrix>& weights, long bits,
             const Allowance& allowance, LargestSize& largest)
      : tile_(target.tile), mix_(target.mix), weights_(weights), bits_(bits), allowance_(allowance),
        largest_(largest), groups_{&tile_.sides[0].generators, &tile_.sides[1].generators,
                                   &tile_.targets},
        slack_(weights.size()) {
    for (std::size_t c = 0; c < weights.size(); ++c) {
      for (std::size_t j = 0; j < tile_.slack.size(); ++j) {
        add_product(slack_[c], tile_.slack[j], mix_(j, c));
      }
    }
    for (const Position<MpInterval>& corner : tile_.corners(bits)) {
      for (const MpInterval& value : combined(factors_over(corner))) {
        largest_.attain(value);
      }
    }
  }

  Step<BoxPart> visit(const BoxPart& part) {
    const PartEnclosure box = tile_.enclose(part, bits_);
    for (const MpInterval& value : combined(factors_over(box.centre))) {
      largest_.attain(value);
      largest_.note_noise(value + -value);
    }
    const FactorValues ranges = factors_over(box.whole);
    MpInterval range;
    for (const MpInterval& values : combined(ranges)) {
      range = hull(range, values);
    }
    // Past the limits on work, any bound will do.
    const bool spent = ++visits_ > allowance_.scaled(2 * budget::tile_cuts) ||
                       work_ > budget::tile_work * allowance_.effort;
    if (largest_.is_low(range) || (spent && is_defined(range))) {
      largest_.accept(range);
      return Step<BoxPart>::settled();
    }

    const std::vector<BoxModel> models = models_on(box, ranges);
    for (std::size_t c = 0; c < models.size(); ++c) {
      const BoxModel& model = models[c];
      const MpInterval values = to_interval(model.polynomial) + model.error() + slack_[c];
      if (!is_defined(values) ||
          (!largest_.is_low(values) && !within(model.error(), largest_.slack()))) {
        const long first = magnitude_exponent(model.errors[0]);
        const long second = magnitude_exponent(model.errors[1]);
        return Step<BoxPart>::cut(part.halves(first == second || tile_.axes == 1
                                                  ? tile_.box().longer_axis(part)
                                                  : (second > first ? 1 : 0)));
      }
    }
    for (std::size_t c = 0; c < models.size(); ++c) {
      largest_.accept(models[c].polynomial, models[c].error() + slack_[c], allowance_);
    }
    return Step<BoxPart>::settled();
  }

private:
  /// Of the generators of each side, and of the targets.
  using FactorValues = std::array<Numbers, 3>;

  [[nodiscard]] FactorValues factors_over(const Position<MpInterval>& place) const {
    return {groups_[0]->over(place), groups_[1]->over(place), groups_[2]->over(place)};
  }

  /// For each coordinate.
  [[nodiscard]] Numbers combined(const FactorValues& values) const {
    Numbers sums = slack_;
    for (std::size_t c = 0; c < sums.size(); ++c) {
      for (std::size_t a = 0; a < values[0].size(); ++a) {
        ProductSum<MpInterval> across{MpInterval()};
        for (std::size_t b = 0; b < values[1].size(); ++b) {
          across.add(weights_[c](a, b), values[1][b]);
        }
        add_product(sums[c], values[0][a], across.take());
      }
      for (std::size_t j = 0; j < values[2].size(); ++j) {
        add_product(sums[c], -mix_(j, c), values[2][j]);
      }
    }
    return sums;
  }

  /// The exponent of the most that function j of `group` is multiplied by.
  [[nodiscard]] long influence(std::size_t group, std::size_t j, const FactorValues& ranges) const {
    MpInterval most;
    for (std::size_t c = 0; c < weights_.size(); ++c) {
      MpInterval sum = group == 2 ? mix_(j, c) : MpInterval();
      for (std::size_t k = 0; group < 2 && k < ranges[1 - group].size(); ++k) {
        add_product(sum, symmetric_hull(group == 0 ? weights_[c](j, k) : weights_[c](k, j)),
                    ranges[1 - group][k]);
      }
      most = hull(most, sum);
    }
    return magnitude_exponent(most);
  }

  /// For each coordinate. A generator that is not smooth does no harm where its weight is tiny.
  std::vector<BoxModel> models_on(const PartEnclosure& box, const FactorValues& ranges) {
    const std::size_t count = ranges[0].size() + ranges[1].size() + ranges[2].size();
    const long share =
        magnitude_exponent(largest_.slack()) - 3 - static_cast<long>(std::bit_width(count));
    const std::size_t order = std::max(ranges[0].size(), ranges[1].size()) + 6;
    std::array<std::vector<BoxModel>, 3> factors;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (std::size_t j = 0; j < ranges[group].size(); ++j) {
        factors[group].push_back(box_model(groups_[group]->functions[j], box, ranges[group][j],
                                           share - influence(group, j, ranges), order));
        work_ += factors[group].back().work;
      }
    }
    std::vector<BoxModel> models;
    models.reserve(weights_.size());
    for (std::size_t c = 0; c < weights_.size(); ++c) {
      ModelSum sum;
      for (std::size_t b = 0; b < factors[1].size(); ++b) {
        ModelSum along;
        for (std::size_t a = 0; a < factors[0].size(); ++a) {
          along.add(weights_[c](a, b), factors[0][a]);
        }
        sum.add(along.model(), factors[1][b]);
      }
      for (std::size_t j = 0; j < factors[2].size(); ++j) {
        sum.add(-mix_(j, c), factors[2][j]);
      }
      models.push_back(sum.model());
    }
    return models;
  }

  const Tile& tile_;
  const NumberMatrix& mix_;
  const std::vector<NumberMatrix>& weights_;
  long bits_;
  const Allowance& allowance_;
  LargestSize& largest_;
  std::array<const Factors*, 3> groups_;
  /// That of the targets, for each coordinate.
  Numbers slack_;
  long visits_ = 0;
  double work_ = 0;
};

} // namespace

void bound_error(TargetTile target, std::vector<NumberMatrix> weights, long bits,
                 const Allowance& allowance, LargestSize& largest) {
  cancel_shared_generators(target, weights);
  Difference difference(target, weights, bits, allowance, largest);
  // Level by level, so that the lower bound is high before any part is refined far.
  const Subdivision<BoxPart> done =
      subdivide(BoxPart{}, {.cuts = 4 * budget::tile_cuts, .level_by_level = true}, allowance,
                [&](const BoxPart& part) { return difference.visit(part); });
  if (done.last) {
    throw OutOfReach("the error could not be bounded near " + target.tile.place_text(*done.last));
  }
}

} // namespace ecspline::detail
