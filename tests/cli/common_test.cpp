// The pieces that the commands share, called directly.
#include "cli/arguments.hpp"
#include "cli/csv.hpp"
#include "cli/interrupt.hpp"
#include "cli/json.hpp"
#include "cli/output.hpp"
#include "support/files.hpp"

#include <boost/test/unit_test.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <limits>
#include <random>

namespace ecspline::cli {
namespace {

Arguments output_to(const std::string& path) {
  Arguments arguments;
  arguments.add("--output", path);
  return arguments;
}

} // namespace

BOOST_AUTO_TEST_SUITE(command_line_pieces)

BOOST_AUTO_TEST_CASE(integers_are_strict) {
  const IntegerRange range{.min = -5, .max = 100};
  BOOST_TEST(parse_integer("--n", "-5", range) == -5);
  BOOST_TEST(parse_integer("--n", "+100", range) == 100);
  BOOST_TEST(parse_integer("--n", "010", range) == 10);
  for (const char* text : {"", "-6", "101", "1.0", "1e1", "0x10", "+-1", "1 2", "4294967297"}) {
    BOOST_CHECK_THROW(parse_integer("--n", text, range), InputError);
  }
}

BOOST_AUTO_TEST_CASE(lists_pairs_and_choices) {
  BOOST_TEST((split("-1, pi/2,", ',') == std::vector<std::string>{"-1", "pi/2", ""}));
  BOOST_TEST(split_pair("--on", "-1 : 2", ':', "C:D").second == "2");
  for (const char* text : {"1", "1:", ":2", "1:2:3"}) {
    BOOST_CHECK_THROW(split_pair("--on", text, ':', "C:D"), InputError);
  }
  Arguments arguments;
  BOOST_TEST(arguments.choice("--side", {"right", "left"}) == "right");
  arguments.add("--side", "left");
  BOOST_TEST(arguments.choice("--side", {"right", "left"}) == "left");
  BOOST_CHECK_THROW(static_cast<void>(arguments.choice("--side", {"up", "down"})), InputError);
}

BOOST_AUTO_TEST_CASE(csv_keeps_text_as_text) {
  BOOST_TEST(csv_row({"-1", "", "a,b", "a\"b", "a\nb"}) == "-1,,\"a,b\",\"a\"\"b\",\"a\nb\"\n");
  BOOST_TEST(csv_text("a-b") == "a-b");
  BOOST_TEST(csv_text("").empty());
  for (const std::string formula : {"=1", "+1", "-a", "@a", "\ta", " =1"}) {
    BOOST_TEST(csv_text(formula) == "'" + formula);
  }
}

BOOST_AUTO_TEST_CASE(json_is_valid_for_any_value) {
  const Json value = Json::object({{"text", "\"\n\xff"},
                                   {"absent", std::nullopt},
                                   {"list", Json::array({1, true, 0.5, Json()})},
                                   {"nan", std::numeric_limits<double>::quiet_NaN()}});
  BOOST_TEST(value.line() ==
             "{\"text\": \"\\\"\\n\uFFFD\", \"list\": [1, true, 0.5, null], \"nan\": null}\n");
}

BOOST_AUTO_TEST_CASE(output_appears_whole_and_only_when_finished) {
  const test::TempDir folder;
  const std::string path = folder.path("out");
  std::mt19937 random(1);
  std::string expected;
  Output output(output_to(path), Format::text);
  for (char letter = 'a'; letter <= 'z'; ++letter) {
    const std::string piece(random() % (1U << (random() % 19)), letter);
    output.write(piece);
    expected += piece;
  }
  BOOST_TEST(access(path.c_str(), F_OK) != 0);
  output.finish("end");
  BOOST_TEST((test::read_file(path) == expected + "end"));
  BOOST_TEST(folder.names().size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_signal_leaves_no_file) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const test::TempDir folder;
    const pid_t child = fork();
    BOOST_TEST_REQUIRE(child >= 0);
    if (child == 0) {
      std::signal(number, SIG_DFL);
      install_interrupt_handlers();
      Output output(output_to(folder.path("out")), Format::text);
      output.write(std::string(1 << 20, 'x'));
      if (folder.names().size() == 1) {
        std::raise(number);
      }
      _exit(0);
    }
    int status = 0;
    BOOST_TEST_REQUIRE(waitpid(child, &status, 0) == child);
    BOOST_TEST((WIFSIGNALED(status) && WTERMSIG(status) == number));
    BOOST_TEST(folder.names().empty());
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::cli
