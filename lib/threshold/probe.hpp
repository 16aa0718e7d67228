#pragma once

#include "criterion/cascade.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"

#include <ecspline/region.hpp>

#include <functional>

namespace ecspline::detail {

/// Quiet, and with no less than the usual effort: a low one shortens a search, and must not make
/// the checks inside it undecided.
Allowance for_inner_tests(const Allowance& allowance);

/// Quiet, and it adds 1 to `polls` each time. That is once for a piece of a section or an interval.
Allowance counting(const Allowance& allowance, long& polls);

/// The certified test at one value of the parameter.
struct PointTest {
  /// May throw as `check` does.
  std::function<Verdict(const Expression& value, const std::vector<Stage>& stages,
                        const Allowance& allowance)>
      run;
  /// See for_inner_tests().
  Allowance allowance;
};

PointVerdict to_point_verdict(Verdict verdict);

/// Runs `test` through the cascade, leaving out the multiprecision stages below `first_bits`.
PointVerdict probe(const PointTest& test, const Expression& value, long first_bits = 53,
                   long max_bits = budget::probe_bits);

/// Whether the input is proved valid at `value`, which an undecided probe leaves open.
bool is_proved_valid(const PointTest& test, const Expression& value);

/// A probe that takes from `steps` each time the test polls its monitor, and is undecided when none
/// is left.
PointVerdict limited_probe(const PointTest& test, const Expression& value, long max_bits,
                           long& steps);

} // namespace ecspline::detail
