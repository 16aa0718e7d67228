#include "fit/fit_support.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>

using namespace ecspline;
using namespace ecspline::test;

BOOST_AUTO_TEST_SUITE(data_commands)

BOOST_AUTO_TEST_CASE(fit_writes_a_space_file_that_plot_draws_with_its_data) {
  const TempDir folder;
  const std::string data = example_path("tide.csv");
  const std::string space = folder.write("tide.toml", read_file(example_path("tide.toml")));
  const Json result = parse_json(run_cli({"fit", space, "--data", data, "--json"}).out);
  BOOST_TEST(Space::from_text(result["space"].text).points().size() == 7);
  const double bound = std::stod(result["max_error"].text);
  BOOST_TEST((bound > 0.07 && bound < 0.3));

  BOOST_TEST(run_cli({"plot", space, "--data", data}).exit_code == 2);
  const Run in_place = run_cli({"fit", space, "--data", "-", "-o", space}, read_file(data));
  BOOST_TEST(in_place.exit_code == 0);
  BOOST_TEST(in_place.err.empty());
  BOOST_TEST(read_file(space) == result["space"].text);
  const std::string svg = run_cli({"plot", space, "--data", data}).out;
  BOOST_TEST(mentions(svg, "class=\"data-points\""));
  BOOST_TEST(mentions(svg, "class=\"residual-points\""));
}

BOOST_AUTO_TEST_CASE(the_data_are_never_overwritten_and_an_error_leaves_no_file) {
  const TempDir folder;
  const std::string data = folder.write("data.csv", "x,y\n0,1\n25,2\n");
  const std::string space = example_path("tide.toml");
  BOOST_TEST(mentions(run_cli({"fit", space, "--data", data, "-o", data}).err, "the same file"));
  const Run outside = run_cli({"fit", space, "--data", data, "-o", folder.path("out.toml")});
  BOOST_TEST(outside.exit_code == 2);
  BOOST_TEST(mentions(outside.err, "row 3: the point 25 is outside the domain [0, 24]"));
  BOOST_TEST(folder.names().size() == 1);
}

BOOST_AUTO_TEST_CASE(a_table_as_people_save_it_gives_the_same_interpolant) {
  const auto curve = [](const std::string& table, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"interpolate", "-", "--degree", "2"});
    const Run run = run_cli(options, table);
    BOOST_TEST(run.exit_code == 0, run.err);
    return run.out;
  };
  const std::string clean = curve("x,y\n0,1\n0.5,3\n1,2\n");
  BOOST_TEST(curve("\xEF\xBB\xBFx;y\r\n1;2\r\n0;1\r\n0,5;3\r\n\r\n") == clean);
  BOOST_TEST(curve("1\n3\n2\n", {"--parametrize", "uniform"}) == clean);
  BOOST_TEST(curve("0,0\n3,4\n3,9\n", {"--parametrize", "chord"}) ==
             curve("0 0 0\n0.5 3 4\n1 3 9\n"));
}

BOOST_AUTO_TEST_CASE(an_unsuitable_space_gives_its_curve_with_a_warning_and_exit_code_1) {
  const Run fit = run_cli({"fit", example_path("beta-cubic.toml"), "--set", "beta=-5", "--data",
                           "-", "--parametrize", "uniform"},
                          "1\n2\n0\n3\n1\n2\n");
  BOOST_TEST(fit.exit_code == 1);
  BOOST_TEST(mentions(fit.err, "warning: the space is not suitable"));
  BOOST_TEST(!Space::from_text(fit.out).points().empty());

  const Run on_threshold = run_cli({"fit", example_path("beta-cubic.toml"), "--set", "beta=-4",
                                    "--data", "-", "--parametrize", "uniform"},
                                   "1\n2\n0\n3\n1\n2\n");
  BOOST_TEST(on_threshold.exit_code == 1);
  BOOST_TEST(mentions(on_threshold.err, "no curve"), on_threshold.err);

  const Run spaced = run_cli({"interpolate", "-", "--sections", "1, t, cos(t), sin(t)"},
                             "x,y\n0,1\n1,2\n2,0\n8,1\n10,3");
  BOOST_TEST(spaced.exit_code == 1);
  BOOST_TEST(mentions(spaced.err, "[2, 10], is too long"), spaced.err);
}

BOOST_AUTO_TEST_CASE(the_limit_of_the_degree_is_that_of_the_library) {
  const Run run = run_cli({"interpolate", "-", "--degree", "-1"}, "0 1\n1 2\n");
  BOOST_TEST(mentions(run.err, "from 0 to 63"), run.err);
  BOOST_TEST(Space({.knots = {0, 1}, .degree = {63}}).dimension() == 64U);
  BOOST_CHECK_THROW(Space({.knots = {0, 1}, .degree = {64}}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
