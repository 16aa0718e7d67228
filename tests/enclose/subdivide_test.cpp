#include "enclose/piece.hpp"
#include "enclose/subdivide.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline::detail;

namespace {

/// Cuts [0, 1] down to eighths in its first half, and notes where the settled pieces begin.
Subdivision<Piece> cut_unevenly(const SubdivisionLimits& limits, const Allowance& allowance,
                                std::string& settled) {
  return subdivide(Piece{}, limits, allowance, [&](const Piece& piece) {
    if (piece.begin * 2 < 1 && piece.depth < 3) {
      return Step<Piece>::cut(piece.halves());
    }
    settled += Rational(piece.begin * 8).get_str();
    return Step<Piece>::settled();
  });
}

} // namespace

BOOST_AUTO_TEST_SUITE(subdivision)

BOOST_AUTO_TEST_CASE(parts_come_in_order_or_level_by_level) {
  std::string settled;
  BOOST_TEST(cut_unevenly({4}, {}, settled).complete());
  BOOST_TEST(cut_unevenly({.cuts = 4, .level_by_level = true}, {}, settled).complete());
  BOOST_TEST(settled == "0123440123");
}

BOOST_AUTO_TEST_CASE(a_limit_is_reported_and_effort_scales_it) {
  std::string settled;
  const Subdivision<Piece> spent = cut_unevenly({3}, {}, settled);
  BOOST_TEST((spent.coverage == Coverage::out_of_cuts && spent.last->begin * 4 == 1));
  BOOST_TEST(cut_unevenly({2}, {{}, 2}, settled).complete());
  BOOST_TEST((cut_unevenly({100, 2}, {}, settled).coverage == Coverage::too_deep));
}

BOOST_AUTO_TEST_CASE(it_can_be_stopped_and_cancelled) {
  const auto stop = [](const Piece&) { return Step<Piece>::stop(); };
  BOOST_TEST((subdivide(Piece{}, {1}, {}, stop).coverage == Coverage::stopped));
  std::string settled;
  const Allowance allowance{{.cancelled = [&] { return settled.size() == 2; }}};
  BOOST_CHECK_THROW(cut_unevenly({100}, allowance, settled), ecspline::Cancelled);
  BOOST_TEST(settled == "01");
}

BOOST_AUTO_TEST_SUITE_END()
