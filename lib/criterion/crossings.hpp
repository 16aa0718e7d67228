#pragma once

#include "number/allowance.hpp"
#include "number/ball.hpp"
#include "section/finding.hpp"
#include "spline/knot_removal.hpp"
#include "spline/window.hpp"

#include <ecspline/check.hpp>

namespace ecspline::detail {

/// The test by knot removal. It keeps its memory between runs, and has unrolled kernels for doubles
/// and few ties. It is compiled for Ball, MpInterval and ExactRational.
template <class T>
class CrossingTest {
public:
  /// Tests the knots of `window`, which `chain` spans, up to the last interval of its core.
  Verdict run(const Chain<T>& chain, const Window& window, const Allowance& allowance);

  /// What the last run found.
  [[nodiscard]] Findings findings(const Description& description, const Window& window) const;

private:
  struct Jump {
    std::size_t knot;
    std::size_t condition;
    std::size_t function;
    T value;
  };

  template <class Ties>
  void test_knot(const Chain<T>& chain, std::size_t knot, Ties ties);
  void note(const Jump& jump);

  KnotRemoval<T> removal_;
  std::optional<Jump> wrong_;
  std::optional<Jump> first_open_;
  std::size_t last_open_knot_ = 0;
  std::size_t open_knots_ = 0;
};

template <class T>
Findings test_crossings(const Chain<T>& chain, const Description& description, const Window& window,
                        const Allowance& allowance) {
  CrossingTest<T> test;
  test.run(chain, window, allowance);
  return test.findings(description, window);
}

} // namespace ecspline::detail
