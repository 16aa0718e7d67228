#pragma once

#include "enclose/slope_form.hpp"
#include "spline/window.hpp"
#include "threshold/box_prover.hpp"

#include <ecspline/check.hpp>

#include <limits>

// The tests of a point, run on first-order forms in the free parameters of an instance. Here a box
// has a side for each of those, and the input is known to be valid on it.

namespace ecspline::detail {

/// Gives each free parameter the form that runs along its side, with this precision.
Environment<SlopeForm<MpInterval>> forms_over(const Bindings& bindings, const ParameterBox& box,
                                              long bits);

/// The axes whose slopes are among the largest, or undefined. Empty if there is no slope.
template <class T>
std::vector<std::size_t> steepest_axes(const SlopeForm<T>& form) {
  long largest = std::numeric_limits<long>::min();
  for (const auto& slope : form.slopes()) {
    largest = std::max(largest, magnitude_exponent(slope.value));
  }
  std::vector<std::size_t> axes;
  for (const auto& slope : form.slopes()) {
    if (magnitude_exponent(slope.value) + 1 >= largest) {
      axes.push_back(slope.axis);
    }
  }
  return axes;
}

/// What a step costs in MPFI, in the units of BoxProver::work().
inline constexpr double fine_work = 32;

struct FormAnswer {
  /// Holds all over the box.
  Verdict verdict = Verdict::undecided;
  /// The rest is for `undecided`, and proves nothing. Without axes, the sections are to blame.
  std::vector<std::size_t> axes{};
  Verdict hint = Verdict::undecided;
};

/// It keeps the local bases that no free parameter changes.
class FormTests {
public:
  /// Borrows `instance`, and adds to `work`.
  FormTests(const Instance& instance, long max_bits, const Allowance& allowance, double& work);
  FormTests(const FormTests&) = delete;
  FormTests& operator=(const FormTests&) = delete;
  ~FormTests();

  /// Whether the patch is EC. Unless it is exponential, `suitable` says less: that it is EC at all
  /// points of the box or at none, by Corollary 19. One point then tells which.
  Verdict section(const Patch& patch, const ParameterBox& box);

  /// Whether the jumps in the window alternate, at the values where its sections are EC.
  FormAnswer knots(const Window& window, const ParameterBox& box);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace ecspline::detail
