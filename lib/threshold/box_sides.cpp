#include "threshold/box_sides.hpp"

#include "criterion/cascade.hpp"
#include "expression/constant.hpp"
#include "number/exact_ends.hpp"
#include "threshold/parameter.hpp"

#include <ecspline/surface.hpp>

#include <fmt/format.h>

#include <thread>

namespace ecspline {
namespace detail {
namespace {

ParameterSide fractions_around(const Expression& value, long bits) {
  if (value.is_number()) {
    return {value.number(), value.number()};
  }
  const MpInterval around = enclose_constant(value, bits);
  return {lower_rational(around), upper_rational(around)};
}

} // namespace

GivenSide::GivenSide(const ParameterInterval& side) : from(side.from()), to(side.to()) {
  constexpr long first_bits = 256;
  for (long bits = first_bits; bits == first_bits || inner.lower > inner.upper; bits *= 4) {
    const ParameterSide lower = fractions_around(Access::expression(from), bits);
    const ParameterSide upper = fractions_around(Access::expression(to), bits);
    outer = {lower.lower, upper.upper};
    inner = {lower.upper, upper.lower};
  }
}

std::vector<Space> spaces_of(const Surface& surface) {
  return {surface.space(Direction::u), surface.space(Direction::v)};
}

std::size_t checked_region(const std::vector<Space>& spaces, const RegionAxis& x,
                           const RegionAxis& y, const RegionOptions& options) {
  constexpr std::size_t max_grid = 10000;
  constexpr std::size_t max_threads = 1024;
  if (options.grid < 2 || options.grid > max_grid) {
    throw InputError(fmt::format("the grid must have from 2 to {} points a side, not {}", max_grid,
                                 options.grid));
  }
  if (options.threads > max_threads) {
    throw InputError(
        fmt::format("at most {} threads can be used, not {}", max_threads, options.threads));
  }
  require_bits(options.max_bits, 53);
  valid_effort(options.effort);
  for (const RegionAxis* axis : {&x, &y}) {
    require_used(spaces, axis->parameter);
    static_cast<void>(ParameterInterval(axis->parameter, axis->from, axis->to));
  }
  if (x.parameter == y.parameter) {
    throw InputError(
        fmt::format("the two axes need different parameters, but both have '{}'", x.parameter));
  }
  return options.threads > 0 ? options.threads : std::max(std::thread::hardware_concurrency(), 1U);
}

std::array<ParameterBox, 2> halves_of(const ParameterBox& box, std::size_t axis) {
  std::array<ParameterBox, 2> halves{box, box};
  halves[0][axis].upper = halves[1][axis].lower = (box[axis].lower + box[axis].upper) / 2;
  return halves;
}

} // namespace detail

ParameterInterval::ParameterInterval(std::string parameter, Exact from, Exact to)
    : parameter_(std::move(parameter)), from_(std::move(from)), to_(std::move(to)) {
  const detail::FloatGuard guard;
  const std::string name = "the range of " + parameter_;
  const detail::Expression start = detail::checked_bound(from_, "the start of " + name);
  detail::require_increasing(start, detail::checked_bound(to_, "the end of " + name), name);
}

ParameterInterval::ParameterInterval(std::string parameter, const Enclosure& values)
    : parameter_(std::move(parameter)) {
  read_ends(detail::Access::interval(values).get());
}

void ParameterInterval::read_ends(const void* interval) {
  using namespace detail;
  constexpr long max_exponent = 53000;
  const FloatGuard guard;
  const std::string name = "the range of " + parameter_;
  const auto ends = exact_ends(interval, max_exponent);
  if (!ends) {
    throw InputError(name + " needs ends that are finite, and neither huge nor tiny");
  }
  from_ = Access::exact(Expression((*ends)[0]));
  to_ = Access::exact(Expression((*ends)[1]));
  if ((*ends)[0] != (*ends)[1]) {
    *this = {parameter_, from_, to_};
  }
}

} // namespace ecspline
