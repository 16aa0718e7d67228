#include "plot/svg.hpp"

#include "support/files.hpp"
#include "support/process.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline::test;

BOOST_AUTO_TEST_SUITE(commands)

BOOST_AUTO_TEST_CASE(plot_draws_every_object) {
  const TempDir folder;
  for (const char* what : {"basis", "transition", "weights", "canonical", "curve"}) {
    const Run run = run_cli(
        {"plot", example_path("mixed-suitable.toml"), "--what", what, "-o", folder.path("a.svg")});
    BOOST_TEST(run.exit_code == 0, run.err);
    BOOST_TEST(read_file(folder.path("a.svg")).ends_with("</svg>\n"));
  }
  const Run levels = run_cli(
      {"plot", example_path("mixed-suitable.toml"), "--what", "transition", "--level", "all"});
  BOOST_TEST(attributes(levels.out, "function", "d").size() == 4U + 3 + 2);
}

BOOST_AUTO_TEST_CASE(an_unsuitable_space_is_drawn_with_a_warning) {
  const Run run = run_cli({"plot", example_path("beta-cubic.toml"), "--overlay", "beta=-5,0"});
  BOOST_TEST(run.exit_code == 1);
  BOOST_TEST(contains(run.err, "beta = -5 is not suitable"));
  BOOST_TEST(attributes(run.out, "function", "d").size() == 8U);
}

BOOST_AUTO_TEST_CASE(region_and_sweep_draw_when_the_name_ends_in_svg) {
  const TempDir folder;
  const std::string path = folder.path("a.svg");
  run_cli({"region", example_path("beta-spline.toml"), "--x", "b1=0:2", "--y", "b2=-8:0", "--grid",
           "3", "-o", path});
  // b1 = 0 is not valid, and the thresholds of b2 at b1 = 1 and 2 are -4 and -12.
  const std::string map = read_file(path);
  BOOST_TEST(attributes(map, "invalid", "d").at(0) == "M0,0h1v3h-1z");
  BOOST_TEST(attributes(map, "not_suitable", "d").at(0) == "M1,0h1v2h-1z");
  BOOST_TEST(attributes(map, "suitable", "d").at(0) == "M2,0h1v2h-1zM1,2h2v1h-2z");

  run_cli({"sweep", example_path("beta-cycloidal.toml"), "--param", "beta", "--bits", "53,113",
           "-o", path});
  const auto errors = attributes(read_file(path), "error", "d");
  BOOST_TEST(errors.size() == 3U);
  for (const std::string& error : errors) {
    const Polyline line = strokes(error).at(0);
    BOOST_TEST(line.back().y > line.front().y, "the error falls as the precision rises");
  }
}

BOOST_AUTO_TEST_CASE(bad_usage_leaves_no_file) {
  const TempDir folder;
  const std::vector<std::vector<std::string>> mistakes{{"--what", "knots"},
                                                       {"--level", "4"},
                                                       {"--overlay", "beta"},
                                                       {"--overlay", "beta=1,,2"},
                                                       {"--overlay", "gamma=1"},
                                                       {"--separate"},
                                                       {"--y-range", "1:0"},
                                                       {"--what", "weights", "--level", "1"},
                                                       {"--what", "curve", "--on", "0:1"},
                                                       {"--from", "5"}};
  for (std::vector<std::string> arguments : mistakes) {
    arguments.insert(arguments.begin(),
                     {"plot", example_path("beta-cubic.toml"), "-o", folder.path("a.svg")});
    BOOST_TEST(run_cli(arguments).exit_code == 2, arguments[4]);
  }
  BOOST_TEST(folder.names().empty());
}

BOOST_AUTO_TEST_CASE(a_name_of_another_format_is_refused) {
  const TempDir folder;
  const auto refuses = [&](std::vector<std::string> arguments, const std::string& name) {
    arguments.insert(arguments.end(), {"-o", folder.path(name)});
    const Run run = run_cli(arguments);
    return run.exit_code == 2 && contains(run.err, "but the file would hold");
  };
  const std::string file = example_path("beta-spline.toml");
  for (const char* name : {"a.png", "b.tex", "c.DXF", "d.csv", "e.html"}) {
    BOOST_TEST(refuses({"plot", file}, name), name);
  }
  BOOST_TEST(refuses({"plot", example_path("torus.toml")}, "f.obj"));
  for (const char* name : {"r.pdf", "r.html"}) {
    BOOST_TEST(refuses({"region", file, "--x", "b1=1:2", "--y", "b2=0:1"}, name), name);
  }
  BOOST_TEST(refuses({"explore", file, "--param", "b2"}, "p.svg"));
  BOOST_TEST(folder.names().empty());
}

BOOST_AUTO_TEST_CASE(file_names_and_titles_stay_text) {
  const TempDir folder;
  const std::string file = folder.write("<b>&.toml", read_file(example_path("beta-cubic.toml")));
  const std::vector<std::vector<std::string>> commands{
      {"plot", file}, {"explore", file, "--param", "beta", "--steps", "10"}};
  for (std::vector<std::string> arguments : commands) {
    const std::string named = run_cli(arguments).out;
    BOOST_TEST(contains(named, "<title>&lt;b&gt;&amp;.toml</title>"));
    BOOST_TEST(!contains(named, "<b>"));

    arguments.insert(arguments.end(), {"--title", "</script><b>{{data}}"});
    const std::string titled = run_cli(arguments).out;
    BOOST_TEST(contains(titled, "<title>&lt;/script&gt;&lt;b&gt;{{data}}</title>"));
    BOOST_TEST(!contains(titled, "<b>"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
