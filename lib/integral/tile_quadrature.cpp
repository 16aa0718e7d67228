#include "integral/tile_quadrature.hpp"

#include "enclose/box_model.hpp"
#include "enclose/rewrite.hpp"
#include "integral/end_integrals.hpp"
#include "integral/separation.hpp"
#include "number/mp_tools.hpp"
#include "number/precision.hpp"

namespace ecspline::detail {
namespace {

/// Whether `part` reaches an end next to which the generators have no Taylor series.
bool reaches_rough_end(const Tile& tile, const BoxPart& part, long bits) {
  const PartEnclosure box = tile.enclose(part, bits);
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

/// Adds to entry (a, b) of each of `sums` the product of `first`[a], `second`[b] and its target.
void add_products(std::vector<NumberMatrix>& sums, const Numbers& first, const Numbers& second,
                  const Numbers& targets) {
  for (std::size_t c = 0; c < sums.size(); ++c) {
    for (std::size_t a = 0; a < first.size(); ++a) {
      const MpInterval factor = first[a] * targets[c];
      for (std::size_t b = 0; b < second.size(); ++b) {
        add_product(sums[c](a, b), factor, second[b]);
      }
    }
  }
}

void add_scaled(std::vector<NumberMatrix>& sums, const std::vector<NumberMatrix>& terms,
                const MpInterval& factor) {
  for (std::size_t c = 0; c < sums.size(); ++c) {
    for (std::size_t k = 0; k < sums[c].rows() * sums[c].columns(); ++k) {
      add_product(sums[c].data()[k], terms[c].data()[k], factor);
    }
  }
}

std::vector<NumberMatrix> zeros_for(const Tile& tile, long bits) {
  return {tile.targets.size(),
          {tile.sides[0].generators.size(), tile.sides[1].generators.size(), MpInterval(bits)}};
}

NumberMatrix with_rows_scaled(NumberMatrix rows, const Numbers& factors) {
  for (std::size_t k = 0; k < rows.rows() * rows.columns(); ++k) {
    rows.data()[k] = rows.data()[k] * factors[k / rows.columns()];
  }
  return rows;
}

/// The powers that `count` terms of a model stand for, along a side of this length.
Factors model_powers(const Expression& length, std::size_t axis, std::size_t count) {
  const Expression one(Rational(1));
  const Expression s = offset_from({}, axis) * (Expression(Rational(2)) / length) - one;
  Factors powers{{one}};
  for (std::size_t k = 1; k < count; ++k) {
    powers.functions.push_back(power_of(s, k));
  }
  return powers;
}

} // namespace

const GaussRule& TileQuadrature::rule(std::size_t count, long bits) {
  const auto known = rules_.find({count, bits});
  return known != rules_.end() ? known->second
                               : rules_[{count, bits}] = gauss_rule(count, bits, *allowance_);
}

std::vector<NumberMatrix> TileQuadrature::gauss_means(const Tile& tile, const PartEnclosure& box,
                                                      const std::array<std::size_t, 2>& nodes) {
  // The first few lost bits are within the margin of the precision.
  const long bits = bits_ + tile.lost_bits / 64 * 64;
  const std::array<const GaussRule*, 2> rules{&rule(nodes[0], bits), &rule(nodes[1], bits)};
  std::array<Numbers, 2> places;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const MpInterval& node : rules[axis]->nodes) {
      places[axis].push_back((axis == 0 ? box.centre.t : box.centre.x) + box.radius[axis] * node);
    }
  }
  const auto weighted = [&](std::size_t side, const Position<MpInterval>& line, std::size_t axis) {
    return with_rows_scaled(tile.sides[side].generators.along(line, axis, places[axis]),
                            rules[axis]->weights);
  };
  const NumberMatrix across = tile.bend ? NumberMatrix() : weighted(1, box.centre, 1);
  NumberMatrix left = tile.bend ? NumberMatrix() : weighted(0, box.centre, 0).transposed();
  std::vector<NumberMatrix> means = zeros_for(tile, bits_);
  for (std::size_t j = 0; j < nodes[1]; ++j) {
    poll(*allowance_);
    const Position<MpInterval> line{places[1][j], box.centre.t};
    const NumberMatrix targets = tile.targets.along(line, 0, places[0]);
    if (tile.bend) {
      left = weighted(0, line, 0).transposed();
      const NumberMatrix second = tile.sides[1].generators.along(line, 0, places[0]);
      std::vector<NumberMatrix> products;
      products.reserve(means.size());
      for (std::size_t c = 0; c < means.size(); ++c) {
        products.push_back(left * with_rows_scaled(second, row_of(targets.transposed(), c)));
      }
      add_scaled(means, products, rules[1]->weights[j]);
      continue;
    }
    const NumberMatrix sums = left * targets;
    for (std::size_t c = 0; c < means.size(); ++c) {
      for (std::size_t k = 0; k < sums.rows() * across.columns(); ++k) {
        add_product(means[c].data()[k], sums(k / across.columns(), c),
                    across(j, k % across.columns()));
      }
    }
  }
  return means;
}

std::vector<NumberMatrix> TileQuadrature::over_parts(const Tile& tile, const PartClaim& claim) {
  const QuadraturePlan plan = plan_quadrature(tile, bits_, *allowance_, claim);
  std::vector<NumberMatrix> sums = zeros_for(tile, bits_);
  std::size_t done = 0;
  for (const auto& [part, nodes] : plan.parts) {
    if (plan.parts.size() >= QuadraturePlan::many_parts) {
      report(*allowance_, "integrating in small parts", done++, plan.parts.size());
    }
    const PartEnclosure box = tile.enclose(part, bits_);
    std::vector<NumberMatrix> means =
        nodes[0] > 0 ? gauss_means(tile, box, nodes) : zeros_for(tile, bits_);
    if (nodes[0] == 0) {
      add_products(means, tile.sides[0].generators.over(box.whole),
                   tile.sides[1].generators.over(box.whole), tile.targets.over(box.whole));
    }
    add_scaled(sums, means, power_of_two(-part.depth()));
  }
  const MpInterval area =
      evaluate_like(tile.sides[0].length * tile.sides[1].length, MpInterval(bits_));
  for (std::size_t c = 0; c < sums.size(); ++c) {
    const std::size_t columns = sums[c].columns();
    for (std::size_t k = 0; k < sums[c].rows() * columns; ++k) {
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
  std::vector<NumberMatrix> sums =
      over_parts(tile, [&](const BoxPart& part) -> std::optional<Step<BoxPart>> {
        const Piece& piece = part.pieces[0];
        const auto& end = ends[piece.begin == 0 && ends[0] ? 0 : 1];
        if (!end || (&end == &ends[1] && piece.end != 1)) {
          return std::nullopt;
        }
        return piece.depth < end->depth ? Step<BoxPart>::cut(part.halves(0))
                                        : Step<BoxPart>::settled();
      });
  for (const std::optional<EndIntegrals>& end : ends) {
    for (std::size_t c = 0; end && c < sums.size(); ++c) {
      for (std::size_t a = 0; a < sums[c].rows(); ++a) {
        sums[c](a, 0) = sums[c](a, 0) + end->integrals(a, c);
      }
    }
  }
  return sums;
}

const NumberMatrix& TileQuadrature::along_side(TileSide side, std::size_t axis, Factors targets,
                                               long lost_bits) {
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
  stretch.lost_bits = lost_bits;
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
  return along_side(tile.sides[0], 0, std::move(factors[0]), tile.lost_bits) *
         along_side(tile.sides[1], 1, std::move(factors[1]), tile.lost_bits).transposed();
}

std::optional<std::vector<NumberMatrix>> TileQuadrature::by_model(const Tile& tile,
                                                                  const BoxPart& part) {
  const PartEnclosure box = tile.enclose(part, bits_);
  const Numbers first = tile.sides[0].generators.over(box.whole);
  const Numbers second = tile.sides[1].generators.over(box.whole);
  const auto defined = [](const MpInterval& range) { return is_defined(range); };
  if (!std::ranges::all_of(first, defined) || !std::ranges::all_of(second, defined)) {
    return std::nullopt;
  }
  const MpInterval area = box.radius[0] * box.radius[1] * power_of_two(2);
  const Numbers ranges = tile.targets.over(box.whole);
  std::vector<NumberMatrix> integrals;
  Numbers errors;
  for (std::size_t c = 0; c < ranges.size(); ++c) {
    const long tolerance = magnitude_exponent(ranges[c]) - bits_ + 8;
    const BoxModel model = box_model(tile.targets.functions[c], box, ranges[c], tolerance, 16);
    if (!is_defined(ranges[c]) || magnitude_exponent(model.error()) > tolerance + 4) {
      return std::nullopt;
    }
    // In steps, so that parts share their integrals of powers.
    integrals.push_back(coefficients(model.polynomial, 8));
    errors.push_back(model.error() * area);
  }
  const auto moments = [&](std::size_t axis, std::size_t count) {
    const TileSide side =
        tile.sides[axis].on(MappedBox{tile.box(), {}}.part(part).box.sides[axis], axis);
    return along_side(side, axis, model_powers(side.length, axis, count));
  };
  for (NumberMatrix& terms : integrals) {
    terms = moments(0, terms.rows()) * terms * moments(1, terms.columns()).transposed();
  }
  add_products(integrals, first, second, errors);
  return integrals;
}

std::vector<NumberMatrix> TileQuadrature::over_rectangle(const Tile& tile) {
  constexpr long deepest = 12;
  std::vector<NumberMatrix> modelled = zeros_for(tile, bits_);
  std::vector<NumberMatrix> sums =
      over_parts(tile, [&](const BoxPart& part) -> std::optional<Step<BoxPart>> {
        if (part.depth() > deepest || !reaches_rough_end(tile, part, bits_)) {
          return std::nullopt;
        }
        if (const std::optional<std::vector<NumberMatrix>> found = by_model(tile, part)) {
          add_scaled(modelled, *found, power_of_two(0));
          return Step<BoxPart>::settled();
        }
        return Step<BoxPart>::cut(part.halves(tile.box().longer_axis(part)));
      });
  add_scaled(sums, modelled, power_of_two(0));
  return sums;
}

std::vector<NumberMatrix> TileQuadrature::without_slack(Tile tile) {
  if (tile.axes == 1) {
    return over_stretch(tile);
  }
  if (tile.bend) {
    for (Expression& target : tile.targets.functions) {
      target = target * tile.bend->density;
    }
    return over_rectangle(tile);
  }
  std::vector<NumberMatrix> integrals(tile.targets.size());
  const std::vector<Expression> targets = std::exchange(tile.targets.functions, {});
  const std::vector<long> least_sizes = std::exchange(tile.least_sizes, {});
  std::vector<std::size_t> places;
  for (std::size_t c = 0; c < targets.size(); ++c) {
    if (std::optional<NumberMatrix> found = by_separation(tile, targets[c])) {
      integrals[c] = std::move(*found);
      continue;
    }
    places.push_back(c);
    tile.targets.functions.push_back(targets[c]);
    if (!least_sizes.empty()) {
      tile.least_sizes.push_back(least_sizes[c]);
    }
  }
  if (!places.empty()) {
    std::vector<NumberMatrix> found = over_rectangle(tile);
    for (std::size_t k = 0; k < places.size(); ++k) {
      integrals[places[k]] = std::move(found[k]);
    }
  }
  return integrals;
}

std::vector<NumberMatrix> TileQuadrature::over(const Tile& tile) {
  std::vector<NumberMatrix> integrals = without_slack(tile);
  if (std::ranges::all_of(tile.slack, [](const MpInterval& off) { return is_exactly_zero(off); })) {
    return integrals;
  }
  const auto ranges = [&](const Factors& factors) {
    return ranges_on(tile.box(), bits_ + tile.lost_bits, *allowance_,
                     [&](const Position<MpInterval>& place) { return factors.over(place); });
  };
  const Expression area = tile.sides[0].length * tile.sides[1].length;
  const MpInterval most = ranges({{tile.bend ? area * tile.bend->density : area}})[0];
  Numbers errors = tile.slack;
  for (MpInterval& error : errors) {
    error = error * most;
  }
  add_products(integrals, ranges(tile.sides[0].generators), ranges(tile.sides[1].generators),
               errors);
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
