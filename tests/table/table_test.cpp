#include <ecspline/table.hpp>

#include <boost/test/unit_test.hpp>

#include <random>
#include <sstream>

namespace ecspline::test {
namespace {

using Readings = std::vector<std::pair<std::string, std::string>>;

/// "x y: 0 1; 2 3;", or the message of the error.
std::string reading(const std::string& bytes, const TableOptions& options = {}) {
  std::istringstream stream(bytes);
  try {
    TableReader table(stream, "t", options);
    std::string text;
    for (const std::string& name : table.names()) {
      text += text.empty() ? name : ' ' + name;
    }
    text += ':';
    for (const TableRow& row : table.rest()) {
      for (const Exact& value : row.values) {
        text += ' ' + value.text();
      }
      text += ';';
    }
    return text;
  } catch (const InputError& error) {
    return error.what();
  }
}

void expect_readings(const Readings& cases, const TableOptions& options = {}) {
  for (const auto& [bytes, expected] : cases) {
    BOOST_TEST_INFO(bytes);
    BOOST_TEST(reading(bytes, options) == expected);
  }
}

void expect_faults(const Readings& cases, const TableOptions& options = {}) {
  for (const auto& [bytes, expected] : cases) {
    const std::string found = reading(bytes, options);
    BOOST_TEST(found.find(expected) != std::string::npos, bytes.substr(0, 60) << " gave " << found);
  }
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xFFU);
    bytes += static_cast<char>(big_endian ? unit & 0xFFU : unit >> 8U);
  }
  return bytes;
}

/// Endless rows, so that a reader that wants the whole text never returns.
class EndlessText : public std::streambuf {
public:
  explicit EndlessText(std::string piece) : piece_(std::move(piece)) {}

private:
  int_type underflow() override {
    setg(piece_.data(), piece_.data(), piece_.data() + piece_.size());
    return traits_type::to_int_type(piece_.front());
  }

  std::string piece_;
};

} // namespace

BOOST_AUTO_TEST_SUITE(tables)

BOOST_AUTO_TEST_CASE(every_way_to_save_a_table_reads_alike) {
  for (const std::string& bytes : std::vector<std::string>{
           "x,y\n0,1.5\n0.25,-2\n", "x;y\r\n0;1,5\r\n0,25;-2\r\n", "x\ty\r0\t1,5\r0,25\t−2",
           "  x     y\n  0   1.5\n 0.25  -2\n", "x y\n0 1,5\n0,25 -2\n",
           "x, y\n0,\t1.5\n.25 , -2.\n", "\"x\",\"y\"\n\"0\",\"1,5\"\n\"0,25\",\"-2\"\n",
           "\xEF\xBB\xBFx,y\n+0,15e-1\n2.5D-1,-2\n\x1A",
           "sep=;\nRun 3, of 2024;;\n;;\nx;y;\n0;1.5;\n\n0.25;-2;\n;;\n",
           "2024 results\nx y\n# first\n0 1.5 # a note\n% second\n1/4 -2\n",
           "# saved by NumPy\n# x y\n0.0e+00 1.5e+00\n2.5e-01 -2.0e+00\n",
           ",x,y\n,0,1.5\n,0.25,-2\n", "x,y\ns,m\n0,1.5\n0.25,-2\n",
           "x y\n[s] [m]\n0 1.5\n0.25 -2\n", "\"A title on\ntwo lines\",\nx,y\n0,1.5\n0.25,-2\n",
           utf16(u"\uFEFFx\ty\r\n0\t1.5\r\n0.25\t-2\r\n", false),
           utf16(u"x,y\n0,1.5\n0.25,-2\n", true)}) {
    expect_readings({{bytes, "x y: 0 1.5; 0.25 -2;"}});
  }
}

BOOST_AUTO_TEST_CASE(numbers_are_exact) {
  expect_readings({{"0.1\n3.14159265358979323846264\n1e-400\n1/3\npi/2\nsqrt(2)",
                    ": 0.1; 3.14159265358979323846264; 1e-400; 1/3; pi/2; sqrt(2);"},
                   {"x,e,pi\n1,2,3", "x e pi: 1 2 3;"}});
}

BOOST_AUTO_TEST_CASE(a_comma_is_never_guessed) {
  expect_readings({{"x\n0,5\n1,5", "x: 0.5; 1.5;"},
                   {"x,y\n0,5\n1,5", "x y: 0 5; 1 5;"},
                   {"0\n0,5\n1", ": 0; 0.5; 1;"},
                   {"0,05\n1,5", ": 0.05; 1.5;"},
                   {"0, 5\n1, 5", ": 0 5; 1 5;"},
                   {"0,5\n1,-5", ": 0 5; 1 -5;"},
                   {"1,250;2", ": 1.25 2;"},
                   {"1,250\t2,5", ": 1.25 2.5;"}});
  expect_readings({{"0,5\n1,5", ": 0 5; 1 5;"}}, {.min_columns = 2});
  expect_faults({{"0,5\n1,5", "row 1, column 1: '0,5' is ambiguous"},
                 {"Measurements\n0,5\n1,5", "row 2, column 1: '0,5' is ambiguous"},
                 {"x\n1,250\n2,500", "'1,250' is ambiguous"},
                 {"1\t1,250", "row 1, column 2: '1,250' is ambiguous"},
                 {"1.250;2", "'1.250' is ambiguous"},
                 {"0,5;1.250", "the decimal mark of this table is ','"},
                 {"x,y\n0,5,1,5", "the header has 2 names, but the rows have 4 cells"},
                 {"x,y\n0,1\n1,2\n1,5,2", "row 4, column 3: the row has 3 cells"}});
}

BOOST_AUTO_TEST_CASE(a_fault_names_its_row_and_column) {
  expect_faults({{"x,y\n\n0,1\n1,abc", "t:4: row 4, column 2: 'abc' is not a number"},
                 {"0,NaN\n1,2.5", "row 1, column 2: 'NaN' is not a finite number"},
                 {"O.5,1\n1,2.5", "row 1, column 1: 'O.5' is not a number"},
                 {"1..5\n2\n3", "row 1, column 1"},
                 {"x\nabout 1\n2", "row 2, column 1"},
                 {"x,y\n#N/A,1\n1,2", "row 2, column 1: '#N/A'"},
                 {"x\n1\n#DIV/0!\n2", "row 3, column 1"},
                 {"x\ty\n\t1\n1\t2", "row 2, column 1: the cell is empty"},
                 {"x,y\n0,1\n2,3\n4", "row 4, column 2: the cell is empty"},
                 {"0\n2024-01-05", "'2024-01-05' is not a number"},
                 {"0\n(1.5)", "'(1.5)' is not a number"},
                 {"0\n2e", "'2e' is not a number"},
                 {"0\nlog(-1)", "row 2, column 1: 'log(-1)' is not defined"},
                 {"0\n1/0", "division by zero"},
                 {"0;1\n1;1.234,5", "no separator of thousands"},
                 {",x,y\n0,0.5,1\n1,1.5,2", "without the index"},
                 {"x,y\n0,\"1\n1,2", "t:2: a quote that opens in this row is never closed"},
                 {"x,y\n", "no row starts with a number"},
                 {"\n# nothing\n", "the table is empty"},
                 {std::string("1\n2\0\n", 5), "t:2: this is not a text file"},
                 {"1\n1e999999999", "100000 digits"}});
  expect_faults({{"x\n1\n2", "at least 2 are needed"}}, {.min_columns = 2});
}

BOOST_AUTO_TEST_CASE(too_many_title_rows_are_named_as_the_fault) {
  std::string titles;
  for (int row = 1; row < 1000; ++row) {
    titles += "A long title\n";
  }
  BOOST_TEST(reading(titles + "0,1,2\n").ends_with(" 0 1 2;"));
  expect_faults({{titles + "One more\n0,1,2\n", "the numbers must begin by row 1000"}});
}

BOOST_AUTO_TEST_CASE(a_long_table_can_be_cancelled) {
  std::string text;
  for (int row = 0; row < 40'000; ++row) {
    text += "1 2\n";
  }
  std::istringstream stream(text);
  bool cancelled = false;
  TableReader table(stream, "t", {.monitor = {.cancelled = [&] { return cancelled; }}});
  cancelled = true;
  BOOST_CHECK_THROW(static_cast<void>(table.rest()), Cancelled);
}

BOOST_AUTO_TEST_CASE(later_columns_may_hold_text) {
  expect_readings({{"x,note\n0,left end\n1,\"a, b\"\n2", "x: 0; 1; 2;"},
                   {"0 left end\n1 right", ": 0; 1;"},
                   {"x,y,note\n0,1\n2,3", "x: 0; 2;"}},
                  {.max_columns = 1});
}

BOOST_AUTO_TEST_CASE(columns_are_found_in_any_letter_case) {
  std::istringstream stream("Title\nX,y,Y, Weight\n0,1,2,3\n");
  TableReader table(stream, "t");
  BOOST_TEST((table.column("weight") == 3U));
  BOOST_TEST(!table.column("derivative").has_value());
  BOOST_CHECK_THROW(static_cast<void>(table.column("y")), InputError);
  BOOST_TEST(table.place(table.rest().front(), 3).key == "row 3, column 4");
}

BOOST_AUTO_TEST_CASE(characters_and_line_ends_may_straddle_blocks) {
  std::mt19937 random(1);
  std::string bytes;
  std::string expected = ":";
  for (int row = 0; row < 20'000; ++row) {
    const std::string digits = std::to_string(1 + random() % 100'000);
    bytes += "−" + digits + "\r\n";
    expected += " -" + digits + ';';
  }
  BOOST_TEST((reading(bytes) == expected));
  expect_faults({{bytes + "end", "row 20001, column 1"}});
}

BOOST_AUTO_TEST_CASE(an_endless_table_streams_and_an_endless_row_is_refused) {
  EndlessText rows("0.5;2\n");
  std::istream stream(&rows);
  TableReader table(stream, "t");
  for (std::size_t number = 1; number <= 3000; ++number) {
    BOOST_REQUIRE(table.next().value_or(TableRow{}).number == number);
  }
  EndlessText digits(std::string(4096, '7'));
  std::istream row(&digits);
  BOOST_CHECK_EXCEPTION(TableReader(row, "t"), InputError, [](const InputError& error) {
    return error.cause().find("the limit is 1 MiB") != std::string::npos;
  });
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
