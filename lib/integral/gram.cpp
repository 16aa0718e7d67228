#include "integral/gram.hpp"

#include "number/allowance.hpp"

namespace ecspline::detail {

void for_each_interval(const Splines& splines, long bits, std::string_view stage,
                       const Allowance& allowance,
                       const std::function<void(std::size_t, const Segment&)>& visit) {
  const std::size_t count = splines.instance().description().interval_count();
  for (std::size_t interval = 0; interval < count;) {
    const std::vector<Segment> run = splines.bases_from(interval, bits, allowance);
    for (std::size_t k = 0; k < run.size() && interval < count; ++k, ++interval) {
      report(allowance, stage, interval, count);
      visit(interval, run[k]);
    }
  }
}

bool may_gain_functions(const Splines& splines, long goal, long bits, const Allowance& allowance) {
  const auto missing_with = [&](long precision) {
    std::size_t missing = 0;
    for_each_interval(splines, precision, "solving", allowance,
                      [&](std::size_t, const Segment& basis) {
                        for (std::size_t j = 0; j < basis.size(); ++j) {
                          missing += is_defined(basis.coefficients(0, j)) ? 0 : 1;
                        }
                      });
    return missing;
  };
  const std::size_t missing = missing_with(bits);
  for (; splines.may_yet_exist(goal, bits, allowance); bits *= 2) {
    if (missing == 0 || missing_with(2 * bits) < missing) {
      return true;
    }
  }
  return false;
}

const NumberMatrix& GramBlocks::of_generators(std::size_t interval) {
  const std::size_t patch = splines_->instance().patch_of(interval);
  if (const auto known = by_patch_.find(patch); known != by_patch_.end()) {
    return known->second;
  }
  TileSide side = tile_side(splines_->instance(), interval);
  Factors columns = side.generators;
  columns.derivative = column_derivative_;
  side.generators.derivative = row_derivative_;
  NumberMatrix integrals = side_by_side(quadrature_->over({std::move(side), std::move(columns)}));
  constexpr std::size_t most_patches = 1024;
  if (by_patch_.size() >= most_patches) {
    by_patch_.clear();
  }
  return by_patch_[patch] = std::move(integrals);
}

NumberMatrix GramBlocks::on(std::size_t interval, const NumberMatrix& weights) {
  NumberMatrix block = weights.transposed() * of_generators(interval) * weights;
  for (std::size_t r = 0; row_derivative_ == column_derivative_ && r < block.rows(); ++r) {
    for (std::size_t s = 0; s < r; ++s) {
      block(s, r) = block(r, s);
    }
  }
  return block;
}

} // namespace ecspline::detail
