#include <ecspline/basis.hpp>

#include "basis/domain.hpp"
#include "basis/end_values.hpp"
#include "basis/request.hpp"
#include "basis/weights.hpp"
#include "basis/window_functions.hpp"
#include "expression/normal_form.hpp"
#include "number/allowance.hpp"
#include "number/decimal.hpp"
#include "number/elimination.hpp"
#include "number/float_guard.hpp"
#include "space/point_between.hpp"

#include <fmt/format.h>

namespace ecspline {

using namespace detail;

namespace {

Segment canonical_of(Segment transitions) {
  for (std::size_t g = 0; g < transitions.coefficients.rows(); ++g) {
    std::ranges::move(canonical_values(row_of(transitions.coefficients, g)),
                      &transitions.coefficients(g, 0));
  }
  return transitions;
}

/// The functions of a family that are not constant around a point, and one before them.
Numbers local_values(const IntervalFunctions& functions, Family family,
                     const EvaluationRequest& request, std::size_t dimension, const LocalPoint& t,
                     bool ends_domain) {
  // Weights and levels are quotients, whose limits at such an end come from the leading terms.
  const bool by_limits = t.end && ends_domain && request.derivative == 0;
  if (family == Family::weights) {
    return by_limits ? weights_at_end(functions.transitions, *t.end, t.t.bits())
                     : weight_values(functions.transitions, t, request.derivative);
  }
  if (t.end && request.level == 0) {
    // Infinite derivatives cannot be added up, so the functions are combined first.
    const Segment chosen = family == Family::basis       ? folded(functions.basis, dimension)
                           : family == Family::canonical ? canonical_of(functions.transitions)
                                                         : functions.transitions;
    return row_of(chosen.derivatives(t, request.derivative, 1), 0);
  }
  if (family == Family::basis && request.level == 0) {
    return row_of(folded(functions.basis.derivatives(t, request.derivative, 1), dimension), 0);
  }
  Numbers values = by_limits
                       ? level_at_end(functions.transitions, request.level, *t.end, t.t.bits())
                       : level_values(functions.transitions, request.level, t, request.derivative);
  for (std::size_t j = 0; family == Family::basis && j + 1 < values.size(); ++j) {
    values[j] = values[j] - values[j + 1];
  }
  return family == Family::canonical ? canonical_values(values) : values;
}

LocalValues certified_values(const Splines& splines, Family family, const Exact& x,
                             const EvaluationOptions& options) {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  const EvaluationRequest request(splines, family, options);
  const Site site = locate(splines.instance(), x, options.side);
  const bool ends_domain = site.knot == 0 || site.knot == splines.space().interval_count();
  const Numbers values = splines.refine(request.goal, allowance, [&](long bits) {
    const LocalPoint point = local_point(splines.instance(), site, bits);
    Numbers found = local_values(*splines.functions(site.interval, bits, allowance), family,
                                 request, splines.dimension(), point, ends_domain);
    // No precision would tell these zeros from tiny values.
    if (site.knot && !point.end && family == Family::basis &&
        found.size() == splines.order(site.interval)) {
      for (std::size_t r = 0; r < found.size(); ++r) {
        if (is_defined(found[r]) &&
            splines.vanishes_at(site.interval, site.end(), r, request.derivative)) {
          found[r] = MpInterval();
        }
      }
    }
    return found;
  });
  return {splines.first_function(site.interval), enclosures(values)};
}

} // namespace

Basis::Basis(const Space& space) {
  const FloatGuard guard;
  splines_ = std::make_shared<const Splines>(space);
}

const Space& Basis::space() const {
  return splines_->space();
}

std::size_t Basis::size(Family family, int level) const {
  const EvaluationRequest request(*splines_, family, {.level = level});
  if (family == Family::transition && space().closed()) {
    const std::size_t last = space().interval_count() - 1;
    return splines_->first_function(last) + splines_->order(last);
  }
  return splines_->dimension() - (family == Family::weights ? 1 : request.level);
}

Location Basis::locate(const Exact& x, Side side) const {
  const FloatGuard guard;
  const Site site = detail::locate(splines_->instance(), x, side);
  return {Access::exact(site.x), site.interval,
          Access::exact(bound_value(splines_->instance(), x))};
}

std::vector<Enclosure> Basis::values(Family family, const Exact& x,
                                     const EvaluationOptions& options) const {
  LocalValues local = certified_values(*splines_, family, x, options);
  std::vector<Enclosure> all(size(family, options.level), Enclosure());
  if (family == Family::transition) {
    std::fill_n(all.begin(), local.first, local.values.front());
  }
  for (std::size_t k = 0; k < local.values.size(); ++k) {
    all[(local.first + k) % all.size()] = std::move(local.values[k]);
  }
  return all;
}

LocalValues Basis::nonzero(const Exact& x, const EvaluationOptions& options) const {
  LocalValues local = certified_values(*splines_, Family::basis, x, options);
  local.first %= splines_->dimension();
  return local;
}

std::vector<LocalValues> Basis::nonzero(std::span<const Exact> points,
                                        const EvaluationOptions& options) const {
  const Allowance allowance = allowance_of(options);
  std::vector<LocalValues> result;
  result.reserve(points.size());
  for (const Exact& x : points) {
    report(allowance, "evaluating", result.size(), points.size());
    result.push_back(nonzero(x, options));
  }
  return result;
}

std::size_t Basis::first_function(std::size_t interval) const {
  require_interval(splines_->instance().description(), interval);
  return splines_->first_function(interval) % splines_->dimension();
}

std::vector<std::vector<Enclosure>> Basis::extraction(std::size_t interval,
                                                      const AccuracyOptions& options) const {
  const Allowance allowance = allowance_of(options);
  const FloatGuard guard;
  require_interval(splines_->instance().description(), interval);
  const auto begin = static_cast<std::ptrdiff_t>(interval);
  const Window alone{begin, begin, begin + 1, begin + 1};
  const std::size_t m = splines_->order(interval);
  const std::vector<Enclosure> entries =
      enclosures(splines_->refine(accuracy_bits(options.digits), allowance, [&](long bits) {
        const Segment local =
            basis_of(solve_window(splines_->instance(), alone, bits, allowance).front());
        const auto global = splines_->functions(interval, bits, allowance);
        const NumberMatrix rows =
            folded(solve(local.coefficients, global->basis.coefficients), splines_->dimension())
                .transposed();
        return Numbers(rows.data(), rows.data() + rows.rows() * m);
      }));
  std::vector<std::vector<Enclosure>> rows;
  for (std::size_t r = 0; r < entries.size() / m; ++r) {
    rows.emplace_back(entries.data() + r * m, entries.data() + (r + 1) * m);
  }
  return rows;
}

std::vector<Exact> evenly_spaced(const Exact& from, const Exact& to, std::size_t count) {
  std::vector<Exact> points{evenly_spaced_point(from, to, count, 0)};
  points.reserve(count);
  for (std::size_t index = 1; index < count; ++index) {
    points.push_back(evenly_spaced_point(from, to, count, index));
  }
  return points;
}

Exact evenly_spaced_point(const Exact& from, const Exact& to, std::size_t count,
                          std::size_t index) {
  if (count < 2) {
    throw InputError(fmt::format("evenly spaced points include both ends, so there are at least 2, "
                                 "not {}",
                                 count));
  }
  if (index >= count) {
    throw InputError(fmt::format("there is no point {}: they run from 0 to {}", index, count - 1));
  }
  return point_between(from, to, Rational(index) / Rational(count - 1));
}

std::string to_decimal(const Enclosure& value, int digits) {
  const FloatGuard guard;
  accuracy_bits(digits);
  // Rounding to one digit more costs at most half of the allowed error. A tiny value may be known
  // to fewer digits: rounding to those costs at most 800 widths, for which accuracy_bits allows.
  return known_text(Access::interval(value), digits + 1);
}

} // namespace ecspline
