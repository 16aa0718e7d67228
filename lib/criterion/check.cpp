#include <ecspline/check.hpp>

#include "criterion/session.hpp"
#include "number/allowance.hpp"

namespace ecspline {
namespace {

std::vector<detail::Stage> stages_for(const CheckOptions& options) {
  detail::require_bits(options.max_bits, 53);
  return detail::cascade_stages(options.max_bits);
}

} // namespace

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
  case Verdict::suitable:
    return "suitable";
  case Verdict::not_suitable:
    return "not_suitable";
  default:
    return "undecided";
  }
}

std::string_view to_string(Arithmetic arithmetic) {
  switch (arithmetic) {
  case Arithmetic::double_interval:
    return "double";
  case Arithmetic::multiprecision:
    return "multiprecision";
  default:
    return "exact";
  }
}

std::string_view to_string(ReasonKind kind) {
  switch (kind) {
  case ReasonKind::section:
    return "section";
  case ReasonKind::singular:
    return "singular";
  case ReasonKind::coefficient:
    return "coefficient";
  case ReasonKind::crossing:
    return "crossing";
  default:
    return "precision";
  }
}

std::string_view to_string(Method method) {
  switch (method) {
  case Method::levels:
    return "levels";
  case Method::crossings:
    return "crossings";
  case Method::both:
    return "both";
  default:
    return "auto";
  }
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
  state_ = std::make_unique<State>(std::move(space), std::move(stages),
                                   detail::allowance_of(options), options.method);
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
