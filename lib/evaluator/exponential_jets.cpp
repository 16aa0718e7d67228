#include "evaluator/exponential_jets.hpp"

#include <algorithm>
#include <span>

namespace ecspline::detail {
namespace {

/// Whether the sum of |weights[i]| / rate^(i + 1) is proved to be at most 1. By induction, terms of
/// the recurrence then grow no faster than the powers of `rate`.
bool outgrows(double rate, const std::vector<Ball>& weights) {
  Ball sum;
  for (std::size_t i = weights.size(); i-- > 0;) {
    sum = (sum + Ball{magnitude(weights[i]), 0}) / Ball{rate, 0};
  }
  return magnitude(sum) <= 1;
}

/// The scaled derivatives of an exponential, from its value.
template <class T>
void continue_derivatives(std::vector<T>& derivatives, const T& root, double unit) {
  const T step = scaled(root, unit);
  for (std::size_t k = 1; k < derivatives.size(); ++k) {
    derivatives[k] = derivatives[k - 1] * step;
  }
}

/// From those of f to those of t f, by Leibniz's rule.
template <class T>
void multiply_by_t(std::span<T> derivatives, const FineBall& t, double unit) {
  for (std::size_t k = derivatives.size(); k-- > 1;) {
    derivatives[k] =
        derivatives[k] * t + derivatives[k - 1] * FineBall{static_cast<double>(k) * unit};
  }
  derivatives[0] = derivatives[0] * t;
}

} // namespace

SectionEquation::SectionEquation(std::vector<Root> roots, const std::vector<MpInterval>& polynomial)
    : roots_(std::move(roots)), dimension_(polynomial.size() - 1) {
  std::size_t order = 0;
  for (const Root& root : roots_) {
    order += root.zero ? 0 : root.multiplicity * (root.oscillates ? 2 : 1);
  }
  // Its other coefficients are zero, one for each power of t in the section.
  for (std::size_t i = 0; i < order; ++i) {
    weights_.push_back(-to_ball(polynomial[polynomial.size() - 2 - i]));
    rate_ = std::max(rate_, std::pow(magnitude(weights_.back()), 1 / static_cast<double>(i + 1)));
  }
  // Twice the guess is always enough, unless something has left the range of doubles.
  for (int step = 0; order > 0 && !outgrows(rate_, weights_); ++step) {
    if (step == 16) {
      rate_ = std::numeric_limits<double>::infinity();
      break;
    }
    rate_ *= 1.0625;
  }
}

void SectionEquation::extend(Matrix<Ball>& jet, std::size_t known, double unit,
                             std::vector<double>& bounds) const {
  const std::size_t order = weights_.size();
  std::vector<Ball> weights = weights_;
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t later = i; later < order; ++later) {
      weights[later] = {weights[later].mid * unit, ball::round_up(weights[later].rad * unit)};
    }
  }
  for (std::size_t k = known; k < jet.rows(); ++k) {
    for (std::size_t j = 0; j < jet.columns(); ++j) {
      ProductSum<Ball> sum(Ball{});
      for (std::size_t i = 0; i < order; ++i) {
        sum.add(weights[i], jet(k - 1 - i, j));
      }
      jet(k, j) = sum.take();
    }
  }
  const double growth = ball::round_up(rate_ * unit);
  bounds.assign(jet.columns(), 0);
  for (std::size_t k = jet.rows() - order; k < jet.rows(); ++k) {
    for (std::size_t j = 0; j < jet.columns(); ++j) {
      bounds[j] = ball::round_up(std::max(bounds[j], magnitude(jet(k, j))) * growth);
    }
  }
}

ExponentialJets::ExponentialJets(const SectionEquation& equation,
                                 const Matrix<MpInterval>& coefficients, const MpInterval& length)
    : equation_(&equation), coefficients_(coefficients.rows(), coefficients.columns(), {}) {
  constexpr double safe_growth = 100;
  const auto convert = [&](std::size_t row, const std::optional<MpInterval>& factor) {
    for (std::size_t j = 0; j < coefficients.columns(); ++j) {
      const MpInterval& weight = coefficients(row, j);
      coefficients_(row, j) = factor ? to_fine_ball(weight * *factor) : to_fine_ball(weight);
    }
  };
  std::size_t row = 0;
  convert(row++, std::nullopt);
  for (const SectionEquation::Root& root : equation.roots()) {
    std::optional<MpInterval> factor;
    if (root.value.real.high * approx(length) > safe_growth) {
      factor = elementary(Function::exp, to_interval(root.value.real) * length);
    }
    anchors_.push_back(factor ? to_fine_ball(length) : FineBall{});
    for (std::size_t k = 0; k < root.multiplicity * (root.oscillates ? 2 : 1); ++k) {
      convert(row++, factor);
    }
  }
}

template <class Derivative>
void ExponentialJets::add_generator(std::size_t index, Matrix<FineBall>& jet,
                                    Derivative derivative) const {
  for (std::size_t k = 0; k < jet.rows(); ++k) {
    const FineBall value = derivative(k);
    if (value.high == 0 && value.low == 0 && value.rad == 0) {
      continue;
    }
    for (std::size_t j = 0; j < jet.columns(); ++j) {
      jet(k, j) = jet(k, j) + value * coefficients_(index, j);
    }
  }
}

void ExponentialJets::fill(const FineBall& t, double unit, Matrix<FineBall>& jet) {
  std::fill_n(jet.data(), jet.rows() * jet.columns(), FineBall{});
  std::copy_n(coefficients_.data(), jet.columns(), jet.data());
  const auto real = [&](std::size_t k) { return real_[k]; };
  // The generators come in the order of SectionForm::functions.
  std::size_t index = 1;
  for (std::size_t r = 0; r < anchors_.size(); ++r) {
    const SectionEquation::Root& root = equation_->roots()[r];
    real_.assign(jet.rows(), {});
    if (root.zero) {
      real_[0] = {1};
      for (std::size_t power = 1; power <= root.multiplicity; ++power) {
        multiply_by_t(std::span(real_).first(std::min(power + 1, real_.size())), t, unit);
        add_generator(index++, jet, real);
      }
    } else if (!root.oscillates) {
      real_[0] = exponential(root.value.real * (t - anchors_[r]));
      continue_derivatives(real_, root.value.real, unit);
      for (std::size_t power = 0; power < root.multiplicity; ++power) {
        if (power > 0) {
          multiply_by_t(std::span(real_), t, unit);
        }
        add_generator(index++, jet, real);
      }
    } else {
      complex_.resize(jet.rows());
      complex_[0] =
          exponential(FineComplex{root.value.real * (t - anchors_[r]), root.value.imaginary * t});
      continue_derivatives(complex_, root.value, unit);
      for (std::size_t power = 0; power < root.multiplicity; ++power) {
        if (power > 0) {
          multiply_by_t(std::span(complex_), t, unit);
        }
        add_generator(index++, jet, [&](std::size_t k) { return complex_[k].real; });
        add_generator(index++, jet, [&](std::size_t k) { return complex_[k].imaginary; });
      }
    }
  }
}

} // namespace ecspline::detail
