#pragma once

#include "number/fine_ball.hpp"
#include "number/matrix.hpp"

// Derivatives of exponential polynomials in the arithmetic of doubles. A jet here is a matrix whose
// row k holds derivative k of each function, times unit^k for a unit that is a power of two.

namespace ecspline::detail {

/// The differential equation that all functions of a section solve. From some order on, it gives
/// each derivative from the few before it.
class SectionEquation {
public:
  struct Root {
    FineComplex value;
    bool zero = false;
    /// If so, it stands for its conjugate too.
    bool oscillates = false;
    std::size_t multiplicity = 0;
  };

  /// From the exponents of the derivatives, and their monic polynomial times z, lowest term first.
  SectionEquation(std::vector<Root> roots, const std::vector<MpInterval>& polynomial);

  /// That of the section, with the constants.
  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] bool polynomial() const { return weights_.empty(); }

  /// Fills the rows of `jet` from `known` on, which is at least the section's dimension. Sets
  /// `bounds` so that row `jet.rows()` + i would be at most bounds[j] * (rate() * unit)^i.
  void extend(Matrix<Ball>& jet, std::size_t known, double unit, std::vector<double>& bounds) const;
  /// At least the modulus of each exponent.
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] const std::vector<Root>& roots() const { return roots_; }

private:
  std::vector<Root> roots_;
  std::size_t dimension_;
  /// Derivative k is the sum over i of weights_[i] times derivative k - 1 - i.
  std::vector<Ball> weights_;
  double rate_ = 0;
};

/// The functions of a Segment with FineBall for MpInterval: far faster, unless too much cancels.
class ExponentialJets {
public:
  /// Borrows `equation`, and takes the coefficients of a Segment of its section.
  ExponentialJets(const SectionEquation& equation, const Matrix<MpInterval>& coefficients,
                  const MpInterval& length);
  ExponentialJets(const SectionEquation& equation, Matrix<FineBall> coefficients)
      : equation_(&equation), coefficients_(std::move(coefficients)),
        anchors_(equation.roots().size()) {}

  /// Fills `jet` at the distance `t` from the left knot.
  void fill(const FineBall& t, double unit, Matrix<FineBall>& jet);

private:
  /// Adds generator `index`, with these derivatives, to each function.
  template <class Derivative>
  void add_generator(std::size_t index, Matrix<FineBall>& jet, Derivative derivative) const;

  const SectionEquation* equation_;
  Matrix<FineBall> coefficients_;
  /// For each root, where its exponential is 1: at the right knot if it would overflow otherwise.
  std::vector<FineBall> anchors_;
  std::vector<FineBall> real_;
  std::vector<FineComplex> complex_;
};

} // namespace ecspline::detail
