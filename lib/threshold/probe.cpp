#include "threshold/probe.hpp"

namespace ecspline::detail {

Allowance for_inner_tests(const Allowance& allowance) {
  return {allowance.quiet(), std::max(allowance.effort, 1.0)};
}

Allowance counting(const Allowance& allowance, long& polls) {
  const auto count = [&polls, cancelled = allowance.cancelled] {
    ++polls;
    return cancelled && cancelled();
  };
  return {{.cancelled = count}, allowance.effort};
}

PointVerdict to_point_verdict(Verdict verdict) {
  return verdict == Verdict::suitable       ? PointVerdict::suitable
         : verdict == Verdict::not_suitable ? PointVerdict::not_suitable
                                            : PointVerdict::undecided;
}

PointVerdict probe(const PointTest& test, const Expression& value, long first_bits, long max_bits) {
  std::vector<Stage> stages = cascade_stages(max_bits, first_bits);
  if (first_bits > 53) {
    // Doubles cost next to nothing, and settle the intervals that are far from the threshold.
    stages.insert(stages.begin(), interval_stage(53));
  }
  try {
    return to_point_verdict(test.run(value, stages, test.allowance));
  } catch (const InputError&) {
    return PointVerdict::invalid;
  } catch (const UndecidedError&) {
    return PointVerdict::undecided;
  }
}

bool is_proved_valid(const PointTest& test, const Expression& value) {
  try {
    test.run(value, {interval_stage(53)}, test.allowance);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const UndecidedError&) {
    return false;
  }
}

PointVerdict limited_probe(const PointTest& test, const Expression& value, long max_bits,
                           long& steps) {
  const auto spend = [&] {
    if (--steps < 0) {
      throw UndecidedError("out of steps");
    }
    return test.allowance.cancelled && test.allowance.cancelled();
  };
  return probe({test.run, {{.cancelled = spend}, test.allowance.effort}}, value, 53, max_bits);
}

} // namespace ecspline::detail
