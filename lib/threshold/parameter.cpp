#include "threshold/parameter.hpp"

#include "expression/constant.hpp"
#include "space/bindings.hpp"
#include "space/validate.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

bool is_used(const Space& space, std::string_view name) {
  static_cast<void>(space.parameter(name)); // Throws for an unknown name.
  const Description& description = Access::description(space);
  const std::size_t number = Bindings(space).index_of(name);
  bool used = parameters_in_sections(description)[number];
  const auto note = [&](const std::string& found) { used = used || found == name; };
  const std::vector<std::size_t> orders = used_orders(description);
  for (std::size_t index = 0; index < orders.size(); ++index) {
    const auto& rows = description.connections[index].rows;
    for (std::size_t row = 0; row < std::min(rows.size(), orders[index]); ++row) {
      for (const Expression& entry : rows[row]) {
        for_each_parameter(entry, note);
      }
    }
  }
  return used;
}

} // namespace

bool Bounds::hold(const Expression& value) const {
  const auto ordered = [](const Expression& low, const Expression& high) {
    const Sign found = constant_sign(high - low);
    return found == Sign::positive || found == Sign::zero;
  };
  return (!from || ordered(*from, value)) && (!to || ordered(value, *to));
}

void require_used(const std::vector<Space>& spaces, std::string_view name) {
  if (std::ranges::none_of(spaces, [&](const Space& space) { return is_used(space, name); })) {
    throw InputError(fmt::format("the parameter '{}' is not used by any knot, section or "
                                 "connection, so the verdict does not depend on it",
                                 name),
                     {Access::description(spaces[0]).file, 0, "parameters"});
  }
}

std::size_t used_parameter(const Space& space, std::string_view name) {
  require_used({space}, name);
  return Bindings(space).index_of(name);
}

Expression checked_bound(const Exact& value, const std::string& what) {
  constexpr long max_exponent = 3322;
  Expression bound = Access::expression(value);
  if (bound.uses_parameters()) {
    throw InputError(
        fmt::format("{} must be a number, but '{}' names a parameter", what, brief_text(bound)));
  }
  require_defined(bound, {});
  const MpInterval rough = enclose_constant(bound, 16);
  if (magnitude_exponent(rough) > max_exponent) {
    throw InputError(fmt::format("{} is too large: the limit is 1e1000", what));
  }
  if (!bound.is_number() && is_nonzero(sign(rough)) &&
      magnitude_exponent(rough) < -16 * max_exponent) {
    throw InputError(fmt::format("{} is too close to 0: the limit is 1e-16000", what));
  }
  return bound;
}

void require_increasing(const Expression& from, const Expression& to, const std::string& what) {
  if (constant_sign(to - from) != Sign::positive) {
    throw InputError(
        fmt::format("{} is empty: {} is not less than {}", what, brief_text(from), brief_text(to)));
  }
}

} // namespace ecspline::detail
