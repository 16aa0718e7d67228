#include "threshold/validity.hpp"

#include "enclose/slope_form.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "number/budget.hpp"
#include "number/interval_ends.hpp"
#include "section/end_series.hpp"
#include "section/section_validity.hpp"
#include "section/transfer.hpp"
#include "threshold/section_stretch.hpp"
#include "threshold/stretch_prover.hpp"

#include <fmt/format.h>

#include <set>

namespace ecspline::detail {
namespace {

/// Calls `visit(value, name, on_diagonal)` for the knots and the used entries that name a
/// parameter.
template <class Visit>
void for_each_knot_and_entry(const Instance& instance, Visit visit) {
  const Description& description = instance.description();
  for (std::size_t knot = 0; knot < description.knots.size(); ++knot) {
    if (description.knots[knot].uses_parameters()) {
      visit(instance.knot(knot), fmt::format("knot {}", knot), false);
    }
  }
  for (std::size_t index = 0; index < description.connections.size(); ++index) {
    const Connection& matrix = description.connections[index];
    const std::string name = matrix.place.key.empty() ? "a connection matrix" : matrix.place.key;
    for (std::size_t i = 0; i < std::min(matrix.rows.size(), instance.used_order(index)); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        visit(instance.bindings().bind(matrix.rows[i][j], matrix.place), name, i == j);
      }
    }
  }
}

/// Whether a zero of the condition could be born inside the patch. That of a line, or of a fixed
/// function, can only come in through an end. Each factor of a product has a condition of its own.
bool may_vanish_inside(const DomainCondition& condition, const Patch& patch) {
  const Expression& value = condition.value;
  const bool is_product = condition.need == DomainCondition::Need::positive &&
                          (value.op() == Op::multiply || value.op() == Op::power);
  return !is_product && changes_inside(patch, {value}) && degree_in_position(value) != 1;
}

class ValidityCollector {
public:
  void add_constant(const Expression& value, const std::string& name, bool on_diagonal) {
    if (value.uses_parameters()) {
      add_constant_conditions(value, name);
    }
    if (on_diagonal) {
      add_nonzero(value, fmt::format("the diagonal of {} reaches 0", name));
    }
  }

  /// Functions of the parameters alone come first, as they are cheap and their zeros can be found.
  std::vector<Guard> with_sections(const std::vector<Patch>& patches) && {
    for (const Patch& patch : patches) {
      add_expressions(patch);
    }
    for (const Patch& patch : patches) {
      add_insides(patch);
      add_wronskians(patch);
    }
    for (Guard& guard : guards_) {
      guard.about_validity = true;
    }
    return std::move(guards_);
  }

private:
  void add_expression(const Expression& value, const std::string& meaning, bool may_be_zero) {
    if (value.uses_parameters() && known_.emplace(to_text(value), may_be_zero).second) {
      guards_.push_back({.meaning = meaning,
                         .value = value,
                         .may_be_zero = may_be_zero,
                         .degree = degree_in_parameters(value)});
    }
  }

  /// Factor by factor, since simple zeros are the easiest to locate.
  void add_nonzero(const Expression& value, const std::string& meaning) {
    if (!value.uses_parameters()) {
      return;
    }
    for (const DomainCondition& condition : domain_conditions(Expression(Rational(1)) / value)) {
      add_expression(condition.value, meaning,
                     condition.need == DomainCondition::Need::nonnegative);
    }
  }

  void add_constant_conditions(const Expression& value, const std::string& where) {
    for (const DomainCondition& condition : domain_conditions(value)) {
      if (condition.value.is_constant()) {
        add_expression(condition.value, fmt::format("{} in {}", condition.fault, where),
                       condition.need == DomainCondition::Need::nonnegative);
      }
    }
  }

  void add_expressions(const Patch& patch) {
    const SectionForm& form = *patch.form;
    const std::string where = section_name(patch);
    add_nonzero(patch.length, fmt::format("the length of interval {} reaches 0", patch.interval));
    for (const Expression& generator : form.generators) {
      add_constant_conditions(generator, where);
    }
    for (const Expression& value : form.nonzero) {
      add_nonzero(value, "the generators degenerate in " + where);
    }
    if (form.quasi) {
      for (const Assumption& assumption : form.quasi->assumptions) {
        add_nonzero(assumption.value, fmt::format("{} in {}", assumption.fault, where));
      }
    }
    // At a degenerate end, the leading coefficient of each condition is among the assumptions.
    for (const DomainCondition& condition : form.conditions) {
      for (const End end : {End::left, End::right}) {
        if (form.degenerate_end(end) == nullptr) {
          add_nonzero(
              value_at(condition.value, patch, end == End::left ? Expression() : patch.length),
              fmt::format("{} in {}", condition.fault, where));
        }
      }
    }
  }

  void add_insides(const Patch& patch) {
    const std::vector<DomainCondition>& conditions = patch.form->conditions;
    std::set<std::string> known;
    for (std::size_t k = 0; k < conditions.size(); ++k) {
      if (may_vanish_inside(conditions[k], patch) &&
          known.insert(to_text(conditions[k].value)).second) {
        guards_.push_back(
            {.kind = Guard::Kind::condition_inside,
             .meaning = fmt::format("{} in {}", conditions[k].fault, section_name(patch)),
             .patch = &patch,
             .condition = k});
      }
    }
  }

  /// One Wronskian that is not zero shows the generators independent. With `quasi`, each one also
  /// shows that its end has the usual orders.
  void add_wronskians(const Patch& patch) {
    for (const End end : {End::right, End::left}) {
      if (std::optional<Guard> guard = wronskian_guard(patch, end);
          guard && (end == End::left || patch.form->may_degenerate)) {
        guards_.push_back(std::move(*guard));
      }
    }
  }

  std::vector<Guard> guards_;
  std::set<std::pair<std::string, bool>> known_;
};

/// Whether the base of a power is proved positive at the start. `patch` is for a generator.
bool base_holds(DomainCondition condition, const Expression& written, const Patch* patch,
                const Bindings& start, const Allowance& allowance) {
  const auto at_start = [&](const Expression& value) { return start.bind(value, {}); };
  condition.value = at_start(condition.value);
  if (condition.value.is_constant()) {
    return meets(constant_sign(condition.value), condition.need);
  }
  try {
    require_condition({patch->form, at_start(patch->left), at_start(patch->length)}, written,
                      condition, allowance);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const UndecidedError&) {
    return false;
  }
}

/// Whether the condition has at most simple zeros on the piece, and none next to a degenerate end.
template <class T>
bool has_simple_zeros(const Guard& guard, const Environment<T>& box, const Piece& piece) {
  const SectionForm& form = *guard.patch->form;
  const EndExpansion* left = piece.begin == 0 ? form.degenerate_end(End::left) : nullptr;
  const EndExpansion* right = piece.end == 1 ? form.degenerate_end(End::right) : nullptr;
  if (left != nullptr && right != nullptr) {
    return false;
  }
  if (const EndExpansion* end = left != nullptr ? left : right) {
    const T distance = constant(box.like, piece.length()) * evaluate(guard.patch->length, box);
    return EndPiece<T>(end->chart, box, distance).keeps_sign(end->conditions[guard.condition]);
  }
  const Series<T> series = taylor_series({form.conditions[guard.condition].value}, box,
                                         position_of(*guard.patch, box, piece), 1)[0];
  return is_nonzero(sign(series.value())) ||
         (is_defined(series) && is_nonzero(sign(series.coefficient(1))));
}

} // namespace

std::vector<Guard> validity_guards(const Instance& instance) {
  ValidityCollector collector;
  for_each_knot_and_entry(instance, std::bind_front(&ValidityCollector::add_constant, &collector));
  return std::move(collector).with_sections(instance.patches());
}

std::vector<Guard> validity_guards(const std::vector<Patch>& patches) {
  return ValidityCollector().with_sections(patches);
}

std::optional<std::string> isolation_of(const Instance& instance, const Rational& start,
                                        const Allowance& allowance) {
  return isolation_of(instance, std::vector{start}, allowance);
}

std::optional<std::string> isolation_of(const Instance& instance,
                                        const std::vector<Rational>& start,
                                        const Allowance& allowance) {
  if (instance.excess_smoothness()) {
    return "at the values around this one, " + *instance.excess_smoothness();
  }
  Bindings at_start(instance.bindings().space());
  for (std::size_t k = 0; k < start.size(); ++k) {
    at_start.set(instance.description().parameter_names[instance.bindings().free()[k]],
                 Access::exact(Expression(start[k])));
  }
  std::optional<std::string> cause;
  const auto test = [&](const Expression& written, const Patch* patch) {
    if (!written.uses_parameters()) {
      return;
    }
    for (const DomainCondition& condition : domain_conditions(written)) {
      if (!cause && condition.waivable &&
          !base_holds(condition, written, patch, at_start, allowance)) {
        cause = "the base '" + brief_text(condition.value) + "' in '" + brief_text(written) +
                "' is not proved positive, so its exponent cannot vary";
      }
    }
  };
  for_each_knot_and_entry(instance, [&](const Expression& value, const std::string& /*name*/,
                                        bool /*on_diagonal*/) { test(value, nullptr); });
  for (const Patch& patch : instance.patches()) {
    for (const Expression& generator : patch.form->generators) {
      test(generator, &patch);
    }
  }
  return cause;
}

template <IntervalNumber T>
bool keeps_valid(const Guard& guard, const Environment<T>& box, long depth,
                 const Allowance& allowance) {
  if (guard.kind == Guard::Kind::condition_inside) {
    const auto visit = [&](const Piece& piece) {
      return has_simple_zeros(guard, box, piece) ? Step<Piece>::settled()
                                                 : Step<Piece>::cut(piece.halves());
    };
    return subdivide(Piece{}, {budget::stretch_cuts, depth}, allowance, visit).complete();
  }
  poll(allowance);
  const T value = guard.kind == Guard::Kind::wronskian ? determinant(wronskian_matrix(guard, box))
                                                       : evaluate(guard.value, box);
  return is_nonzero(sign(value)) ||
         (guard.may_be_zero && is_defined(value) && is_nonnegative(to_interval(value)));
}

template bool keeps_valid(const Guard&, const Environment<MpInterval>&, long, const Allowance&);
template bool keeps_valid(const Guard&, const Environment<SlopeForm<MpInterval>>&, long,
                          const Allowance&);
template bool keeps_valid(const Guard&, const Environment<StretchPolynomial>&, long,
                          const Allowance&);

} // namespace ecspline::detail
