#include "fit/projector.hpp"

#include "expression/constant.hpp"
#include "fit/proved_points.hpp"
#include "integral/gram.hpp"
#include "number/allowance.hpp"
#include "number/banded.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"
#include "number/precision.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

bool is_wholly_defined(const NumberMatrix& matrix) {
  return std::all_of(matrix.data(), matrix.data() + matrix.rows() * matrix.columns(),
                     [](const MpInterval& entry) { return is_defined(entry); });
}

/// The basis along one direction, at one precision. A curve's second direction is the constant.
struct DirectionBasis {
  std::size_t dimension = 1;
  /// For each interval, its first function, and a column of coefficients for each of its functions.
  std::vector<std::size_t> first;
  std::vector<NumberMatrix> weights;

  [[nodiscard]] std::size_t function(std::size_t interval, std::size_t column) const {
    return (first[interval] + column) % dimension;
  }
};

/// Rows i and columns j * `group` + c become rows j and columns i * `group` + c.
NumberMatrix with_directions_exchanged(const NumberMatrix& grid, std::size_t group) {
  NumberMatrix result(grid.columns() / group, grid.rows() * group, grid(0, 0));
  for (std::size_t i = 0; i < grid.rows(); ++i) {
    for (std::size_t k = 0; k < grid.columns(); ++k) {
      result(k / group, i * group + k % group) = grid(i, k);
    }
  }
  return result;
}

/// The precision with which proved_points() starts.
long first_bits(int digits) {
  return whole_words(accuracy_bits(digits) + 40);
}

class Projector {
public:
  Projector(const std::vector<const Splines*>& directions, const ProjectionTarget& target,
            const FitOptions& options)
      : directions_(directions), target_(target), digits_(options.digits),
        goal_(accuracy_bits(options.digits)), allowance_(allowance_of(options)) {}

  Projection run() {
    std::size_t count = 1;
    for (const Splines* splines : directions_) {
      count *= splines->dimension();
    }
    ExactRows points = proved_points(digits_, count, allowance_, [&](long bits) {
      std::optional<NumberMatrix> found = solve(bits);
      return found && may_hide_a_coordinate(*found) ? std::nullopt : std::move(found);
    });
    MpInterval error = largest_error(points);
    return {std::move(points), std::move(error)};
  }

private:
  /// Throws unless more bits may make the basis of `splines` exist.
  void require_hope(const Splines& splines, std::string_view subject) const {
    if (!may_gain_functions(splines, goal_, bits_, allowance_)) {
      throw UndecidedError(fmt::format("no projection: {} is not proved to exist", subject));
    }
  }

  /// Returns whether all functions exist with these bits.
  bool solve_bases(long bits) {
    bits_ = bits;
    bases_[1] = {1, {0}, {NumberMatrix::identity(1, MpInterval(bits))}};
    for (std::size_t d = 0; d < directions_.size(); ++d) {
      const Splines& splines = *directions_[d];
      DirectionBasis& basis = bases_[d] = {splines.dimension(), {}, {}};
      const auto keep = [&](std::size_t interval, const Segment& functions) {
        basis.first.push_back(splines.first_function(interval));
        basis.weights.push_back(folded(functions.coefficients, basis.dimension));
      };
      for_each_interval(splines, bits, "solving the basis", allowance_, keep);
      if (!std::ranges::all_of(basis.weights, is_wholly_defined)) {
        require_hope(splines, "the basis");
        return false;
      }
    }
    return true;
  }

  /// Stops, and returns false, at a tile whose target does not exist with these bits.
  template <class Visit>
  bool for_each_tile(std::string_view stage, long bits, const Visit& visit) const {
    const std::size_t across = bases_[1].weights.size();
    const std::size_t count = bases_[0].weights.size() * across;
    for (std::size_t k = 0; k < count; ++k) {
      report(allowance_, stage, k, count);
      for (const TargetTile& tile : target_.tiles({k / across, k % across}, bits)) {
        if (!is_wholly_defined(tile.mix)) {
          require_hope(*target_.source, "the curve to be fitted");
          return false;
        }
        visit(k / across, k % across, tile);
      }
    }
    return true;
  }

  [[nodiscard]] SymmetricBand<MpInterval> mass_matrix(std::size_t d,
                                                      TileQuadrature& quadrature) const {
    const Splines& splines = *directions_[d];
    const DirectionBasis& basis = bases_[d];
    SymmetricBand<MpInterval> mass(basis.dimension,
                                   std::min(splines.largest_order(), basis.dimension),
                                   splines.space().closed(), MpInterval(bits_));
    GramBlocks blocks(splines, quadrature);
    for (std::size_t interval = 0; interval < basis.weights.size(); ++interval) {
      report(allowance_, "assembling", interval, basis.weights.size());
      const NumberMatrix block = blocks.on(interval, basis.weights[interval]);
      for (std::size_t r = 0; r < block.rows(); ++r) {
        for (std::size_t s = 0; s <= r; ++s) {
          MpInterval& sum = mass(basis.function(interval, r), basis.function(interval, s));
          sum = sum + block(r, s);
        }
      }
    }
    return mass;
  }

  /// Row i, column j * coordinates + c: the integral of coordinate c with functions i and j.
  [[nodiscard]] std::optional<NumberMatrix> moments(TileQuadrature& quadrature) const {
    const std::size_t coordinates = target_.coordinates;
    NumberMatrix sums(bases_[0].dimension, bases_[1].dimension * coordinates, MpInterval(bits_));
    const auto add = [&](std::size_t i, std::size_t j, const TargetTile& target) {
      const std::vector<NumberMatrix> integrals = quadrature.over(target.tile);
      for (std::size_t g = 0; g < integrals.size(); ++g) {
        const NumberMatrix block =
            bases_[0].weights[i].transposed() * integrals[g] * bases_[1].weights[j];
        for (std::size_t k = 0; k < block.rows() * block.columns(); ++k) {
          MpInterval* const point = &sums(bases_[0].function(i, k / block.columns()),
                                          bases_[1].function(j, k % block.columns()) * coordinates);
          for (std::size_t c = 0; c < coordinates; ++c) {
            add_product(point[c], block.data()[k], target.mix(g, c));
          }
        }
      }
    };
    return for_each_tile("integrating", bits_, add) ? std::optional(std::move(sums)) : std::nullopt;
  }

  /// The mass matrix of a surface is the Kronecker product of two, which are solved in turn.
  std::optional<NumberMatrix> solve(long bits) {
    if (!solve_bases(bits)) {
      return std::nullopt;
    }
    TileQuadrature quadrature(bits, allowance_);
    std::optional<NumberMatrix> grid = moments(quadrature);
    for (std::size_t d = 0; grid && d < directions_.size(); ++d) {
      grid = solve_positive_definite(mass_matrix(d, quadrature), std::move(*grid), allowance_);
      if (grid && directions_.size() == 2) {
        grid = with_directions_exchanged(*grid, target_.coordinates);
      }
    }
    if (!grid) {
      return std::nullopt;
    }
    NumberMatrix points(bases_[0].dimension * bases_[1].dimension, target_.coordinates,
                        MpInterval());
    std::move(grid->data(), grid->data() + points.rows() * points.columns(), points.data());
    return points;
  }

  /// Whether a coordinate has a sign at a sample of some tile, with far more bits than the
  /// solution.
  [[nodiscard]] bool shows_a_sign(std::size_t c) const {
    const long bits = 4 * bits_ + budget::constant_bits / 4;
    // The ends, and places at which no symmetry puts a zero, in millionths of the radius.
    constexpr std::array places{-236'068, 1'000'000, -1'000'000, 271'828, 785'398,
                                -771'244, 34'119,    527'864,    -513'274};
    const auto place = [&](std::size_t k) {
      return MpInterval(Rational(places[k % places.size()]) / 1'000'000, bits);
    };
    bool found = false;
    for_each_tile(
        "sizing the function", bits, [&](std::size_t, std::size_t, const TargetTile& target) {
          const PartEnclosure box = target.tile.enclose({}, bits);
          for (std::size_t k = 0; k < places.size() && !found; ++k) {
            const Numbers values = target.tile.targets.over(box.point(place(k), place(k + 3)));
            MpInterval sum;
            for (std::size_t g = 0; g < values.size(); ++g) {
              add_product(sum, values[g], target.mix(g, c));
            }
            found = is_nonzero(sign(sum));
          }
        });
    return found;
  }

  /// Whether a coordinate is proved to reach 2^`exponent` in size.
  [[nodiscard]] bool reaches(std::size_t c, long exponent) const {
    LargestSize size(exponent);
    for_each_tile(
        "sizing the function", bits_, [&](std::size_t, std::size_t, const TargetTile& target) {
          const auto& [first, second] = target.tile.sides;
          bound_error({target.tile, target.mix.block(0, c, target.mix.rows(), 1)},
                      {{first.generators.size(), second.generators.size(), MpInterval(bits_)}},
                      bits_, allowance_, size);
        });
    return sign(size.enclosure() - power_of_two(exponent)) == Sign::positive;
  }

  /// A coordinate that has no sign in any point will be written as 0. That is right only if it is
  /// negligible beside its function, or if that cannot be told from 0 itself.
  [[nodiscard]] bool may_hide_a_coordinate(const NumberMatrix& points) const {
    for (std::size_t c = 0; c < points.columns(); ++c) {
      MpInterval all;
      bool has_size = false;
      for (std::size_t i = 0; i < points.rows() && !has_size; ++i) {
        has_size = is_nonzero(sign(points(i, c))) && known_bits(points(i, c)) >= 3;
        all = hull(all, points(i, c));
      }
      if (!has_size && !is_exactly_zero(all) && shows_a_sign(c) &&
          !reaches(c, magnitude_exponent(all) + 2 * goal_ + 10)) {
        return true;
      }
    }
    return false;
  }

  /// For each coordinate, the spline on intervals i and j in the generators of the two.
  [[nodiscard]] std::vector<NumberMatrix> spline_on(const ExactRows& points, std::size_t i,
                                                    std::size_t j) const {
    const MpInterval zero(bits_);
    const NumberMatrix& along = bases_[0].weights[i];
    const NumberMatrix across = bases_[1].weights[j].transposed();
    std::vector<NumberMatrix> weights;
    weights.reserve(target_.coordinates);
    NumberMatrix net(along.columns(), across.rows(), zero);
    for (std::size_t c = 0; c < target_.coordinates; ++c) {
      for (std::size_t r = 0; r < net.rows(); ++r) {
        for (std::size_t s = 0; s < net.columns(); ++s) {
          const std::size_t index =
              bases_[0].function(i, r) * bases_[1].dimension + bases_[1].function(j, s);
          net(r, s) = evaluate_like(Access::expression(points[index][c]), zero);
        }
      }
      weights.push_back(along * net * across);
    }
    return weights;
  }

  /// Far below what the rounding of the points may cause, so that such an error is still resolved.
  [[nodiscard]] long error_floor(const ExactRows& points) const {
    std::optional<long> largest;
    for (const std::vector<Exact>& point : points) {
      for (const Exact& coordinate : point) {
        if (const MpInterval value = enclose_constant(Access::expression(coordinate), 8);
            is_nonzero(sign(value))) {
          largest = std::max(largest, std::optional(magnitude_exponent(value)));
        }
      }
      if (largest >= 0) {
        break;
      }
    }
    return std::min(largest.value_or(0), 0L) - goal_ - 8;
  }

  MpInterval largest_error(const ExactRows& points) {
    const long floor = error_floor(points);
    std::optional<MpInterval> found;
    for (const long bits : rungs({bits_, std::max(4 * bits_, Splines::patience(goal_))})) {
      LargestSize error(floor);
      const auto add = [&](std::size_t i, std::size_t j, const TargetTile& target) {
        bound_error(target, spline_on(points, i, j), bits, allowance_, error);
      };
      if ((bits == bits_ || solve_bases(bits)) && for_each_tile("bounding the error", bits, add)) {
        found = error.enclosure();
        if (error.is_sharp()) {
          break;
        }
      }
    }
    // The first precision is one at which everything existed.
    return found.value();
  }

  const std::vector<const Splines*>& directions_;
  const ProjectionTarget& target_;
  int digits_;
  long goal_;
  Allowance allowance_;
  long bits_ = 0;
  std::array<DirectionBasis, 2> bases_;
};

} // namespace

Projection project(const std::vector<const Splines*>& directions, const ProjectionTarget& target,
                   const FitOptions& options) {
  try {
    return Projector(directions, target, options).run();
  } catch (const OutOfReach& failure) {
    // Only a projection that succeeds shows that its digits work. These have one precision each.
    int working = 0;
    for (const int digits : {3, 20, 40}) {
      if (first_bits(digits) >= first_bits(options.digits)) {
        break;
      }
      FitOptions fewer = options;
      fewer.digits = digits;
      try {
        static_cast<void>(Projector(directions, target, fewer).run());
      } catch (const UndecidedError&) {
        break;
      }
      working = digits;
    }
    throw UndecidedError(
        working > 0
            ? fmt::format(
                  "{}; {} digits are out of reach without more effort, but --digits {} works",
                  failure.what(), options.digits, working)
            : fmt::format("{}; fewer digits do not help", failure.what()));
  }
}

} // namespace ecspline::detail
