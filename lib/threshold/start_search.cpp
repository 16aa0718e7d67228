#include "threshold/start_search.hpp"

#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "threshold/bracket.hpp"

#include <cmath>
#include <deque>

namespace ecspline::detail {
namespace {

/// The zeros of the affine guards. If all are affine, the suitable values lie between two of them.
std::vector<Rational> affine_zeros(const GuardSet& set, const Rational& origin) {
  constexpr std::size_t max_zeros = 128;
  constexpr long bits = 256;
  GuardValues values(set);
  std::vector<Rational> zeros;
  for (const Guard& guard : set.guards) {
    if (guard.degree == 1 && zeros.size() < max_zeros) {
      const std::vector<MpInterval> line = values.taylor(guard, MpInterval(origin, bits), 1);
      const MpInterval offset = line[0] / line[1];
      if (std::abs(magnitude_exponent(offset)) < 4 * bits) {
        zeros.emplace_back(origin - lower_rational(offset));
      }
    }
  }
  return zeros;
}

using Cell = std::pair<Rational, Rational>;

/// Cuts the bounds into cells that grow with their distance from `origin` and from 0, the nearest
/// to `origin` first.
std::deque<Cell> first_cells(const GuardSet& set, const Rational& origin, const Bounds& bounds) {
  constexpr long bits = 256;
  const Rational reach = (abs(origin) + 1) * two_to_the(32);
  std::optional<Rational> from;
  std::optional<Rational> to;
  if (bounds.from) {
    from = bounds.from->is_number() ? bounds.from->number()
                                    : upper_rational(enclose_constant(*bounds.from, bits));
  }
  if (bounds.to) {
    to = bounds.to->is_number() ? bounds.to->number()
                                : lower_rational(enclose_constant(*bounds.to, bits));
  }
  const Rational lowest = from.value_or(std::min(origin, to.value_or(origin)) - reach);
  const Rational highest = to.value_or(std::max(origin, lowest) + reach);

  std::vector<Rational> cuts = affine_zeros(set, origin);
  cuts.insert(cuts.end(), {lowest, highest, origin, 0});
  for (long exponent = -8; exponent <= 32; exponent += 2) {
    const Rational distance = two_to_the(exponent);
    cuts.insert(cuts.end(), {origin - distance, origin + distance, -distance, distance});
  }
  std::erase_if(cuts, [&](const Rational& cut) { return cut < lowest || cut > highest; });
  std::sort(cuts.begin(), cuts.end());
  std::deque<Cell> cells;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k - 1] < cuts[k]) {
      cells.emplace_back(cuts[k - 1], cuts[k]);
    }
  }
  const auto distance = [&](const Cell& cell) -> Rational {
    return abs(cell.first + cell.second - 2 * origin);
  };
  std::stable_sort(cells.begin(), cells.end(),
                   [&](const Cell& a, const Cell& b) { return distance(a) < distance(b); });
  return cells;
}

} // namespace

bool Bounds::hold(const Expression& value) const {
  const auto ordered = [](const Expression& low, const Expression& high) {
    const Sign found = constant_sign(high - low);
    return found == Sign::positive || found == Sign::zero;
  };
  return (!from || ordered(*from, value)) && (!to || ordered(value, *to));
}

std::optional<Rational> find_suitable(const Instance& instance, const GuardSet& guards,
                                      const PointTest& test, const Rational& origin,
                                      const Bounds& bounds, const SearchBudget& limits,
                                      const Allowance& allowance) {
  const double cell_work = static_cast<double>(instance.description().interval_count()) *
                           std::pow(instance.description().largest_dimension + 3, 3) * 8;
  std::deque<Cell> cells = first_cells(guards, origin, bounds);
  const std::size_t most_cells =
      cells.size() + static_cast<std::size_t>(std::min(limits.start_work / cell_work,
                                                       static_cast<double>(limits.start_cells)));
  const bool affine =
      std::ranges::all_of(guards.guards, [](const Guard& guard) { return guard.degree == 1; });
  // Sections that are proved piece by piece can make every cell dear, so the pieces are counted
  // too.
  const auto intervals = static_cast<long>(instance.description().interval_count());
  const long steps_each = limits.cell_steps + 8 * intervals;
  long steps_left = 40 * steps_each + 4 * intervals * static_cast<long>(most_cells);
  Allowance counting = allowance.quiet();
  counting.cancelled = [&] {
    --steps_left;
    return allowance.cancelled && allowance.cancelled();
  };
  // Dropping the cells that are proved unsuitable leads the search to a narrow window.
  for (std::size_t done = 0; done < most_cells && steps_left > 0 && !cells.empty(); ++done) {
    report(allowance, "seeking a suitable value", done, most_cells);
    const auto [lower, upper] = cells.front();
    cells.pop_front();
    const MpInterval values = hull(MpInterval(lower, 53), MpInterval(upper, 53));
    if (check_stretch(instance, values, counting) == Verdict::not_suitable) {
      continue;
    }
    const Rational margin = (upper - lower) / 3;
    const Rational middle = short_decimal_between(lower + margin, upper - margin);
    long steps = steps_each;
    if (limited_probe({test.run, counting.cancelled}, Expression(middle), budget::start_bits,
                      steps) == PointVerdict::suitable) {
      return middle;
    }
    if (!affine) {
      cells.emplace_back(lower, middle);
      cells.emplace_back(middle, upper);
    }
  }
  for (const std::optional<Expression>& bound : {bounds.from, bounds.to}) {
    if (bound && bound->is_number() && probe(test, *bound) == PointVerdict::suitable) {
      return bound->number();
    }
  }
  return std::nullopt;
}

} // namespace ecspline::detail
