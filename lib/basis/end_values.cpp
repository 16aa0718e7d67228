#include "basis/end_values.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/mp_tools.hpp"
#include "section/end_series.hpp"
#include "section/transfer.hpp"

#include <map>

namespace ecspline::detail {
namespace {

/// The terms of an expansion on one part of the interval.
class NearEnd {
public:
  NearEnd(const Segment& functions, const EndReach& part)
      : functions_(functions), end_(part.end), expansion_(*functions.form->degenerate_end(end_)),
        root_(expansion_.chart.root), zero_(constant(part.distance, 0)), environment_{zero_},
        at_end_(is_exactly_zero(part.distance)),
        reach_(at_end_ ? zero_ : root_of(expansion_.chart, part.distance)) {}

  Numbers derivative(std::size_t order) {
    const long lowered = root_ * static_cast<long>(order);
    Numbers sums =
        order == 0 ? row_of(functions_.coefficients, 0) : Numbers(functions_.size(), zero_);
    poles_.clear();
    for_each_term([&](std::size_t function, const EndTerm& term) {
      const long dropped = terms_below(term, lowered);
      note_poles(function, term, dropped);
      // With s = u^root, s^r (d/ds)^r is the product of the (u d/du - root i) / root for i < r.
      const MpInterval excess = exponent(term.family, term.offset + dropped - lowered);
      const auto count = static_cast<std::size_t>(dropped);
      const EndSeries<MpInterval> over(expansion_.chart, environment_, hull(zero_, reach_),
                                       count + order);
      Series<MpInterval> series = over.of(term.factor, count);
      for (long i = 0; i < static_cast<long>(order); ++i) {
        series = over.euler(series, excess + constant(zero_, lowered - root_ * i));
      }
      add(sums, function, term,
          series.value() * power(excess) /
              integer_power(constant(zero_, end_ == End::left ? root_ : -root_),
                            static_cast<long>(order)));
    });
    for (std::size_t j = 0; j < sums.size(); ++j) {
      if (std::optional<MpInterval> pole = lowest_pole(j, order)) {
        sums[j] = is_defined(sums[j]) ? std::move(*pole) : sums[j];
      }
    }
    return sums;
  }

  /// The derivative of u^b a(u) is u^(b - 1) times (u d/du + b) a. The terms with b <= 0 add up to
  /// a constant in each generator, as that is bounded.
  Numbers variation() {
    Numbers sums(functions_.size(), zero_);
    for_each_term([&](std::size_t function, const EndTerm& term) {
      const long dropped = terms_below(term, term.family == 0 ? 1 : 0);
      const MpInterval b = exponent(term.family, term.offset + dropped);
      const auto count = static_cast<std::size_t>(dropped);
      const EndSeries<MpInterval> over(expansion_.chart, environment_, hull(zero_, reach_),
                                       count + 1);
      const MpInterval slope = over.euler(over.of(term.factor, count), b).value();
      const bool is_certain =
          term.family == 0 || dropped == 0 || sign(b - constant(b, 1)) == Sign::negative;
      add(sums, function, term,
          is_certain ? symmetric_hull(slope * power(b) / b) : undefined(zero_));
    });
    return sums;
  }

private:
  /// A family and an offset.
  using Power = std::pair<std::size_t, long>;

  template <class Visit>
  void for_each_term(Visit visit) const {
    for (std::size_t function = 0; function < expansion_.functions.size(); ++function) {
      for (const EndTerm& term : expansion_.functions[function]) {
        visit(function, term);
      }
    }
  }

  [[nodiscard]] MpInterval exponent(std::size_t family, long offset) const {
    return evaluate(expansion_.families[family], environment_) + constant(zero_, offset);
  }

  /// How many terms of the factor to drop, for the rest to be proved of an order at least `least`.
  [[nodiscard]] long terms_below(const EndTerm& term, long least) const {
    const MpInterval own = exponent(term.family, term.offset);
    return is_defined(own) ? std::max(0L, least - floor_of(own).get_si()) : 0;
  }

  /// u^exponent all over the part, for an exponent that is exactly 0 or else positive.
  [[nodiscard]] MpInterval power(const MpInterval& exponent) const {
    if (is_exactly_zero(exponent)) {
      return constant(zero_, 1);
    }
    if (sign(exponent) != Sign::positive) {
      return undefined(zero_);
    }
    return at_end_ ? zero_
                   : hull(zero_,
                          elementary(Function::exp, exponent * elementary(Function::log, reach_)));
  }

  void add(Numbers& sums, std::size_t function, const EndTerm& term,
           const MpInterval& value) const {
    const MpInterval weighted = evaluate(term.weight, environment_) * value;
    for (std::size_t j = 0; j < sums.size(); ++j) {
      add_product(sums[j], weighted, functions_.coefficients(function + 1, j));
    }
  }

  /// Of the dropped terms, the whole powers of the distance vanish in the derivative, and the
  /// negative ones cancel. The others grow without bound.
  void note_poles(std::size_t function, const EndTerm& term, long dropped) {
    if (dropped == 0 || (term.family == 0 && root_ == 1)) {
      return;
    }
    const Series<MpInterval> series = EndSeries<MpInterval>(expansion_.chart, environment_, zero_,
                                                            static_cast<std::size_t>(dropped))
                                          .of(term.factor);
    for (long k = 0; k < dropped; ++k) {
      const long offset = term.offset + k;
      if ((term.family != 0 || offset % root_ != 0) &&
          sign(exponent(term.family, offset)) != Sign::negative) {
        Numbers& sums =
            poles_.try_emplace({term.family, offset}, functions_.size(), zero_).first->second;
        add(sums, function, term, series.coefficient(static_cast<std::size_t>(k)));
      }
    }
  }

  /// What the poles make of the derivative of function j; empty if it has none.
  [[nodiscard]] std::optional<MpInterval> lowest_pole(std::size_t j, std::size_t order) const {
    std::optional<MpInterval> lowest;
    MpInterval lead = undefined(zero_);
    for (const auto& [place, sums] : poles_) {
      if (is_exactly_zero(sums[j])) {
        continue;
      }
      const MpInterval power = exponent(place.first, place.second) / constant(zero_, root_);
      const Sign against = lowest ? sign(power - *lowest) : Sign::negative;
      if (against == Sign::unknown) {
        return undefined(zero_);
      }
      if (against == Sign::negative) {
        lowest = power;
        lead = sums[j];
      }
    }
    if (!lowest) {
      return std::nullopt;
    }
    for (long i = 0; i < static_cast<long>(order); ++i) {
      const MpInterval factor = *lowest - constant(zero_, i);
      lead = lead * (end_ == End::left ? factor : -factor);
    }
    const bool grows = sign(*lowest - constant(zero_, static_cast<long>(order))) == Sign::negative;
    return at_end_ && grows ? infinity_like(lead) : undefined(zero_);
  }

  const Segment& functions_;
  End end_;
  const EndExpansion& expansion_;
  long root_;
  MpInterval zero_;
  Environment<MpInterval> environment_;
  bool at_end_;
  MpInterval reach_;
  /// The coefficient in each function of the powers whose derivative is not bounded.
  std::map<Power, Numbers> poles_;
};

/// The upper end, or 0 if that is negative.
MpInterval farthest(const MpInterval& distance) {
  return sign(distance) == Sign::negative ? constant(distance, 0) : upper_end(distance);
}

} // namespace

std::optional<EndReach> end_reached(const SectionForm& form, const MpInterval& t) {
  if (!form.degenerates() || !is_defined(t)) {
    return std::nullopt;
  }
  if (form.degenerate_end(End::left) != nullptr && sign(t) != Sign::positive) {
    return EndReach{End::left, farthest(t)};
  }
  const MpInterval rest = evaluate_like(form.quasi->length, t) - t;
  if (form.degenerate_end(End::right) != nullptr && is_defined(rest) &&
      sign(rest) != Sign::positive) {
    return EndReach{End::right, farthest(rest)};
  }
  return std::nullopt;
}

NumberMatrix taylor_near_end(const Segment& functions, const EndReach& part, std::size_t lowest,
                             std::size_t count) {
  NearEnd near(functions, part);
  NumberMatrix result(count, functions.size(), part.distance);
  for (std::size_t k = 0; k < count; ++k) {
    const Numbers values = near.derivative(lowest + k);
    const MpInterval divisor = factorial(lowest + k, part.distance.bits());
    for (std::size_t j = 0; j < values.size(); ++j) {
      result(k, j) = is_infinite(values[j]) ? values[j] : values[j] / divisor;
    }
  }
  return result;
}

Numbers variation_near_end(const Segment& functions, const EndReach& part) {
  return NearEnd(functions, part).variation();
}

Numbers weights_at_end(const Segment& transitions, End end, long bits) {
  const SectionForm& form = *transitions.form;
  const EndExpansion& expansion = *form.degenerate_end(end);
  const std::size_t n = form.dimension;
  const MpInterval zero(bits);
  const NumberMatrix jets =
      end_derivatives(form, Environment<MpInterval>{zero}, end, {zero, zero}) *
      transitions.coefficients.block(1, 0, n, n + 1);

  // Seen from the end, function k starts as leads[k] * distance^orders[k]. Each level divides the
  // derivatives by the first of them, which is the weight.
  Numbers leads;
  std::vector<Expression> orders;
  for (std::size_t k = 1; k <= n; ++k) {
    const MpInterval& jet = jets(k, end == End::left ? k : n + 1 - k);
    if (!is_nonzero(sign(jet))) {
      return Numbers(n, undefined(zero));
    }
    leads.push_back((end == End::right && k % 2 == 0 ? -jet : jet) / factorial(k, bits));
    orders.push_back(expansion.basis[k - 1].order / Expression(Rational(expansion.chart.root)));
  }
  Numbers weights;
  for (std::size_t j = 0; j < n; ++j) {
    const MpInterval lead = leads[j] * evaluate_like(orders[j], zero);
    const Sign growth = constant_sign(Expression(Rational(1)) - orders[j]);
    weights.push_back(growth == Sign::zero       ? lead
                      : growth == Sign::negative ? zero
                      : growth == Sign::positive ? infinity_like(lead)
                                                 : undefined(zero));
    for (std::size_t k = j + 1; k < n; ++k) {
      leads[k] = leads[k] * evaluate_like(orders[k], zero) / lead;
      orders[k] = simplified_difference(orders[k], orders[j]);
    }
  }
  return weights;
}

Numbers level_at_end(const Segment& transitions, std::size_t level, End end, long bits) {
  const MpInterval first = weights_at_end(transitions, end, bits).front();
  if (!is_defined(first) && !is_infinite(first)) {
    return Numbers(transitions.size() - level, first);
  }
  Numbers values(transitions.size() - level, MpInterval(end == End::left ? 0 : 1, bits));
  values.front() = MpInterval(1, bits);
  return values;
}

} // namespace ecspline::detail
