#pragma once

#include "number/allowance.hpp"
#include "number/ball.hpp"
#include "number/precision.hpp"
#include "section/finding.hpp"
#include "spline/knot_removal.hpp"
#include "spline/window.hpp"

#include <ecspline/check.hpp>

namespace ecspline::detail {

/// How far a CrossingTest goes, and what it notes on the way.
struct CrossingScan {
  /// A tie leaves a few knots open. More of them mean too few bits, so the rest can wait for more.
  std::size_t most_open_knots = 6;
  bool measures_loss = false;
};

/// The bits that the worst jump of a knot has lost, at the knots before the first open one.
struct JumpLoss {
  std::size_t first_knot = 0;
  long first = 0;
  std::size_t last_knot = 0;
  long last = 0;
  long most = 0;
};

/// The test by knot removal. It keeps its memory between runs, and has unrolled kernels for doubles
/// and few ties.
template <class T>
class CrossingTest {
public:
  explicit CrossingTest(CrossingScan scan = {}) : scan_(scan) {}

  /// Tests the knots of `chain` before `end`.
  Verdict run(const Chain<T>& chain, std::size_t end, const Allowance& allowance);

  /// Tests the knots of `window`, which `chain` spans, up to the last interval of its core.
  Verdict run(const Chain<T>& chain, const Window& window, const Allowance& allowance) {
    return run(chain, window.offset(window.core_end), allowance);
  }

  /// What the last run found.
  [[nodiscard]] Findings findings(const Description& description, const Window& window) const;
  [[nodiscard]] const JumpLoss& loss() const { return loss_; }

private:
  struct Jump {
    std::size_t knot;
    std::size_t condition;
    std::size_t function;
    T value;
  };

  template <class Ties>
  void test_knot(const Chain<T>& chain, std::size_t knot, Ties ties);
  void test_knot_unrolled(const Chain<T>& chain, std::size_t knot, std::size_t ties);
  void note(const Jump& jump);
  void measure_loss(std::size_t knot, std::size_t ties);

  CrossingScan scan_;
  KnotRemoval<T> removal_;
  std::optional<Jump> wrong_;
  std::optional<Jump> first_open_;
  std::size_t last_open_knot_ = 0;
  std::size_t open_knots_ = 0;
  JumpLoss loss_;
};

template <class T>
[[gnu::noinline]] void CrossingTest<T>::note(const Jump& jump) {
  if (sign(jump.value) != Sign::unknown) {
    // Were the space suitable, every enclosure would hold its jump, whatever is open before it.
    if (!wrong_) {
      wrong_ = jump;
    }
    return;
  }
  if (!first_open_) {
    first_open_ = jump;
  }
  open_knots_ += jump.knot != last_open_knot_ ? 1 : 0;
  last_open_knot_ = jump.knot;
}

template <class T>
[[gnu::noinline]] void CrossingTest<T>::measure_loss(std::size_t knot, std::size_t ties) {
  if constexpr (IntervalNumber<T>) {
    long lost = 0;
    for (std::size_t h = 0; h < ties; ++h) {
      for (std::size_t k = 0; k <= h; ++k) {
        const T& jump = removal_.last_jump(h, k);
        lost = std::max(lost, precision(jump) - known_bits(jump));
      }
    }
    if (loss_.first_knot == 0) {
      loss_ = {knot, lost};
    }
    loss_.last_knot = knot;
    loss_.last = lost;
    loss_.most = std::max(loss_.most, lost);
  }
}

template <class T>
template <class Ties>
void CrossingTest<T>::test_knot(const Chain<T>& chain, std::size_t knot, Ties ties) {
  removal_.cross(chain, knot, ties, [&](std::size_t h, std::size_t k, const T& jump) {
    if (sign(jump) != expected_sign(k)) [[unlikely]] {
      note({knot, h, k, jump});
    }
  });
}

template <class T>
void CrossingTest<T>::test_knot_unrolled(const Chain<T>& chain, std::size_t knot,
                                         std::size_t ties) {
  if constexpr (std::is_same_v<T, Ball>) {
    if (ties <= 4) {
      ties == 2   ? test_knot(chain, knot, Fixed<2>{})
      : ties == 3 ? test_knot(chain, knot, Fixed<3>{})
                  : test_knot(chain, knot, Fixed<4>{});
      return;
    }
  }
  test_knot(chain, knot, ties);
}

template <class T>
Verdict CrossingTest<T>::run(const Chain<T>& chain, std::size_t end, const Allowance& allowance) {
  wrong_.reset();
  first_open_.reset();
  last_open_knot_ = open_knots_ = 0;
  loss_ = {};
  removal_.start(chain);
  for (std::size_t knot = 1; knot < end && !wrong_; ++knot) {
    const std::size_t ties = chain.layout().ties(knot);
    if (ties < 2) {
      continue;
    }
    if (IntervalNumber<T> && open_knots_ >= scan_.most_open_knots && last_open_knot_ + 1 == knot) {
      last_open_knot_ = end - 1;
      break;
    }
    poll(allowance);
    test_knot_unrolled(chain, knot, ties);
    if (scan_.measures_loss && !first_open_) {
      measure_loss(knot, ties);
    }
  }
  return wrong_ ? Verdict::not_suitable : first_open_ ? Verdict::undecided : Verdict::suitable;
}

template <class T>
Findings CrossingTest<T>::findings(const Description& description, const Window& window) const {
  const auto finding = [&](const Jump& jump) {
    return Finding{.kind = Finding::Kind::jump,
                   .interval = interval_at(description, window, jump.knot),
                   .column = jump.function,
                   .row = jump.condition,
                   .value = to_interval(jump.value)};
  };
  if (wrong_) {
    return {.failure = finding(*wrong_)};
  }
  if (!first_open_) {
    return {};
  }
  // A knot of the margin is tested again with the first of the core, whose margin it is.
  const auto in_core = [&](std::size_t knot) {
    return interval_at(description, window, std::max(knot, window.offset(window.core_begin)));
  };
  return {.open = finding(*first_open_),
          .open_begin = in_core(first_open_->knot),
          .open_end = in_core(last_open_knot_) + 1};
}

extern template class CrossingTest<Ball>;
extern template class CrossingTest<MpInterval>;

/// The precision that would have been enough for a run that was left open at `bits`, if its loss
/// grew from knot to knot until none were left. Otherwise 0: a sudden loss may be a tie.
long bits_for_crossings(const JumpLoss& loss, const Layout& layout, long bits);

} // namespace ecspline::detail
