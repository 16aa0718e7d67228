#include "expression/constant.hpp"
#include "expression/notation.hpp"
#include "formula/short_form.hpp"
#include "formula/solve.hpp"
#include "formula/written.hpp"
#include "space/access.hpp"

#include <ecspline/surface.hpp>

namespace ecspline {
namespace detail {
namespace {

std::optional<ClosedForm> closed_end(const std::optional<Expression>& end) {
  return end ? std::optional(closed_form(*end)) : std::nullopt;
}

/// Whether only an assumption ends the interval at a value that is suitable itself, such as a
/// critical length that was rounded down.
bool ends_early(const std::vector<Space>& spaces, const std::string& parameter,
                const Solution& solution, const Allowance& allowance) {
  const auto is_early = [&](const std::optional<Expression>& end) {
    return end && end->is_number() && solution.is_assumed(*end) &&
           std::ranges::all_of(spaces, [&](Space space) {
             try {
               space.set(parameter, Access::exact(*end));
               return check(space, {.monitor = allowance.quiet()}).verdict != Verdict::not_suitable;
             } catch (const InputError&) {
               return false;
             }
           });
  };
  return is_early(solution.intervals[0].min) || is_early(solution.intervals[0].max);
}

Conditions conditions_of(const std::vector<Space>& spaces, const FormulaOptions& options) {
  const FloatGuard guard;
  const Allowance allowance = allowance_of(options);
  const Theorem theorem = derive_theorem(spaces, options.free, allowance, short_condition);
  Conditions result{theorem.free, closed_forms(theorem.assuming), theorem.sections_proved,
                    closed_forms(theorem.conditions)};
  // Where the sections are only assumed good, their own limits would be missing from the ends.
  if (theorem.free.size() != 1 || !theorem.sections_proved) {
    return result;
  }
  const std::optional<Solution> solution = solve_theorem(theorem, allowance);
  if (solution && solution->intervals.empty()) {
    result.conditions = {closed_form(Expression(Rational(-1)))};
  } else if (solution && solution->intervals.size() == 1 &&
             !ends_early(spaces, theorem.free[0], *solution, allowance)) {
    result.conditions = closed_forms(solution->conditions);
    result.solved = true;
    result.min = closed_end(solution->intervals[0].min);
    result.max = closed_end(solution->intervals[0].max);
  }
  return result;
}

bool lacks_closed_form(const RangeEnd& end) {
  return end.kind == EndKind::threshold && !end.exact;
}

/// Whether a < b is proved.
bool is_below(const Expression& a, const Expression& b) {
  return constant_sign(b - a) == Sign::positive;
}

/// Inside the assumptions, the zero of a condition is proved to be the threshold.
void offer_closed_form(const Solution& solution, const std::optional<Expression>& form,
                       RangeEnd& end) {
  constexpr std::size_t longest = 200;
  if (form && !solution.is_assumed(*form) && lacks_closed_form(end) &&
      written_length(*form) <= longest && is_below(Access::expression(Exact(end.lower)), *form) &&
      is_below(*form, Access::expression(Exact(end.upper)))) {
    end.closed_form = formula_text(*form);
  }
}

void close_ends(std::vector<Space> spaces, std::string_view parameter, std::span<Range> ranges,
                const Monitor& monitor) {
  const FloatGuard guard;
  const auto wanted = std::ranges::find_if(ranges, [](const Range& range) {
    return lacks_closed_form(range.min) || lacks_closed_form(range.max);
  });
  if (wanted == ranges.end()) {
    return;
  }
  for (Space& space : spaces) {
    space.set(parameter, wanted->start);
  }
  constexpr double small_effort = 0.001;
  const Allowance allowance = Allowance{monitor, small_effort}.quiet();
  std::optional<Solution> solution;
  try {
    const Theorem theorem =
        derive_theorem(spaces, std::vector{std::string(parameter)}, allowance, short_condition);
    solution = theorem.sections_proved ? solve_theorem(theorem, allowance) : std::nullopt;
  } catch (const UndecidedError&) {
    return;
  } catch (const InputError&) {
    return; // What `conditions` cannot take is no fault of the range.
  }
  if (!solution) {
    return;
  }
  for (const SolvedInterval& interval : solution->intervals) {
    for (Range& range : ranges) {
      const Expression inside = Access::expression(range.start);
      if ((!interval.min || is_below(*interval.min, inside)) &&
          (!interval.max || is_below(inside, *interval.max))) {
        offer_closed_form(*solution, interval.min, range.min);
        offer_closed_form(*solution, interval.max, range.max);
      }
    }
  }
}

} // namespace
} // namespace detail

Conditions conditions(const Space& space, const FormulaOptions& options) {
  return detail::conditions_of({space}, options);
}

Conditions conditions(const Surface& surface, const FormulaOptions& options) {
  return detail::conditions_of({surface.space(Direction::u), surface.space(Direction::v)}, options);
}

void add_closed_forms(const Space& space, std::string_view parameter, std::span<Range> ranges,
                      const Monitor& monitor) {
  detail::close_ends({space}, parameter, ranges, monitor);
}

void add_closed_forms(const Surface& surface, std::string_view parameter, std::span<Range> ranges,
                      const Monitor& monitor) {
  detail::close_ends({surface.space(Direction::u), surface.space(Direction::v)}, parameter, ranges,
                     monitor);
}

} // namespace ecspline
