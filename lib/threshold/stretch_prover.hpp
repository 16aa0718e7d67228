#pragma once

#include "enclose/taylor_model.hpp"
#include "number/allowance.hpp"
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

/// The bits that it takes to tell the two ends of a stretch apart.
long resolution(const Rational& near, const Rational& far);

/// Holds both, and all between them.
MpInterval stretch_between(const Rational& near, const Rational& far, long bits);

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
  Result section(const Patch& patch, const Rational& near, const Rational& far);

  /// The jumps alternate at every knot of the window. That proves it suitable where the input is
  /// valid and its sections are EC.
  Result knots(const Window& window, const Rational& near, const Rational& far);

  /// A rough count of the interval products since the last call.
  double take_work() { return std::exchange(work_, 0); }

private:
  /// What is known of one part.
  struct History {
    /// The last stretch that was tried.
    Rational near{};
    Rational far{};
    std::optional<Result> result{};
    /// The longest stretch that was proved in the present direction, with its sign.
    Rational longest{};
    long misses_in_a_row = 0;
    /// The precision and the least loss of bits of the test at a point.
    long bits = 53;
    std::optional<long> least_loss{};
  };

  template <class Attempt>
  Result remembered(History& history, const Rational& near, const Rational& far, Attempt attempt);
  Result try_section(const Patch& patch, History& history, const Rational& near,
                     const Rational& far);
  Result try_knots(const Window& window, History& history, const Rational& near,
                   const Rational& far);
  void charge(std::size_t order, double steps, std::size_t terms, long bits);

  const Instance* instance_;
  Allowance allowance_;
  std::map<const Patch*, History> sections_;
  std::map<std::pair<std::ptrdiff_t, std::ptrdiff_t>, History> windows_;
  double work_ = 0;
};

} // namespace ecspline::detail
