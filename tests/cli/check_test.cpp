// `ecspline check`, and through it the usage, input and output that all commands share.
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/process.hpp"

#include <ecspline/check.hpp>

#include <boost/test/unit_test.hpp>

#include <filesystem>

namespace ecspline::test {
namespace {

namespace fs = std::filesystem;

const std::string suitable = example_path("mixed-suitable.toml");
const std::string unsuitable = example_path("mixed-unsuitable.toml");
const std::string beta_cubic = example_path("beta-cubic.toml");

bool mentions(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

void expect_refusal(const Run& run, std::string_view part) {
  BOOST_TEST_CONTEXT("expected '" << part << "' in: " << run.err) {
    BOOST_TEST(run.exit_code == 2);
    BOOST_TEST(run.out.empty());
    BOOST_TEST(mentions(run.err, part));
  }
}

/// Runs a shell script in which $0 is the command, $1 a suitable space and $2 `folder`.
Run run_script(const std::string& script, const TempDir& folder) {
  return run_program({"sh", "-c", script, cli_path(), suitable, folder.path()});
}

} // namespace

BOOST_AUTO_TEST_SUITE(check_command)

BOOST_AUTO_TEST_CASE(text_starts_with_the_verdict) {
  const Run good = run_cli({"check", suitable});
  BOOST_TEST(good.exit_code == 0);
  BOOST_TEST(good.out == "suitable for design (proved with double-precision intervals)\n");
  BOOST_TEST(good.err.empty());

  const Run bad = run_cli({"check", unsuitable});
  BOOST_TEST(bad.exit_code == 1);
  BOOST_TEST(bad.out.starts_with("not suitable for design (proved with double-precision intervals)"
                                 ". It fails between x = 5.3 and x = 10.1: lower the smoothness"));
  const std::string evidence = bad.out.substr(bad.out.find('\n') + 1);
  BOOST_TEST(evidence.starts_with("At level 0 on interval 2"));
  BOOST_TEST(mentions(evidence, "-0.0125154"));
}

BOOST_AUTO_TEST_CASE(json_of_a_suitable_space_has_no_reason) {
  BOOST_TEST(run_cli({"check", "--json", suitable}).out ==
             "{\"verdict\": \"suitable\", \"arithmetic\": \"double\", \"bits\": 53, "
             "\"method\": \"crossings\"}\n");
}

BOOST_AUTO_TEST_CASE(the_method_can_be_chosen) {
  for (const std::string method : {"levels", "crossings", "both"}) {
    const auto run =
        run_cli({"check", "--json", "--method", method, example_path("mixed-unsuitable.toml")});
    BOOST_TEST(run.exit_code == 1);
    BOOST_TEST(parse_json(run.out)["method"].text == method);
    BOOST_TEST(parse_json(run.out)["reason"]["interval"].integer() == 2);
  }
  BOOST_TEST(mentions(run_cli({"check", "--method", "both", suitable}).out, "proved twice"));
  BOOST_TEST(run_cli({"check", "--method", "fast", suitable}).exit_code == 2);
}

BOOST_AUTO_TEST_CASE(json_locates_and_encloses_the_failure) {
  const Run run = run_cli({"check", unsuitable, "--json"});
  BOOST_TEST(run.exit_code == 1);
  const Json result = parse_json(run.out);
  BOOST_TEST(result["verdict"].text == "not_suitable");
  const Json& reason = result["reason"];
  BOOST_TEST(reason["kind"].text == "coefficient");
  BOOST_TEST(reason["level"].integer() == 0);
  BOOST_TEST(reason["interval"].integer() == 2);
  BOOST_TEST(reason["row"].integer() == 1);
  BOOST_TEST(reason["column"].integer() == 0);
  BOOST_TEST(reason["function"].integer() == 2);
  BOOST_TEST(reason["quantity"].text == "entry");
  BOOST_TEST(!reason["message"].text.empty());
  BOOST_TEST((reason["lower"].kind == Json::Kind::string));
  const long double entry = -0.0125154035260347817457L;
  BOOST_TEST(std::stold(reason["lower"].text) <= entry);
  BOOST_TEST(std::stold(reason["upper"].text) >= entry);
  BOOST_TEST(std::stold(reason["upper"].text) < 0);
}

BOOST_AUTO_TEST_CASE(set_is_exact_and_the_last_one_wins) {
  const Run tie = run_cli({"check", beta_cubic, "--set", "beta=-4", "--json"});
  BOOST_TEST(tie.exit_code == 1);
  BOOST_TEST(parse_json(tie.out)["arithmetic"].text == "exact");
  BOOST_TEST(run_cli({"check", "--set", "beta=-3.99999999999999999999", beta_cubic}).exit_code ==
             0);
  BOOST_TEST(run_cli({"check", beta_cubic, "--set=beta = -5", "--set", "beta=-pi"}).exit_code == 0);
}

BOOST_AUTO_TEST_CASE(too_few_bits_give_undecided) {
  const Run run = run_cli({"check", example_path("beta-cycloidal.toml"), "--json", "--max-bits",
                           "64", "--set", "beta=-2*cot(1/2)+1e-100"});
  BOOST_TEST(run.exit_code == 3);
  const Json result = parse_json(run.out);
  BOOST_TEST(result["verdict"].text == "undecided");
  BOOST_TEST(result["reason"]["kind"].text == "precision");
}

BOOST_AUTO_TEST_CASE(version_tells_whether_ties_are_decided, *boost::unit_test::label("ties")) {
  const Run run = run_cli({"--version"});
  BOOST_TEST(run.exit_code == 0);
  BOOST_TEST(run.out.starts_with("ecspline " + std::string(version())));
  BOOST_TEST(mentions(run.out, decides_exact_ties() ? "with Calcium" : "without Calcium"));
  const Run tie =
      run_cli({"check", example_path("beta-cycloidal.toml"), "--set", "beta=-2*cot(1/2)"});
  BOOST_TEST(tie.exit_code == (decides_exact_ties() ? 1 : 3));
}

BOOST_AUTO_TEST_CASE(help_is_everywhere) {
  const Run general = run_cli({"--help"});
  BOOST_TEST(general.exit_code == 0);
  BOOST_TEST(mentions(general.out, "check"));
  const Run help = run_cli({"check", "--help"});
  BOOST_TEST(help.exit_code == 0);
  BOOST_TEST(mentions(help.out, "--max-bits N"));
  BOOST_TEST(run_cli({"help", "check"}).out == help.out);
}

BOOST_AUTO_TEST_CASE(bad_usage_names_the_cause) {
  expect_refusal(run_cli({}), "no command");
  expect_refusal(run_cli({"chek"}), "unknown command 'chek'");
  expect_refusal(run_cli({"check"}), "FILE");
  expect_refusal(run_cli({"check", suitable, "extra"}), "extra");
  expect_refusal(run_cli({"check", suitable, "--jsn"}), "--jsn");
  expect_refusal(run_cli({"check", suitable, "--max-bits"}), "--max-bits");
  expect_refusal(run_cli({"check", suitable, "--max-bits", "-pi"}), "got '-pi'");
  expect_refusal(run_cli({"check", suitable, "--max-bits=64", "--max-bits=65"}), "more than once");
  expect_refusal(run_cli({"check", beta_cubic, "--set", "beta"}), "NAME=VALUE");
  expect_refusal(run_cli({"check", beta_cubic, "--set", "beta=1+"}), "--set beta");
  expect_refusal(run_cli({"check", beta_cubic, "--set", "bta=1"}), "beta'");
}

BOOST_AUTO_TEST_CASE(reads_standard_input) {
  BOOST_TEST(run_cli({"check", "-"}, read_file(suitable)).exit_code == 0);
  BOOST_TEST(run_cli({"check", "-", "--set", "beta=-5"}, read_file(beta_cubic)).exit_code == 1);
  expect_refusal(run_cli({"check", "-"}), "<stdin>");
}

BOOST_AUTO_TEST_CASE(bad_files_name_the_place) {
  const TempDir folder;
  const std::string file = folder.write("bad.toml", "sections = \"1, x\"\nknots = [1, 0]\n");
  expect_refusal(run_cli({"check", file, "--json"}), file + ":2: knots");
  expect_refusal(run_cli({"check", folder.path("absent.toml")}), "absent.toml");
  expect_refusal(run_cli({"check", folder.path()}), folder.path());
}

BOOST_AUTO_TEST_CASE(output_replaces_a_file_and_keeps_links_and_permissions) {
  const TempDir folder;
  const std::string target = folder.write("target", "old");
  const fs::perms permissions = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(target, permissions);
  fs::create_symlink("target", folder.path("link"));

  const Run run = run_cli({"check", unsuitable, "-o", folder.path("link")});
  BOOST_TEST(run.exit_code == 1);
  BOOST_TEST(run.out.empty());
  BOOST_TEST(read_file(target) == run_cli({"check", unsuitable}).out);
  BOOST_TEST(fs::is_symlink(folder.path("link")));
  BOOST_TEST((fs::status(target).permissions() == permissions));
  BOOST_TEST(folder.names().size() == 2U);
}

BOOST_AUTO_TEST_CASE(output_reaches_streams_and_pipes) {
  const TempDir folder;
  const std::string verdict = run_cli({"check", suitable}).out;
  BOOST_TEST(run_cli({"check", suitable, "-o", "-"}).out == verdict);
  BOOST_TEST(run_cli({"check", suitable, "-o", "/dev/stderr"}).err == verdict);
  BOOST_TEST(run_script(R"(echo a; "$0" check "$1" -o /dev/stdout; echo b)", folder).out ==
             "a\n" + verdict + "b\n");
  BOOST_TEST(run_script(R"(cd "$2"; mkfifo p; cat p & "$0" check "$1" -o p; wait)", folder).out ==
             verdict);
}

BOOST_AUTO_TEST_CASE(a_failed_write_is_an_error_and_keeps_the_old_file) {
  const TempDir folder;
  expect_refusal(run_cli({"check", suitable, "-o", folder.path("no/folder")}), "cannot write");
  expect_refusal(run_cli({"check", suitable, "-o", folder.path()}), "cannot write");
  expect_refusal(run_script(R"("$0" check "$1" >/dev/full)", folder), "No space left");

  const std::string old = folder.write("old", "old");
  BOOST_TEST(run_script(R"(ulimit -f 0; "$0" check "$1" -o "$2/old")", folder).exit_code == 2);
  expect_refusal(run_cli({"check", beta_cubic, "--set", "beta=log(0)", "-o", old}), "error");
  BOOST_TEST(read_file(old) == "old");
  BOOST_TEST(folder.names().size() == 1U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
