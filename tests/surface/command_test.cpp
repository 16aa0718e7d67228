#include "plot/svg.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline::test;

namespace {

/// The graph of u v², if beta is 0. It is suitable for beta > -4.
constexpr std::string_view beta_surface = R"([u]
knots = [0, 1]
degree = 1
[v]
knots = [0, 1, 2]
degree = 3
[v.connections]
R1 = [[1], [0, 1], [0, "beta", 1], [0, 0, 0, 1]]
[parameters]
beta = 0
[surface]
points = [[[0], [0], [0], [0]], [[0], [0], ["4/3"], [4]]]
)";

Run on_beta_surface(const std::string& command, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {command, "-"});
  return run_cli(arguments, beta_surface);
}

} // namespace

BOOST_AUTO_TEST_SUITE(surface_commands)

BOOST_AUTO_TEST_CASE(check_names_the_direction_that_fails) {
  const Run good = on_beta_surface("check", {"--json"});
  BOOST_TEST(good.exit_code == 0);
  BOOST_TEST(parse_json(good.out)["verdict"].text == "suitable");
  BOOST_TEST(!parse_json(good.out).has("direction"));
  const Run bad = on_beta_surface("check", {"--set", "beta=-5"});
  BOOST_TEST(bad.exit_code == 1);
  BOOST_TEST(bad.out.starts_with("not suitable for design in v\nu: suitable"));
  const Json json = parse_json(on_beta_surface("check", {"--set", "beta=-5", "--json"}).out);
  BOOST_TEST(json["verdict"].text == "not_suitable");
  BOOST_TEST(json["direction"].text == "v");
  BOOST_TEST(json["u"]["verdict"].text == "suitable");
  BOOST_TEST(json["reason"]["message"].text == json["v"]["reason"]["message"].text);
}

BOOST_AUTO_TEST_CASE(a_knot_vector_given_as_knots_gets_a_warning) {
  const Run run = run_cli({"check", "-"}, "[u]\nknots = [0, 1]\ndegree = 0\n"
                                          "[v]\nknots = [0, 1, 2, 3]\ndegree = 1\n"
                                          "[surface]\npoints = [[[1], [2]]]\n");
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(mentions(run.err, "v: 4 knots"));
}

BOOST_AUTO_TEST_CASE(eval_takes_pairs_a_grid_or_a_table) {
  BOOST_TEST(on_beta_surface("eval", {"--at", "1/2:1.5, 1:2"}).out ==
             "u,v,c1\n0.5,1.5,1.125\n1,2,4\n");
  BOOST_TEST(on_beta_surface("eval", {"--at", "0.5:1.5", "--derivative", "1,0"}).out ==
             "u,v,c1\n0.5,1.5,2.25\n");
  BOOST_TEST(on_beta_surface("eval", {"--samples", "2,3"}).out ==
             "u,v,c1\n0,0,0\n0,1,0\n0,2,0\n1,0,0\n1,1,1\n1,2,4\n");
  const TempDir folder;
  for (const char* table : {"0.5,2\n", "u;v;note\r\n0,5;2;top\r\n", "V,U\n2,0.5\n"}) {
    BOOST_TEST(on_beta_surface("eval", {"--at-file", folder.write("at.csv", table)}).out ==
               "u,v,c1\n0.5,2,2\n");
  }
  const auto second_derivative = [](const std::string& side) {
    return on_beta_surface(
               "eval", {"--at", "1:1", "--derivative", "0,2", "--set", "beta=4", "--side", side})
        .out;
  };
  BOOST_TEST(second_derivative("right,left") == second_derivative("left"));
  BOOST_TEST(second_derivative("left,right") != second_derivative("left"));
}

BOOST_AUTO_TEST_CASE(an_unsuitable_surface_gets_its_result_and_a_warning) {
  for (const Run& run : {on_beta_surface("eval", {"--at", "1:1", "--set", "beta=-5"}),
                         on_beta_surface("insert", {"--at-u", "0.5", "--set", "beta=-5"}),
                         on_beta_surface("mesh", {"--format", "obj", "--set", "beta=-5"}),
                         on_beta_surface("plot", {"--samples", "5", "--set", "beta=-5"})}) {
    BOOST_TEST(run.exit_code == 1);
    BOOST_TEST(!run.out.empty());
    BOOST_TEST(mentions(run.err, "space in v is not suitable"));
  }
}

BOOST_AUTO_TEST_CASE(insert_refines_both_directions) {
  const std::string refined = on_beta_surface("insert", {"--at-u", "1/3", "--at-v", "0.5,1"}).out;
  BOOST_TEST(mentions(refined, "knots = [0, \"1/3\", 1]"));
  BOOST_TEST(mentions(refined, "knots = [0, 0.5, 1, 2]"));
  BOOST_TEST(run_cli({"eval", "-", "--samples", "5"}, refined).out ==
             on_beta_surface("eval", {"--samples", "5"}).out);
}

BOOST_AUTO_TEST_CASE(a_picture_leaves_out_what_is_hidden) {
  const std::string svg = run_cli({"plot", example_path("sphere.toml"), "--samples", "17", "--net",
                                   "--view", "0:90", "--title", "<a>"})
                              .out;
  BOOST_TEST(mentions(svg, "&lt;a&gt;"));
  BOOST_TEST(mentions(svg, "z from −1 to 1"));
  BOOST_TEST(attributes(svg, "hidden-net", "d").size() == 1);
  std::size_t faces = 0;
  for (auto at = svg.find("<path fill"); at != std::string::npos;
       at = svg.find("<path fill", at + 1)) {
    ++faces;
  }
  // All 8 rings of the upper half. Of the lower half, only faces near the outline may stay.
  BOOST_TEST(faces >= 16 * 8);
  BOOST_TEST(faces <= 16 * 11);
  BOOST_TEST(attributes(on_beta_surface("plot", {"--samples", "5"}).out, "net", "d").empty());
}

BOOST_AUTO_TEST_CASE(bad_usage_is_named_and_leaves_no_file) {
  const TempDir folder;
  const std::string torus = example_path("torus.toml");
  const std::string sphere = example_path("sphere.toml");
  const std::string curve = example_path("beta-spline.toml");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"mesh", curve}, "this is a space file"},
      {{"sweep", torus}, "this is a surface file"},
      {{"range", torus, "--param", "r"}, "is not used by any knot"},
      {{"mesh", torus, "--samples", "9999999"}, "past the limit"},
      {{"mesh", torus, "--format", "vtu"}, "contradicts"},
      {{"mesh", torus, "--set", "q=1"}, "--set q"},
      {{"eval", torus, "--samples", "9999999"}, "past the limit"},
      {{"eval", torus, "--at", "1,2"}, "expected U:V"},
      {{"eval", sphere, "--at", "1:1,1:2"}, "--at, in v: "},
      {{"eval", torus, "--at", "1:2", "--derivative", "1"}, "such as 1,0"},
      {{"eval", torus, "--at", "1:2", "--sparse"}, "does not apply to a surface"},
      {{"insert", torus, "--at", "1"}, "--at-u"},
      {{"insert", sphere, "--at-v", "2"}, "--at-v: "},
      {{"insert", curve, "--at-u", "1"}, "does not apply to a space"},
      {{"plot", curve, "--net"}, "does not apply to a space"},
      {{"plot", torus, "--view", "0:91"}, "elevation"},
      {{"plot", torus, "--samples", "501"}, "at most 500"}};
  for (const auto& [words, part] : cases) {
    std::vector<std::string> arguments = words;
    const char* const name = words.front() == "mesh" ? "out.obj" : "out";
    arguments.insert(arguments.end(), {"-o", folder.path(name)});
    const Run run = run_cli(arguments);
    BOOST_TEST(run.exit_code == 2);
    BOOST_TEST(mentions(run.err, part), run.err << " lacks " << part);
  }
  BOOST_TEST(run_cli({"mesh", torus, "-o", folder.path("out.stl")}).exit_code == 2);
  BOOST_TEST(folder.names().empty());
}

BOOST_AUTO_TEST_SUITE_END()
