#pragma once

#include "criterion/session.hpp"
#include "enclose/piece.hpp"
#include "enclose/subdivide.hpp"
#include "number/allowance.hpp"
#include "sweep/plain_test.hpp"

#include <ecspline/sweep.hpp>

namespace ecspline::detail {

/// What `bits` of precision make of `end`, a threshold that is one of the two ends of `range`.
class ThresholdProbe {
public:
  ThresholdProbe(const Space& space, const std::string& parameter, const Range& range,
                 const RangeEnd& end, long bits, const Allowance& allowance)
      : space_(space), parameter_(parameter), bits_(bits), allowance_(allowance),
        lower_(rational(end.exact.value_or(end.lower))),
        upper_(rational(end.exact.value_or(end.upper))), centre_((lower_ + upper_) / 2),
        outer_reach_(std::max<Rational>(1, abs(centre_))), inner_reach_(outer_reach_),
        step_(outer_reach_ >> static_cast<unsigned long>(bits + 4)),
        session_(space, {interval_stage(bits)}, allowance) {
    const bool is_min = &end == &range.min;
    const RangeEnd& other = is_min ? range.max : range.min;
    if (other.kind != EndKind::unbounded) {
      inner_reach_ = std::min<Rational>(inner_reach_, abs(rational(other.lower) - centre_) / 2);
    }
    step_ *= is_min ? 1 : -1;
  }

  SweepThreshold run() {
    SweepThreshold result;
    if (const std::optional<Rational> plain = plain_threshold()) {
      result.plain = enclose(*plain, *plain);
      const Rational far = std::max<Rational>(abs(*plain - lower_), abs(*plain - upper_));
      result.error = enclose(std::max<Rational>(0, far - (upper_ - lower_)), far);
    }
    const auto inner =
        nearest(1, [&](const Rational& at) { return proved(at) == Verdict::suitable; });
    const auto outer =
        nearest(-1, [&](const Rational& at) { return proved(at) == Verdict::not_suitable; });
    if (inner && outer) {
      result.bracket = enclose(*inner, *outer);
      result.width = enclose(abs(*inner - *outer), abs(*inner - *outer));
    }
    return result;
  }

private:
  static Rational rational(const std::string& text) {
    return Access::expression(Exact(text)).number();
  }

  [[nodiscard]] Enclosure enclose(const Rational& a, const Rational& b) const {
    return Access::enclosure(hull(MpInterval(a, bits_ + 32), MpInterval(b, bits_ + 32)));
  }

  /// A point close to the threshold, on the given side of it, at which `holds`. The distance grows
  /// faster and faster, and is then halved while it still holds.
  template <class Holds>
  std::optional<Rational> nearest(int side, Holds holds) {
    const Rational& reach = side > 0 ? inner_reach_ : outer_reach_;
    unsigned long last = 0;
    while ((abs(step_) << (last + 1)) <= reach) {
      ++last;
    }
    const auto point = [&](unsigned long doublings) {
      return Rational(centre_ + side * (step_ << doublings));
    };
    unsigned long low = 0;
    unsigned long high = 0;
    while (!holds(point(high))) {
      if (high == last) {
        return std::nullopt;
      }
      low = high + 1;
      high = std::min(high + 1 + high / 2, last);
    }
    while (low < high) {
      const unsigned long middle = (low + high) / 2;
      if (holds(point(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return point(high);
  }

  bool passes(const Rational& at) {
    poll(allowance_);
    space_.set(parameter_, Access::exact(Expression(at)));
    try {
      return approx_suitable(Instance(space_, {}, allowance_), bits_);
    } catch (const InputError&) {
      return false;
    } catch (const UndecidedError&) {
      return false;
    }
  }

  /// Rounding noise makes the plain verdict flicker near the threshold; this finds one change.
  std::optional<Rational> plain_threshold() {
    const std::optional<Rational> good = nearest(1, [&](const Rational& at) { return passes(at); });
    const std::optional<Rational> bad =
        nearest(-1, [&](const Rational& at) { return !passes(at); });
    if (!good || !bad) {
      return std::nullopt;
    }
    // Beyond this many steps, the error is known to more digits than are of interest.
    const SubdivisionLimits limits{.cuts = 64};
    const Rational span = *bad - *good;
    const auto halve = [&](const Piece& piece) {
      return abs(piece.length() * span) <= abs(step_)
                 ? Step<Piece>::stop()
                 : Step<Piece>::cut(
                       std::vector{piece.halves()[passes(*good + piece.middle() * span) ? 1 : 0]});
    };
    return *good + subdivide(Piece{}, limits, Allowance{}, halve).last->middle() * span;
  }

  Verdict proved(const Rational& at) {
    poll(allowance_);
    try {
      session_.set(parameter_, Access::exact(Expression(at)));
      return session_.verdict();
    } catch (const InputError&) {
      return Verdict::undecided; // Past a limit of the input.
    }
  }

  Space space_;
  const std::string& parameter_;
  long bits_;
  const Allowance& allowance_;
  Rational lower_;
  Rational upper_;
  Rational centre_;
  /// How far from the threshold to look.
  Rational outer_reach_;
  Rational inner_reach_;
  /// Below the spacing of floats at the threshold, and pointing into the range.
  Rational step_;
  Session session_;
};

} // namespace ecspline::detail
