#include "formula/comparison.hpp"

#include "expression/constant.hpp"
#include "number/ball.hpp"
#include "space/bindings.hpp"
#include "space/validate.hpp"

#include <ecspline/check.hpp>

#include <fmt/format.h>

#include <random>

namespace ecspline::detail {
namespace {

/// Positive if all are, and negative if one is.
template <class T>
Sign sign_of_all(const std::vector<Expression>& values, const std::vector<std::string>& names,
                 const ParameterPoint& point, const T& like) {
  Environment<T> environment{like};
  environment.parameters.reserve(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    environment.parameters.push_back({names[k], constant(like, point[k]), point[k]});
  }
  Sign result = Sign::positive;
  for (const Expression& value : values) {
    const Sign found = sign(evaluate(value, environment));
    if (found == Sign::negative) {
      return found;
    }
    result = found == Sign::positive ? result : Sign::unknown;
  }
  return result;
}

Sign side_of(const std::vector<Expression>& values, const Theorem& theorem,
             const ParameterPoint& point) {
  const Sign quick = sign_of_all(values, theorem.free, point, Ball{});
  return quick != Sign::unknown ? quick : sign_of_all(values, theorem.free, point, MpInterval(512));
}

[[noreturn]] void throw_disagreement(const Theorem& theorem, const ParameterPoint& point,
                                     std::string_view finding) {
  std::string place;
  for (std::size_t k = 0; k < point.size(); ++k) {
    place += fmt::format(" {} = {}", theorem.free[k], point[k].get_str());
  }
  throw std::logic_error(
      fmt::format("the formulas disagree with check, which says '{}' at{}", finding, place));
}

/// Whether `check` had a verdict to compare.
bool compare_at(const Theorem& theorem, const std::vector<Space>& spaces,
                const ParameterPoint& point, bool expected, const Allowance& allowance) {
  constexpr int enough_bits = 2048;
  Verdict verdict = Verdict::suitable;
  for (Space space : spaces) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      space.set(theorem.free[k], Access::exact(Expression(point[k])));
    }
    try {
      const CheckResult found =
          check(space, {.max_bits = enough_bits, .monitor = allowance.quiet()});
      if (found.verdict == Verdict::undecided ||
          (found.reason && found.reason->kind == ReasonKind::section && !theorem.sections_proved)) {
        return false;
      }
      verdict = found.verdict == Verdict::suitable ? verdict : found.verdict;
    } catch (const InputError& error) {
      if (theorem.sections_proved) {
        throw_disagreement(theorem, point, error.cause());
      }
      return false;
    } catch (const UndecidedError&) {
      return false;
    }
  }
  if ((verdict == Verdict::suitable) != expected) {
    throw_disagreement(theorem, point, to_string(verdict));
  }
  return true;
}

} // namespace

std::vector<ParameterPoint> assumed_points(const Theorem& theorem, const std::vector<Space>& spaces,
                                           const Allowance& allowance) {
  constexpr std::size_t wanted = 160;
  constexpr int tries = 4000;
  ParameterPoint start;
  // Far values in a section would only make `check` slow.
  std::vector<bool> in_section(theorem.free.size());
  for (const std::string& name : theorem.free) {
    const Expression value = Access::expression(spaces[0].parameter(name));
    for (const Space& space : spaces) {
      const Description& description = Access::description(space);
      if (parameters_in_sections(description)[description.parameter_number(name)]) {
        in_section[start.size()] = true;
      }
    }
    start.push_back(value.is_number() ? value.number()
                                      : lower_rational(enclose_constant(value, 64)));
  }
  std::vector<ParameterPoint> points;
  std::minstd_rand random; // With its default seed, so that an answer repeats.
  ParameterPoint point = start;
  for (int count = 0; count < (start.empty() ? 1 : tries) && points.size() < wanted; ++count) {
    poll(allowance);
    if (side_of(theorem.assuming, theorem, point) == Sign::positive) {
      points.push_back(point);
    }
    point = points.empty() || random() % 4 == 0 ? start : points[random() % points.size()];
    for (std::size_t k = 0; k < point.size(); ++k) {
      if (random() % point.size() == 0 || random() % 3 == 0) {
        const Rational digits = Rational(static_cast<long>(random() % 2001) - 1000) / 8192;
        const Rational step = digits * (1L << (random() % (in_section[k] ? 7 : 12)));
        const auto way = random() % 4;
        point[k] = way == 0   ? step
                   : way == 1 ? Rational(point[k] * (1 + 4 * digits))
                              : Rational(point[k] + step);
      }
    }
  }
  if (points.empty()) {
    throw UndecidedError("no valid values of the free parameters were found; give them valid ones");
  }
  return points;
}

void compare_with_check(const Theorem& theorem, const std::vector<Space>& spaces,
                        const Allowance& allowance) {
  constexpr std::size_t each_side = 3;
  constexpr std::size_t most_tries = 12;
  constexpr int halvings = 12;
  std::array<std::vector<ParameterPoint>, 2> agreed;
  std::array<std::size_t, 2> tried{};
  const auto is_done = [&](std::size_t side) {
    return agreed.at(side).size() == each_side || tried.at(side) == most_tries;
  };
  const std::vector<ParameterPoint> points = assumed_points(theorem, spaces, allowance);
  for (const ParameterPoint& point : points) {
    report(allowance, "comparing with check", agreed[0].size() + agreed[1].size(), 2 * each_side);
    const Sign found = side_of(theorem.conditions, theorem, point);
    const std::size_t side = found == Sign::positive ? 1 : 0;
    if (found != Sign::unknown && !is_done(side)) {
      ++tried.at(side);
      if (compare_at(theorem, spaces, point, side == 1, allowance)) {
        agreed.at(side).push_back(point);
      }
    }
    if (is_done(0) && is_done(1)) {
      break;
    }
  }
  if (agreed[0].empty() || agreed[1].empty()) {
    // If there is another side after all, it is likeliest far out.
    for (std::size_t k = 0; k < std::min(theorem.free.size(), each_side); ++k) {
      const auto ends =
          std::ranges::minmax(points, {}, [k](const ParameterPoint& point) { return point[k]; });
      for (const ParameterPoint* point : {&ends.min, &ends.max}) {
        if (const Sign found = side_of(theorem.conditions, theorem, *point); is_nonzero(found)) {
          compare_at(theorem, spaces, *point, found == Sign::positive, allowance);
        }
      }
    }
    return;
  }
  ParameterPoint outside = agreed[0].back();
  ParameterPoint inside = agreed[1].back();
  for (int step = 0; step < halvings; ++step) {
    ParameterPoint middle = inside;
    for (std::size_t k = 0; k < middle.size(); ++k) {
      middle[k] = (inside[k] + outside[k]) / 2;
    }
    const Sign found = side_of(theorem.assuming, theorem, middle) == Sign::positive
                           ? side_of(theorem.conditions, theorem, middle)
                           : Sign::unknown;
    if (found == Sign::unknown) {
      break;
    }
    (found == Sign::positive ? inside : outside) = std::move(middle);
  }
  compare_at(theorem, spaces, inside, true, allowance);
  compare_at(theorem, spaces, outside, false, allowance);
}

} // namespace ecspline::detail
