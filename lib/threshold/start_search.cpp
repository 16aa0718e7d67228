#include "threshold/start_search.hpp"

#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "threshold/box_prover.hpp"
#include "threshold/bracket.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

bool has_no_zero_between(const VaryingSpace& subject, const Rational& lower, const Rational& upper,
                         const Allowance& allowance) {
  for (std::size_t part = 0; part < subject.size(); ++part) {
    Prover prover(subject.part(part).guards, lower, allowance);
    for (std::size_t guard = 0; guard < prover.guards().size(); ++guard) {
      poll(allowance);
      if (!prover.clear(guard, {lower, upper})) {
        return false;
      }
    }
  }
  return true;
}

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

using SearchCell = std::pair<Rational, Rational>;

/// Cuts the bounds into cells that grow with their distance from the parameter's own value and from
/// 0, the nearest to that value first.
std::vector<SearchCell> first_cells(const VaryingSpace& subject, const Bounds& bounds) {
  constexpr long bits = 256;
  const Expression& own = subject.own();
  const Rational origin =
      own.is_number() ? own.number() : lower_rational(enclose_constant(own, 53));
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

  std::vector<Rational> cuts{lowest, highest, origin, 0};
  for (std::size_t part = 0; part < subject.size(); ++part) {
    std::ranges::move(affine_zeros(subject.part(part).guards, origin), std::back_inserter(cuts));
  }
  for (long exponent = -8; exponent <= 32; exponent += 2) {
    const Rational distance = two_to_the(exponent);
    cuts.insert(cuts.end(), {origin - distance, origin + distance, -distance, distance});
  }
  std::erase_if(cuts, [&](const Rational& cut) { return cut < lowest || cut > highest; });
  std::sort(cuts.begin(), cuts.end());
  std::vector<SearchCell> cells;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k - 1] < cuts[k]) {
      cells.emplace_back(cuts[k - 1], cuts[k]);
    }
  }
  const auto distance = [&](const SearchCell& cell) -> Rational {
    return abs(cell.first + cell.second - 2 * origin);
  };
  std::stable_sort(cells.begin(), cells.end(), [&](const SearchCell& a, const SearchCell& b) {
    return distance(a) < distance(b);
  });
  return cells;
}

} // namespace

std::optional<Rational> own_start(const VaryingSpace& subject, const Bounds& bounds,
                                  const Allowance& allowance) {
  const Expression& own = subject.own();
  const PointTest test = subject.test();
  if (!bounds.hold(own) || probe(test, own, 53, budget::search_bits) != PointVerdict::suitable) {
    return std::nullopt;
  }
  if (std::optional<Rational> fraction = evaluate_like(own, ExactRational{}).value) {
    return fraction;
  }
  bool both_suitable = false;
  for (const long bits : rungs({256, budget::search_bits, 4})) {
    const MpInterval around = enclose_constant(own, bits);
    const Rational lower = lower_rational(around);
    const Rational upper = upper_rational(around);
    const auto is_suitable = [&](const Rational& value) {
      return probe(test, Expression(value), 53, 4 * bits) == PointVerdict::suitable;
    };
    both_suitable = is_suitable(lower) && is_suitable(upper);
    if (!both_suitable ||
        (lower != upper && !has_no_zero_between(subject, lower, upper, allowance))) {
      continue;
    }
    for (const Rational& side : {lower, upper}) {
      if (bounds.hold(Expression(side))) {
        return side;
      }
    }
  }
  if (both_suitable) {
    throw UndecidedError("the start '" + brief_text(own) +
                         "' is suitable, but could not be told from an end of its range; start "
                         "from a fraction");
  }
  return std::nullopt;
}

std::optional<Rational> find_suitable(const VaryingSpace& subject, const Bounds& bounds,
                                      const Allowance& allowance) {
  const PointTest test = subject.test();
  long intervals = 0;
  double cell_work = 0;
  bool affine = true;
  for (std::size_t part = 0; part < subject.size(); ++part) {
    const Description& description = subject.part(part).instance.description();
    intervals += static_cast<long>(description.interval_count());
    cell_work += static_cast<double>(description.interval_count()) *
                 std::pow(description.largest_dimension + 3, 3) * 8;
    affine = affine && std::ranges::all_of(subject.part(part).guards.guards,
                                           [](const Guard& guard) { return guard.degree == 1; });
  }
  const std::vector<SearchCell> cells = first_cells(subject, bounds);
  const long most_cells =
      std::ssize(cells) +
      allowance.scaled(std::min(budget::start_work / cell_work, budget::start_cells));
  // Sections that are proved piece by piece can make every cell dear, so the pieces are counted
  // too.
  const long steps_each = allowance.scaled(budget::cell_steps) + 8 * intervals;
  long steps = 0;
  const PointTest counted{test.run, counting(test.allowance, steps)};
  BoxProver boxes(subject.spaces(), {subject.part(0).guards.parameter}, budget::start_bits,
                  counted.allowance);
  long done = 0;
  std::optional<Rational> found;
  // Dropping the cells that are proved unsuitable leads the search to a narrow window.
  const auto visit = [&](const SearchCell& cell) {
    const auto& [lower, upper] = cell;
    if (lower == upper) {
      return Step<SearchCell>::cut(cells);
    }
    if (steps >= 40 * steps_each + 4 * intervals * most_cells) {
      return Step<SearchCell>::stop();
    }
    report(allowance, "seeking a suitable value", std::min(done++, most_cells), most_cells);
    const PointVerdict all_over = boxes.decide({{lower, upper}}).verdict;
    if (all_over == PointVerdict::not_suitable || all_over == PointVerdict::invalid) {
      return Step<SearchCell>::settled();
    }
    const Rational margin = (upper - lower) / 3;
    const Rational middle = short_decimal_between(lower + margin, upper - margin);
    long steps_left = steps_each;
    if (limited_probe(counted, Expression(middle), budget::start_bits, steps_left) ==
        PointVerdict::suitable) {
      found = middle;
      return Step<SearchCell>::stop();
    }
    return affine ? Step<SearchCell>::settled()
                  : Step<SearchCell>::cut({lower, middle}, {middle, upper});
  };
  // An empty cell stands for all the first ones, which are tried at any effort.
  const SubdivisionLimits limits{.cuts = static_cast<double>(most_cells), .level_by_level = true};
  static_cast<void>(subdivide(SearchCell{}, limits, Allowance{allowance.quiet(), 1}, visit));
  if (found) {
    return found;
  }
  for (const std::optional<Expression>& bound : {bounds.from, bounds.to}) {
    if (bound && bound->is_number() && probe(test, *bound) == PointVerdict::suitable) {
      return bound->number();
    }
  }
  return std::nullopt;
}

} // namespace ecspline::detail
