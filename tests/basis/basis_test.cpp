#include "basis/support.hpp"
#include "number/elimination.hpp"
#include "support/files.hpp"
#include "support/json.hpp"

#include <ecspline/fit.hpp>
#include <ecspline/matrix.hpp>

#include <thread>

namespace ecspline::test {
namespace {

using detail::Rational;

Basis example(std::string_view name) {
  return Basis(Space::from_file(example_path(name)));
}

std::vector<Enclosure> basis_at(const Space& space, const Exact& x,
                                const EvaluationOptions& options = {}) {
  return Basis(space).values(Family::basis, x, options);
}

MpInterval sum_of(const std::vector<Enclosure>& values) {
  MpInterval sum;
  for (const Enclosure& value : values) {
    sum = sum + interval(value);
  }
  return sum;
}

/// The B-splines of order m on `knots`, repeats included, at a point that is not one of them.
std::vector<Exact> de_boor(const std::vector<Rational>& knots, std::size_t m, const Rational& x) {
  std::vector<Rational> values;
  for (std::size_t j = 0; j + 1 < knots.size(); ++j) {
    values.emplace_back(knots[j] < x && x < knots[j + 1] ? 1 : 0);
  }
  for (std::size_t order = 2; order <= m; ++order, values.pop_back()) {
    for (std::size_t j = 0; j + 1 < values.size(); ++j) {
      if (values[j] != 0) {
        values[j] *= (x - knots[j]) / (knots[j + order - 1] - knots[j]);
      }
      if (values[j + 1] != 0) {
        values[j] += values[j + 1] * (knots[j + order] - x) / (knots[j + order] - knots[j + 1]);
      }
    }
  }
  std::vector<Exact> result;
  result.reserve(values.size());
  for (const Rational& value : values) {
    result.emplace_back(value.get_str());
  }
  return result;
}

void expect_connection(const Basis& basis, std::size_t knot) {
  const Space& space = basis.space();
  const SpaceDefinition definition = space.definition();
  const ExactRows& rows = definition.connections.contains(knot) ? definition.connections.at(knot)
                                                                : definition.default_connection;
  const auto derivative = [&](std::size_t order, Side side) {
    return basis.values(Family::basis, space.knot(knot),
                        {.derivative = static_cast<int>(order), .side = side, .digits = 40});
  };
  std::vector<std::vector<Enclosure>> left;
  for (std::size_t i = 0; i + space.multiplicity(knot) < space.section_dimension(); ++i) {
    left.push_back(derivative(i, Side::left));
    const std::vector<Enclosure> right = derivative(i, Side::right);
    for (std::size_t f = 0; f < right.size(); ++f) {
      MpInterval expected;
      for (std::size_t j = 0; j <= i; ++j) {
        expected = expected + interval(rows.at(i).at(j)) * interval(left[j][f]);
      }
      BOOST_TEST(close(interval(right[f]), expected, 25));
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(bases)

BOOST_AUTO_TEST_CASE(values_of_the_examples) {
  const Basis suitable = example("mixed-suitable.toml");
  expect(suitable.values(Family::basis, 3, {.digits = 32}),
         {"0.215643617787920469831538857566", "0.435351364632036630257214170579",
          "0.255670228256145308156010133114", "0.0933347893238975917552368387405"},
         30);
  expect(suitable.values(Family::weights, 3, {.digits = 32}),
         {"0.537672522056901686852802243887", "0.228955856085292007172031783571",
          "0.253983559230773379025164936938"},
         30);
  expect(example("mixed-unsuitable.toml").values(Family::weights, 6),
         {"0.106731776575", "-0.0889997788205", "0.580588366662"}, 12);
  expect(example("mixed-simple-knots.toml").values(Family::basis, "0.5", {.digits = 22}),
         {"0.12978356908900949599", "0.58513607765466949703", "0.26258766514835915602",
          "0.022492688107961850958", 0, 0, 0},
         20);
}

BOOST_AUTO_TEST_CASE(values_of_the_random_cases) {
  for (const Json& line : read_cases("values.jsonl")) {
    BOOST_TEST_CONTEXT(line["space"].text) {
      std::vector<Exact> expected;
      for (const Json& value : line["basis"].items) {
        expected.emplace_back(value.text);
      }
      expect(basis_at(Space::from_text(line["space"].text), line["x"].text,
                      {.derivative = static_cast<int>(line["derivative"].integer()), .digits = 52}),
             expected, 49);
    }
  }
}

BOOST_AUTO_TEST_CASE(known_values) {
  const Space quadratics = space_of({0, 1, 2}, "1, x, x^2", 1);
  expect(basis_at(quadratics, 2), {0, 0, 0, 1}, 15);
  expect(basis_at(quadratics, 2, {.derivative = 1}), {0, 0, -2, 2}, 15);
  expect(basis_at(space_of({0, 1}, "1, x, x^2"), "1/3", {.digits = 100}), {"4/9", "4/9", "1/9"},
         100);

  std::string powers = "1";
  for (int k = 1; k <= 21; ++k) {
    powers += ", x^" + std::to_string(k);
  }
  expect({basis_at(space_of({0, 1}, powers), "1/2")[10]}, {"352716/2097152"}, 15);
  expect(basis_at(space_of({0, "pi/2"}, "1, cos x, sin x"), 0, {.derivative = 4}), {0, 1, -1}, 15);
  expect(basis_at(space_of({1700000000, 1700000001}, "1, x, x^2, x^3"), "1700000000.5"),
         {"1/8", "3/8", "3/8", "1/8"}, 15);
}

BOOST_AUTO_TEST_CASE(a_decimal_has_only_true_digits) {
  RandomSpaces random(38);
  const MpInterval like(256);
  const auto power = [&](long exponent) { return integer_power(constant(like, 10), exponent); };
  for (int round = 0; round < 2000; ++round) {
    const MpInterval middle = constant(like, random.between(-99'999'999, 99'999'999)) * power(-60);
    const MpInterval value = middle + symmetric_hull(constant(like, random.between(1, 99)) *
                                                     power(random.between(-64, -53)));
    const std::string text = to_decimal(detail::Access::enclosure(value), 15);
    if (text == "0") {
      BOOST_TEST(magnitude(value) < 300 * magnitude(value - middle));
      continue;
    }
    const std::size_t e = text.find('e');
    const auto places = static_cast<long>(e - std::min(text.find('.'), e - 1) - 1);
    const MpInterval unit = power(std::stol(text.substr(e + 1)) - places);
    BOOST_TEST(magnitude((interval(Exact(text)) - value) / unit) <= 1, text);
  }
}

BOOST_AUTO_TEST_CASE(the_zeros_at_a_knot_are_exact) {
  const Basis basis(space_of({0, "0.1", "0.7", 1}, "1, x, cos x, sin x", 2));
  const auto zeros = [&](int derivative, Side side) {
    std::string marks;
    for (const Enclosure& value : basis.nonzero("0.1", {derivative, 0, side}).values) {
      marks += is_exactly_zero(interval(value)) ? '0' : 'x';
    }
    return marks;
  };
  BOOST_TEST(zeros(0, Side::right) + zeros(1, Side::right) + zeros(2, Side::right) ==
             "xx00xx00xxx0");
  BOOST_TEST(zeros(1, Side::left) + zeros(2, Side::left) + zeros(3, Side::left) == "00xx0xxxxxxx");
}

BOOST_AUTO_TEST_CASE(extreme_tension) {
  Space space(
      {.knots = {0, 1}, .sections = {"1, x, exp(w*x), exp(-w*x)"}, .parameters = {{"w", 1000}}});
  expect({basis_at(space, "0.999", {.digits = 19})[3]}, {"0.36787944117144232"}, 17);
  space.set("w", "1e-8");
  expect(basis_at(space, "0.5", {.digits = 19}), {"1/8", "3/8", "3/8", "1/8"}, 17);
  space.set("w", "1e-300");
  expect(basis_at(space, "0.5", {.digits = 100}), {"1/8", "3/8", "3/8", "1/8"}, 100);
  space.set("w", "1e7");
  expect({basis_at(space, "1 - 1e-7", {.digits = 50})[3]}, {"exp(-1)"}, 50);
}

BOOST_AUTO_TEST_CASE(sides_of_a_knot) {
  const Basis basis(space_of({0, "sqrt(2)^2", 3}, "1, x", 1));
  const auto slopes = [&](const Exact& x, Side side) {
    return basis.values(Family::basis, x, {.derivative = 1, .side = side});
  };
  expect(slopes(2, Side::left), {"-1/2", "1/2", 0}, 15);
  expect(slopes(2, Side::automatic), {0, -1, 1}, 15);
  expect(slopes("2 - 1e-200", Side::right), {"-1/2", "1/2", 0}, 15);
  expect(slopes(0, Side::left), {"-1/2", "1/2", 0}, 15);
  expect(slopes(3, Side::right), {0, -1, 1}, 15);
  expect(basis.values(Family::transition, "2.25"), {1, 1, "1/4"}, 15);

  const std::vector<Exact> points{1, "2.5"};
  const std::vector<LocalValues> batch = basis.nonzero(points);
  BOOST_TEST(batch.at(0).first == 0U);
  BOOST_TEST(batch.at(1).first == 1U);
  expect(batch[1].values, {"1/2", "1/2"}, 15);
}

BOOST_AUTO_TEST_CASE(objects_of_the_cubics) {
  const Basis cubics(space_of({0, "1/4", 1}, "1, x, x^2, x^3"));
  expect(cubics.values(Family::weights, "1/3"), {3, 2, 1}, 15);
  expect(cubics.values(Family::weights, "1/3", {.derivative = 2}), {0, 0, 0}, 15);
  expect(cubics.values(Family::transition, "1/3", {.level = 1}), {1, "5/9", "1/9"}, 15);
  expect(cubics.values(Family::basis, "1/3", {.level = 1}), {"4/9", "4/9", "1/9"}, 15);
  expect(cubics.values(Family::transition, "1/3", {.derivative = 1, .level = 2}), {0, 1}, 15);
  expect(cubics.values(Family::transition, "1/3", {.level = 3}), {1}, 15);
  expect(cubics.values(Family::canonical, "1/3"), {1, 1, "1/3", "1/27"}, 15);
  BOOST_TEST(cubics.size(Family::weights) == 3U);
  BOOST_TEST(cubics.size(Family::transition, 2) == 2U);
}

BOOST_AUTO_TEST_CASE(what_exists_on_an_unsuitable_space) {
  // The Wronskian vanishes at both ends, yet the Bernstein basis exists.
  expect(basis_at(space_of({0, 1}, "1, x, x^4, (1-x)^4"), "1/2"), {"1/16", "7/16", "7/16", "1/16"},
         15);
  // 1 - cos x is the only function with a double zero at 0, and it cannot reach 1 at 2 pi.
  const std::vector<Enclosure> values =
      Basis(space_of({0, "2*pi"}, "1, cos x, sin x")).values(Family::transition, 1);
  BOOST_TEST(values[0].approx() == 1);
  BOOST_TEST(!values[1].bounded());
  BOOST_TEST(!values[2].bounded());
}

BOOST_AUTO_TEST_CASE(restriction) {
  const Space splines = space_of({0, 1, 2, 3}, "1, x, x^2", 1);
  expect(basis_at(restricted(splines, "1.2", "1.8"), "1.4"), {"4/9", "4/9", "1/9"}, 15);
  expect(basis_at(restricted(splines, 1, 3), 2), {0, "1/2", "1/2", 0}, 15);
  expect(basis_at(restricted(space_of({1, 3}, "1, t, 1/(1+t)"), 2, 3), "2.5", {.digits = 30}),
         basis_at(space_of({2, 3}, "1, x, 1/x"), "2.5", {.digits = 30}), 29);
  BOOST_CHECK_EXCEPTION(std::ignore = restricted(splines, 2, 2), InputError, says("is empty"));
  BOOST_CHECK_EXCEPTION(std::ignore = restricted(splines, 2, 4), InputError, says("outside"));
}

BOOST_AUTO_TEST_CASE(integrals) {
  const Basis cubics(space_of({0, 1, 3}, "1, x, x^2, x^3", 1));
  expect(cubics.integrals(0, 3), {"1/4", "3/4", "3/4", "3/4", "1/2"}, 15);
  expect(cubics.integrals(3, 0), {"-1/4", "-3/4", "-3/4", "-3/4", "-1/2"}, 15);
  expect(cubics.integrals(1, 1), {0, 0, 0, 0, 0}, 15);
  expect(Basis(space_of({"1e-6", 1}, "1, log(x)")).integrals("1/2", 1, {.digits = 60}),
         {"(log(2) - 1)/2/log(1e-6)", "1/2 - (log(2) - 1)/2/log(1e-6)"}, 60);
  expect({Basis(space_of({0, 1}, "1, x, exp(1e5*x), exp(-1e5*x)")).integrals(0, 1)[3]}, {"1e-5"},
         15);
}

BOOST_AUTO_TEST_CASE(extraction) {
  const Basis quadratics(space_of({0, 1, 2, 3}, "1, x, x^2", 1));
  const std::vector<std::vector<Enclosure>> rows = quadratics.extraction(1);
  BOOST_TEST(quadratics.first_function(1) == 1U);
  expect(rows.at(0), {"1/2", 0, 0}, 15);
  expect(rows.at(1), {"1/2", 1, "1/2"}, 15);
  expect(rows.at(2), {0, 0, "1/2"}, 15);
}

BOOST_AUTO_TEST_CASE(polynomial_spaces_follow_de_boor) {
  RandomSpaces random(1);
  for (int round = 0; round < 30; ++round) {
    const int m = random.between(2, 8);
    SpaceDefinition definition{.knots = {0}, .sections = {"1"}};
    for (int k = 1; k < m; ++k) {
      definition.sections[0] += ", x^" + std::to_string(k);
    }
    std::vector<Rational> knots(m, 0);
    for (int left = random.between(1, 30), knot = 0; left > 0; --left) {
      knot += random.between(1, 4);
      definition.knots.emplace_back(knot);
      const int multiplicity = left == 1 ? m : random.between(0, m - 1);
      knots.insert(knots.end(), multiplicity, knot);
      if (left > 1) {
        definition.multiplicities.push_back(multiplicity);
      }
    }
    const Basis basis{Space(definition)};
    for (int k = 0; k < 4; ++k) {
      const Exact x = random.point(basis.space());
      expect(basis.values(Family::basis, x, {.digits = 40}),
             de_boor(knots, m, detail::Access::expression(x).number()), 40);
    }
  }
}

BOOST_AUTO_TEST_CASE(properties_of_random_spaces) {
  RandomSpaces random(2);
  for (int round = 0; round < 30; ++round) {
    const Basis basis(random.next(round % 3 == 0));
    const Space& space = basis.space();
    BOOST_TEST_CONTEXT(space.to_text()) {
      for (std::size_t knot = space.closed() ? 0 : 1; knot < space.interval_count(); ++knot) {
        expect_connection(basis, knot);
      }
      const Exact x = random.point(space);
      const LocalValues local = basis.nonzero(x, {.digits = 120});
      BOOST_TEST(close(sum_of(local.values), interval(Exact(1)), 119));
      for (const Enclosure& value : local.values) {
        BOOST_TEST((sign(interval(value)) == detail::Sign::positive));
      }
      BOOST_TEST(close(sum_of(basis.integrals(0, x)), interval(x), 14));

      const std::size_t i = basis.locate(x).interval;
      const std::vector<Enclosure> bernstein =
          basis_at(restricted(space, space.knot(i), space.knot(i + 1)), x);
      const std::vector<std::vector<Enclosure>> rows = basis.extraction(i);
      for (std::size_t r = 0; r < rows.size(); ++r) {
        MpInterval value;
        for (std::size_t h = 0; h < rows.size(); ++h) {
          value = value + interval(rows[r][h]) * interval(bernstein[h]);
        }
        BOOST_TEST(close(value, interval(local.values[r]), 14));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(collocation_matrices_have_no_negative_minor) {
  RandomSpaces random(3);
  int positive = 0;
  for (int round = 0; round < 15; ++round) {
    const Basis basis(random.next(false));
    std::vector<Exact> points;
    std::generate_n(std::back_inserter(points), 10, [&] { return random.point(basis.space()); });
    std::ranges::sort(points, {}, [](const Exact& x) { return x.enclose().approx(); });
    std::vector<std::vector<Enclosure>> rows;
    rows.reserve(points.size());
    for (const Exact& x : points) {
      rows.push_back(basis.values(Family::basis, x, {.digits = 60}));
    }
    const auto choose = [&](int count, std::size_t from) {
      std::vector<int> chosen;
      for (int k = 0, left = static_cast<int>(from); count > 0; ++k, --left) {
        if (random.between(1, left) <= count) {
          chosen.push_back(k);
          --count;
        }
      }
      return chosen;
    };
    for (int trial = 0; trial < 40; ++trial) {
      const int order = random.between(2, static_cast<int>(basis.space().section_dimension()));
      const std::vector<int> at = choose(order, rows.size());
      const std::vector<int> of = choose(order, basis.size());
      detail::Matrix<MpInterval> minor(order, order, MpInterval());
      for (int k = 0; k < order * order; ++k) {
        minor.data()[k] = interval(rows[at[k / order]][of[k % order]]);
      }
      const MpInterval value = division_free_determinant(minor);
      BOOST_TEST((sign(value) != detail::Sign::negative));
      positive += sign(value) == detail::Sign::positive ? 1 : 0;
    }
  }
  BOOST_TEST(positive > 100);
}

BOOST_AUTO_TEST_CASE(bad_requests) {
  const Basis basis(space_of({0, 1, 2}, "1, x, x^2", 1));
  const auto refused = [&](Family family, const Exact& x, const EvaluationOptions& options,
                           const char* cause) {
    BOOST_CHECK_EXCEPTION(std::ignore = basis.values(family, x, options), InputError, says(cause));
  };
  refused(Family::basis, "2 + 1e-90", {}, "outside the domain [0, 2]");
  refused(Family::basis, -1, {}, "outside the domain");
  refused(Family::basis, "log(0)", {}, "not defined");
  refused(Family::basis, "beta", {}, "beta");
  refused(Family::basis, 1, {.derivative = -1}, "derivative");
  refused(Family::basis, 1, {.level = 3}, "from 0 to 2");
  refused(Family::basis, 1, {.digits = 0}, "digits");
  refused(Family::weights, 1, {}, "zero multiplicities");
  refused(Family::transition, 1, {.level = 1}, "zero multiplicities");
  BOOST_CHECK_EXCEPTION(std::ignore = basis.extraction(2), InputError, says("no interval 2"));
  BOOST_CHECK_THROW(std::ignore = evenly_spaced(0, 1, 1), InputError);
  BOOST_CHECK_THROW(std::ignore =
                        basis.integrals(0, 2, {.monitor = {.cancelled = [] { return true; }}}),
                    Cancelled);
}

BOOST_AUTO_TEST_CASE(threads_share_a_basis, *boost::unit_test::label("threads")) {
  const Space space = space_of(evenly_spaced(0, 8, 41), "1, x, cos x, sin x", 1);
  const std::vector<Exact> points = evenly_spaced(0, 8, 30);
  const Basis shared(space);
  std::vector<std::vector<LocalValues>> results(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (int k = 0; k < 4; ++k) {
      threads.emplace_back(
          [&, k] { results[k] = shared.nonzero(points, {.digits = 20 + 30 * k}); });
    }
  }
  const std::vector<LocalValues> alone = Basis(space).nonzero(points, {.digits = 30});
  for (const std::vector<LocalValues>& result : results) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      expect(result.at(k).values, alone[k].values, 20);
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_share_the_basis_of_a_surface_and_of_a_fit,
                     *boost::unit_test::label("threads")) {
  const auto answers = [](const Surface& torus, const Curve& circle) {
    return to_decimal(torus.at(1, 2)[0], 15) + to_obj(approx_mesh(torus, {5, 5})) +
           to_matrix_market(gram_matrix(circle.basis())) +
           fit_curve(circle.basis().space(), circle, {.digits = 8}).space.to_text();
  };
  const auto circle_of = [](const Surface& torus) {
    return Curve(torus.basis(Direction::u), {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}});
  };
  const Surface shared = Surface::from_file(example_path("torus.toml"));
  const Curve circle = circle_of(shared);
  std::vector<std::string> results(3);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::string& result : results) {
      threads.emplace_back([&, own = &result] { *own = answers(shared, circle); });
    }
  }
  const Surface alone = Surface::from_file(example_path("torus.toml"));
  BOOST_TEST(results == std::vector(3, answers(alone, circle_of(alone))));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
