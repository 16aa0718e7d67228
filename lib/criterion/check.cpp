#include <ecspline/check.hpp>

#include "criterion/session.hpp"
#include "number/allowance.hpp"

#include <array>

namespace ecspline {
namespace {

std::vector<detail::Stage> stages_for(const CheckOptions& options) {
  detail::require_bits(options.max_bits, 53);
  return detail::cascade_stages(options.max_bits);
}

} // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"suitable", "not_suitable", "undecided"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view to_string(Arithmetic arithmetic) {
  constexpr std::array names{"double", "multiprecision", "exact"};
  return names.at(static_cast<std::size_t>(arithmetic));
}

std::string_view to_string(ReasonKind kind) {
  constexpr std::array names{"section", "singular", "coefficient", "precision", "crossing"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view to_string(Method method) {
  constexpr std::array names{"auto", "levels", "crossings", "both"};
  return names.at(static_cast<std::size_t>(method));
}

CheckResult check(const Space& space, const CheckOptions& options) {
  return detail::Session(space, stages_for(options), detail::allowance_of(options), options.method)
      .check();
}

struct Checker::State : detail::Session {
  using Session::Session;
};

Checker::Checker(Space space, CheckOptions options) {
  std::vector<detail::Stage> stages = stages_for(options);
  detail::Allowance allowance{std::move(options.monitor), detail::valid_effort(options.effort)};
  state_ = std::make_unique<State>(std::move(space), std::move(stages), std::move(allowance),
                                   options.method);
}

Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;
Checker::~Checker() = default;

void Checker::set(std::string_view name, const Exact& value) {
  state_->set(name, value);
}

const Space& Checker::space() const {
  return state_->space();
}

CheckResult Checker::check() {
  return state_->check();
}

} // namespace ecspline
