#include "support/files.hpp"
#include "support/float_environments.hpp"
#include "support/json.hpp"
#include "support/process.hpp"

#include <ecspline/box.hpp>
#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>
#include <ecspline/surface.hpp>

#include <boost/multiprecision/mpfi.hpp>
#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <random>

namespace ecspline::test {
namespace {

using Sides = std::vector<ParameterInterval>;

Space example_space(std::string_view name) {
  return Space::from_file(example_path(fmt::format("{}.toml", name)));
}

/// With cubics and `diagonal` 1, it is suitable exactly where `entry` is above -4.
Space with_entry(std::string_view entry, std::string_view sections = "1, t, t^2, t^3",
                 std::string_view diagonal = "1") {
  return Space::from_text(fmt::format(R"(knots = [0, 1, 2, 3, 4]
sections = "{}"
multiplicities = 1
parameters = {{a = 7, b = 7}}
connections = {{default = [[1], [0, 1], [0, "{}", "{}"]]}})",
                                      sections, entry, diagonal));
}

const Sides unit_square{{"a", 0, 1}, {"b", 0, 1}};

/// The name of the verdict, after `check` has confirmed a counterexample, or the error.
std::string outcome_of(Space space, const Sides& box, double effort = 1) {
  BoxCheck result;
  try {
    result = check_over(space, box, {.effort = effort});
  } catch (const InputError& error) {
    return error.cause();
  }
  if (result.verdict == Verdict::not_suitable) {
    BOOST_TEST_REQUIRE(result.counterexample.size() == box.size());
    for (std::size_t k = 0; k < box.size(); ++k) {
      const auto& [name, value] = result.counterexample[k];
      BOOST_TEST(value.enclose(30).approx() >= box[k].from().enclose(30).approx());
      BOOST_TEST(value.enclose(30).approx() <= box[k].to().enclose(30).approx());
      space.set(name, value);
    }
    BOOST_TEST(to_string(check(space).verdict) == "not_suitable");
  }
  return std::string(to_string(result.verdict));
}

/// `check` at the corners and the middle of a sample of the tiles agrees with them, and they cover
/// each cell once.
void expect_true_tiles(const Space& space, const Tiling& tiling, std::size_t stride = 1) {
  std::vector<int> covered((tiling.x.size() - 1) * (tiling.y.size() - 1));
  Checker checker(space);
  const auto verdict_at = [&](const Exact& x, const Exact& y) {
    try {
      checker.set(tiling.x_parameter, x);
      checker.set(tiling.y_parameter, y);
      return to_string(checker.check().verdict);
    } catch (const InputError&) {
      return std::string_view("invalid");
    }
  };
  const auto middle = [](const Exact& a, const Exact& b) {
    return Exact(fmt::format("(({}) + ({}))/2", a.text(), b.text()));
  };
  for (std::size_t k = 0; k < tiling.tiles.size(); ++k) {
    const Tile& tile = tiling.tiles[k];
    for (std::size_t row = tile.y_lower; row < tile.y_upper; ++row) {
      for (std::size_t column = tile.x_lower; column < tile.x_upper; ++column) {
        ++covered[row * (tiling.x.size() - 1) + column];
      }
    }
    if (tile.verdict == PointVerdict::undecided) {
      BOOST_TEST((tile.x_upper - tile.x_lower) * (tile.y_upper - tile.y_lower) == 1U);
    } else if (k % stride == 0) {
      const std::array x{tiling.x[tile.x_lower], tiling.x[tile.x_upper]};
      const std::array y{tiling.y[tile.y_lower], tiling.y[tile.y_upper]};
      for (std::size_t corner = 0; corner < 4; ++corner) {
        BOOST_TEST(verdict_at(x.at(corner % 2), y.at(corner / 2)) == to_string(tile.verdict));
      }
      BOOST_TEST(verdict_at(middle(x[0], x[1]), middle(y[0], y[1])) == to_string(tile.verdict));
    }
  }
  BOOST_TEST(std::ranges::all_of(covered, [](int count) { return count == 1; }));
}

} // namespace

BOOST_AUTO_TEST_SUITE(boxes)

BOOST_AUTO_TEST_CASE(reference_boxes) {
  for (const Json& entry : read_cases("boxes.jsonl")) {
    Sides box;
    for (const std::string& name : entry["box"].keys) {
      box.emplace_back(name, entry["box"][name].items[0].text, entry["box"][name].items[1].text);
    }
    BOOST_TEST(outcome_of(Space::from_text(entry["space"].text), box) == entry["verdict"].text);
  }
}

BOOST_AUTO_TEST_CASE(small_boxes_agree_with_their_reference_points) {
  std::size_t proved = 0;
  std::size_t tried = 0;
  for (const Json& family : read_cases("families.jsonl")) {
    const Space space = Space::from_text(family["space"].text);
    const std::vector<Json>& points = family["points"].items;
    for (const Json* point : {&points.front(), &points.back()}) {
      Sides box;
      for (const std::string& name : (*point)["at"].keys) {
        const std::string& value = (*point)["at"][name].text;
        box.emplace_back(name, fmt::format("{} - 1e-13", value), fmt::format("{} + 2e-13", value));
      }
      ++tried;
      proved += outcome_of(space, box) == (*point)["verdict"].text ? 1 : 0;
    }
  }
  BOOST_TEST(proved == tried);
}

BOOST_AUTO_TEST_CASE(known_boundaries_are_met_from_both_sides) {
  const Space knot = example_space("moving-knot");
  BOOST_TEST(outcome_of(knot, {{"k", 0.05, 0.95}, {"b", -6.7499, 0}}) == "suitable");
  BOOST_TEST(outcome_of(knot, {{"k", 0.05, 0.95}, {"b", -6.75, 0}}) == "not_suitable");
  const Space beta = example_space("beta-spline");
  BOOST_TEST(outcome_of(beta, {{"b1", 0.5, 2}, {"b2", "-1.5 + 1e-30", 50}}) == "suitable");
  BOOST_TEST(outcome_of(beta, {{"b1", 0.5, 2}, {"b2", "-1.5 - 1e-30", 50}}) == "not_suitable");
  const Space tension = example_space("tension-g2");
  BOOST_TEST(outcome_of(tension, {{"b1", 0.5, 2}, {"b2", -1.4, 50}, {"w", 0.1, 20}}) == "suitable");
  BOOST_TEST(outcome_of(example_space("trig-spacing"), {{"h", 0.01, 3.14}}) == "suitable");
  BOOST_TEST(outcome_of(example_space("trig-spacing"), {{"h", 1, "pi + 1e-9"}}) == "not_suitable");
}

BOOST_AUTO_TEST_CASE(general_and_quasi_sections) {
  // The critical length of this section is 1/sqrt(3) = 0.57735.
  const Space arc = Space::from_text(
      "knots = [0, \"h\"]\nsections = \"1, x, x^2, atan(x)\"\nparameters = {h = 1}");
  BOOST_TEST(outcome_of(arc, {{"h", 0.45, 0.56}}) == "suitable");
  BOOST_TEST(outcome_of(arc, {{"h", 0.45, 0.5774}}) == "not_suitable");
  const Space degrees = Space::from_text(R"(knots = [0, 1, 2]
sections = "1, t, (1-t)^p, t^q"
multiplicities = 1
quasi = true
parameters = {p = 3, q = 3})");
  BOOST_TEST(outcome_of(degrees, {{"p", 3, 4}, {"q", 3.5, 4.5}}) == "suitable");
  BOOST_TEST(outcome_of(degrees, {{"p", 1.5, 4}, {"q", 3.5, 4.5}}).starts_with("at p = 1.5"));
  const Tiling tiling =
      prove_region(degrees, {"p", 1.25, 3.25}, {"q", 3.5, 4.5}, {.grid = 4, .effort = 0.01});
  expect_true_tiles(degrees, tiling);
  BOOST_TEST(tiling.share(PointVerdict::invalid) == 0.25);
}

BOOST_AUTO_TEST_CASE(one_parameter_of_a_high_degree) {
  // The matrices only scale the knot spacing by p, and splines are suitable on any knots.
  const Space space = Space::from_text(R"(knots = [0, 1, 2, 3, 4, 5, 6, 7]
sections = "1, t, t^2, t^3, t^4, t^5, t^6"
multiplicities = 1
parameters = {p = 1}
[connections]
default = [[1], [0, "p"], [0, 0, "p^2"], [0, 0, 0, "p^3"], [0, 0, 0, 0, "p^4"],
           [0, 0, 0, 0, 0, "p^5"]])");
  BOOST_TEST(outcome_of(space, {{"p", 0.9, 1.1}}) == "suitable");
}

BOOST_AUTO_TEST_CASE(no_hidden_hole_is_called_suitable) {
  std::mt19937 random(24);
  for (int round = 0; round < 2; ++round) {
    const auto fraction = [&] { return fmt::format("{}/9973", 1 + random() % 9972); };
    const std::string a = fraction();
    const std::string b = fraction();
    const std::string square = fmt::format("((a - {})^2 + (b - {})^2)", a, b);
    const std::string place = fmt::format("at a = {}, b = {}: ", a, b);
    const auto over = [](const Space& space) { return outcome_of(space, unit_square); };
    const auto entry = [&](std::string_view rest) { return fmt::format("{}{}", square, rest); };
    BOOST_TEST_CONTEXT(square) {
      BOOST_TEST(over(with_entry(entry(" - 4 + 1e-12"))) == "suitable");
      BOOST_TEST(over(with_entry(entry(" - 4 - 1e-12"))) == "not_suitable");
      BOOST_TEST(over(with_entry(entry(" - 4"))) == "not_suitable");
      BOOST_TEST(over(with_entry(entry("^-1"))).starts_with(place));
      BOOST_TEST(over(with_entry(entry("^-1 * 0"))).starts_with(place));
      BOOST_TEST(over(with_entry("0", "1, t, t^2, t^3", square)).starts_with(place));
      for (const char* last : {"{}*t^3", "t^2 + {}*t^3", "exp({}*t)", "t^3 + 0*log({} + t^2)"}) {
        const std::string sections =
            fmt::format("1, t, t^2, {}", fmt::format(fmt::runtime(last), square));
        BOOST_TEST(over(with_entry("0", sections)).starts_with(place), sections);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_hole_without_a_short_form_is_left_and_named) {
  for (const char* entry : {"(a^3 - 1/2)^2 - 4", "1/(a^3 - 1/2)^2"}) {
    const BoxCheck result = check_over(with_entry(entry), {{"a", 0, 1}}, {.effort = 0.1});
    BOOST_TEST(to_string(result.verdict) == "undecided");
    BOOST_TEST_REQUIRE(result.remaining.size() == 1U);
    const double from = result.remaining[0].from.enclose(20).approx();
    const double to = result.remaining[0].to.enclose(20).approx();
    BOOST_TEST((from <= 0.7937005259840998 && 0.7937005259840997 <= to && to - from < 1e-12));
  }
}

BOOST_AUTO_TEST_CASE(ends_do_not_stand_for_a_parameter_that_is_not_affine) {
  const auto space = [](std::string_view matrices) {
    return Space::from_text(
        fmt::format("knots = [0, 1, 2]\nsections = \"1, t, t^2, t^3\"\nparameters = {{a = 0}}\n"
                    "connections = {{R1 = [[1], [0, 1], [0, \"{}\", 1]]}}",
                    matrices));
  };
  BOOST_TEST(outcome_of(space("(a - 0.377)^2 - 4 - 1e-9"), {{"a", 0, 1}}) == "not_suitable");
  BOOST_TEST(outcome_of(space("a - 4 - pi"), {{"a", "pi + 1e-90", 4}}) == "suitable");
  BOOST_TEST(outcome_of(space("a - 4 - pi"), {{"a", "pi - 1e-90", 4}}) == "not_suitable");
  BOOST_TEST(outcome_of(space("a - 4"), {{"a", 1e-40, 1e40}}) == "suitable");
}

BOOST_AUTO_TEST_CASE(an_invalid_point_comes_before_an_unsuitable_one) {
  BOOST_TEST(outcome_of(with_entry("-9 + 0/(3*a - 1)"), {{"a", 0, 1}}).starts_with("at a = 1/3: "));
  BOOST_TEST(outcome_of(with_entry("(-2)^a"), {{"a", 0, 2}}).starts_with("at a = "));
  BOOST_TEST(outcome_of(with_entry("sqrt(a)"), {{"a", 0, 0.1}}) == "suitable");
}

BOOST_AUTO_TEST_CASE(effort_buys_more) {
  const Space space = with_entry("sin(300*a) - 2.999");
  BOOST_TEST(outcome_of(space, {{"a", 0, 1}}, 0.001) == "undecided");
  BOOST_TEST(outcome_of(space, {{"a", 0, 1}}) == "suitable");
}

BOOST_AUTO_TEST_CASE(inexact_values_are_sides) {
  using Interval = boost::multiprecision::mpfi_float_100;
  const Space space = example_space("beta-cycloidal");
  const Interval least = -2 / tan(Interval(1) / 2);
  const Interval step("1e-80");
  BOOST_TEST(outcome_of(space, {{"beta", Interval(least + step)}}) == "suitable");
  BOOST_TEST(outcome_of(space, {{"beta", Interval(least - step)}}) == "not_suitable");
  BOOST_TEST(outcome_of(space, {{"beta", least}}) == "not_suitable");
  BOOST_TEST(outcome_of(space, {{"beta", Interval(2)}}) == "suitable");
  BOOST_TEST(outcome_of(space, {{"beta", Exact("1e-40 - 2/tan(1/2)").enclose(60)}}) == "suitable");
  BOOST_CHECK_THROW(ParameterInterval("beta", Interval(1 / Interval(-1, 1))), InputError);
}

BOOST_AUTO_TEST_CASE(bad_boxes_are_refused) {
  const Space space = example_space("beta-spline");
  BOOST_CHECK_THROW(ParameterInterval("b1", 1, 1), InputError);
  BOOST_CHECK_THROW(ParameterInterval("b1", 2, 1), InputError);
  BOOST_CHECK_THROW(ParameterInterval("b1", 0, "b2"), InputError);
  for (const Sides& box : {Sides{}, Sides{{"c", 1, 2}}, Sides{{"b1", 1, 2}, {"b1", 1, 2}}}) {
    BOOST_CHECK_THROW(std::ignore = check_over(space, box), InputError);
  }
  BOOST_CHECK_THROW(std::ignore = prove_region(space, {"b1", 1, 2}, {"b1", 1, 2}), InputError);
  BOOST_CHECK_THROW(std::ignore = prove_region(space, {"b1", 1, 2}, {"b2", 2, 2}), InputError);
  BOOST_CHECK_THROW(std::ignore = plot_tiling({}), InputError);
}

BOOST_AUTO_TEST_CASE(both_report_progress_and_can_be_cancelled) {
  const Space space = example_space("moving-knot");
  int reports = 0;
  const Monitor monitor{.progress = [&](std::string_view, double) { ++reports; },
                        .cancelled = [&] { return reports > 0; }};
  BOOST_CHECK_THROW(std::ignore = check_over(space, {{"k", 0.05, 0.1}}, {.monitor = monitor}),
                    Cancelled);
  reports = 0;
  BOOST_CHECK_THROW(std::ignore = prove_region(space, {"k", 0.1, 0.9}, {"b", -9, 0},
                                               {.grid = 10000, .monitor = monitor}),
                    Cancelled);
}

BOOST_AUTO_TEST_CASE(tiles_are_true_and_the_same_for_any_threads,
                     *boost::unit_test::label("threads")) {
  const Space space = example_space("beta-spline");
  const auto tiled = [&](std::size_t grid, std::size_t threads) {
    return prove_region(space, {"b1", "-1/3", "pi"}, {"b2", -20, 5},
                        {.grid = grid, .threads = threads, .effort = 0.1});
  };
  const Tiling tiling = tiled(50, 1);
  expect_true_tiles(space, tiling);
  BOOST_TEST((tiling.tiles == tiled(50, 4).tiles));
  BOOST_TEST(tiling.share(PointVerdict::invalid) > 0.07);
  // Four times the cells a side is 16 times the area, and 4 times the boundary.
  BOOST_TEST(tiled(200, 2).tiles.size() < 5 * tiling.tiles.size());
  BOOST_TEST(plot_tiling(tiling).size() < 10000U);
}

BOOST_AUTO_TEST_CASE(curves_of_earlier_jumps_leave_no_trace_in_the_unsuitable_set) {
  // The suitable set lies in a > -6, and the jumps change sign all over this rectangle.
  const Tiling tiling = prove_region(example_space("frenet-quartic"), {"a", -40, -6.5},
                                     {"b", -150, 150}, {.grid = 20});
  BOOST_TEST(tiling.share(PointVerdict::not_suitable) == 1);
}

BOOST_AUTO_TEST_CASE(tiles_of_knots_and_sections_are_true) {
  const Space knot = example_space("moving-knot");
  expect_true_tiles(
      knot, prove_region(knot, {"k", -0.2, 1.2}, {"b", -12, 0}, {.grid = 20, .effort = 0.02}));
  const Space pole = with_entry("b", "1, t, t^2, 1/(t - a)");
  const Tiling tiling =
      prove_region(pole, {"a", 0.5, 2.5}, {"b", -9, 0}, {.grid = 4, .effort = 0.01});
  expect_true_tiles(pole, tiling);
  BOOST_TEST(tiling.x[1].text() == "1");
}

BOOST_AUTO_TEST_CASE(a_surface_needs_both_directions) {
  const Surface surface(with_entry("a"), with_entry("b - a"));
  BOOST_TEST(to_string(check_over(surface, {{"a", -3, 3}, {"b", 0, 1}}).verdict) == "suitable");
  const BoxCheck failed = check_over(surface, {{"a", -3, 4}, {"b", 0, 1}});
  BOOST_TEST_REQUIRE(to_string(failed.verdict) == "not_suitable");
  BOOST_TEST(failed.reason->message.starts_with("v: "));
  const Tiling tiling = prove_region(surface, {"a", -8, 8}, {"b", -8, 8}, {.grid = 32});
  const double suitable = (144 + 4 * 12 - 72.0) / 256;
  BOOST_TEST(tiling.share(PointVerdict::suitable) < suitable);
  BOOST_TEST(tiling.share(PointVerdict::not_suitable) < 1 - suitable);
  BOOST_TEST(tiling.share(PointVerdict::undecided) < 0.15);
  const Region map = map_surface_region(surface, {"a", -8, 8}, {"b", -8, 8}, {.grid = 3});
  BOOST_TEST(std::ranges::count(map.verdicts, PointVerdict::suitable) == 3);
}

BOOST_AUTO_TEST_CASE(the_callers_floating_point_state_changes_nothing) {
  const Space space = with_entry("a/3 + b");
  expect_same_in_every_environment([&] {
    const Tiling tiling = prove_region(space, {"a", -1, "pi"}, {"b", -5, 0}, {.grid = 4});
    const Sides box{{"a", 0, "pi"}, {"b", Exact("-4 + pi/1e30").enclose(50)}};
    return std::tuple(tiling.tiles, plot_tiling(tiling), check_over(space, box).verdict);
  });
}

BOOST_AUTO_TEST_CASE(the_commands) {
  const std::string file = example_path("moving-knot.toml");
  const auto over = [&](const char* k, const char* b) {
    return run_cli({"check", file, "--json", "--over", k, "--over", b});
  };
  const Run hole = over("k=0.05:0.95", "b=-6.7501:0");
  BOOST_TEST(hole.exit_code == 1);
  BOOST_TEST(parse_json(hole.out)["counterexample"]["b"].text == "-6.7501");
  BOOST_TEST(over("k=0.05:0.95", "b=-6:0").exit_code == 0);
  for (const char* k : {"k=0:0.5", "k=0.5:0.5", "k=0.5", "b=0:1", "c=0:1"}) {
    BOOST_TEST(over(k, "b=-6:0").exit_code == 2, k);
  }
  const Run tiles = run_cli({"region", file, "--x", "k=0.2:0.8", "--y", "b=-5:0", "--prove"});
  BOOST_TEST(tiles.out == "x_lower,x_upper,y_lower,y_upper,verdict\n0.2,0.8,-5,0,suitable\n");
  const Run thirds = run_cli({"region", file, "--x", "k=1/3:2/3", "--y", "b=-5:0", "--prove"});
  BOOST_TEST(thirds.out.find("334,0.6666") != std::string::npos);
  BOOST_TEST(thirds.out.find("666,-5,0,suitable") != std::string::npos);
  BOOST_TEST(run_cli({"check", file, "--over", "b=0:1", "--set", "b=7"}).exit_code == 2);
  BOOST_TEST(tiles.err.find("suitable 100%") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
