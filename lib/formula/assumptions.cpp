#include "formula/assumptions.hpp"

#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "expression/degree.hpp"
#include "section/exponential_section.hpp"
#include "section/section_validity.hpp"

#include <ecspline/check.hpp>

namespace ecspline::detail {
namespace {

using Need = DomainCondition::Need;

Sign decided_sign(const Expression& constant) {
  const Sign found = constant_sign(constant);
  if (found == Sign::unknown) {
    throw UndecidedError("the sign of '" + brief_text(constant) + "' is not known");
  }
  return found;
}

Verdict section_verdict(const SectionForm& form, const Expression& left, const Expression& length,
                        const Allowance& allowance) {
  auto alone = std::make_shared<Description>();
  alone->largest_dimension = form.generators.size();
  alone->quasi = form.may_degenerate;
  alone->knots = {left, left + length};
  alone->ties = {0, 0};
  alone->sections = {{form.generators, form.place}};
  alone->section_of = {0};
  alone->connection_of = {Description::identity, Description::identity};
  return check(Access::space(std::move(alone), {}),
               {.monitor = allowance.quiet(), .effort = allowance.effort})
      .verdict;
}

/// Whether a Hermite determinant of an exponential section seems zero at the length `to`, and none
/// is from the length `from` up to there.
bool reaches(const SectionForm& form, const Expression& from, const Expression& to,
             const Allowance& allowance) {
  const Expression t = Expression::symbol(Op::t);
  std::vector<Expression> factors;
  bool vanishes = false;
  Field::run({t}, allowance, [&](Field& field) {
    const RationalFunction zero = field.number(0);
    const Matrix<RationalFunction> jets =
        section_transfer(form, Environment<RationalFunction>{zero}, zero, field.variable(0)).jets;
    for (std::size_t zeros = 1; zeros < form.dimension; ++zeros) {
      const auto found = field.factors(determinant(section_hermite_matrix(jets, zeros)));
      vanishes = vanishes || found.unit == 0;
      for (const auto& factor : found.powers) {
        factors.push_back(field.expression(factor.first.terms()));
      }
    }
  });
  const auto ends_there = [&](const Expression& factor) {
    const Expression value =
        substitute(factor, [&](const Expression&) { return std::optional(to); });
    return !is_nonzero(sign(evaluate_like(value, MpInterval(256))));
  };
  return !vanishes && std::ranges::any_of(factors, ends_there) &&
         std::ranges::all_of(factors, [&](const Expression& factor) {
           const Expression shifted =
               substitute(factor, [&](const Expression&) { return std::optional(from + t); });
           return prove_sign(shifted, Need::nonzero, {{BoxSide{from, to - from}}}, allowance,
                             {.ends_may_be_zero = true})
                      .outcome == SignProof::Outcome::proved;
         });
}

/// A length below which a section with the frequency 1 is proved good. It is the critical length if
/// that is a simple multiple of pi, and else that length rounded down to six decimals.
Expression length_bound(const SectionForm& form, const Allowance& allowance) {
  constexpr long million = 1'000'000;
  const auto length = [](long millionths) -> Rational { return Rational(millionths) / million; };
  long good = 0;
  long bad = 4 * million * static_cast<long>(form.dimension);
  const MpInterval half_turn = pi(MpInterval(64));
  // Lengths close to the critical one are slow to check, so a rough guess comes first.
  for (const long width : {million / 4, 1L}) {
    while (bad - good > width) {
      const long middle = (good + bad) / 2;
      const Verdict found = section_verdict(form, {}, Expression(length(middle)), allowance);
      (found == Verdict::suitable ? good : bad) = middle;
    }
    const Rational turns = simplest_between(length(good) / lower_rational(half_turn),
                                            length(bad) / upper_rational(half_turn));
    if (good > 0 && turns.get_den() <= (width > 1 ? 3 : 24)) {
      Expression guess = Expression(turns) * Expression::symbol(Op::pi);
      if (reaches(form, Expression(length(good)), guess, allowance)) {
        return guess;
      }
    }
  }
  return Expression(length(good));
}

} // namespace

void throw_no_general_form() {
  throw UndecidedError("the space is not valid for general values of the free parameters; a power "
                       "with a free exponent whose base is zero at a knot needs quasi = true");
}

class Assumptions::Collector {
public:
  Collector(Assumptions& owner, const Family& family, Field& field)
      : owner_(owner), family_(family), field_(field), instance_(family.space().instance()),
        bindings_(instance_.bindings()) {}

  std::vector<RationalFunction> run() && {
    const Description& description = instance_.description();
    if (const std::optional<std::string>& excess = instance_.excess_smoothness()) {
      throw InputError(*excess, description.knot_place(0));
    }
    for (std::size_t knot = 0; knot < description.knots.size(); ++knot) {
      add_domain(instance_.knot(knot));
    }
    for (std::size_t index = 0; index < description.connections.size(); ++index) {
      const Connection& matrix = description.connections[index];
      for (std::size_t i = 0; i < std::min(matrix.rows.size(), instance_.used_order(index)); ++i) {
        for (const Expression& entry : matrix.rows[i]) {
          add_domain(bindings_.bind(entry, matrix.place));
        }
        add(bindings_.bind(matrix.rows[i][i], matrix.place), Need::positive);
      }
    }
    for (const Patch& patch : instance_.patches()) {
      add_patch(patch);
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] static RationalFunction defined(RationalFunction value) {
    if (!is_defined(value)) {
      throw_no_general_form();
    }
    return value;
  }

  void add(const Expression& value, Need need) {
    if (value.uses_parameters()) {
      const RationalFunction function = defined(family_.value(value));
      if (need != Need::nonnegative || sign(function) != Sign::zero) {
        found_.push_back(need == Need::nonzero ? square(function) : function);
      }
    } else if (!meets(decided_sign(value), need)) {
      found_.push_back(field_.number(0));
    }
  }

  void add_domain(const Expression& value) {
    if (value.uses_parameters()) {
      for (const DomainCondition& condition : domain_conditions(value)) {
        if (condition.value.is_constant()) {
          add(condition.value, condition.need);
        }
      }
    }
  }

  /// Each factor keeps the sign that it has at the present values. Returns the sign of the whole.
  int keep_sign(const RationalFunction& value) {
    const RationalFunction::Factors factors = field_.factors(defined(value));
    const Bindings present(bindings_.space());
    int direction = sgn(factors.unit);
    if (direction == 0) {
      throw_no_general_form();
    }
    for (const auto& [factor, exponent] : factors.powers) {
      const bool negative =
          decided_sign(present.bind(field_.expression(factor.terms()), {})) == Sign::negative;
      found_.push_back(negative ? -factor : factor);
      direction *= negative && exponent % 2 != 0 ? -1 : 1;
    }
    return direction;
  }

  void add_patch(const Patch& patch) {
    const SectionForm& form = *patch.form;
    add(patch.length, Need::positive);
    const bool fixed = !patch.length.uses_parameters() &&
                       (form.shift_invariant() || !patch.left.uses_parameters()) &&
                       std::ranges::none_of(form.generators, &Expression::uses_parameters);
    if (fixed && form.conditions.empty() && form.exponential() && !form.oscillates()) {
      return;
    }
    if (fixed) {
      judge_fixed(patch);
      return;
    }
    for (const Expression& generator : form.generators) {
      add_domain(generator);
    }
    for (const Expression& value : form.nonzero) {
      keep_sign(family_.value(value));
    }
    const bool smooth = add_ends(patch);
    const bool good =
        form.exponential() ? !form.oscillates() || add_length_bound(patch) : form.is_known_family();
    owner_.suffice_ = owner_.suffice_ && smooth && good;
  }

  void judge_fixed(const Patch& patch) {
    if (owner_.judged_.insert(&patch).second) {
      const Verdict found =
          section_verdict(*patch.form, patch.left.uses_parameters() ? Expression() : patch.left,
                          patch.length, field_.allowance());
      owner_.suffice_ = owner_.suffice_ && found != Verdict::undecided;
      owner_.bad_section_ = owner_.bad_section_ || found == Verdict::not_suitable;
    }
  }

  /// Keeps the signs at the ends. Returns whether that keeps the generators smooth inside: a line
  /// has no zero between two values of one sign.
  bool add_ends(const Patch& patch) {
    const SectionForm& form = *patch.form;
    if (form.quasi) {
      for (const Assumption& assumption : form.quasi->assumptions) {
        keep_sign(family_.value(assumption.value));
      }
    }
    const RationalFunction length = family_.value(patch.length);
    for (const bool left : {true, false}) {
      if (form.degenerate_end(left ? End::left : End::right) != nullptr) {
        continue;
      }
      for (const DomainCondition& condition : form.conditions) {
        const Expression at_end =
            value_at(condition.value, patch, left ? Expression() : patch.length);
        // A whole exponent allows a negative base, but only at that one value.
        if (keep_sign(family_.value(at_end)) < 0 && condition.need != Need::nonzero) {
          throw_no_general_form();
        }
      }
      if (form.is_known_family() && form.dimension > 0) {
        const RationalFunction t = left ? field_.number(0) : length;
        const Position<RationalFunction> end{family_.value(patch.left) + t, t};
        keep_sign(
            determinant(wronskian_part(form, basis_derivatives(form, family_.environment(), end))));
      }
    }
    if (form.conditions.empty()) {
      return true;
    }
    if (!std::exchange(start_is_valid_, true)) {
      const Instance at_present_values(bindings_.space(), {}, field_.allowance());
    }
    return std::ranges::all_of(form.conditions, [](const DomainCondition& condition) {
      const auto varies = [](const Expression& part) { return !part.is_constant(); };
      return polynomial_degree(condition.value, varies, 1) == 1U;
    });
  }

  /// For a section whose exponents are fixed multiples of one frequency.
  bool add_length_bound(const Patch& patch) {
    const std::vector<Exponent>& exponents = patch.form->exponents;
    RationalFunction frequency =
        family_.value(std::ranges::find_if(exponents, &Exponent::oscillates)->imaginary);
    frequency = frequency * field_.number(keep_sign(frequency));
    std::vector<Exponent> scaled = exponents;
    for (Exponent& exponent : scaled) {
      for (Expression* part : {&exponent.real, &exponent.imaginary}) {
        *part = field_.expression(defined(family_.value(*part) / frequency));
        if (part->uses_parameters()) {
          return false;
        }
      }
    }
    SectionForm unit;
    adopt_exponents(unit, std::move(scaled));
    unit.generators = unit.functions;
    unit.generators.emplace_back(Rational(1));
    std::string text;
    for (const Expression& generator : unit.generators) {
      text += to_text(generator);
      text += ',';
    }
    if (!owner_.critical_lengths_.contains(text)) {
      owner_.critical_lengths_[text] = length_bound(unit, field_.allowance());
    }
    const Expression& bound = owner_.critical_lengths_[text];
    if (!bound.is(0)) {
      found_.push_back(family_.value(bound) - frequency * family_.value(patch.length));
    }
    return !bound.is(0);
  }

  Assumptions& owner_;
  const Family& family_;
  Field& field_;
  const Instance& instance_;
  const Bindings& bindings_;
  std::vector<RationalFunction> found_;
  bool start_is_valid_ = false;
};

std::vector<RationalFunction> Assumptions::of(const Family& family, Field& field) {
  return Collector(*this, family, field).run();
}

} // namespace ecspline::detail
