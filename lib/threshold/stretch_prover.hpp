#pragma once

#include "enclose/taylor_model.hpp"
#include "number/allowance.hpp"
#include "number/powers.hpp"
#include "spline/window.hpp"

#include <map>

namespace ecspline::detail {

/// A function of the parameter over a stretch.
using StretchPolynomial = TaylorModel<MpInterval>;

extern template StretchPolynomial evaluate(const Expression&, const Environment<StretchPolynomial>&,
                                           const Position<StretchPolynomial>*);
extern template Series<StretchPolynomial> evaluate(const Expression&,
                                                   const Environment<Series<StretchPolynomial>>&,
                                                   const Position<Series<StretchPolynomial>>*);

/// The values of the parameter from `near` to `far`, which may be in either order.
struct Stretch {
  Rational near{};
  Rational far{};
  /// Whether a guard may be zero at `far` itself.
  bool open = false;
  /// A zero may lie as little as 2^-`closeness` past `far`.
  long closeness = 0;

  [[nodiscard]] Rational span() const { return far - near; }
  /// The bits that it takes to tell the two ends apart.
  [[nodiscard]] long resolution() const {
    return std::max(0L, binary_exponent(far) - binary_exponent(span()));
  }
  [[nodiscard]] MpInterval values(long bits) const {
    return hull(MpInterval(near, bits), MpInterval(far, bits));
  }
};

/// Proves parts of a space suitable for all values of its free parameter between two fractions, by
/// running their tests on polynomials in the parameter. It expects a FloatGuard.
class StretchProver {
public:
  enum class Result : std::uint8_t {
    proved,
    too_long,     ///< Not proved, and a shorter stretch will most likely do.
    stalled,      ///< Not proved, and stretches have been shrinking, as they do towards a zero.
    fails_at_far, ///< The part is not suitable, or not valid, at `far`.
  };

  /// Borrows `instance`.
  StretchProver(const Instance& instance, Allowance allowance);

  /// Neither the Wronskian nor a Hermite determinant of one of the instance's patches has a zero,
  /// so that it stays EC. The input must be known to be valid.
  Result section(const Patch& patch, const Stretch& stretch);

  /// The jumps alternate at every knot of the window. That proves it suitable where the input is
  /// valid and its sections are EC.
  Result knots(const Window& window, const Stretch& stretch);

  /// A rough count of the interval products since the last call.
  double take_work() { return std::exchange(work_, 0); }

private:
  /// What is known of one part.
  struct History {
    /// The last stretch that was tried.
    Stretch last{};
    std::optional<Result> result{};
    /// The longest stretch that was proved in the present direction, with its sign.
    Rational longest{};
    long misses_in_a_row = 0;
    /// The precision and the least loss of bits of the test at a point.
    long bits = 53;
    std::optional<long> least_loss{};
  };

  template <class Attempt>
  Result remembered(History& history, const Stretch& stretch, Attempt attempt);
  Result try_section(const Patch& patch, History& history, const Stretch& stretch);
  Result try_knots(const Window& window, History& history, const Stretch& stretch);
  void charge(std::size_t order, double steps, std::size_t terms, long bits);

  const Instance* instance_;
  Allowance allowance_;
  std::map<const Patch*, History> sections_;
  std::map<std::pair<std::ptrdiff_t, std::ptrdiff_t>, History> windows_;
  double work_ = 0;
};

} // namespace ecspline::detail
