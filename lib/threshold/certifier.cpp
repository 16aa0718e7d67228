#include "threshold/certifier.hpp"

#include "expression/constant.hpp"
#include "number/decimal.hpp"
#include "number/exact_rational.hpp"
#include "threshold/bracket.hpp"

namespace ecspline::detail {
namespace {

/// Numbers near `root` with a short closed form. A guard that only touches zero leaves a single
/// unsuitable point, which can be checked only if it can be written down.
std::vector<Expression> closed_forms(const Root& root) {
  const long bits = 64 + std::max(0L, binary_exponent(root.value)) - root.error_exponent;
  const MpInterval value = MpInterval(root.value, bits) +
                           symmetric_hull(MpInterval(two_to_the(root.error_exponent), bits));
  std::vector<Expression> forms;
  for (const ShortForm& form : short_forms(value)) {
    constexpr std::size_t short_bits = 32;
    // A plain fraction is tried when the root is found.
    if (!form.value.is_number() && bit_size(form.fraction) <= short_bits) {
      forms.push_back(form.value);
    }
  }
  return forms;
}

RangeEnd end_between(EndKind kind, const Rational& a, const Rational& b, std::string message) {
  return bracketed_end(kind, {std::min(a, b), std::max(a, b)}, std::move(message));
}

/// The bits that tell the two sides of the bracket apart, with room to spare.
long bracket_bits(const Target& target) {
  return 128 + std::max(0L, binary_exponent(target.inner)) -
         binary_exponent(target.outer - target.inner);
}

} // namespace

const Guard* Certifier::guard_of(const Target& target) const {
  return target.guard ? &prover_->guards()[*target.guard] : nullptr;
}

PointVerdict Certifier::verdict_near(const Rational& value, const Target& target) {
  if (const auto known = verdicts_.find(value); known != verdicts_.end()) {
    return known->second;
  }
  // The test divides by pivots that vanish at the threshold, so it can need several times the bits.
  const long bits = std::max(bracket_bits(target), 128L);
  const long multiple = std::min(target.root.multiplicity + 2, 16L) * bits;
  const long max_bits = is_cheap_to_check(target) ? std::max(budget::search_bits, 4 * multiple)
                                                  : std::max(1024L, multiple);
  return verdicts_[value] = probe(search_->test, Expression(value), bits, max_bits);
}

bool Certifier::is_cheap_to_check(const Target& target) const {
  return !target.guard || guard_of(target)->kind == Guard::Kind::hermite;
}

/// Where the guards have proved it already, the point test is a second opinion.
void Certifier::require_inner_suitable(const Target& target, Approach approach) {
  const bool sampled = approach == Approach::sampled;
  if (sgn(target.inner - search_->start) != search_->direction ||
      (!sampled && !is_cheap_to_check(target))) {
    return;
  }
  const PointVerdict verdict = verdict_near(target.inner, target);
  if (verdict != PointVerdict::suitable && (verdict != PointVerdict::undecided || sampled)) {
    throw UndecidedError("the values next to an end of the range could not be proved suitable");
  }
}

/// The guards about validity also say that the determinants are those of the space at this value.
bool Certifier::is_valid_at(const Rational& value) {
  for (std::size_t index = 0; index < prover_->guards().size(); ++index) {
    const Guard& guard = prover_->guards()[index];
    if (guard.about_validity && guard.is_function() && !guard.may_be_zero &&
        !is_nonzero(sign(prover_->taylor(index, value, 0, budget::probe_bits)[0]))) {
      return false;
    }
  }
  return is_proved_valid(search_->test, Expression(value));
}

RangeEnd Certifier::rational_end(const Target& target, Approach approach) {
  const Rational& value = target.root.value;
  // The point test is slow on a Wronskian that only touches zero, and cannot decide it.
  const bool section_fails = !target.is_bound && guard_of(target)->kind == Guard::Kind::wronskian &&
                             !guard_of(target)->about_validity && is_valid_at(value);
  const PointVerdict there =
      section_fails ? PointVerdict::not_suitable : probe(search_->test, Expression(value));
  if (search_->may_be_closed && there == PointVerdict::suitable && !target.is_bound &&
      verdict_near(target.outer, target) == PointVerdict::not_suitable) {
    return end_between(EndKind::threshold, target.inner, target.outer, guard_of(target)->meaning);
  }
  // The guard is proved to be zero at an exact root, and no determinant is zero in a suitable
  // space. So a space that is valid there is not suitable, even if the point test cannot show it.
  const bool fails = there == PointVerdict::not_suitable ||
                     (there == PointVerdict::undecided && !target.is_bound &&
                      !guard_of(target)->about_validity && is_valid_at(value));
  const EndKind kind = fails ? EndKind::threshold : EndKind::limit;
  std::string message = !target.is_bound ? guard_of(target)->meaning
                        : fails          ? "the bound itself is not suitable"
                                         : bound_message;
  // An exact end claims the sliver next to it too, unless the interior is only sampled anyway.
  if (approach == Approach::proved_to_root ||
      (approach == Approach::sampled && target.is_bound && there == PointVerdict::suitable)) {
    return exact_end(kind, value, search_->digits, std::move(message));
  }
  return end_between(kind, target.inner, decimal_places(value) ? value : target.outer,
                     std::move(message));
}

bool Certifier::changes_sign(const Target& target) {
  const long bits = prover_->base_bits(*target.guard) + bracket_bits(target);
  return sign(prover_->taylor(*target.guard, target.inner, 0, bits)[0] *
              prover_->taylor(*target.guard, target.outer, 0, bits)[0]) == Sign::negative;
}

std::optional<RangeEnd> Certifier::end_at_closed_form(const Target& target) const {
  for (const Expression& point : closed_forms(target.root)) {
    const bool inside = constant_sign((point - Expression(target.inner)) *
                                      (point - Expression(target.outer))) == Sign::negative;
    const PointVerdict verdict = inside ? probe(search_->test, point) : PointVerdict::undecided;
    if (verdict == PointVerdict::not_suitable || verdict == PointVerdict::invalid) {
      return end_between(verdict == PointVerdict::invalid ? EndKind::limit : EndKind::threshold,
                         target.inner, target.outer,
                         guard_of(target)->meaning + " at " + to_text(point));
    }
  }
  return std::nullopt;
}

std::optional<RangeEnd> Certifier::certify(const Target& target, Approach approach,
                                           bool may_retry) {
  if (approach != Approach::proved_to_root) {
    require_inner_suitable(target, approach);
  }
  if (target.root.exact) {
    return rational_end(target, approach);
  }
  const auto end = [&](EndKind kind, std::string message) {
    return end_between(kind, target.inner, target.outer, std::move(message));
  };
  if (target.is_bound) {
    return end(EndKind::limit, bound_message);
  }
  const Guard* guard = guard_of(target);
  // The point test cannot prove a zero of a Wronskian that keeps its sign, and is slow to say so.
  const bool closed_first = !is_cheap_to_check(target) && target.root.multiplicity % 2 == 0;
  if (std::optional<RangeEnd> found = closed_first ? end_at_closed_form(target) : std::nullopt) {
    return found;
  }
  const PointVerdict outside = verdict_near(target.outer, target);
  if (guard == nullptr) {
    return outside == PointVerdict::not_suitable ? end(EndKind::threshold, "found by bisection")
           : outside == PointVerdict::invalid
               ? end(EndKind::limit, "the input stops being valid")
               : end(EndKind::limit, "the search ended here: the test is undecided");
  }
  if (outside == PointVerdict::invalid ||
      (guard->kind == Guard::Kind::expression && changes_sign(target))) {
    return end(EndKind::limit, guard->meaning);
  }
  if (outside == PointVerdict::not_suitable) {
    return end(EndKind::threshold, guard->meaning);
  }
  if (std::optional<RangeEnd> found = closed_first ? std::nullopt : end_at_closed_form(target)) {
    return found;
  }
  if (outside == PointVerdict::suitable && may_retry) {
    return std::nullopt;
  }
  return end(EndKind::limit,
             "the search ended here: it could not be decided whether " + guard->meaning);
}

} // namespace ecspline::detail
