#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

#include <ecspline/certificate.hpp>

namespace ecspline::python {
namespace {

/// The lower and the upper end of the bracket of a threshold, and its exact value.
using Bracket = std::optional<std::tuple<std::string, std::string, std::optional<std::string>>>;

template <class Subject>
std::string certified(const Subject& subject, double effort) {
  return unlocked([&](const Monitor& monitor) { return certify(subject, {monitor, effort}); });
}

RangeEnd end_of(const Bracket& bracket, int digits) {
  if (!bracket) {
    return {};
  }
  const auto& [lower, upper, exact] = *bracket;
  return {EndKind::threshold, lower, upper, exact, {}, digits};
}

std::string certified_ranges(const Space& space, const std::string& parameter,
                             const std::vector<std::tuple<Bracket, Bracket, Exact>>& found,
                             int digits, double effort) {
  std::vector<Range> ranges;
  ranges.reserve(found.size());
  for (const auto& [min, max, start] : found) {
    ranges.push_back({.min = end_of(min, digits), .max = end_of(max, digits), .start = start});
  }
  return unlocked([&](const Monitor& monitor) {
    return certify_ranges(space, parameter, ranges, {monitor, effort});
  });
}

} // namespace

void bind_certificates(pybind11::module_& module) {
  module.def("certify", certified<Space>);
  module.def("certify_surface", certified<Surface>);
  module.def("certify_ranges", certified_ranges);
}

} // namespace ecspline::python
