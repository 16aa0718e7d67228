#include "support/files.hpp"
#include "support/process.hpp"

#include <boost/test/unit_test.hpp>

namespace ecspline::test {
namespace {

constexpr std::string_view quadratics = "knots = [0, 1, 2]\nsections = '1, x, x^2'\n"
                                        "multiplicities = 1\n"
                                        "[curve]\npoints = [[0, 0], [3, 4], [6, 8], [9, 12]]\n";
constexpr std::string_view cubics = "knots = [0, 1]\nsections = '1, x, x^2, x^3'\n";

std::string eval(std::string_view space, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"eval", "-"});
  const Run run = run_cli(arguments, space);
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(run.err == "");
  return run.out;
}

void expect_refusal(const std::vector<std::string>& arguments, std::string_view space,
                    const char* cause) {
  const Run run = run_cli(arguments, space);
  BOOST_TEST(run.exit_code == 2);
  BOOST_TEST(run.out == "");
  BOOST_TEST(run.err.find(cause) != std::string::npos, run.err);
}

} // namespace

BOOST_AUTO_TEST_SUITE(commands)

BOOST_AUTO_TEST_CASE(eval_reads_points_from_a_table) {
  const TempDir folder;
  const std::string space = folder.write("space.toml", quadratics);
  const std::string points = "Points\r\nX;label\r\n0,5;a\r\n\r\n2;b\r\n";
  const std::string expected = eval(quadratics, {"--at", "0.5,2"});
  BOOST_TEST(eval(quadratics, {"--at-file", folder.write("good.csv", points)}) == expected);
  BOOST_TEST(run_cli({"eval", space, "--at-file", "-"}, points).out == expected);
  expect_refusal({"eval", "-", "--at-file", "-"}, quadratics, "both the space and the points");
  expect_refusal({"eval", "-", "--at-file", folder.path("good.csv"), "-o", folder.path("good.csv")},
                 quadratics, "the same file");

  // The fault comes after more output than a buffer holds.
  std::string late;
  for (int row = 0; row < 1500; ++row) {
    late += "0.123456789\n";
  }
  late += "2.5\n";
  const char* const fault = "row 1501, column 1: the point 2.5 is outside";
  expect_refusal({"eval", "-", "--at-file", folder.write("late.csv", late)}, quadratics, fault);
  expect_refusal({"eval", space, "--at-file", "-", "-o", folder.path("out.csv")}, late, fault);
  BOOST_TEST(folder.names().size() == 3U);
}

BOOST_AUTO_TEST_CASE(eval_wraps_around_and_writes_sparse_rows) {
  constexpr std::string_view ring =
      "knots = [1, 2, 3, 4]\ndegree = 1\nmultiplicities = 1\nclosed = true\n";
  BOOST_TEST(eval(ring, {"--at", "-2.5,7,3e20,pow(2, 3),1.25d1"}) ==
             "x,N1,N2,N3\n-2.5,0.5,0,0.5\n7,1,0,0\n300000000000000000000,0,0,1\n8,0,1,0\n12.5,0.5,"
             "0,0.5\n");
  BOOST_TEST(eval(ring, {"--at", "7", "--side", "left", "--derivative", "1"}) ==
             "x,N1,N2,N3\n7,1,0,-1\n");
  BOOST_TEST(eval(ring, {"--at", "0.25", "--sparse"}) ==
             "x,function,value\n0.25,1,0.25\n0.25,3,0.75\n");
  BOOST_TEST(eval(quadratics, {"--at", "1.5", "--sparse"}) ==
             "x,function,value\n1.5,2,0.125\n1.5,3,0.625\n1.5,4,0.25\n");
  expect_refusal({"eval", "-", "--at", "1", "--sparse", "--what", "curve"}, quadratics, "--sparse");
  expect_refusal({"plot", "-", "--on", "1:6"}, ring, "outside the domain");
}

BOOST_AUTO_TEST_CASE(knots_that_fit_a_knot_vector_get_a_warning) {
  const std::string rest =
      " = [0, 1, 2, 3, 4, 5, 6, 7]\ndegree = 3\n[curve]\npoints = [[0], [6], [0], [0]]";
  const Run run = run_cli({"check", "-"}, "knots" + rest);
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(run.err.find("write `knot_vector`") != std::string::npos);
  BOOST_TEST(eval("knot_vector" + rest, {"--what", "curve", "--samples", "2"}) ==
             "x,c1\n3,4\n4,1\n");
  for (const char* what : {"basis", "curve", "transition"}) {
    BOOST_TEST(run_cli({"plot", "-", "--what", what}, "knot_vector" + rest).exit_code == 0);
  }
}

BOOST_AUTO_TEST_CASE(the_plain_test_takes_abs_from_inside_the_interval) {
  const Run run = run_cli({"sweep", "-", "--bits", "53"},
                          "knots = [0, 0.1, 1]\nsections = '1, x, exp(abs(x - 0.1)/h)'");
  BOOST_TEST(run.out.find("53,suitable,true") != std::string::npos, run.out);
}

BOOST_AUTO_TEST_CASE(eval_writes_tables) {
  BOOST_TEST(eval(quadratics, {"--samples", "3"}) ==
             "x,N1,N2,N3,N4\n0,1,0,0,0\n1,0,0.5,0.5,0\n2,0,0,0,1\n");
  BOOST_TEST(eval(quadratics, {"--at", "1", "--derivative", "2", "--side", "left"}) ==
             "x,N1,N2,N3,N4\n1,2,-3,1,0\n");
  BOOST_TEST(eval(quadratics, {"--at", "1/3", "--on", "0:1", "--digits", "3"}) ==
             "x,N1,N2,N3\n0.33333333333333333,0.4444,0.4444,0.1111\n");
  BOOST_TEST(eval(quadratics, {"--what", "curve", "--on", "1:2", "--samples", "2"}) ==
             "x,c1,c2\n1,4.5,6\n2,9,12\n");
  BOOST_TEST(eval(quadratics, {"--what", "length", "--at", "1,2"}) == "x,length\n1,7.5\n2,15\n");
  BOOST_TEST(eval(quadratics, {"--what", "curvature", "--at", "1"}) == "x,curvature\n1,0\n");
  BOOST_TEST(eval(cubics, {"--what", "weights", "--at", "0.5"}) == "x,w1,w2,w3\n0.5,3,2,1\n");
  BOOST_TEST(eval(cubics, {"--what", "transition", "--level", "1", "--at", "0.5"}) ==
             "x,f1,f2,f3\n0.5,1,0.75,0.25\n");
  BOOST_TEST(eval(cubics, {"--what", "canonical", "--at", "0.5"}) ==
             "x,psi1,psi2,psi3,psi4\n0.5,1,1.5,0.75,0.125\n");
  BOOST_TEST(eval(cubics, {"--what", "integral", "--at", "1"}) ==
             "x,I1,I2,I3,I4\n1,0.25,0.25,0.25,0.25\n");
}

BOOST_AUTO_TEST_CASE(small_values_keep_their_own_digits) {
  BOOST_TEST(eval(cubics, {"--at", "1-31e-14", "--digits", "6"}) ==
             "x,N1,N2,N3,N4\n0.99999999999969,2.9791e-38,2.883e-25,9.3e-13,1\n");
  BOOST_TEST(eval(cubics, {"--at", "1-31e-14"}).find(",2.9791e-38,") != std::string::npos);
  BOOST_TEST(eval(cubics, {"--at", "1-2e-99", "--sparse"}).find(",1,8e-297\n") !=
             std::string::npos);
  // The last B-spline is (x - 1)^2 there.
  BOOST_TEST(eval(quadratics, {"--at", "1+3e-11", "--what", "integral"}).ends_with(",9e-33\n"));
  const std::string surface = "[u]\n" + std::string(cubics) + "[v]\nknots = [0, 1]\ndegree = 0\n" +
                              "[surface]\npoints = [[[1]], [[0]], [[0]], [[0]]]";
  BOOST_TEST(eval(surface, {"--at", "1-31e-14:0"}).ends_with(",2.9791e-38\n"));
}

BOOST_AUTO_TEST_CASE(eval_writes_what_exists_on_an_unsuitable_space) {
  const Run weights = run_cli({"eval", example_path("mixed-unsuitable.toml"), "--what", "weights",
                               "--at", "6", "--digits", "11"});
  BOOST_TEST(weights.exit_code == 1);
  BOOST_TEST(weights.out == "x,w1,w2,w3\n6,0.106731776575,-0.0889997788205,0.580588366662\n");
  BOOST_TEST(weights.err.find("warning: the space is not suitable") != std::string::npos);

  const Run missing = run_cli({"eval", "-", "--what", "transition", "--at", "1"},
                              "knots = [0, 2, '2*pi']\nsections = '1, cos x, sin x'\n");
  BOOST_TEST(missing.out == "x,f1,f2,f3\n1,1,nan,nan\n");
  BOOST_TEST(missing.err.find("does not exist") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(insert_writes_a_file_that_loads) {
  const TempDir folder;
  const std::string path = folder.path("refined.toml");
  BOOST_TEST(run_cli({"insert", "-", "--at", "pi/4,1", "-o", path}, quadratics).exit_code == 0);
  const std::string refined = read_file(path);
  BOOST_TEST(refined.starts_with("knots = [0, \"pi/4\", 1, 2]\n"), refined);
  const std::vector<std::string> arguments{"--what", "curve", "--samples", "8", "--digits", "30"};
  BOOST_TEST(eval(refined, arguments) == eval(quadratics, arguments));
}

BOOST_AUTO_TEST_CASE(bad_usage) {
  expect_refusal({"eval", "-"}, cubics, "--at");
  expect_refusal({"eval", "-", "--at", "0", "--samples", "2"}, cubics, "either");
  expect_refusal({"eval", "-", "--at", "0,1.5"}, cubics, "--at: the point 1.5 is outside");
  expect_refusal({"eval", "-", "--at", "nan"}, cubics, "--at");
  expect_refusal({"eval", "-", "--at", "0,,1"}, cubics, "--at");
  expect_refusal({"eval", "-", "--samples", "1"}, cubics, "--samples");
  expect_refusal({"eval", "-", "--at", "0", "--level", "4"}, cubics, "--level");
  expect_refusal({"eval", "-", "--at", "0", "--on", "1:0"}, cubics, "--on");
  expect_refusal({"eval", "-", "--at", "0", "--on", "0.5:1"}, cubics, "outside");
  expect_refusal({"eval", "-", "--at", "0", "--what", "curve"}, cubics, "4 are needed");
  expect_refusal({"eval", "-", "--at", "0", "--what", "weights"}, quadratics, "multiplicities");
  expect_refusal({"insert", "-"}, cubics, "--at");
  expect_refusal({"insert", "-", "--at", "1"}, cubics, "an end");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
