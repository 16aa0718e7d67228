// No picture depends on the caller's rounding mode or traps, and the caller keeps them.

#include "support/spaces.hpp"

#include <ecspline/plot.hpp>

#include <boost/test/unit_test.hpp>

#include <cfenv>
#include <limits>

namespace ecspline::test {
namespace {

struct FloatSettings {
  int rounding = std::fegetround();
#ifdef __GLIBC__
  int traps = fegetexcept();
#else
  int traps = 0;
#endif

  void install() const {
    std::fesetround(rounding);
    std::feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    fedisableexcept(FE_ALL_EXCEPT);
    feenableexcept(traps);
#endif
  }
};

struct KeepsFloatSettings {
  FloatSettings original;
  ~KeepsFloatSettings() { original.install(); }
};

/// The rounding that arithmetic on doubles gets, which fegetround() may read from another unit.
int rounding_in_effect() {
  const volatile double tiny = 0x1p-60;
  return 1 + tiny > 1 ? FE_UPWARD : 1 - tiny < 1 ? FE_DOWNWARD : FE_TONEAREST;
}

/// One document of each public function, and the refusal of a NaN.
std::vector<std::string> documents_under(const Monitor& monitor) {
  const Space space = example("beta-cubic", {{"beta", "-4.3"}});
  const Space line = smooth("1, x", {"0.1", "0.7"});
  const Region region{"a", "b", evenly_spaced("0.1", "0.7", 4), evenly_spaced("-0.3", "0.3", 4),
                      std::vector(16, PointVerdict::suitable)};
  Sweep sweep;
  sweep.rows.push_back({.bits = 24, .intervals = Verdict::undecided});
  sweep.rows.push_back({.bits = 53, .min = SweepThreshold{.error = Exact("3e-16").enclose()}});
  std::vector<std::string> documents{
      plot_functions(space, Family::weights, {.monitor = monitor}),
      plot_curve(space, {.monitor = monitor}),
      plot_surface(Surface(line, line, {{{0}, {1}}, {{"0.3"}, {0}}}),
                   {.net = true, .samples_u = 4, .samples_v = 4, .monitor = monitor}),
      plot_region(region),
      plot_sweep(sweep),
      explore_page(Space({.knots = {"0.1", "b"}, .parameters = {{"b", 1}}, .degree = {2}}), "b",
                   {.from = "0.3", .to = 2, .steps = 10, .monitor = monitor})};
  try {
    documents.push_back(
        plot_functions(line, Family::basis, {.y_min = std::numeric_limits<double>::quiet_NaN()}));
  } catch (const InputError& error) {
    documents.push_back(error.cause());
  }
  return documents;
}

BOOST_FIXTURE_TEST_CASE(pictures_do_not_depend_on_rounding_or_traps, KeepsFloatSettings) {
  const std::vector<std::string> expected = documents_under({});
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
  for (const FloatSettings& settings : {FloatSettings{FE_UPWARD, 0}, FloatSettings{FE_DOWNWARD, 0},
                                        FloatSettings{FE_TONEAREST, traps}}) {
    int calls = 0;
    int foreign = 0;
    const auto look = [&] {
      ++calls;
      foreign += rounding_in_effect() == settings.rounding ? 0 : 1;
      return false;
    };
    settings.install();
    const std::vector<std::string> found =
        documents_under({.progress = [&](std::string_view, double) { look(); }, .cancelled = look});
    look();
    original.install();
    for (std::size_t k = 0; k < expected.size(); ++k) {
      BOOST_TEST((found.at(k) == expected[k]), "document " << k);
    }
    BOOST_TEST(calls > 1);
    BOOST_TEST(foreign == 0);
  }
}

} // namespace
} // namespace ecspline::test
