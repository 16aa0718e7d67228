// Solves -u'' + k^2 u = k^2 x on [0, 1] with u(0) = u(1) = 0, by Galerkin's method. The solution
// x - sinh(k x) / sinh(k) drops to 0 in a layer of width 1/k, which four cubic pieces cannot
// follow.

#include <ecspline/ecspline.hpp>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr int k = 100;

/// Gaussian elimination. The right side is the last column, and the matrix is positive definite.
std::vector<double> solve(std::vector<std::vector<double>> rows) {
  const std::size_t n = rows.size();
  for (std::size_t pivot = 0; pivot < n; ++pivot) {
    for (std::size_t i = 0; i < n; ++i) {
      const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
      for (std::size_t j = pivot; j <= n; ++j) {
        rows[i][j] -= factor * rows[pivot][j];
      }
    }
  }
  std::vector<double> solution(n);
  for (std::size_t i = 0; i < n; ++i) {
    solution[i] = rows[i][n] / rows[i][i];
  }
  return solution;
}

/// The largest error of the Galerkin solution at 201 points.
double galerkin_error(const std::string& section) {
  const ecspline::Space space({.knots = ecspline::evenly_spaced(0, 1, 5),
                               .sections = {section},
                               .multiplicities = {1},
                               .parameters = {{"k", k}}});
  const ecspline::Basis basis(space);
  const ecspline::SparseMatrix mass = gram_matrix(basis);
  const ecspline::SparseMatrix stiffness =
      gram_matrix(basis, {.row_derivative = 1, .column_derivative = 1});
  // The mass matrix turns the coefficients of a projection back into the integrals of f B_i.
  const ecspline::ExactRows load = fit_function(space, "k^2 * x", {.digits = 15}).space.points();

  // Only the first and the last function are not zero at the ends, so those are left out.
  const std::size_t n = basis.size() - 2;
  std::vector<std::vector<double>> system(n, std::vector<double>(n + 1));
  for (const auto& [i, j, value] : mass.entries) {
    if (i >= 1 && i <= n) {
      system[i - 1][n] += value.approx() * load[j][0].enclose(17).approx();
      if (j >= 1 && j <= n) {
        system[i - 1][j - 1] = stiffness.at(i, j).approx() + k * k * value.approx();
      }
    }
  }
  const std::vector<double> coefficients = solve(system);

  const std::vector<ecspline::Exact> points = ecspline::evenly_spaced(0, 1, 201);
  std::vector<double> u(points.size());
  for (const auto& [point, j, value] : collocation_matrix(basis, points).entries) {
    u[point] += j >= 1 && j <= n ? coefficients[j - 1] * value.approx() : 0;
  }
  double error = 0;
  for (std::size_t point = 0; point < u.size(); ++point) {
    const double x = points[point].enclose(17).approx();
    error = std::max(error, std::abs(u[point] - (x - std::sinh(k * x) / std::sinh(k))));
  }
  return error;
}

} // namespace

int main() {
  const double cubic = galerkin_error("1, t, t^2, t^3");
  const double hyperbolic = galerkin_error("1, t, cosh(k*t), sinh(k*t)");
  std::cout << "largest error with cubic sections:      " << cubic << '\n'
            << "largest error with hyperbolic sections: " << hyperbolic << '\n';
  return cubic > 0.1 && hyperbolic < 1e-12 ? 0 : 1;
}
