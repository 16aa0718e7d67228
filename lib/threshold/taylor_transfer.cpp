#include "threshold/taylor_transfer.hpp"

#include "section/transfer.hpp"
#include "threshold/guard.hpp"

namespace ecspline::detail {
namespace {

using Taylor = Series<MpInterval>;

/// For fixed exponents and a length with this slope in the parameter. The rows of a transfer are
/// derivatives in the length, and the differential equation gives all later ones.
Matrix<Taylor> along_length(const Patch& patch, const Environment<MpInterval>& environment,
                            const MpInterval& slope, std::size_t order) {
  const std::size_t n = patch.form->dimension;
  const MpInterval one = constant(slope, 1);
  const Matrix<MpInterval> jets = patch_transfer(patch, environment).jets;
  const std::vector<MpInterval> equation = characteristic_polynomial(*patch.form, environment, one);
  Matrix<Taylor> result = as_constants(jets, order);
  for (std::size_t j = 0; j < n; ++j) {
    std::vector<MpInterval> derivatives;
    for (std::size_t i = 0; i < n; ++i) {
      derivatives.push_back(jets(i, j));
    }
    MpInterval weight = one;
    for (std::size_t k = 1; k <= order; ++k) {
      ProductSum<MpInterval> next(constant(one, 0));
      for (std::size_t i = 0; i < n; ++i) {
        next.subtract(equation[i + 1], derivatives[k - 1 + i]);
      }
      derivatives.push_back(next.take());
      weight = weight * slope / constant(one, static_cast<long>(k));
      for (std::size_t i = 0; i < n; ++i) {
        result(i, j).append(weight * derivatives[i + k]);
      }
    }
  }
  return result;
}

/// As series_transfer, with series for numbers: row i is z^i exp(z length) modulo the
/// characteristic polynomial.
std::optional<Matrix<Taylor>> summed(const SectionForm& form,
                                     const Environment<Taylor>& environment, const Taylor& length,
                                     double& work) {
  constexpr double max_growth = 256;
  const std::size_t m = form.dimension + 1;
  const MpInterval& like = length.value();
  const std::vector<Taylor> modulus =
      characteristic_polynomial(form, environment, constant(length, 1));
  const double longest = magnitude(absolute_sum(length));
  long reach = 1;
  while (!(magnitude(weighted_norm(modulus, m, constant(like, Rational(1, reach)))) <= 1)) {
    reach += reach / 4 + 1;
    if (reach > (1L << 40)) {
      return std::nullopt;
    }
  }
  const double growth = longest * static_cast<double>(reach);
  if (!(growth <= max_growth)) {
    return std::nullopt;
  }
  // Over a wide stretch, a tail far below the width would gain nothing.
  const long wanted = std::clamp(width_exponent(environment.like.value()) - 64, -like.bits(), -64L);
  const auto step = [&](long k) {
    work += 10 * static_cast<double>(m * (length.order() + 1));
    return length / constant(length, k);
  };
  std::vector<Taylor> row =
      exponential_modulo(modulus, constant(like, reach), static_cast<long>(growth) + 1, step,
                         [&](const auto& /*sum*/) { return wanted - 4 * static_cast<long>(m); });
  Matrix<Taylor> jets(m - 1, m - 1, length);
  for (std::size_t i = 0; i + 1 < m; ++i) {
    shift_modulo(row, modulus);
    std::copy(row.begin() + 1, row.end(), &jets(i, 0));
  }
  return jets;
}

} // namespace

Matrix<Series<MpInterval>> as_constants(const Matrix<MpInterval>& matrix, std::size_t order) {
  Matrix<Series<MpInterval>> result(matrix.rows(), matrix.columns(), {matrix(0, 0), order});
  for (std::size_t k = 1; k < matrix.rows() * matrix.columns(); ++k) {
    result.data()[k] = {matrix.data()[k], order};
  }
  return result;
}

std::optional<Matrix<Taylor>> taylor_transfer(const Patch& patch, const std::string& parameter,
                                              const MpInterval& values, std::size_t order,
                                              double& work) {
  constexpr long max_summed_bits = 1024;
  if (!patch.form->exponential() || patch.form->polynomial()) {
    return std::nullopt;
  }
  const Taylor variable = Taylor::variable(values, order);
  const Environment<Taylor> environment{variable, {{parameter, variable}}};
  const Taylor length = evaluate(patch.length, environment);
  if (!varies_at_left(patch) && length.size() <= 2 && sign(length.value()) == Sign::positive) {
    return along_length(patch, {values, {{parameter, values}}}, length.coefficient(1), order);
  }
  return values.bits() <= max_summed_bits ? summed(*patch.form, environment, length, work)
                                          : std::nullopt;
}

} // namespace ecspline::detail
