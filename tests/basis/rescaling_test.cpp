// Knots times 10^k and control points times 10^j, under the commands.

#include "basis/support.hpp"
#include "support/process.hpp"

#include <ecspline/surface.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace ecspline::test {
namespace {

struct Scaled {
  /// In t/S, where S is the unit of the knots.
  const char* section;
  int k = 0;
  int j = 0;

  [[nodiscard]] std::string knots(std::string_view more) const {
    return fmt::format("knots = [0, '1e{0}', '2.5e{0}']\nsections = '{1}'\n{2}\n", k,
                       fmt::format(fmt::runtime(section), fmt::format("(t/1e{})", k)), more);
  }
  [[nodiscard]] std::string curve() const {
    return knots("multiplicities = 1") +
           fmt::format("[parameters]\nb = 1\n[connections]\n"
                       "default = [[1], [0, 1], [0, 'b/1e{0}', 1]]\n[curve]\npoints = [[0, 0], "
                       "['1e{1}', '2e{1}'], ['3e{1}', '3e{1}'], ['4e{1}', '1e{1}'], ['6e{1}', 0]]",
                       k, j);
  }
  [[nodiscard]] std::string surface() const {
    return "[u]\n" + knots("") +
           fmt::format(
               "[v]\nknots = [0, 1]\ndegree = 1\n[surface]\npoints = ["
               "[[0, 0, 0], [0, '1e{0}', 0]], [['1e{0}', 0, '1e{0}'], ['1e{0}', '1e{0}', 0]], "
               "[['2e{0}', 0, 0], ['2e{0}', '1e{0}', 0]], [['3e{0}', 0, 0], ['3e{0}', '1e{0}', "
               "0]]]",
               j);
  }
  [[nodiscard]] std::string place() const { return fmt::format("1.3e{}", k); }
};

/// Both extremes, and seeded scales in between.
std::vector<Scaled> scaled_spaces(unsigned seed) {
  constexpr std::array sections{"1, t, cos{0}, sin{0}", "1, t, t^2, t^3",
                                "1, t, cosh(4*{0}), sinh(4*{0})", "1, t, t^2, 1/(1 + {0})"};
  RandomSpaces random(seed);
  std::vector<Scaled> spaces{
      {sections[0], 400, -400}, {sections[0], -400, 400}, {sections[1], 0, -400}};
  for (std::size_t n = 0; n < 8; ++n) {
    spaces.push_back({sections.at(n % 4), random.between(-400, 400), random.between(-400, 400)});
  }
  return spaces;
}

std::string output_of(std::vector<std::string> arguments, const std::string& file) {
  arguments.insert(arguments.begin() + 1, "-");
  const Run run = run_cli(arguments, file);
  BOOST_TEST_REQUIRE(run.exit_code == 0, run.err);
  return run.out;
}

std::vector<std::string> fields_of(const std::string& line, char separator) {
  std::vector<std::string> fields;
  std::istringstream stream(line);
  for (std::string field; std::getline(stream, field, separator);) {
    fields.push_back(field);
  }
  return fields;
}

/// To 14 digits of its own.
void expect_scaled(const Exact& found, const Exact& plain, int exponent) {
  const MpInterval back = interval(found) * interval(Exact(fmt::format("1e{}", -exponent)));
  BOOST_TEST(magnitude(back - interval(plain)) <= 1e-14 * magnitude(interval(plain)),
             found.text() << " against " << plain.text());
}

/// Whether a command that draws in doubles ran. If not, it must say why, and have a reason.
bool draws(const Run& run, const Scaled& scaled) {
  if (run.exit_code == 0) {
    return true;
  }
  BOOST_TEST(run.exit_code == 2, run.err);
  BOOST_TEST(run.out.empty());
  BOOST_TEST((says("double")(Error(run.err)) || says("draw")(Error(run.err))), run.err);
  BOOST_TEST(std::max(std::abs(scaled.k), std::abs(scaled.j)) > 250, run.err);
  return false;
}

/// The part of its bounding box that lies under the first line of a picture. Labels of another
/// length move and stretch the line, but leave this as it is.
double share_below(const std::string& picture, const std::string& what) {
  const std::size_t path = picture.find(what == "curve" ? "class=\"curve\"" : "class=\"function");
  std::istringstream numbers(picture.substr(picture.find("d=\"M", path) + 4));
  std::vector<double> across;
  std::vector<double> down;
  char comma = 0;
  for (double x = 0, y = 0; numbers >> x >> comma >> y;) {
    across.push_back(x);
    down.push_back(y);
  }
  BOOST_REQUIRE(!down.empty());
  const auto [top, bottom] = std::ranges::minmax(down);
  double area = 0;
  for (std::size_t n = 1; n < across.size(); ++n) {
    area += (across[n] - across[n - 1]) * (bottom - (down[n] + down[n - 1]) / 2);
  }
  return area / (bottom - top) / (across.back() - across.front());
}

} // namespace

BOOST_AUTO_TEST_SUITE(rescaling)

BOOST_AUTO_TEST_CASE(verdicts_and_ranges_stay) {
  for (const Scaled& scaled : scaled_spaces(1)) {
    BOOST_TEST_INFO_SCOPE(scaled.curve());
    BOOST_TEST(run_cli({"check", "-"}, scaled.curve()).exit_code == 0);
    BOOST_TEST(run_cli({"check", "-", "--set", "b=-40"}, scaled.curve()).exit_code == 1);
    const auto range = [](const Scaled& space) {
      return nlohmann::json::parse(
          output_of({"range", "--param", "b", "--digits", "8", "--json"}, space.curve()));
    };
    const nlohmann::json found = range(scaled);
    nlohmann::json expected = range({scaled.section});
    // A closed form is shown only if it comes cheaply, which huge coefficients may prevent.
    if (!found.at("min").contains("closed_form")) {
      expected.at("min").erase("closed_form");
    }
    BOOST_TEST(found == expected);
  }
}

BOOST_AUTO_TEST_CASE(values_scale) {
  struct Quantity {
    std::vector<std::string> options;
    /// The powers of the unit of the knots, and of that of the points.
    int of_knots;
    int of_points;
    bool needs_bernstein_basis = false;
  };
  const std::vector<Quantity> quantities{
      {{"--what", "basis"}, 0, 0},           {{"--derivative", "3"}, -3, 0},
      {{"--what", "transition"}, 0, 0},      {{"--what", "weights"}, -1, 0, true},
      {{"--what", "canonical"}, 0, 0, true}, {{"--what", "curve", "--derivative", "1"}, -1, 1},
      {{"--what", "curvature"}, 0, -1},      {{"--what", "length"}, 0, 1},
      {{"--what", "integral"}, 1, 0}};
  for (const Scaled& scaled : scaled_spaces(2)) {
    for (const Quantity& quantity : quantities) {
      BOOST_TEST_INFO_SCOPE(quantity.options[1] << " of " << scaled.curve());
      const auto row = [&](const Scaled& space) {
        std::vector<std::string> arguments{"eval", "--at", space.place()};
        arguments.insert(arguments.end(), quantity.options.begin(), quantity.options.end());
        const std::string file = quantity.needs_bernstein_basis ? space.knots("") : space.curve();
        return fields_of(fields_of(output_of(arguments, file), '\n').at(1), ',');
      };
      const std::vector<std::string> found = row(scaled);
      const std::vector<std::string> plain = row({scaled.section});
      for (std::size_t c = 1; c < plain.size(); ++c) {
        expect_scaled(found.at(c), plain[c],
                      quantity.of_knots * scaled.k + quantity.of_points * scaled.j);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(inserted_points_scale) {
  for (const Scaled& scaled : scaled_spaces(3)) {
    BOOST_TEST_INFO_SCOPE(scaled.curve());
    const auto points = [](const Scaled& space) {
      const std::string curve = output_of({"insert", "--at", space.place()}, space.curve());
      const std::string surface = output_of({"insert", "--at-u", space.place()}, space.surface());
      ExactRows all = Space::from_text(curve).points();
      for (const ExactRows& line : Surface::from_text(surface).points()) {
        all.insert(all.end(), line.begin(), line.end());
      }
      return all;
    };
    const ExactRows found = points(scaled);
    const ExactRows plain = points({scaled.section});
    for (std::size_t n = 0; n < plain.size(); ++n) {
      for (std::size_t c = 0; c < plain[n].size(); ++c) {
        expect_scaled(found.at(n).at(c), plain[n][c], scaled.j);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(critical_lengths_scale_or_the_search_ends_short) {
  RandomSpaces random(4);
  for (const int k : {-400, 400, random.between(-400, -20), random.between(-19, 17),
                      random.between(-19, 17), random.between(18, 400)}) {
    const Run run = run_cli({"critical-length", fmt::format("1, cos(x/1e{0}), sin(x/1e{0})", k),
                             "--digits", std::to_string(8 + std::max(0, -k)), "--json"});
    BOOST_TEST_INFO_SCOPE(k << ": " << run.out << run.err);
    const nlohmann::json end = nlohmann::json::parse(run.out).at("design");
    const auto gap = [&](const char* side) {
      return sign(interval(Exact(fmt::format("pi*1e{} - {}", k, end.at(side).get<std::string>()))));
    };
    BOOST_TEST((gap("lower") == detail::Sign::positive));
    BOOST_TEST((end.at("kind") == "threshold" ? gap("upper") == detail::Sign::negative : k > 17));
  }
}

BOOST_AUTO_TEST_CASE(meshes_scale_or_are_refused) {
  for (const Scaled& scaled : scaled_spaces(5)) {
    BOOST_TEST_INFO_SCOPE(scaled.surface());
    const std::vector<std::string> arguments{"mesh", "-", "--samples", "4,2", "--format", "obj"};
    const Run run = run_cli(arguments, scaled.surface());
    if (!draws(run, scaled)) {
      continue;
    }
    const auto found = fields_of(run.out, '\n');
    const auto plain = fields_of(run_cli(arguments, Scaled{scaled.section}.surface()).out, '\n');
    BOOST_REQUIRE_EQUAL(found.size(), plain.size());
    for (std::size_t n = 0; n < plain.size(); ++n) {
      const bool is_vertex = plain[n].starts_with("v ");
      const MpInterval unit = interval(Exact(fmt::format("1e{}", is_vertex ? scaled.j : 0)));
      for (std::size_t c = 1; c <= 3 && (is_vertex || plain[n].starts_with("vn ")); ++c) {
        BOOST_TEST(close(interval(Exact(fields_of(found[n], ' ').at(c))) / unit,
                         interval(Exact(fields_of(plain[n], ' ').at(c))), 12));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(pictures_keep_their_shape_or_are_refused) {
  for (const Scaled& scaled : scaled_spaces(6)) {
    for (const char* what : {"basis", "curve"}) {
      BOOST_TEST_INFO_SCOPE(what << " of " << scaled.curve());
      const Run run = run_cli({"plot", "-", "--what", what}, scaled.curve());
      if (draws(run, scaled)) {
        const double plain =
            share_below(output_of({"plot", "--what", what}, Scaled{scaled.section}.curve()), what);
        BOOST_TEST(std::abs(share_below(run.out, what) - plain) < 0.003);
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
