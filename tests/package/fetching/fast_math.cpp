// Built with -ffast-math, which must not reach the library through the code in its headers.
#include <ecspline/ecspline.hpp>

#include <array>
#include <limits>

namespace {

template <class Real>
bool refuses_nan() {
  const ecspline::Space space({.knots = {0, 1}, .sections = {"1, x"}});
  std::array<Real, 2> values{};
  try {
    ecspline::Evaluator<Real>(space).approx(std::numeric_limits<Real>::quiet_NaN(), values);
  } catch (const ecspline::InputError&) {
    return true;
  }
  return false;
}

} // namespace

int main() {
  const bool holds = refuses_nan<float>() && refuses_nan<double>() && refuses_nan<long double>() &&
                     ecspline::Exact(1e-310).text() == "1e-310";
  return holds ? 0 : 1;
}
