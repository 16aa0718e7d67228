#include "threshold/exclusion.hpp"

#include "expression/constant.hpp"
#include "number/precision.hpp"
#include "threshold/box_prover.hpp"
#include "threshold/invalidity.hpp"
#include "threshold/validity.hpp"

namespace ecspline::detail {

PointVerdict Exclusion::verdict_at(const Rational& value) const {
  PointVerdict verdict = PointVerdict::suitable;
  for (std::size_t index = 0; index < subject_->size(); ++index) {
    verdict = worse_of(verdict, verdict_in_part(index, value));
  }
  return verdict;
}

PointVerdict Exclusion::verdict_in_part(std::size_t index, const Rational& value) const {
  const PointVerdict verdict = probe(subject_->test_of(index), Expression(value));
  return verdict == PointVerdict::invalid && !is_invalid(index, value) ? PointVerdict::undecided
                                                                       : verdict;
}

bool Exclusion::is_invalid(std::size_t index, const Rational& value) const {
  const FreeSpace& part = subject_->part(index);
  const std::string& name = part.guards.parameter;
  const Requirements requirements(part.instance.bindings());
  const MpInterval point(value, whole_words(128 + 2 * static_cast<long>(bit_size(value))));
  if (requirements.fail_on({point, {{name, point}}})) {
    return true;
  }
  try {
    for (const DomainCondition& condition : requirements.constants()) {
      const Sign found = constant_sign(with_parameter(condition.value, name, Expression(value)));
      if (found != Sign::unknown && !meets(found, condition.need)) {
        return true;
      }
    }
    const PointTest test = subject_->test_of(index);
    test.run(Expression(value), {interval_stage(53)}, test.allowance);
  } catch (const InputError& error) {
    return error.cause().ends_with("are linearly dependent");
  } catch (const UndecidedError&) {
    return false;
  }
  return false;
}

bool Exclusion::excludes(const Rational& near, const Rational& far, PointVerdict verdict) {
  const auto fails = [](PointVerdict found) {
    return found == PointVerdict::not_suitable || found == PointVerdict::invalid;
  };
  if (!fails(verdict) || work_ > static_cast<double>(allowance_.scaled(6 * budget::end_work))) {
    return false;
  }
  // A long fraction is the side of a bracket, with a zero about that close.
  const Stretch stretch{near, far, true, 32 + binary_exponent(Rational(far.get_den()))};
  for (std::size_t index = 0; index < subject_->size(); ++index) {
    const PointVerdict own = subject_->size() == 1 ? verdict : verdict_in_part(index, near);
    try {
      if (fails(own) && excludes_in_part(index, stretch, own)) {
        return true;
      }
    } catch (const InputError&) {
      continue; // The expansions or the bases of powers fail at `near`, which proves nothing.
    } catch (const UndecidedError&) {
      continue;
    }
  }
  return false;
}

bool Exclusion::excludes_in_part(std::size_t index, const Stretch& stretch, PointVerdict verdict) {
  const bool invalid = verdict == PointVerdict::invalid;
  if (invalid && leaves_domain(subject_->part(index).guards, stretch)) {
    return true;
  }
  if (subject_->spaces()[index].quasi()) {
    // Its guards are those around a valid value.
    if (invalid) {
      return false;
    }
    subject_->refer_to(stretch.near);
  }
  const FreeSpace& part = subject_->part(index);
  if (isolation_of(part.instance, stretch.near, for_inner_tests(allowance_))) {
    return false;
  }
  const std::vector<Guard>& guards = part.guards.guards;
  Prover prover(part.guards, stretch.near, allowance_);
  bool cleared = true;
  for (std::size_t k = 0; cleared && k < guards.size(); ++k) {
    poll(allowance_);
    const std::size_t guard = (obstacle_ + k) % guards.size();
    cleared = (invalid && !guards[guard].about_validity) || prover.clear(guard, stretch);
    obstacle_ = cleared ? obstacle_ : guard;
  }
  work_ += prover.values().work();
  return cleared;
}

/// Whether something that must not be negative is so all over the stretch. The guards outside it
/// then have no values.
bool Exclusion::leaves_domain(const GuardSet& set, const Stretch& stretch) {
  const Requirements requirements(set.instance->bindings());
  for (const DomainCondition& condition : requirements.constants()) {
    if (condition.need == DomainCondition::Need::nonzero) {
      continue;
    }
    const Expression& value = condition.value;
    const GuardSet alone{
        .parameter = set.parameter,
        .guards = {
            {.value = value, .degree = degree_in_parameters(value), .about_validity = true}}};
    Prover prover(alone, stretch.near, allowance_);
    if (sign(prover.taylor(0, stretch.near, 0, 128 + 2 * stretch.closeness)[0]) == Sign::negative &&
        prover.clear(0, stretch)) {
      return true;
    }
  }
  return false;
}

} // namespace ecspline::detail
