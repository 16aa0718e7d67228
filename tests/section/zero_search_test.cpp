// The proofs of sections against a search that shares nothing with them. If a collocation
// determinant of n derivatives takes both signs at increasing points, then some combination of the
// derivatives has n zeros, and the section is not good for design.

#include "support/spaces.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

namespace {

using Real = long double;

struct Generator {
  std::string text;
  std::function<Real(Real)> derivative;
};

/// For x from 1/4 on.
std::vector<Generator> generators_with(int k) {
  const Real w = k / 4.0L;
  const auto named = [&](const char* text) { return fmt::format(fmt::runtime(text), k); };
  return {{"x", [](Real) { return 1; }},
          {"x^2", [](Real x) { return 2 * x; }},
          {"x^3", [](Real x) { return 3 * x * x; }},
          {"sqrt(x)", [](Real x) { return 1 / (2 * std::sqrt(x)); }},
          {"log(x)", [](Real x) { return 1 / x; }},
          {"atan(x - 1)", [](Real x) { return 1 / (1 + (x - 1) * (x - 1)); }},
          {named("cos({}*x/4)"), [=](Real x) { return -w * std::sin(w * x); }},
          {named("sin({}*x/4)"), [=](Real x) { return w * std::cos(w * x); }},
          {named("exp(-{}*x/4)"), [=](Real x) { return -w * std::exp(-w * x); }},
          {named("1/(x + {}/4)"), [=](Real x) { return -1 / ((x + w) * (x + w)); }},
          {"exp(-x^2)", [](Real x) { return -2 * x * std::exp(-x * x); }},
          {"x*sin(x)", [](Real x) { return std::sin(x) + x * std::cos(x); }}};
}

/// By expansion along the first column. With `sizes`, the sum of the sizes of its terms.
Real expanded(const std::vector<const std::vector<Real>*>& rows, std::size_t column, bool sizes) {
  Real sum = rows.empty() ? 1 : 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::vector<const std::vector<Real>*> others = rows;
    others.erase(others.begin() + static_cast<long>(i));
    const Real term = (*rows[i])[column] * expanded(others, column + 1, sizes);
    sum += sizes ? std::abs(term) : (i % 2 == 0 ? term : -term);
  }
  return sum;
}

bool finds_too_many_zeros(const std::vector<Generator>& section, Real from, Real to) {
  // Points crowd at the ends, where a section that is a little too long fails.
  std::vector<std::vector<Real>> rows;
  for (const Real share :
       {0.L, 1e-3L, 2e-3L, .1L, .2L, .3L, .4L, .5L, .6L, .7L, .8L, .9L, .998L, .999L, 1.L}) {
    std::vector<Real>& row = rows.emplace_back();
    for (const Generator& generator : section) {
      row.push_back(generator.derivative(from + share * (to - from)));
    }
  }
  std::array<bool, 2> seen{};
  std::vector<char> chosen(rows.size());
  std::fill_n(chosen.begin(), section.size(), 1);
  do {
    std::vector<const std::vector<Real>*> picked;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (chosen[i] != 0) {
        picked.push_back(&rows[i]);
      }
    }
    const Real value = expanded(picked, 0, false);
    if (std::abs(value) > 1e-13L * expanded(picked, 0, true)) {
      seen[value > 0 ? 0 : 1] = true;
    }
  } while (std::prev_permutation(chosen.begin(), chosen.end()));
  return seen[0] && seen[1];
}

} // namespace

BOOST_AUTO_TEST_CASE(verdicts_on_sections_agree_with_a_search_for_too_many_zeros) {
  std::mt19937 random(22);
  std::map<std::string, int> counts;
  for (int round = 0; round < 150; ++round) {
    std::vector<Generator> pool = generators_with(2 + static_cast<int>(random() % 9));
    std::vector<Generator> section;
    if (round % 5 == 0) { // A pair of waves, which has a proof of its own.
      section.assign(pool.begin() + 6, pool.begin() + 8);
      pool = {pool[0], pool[8]};
    }
    for (const std::size_t size = 1 + random() % 3; section.size() < size;) {
      const auto next = pool.begin() + static_cast<long>(random() % pool.size());
      section.push_back(*next);
      pool.erase(next);
    }
    std::string text = "1";
    for (const Generator& generator : section) {
      text += ", " + generator.text;
    }
    const int from = 2 + static_cast<int>(random() % 12);
    const int to = from + 1 + static_cast<int>(random() % 30);
    const std::string verdict = ecspline::test::answer(
        ecspline::test::smooth(text, {fmt::format("{}/8", from), fmt::format("{}/8", to)}));
    const bool refuted = finds_too_many_zeros(section, from / 8.0L, to / 8.0L);
    BOOST_TEST_CONTEXT(text << " on [" << from << "/8, " << to << "/8]") {
      BOOST_TEST((verdict == "section" || (!refuted && verdict == "suitable")), verdict);
    }
    ++counts[verdict + (refuted ? " refuted" : "")];
  }
  BOOST_TEST(counts["suitable"] > 40);
  BOOST_TEST(counts["section refuted"] > 40);
  // The search cannot see a multiple zero, such as one of the Wronskian at an end.
  BOOST_TEST(counts["section"] < 8);
}
