#include "basis/quadrature.hpp"

#include "basis/end_values.hpp"
#include "basis/segment_model.hpp"
#include "expression/constant.hpp"
#include "number/allowance.hpp"

#include <bit>
#include <numeric>

namespace ecspline::detail {
namespace {

Numbers squared_norm(const NumberMatrix& terms, const Allowance& allowance) {
  std::vector<ProductSum<MpInterval>> sums(2 * terms.rows() - 1,
                                           ProductSum<MpInterval>(constant(terms(0, 0), 0)));
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    for (std::size_t a = 0; a < terms.rows(); ++a) {
      poll(allowance);
      for (std::size_t b = 0; b < terms.rows(); ++b) {
        sums[a + b].add(terms(a, j), terms(b, j));
      }
    }
  }
  Numbers result;
  for (ProductSum<MpInterval>& sum : sums) {
    result.push_back(sum.take());
  }
  return result;
}

struct RootSeries {
  NumberMatrix terms;
  MpInterval error;
};

/// sqrt(q) on [-1, 1], if q is proved to have no zero in the complex disc of radius 4.
std::optional<RootSeries> root_series(const Numbers& q, long tolerance,
                                      const Allowance& allowance) {
  const MpInterval four = constant(q[0], 4);
  MpInterval variation = constant(four, 0);
  for (std::size_t k = q.size(); k-- > 1;) {
    variation = (variation + symmetric_hull(q[k])) * four;
  }
  if (sign(q[0] + variation) != Sign::positive) {
    return std::nullopt;
  }
  // On that disc |sqrt(q)| < 2 sqrt(q_0). By Cauchy's estimate, the terms from number `count` on
  // add up to less than 4^(1 - count) sqrt(q_0).
  const MpInterval start = elementary(Function::sqrt, q[0]);
  const long count = std::max(0L, magnitude_exponent(start) - tolerance) / 2 + 2;
  NumberMatrix root(static_cast<std::size_t>(count), 1, start);
  for (long k = 1; k < count; ++k) {
    poll(allowance);
    // From 2 q y' = q' y.
    ProductSum<MpInterval> sum(constant(start, 0));
    for (long j = 1; j <= k && j < std::ssize(q); ++j) {
      sum.add(q[j] * constant(start, 3 * j - 2 * k), root(k - j, 0));
    }
    root(k, 0) = sum.take() / (q[0] * constant(start, 2 * k));
  }
  return RootSeries{std::move(root), symmetric_hull(start * power_of_two(2 - 2 * count))};
}

/// Appends the norm of the functions of `velocity`, on its span.
void append_norm(Antiderivative& length, const SegmentModel& velocity, const ModelSpan& span,
                 long tolerance, const Allowance& allowance) {
  const MpInterval zero = constant(span.radius, 0);
  // Above the widths of the terms, which would never let a vanishing speed fall below it.
  const MpInterval negligible =
      power_of_two(tolerance + 3) * constant(zero, static_cast<long>(velocity.size()));
  // By the triangle inequality, the speed is off by at most the sum of the errors.
  MpInterval error = zero;
  for (std::size_t j = 0; j < velocity.size(); ++j) {
    error = error + velocity.error(j);
  }
  std::vector<std::tuple<NumberMatrix, MpInterval, long>> pending{
      {velocity.terms(), span.centre, 0}};
  for (std::size_t tried = 0; !pending.empty(); count_model(tried, allowance)) {
    auto [terms, centre, depth] = std::move(pending.back());
    pending.pop_back();
    const MpInterval share = power_of_two(-depth);
    const MpInterval radius = span.radius * share;
    MpInterval bound = zero;
    for (std::size_t k = 0; k < terms.rows() * terms.columns(); ++k) {
      bound = bound + symmetric_hull(terms.data()[k]);
    }
    // The norm is not smooth where it vanishes, but a short part around that adds next to nothing.
    if (within(bound * share, negligible)) {
      length.append(centre, radius, NumberMatrix(1, 1, zero), {error + bound});
    } else if (auto root = root_series(squared_norm(terms, allowance), tolerance, allowance)) {
      length.append(centre, radius, std::move(root->terms), {error + root->error});
    } else {
      const MpInterval step = radius * power_of_two(-1);
      pending.emplace_back(halved(terms, true), centre + step, depth + 1);
      pending.emplace_back(halved(std::move(terms), false), centre - step, depth + 1);
    }
  }
}

/// A part next to a degenerate end that adds next to nothing to an integral.
struct Sliver {
  /// Where the rest begins.
  MpInterval inner;
  /// Empty if no sliver is needed.
  Numbers bounds{};
};

/// At the end `outer` of a part that runs on to `other`, for the functions or for their speed.
/// Empty if the bits are too few.
std::optional<Sliver> sliver_at(const Segment& functions, const MpInterval& outer,
                                const MpInterval& other, bool speed, long tolerance) {
  constexpr long most_halvings = 1L << 14;
  const std::optional<EndReach> reached = end_reached(*functions.form, outer);
  if (!reached || !functions.form->degenerate_end(reached->end)->roughness) {
    return Sliver{outer};
  }
  for (long halvings = 4; halvings <= most_halvings; halvings += 2 + halvings / 16) {
    const MpInterval step = (other - outer) * power_of_two(-halvings);
    Sliver sliver{outer + step};
    const std::optional<EndReach> part = end_reached(*functions.form, hull(outer, sliver.inner));
    if (!part || !is_nonzero(sign(sliver.inner - outer))) {
      break;
    }
    if (speed) {
      const Numbers each = variation_near_end(functions, *part);
      sliver.bounds = {std::accumulate(each.begin(), each.end(), constant(outer, 0))};
    } else {
      for (const MpInterval& value : row_of(taylor_near_end(functions, *part, 0, 1), 0)) {
        sliver.bounds.push_back(value * part->distance);
      }
    }
    if (std::ranges::all_of(sliver.bounds, [&](const MpInterval& bound) {
          return within(bound, power_of_two(tolerance));
        })) {
      return sliver;
    }
  }
  return std::nullopt;
}

/// The places from a sliver's inner end on, each 16 times as far from `outer`, short of `middle`.
Numbers graded(const MpInterval& outer, const Sliver& sliver, const MpInterval& middle) {
  Numbers places{sliver.inner};
  const long last = magnitude_exponent(middle - outer) - 2;
  for (long exponent = magnitude_exponent(sliver.inner - outer) + 4;
       !sliver.bounds.empty() && exponent < last; exponent += 4) {
    const MpInterval step = power_of_two(exponent);
    places.push_back(sign(middle - outer) == Sign::positive ? outer + step : outer - step);
  }
  return places;
}

/// As cover_with_models, for the functions or their derivatives. No polynomial is close to a power
/// such as sqrt(t) at 0, so slivers go to `sum` with a bound alone. The short parts next to them
/// get a wider tolerance, which `visit` is told.
bool cover_but_slivers(
    const Segment& functions, const MpInterval& from, const MpInterval& to, bool speed,
    long tolerance, const Allowance& allowance, Antiderivative& sum,
    const std::function<void(const SegmentModel&, const ModelSpan&, long tolerance)>& visit) {
  const std::optional<Sliver> first = sliver_at(functions, from, to, speed, tolerance);
  const std::optional<Sliver> last = sliver_at(functions, to, from, speed, tolerance);
  if (!first || !last) {
    return false;
  }
  const MpInterval middle = (from + to) * power_of_two(-1);
  Numbers places = graded(from, *first, middle);
  std::ranges::reverse_copy(graded(to, *last, middle), std::back_inserter(places));
  if (!first->bounds.empty()) {
    sum.append_bounded(from, first->inner, first->bounds);
  }
  for (std::size_t k = 1; k < places.size(); ++k) {
    const long shortness = -magnitude_exponent(places[k] - places[k - 1]) -
                           static_cast<long>(std::bit_width(places.size()));
    const long own = tolerance + (places.size() > 2 ? std::max(0L, shortness) : 0);
    const auto add = [&](const SegmentModel& model, const ModelSpan& span) {
      visit(model, span, own);
    };
    if (!cover_with_models(functions, places[k - 1], places[k], speed ? 1 : 0, own, allowance,
                           add)) {
      return false;
    }
  }
  if (!last->bounds.empty()) {
    sum.append_bounded(last->inner, to, last->bounds);
  }
  return true;
}

std::optional<Antiderivative> integrate_speed(const Segment& coordinates, const MpInterval& from,
                                              const MpInterval& to, long tolerance,
                                              const Allowance& allowance) {
  Antiderivative length({constant(from, 0)});
  const auto add = [&](const SegmentModel& model, const ModelSpan& span, long allowed) {
    append_norm(length, model, span, allowed, allowance);
  };
  if (!cover_but_slivers(coordinates, from, to, true, tolerance, allowance, length, add)) {
    return std::nullopt;
  }
  return length;
}

std::optional<Antiderivative> integrate_each(Segment functions, const MpInterval& from,
                                             const MpInterval& to, long tolerance,
                                             const Allowance& allowance) {
  // The functions that exist are integrated even if others do not.
  const MpInterval zero = constant(from, 0);
  Numbers start(functions.size(), zero);
  for (std::size_t j = 0; j < functions.size(); ++j) {
    if (!is_defined(functions.coefficients(0, j))) {
      start[j] = undefined(zero);
      for (std::size_t g = 0; g < functions.coefficients.rows(); ++g) {
        functions.coefficients(g, j) = zero;
      }
    }
  }
  Antiderivative integrals(std::move(start));
  const auto add = [&](const SegmentModel& model, const ModelSpan& span, long /*allowed*/) {
    Numbers errors;
    for (std::size_t j = 0; j < model.size(); ++j) {
      errors.push_back(model.error(j));
    }
    integrals.append(span.centre, span.radius, model.terms(), errors);
  };
  if (!cover_but_slivers(functions, from, to, false, tolerance, allowance, integrals, add)) {
    return std::nullopt;
  }
  return integrals;
}

} // namespace

Antiderivative Quadrature::integrate(const Segment& functions, const MpInterval& from,
                                     const MpInterval& to, long goal,
                                     const Allowance& allowance) const {
  const Expression domain =
      instance_->knot(instance_->description().interval_count()) - instance_->knot(0);
  // The margin grows with the precision, so that a caller who doubles that ends up with enough.
  const long tolerance =
      -goal - std::max(0L, magnitude_exponent(enclose_constant(domain, 8))) - 12 - from.bits() / 64;
  const bool each = integrand_ == Integrand::functions;
  std::optional<Antiderivative> found =
      each ? integrate_each(functions, from, to, tolerance, allowance)
           : integrate_speed(functions, from, to, tolerance, allowance);
  return found ? std::move(*found)
               : Antiderivative(Numbers(each ? functions.size() : 1, undefined(from)));
}

void Quadrature::remember(const Key& key, const std::shared_ptr<const Antiderivative>& found,
                          bool with_spans) const {
  const auto keep = [&](auto& known, std::size_t& bytes, const auto& value, std::size_t numbers) {
    constexpr std::size_t max_bytes = std::size_t{64} << 20;
    if (bytes > max_bytes) {
      known.clear();
      bytes = 0;
    }
    if (known.try_emplace(key, value).second) {
      bytes += numbers * (2 * sizeof(MpInterval) + static_cast<std::size_t>(std::get<2>(key)) / 4);
    }
  };
  const std::lock_guard lock(mutex_);
  keep(totals_, total_bytes_, found->total(), found->total().size());
  if (with_spans) {
    keep(antiderivatives_, antiderivative_bytes_, found, found->number_count());
  }
}

Numbers Quadrature::over(const IntervalPart& part, const Accuracy& accuracy,
                         const std::function<Segment()>& functions,
                         const Allowance& allowance) const {
  const Key key{part.interval, accuracy.goal, accuracy.bits};
  const bool whole = part.from_start && part.to_end;
  std::shared_ptr<const Antiderivative> antiderivative;
  {
    const std::lock_guard lock(mutex_);
    if (const auto total = totals_.find(key); whole && total != totals_.end()) {
      return total->second;
    }
    if (const auto known = antiderivatives_.find(key); known != antiderivatives_.end()) {
      antiderivative = known->second;
    }
  }
  const MpInterval zero(accuracy.bits);
  const MpInterval from = evaluate_like(part.from, zero);
  const MpInterval to = evaluate_like(part.to, zero);
  const MpInterval length = evaluate_like(interval_length(*instance_, part.interval), zero);
  // By itself a very short part is cheap, and its small integral keeps more digits.
  if (magnitude_exponent(to - from) < magnitude_exponent(length) - 16) {
    return integrate(functions(), from, to, accuracy.goal, allowance).total();
  }
  if (!antiderivative) {
    antiderivative = std::make_shared<const Antiderivative>(
        integrate(functions(), zero, length, accuracy.goal, allowance));
    remember(key, antiderivative, !whole);
  }
  Numbers values = part.to_end ? antiderivative->total() : antiderivative->at(to);
  if (!part.from_start) {
    std::ranges::transform(values, antiderivative->at(from), values.begin(), std::minus());
  }
  return values;
}

} // namespace ecspline::detail
