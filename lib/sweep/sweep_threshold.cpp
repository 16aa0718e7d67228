#include "sweep/sweep_threshold.hpp"

#include "criterion/session.hpp"
#include "number/allowance.hpp"
#include "sweep/plain_test.hpp"

namespace ecspline::detail {
namespace {

Rational rational(const std::string& text) {
  return Access::expression(Exact(text)).number();
}

class ThresholdProbe {
public:
  ThresholdProbe(const Instance& instance, const std::string& parameter, const Range& range,
                 const RangeEnd& end, long bits, const Allowance& allowance)
      : instance_(instance), parameter_(parameter), bits_(bits), allowance_(allowance),
        lower_(rational(end.exact.value_or(end.lower))),
        upper_(rational(end.exact.value_or(end.upper))), centre_((lower_ + upper_) / 2),
        outer_reach_(std::max<Rational>(1, abs(centre_))), inner_reach_(outer_reach_),
        step_(outer_reach_ >> static_cast<unsigned long>(bits + 4)),
        session_(instance.bindings().space(), {interval_stage(bits)}) {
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

  /// Rounding noise makes the plain verdict flicker near the threshold; this finds one change.
  std::optional<Rational> plain_threshold() {
    const auto passes = [&](const Rational& at) {
      poll(allowance_);
      return approx_suitable(instance_, bits_,
                             ParameterValue{instance_.bindings().index_of(parameter_), at});
    };
    std::optional<Rational> good = nearest(1, passes);
    std::optional<Rational> bad = nearest(-1, [&](const Rational& at) { return !passes(at); });
    if (!good || !bad) {
      return std::nullopt;
    }
    // Beyond this many steps, the error is known to more digits than are of interest.
    constexpr int max_halvings = 64;
    for (int k = 0; k < max_halvings && abs(*good - *bad) > abs(step_); ++k) {
      Rational middle = (*good + *bad) / 2;
      (passes(middle) ? good : bad) = std::move(middle);
    }
    return (*good + *bad) / 2;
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

  const Instance& instance_;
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

} // namespace

SweepThreshold sweep_threshold(const Instance& instance, const std::string& parameter,
                               const Range& range, const RangeEnd& end, long bits,
                               const Allowance& allowance) {
  return ThresholdProbe(instance, parameter, range, end, bits, allowance).run();
}

} // namespace ecspline::detail
