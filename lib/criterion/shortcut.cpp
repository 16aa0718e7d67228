#include "criterion/shortcut.hpp"

#include "number/budget.hpp"

namespace ecspline::detail {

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

} // namespace ecspline::detail
