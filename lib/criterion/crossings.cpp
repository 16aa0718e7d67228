#include "criterion/crossings.hpp"

#include "number/allowance.hpp"

namespace ecspline::detail {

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
template <class Ties>
void CrossingTest<T>::test_knot(const Chain<T>& chain, std::size_t knot, Ties ties) {
  removal_.cross(chain, knot, ties, [&](std::size_t h, std::size_t k, const T& jump) {
    if (sign(jump) != expected_sign(k)) [[unlikely]] {
      note({knot, h, k, jump});
    }
  });
}

template <class T>
Verdict CrossingTest<T>::run(const Chain<T>& chain, const Window& window,
                             const Allowance& allowance) {
  // A tie leaves a few knots open. More of them mean too few bits, so the rest can wait for more.
  constexpr std::size_t most_open_knots = 6;
  wrong_.reset();
  first_open_.reset();
  last_open_knot_ = open_knots_ = 0;
  removal_.start(chain);
  const std::size_t end = window.offset(window.core_end);
  for (std::size_t knot = 1; knot < end && !wrong_; ++knot) {
    const std::size_t ties = chain.layout().ties(knot);
    if (ties < 2) {
      continue;
    }
    if (IntervalNumber<T> && open_knots_ >= most_open_knots && last_open_knot_ + 1 == knot) {
      last_open_knot_ = end - 1;
      break;
    }
    poll(allowance);
    if constexpr (std::is_same_v<T, Ball>) {
      if (ties <= 4) {
        ties == 2   ? test_knot(chain, knot, Fixed<2>{})
        : ties == 3 ? test_knot(chain, knot, Fixed<3>{})
                    : test_knot(chain, knot, Fixed<4>{});
        continue;
      }
    }
    test_knot(chain, knot, ties);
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

template class CrossingTest<Ball>;
template class CrossingTest<MpInterval>;
template class CrossingTest<ExactRational>;

} // namespace ecspline::detail
