#include "plot/svg.hpp"

#include "support/files.hpp"
#include "support/json.hpp"
#include "support/spaces.hpp"

#include <ecspline/ecspline.hpp>

#include <boost/test/unit_test.hpp>

#include <cstdio>
#include <functional>
#include <numbers>

using namespace ecspline;
using namespace ecspline::test;

namespace {

Space single(const Exact& from, const Exact& to, const std::string& section) {
  return Space({.knots = {from, to}, .sections = {section}});
}

/// The pixel at `part` of the way through the domain and of the height of a panel.
Point pixel(const std::string& svg, Point part, std::size_t panel = 0) {
  constexpr double margin = 0.015;
  return boxes(svg, "frame").at(panel).at({(part.x + margin) / (1 + 2 * margin), part.y});
}

/// The greatest distance in pixels from the graph of `f` on [0, 1] to the line that is drawn.
double error_of(const std::string& svg, std::size_t function,
                const std::function<double(double)>& f) {
  const auto lines = strokes(attributes(svg, "function", "d").at(function));
  double worst = 0;
  for (int k = 0; k <= 5000; ++k) {
    worst = std::max(worst, distance_to(lines, pixel(svg, {k / 5000.0, f(k / 5000.0)})));
  }
  return worst;
}

PlotOptions unit_height() {
  return {.y_min = 0, .y_max = 1};
}

Json data_of(const std::string& page) {
  const std::size_t start = page.find('>', page.find("<script id=\"data\"")) + 1;
  return parse_json(page.substr(start, page.find("</script>", start) - start));
}

} // namespace

BOOST_AUTO_TEST_SUITE(pictures)

BOOST_AUTO_TEST_CASE(lines_follow_the_functions) {
  for (const long start : {0L, 1700000000L}) {
    const std::string svg =
        plot_functions(single(start, start + 1, "1, x, x^2, x^3"), Family::basis, unit_height());
    BOOST_TEST(attributes(svg, "function", "d").size() == 4U);
    BOOST_TEST(error_of(svg, 1, [](double x) { return 3 * x * (1 - x) * (1 - x); }) < 0.3);
    BOOST_TEST(contains(svg, "x − 1700000000") == (start != 0));
  }
}

BOOST_AUTO_TEST_CASE(sampling_resolves_high_tension) {
  const std::string svg =
      plot_functions(single(0, 1, "1, x, exp(1000x), exp(-1000x)"), Family::basis, unit_height());
  BOOST_TEST(error_of(svg, 3, [](double x) { return std::exp(1000 * (x - 1)); }) < 0.3);
  BOOST_TEST(svg.size() < 8000U);
}

BOOST_AUTO_TEST_CASE(a_narrow_spike_of_a_weight_is_found) {
  // The last weight lives where exp(-2000x) gives way to exp(1000(x - 1)), around 1/3.
  const std::string svg =
      plot_functions(single(0, 1, "1, x, exp(1000x), exp(-2000x)"), Family::weights);
  const auto lines = strokes(attributes(svg, "function", "d").at(2));
  BOOST_TEST(distance_to(lines, pixel(svg, {1.0 / 3, 0.9}, 2)) < 2);
  BOOST_TEST(contains(svg, ">600<"), "its height is a quarter of 3000");
}

BOOST_AUTO_TEST_CASE(a_jump_is_not_drawn_as_a_line) {
  const auto paths =
      attributes(plot_functions(example("mixed-suitable"), Family::weights), "function", "d");
  // The first derivative doubles at two knots, so w_1 jumps there. w_2 is continuous.
  BOOST_TEST(strokes(paths.at(0)).size() == 3U);
  BOOST_TEST(strokes(paths.at(1)).size() == 1U);
}

BOOST_AUTO_TEST_CASE(failure_is_marked_and_poles_break_the_line) {
  const Space space = example("mixed-unsuitable");
  const std::string svg = plot_functions(space, Family::transition, {.levels = {2}});
  const Box failing = boxes(svg, "failing").at(0);
  BOOST_TEST(std::abs(failing.left - pixel(svg, {5.3 / 14.9, 0}).x) < 0.1);
  BOOST_TEST(std::abs(failing.right() - pixel(svg, {10.1 / 14.9, 0}).x) < 0.1);

  const auto negative = boxes(svg, "negative");
  BOOST_REQUIRE(negative.size() == 1U);
  const double six = pixel(svg, {6 / 14.9, 0}).x;
  BOOST_TEST((negative[0].left < six && six < negative[0].right()));

  // The poles are the two zeros of w_2, which are the ends of the mark.
  const auto branches = strokes(attributes(svg, "function", "d").at(1));
  BOOST_REQUIRE(branches.size() == 3U);
  BOOST_TEST(branches[0].back().x < negative[0].left);
  BOOST_TEST(branches[1].front().x > negative[0].left);
  BOOST_TEST(branches[1].back().x < negative[0].right());
  BOOST_TEST(branches[2].front().x > negative[0].right());

  BOOST_TEST(attributes(plot_curve(space), "negative", "d").size() == 1U);
  const std::string good = plot_functions(example("mixed-suitable"), Family::weights);
  BOOST_TEST((boxes(good, "failing").empty() && boxes(good, "negative").empty()));
}

BOOST_AUTO_TEST_CASE(a_closed_circle_is_round) {
  const std::string svg = plot_curve(Space({.knots = {0, "pi/2", "pi", "3*pi/2", "2*pi"},
                                            .sections = {"1, cos x, sin x"},
                                            .multiplicities = {1},
                                            .closed = true,
                                            .points = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}}));
  const Polyline square = strokes(attributes(svg, "polygon", "d").at(0)).at(0);
  BOOST_REQUIRE(square.size() == 5U);
  const Point centre{(square[0].x + square[2].x) / 2, (square[0].y + square[2].y) / 2};
  const double radius = square[0].x - centre.x;
  const auto lines = strokes(attributes(svg, "curve", "d").at(0));
  for (int degree = 0; degree < 360; ++degree) {
    const double angle = degree * std::numbers::pi / 180;
    BOOST_REQUIRE(distance_to(lines, {centre.x + radius * std::cos(angle),
                                      centre.y + radius * std::sin(angle)}) < 0.3);
  }
}

BOOST_AUTO_TEST_CASE(curves_of_any_dimension_get_their_panels) {
  for (const auto& [coordinates, panels] : {std::pair{1U, 1U}, {2, 1}, {3, 4}, {5, 4}, {40, 6}}) {
    const std::string svg =
        plot_curve(Space({.knots = {0, 1},
                          .sections = {"1, x"},
                          .points = {std::vector<Exact>(coordinates, Exact(1)),
                                     std::vector<Exact>(coordinates, Exact(2))}}));
    BOOST_TEST(attributes(svg, "curve", "d").size() == panels);
  }
}

BOOST_AUTO_TEST_CASE(a_curve_far_from_zero_keeps_its_shape) {
  const auto drawn = [](const Exact& shift) {
    const Space space(
        {.knots = {0, 1}, .points = {{shift}, {shift + 8}, {shift + 2}}, .degree = {2}});
    return plot_curve(space, {.data = {.x = {0, "1/2"}, .values = {{shift + 1}, {shift + 3}}}});
  };
  const std::string near = drawn(0);
  const std::string far = drawn("-1e30");
  for (const char* role : {"curve", "data-points", "residual-points"}) {
    BOOST_TEST(attributes(far, role, "d").at(0) == attributes(near, role, "d").at(0));
  }
  BOOST_TEST(contains(far, "value − c"));
  BOOST_TEST(contains(far, " = −1e30<"));
  BOOST_TEST(!contains(drawn(4000000), "value − c"));
}

BOOST_AUTO_TEST_CASE(a_space_of_dimension_one_has_a_point_for_a_curve) {
  const std::string svg = plot_curve(single(0, 1, "1"));
  BOOST_TEST(attributes(svg, "knot-points", "d").size() == 1U);
  BOOST_TEST(!contains(svg, "nan"));
}

BOOST_AUTO_TEST_CASE(an_overlay_has_a_line_and_a_legend_entry_for_each_value) {
  PlotOptions options{.overlay = {"beta", {-5, "-3.9", 100}}};
  const std::string svg = plot_curve(example("beta-cubic"), options);
  const auto colours = attributes(svg, "curve", "stroke");
  BOOST_REQUIRE(colours.size() == 3U);
  BOOST_TEST((colours[0] != colours[1] && colours[1] != colours[2]));
  BOOST_TEST(contains(svg, ">β = −3.9<"));
  BOOST_TEST(contains(svg, "β = −5 is not suitable"));
  BOOST_TEST(!contains(svg, "β = −3.9 is"));

  options.overlay.separate = true;
  const std::string apart = plot_functions(example("beta-cubic"), Family::basis, options);
  BOOST_TEST(boxes(apart, "frame").size() == 3U);
  BOOST_TEST(boxes(apart, "failing").size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_large_region_is_a_small_file_with_every_cell) {
  constexpr std::size_t side = 1000;
  Region region{"a", "b", evenly_spaced(0, 1, side), evenly_spaced(0, 1, side)};
  for (std::size_t k = 0; k < side * side; ++k) {
    const std::size_t column = k % side;
    region.verdicts.push_back(k / side * side > column * column ? PointVerdict::suitable
                                                                : PointVerdict::not_suitable);
  }
  const std::string svg = plot_region(region);
  BOOST_TEST(svg.size() < 50000U);

  std::vector<PointVerdict> painted(side * side, PointVerdict::not_suitable);
  std::istringstream rectangles(attributes(svg, "suitable", "d").at(0));
  for (std::string text; std::getline(rectangles, text, 'z');) {
    std::size_t column = 0;
    std::size_t row = 0;
    std::size_t width = 0;
    std::size_t height = 0;
    BOOST_REQUIRE(std::sscanf(text.c_str(), "M%zu,%zuh%zuv%zu", &column, &row, &width, &height) ==
                  4);
    for (std::size_t k = 0; k < width * height; ++k) {
      painted.at((row + k / width) * side + column + k % width) = PointVerdict::suitable;
    }
  }
  BOOST_CHECK(painted == region.verdicts);
}

BOOST_AUTO_TEST_CASE(a_sweep_shows_errors_below_the_range_of_doubles) {
  Sweep sweep;
  for (const auto& [bits, error] : {std::pair{24, "3e-7"}, {2048, "1e-610"}, {4096, "1e-1230"}}) {
    sweep.rows.push_back({.bits = bits,
                          .agrees = bits > 24,
                          .intervals = Verdict::suitable,
                          .min = SweepThreshold{.error = Exact(error).enclose()}});
  }
  const std::string svg = plot_sweep(sweep);
  const Polyline line = strokes(attributes(svg, "error", "d").at(0)).at(0);
  BOOST_REQUIRE(line.size() == 3U);
  const double ratio = (line[2].y - line[0].y) / (line[1].y - line[0].y);
  BOOST_TEST(std::abs(ratio - 1223.48 / 603.48) < 0.01);
  BOOST_TEST(contains(svg, "the plain test is wrong"));
  BOOST_TEST(!contains(svg, "undecided"));
}

BOOST_AUTO_TEST_CASE(each_value_of_the_page_has_its_own_verdict) {
  const Json data = data_of(explore_page(example("beta-cubic"), "beta", {.steps = 20}));
  BOOST_TEST(data["thresholds"].items.at(0)["exact"].text == "-4");
  BOOST_TEST(data["frames"].items.size() >= 20U);
  for (const Json& frame : data["frames"].items) {
    const bool suitable = std::stod(frame["value"].text) > -4;
    BOOST_TEST(frame["verdict"].text == (suitable ? "suitable" : "not_suitable"));
    BOOST_TEST(frame["reason"].text.empty() == suitable);
    BOOST_TEST(frame["weights"].items.size() == 3U);
  }
  const Json& file = data["file"];
  const Space copied = Space::from_text(file["before"].text + "7" + file["after"].text);
  BOOST_TEST(copied.parameter("beta").text() == "7");
}

BOOST_AUTO_TEST_CASE(a_value_that_is_not_valid_is_shown_as_such) {
  const Json data =
      data_of(explore_page(example("trig-spacing"), "h", {.from = -1, .to = 2, .steps = 10}));
  BOOST_TEST(data["frames"].items.size() >= 10U);
  for (const Json& frame : data["frames"].items) {
    BOOST_TEST(frame["verdict"].text ==
               (std::stod(frame["value"].text) > 0 ? "suitable" : "invalid"));
  }
}

BOOST_AUTO_TEST_CASE(a_page_needs_a_curve_at_some_value) {
  const auto page = [](const Exact& point) {
    const Space space(
        {.knots = {0, "b + 2"}, .parameters = {{"b", 0}}, .points = {{point}}, .degree = {0}});
    return explore_page(space, "b", {.from = -1, .to = 1, .steps = 10});
  };
  const Json data = data_of(page("log(b)"));
  for (const Json& frame : data["frames"].items) {
    BOOST_TEST(frame["verdict"].text == "suitable");
    BOOST_TEST(frame.has("fault") == (std::stod(frame["value"].text) <= 0));
  }
  BOOST_CHECK_THROW((void)page("log(b - 5)"), InputError);
}

BOOST_AUTO_TEST_CASE(bad_options_are_refused) {
  const Space space = example("beta-cubic");
  PlotOptions narrow;
  narrow.figure.width = 10;
  for (const PlotOptions& options :
       {narrow, PlotOptions{.levels = {}}, PlotOptions{.levels = {4}},
        PlotOptions{.derivative = -1}, PlotOptions{.overlay = {"gamma", {1}}},
        PlotOptions{.from = 1, .to = 1}, PlotOptions{.to = 3}, PlotOptions{.y_min = 1, .y_max = 0},
        PlotOptions{.y_min = detail::plot::missing}}) {
    BOOST_CHECK_THROW((void)plot_functions(space, Family::basis, options), InputError);
    BOOST_CHECK_THROW((void)plot_curve(space, options), InputError);
  }
  BOOST_CHECK_THROW((void)plot_functions(example("beta-spline"), Family::weights), InputError);
  BOOST_CHECK_THROW((void)plot_functions(single(0, "1e400", "1, x"), Family::basis), InputError);
  BOOST_CHECK_THROW((void)plot_region({}), InputError);
  BOOST_CHECK_THROW((void)plot_sweep({}), InputError);
  BOOST_CHECK_THROW((void)explore_page(space, "gamma"), InputError);
  BOOST_CHECK_EXCEPTION(
      (void)explore_page(space, "beta", {.to = "1e400"}), InputError,
      [](const InputError& error) { return contains(error.what(), "too large"); });
  BOOST_CHECK_THROW((void)explore_page(space, "beta", {.from = 2, .to = 1}), InputError);
  BOOST_CHECK_THROW((void)plot_curve(space, {.monitor = {.cancelled = [] { return true; }}}),
                    Cancelled);
}

BOOST_AUTO_TEST_SUITE_END()
