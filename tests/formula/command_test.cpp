// The commands `conditions` and `formulas`, and what the docs show of them.
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/process.hpp"

#include <ecspline/check.hpp>

#include <boost/test/unit_test.hpp>

#include <sstream>

namespace ecspline::test {
namespace {

bool can_derive(boost::unit_test::test_unit_id /*unit*/) {
  return decides_exact_ties();
}

struct CodeBlock {
  std::string language;
  std::string text;
};

std::vector<CodeBlock> code_blocks(const std::string& page) {
  std::istringstream lines(read_file(example_path("../../" + page)));
  std::vector<CodeBlock> blocks;
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) {
        blocks.push_back({line.substr(3), ""});
      }
    } else if (inside) {
      blocks.back().text.append(line).push_back('\n');
    }
  }
  return blocks;
}

/// Those after the name of the program.
std::vector<std::string> typed_words(const std::string& line) {
  std::istringstream text(
      line.substr(line.find(line.starts_with("$ ./dev") ? "run " : "ecspline ")));
  std::vector<std::string> words;
  std::string word;
  for (text >> word; text >> word;) {
    words.push_back(word.starts_with("docs/") ? example_path("../../" + word) : word);
  }
  return words;
}

} // namespace

BOOST_AUTO_TEST_CASE(without_flint_the_commands_say_so, *boost::unit_test::label("ties")) {
  for (const char* const command : {"conditions", "formulas"}) {
    const Run run = run_cli({command, example_path("beta-cubic.toml")});
    BOOST_TEST(run.exit_code == (decides_exact_ties() ? 0 : 3));
    BOOST_TEST((run.err.find("FLINT") == std::string::npos) == decides_exact_ties());
  }
}

BOOST_AUTO_TEST_SUITE(formula_commands, *boost::unit_test::precondition(can_derive))

BOOST_AUTO_TEST_CASE(the_page_of_theorems_is_what_the_command_derives) {
  const std::vector<CodeBlock> blocks = code_blocks("docs/theorems.md");
  BOOST_TEST_REQUIRE((blocks.size() >= 20 && blocks.size() % 2 == 0));
  for (std::size_t k = 0; k < blocks.size(); k += 2) {
    BOOST_TEST(run_cli({"conditions", "-"}, blocks[k].text).out == blocks[k + 1].text);
  }
}

BOOST_AUTO_TEST_CASE(the_sessions_in_the_docs_are_true) {
  for (const char* const page : {"README.md", "docs/formulas.md"}) {
    int sessions = 0;
    for (const CodeBlock& block : code_blocks(page)) {
      if (block.language == "console") {
        const std::size_t end = block.text.find('\n');
        const std::string printed = run_cli(typed_words(block.text.substr(0, end))).out;
        // A line of dots stands for the lines before those that are shown.
        const std::size_t dots = block.text.find("\n...\n");
        BOOST_TEST((dots == end ? printed.ends_with(block.text.substr(end + 4))
                                : printed == block.text.substr(end + 1)),
                   printed);
        ++sessions;
      }
    }
    BOOST_TEST(sessions > 0);
  }
}

BOOST_AUTO_TEST_CASE(json_has_ends_only_for_one_interval_of_one_parameter) {
  BOOST_TEST(
      run_cli({"conditions", example_path("beta-cubic.toml"), "--json"}).out ==
      R"({"free": ["beta"], "assuming": [], "sections": "proved", "conditions": ["beta + 4"], )"
      R"("min": "-4", "max": null})"
      "\n");
  const std::string moving = example_path("moving-knot.toml");
  BOOST_TEST(!parse_json(run_cli({"conditions", moving, "--json"}).out).has("min"));
  BOOST_TEST(!parse_json(run_cli({"conditions", moving, "--free", "k", "--json"}).out).has("min"));
  const Json one =
      parse_json(run_cli({"conditions", moving, "--free", "b", "--set", "k=1/2", "--json"}).out);
  BOOST_TEST(one["min"].text == "-8");
  BOOST_TEST(run_cli({"conditions", moving, "--free", ""}).out == "suitable\n");
  BOOST_TEST(run_cli({"conditions", moving, "--free", "", "--set", "k=1/2"}).out ==
             "not suitable\n");
}

BOOST_AUTO_TEST_CASE(json_of_a_basis_counts_from_one) {
  BOOST_TEST(run_cli({"formulas", "-", "--json"}, "knots = [0, 1]\ndegree = 1").out ==
             R"({"free": [], "intervals": [{"from": "0", "to": "1", "first": 1, )"
             R"("functions": ["1 - t", "t"]}]})"
             "\n");
}

BOOST_AUTO_TEST_CASE(the_basis_of_an_unsuitable_space_comes_with_a_warning) {
  const Run run =
      run_cli({"formulas", example_path("beta-cubic.toml"), "--free", "", "--set", "beta=-5"});
  BOOST_TEST((run.exit_code == 1 && !run.out.empty() && !run.err.empty()));
}

BOOST_AUTO_TEST_CASE(a_surface_has_the_conditions_and_bases_of_both_directions) {
  const std::string cubics = "knots = [0, 1, 2]\ndegree = 3\nconnections.R1 = [[1], [0, 1], "
                             "[0, 0, 1], [0, 0, ";
  const std::string surface =
      "[parameters]\nb = 0\n[u]\n" + cubics + "'b', 1]]\n[v]\n" + cubics + "'-2*b', 1]]";
  BOOST_TEST(run_cli({"conditions", "-"}, surface).out == "suitable exactly when -4 < b < 2\n");
  const Json bases = parse_json(run_cli({"formulas", "-", "--json"}, surface).out);
  BOOST_TEST(bases["v"]["intervals"].items.size() == 2U);
}

BOOST_AUTO_TEST_CASE(bad_options_and_limits_leave_no_output) {
  const TempDir folder;
  const std::string file = example_path("beta-spline.toml");
  for (const char* const command : {"conditions", "formulas"}) {
    const Run unknown = run_cli({command, file, "--free", "b1,b3"});
    BOOST_TEST((unknown.exit_code == 2 && unknown.err.find("'b3'") != std::string::npos));
    BOOST_TEST(run_cli({command, file, "--latex", "--json"}).exit_code == 2);
    BOOST_TEST(run_cli({command, file, "--effort", "0"}).exit_code == 2);
    BOOST_TEST(run_cli({command, file, "-o", folder.path("text.tex")}).exit_code == 2);
    BOOST_TEST(run_cli({command, file, "--latex", "-o", folder.path("a.tex")}).exit_code == 0);
  }
  BOOST_TEST(folder.names() == std::vector<std::string>{"a.tex"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
