#include "sweep/plain_test.hpp"

#include "criterion/level_test.hpp"
#include "expression/domain.hpp"
#include "number/mp_float.hpp"
#include "section/absolute_value.hpp"
#include "spline/model.hpp"

namespace ecspline::detail {
namespace {

LocalBasis<MpFloat> written_basis(const Description& description, std::size_t interval,
                                  const Environment<MpFloat>& environment) {
  SectionForm form;
  form.functions = description.sections[description.section_of[interval]].generators;
  // Valid input has one constant; if a parameter's value makes it so, it is simply the first.
  const auto one = std::ranges::find_if(form.functions, is_plainly_constant);
  form.functions.erase(one != form.functions.end() ? one : form.functions.begin());
  form.dimension = form.functions.size();
  const MpFloat left = evaluate(description.knots[interval], environment);
  const MpFloat right = evaluate(description.knots[interval + 1], environment);
  // At an end where its argument is zero, abs has the derivatives of the inside.
  const MpFloat half = (right - left) / constant(left, 2);
  const Position<MpFloat> middle{left + half, half};
  for (Expression& function : form.functions) {
    if (has_varying_abs(function)) {
      function = replace_varying_abs(function, [&](const Expression& u) {
        return sign(evaluate(u, environment, &middle)) == Sign::negative ? -u : u;
      });
    }
  }
  return local_basis(
      transfer_between(form, basis_derivatives(form, environment, {left, constant(left, 0)}),
                       basis_derivatives(form, environment, {right, right - left})));
}

bool window_passes(Model<MpFloat>& model, const Window& window) {
  const Description& description = model.space().description();
  std::vector<LocalBasis<MpFloat>> bases(window.size());
  const auto basis_at = [&](std::size_t offset) -> const LocalBasis<MpFloat>& {
    const std::size_t interval = interval_at(description, window, offset);
    const Instance& instance = model.space().instance();
    const Patch& patch = instance.patches()[instance.patch_of(interval)];
    // At a degenerate end, the generators as typed have no derivatives to use.
    return bases[offset] = patch.form->degenerates()
                               ? local_basis(patch_transfer(patch, model.environment()))
                               : written_basis(description, interval, model.environment());
  };
  const Chain<MpFloat> chain = model.chain(window, basis_at);
  const Allowance quiet;
  const Extraction<MpFloat> extraction(chain, Solver::transitions, quiet);
  bool positive = true;
  for (std::ptrdiff_t core = window.core_begin; positive && core < window.core_end; ++core) {
    const std::size_t offset = window.offset(core);
    visit_entries(extraction.level(offset), chain.layout().ends(offset),
                  [&](std::size_t, std::size_t, std::size_t, const MpFloat& entry) {
                    positive = positive && sign(entry) == Sign::positive;
                    return positive;
                  });
  }
  return positive;
}

} // namespace

bool approx_suitable(const Instance& instance, long bits) {
  Model<MpFloat> model(instance, MpFloat(bits));
  return std::ranges::all_of(cover_with_windows(instance),
                             [&](const Window& window) { return window_passes(model, window); });
}

} // namespace ecspline::detail
