#include "threshold/root.hpp"

#include "number/exact_rational.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

/// The point nearest to `value` that is an odd third of a unit 2^exponent. No short fraction is of
/// that form, so the iteration never lands on a multiple zero, where its step would be 0 / 0.
Rational off_grid(const Rational& value, long exponent) {
  const Rational unit = two_to_the(exponent);
  const Rational units = value / unit;
  return (Rational(units.get_num() / units.get_den()) + Rational(1, 3)) * unit;
}

struct NewtonStep {
  Rational change;
  long multiplicity = 1;
};

/// Schröder's step, which is Newton's for f / f' and so converges fast at a zero of any order.
/// The precision rises until the step is known to 2^error_exponent, or to 64 bits.
std::optional<NewtonStep> step_from(Prover& prover, std::size_t guard, const Rational& point,
                                    long error_exponent, long multiplicity) {
  constexpr long max_change_exponent = 4096;
  constexpr long useful_bits = 64;
  const long depth = std::max(0L, std::max(binary_exponent(point), 0L) - error_exponent);
  const long first = prover.base_bits(guard) + depth + (multiplicity - 1) * depth / 2;
  for (const long bits : rungs({first, 8 * first})) {
    const std::vector<MpInterval> c = prover.taylor(guard, point, 2, bits);
    if (!is_defined(c[0]) || !is_defined(c[2])) {
      break;
    }
    const MpInterval curvature = c[0] * c[2];
    const MpInterval divisor = square(c[1]) - curvature - curvature;
    if (sign(divisor) == Sign::negative) {
      // Schröder's step would lead to a minimum of |f| here, and Newton's does not.
      const MpInterval newton = -c[0] / c[1];
      const bool usable =
          std::abs(magnitude_exponent(newton)) < max_change_exponent - error_exponent;
      return usable ? std::optional(NewtonStep{middle_rational(newton), 0}) : std::nullopt;
    }
    const MpInterval change = -c[0] * c[1] / divisor;
    if (is_defined(change) && magnitude_exponent(change) > max_change_exponent) {
      break;
    }
    if (width_exponent(change) <= error_exponent ||
        (bits > first && known_bits(change) > useful_bits)) {
      const bool negligible = magnitude_exponent(change) < error_exponent - useful_bits;
      return NewtonStep{negligible ? Rational(0) : middle_rational(change),
                        std::lround(std::min(approx(square(c[1]) / divisor), 1000.0))};
    }
  }
  return std::nullopt;
}

/// The fraction that `root` is, if it is far shorter than chance would allow, and proved a zero.
std::optional<Rational> proved_fraction(Prover& prover, std::size_t guard, const Root& root) {
  constexpr long margin = 16;
  const Rational error = two_to_the(root.error_exponent);
  const Rational simple = simplest_between(root.value - error, root.value + error);
  const auto denominator_bits = static_cast<long>(mpz_sizeinbase(simple.get_den_mpz_t(), 2));
  if (2 * denominator_bits + margin > -root.error_exponent) {
    return std::nullopt;
  }
  const MpInterval value =
      prover.taylor(guard, simple, 0, prover.base_bits(guard) - 2 * root.error_exponent)[0];
  const bool zero =
      !is_nonzero(sign(value)) && prover.values().vanishes(prover.guards()[guard], simple, 0, 0);
  return zero ? std::optional(simple) : std::nullopt;
}

/// The accuracy that tells any rational zero. For a polynomial with rational coefficients, the
/// denominator of a zero divides the leading coefficient once those are made integers.
long telling_exponent(Prover& prover, std::size_t index) {
  constexpr long usual_bits = 192;
  const Guard& guard = prover.guards()[index];
  mpz_class common = 1;
  Rational leading = 1;
  if (guard.degree) {
    for (const Rational& term : prover.values().rational_taylor(guard, 0, *guard.degree)) {
      common = lcm(common, term.get_den());
      leading = term == 0 ? leading : term;
    }
  }
  return -std::clamp(2 * binary_exponent(leading * common) + 32, usual_bits, budget::root_bits);
}

bool converge(Prover& prover, std::size_t guard, Root& root, long error_exponent) {
  constexpr int max_iterations = 64;
  constexpr long slack = 24;
  const bool affine = prover.guards()[guard].degree == 1;
  // Close zeros look like one multiple zero from afar, so only a short step shows convergence.
  for (int iteration = 0; root.error_exponent > error_exponent; ++iteration) {
    const long aim =
        affine ? error_exponent
               : std::max(error_exponent,
                          root.error_exponent - std::max(std::abs(root.error_exponent), 64L));
    const Rational point = off_grid(root.value, std::min(root.error_exponent, aim / 2) - slack);
    const std::optional<NewtonStep> step =
        step_from(prover, guard, point, aim - slack, root.multiplicity);
    if (!step || iteration == max_iterations || step->multiplicity < 1 ||
        binary_exponent(step->change) > root.error_exponent + slack) {
      return false;
    }
    const bool settled = step->multiplicity == root.multiplicity;
    root.value = off_grid(point + step->change, aim - slack);
    root.multiplicity = step->multiplicity;
    const long size = binary_exponent(step->change);
    root.error_exponent =
        affine ? aim : std::max(aim, settled ? std::min(size, 2 * size + slack) : size);
  }
  return true;
}

} // namespace

std::optional<Root> approx_root(Prover& prover, std::size_t guard, const Rational& near,
                                const Rational& guess, const Rational& limit) {
  constexpr int max_iterations = 10;
  const long error_exponent = binary_exponent(guess - near) - 40;
  const Rational slack = abs(limit - near) / 16;
  Root root{guess, error_exponent};
  Rational last_change = 0;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const Rational point = off_grid(root.value, error_exponent - 4);
    const std::optional<NewtonStep> step =
        step_from(prover, guard, point, error_exponent - 8, root.multiplicity);
    if (!step || (iteration > 1 && abs(step->change) > last_change / 2)) {
      break;
    }
    root.value = point + step->change;
    root.multiplicity = std::max(step->multiplicity, 1L);
    last_change = abs(step->change);
    if (root.value < std::min(near, limit) - slack || root.value > std::max(near, limit) + slack) {
      break;
    }
    if (step->multiplicity >= 1 && binary_exponent(last_change) < error_exponent) {
      return root;
    }
  }
  return std::nullopt;
}

std::optional<Root> refine_root(Prover& prover, std::size_t guard, Root root, long error_exponent) {
  // A short fraction is tried first, since a multiple zero is costly to approach.
  for (const bool thorough : {false, true}) {
    const long telling = thorough ? telling_exponent(prover, guard) : root.error_exponent;
    if (!converge(prover, guard, root, telling)) {
      return std::nullopt;
    }
    if (const std::optional<Rational> fraction = proved_fraction(prover, guard, root)) {
      return Root{*fraction, error_exponent, true, root.multiplicity};
    }
  }
  return converge(prover, guard, root, error_exponent) ? std::optional(root) : std::nullopt;
}

} // namespace ecspline::detail
