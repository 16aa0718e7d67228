#include <ecspline/curve.hpp>

#include "basis/control_points.hpp"
#include "basis/reknot.hpp"
#include "basis/request.hpp"
#include "expression/constant.hpp"
#include "number/allowance.hpp"
#include "number/decimal.hpp"
#include "number/elimination.hpp"
#include "number/float_guard.hpp"
#include "number/mp_tools.hpp"
#include "number/precision.hpp"
#include "space/knot_vector.hpp"

#include <ecspline/detail/typed_values.hpp>

#include <fmt/format.h>

namespace ecspline {

using namespace detail;

namespace {

std::vector<NewKnot> refined_knots(const Instance& instance, const std::vector<Exact>& places) {
  const Description& description = instance.description();
  const std::size_t intervals = description.interval_count();
  std::vector<Site> sites;
  for (const Exact& place : places) {
    Site site = locate_in_period(instance, place, Side::right);
    const bool at_end = site.knot == 0 || site.knot == intervals;
    if (at_end && !description.closed) {
      throw InputError(fmt::format("a knot cannot be inserted at {}, which is an end of the domain",
                                   brief_text(site.x)));
    }
    sites.push_back(at_end ? knot_site(instance, 0) : std::move(site));
  }
  std::ranges::stable_sort(sites, [](const Site& a, const Site& b) {
    return a.interval != b.interval ? a.interval < b.interval
                                    : compare_constants(a.x, b.x) == Sign::negative;
  });

  std::vector<NewKnot> knots;
  auto site = sites.begin();
  for (std::size_t interval = 0; interval < intervals; ++interval) {
    knots.push_back({knot_site(instance, interval)});
    for (; site != sites.end() && site->interval == interval; ++site) {
      if (compare_constants(site->x, knots.back().site.x) != Sign::zero) {
        knots.push_back({*site});
      }
      ++knots.back().added;
    }
  }
  knots.push_back({knot_site(instance, intervals), knots.front().added});
  return knots;
}

/// For each new control point, the old one that it equals, if that is known. Each added knot ends
/// one more function and starts one more. The points strictly between those two are blends.
std::vector<std::optional<std::size_t>> kept_points(const Splines& old, const Splines& refined,
                                                    const std::vector<NewKnot>& knots) {
  const std::size_t count = refined.dimension();
  std::vector<bool> ends_anew(count, false);
  std::vector<bool> blended(count, false);
  // The seam of a closed space is taken as its last knot.
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const std::size_t added = knots[k].added;
    const std::size_t first = k + 1 < knots.size() ? refined.first_function(k) : count;
    const std::size_t last_started = first + refined.instance().description().ties[k] + added - 1;
    for (std::size_t j = first - added; added > 0 && j < last_started; ++j) {
      ends_anew[j % count] = ends_anew[j % count] || j < first;
      blended[j % count] = blended[j % count] || j + added > first;
    }
  }
  std::vector<std::optional<std::size_t>> kept(count);
  std::size_t new_before = 0;
  for (std::size_t j = 0; j < count; new_before += ends_anew[j++] ? 1 : 0) {
    if (!blended[j]) {
      kept[j] = (j - new_before) % old.dimension();
    }
  }
  return kept;
}

/// The m values that fix a function of the section between two places: derivatives at both. Those
/// at one place alone would lose as many bits as the tension is high.
NumberMatrix hermite_data(const Segment& functions, const MpInterval& from, const MpInterval& to) {
  const std::size_t m = functions.size();
  const NumberMatrix right = functions.taylor(to, 0, m - m / 2);
  const NumberMatrix left = m > 1 ? functions.taylor(from, 0, m / 2) : NumberMatrix();
  NumberMatrix data(m, m, from);
  std::copy_n(right.data(), right.rows() * m,
              std::copy_n(left.data(), left.rows() * m, data.data()));
  return data;
}

/// The fraction that `value` holds if that is far simpler than chance would have it.
Exact written(const MpInterval& value, long accurate_bits, int digits) {
  if (sign(value) == Sign::unknown) {
    return {};
  }
  constexpr long chance_bits = 48;
  const Rational fraction = simplest_between(lower_rational(value), upper_rational(value));
  if (static_cast<long>(bit_size(fraction)) + chance_bits <=
      std::min(accurate_bits, known_bits(value))) {
    return Access::exact(Expression(fraction));
  }
  return {known_text(value, digits + 2)};
}

/// For each coordinate, the exponent of the largest among the points that act on `interval`.
std::vector<long> coordinate_exponents(const Splines& splines, const ExactRows& points,
                                       std::size_t interval) {
  std::vector<long> exponents;
  for (std::size_t c = 0; c < points.front().size(); ++c) {
    std::optional<long> largest;
    for (std::size_t r = 0; r < splines.order(interval); ++r) {
      const Exact& coordinate = points[(splines.first_function(interval) + r) % points.size()][c];
      const MpInterval value = enclose_constant(Access::expression(coordinate), 8);
      if (is_nonzero(sign(value))) {
        largest = std::max(largest.value_or(magnitude_exponent(value)), magnitude_exponent(value));
      }
    }
    exponents.push_back(largest.value_or(0));
  }
  return exponents;
}

/// The control points that act on one interval of the refined space.
ExactRows points_on(const Splines& old, const ExactRows& old_points, const Splines& refined,
                    std::size_t interval, const Site& start, const InsertionOptions& options) {
  const Allowance allowance = allowance_of(options);
  const long own_bits = accuracy_bits(options.digits);
  const std::vector<long> sizes = coordinate_exponents(old, old_points, start.interval);
  const auto solved = [&](long bits) {
    const MpInterval zero(bits);
    const MpInterval from = evaluate_like(start.t, zero);
    const MpInterval length = evaluate_like(interval_length(refined.instance(), interval), zero);
    const auto before = old.functions(start.interval, bits, allowance);
    const auto after = refined.functions(interval, bits, allowance);
    // Derivatives at a degenerate end may be infinite, or fix no function.
    const MpInterval near = before->basis.form->degenerates() ? length * power_of_two(-4) : zero;
    const MpInterval far = length - near;
    const NumberMatrix points = solve(hermite_data(after->basis, near, far),
                                      hermite_data(before->basis, from + near, from + far) *
                                          local_points(old, old_points, start.interval, bits));
    return Numbers(points.data(), points.data() + points.rows() * points.columns());
  };
  const auto evaluate = [&](int digits) {
    const long goal = 2 * own_bits + accuracy_bits(digits);
    Numbers values;
    static_cast<void>(refined.refine(goal, allowance, [&](long bits) {
      values = solved(bits);
      // The error counts against the old coordinates, however much larger a new one is.
      Numbers errors;
      for (std::size_t k = 0; k < values.size(); ++k) {
        errors.push_back((values[k] + -values[k]) * power_of_two(-sizes[k % sizes.size()]));
      }
      // The refined space may be suitable when the old one, and so its curve, does not even exist.
      const bool exists = std::ranges::all_of(values, [](const auto& v) { return is_defined(v); });
      if (!exists && !old.may_yet_exist(goal, bits, allowance)) {
        errors.clear();
      }
      return errors;
    }));
    return enclosures(values);
  };

  const std::vector<Enclosure> values = with_own_digits(options.digits, tiny_digits, evaluate);
  ExactRows points(refined.order(interval));
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!values[k].bounded()) {
      throw InputError(fmt::format("the curve has no control points near {}, since the space is "
                                   "not suitable for design",
                                   brief_text(start.x)),
                       old.instance().description().points_place);
    }
    const MpInterval& value = Access::interval(values[k]);
    const long excess = std::max(0L, magnitude_exponent(value) - sizes[k % sizes.size()]);
    points[k / sizes.size()].push_back(
        written(value, 3 * own_bits, options.digits + static_cast<int>((excess + 2) / 3)));
  }
  return points;
}

ExactRows refined_points(const Splines& old, const Splines& refined,
                         const std::vector<NewKnot>& knots, const InsertionOptions& options) {
  const Allowance allowance = allowance_of(options);
  const ExactRows old_points = bound_points(old);
  const std::vector<std::optional<std::size_t>> kept = kept_points(old, refined, knots);
  ExactRows points(kept.size());
  for (std::size_t j = 0; j < kept.size(); ++j) {
    if (kept[j]) {
      std::ranges::transform(old.instance().description().points[*kept[j]],
                             std::back_inserter(points[j]), Access::exact);
    }
  }
  for (std::size_t interval = 0; interval + 1 < knots.size(); ++interval) {
    report(allowance, "inserting", interval, knots.size() - 1);
    ExactRows local;
    for (std::size_t r = 0; r < refined.order(interval); ++r) {
      std::vector<Exact>& point = points[(refined.first_function(interval) + r) % points.size()];
      if (point.empty()) {
        if (local.empty()) {
          local = points_on(old, old_points, refined, interval, knots[interval].site, options);
        }
        point = std::move(local[r]);
      }
    }
  }
  return points;
}

} // namespace

Space insert_knots(const Space& space, const std::vector<Exact>& places,
                   const InsertionOptions& options) {
  const FloatGuard guard;
  accuracy_bits(options.digits);
  const Splines old(space);
  if (const std::optional<Unclamped>& unclamped = Access::description(space).unclamped) {
    static_cast<void>(refined_knots(old.instance(), places)); // They must lie inside the domain.
    return unclamped_like(insert_knots(clamped(space), places, options), *unclamped);
  }
  const std::vector<NewKnot> knots = refined_knots(old.instance(), places);
  SpaceDefinition definition = with_knots(old.instance(), knots, space.closed());
  if (!old.instance().description().points.empty()) {
    definition.points = refined_points(old, Splines(Space(definition)), knots, options);
  }
  return Space(definition);
}

} // namespace ecspline
