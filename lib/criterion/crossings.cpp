#include "criterion/crossings.hpp"

namespace ecspline::detail {

template class CrossingTest<Ball>;
template class CrossingTest<MpInterval>;

long bits_for_crossings(const JumpLoss& loss, const Layout& layout, long bits) {
  constexpr long spare_bits = 16;
  if (loss.last_knot < loss.first_knot + 2 || 4 * loss.last < 3 * bits) {
    return 0;
  }
  // An error is passed on only as far as a function reaches. Up to there the loss keeps growing,
  // ever more slowly: on average at about 3/5 of the rate so far.
  const std::size_t newest = layout.first(loss.first_knot) + layout.order(loss.first_knot) - 1;
  const std::size_t reach = layout.support(newest).end;
  const auto ahead = static_cast<long>(reach - std::min(reach, loss.last_knot));
  const auto behind = static_cast<long>(loss.last_knot - loss.first_knot);
  const long expected = loss.most + 3 * ahead * (loss.last - loss.first) / (5 * behind);
  return whole_words(std::clamp(expected + spare_bits, bits + bits / 4, 3 * bits));
}

} // namespace ecspline::detail
