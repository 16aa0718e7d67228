#include "criterion/session.hpp"

#include "criterion/crossings.hpp"
#include "criterion/explain.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/float_guard.hpp"
#include "space/validate.hpp"
#include "spline/model.hpp"

#include <stdexcept>

namespace ecspline::detail {

namespace {

enum class ShortcutEffort : std::uint8_t {
  sections_only, ///< Only derivatives that leave no knot to test.
  any,
};

/// Integration keeps suitability, so a space is suitable if its derivatives of some order form a
/// suitable space, which has smaller sections. Returns the stage that proved it. If there is none,
/// nothing follows.
std::optional<Stage> prove_by_derivatives(const Instance& instance, ShortcutEffort effort,
                                          const std::vector<Stage>& stages,
                                          const Allowance& allowance) {
  if (is_classical(instance)) {
    return stages.front();
  }
  const std::size_t deepest = DerivedSpace::deepest(instance);
  std::vector<Stage> cheap;
  std::ranges::copy_if(stages, std::back_inserter(cheap), [&](const Stage& stage) {
    return stage.is_interval() && (cheap.empty() || stage.bits <= budget::shortcut_bits);
  });
  // Each order less allows longer intervals. Below half the depth, little would be saved.
  for (std::size_t back = 0; 2 * back + 1 < deepest; back = std::max<std::size_t>(1, 2 * back)) {
    const std::size_t depth = deepest - back;
    if (effort == ShortcutEffort::sections_only &&
        has_knot_to_test(instance.description(), depth)) {
      break;
    }
    const DerivedSpace derivatives(instance, depth);
    const Outcome sections = decide_sections(derivatives, cheap, allowance);
    if (sections.verdict == Verdict::suitable) {
      const Outcome knots = decide_knots(derivatives, Test::crossings, cheap, allowance);
      if (knots.verdict == Verdict::suitable) {
        return later_stage(sections.stage, knots.stage);
      }
    }
  }
  return std::nullopt;
}

} // namespace

struct Session::Doubles {
  explicit Doubles(const Instance& instance)
      : model(instance, Ball{}, Scale::any), windows(cover_with_windows(instance)) {
    if (windows.size() == 1) {
      whole = model.chain(windows[0]);
    }
  }

  /// Takes in the changed parameters. True if that proves all connection matrices valid.
  bool refresh() {
    const Bindings& bindings = model.space().instance().bindings();
    bool valid = whole.has_value();
    for (const std::size_t parameter : changed) {
      bindings.load<Ball>(parameter, model.parameter(parameter));
      valid = valid && is_defined(model.parameter(parameter).value);
    }
    changed.clear();
    model.refresh([&](const Ball& entry, bool diagonal) {
      valid = valid && is_defined(entry) && (!diagonal || sign(entry) == Sign::positive);
    });
    return valid;
  }

  /// Stops at the first window that is not proved suitable.
  Verdict verdict(const Allowance& allowance) {
    if (whole) {
      return test.run(*whole, windows[0], allowance);
    }
    for (passed = 0; passed < windows.size(); ++passed) {
      report(allowance, "crossings, 53 bits", passed, windows.size());
      const Verdict found = test.run(model.chain(windows[passed]), windows[passed], allowance);
      if (found != Verdict::suitable) {
        return found;
      }
    }
    return Verdict::suitable;
  }

  /// Those of each window up to that one.
  [[nodiscard]] std::vector<Findings> findings() const {
    std::vector<Findings> found(passed);
    found.push_back(test.findings(model.space().description(), windows[passed]));
    return found;
  }

  Model<Ball> model;
  std::vector<Window> windows;
  std::size_t passed = 0;
  /// Kept if one window covers the space.
  std::optional<Chain<Ball>> whole;
  CrossingTest<Ball> test;
  std::vector<std::size_t> changed;
};

Session::Session(Space space, std::vector<Stage> stages, Allowance allowance, Method method)
    : space_(std::move(space)), stages_(std::move(stages)), allowance_(std::move(allowance)),
      method_(method) {}

Session::~Session() = default;

const Space& Session::space() const {
  return instance_ ? instance_->bindings().space() : space_;
}

void Session::set(std::string_view name, const Exact& value) {
  if (!instance_) {
    space_.set(name, value);
    return;
  }
  instance_->set_in_connections(name, value);
  const std::size_t parameter = instance_->bindings().index_of(name);
  if (instance_->shapes_sections(parameter)) {
    space_ = instance_->bindings().space();
    doubles_.reset();
    sections_.reset();
    instance_.reset();
    return;
  }
  connections_changed_ = true;
  if (doubles_ && std::ranges::find(doubles_->changed, parameter) == doubles_->changed.end()) {
    doubles_->changed.push_back(parameter);
  }
}

void Session::update() {
  poll(allowance_);
  if (!instance_) {
    instance_.emplace(space_, std::vector<std::size_t>{}, allowance_);
  } else if (connections_changed_ && !(doubles_ && doubles_->refresh())) {
    validate_parameters(instance_->bindings());
    validate_connections(instance_->bindings());
  }
  connections_changed_ = false;
}

Outcome Session::by_crossings(bool try_shortcut) {
  if (stages_.front().kind == Stage::Kind::doubles) {
    if (!doubles_) {
      doubles_ = std::make_unique<Doubles>(*instance_);
    }
    if (const Verdict verdict = doubles_->verdict(allowance_); verdict != Verdict::undecided) {
      return {verdict, sections_->stage, std::nullopt, Method::crossings};
    }
  }
  if (try_shortcut) {
    if (const auto stage =
            prove_by_derivatives(*instance_, ShortcutEffort::any, stages_, allowance_)) {
      return {Verdict::suitable, *stage, std::nullopt, Method::crossings};
    }
  }
  return by_cascade(Test::crossings, Wanted::verdict);
}

Outcome Session::by_cascade(Test test, Wanted wanted) {
  Outcome outcome = decide_knots(*instance_, test, stages_, allowance_,
                                 test == Test::crossings && doubles_ ? doubles_->findings()
                                                                     : std::vector<Findings>());
  if (wanted == Wanted::reason) {
    sharpen(*instance_, outcome, allowance_);
  }
  if (outcome.verdict != Verdict::undecided) {
    outcome.stage = later_stage(sections_->stage, outcome.stage);
  }
  return outcome;
}

Outcome Session::with_levels(Outcome crossings, Wanted wanted) {
  const bool both = method_ == Method::both;
  Outcome levels = by_cascade(both ? Test::levels_by_transitions : Test::levels, wanted);
  if (crossings.verdict == Verdict::undecided) {
    return both ? crossings : levels;
  }
  if (levels.verdict == Verdict::undecided) {
    if (!both && !crossings.finding) {
      crossings.finding = decide_knots(*instance_, Test::crossings, stages_, allowance_).finding;
    }
    return both ? levels : crossings;
  }
  if (levels.verdict != crossings.verdict) {
    throw std::logic_error("two proofs disagree: the levels say " +
                           std::string(to_string(levels.verdict)) + ", and the crossings say " +
                           std::string(to_string(crossings.verdict)));
  }
  crossings.finding = std::move(levels.finding);
  if (both && crossings.stage.is_interval()) {
    crossings.stage = later_stage(crossings.stage, levels.stage);
  }
  return crossings;
}

[[gnu::noinline]] Outcome Session::decide(Wanted wanted) {
  // Up to this dimension, knots are tested in less time than a shortcut takes to fail.
  constexpr std::size_t small_dimension = 5;
  const bool fresh = !instance_;
  update();
  bool try_shortcut = method_ == Method::automatic;
  // A later check has the local bases at hand, so doubles come first there.
  if (try_shortcut && fresh) {
    try_shortcut = instance_->description().largest_dimension <= small_dimension;
    const auto effort = try_shortcut ? ShortcutEffort::sections_only : ShortcutEffort::any;
    if (const auto stage = prove_by_derivatives(*instance_, effort, stages_, allowance_)) {
      return {Verdict::suitable, *stage, std::nullopt, Method::crossings};
    }
  }
  if (!sections_) {
    sections_ = decide_sections(instance_->patches(), stages_, allowance_);
  }
  if (sections_->verdict != Verdict::suitable) {
    return *sections_;
  }
  if (method_ == Method::levels) {
    return by_cascade(Test::levels, wanted);
  }
  Outcome crossings = by_crossings(try_shortcut);
  const bool needs_levels =
      method_ == Method::both ||
      (crossings.verdict == Verdict::not_suitable && wanted == Wanted::reason) ||
      (crossings.verdict == Verdict::undecided && method_ == Method::automatic);
  if (needs_levels) {
    return with_levels(std::move(crossings), wanted);
  }
  return crossings;
}

CheckResult Session::check() {
  const FloatGuard guard;
  CheckResult result;
  try {
    const Outcome outcome = decide(Wanted::reason);
    result = explain(*instance_, outcome);
  } catch (const UndecidedError& error) {
    result = undecided_input_result(error);
  }
  result.method = method_ == Method::automatic ? result.method : method_;
  return result;
}

Verdict Session::verdict() {
  const FloatGuard guard;
  try {
    return decide(Wanted::verdict).verdict;
  } catch (const UndecidedError&) {
    return Verdict::undecided;
  }
}

} // namespace ecspline::detail
