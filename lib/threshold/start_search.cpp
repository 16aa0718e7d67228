#include "threshold/start_search.hpp"

#include "criterion/crossings.hpp"
#include "criterion/level_test.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "spline/model.hpp"
#include "threshold/bracket.hpp"
#include "threshold/validity.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

bool has_no_zero_between(const GuardSet& guards, const Rational& lower, const Rational& upper,
                         const Allowance& allowance) {
  Prover prover(guards, lower, allowance);
  for (std::size_t guard = 0; guard < guards.guards.size(); ++guard) {
    poll(allowance);
    if (!prover.clear(guard, {lower, upper})) {
      return false;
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

using Gap = std::pair<Rational, Rational>;

/// Cuts the bounds into cells that grow with their distance from `origin` and from 0, the nearest
/// to `origin` first.
std::vector<Gap> first_cells(const GuardSet& set, const Rational& origin, const Bounds& bounds) {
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
  std::vector<Gap> cells;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k - 1] < cuts[k]) {
      cells.emplace_back(cuts[k - 1], cuts[k]);
    }
  }
  const auto distance = [&](const Gap& cell) -> Rational {
    return abs(cell.first + cell.second - 2 * origin);
  };
  std::stable_sort(cells.begin(), cells.end(),
                   [&](const Gap& a, const Gap& b) { return distance(a) < distance(b); });
  return cells;
}

/// Whether one pass in doubles proves that no value in `values` is suitable.
bool is_unsuitable_on(const GuardSet& set, const MpInterval& values, const Allowance& allowance) {
  constexpr long depth = 8;
  const Instance& instance = *set.instance;
  const Environment<MpInterval> box{values, {{set.parameter, values}}};
  // With no guard zero, either no value is valid or the forms of the sections hold for all. But the
  // orders at an end hold only around the instance's own value.
  const Allowance uncounted;
  if (!std::ranges::all_of(set.guards, [&](const Guard& guard) {
        return !guard.about_validity ||
               keeps_valid(guard, box, depth, guard.is_function() ? uncounted : allowance);
      })) {
    return false;
  }
  Model<Ball> model(instance, instance.bindings().environment_at(to_ball(values)), Scale::any);
  for (const Patch& patch : instance.patches()) {
    if (sign(evaluate(patch.length, model.environment())) != Sign::positive ||
        (patch.form->quasi && (varies(patch) || changes_inside(patch, patch.form->generators)))) {
      return false;
    }
    if (const Findings found = test_section(patch, model.environment(), allowance);
        !found.suitable()) {
      return found.failure.has_value();
    }
  }
  CrossingTest<Ball> test;
  for (const Window& window : cover_with_windows(instance)) {
    if (const Verdict verdict = test.run(model.chain(window), window, allowance);
        verdict != Verdict::suitable) {
      return verdict == Verdict::not_suitable;
    }
  }
  return false;
}

} // namespace

bool Bounds::hold(const Expression& value) const {
  const auto ordered = [](const Expression& low, const Expression& high) {
    const Sign found = constant_sign(high - low);
    return found == Sign::positive || found == Sign::zero;
  };
  return (!from || ordered(*from, value)) && (!to || ordered(value, *to));
}

std::optional<Rational> own_start(const Expression& own, const GuardSet& guards,
                                  const PointTest& test, const Bounds& bounds,
                                  const Allowance& allowance) {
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
        (lower != upper && !has_no_zero_between(guards, lower, upper, allowance))) {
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

std::optional<Rational> find_suitable(const GuardSet& guards, const PointTest& test,
                                      const Rational& origin, const Bounds& bounds,
                                      const Allowance& allowance) {
  const Description& description = guards.instance->description();
  const auto intervals = static_cast<long>(description.interval_count());
  const double cell_work =
      static_cast<double>(intervals) * std::pow(description.largest_dimension + 3, 3) * 8;
  const std::vector<Gap> cells = first_cells(guards, origin, bounds);
  const long most_cells =
      std::ssize(cells) +
      allowance.scaled(std::min(budget::start_work / cell_work, budget::start_cells));
  const bool affine =
      std::ranges::all_of(guards.guards, [](const Guard& guard) { return guard.degree == 1; });
  // Sections that are proved piece by piece can make every cell dear, so the pieces are counted
  // too.
  const long steps_each = allowance.scaled(budget::cell_steps) + 8 * intervals;
  long steps = 0;
  const PointTest counted{test.run, counting(test.allowance, steps)};
  long done = 0;
  std::optional<Rational> found;
  // Dropping the cells that are proved unsuitable leads the search to a narrow window.
  const auto visit = [&](const Gap& cell) {
    const auto& [lower, upper] = cell;
    if (lower == upper) {
      return Step<Gap>::cut(cells);
    }
    if (steps >= 40 * steps_each + 4 * intervals * most_cells) {
      return Step<Gap>::stop();
    }
    report(allowance, "seeking a suitable value", std::min(done++, most_cells), most_cells);
    if (is_unsuitable_on(guards, Stretch{lower, upper}.values(53), counted.allowance)) {
      return Step<Gap>::settled();
    }
    const Rational margin = (upper - lower) / 3;
    const Rational middle = short_decimal_between(lower + margin, upper - margin);
    long steps_left = steps_each;
    if (limited_probe(counted, Expression(middle), budget::start_bits, steps_left) ==
        PointVerdict::suitable) {
      found = middle;
      return Step<Gap>::stop();
    }
    return affine ? Step<Gap>::settled() : Step<Gap>::cut({lower, middle}, {middle, upper});
  };
  // An empty cell stands for all the first ones, which are tried at any effort.
  const SubdivisionLimits limits{.cuts = static_cast<double>(most_cells), .level_by_level = true};
  static_cast<void>(subdivide(Gap{}, limits, Allowance{allowance.quiet(), 1}, visit));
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
