#include <ecspline/curve.hpp>

#include "basis/control_points.hpp"
#include "basis/domain.hpp"
#include "basis/request.hpp"
#include "expression/constant.hpp"
#include "integral/quadrature.hpp"

#include <map>

// Integrals of the basis, and lengths of curves, between two points. The antiderivative on each
// interval is kept, so that a further part costs two values of a polynomial.

namespace ecspline::detail {

struct IntegralStore::Entries {
  /// The interval, the goal and the bits.
  using Key = std::tuple<std::size_t, long, long>;

  template <class Value>
  struct Shelf {
    std::map<Key, Value> values;
    std::size_t bytes = 0;

    void keep(const Key& key, const Value& value, std::size_t numbers) {
      constexpr std::size_t max_bytes = std::size_t{64} << 20;
      if (bytes > max_bytes) {
        *this = {};
      }
      if (values.try_emplace(key, value).second) {
        bytes +=
            numbers * (2 * sizeof(MpInterval) + static_cast<std::size_t>(std::get<2>(key)) / 4);
      }
    }
  };

  /// The totals are small, and outlast the antiderivatives.
  Shelf<Numbers> totals;
  Shelf<std::shared_ptr<const Antiderivative>> antiderivatives;
};

namespace {

/// Undefined if the bits are too few. `functions` gives those of the part's interval, if needed.
Numbers integral_over(const Instance& instance, IntegralStore& store, Integrand integrand,
                      const IntervalPart& part, long goal, long bits,
                      const std::function<Segment()>& functions, const Allowance& allowance) {
  const IntegralStore::Entries::Key key{part.interval, goal, bits};
  const bool whole = part.from_start && part.to_end;
  std::shared_ptr<const Antiderivative> antiderivative;
  {
    const std::lock_guard lock(store.mutex);
    if (!store.entries) {
      store.entries = std::make_shared<IntegralStore::Entries>();
    }
    const auto& [totals, antiderivatives] = *store.entries;
    if (const auto total = totals.values.find(key); whole && total != totals.values.end()) {
      return total->second;
    }
    if (const auto known = antiderivatives.values.find(key);
        known != antiderivatives.values.end()) {
      antiderivative = known->second;
    }
  }
  const auto integrate = [&](const MpInterval& begin, const MpInterval& end) {
    const Expression domain =
        instance.knot(instance.description().interval_count()) - instance.knot(0);
    return antiderivative_of(
        functions(), {integrand, begin, end, goal, magnitude_exponent(enclose_constant(domain, 8))},
        allowance);
  };
  const MpInterval zero(bits);
  const MpInterval from = evaluate_like(part.from, zero);
  const MpInterval to = evaluate_like(part.to, zero);
  const MpInterval length = evaluate_like(interval_length(instance, part.interval), zero);
  // By itself a very short part is cheap, and its small integral keeps more digits.
  if (magnitude_exponent(to - from) < magnitude_exponent(length) - 16) {
    return integrate(from, to).total();
  }
  if (!antiderivative) {
    antiderivative = std::make_shared<const Antiderivative>(integrate(zero, length));
    const std::lock_guard lock(store.mutex);
    store.entries->totals.keep(key, antiderivative->total(), antiderivative->total().size());
    if (!whole) {
      store.entries->antiderivatives.keep(key, antiderivative, antiderivative->number_count());
    }
  }
  Numbers values = part.to_end ? antiderivative->total() : antiderivative->at(to);
  if (!part.from_start) {
    std::ranges::transform(values, antiderivative->at(from), values.begin(), std::minus());
  }
  return values;
}

/// Of the basis, or with `points` of the speed of their curve, which has no direction.
std::vector<Enclosure> path_integrals(const Splines& splines, IntegralStore& store,
                                      const ExactRows* points, const Exact& from, const Exact& to,
                                      const AccuracyOptions& options) {
  const FloatGuard guard;
  const Allowance allowance = allowance_of(options);
  const long goal = accuracy_bits(options.digits);
  const DomainPath path = path_between(splines.instance(), from, to);
  const bool speed = points != nullptr;
  return enclosures(splines.refine(goal, allowance, [&](long bits) {
    Numbers sums(speed ? 1 : splines.dimension(), MpInterval(bits));
    for (std::size_t done = 0; done < path.parts.size() && (!speed || is_defined(sums[0]));
         ++done) {
      report(allowance, speed ? "measuring" : "integrating", done, path.parts.size());
      const IntervalPart& part = path.parts[done];
      const auto functions = [&] {
        const Segment basis = splines.functions(part.interval, bits, allowance)->basis;
        return speed ? basis.combined(local_points(splines, *points, part.interval, bits)) : basis;
      };
      std::size_t index = splines.first_function(part.interval);
      for (const MpInterval& integral :
           integral_over(splines.instance(), store, speed ? Integrand::speed : Integrand::functions,
                         part, goal, bits, functions, allowance)) {
        MpInterval& sum = sums[index++ % sums.size()];
        sum = path.reversed && !speed ? sum - integral : sum + integral;
      }
    }
    return sums;
  }));
}

} // namespace
} // namespace ecspline::detail

namespace ecspline {

std::vector<Enclosure> Basis::integrals(const Exact& from, const Exact& to,
                                        const AccuracyOptions& options) const {
  return detail::path_integrals(*splines_, splines_->integrals(), nullptr, from, to, options);
}

Enclosure Curve::length(const AccuracyOptions& options) const {
  const Space& space = basis_.space();
  return length(space.knot(0), space.knot(space.interval_count()), options);
}

Enclosure Curve::length(const Exact& from, const Exact& to, const AccuracyOptions& options) const {
  return detail::path_integrals(detail::Splines::of(basis_), *lengths_, points_.get(), from, to,
                                options)
      .front();
}

} // namespace ecspline
