// operator<< prints every value and enum.
#include "multiprecision/types.hpp"

#include <iomanip>
#include <sstream>

namespace ecspline::test {
namespace {

template <class... Values>
std::string shown(const Values&... values) {
  std::ostringstream out;
  ((out << values << ' '), ...);
  std::string text = out.str();
  text.pop_back();
  return text;
}

} // namespace

namespace older_printer {

std::ostream& operator<<(std::ostream& out, Side /*side*/) {
  return out << "own side, ";
}
template <class Enum>
requires std::is_enum_v<Enum> std::ostream& operator<<(std::ostream& out, Enum /*value*/) {
  return out << "own enum";
}

BOOST_AUTO_TEST_CASE(a_programs_own_printers_win) {
  std::ostringstream out;
  out << Side::left << Verdict::suitable;
  BOOST_TEST(out.str() == "own side, own enum");
}

} // namespace older_printer

BOOST_AUTO_TEST_SUITE(printing)

BOOST_AUTO_TEST_CASE(enums_print_their_names) {
  BOOST_TEST(shown(Verdict::not_suitable, Arithmetic::exact, ReasonKind::singular, Method::both,
                   EndKind::limit, Interior::proved, PointVerdict::invalid) ==
             "not_suitable exact singular both limit proved invalid");
  BOOST_TEST(shown(Side::automatic, Side::left, Side::right) == "automatic left right");
  BOOST_TEST(shown(Ends::not_a_knot, Ends::closed, Parametrization::centripetal) ==
             "not_a_knot closed centripetal");
  BOOST_TEST(shown(Family::basis, Family::transition, Family::weights, Family::canonical) ==
             "basis transition weights canonical");
}

BOOST_AUTO_TEST_CASE(a_printed_enclosure_is_still_one) {
  std::ostringstream out;
  out << std::setprecision(3) << Exact("-2/3").enclose(30);
  const std::string text = out.str();
  const std::size_t comma = text.find(',');
  const Exact low = text.substr(1, comma - 1);
  const Exact high = text.substr(comma + 1, text.size() - comma - 2);
  BOOST_CHECK(low < "-2/3" && high > "-2/3" && high - low < "1e-30");
  BOOST_TEST(shown(RangeEnd().enclosure()) == "[-inf, inf]");
}

BOOST_AUTO_TEST_CASE(results_print) {
  const Space space = example("beta-cubic");
  BOOST_TEST(shown(check(space)) == "suitable");
  const CheckResult failed = check(example("mixed-unsuitable"));
  BOOST_TEST(shown(failed) == "not_suitable: " + shown(failed.reason.value()));
  BOOST_TEST(shown(find_range(space, "beta").value()) ==
             "{min: threshold at -4, max: unbounded, interior: proved}");
  BOOST_TEST(shown(critical_lengths("1, cos x, sin x", {.digits = 2}))
                 .starts_with("{design: threshold in [3.1"));
  BOOST_TEST(shown(interpolate({.x = {0, 1}, .values = {{1}, {3}}}, {.degree = 1}))
                 .starts_with("{points: {{1}, {3}}, max_error: ["));
  BOOST_TEST(shown(gram_matrix(Basis(space))) == "4 by 4 matrix with 16 entries");
  const RegionAxis axis{"b1", 0, 1};
  BOOST_TEST(shown(axis) == "b1 from 0 to 1");
  BOOST_TEST(shown(map_region(example("beta-spline"), axis, {"b2", -4, 0}, {.grid = 2})) ==
             "{b1: {0, 1}, b2: {-4, 0}, verdicts: {invalid, not_suitable, invalid, suitable}}");
  const std::string swept = shown(sweep(space, {.bits = {53}, .parameter = "beta"}));
  BOOST_TEST(mentions(swept, "rows: {{bits: 53, plain: suitable, agrees: true"));
  BOOST_TEST(mentions(swept, "bracket: [-4."));
  BOOST_TEST(shown(local_coefficients(space, 0).front()).starts_with("{bernstein: {{["));
}

BOOST_AUTO_TEST_CASE(spaces_and_their_parts_print) {
  const SpaceDefinition definition{
      .knots = {0, "w"}, .sections = {"1, x"}, .parameters = {{"w", 2}}};
  BOOST_TEST(shown(definition) ==
             R"({knots: {0, w}, sections: {"1, x"}, closed: false, parameters: {w: 2}})");
  const Basis basis{Space(definition)};
  BOOST_TEST(shown(basis.space()) == basis.space().to_text());
  BOOST_TEST(shown(Curve(basis, {{0}, {1}})) ==
             "curve of dimension 1 in a basis of dimension 2 on [0, 2]");
  BOOST_TEST(shown(basis.locate("w/4")) == "{x: 0.5, interval: 0}");
  BOOST_TEST(shown(basis.nonzero(1)) == "{first: 0, values: {[0.5, 0.5], [0.5, 0.5]}}");
  BOOST_TEST(shown(Place{"a.toml", 3}, Formula("pi")) == R"({file: "a.toml", line: 3} pi)");
  BOOST_TEST((std::ostringstream() << std::setw(6) << Exact(2) / 3).str() == "   2/3");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
