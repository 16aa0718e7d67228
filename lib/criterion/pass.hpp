#pragma once

#include "criterion/cascade.hpp"
#include "criterion/crossings.hpp"
#include "criterion/level_test.hpp"

#include <memory>

namespace ecspline::detail {

/// One stage of the cascade in its own number type. `open` is what the stages before left open; an
/// exact stage that cannot settle it hands it back.
class Pass {
public:
  Pass() = default;
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;
  virtual ~Pass() = default;

  virtual Findings section(const Patch& patch, const Findings& open) = 0;
  /// Every call on one pass is for the same space and test.
  virtual Findings knots(const DerivedSpace& space, Test test, const Window& window,
                         const Findings& open) = 0;
  /// The precision that the windows left open so far seem to need, or 0 if that is not known.
  [[nodiscard]] virtual long wanted_bits() const { return 0; }
};

/// Both borrow `monitor`.
std::unique_ptr<Pass> interval_pass(const Stage& stage, const Allowance& allowance);
/// `interval_bits` is the precision of the last interval stage.
std::unique_ptr<Pass> exact_pass(const Stage& stage, long interval_bits,
                                 const Allowance& allowance);

/// Only a test of the crossings uses `crossings`.
template <class T>
Findings run_test(Test test, CrossingTest<T>& crossings, const Chain<T>& chain,
                  const Description& description, const Window& window,
                  const Allowance& allowance) {
  if (test == Test::crossings) {
    crossings.run(chain, window, allowance);
    return crossings.findings(description, window);
  }
  return test_levels(chain, window,
                     test == Test::levels ? choose_solver(chain) : Solver::transitions, allowance);
}

} // namespace ecspline::detail
