#include "threshold/box_prover.hpp"

#include "criterion/session.hpp"
#include "number/powers.hpp"
#include "number/precision.hpp"
#include "space/validate.hpp"
#include "threshold/box_formulas.hpp"
#include "threshold/invalidity.hpp"
#include "threshold/probe.hpp"
#include "threshold/stretch_prover.hpp"
#include "threshold/validity.hpp"

#include <list>
#include <set>

namespace ecspline::detail {
namespace {

bool names_a_parameter(const Patch& patch) {
  return patch.left.uses_parameters() || patch.length.uses_parameters() ||
         std::ranges::any_of(patch.form->generators, &Expression::uses_parameters);
}

/// Whether the parameter enters affinely, and only in one row or one column of the matrix of one
/// knot of an open space: Corollary 21.
bool enters_one_line(const Description& description, std::size_t parameter) {
  if (description.closed || description.quasi || parameters_in_sections(description)[parameter]) {
    return false;
  }
  std::set<std::size_t> knots;
  std::set<std::size_t> rows;
  std::set<std::size_t> columns;
  const std::string& name = description.parameter_names[parameter];
  for (std::size_t knot = 0; knot < description.connection_of.size(); ++knot) {
    if (description.connection_of[knot] == Description::identity) {
      continue;
    }
    const auto& matrix =
        description.connections[static_cast<std::size_t>(description.connection_of[knot])].rows;
    for (std::size_t i = 0; i < std::min<std::size_t>(matrix.size(), description.ties[knot]); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const Expression entry = with_parameter(matrix[i][j], name, Expression::symbol(Op::x));
        if (entry.is_constant()) {
          continue;
        }
        if (degree_in_position(entry) != 1) {
          return false;
        }
        knots.insert(knot);
        rows.insert(i);
        columns.insert(j);
      }
    }
  }
  return knots.size() <= 1 && std::min(rows.size(), columns.size()) <= 1;
}

/// A space with its parameters free. With `quasi`, it holds around the values that `space` has.
struct BoxFamily {
  BoxFamily(const Space& space, const std::vector<std::size_t>& free, long max_bits,
            const Allowance& allowance)
      : instance(space, free, allowance), guards(validity_guards(instance)) {
    std::vector<Patch> fixed;
    std::ranges::copy_if(instance.patches(), std::back_inserter(fixed),
                         [](const Patch& patch) { return !names_a_parameter(patch); });
    if (!fixed.empty()) {
      fixed_sections = decide_sections(fixed, cascade_stages(max_bits), allowance).verdict;
    }
    if (!is_classical(instance)) {
      windows = cover_with_windows(instance);
    }
  }

  Instance instance;
  std::vector<Guard> guards;
  Verdict fixed_sections = Verdict::suitable;
  std::vector<Window> windows;
};

/// What is proved of one space all over a box on which it is valid.
struct ProvedSoFar {
  std::shared_ptr<const BoxFamily> family{};
  /// How many patches, from the first, are EC, and how many windows have alternating jumps.
  std::size_t patches = 0;
  std::size_t windows = 0;
};

/// One space. Its boxes have a side for each of `axes`.
class SpaceProver {
public:
  SpaceProver(const Space& space, const std::vector<std::string>& names, long max_bits,
              const Allowance& allowance, double& work)
      : space_(space), max_bits_(max_bits), allowance_(allowance), work_(&work),
        session_(space, cascade_stages(max_bits), allowance) {
    const Description& description = Access::description(space);
    const std::vector<bool> in_sections = parameters_in_sections(description);
    for (std::size_t axis = 0; axis < names.size(); ++axis) {
      const std::vector<std::string>& own = description.parameter_names;
      if (const auto found = std::ranges::find(own, names[axis]); found != own.end()) {
        axes_.push_back(axis);
        free_.push_back(static_cast<std::size_t>(found - own.begin()));
        if (in_sections[free_.back()]) {
          section_axes_.push_back(free_.size() - 1);
        }
        space_.set(names[axis], 1);
      }
    }
    const Bindings bindings(space_, free_);
    validate_parameters(bindings);
    validate_knots(bindings);
    validate_connections(bindings);
    requirements_.emplace(bindings);
    if (!description.quasi || section_axes_.empty()) {
      shared_ = std::make_shared<const BoxFamily>(space_, free_, max_bits, allowance);
    }
  }

  [[nodiscard]] ParameterBox own_sides(const ParameterBox& box) const {
    ParameterBox sides;
    sides.reserve(axes_.size());
    for (const std::size_t axis : axes_) {
      sides.push_back(box[axis]);
    }
    return sides;
  }

  [[nodiscard]] bool is_invalid(const ParameterBox& box) const {
    return requirements_->fail_on(intervals_over(box));
  }

  /// Proposition 26, with the centre for θ_0. Null if it is not proved.
  std::shared_ptr<const BoxFamily> validate(const ParameterBox& box, BoxAnswer& answer) const {
    *work_ += shared_ ? 0 : 16 * fine_work;
    std::vector<Rational> centre;
    centre.reserve(box.size());
    for (const auto& [lower, upper] : box) {
      centre.emplace_back((lower + upper) / 2);
    }
    const Space at_centre = space_at_centre(box);
    try {
      std::shared_ptr<const BoxFamily> family =
          shared_ ? shared_
                  : std::make_shared<const BoxFamily>(at_centre, free_, max_bits_, allowance_);
      if (!guards_hold(*family, box, answer)) {
        return nullptr;
      }
      if (family->instance.excess_smoothness() &&
          lacks_an_order(family->instance, intervals_over(box))) {
        answer.verdict = PointVerdict::invalid;
        return nullptr;
      }
      static_cast<void>(Instance(at_centre, {}, allowance_));
      if (!isolation_of(family->instance, centre, allowance_)) {
        return family;
      }
    } catch (const InputError&) {
      answer.hint = PointVerdict::invalid;
    } catch (const UndecidedError&) {
      answer.hint = PointVerdict::undecided;
    }
    blame({}, answer);
    return nullptr;
  }

  /// Goes on from what is in `proved`, and adds to it.
  Verdict decide(const ParameterBox& box, const std::optional<Theorem>& theorem,
                 ProvedSoFar& proved, BoxAnswer& answer) {
    const BoxFamily& family = *proved.family;
    if (family.fixed_sections == Verdict::not_suitable) {
      return Verdict::not_suitable;
    }
    if (tested_ != proved.family) {
      tests_.emplace(family.instance, max_bits_, allowance_, *work_);
      tested_ = proved.family;
    }
    FormAnswer by_formulas;
    if (theorem) {
      *work_ += fine_work * static_cast<double>(1 + theorem->conditions.size());
      const Environment<MpInterval> intervals = intervals_over(box);
      const FormAnswer found = judge_by(
          *theorem, intervals, forms_over(family.instance.bindings(), box, intervals.like.bits()));
      if (found.verdict == Verdict::not_suitable ||
          (found.verdict == Verdict::suitable && theorem->sections_proved)) {
        return found.verdict;
      }
      if (found.verdict == Verdict::suitable) {
        proved.windows = family.windows.size();
      }
      by_formulas = found;
    }
    if (prove_sections(box, proved) == Verdict::not_suitable) {
      return Verdict::not_suitable;
    }
    bool open = proved.patches < family.instance.patches().size() ||
                family.fixed_sections != Verdict::suitable;
    if (open) {
      blame(section_axes_, answer);
    }
    // A wrong jump needs no proof of the sections: where one is not EC, the verdict is the same.
    for (std::size_t k = proved.windows; k < family.windows.size(); ++k) {
      FormAnswer found = tests_->knots(family.windows[k], box);
      if (found.verdict == Verdict::undecided && found.hint != Verdict::not_suitable && !open &&
          holds_to_higher_order(family, family.windows[k], box)) {
        found.verdict = Verdict::suitable;
      }
      if (found.verdict == Verdict::not_suitable) {
        return found.verdict;
      }
      proved.windows += found.verdict == Verdict::suitable && k == proved.windows ? 1 : 0;
      if (found.verdict == Verdict::undecided && !std::exchange(open, true)) {
        const FormAnswer& guide = by_formulas.axes.empty() ? found : by_formulas;
        blame(guide.axes.empty() ? section_axes_ : guide.axes, answer);
        answer.hint = to_point_verdict(guide.hint);
      }
    }
    return open ? Verdict::undecided : Verdict::suitable;
  }

  [[nodiscard]] std::optional<Theorem> theorem() const {
    std::vector<std::string> names;
    names.reserve(free_.size());
    for (std::size_t k = 0; k < free_.size(); ++k) {
      names.push_back(name(k));
    }
    return cheap_theorem(space_, names, allowance_);
  }

  PointVerdict at(const std::vector<Exact>& point) {
    try {
      for (std::size_t k = 0; k < axes_.size(); ++k) {
        session_.set(name(k), point[axes_[k]]);
      }
      return to_point_verdict(session_.verdict());
    } catch (const InputError&) {
      return PointVerdict::invalid;
    }
  }

  [[nodiscard]] bool ends_suffice(std::size_t axis) const {
    const auto found = std::ranges::find(axes_, axis);
    return found == axes_.end() ||
           enters_one_line(Access::description(space_),
                           free_[static_cast<std::size_t>(found - axes_.begin())]);
  }

private:
  [[nodiscard]] const std::string& name(std::size_t k) const {
    return Access::description(space_).parameter_names[free_[k]];
  }

  [[nodiscard]] Space space_at_centre(const ParameterBox& box) const {
    Space space = space_;
    for (std::size_t k = 0; k < box.size(); ++k) {
      space.set(name(k), Access::exact(Expression(Rational((box[k].lower + box[k].upper) / 2))));
    }
    return space;
  }

  /// A high dimension widens first-order forms too much. One parameter can have a polynomial.
  bool holds_to_higher_order(const BoxFamily& family, const Window& window,
                             const ParameterBox& box) {
    constexpr std::size_t high_dimension = 7;
    if (box.size() != 1 || box[0].lower == box[0].upper ||
        family.instance.description().largest_dimension < high_dimension) {
      return false;
    }
    // A new one, since its answers depend on the stretches that it has seen.
    StretchProver prover(family.instance, allowance_);
    const StretchProver::Result result = prover.knots(window, {box[0].lower, box[0].upper});
    *work_ += prover.take_work() / (16 * fine_work);
    return result == StretchProver::Result::proved;
  }

  /// Counts the patches that it proves in `proved`.
  Verdict prove_sections(const ParameterBox& box, ProvedSoFar& proved) {
    const std::vector<Patch>& patches = proved.family->instance.patches();
    std::optional<Instance> centre;
    const auto at_centre = [&](const Patch& patch) {
      *work_ += 8 * fine_work;
      try {
        if (!centre) {
          centre.emplace(space_at_centre(box), std::vector<std::size_t>(), allowance_);
        }
        return decide_sections({centre->patches()[centre->patch_of(patch.interval)]},
                               cascade_stages(std::min(max_bits_, budget::probe_bits)), allowance_)
            .verdict;
      } catch (const UndecidedError&) {
        return Verdict::undecided;
      } catch (const InputError&) {
        return Verdict::undecided; // A valid number can still be past a limit of size.
      }
    };
    for (std::size_t k = proved.patches; k < patches.size(); ++k) {
      const Patch& patch = patches[k];
      Verdict found = names_a_parameter(patch) ? tests_->section(patch, box) : Verdict::suitable;
      if (found == Verdict::suitable && names_a_parameter(patch) && !patch.form->exponential() &&
          !patch.form->is_known_family()) {
        found = at_centre(patch);
      }
      if (found == Verdict::not_suitable ||
          (found == Verdict::undecided && !patch.form->exponential())) {
        return found;
      }
      proved.patches += found == Verdict::suitable && k == proved.patches ? 1 : 0;
    }
    return proved.patches == patches.size() ? Verdict::suitable : Verdict::undecided;
  }

  /// With no axes, all of them.
  void blame(const std::vector<std::size_t>& axes, BoxAnswer& answer) const {
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      if (axes.empty() || std::ranges::count(axes, k) > 0) {
        answer.suspects[axes_[k]] = true;
      }
    }
  }

  [[nodiscard]] Environment<MpInterval> intervals_over(const ParameterBox& box) const {
    const long bits = whole_words(96 + resolution_of(box));
    Environment<MpInterval> result{MpInterval(bits)};
    for (std::size_t k = 0; k < box.size(); ++k) {
      result.parameters.push_back(
          {name(k), hull(MpInterval(box[k].lower, bits), MpInterval(box[k].upper, bits))});
    }
    return result;
  }

  /// With the parameters as intervals, and then as forms, in which their terms can cancel.
  bool guards_hold(const BoxFamily& family, const ParameterBox& box, BoxAnswer& answer) const {
    const Environment<MpInterval> intervals = intervals_over(box);
    const auto forms = forms_over(family.instance.bindings(), box, intervals.like.bits());
    const long depth = 8 + std::min(resolution_of(box), 256L);
    for (const Guard& guard : family.guards) {
      *work_ += guard.kind == Guard::Kind::expression ? 1 : 4 * fine_work;
      if (!keeps_valid(guard, intervals, depth, allowance_) &&
          !keeps_valid(guard, forms, depth, allowance_)) {
        blame(guard.kind == Guard::Kind::expression ? steepest_axes(evaluate(guard.value, forms))
                                                    : section_axes_,
              answer);
        return false;
      }
    }
    return true;
  }

  Space space_;
  long max_bits_;
  Allowance allowance_;
  double* work_;
  Session session_;
  /// For each free parameter: its axis in the whole problem, and its number in the space.
  std::vector<std::size_t> axes_;
  std::vector<std::size_t> free_;
  std::vector<std::size_t> section_axes_;
  std::optional<Requirements> requirements_;
  /// Null if the orders at the ends depend on the box.
  std::shared_ptr<const BoxFamily> shared_;
  std::shared_ptr<const BoxFamily> tested_;
  std::optional<FormTests> tests_;
};

} // namespace

PointVerdict worse_of(PointVerdict a, PointVerdict b) {
  for (const PointVerdict verdict :
       {PointVerdict::invalid, PointVerdict::not_suitable, PointVerdict::undecided}) {
    if (a == verdict || b == verdict) {
      return verdict;
    }
  }
  return a;
}

long resolution_of(const ParameterBox& box) {
  long bits = 0;
  for (const auto& [lower, upper] : box) {
    if (lower != upper) {
      const long size = std::max({binary_exponent(lower), binary_exponent(upper), 0L});
      bits = std::max(bits, size - binary_exponent(upper - lower));
    }
  }
  return bits;
}

struct ValidBox {
  std::vector<ProvedSoFar> spaces;
};

struct BoxFormulas {
  std::vector<std::optional<Theorem>> spaces;
};

struct BoxProver::State {
  /// The polls of the monitor, and what the dearer steps cost beyond one unit each.
  long steps = 0;
  double work = 0;
  std::list<SpaceProver> spaces;
  std::shared_ptr<const BoxFormulas> formulas;
};

BoxProver::BoxProver(const std::vector<Space>& spaces, const std::vector<std::string>& names,
                     long max_bits, const Allowance& allowance)
    : state_(std::make_unique<State>()) {
  for (const Space& space : spaces) {
    state_->spaces.emplace_back(space, names, max_bits,
                                counting(for_inner_tests(allowance), state_->steps), state_->work);
  }
}

BoxProver::~BoxProver() = default;

std::shared_ptr<const BoxFormulas> BoxProver::find_formulas() const {
  BoxFormulas found;
  found.spaces.reserve(state_->spaces.size());
  for (const SpaceProver& space : state_->spaces) {
    found.spaces.push_back(space.theorem());
  }
  return std::make_shared<const BoxFormulas>(std::move(found));
}

void BoxProver::use(std::shared_ptr<const BoxFormulas> formulas) {
  state_->formulas = std::move(formulas);
}

BoxAnswer BoxProver::validate(const ParameterBox& box) {
  state_->work += fine_work;
  BoxAnswer answer{.suspects = std::vector<bool>(box.size())};
  ValidBox valid;
  for (const SpaceProver& space : state_->spaces) {
    if (space.is_invalid(space.own_sides(box))) {
      return {PointVerdict::invalid};
    }
  }
  for (const SpaceProver& space : state_->spaces) {
    if (!valid.spaces.emplace_back(ProvedSoFar{space.validate(space.own_sides(box), answer)})
             .family) {
      return answer;
    }
  }
  answer.valid = std::make_shared<const ValidBox>(std::move(valid));
  return answer;
}

BoxAnswer BoxProver::decide(const ParameterBox& box, std::shared_ptr<const ValidBox> valid) {
  BoxAnswer answer =
      valid ? BoxAnswer{.valid = std::move(valid), .suspects = std::vector<bool>(box.size())}
            : validate(box);
  if (!answer.valid) {
    return answer;
  }
  ++state_->steps;
  ValidBox known = *answer.valid;
  const std::optional<Theorem> none;
  std::size_t index = 0;
  answer.verdict = PointVerdict::suitable;
  for (SpaceProver& space : state_->spaces) {
    const Verdict found = space.decide(space.own_sides(box),
                                       state_->formulas ? state_->formulas->spaces[index] : none,
                                       known.spaces[index], answer);
    ++index;
    if (found != Verdict::suitable) {
      answer.verdict = to_point_verdict(found);
    }
    if (found == Verdict::not_suitable) {
      return answer;
    }
  }
  answer.valid = std::make_shared<const ValidBox>(std::move(known));
  return answer;
}

PointVerdict BoxProver::at(const std::vector<Exact>& point) {
  state_->work += fine_work;
  PointVerdict verdict = PointVerdict::suitable;
  for (SpaceProver& space : state_->spaces) {
    verdict = worse_of(verdict, space.at(point));
  }
  return verdict;
}

double BoxProver::work() const {
  return state_->work + static_cast<double>(state_->steps);
}

bool BoxProver::ends_suffice(std::size_t axis) const {
  return std::ranges::all_of(state_->spaces,
                             [&](const SpaceProver& space) { return space.ends_suffice(axis); });
}

} // namespace ecspline::detail
