#pragma once

#include <ecspline/fit.hpp>
#include <ecspline/space.hpp>

#include <cmath>
#include <random>
#include <string>

namespace ecspline::bench {

inline std::string example_path(const std::string& name) {
  return std::string(ECSPLINE_EXAMPLES_DIR) + "/" + name + ".toml";
}

/// "1, x, x^2, ..." with `count` generators.
inline std::string monomials(int count) {
  std::string text = "1";
  for (int power = 1; power < count; ++power) {
    text += ", x^" + std::to_string(power);
  }
  return text;
}

/// 100 equal intervals on [0, 4], trigonometric and hyperbolic in turn, with zero multiplicities.
inline SpaceDefinition chain() {
  SpaceDefinition definition{.knots = {0}};
  for (int k = 0; k < 100; ++k) {
    definition.knots.emplace_back(std::to_string(k + 1) + "/25");
    definition.sections.emplace_back(k % 2 == 0 ? "1, x, cos(x), sin(x)"
                                                : "1, x, cosh(x), sinh(x)");
  }
  return definition;
}

/// A space file with simple knots at random distances from 0.1 to 1, nearly all different.
inline std::string on_unequal_intervals(int intervals, const std::string& section) {
  std::mt19937 random(1);
  std::string text = "sections = \"" + section + "\"\nmultiplicities = 1\nknots = [0";
  unsigned long long micros = 0;
  for (int k = 0; k < intervals; ++k) {
    micros += 100'000 + random() % 900'000;
    text += ",\n" + std::to_string(micros) + "e-6";
  }
  return text + "]\n";
}

/// The example of Speleers' ACM Algorithm 1020, on three intervals of length l.
inline Space trigonometric_lengths(int frequency, int multiplicity) {
  const std::string angle = std::to_string(frequency) + "x";
  return Space({.knots = {0, "l", "2*l", "3*l"},
                .sections = {"1, cos x, sin x, cos 2x, sin 2x, cos " + angle + ", sin " + angle},
                .multiplicities = {multiplicity},
                .parameters = {{"l", 0.1}}});
}

inline constexpr const char* tension = "1, t, cosh(w*t), sinh(w*t)";

inline Space tension_with_matrix() {
  return Space({.knots = {0, 1, 2},
                .sections = {tension},
                .parameters = {{"w", 5}},
                .connections = {{1, {{1}, {0, 1}, {0, 0, 1}, {0, 0, -6, 1}}}}});
}

inline Space tension_chain(bool with_matrices) {
  return Space::from_text(
      on_unequal_intervals(1000, tension) + "[parameters]\nw = 1\n" +
      (with_matrices ? "[connections]\ndefault = [[1], [0, 1], [0, -0.5, 1]]" : ""));
}

inline Space rational_section() {
  return Space({.knots = {0, 1},
                .sections = {"1, t, (1-t)^3/(1+p*t), t^3/(1+p*(1-t))"},
                .parameters = {{"p", 1}}});
}

/// A sine with noise, in doubles, at random distances from 0.1 to 1.
inline Data noisy_sine(std::int64_t points) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> step(0.1, 1);
  Data data;
  double x = 0;
  for (std::int64_t k = 0; k < points; ++k) {
    data.x.emplace_back(x += step(random));
    data.values.push_back({std::sin(x) + step(random)});
  }
  return data;
}

inline SpaceDefinition cubics_on_every_tenth(const Data& data) {
  SpaceDefinition definition{.multiplicities = {1}, .degree = {3}};
  for (std::size_t k = 0; k + 10 <= data.x.size(); k += 10) {
    definition.knots.push_back(data.x[k]);
  }
  definition.knots.push_back(data.x.back());
  return definition;
}

} // namespace ecspline::bench
