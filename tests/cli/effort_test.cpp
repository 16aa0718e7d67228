// --effort reaches the proofs of every command.
#include "support/files.hpp"
#include "support/process.hpp"

#include <boost/test/unit_test.hpp>

namespace ecspline::test {

BOOST_AUTO_TEST_SUITE(effort_of_commands)

BOOST_AUTO_TEST_CASE(too_little_leaves_undecided_what_the_usual_decides) {
  const TempDir folder;
  const std::string wavy = "1, x + sin(60*x)/61";
  const std::string keys = "knots = [0, 1]\nsections = '" + wavy + "'\n";
  const std::string space = folder.write("space.toml", keys);
  const std::string scaled = folder.write(
      "scaled.toml", "knots = [0, 1]\nsections = '1, a*x + sin(60*x)/b'\n[parameters]\na=1\nb=61");
  const std::string surface =
      folder.write("surface.toml", "[u]\n" + keys + "[v]\nknots = [0, 1]\ndegree = 1\n[surface]\n" +
                                       "points = [[[0], [1]], [[1], [0]]]");
  const std::string table = folder.write("data.txt", "0 1\n1 2\n");
  for (std::vector<std::string> line : std::vector<std::vector<std::string>>{
           {"check", space},
           {"check", surface},
           {"eval", space, "--at", "0"},
           {"eval", surface, "--at", "0:0"},
           {"insert", space, "--at", "1/2"},
           {"matrix", space, "--what", "extraction"},
           {"mesh", surface, "--format", "obj", "--samples", "2"},
           {"plot", space, "--to", "0.01"},
           {"fit", space, "--data", table},
           {"interpolate", table, "--sections", wavy},
           {"sweep", space, "--bits", "53", "--json"},
           {"region", scaled, "--x", "a=1:2", "--y", "b=61:62", "--grid", "2"}}) {
    BOOST_TEST_CONTEXT(line[0] << ' ' << line[1]) {
      const auto is_undecided = [&] {
        const Run run = run_cli(line);
        BOOST_TEST((run.exit_code == 0 || run.exit_code == 3), run.err);
        return run.exit_code == 3 || run.out.find("undecided") != std::string::npos;
      };
      BOOST_TEST(!is_undecided());
      line.insert(line.end(), {"--effort", "0.001"});
      BOOST_TEST(is_undecided());
      line.back() = "0";
      BOOST_TEST(run_cli(line).exit_code == 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(more_solves_a_fit_that_the_usual_does_not) {
  const TempDir folder;
  const std::string lines = folder.write("lines.toml", "knots = [0, 1]\ndegree = 1");
  const std::string close = "0.5 1\n0.5" + std::string(799, '0') + "1 2";
  BOOST_TEST(run_cli({"fit", lines, "--data", "-"}, close).exit_code == 3);
  BOOST_TEST(run_cli({"fit", lines, "--data", "-", "--effort", "4"}, close).exit_code == 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
