#include "formula/family.hpp"
#include "formula/short_form.hpp"
#include "formula/written.hpp"
#include "spline/extraction.hpp"

#include <ecspline/basis.hpp>

#include <fmt/format.h>

#include <stdexcept>

namespace ecspline {
namespace detail {
namespace {

constexpr long comparison_bits = 192;

Expression with_x(const Expression& function, const Expression& x) {
  return substitute(function, [&](const Expression& leaf) {
    return leaf.op() == Op::x ? std::optional(x) : std::nullopt;
  });
}

/// The section with the functions in which its basis is shown. Where it is the same on every
/// interval, those are the generators as they were typed, moved to start at t = 0.
SectionForm shown_form(const SectionForm& form) {
  SectionForm shown = form;
  const auto any = [&](auto uses) { return std::ranges::any_of(form.generators, uses); };
  std::vector<Expression> moved;
  for (const Expression& generator : form.generators) {
    if (!generator.is_constant()) {
      moved.push_back(with_x(generator, Expression::symbol(Op::t)));
    }
  }
  if (form.exponential() && !form.polynomial() && form.conditions.empty() &&
      moved.size() == form.dimension && !(any(&Expression::uses_x) && any(&Expression::uses_t))) {
    shown.functions = std::move(moved);
  }
  return shown;
}

/// The basis on some intervals. Intervals with the same surroundings share one solution. The
/// names of the field are the free parameters, and then t.
class BasisWriter {
public:
  BasisWriter(const Instance& instance, Field& field)
      : instance_(instance), field_(field), family_(instance, field, Scale::unit_integral),
        usual_(instance.bindings().environment(MpInterval(comparison_bits))) {}

  /// All that the functions on an interval depend on.
  [[nodiscard]] std::vector<std::ptrdiff_t> surroundings(std::size_t interval) const {
    const Description& description = instance_.description();
    const Window window = window_around(family_.space(), interval, interval + 1);
    std::vector<std::ptrdiff_t> key{window.core_begin - window.begin};
    for (std::size_t offset = 0; offset < window.size(); ++offset) {
      const std::size_t own = interval_at(description, window, offset);
      if (offset > 0) {
        key.insert(key.end(), {description.ties[own], description.connection_of[own]});
      }
      key.push_back(static_cast<std::ptrdiff_t>(instance_.patch_of(own)));
    }
    return key;
  }

  std::vector<Expression> functions(std::size_t interval) {
    const Patch& patch = instance_.patches()[instance_.patch_of(interval)];
    const SectionForm form = shown_form(*patch.form);
    const Expression t = Expression::symbol(Op::t);
    std::vector<Expression> generators{Expression(Rational(1))};
    generators.reserve(form.functions.size() + 1);
    for (const Expression& function : form.functions) {
      generators.push_back(with_x(function, patch.left.is(0) ? t : t + patch.left));
    }
    const Matrix<RationalFunction> weights = basis_weights(interval, form, patch.left);
    const Position<RationalFunction> place{field_.number(0),
                                           field_.variable(instance_.bindings().free().size())};
    std::vector<Expression> written;
    written.reserve(weights.columns());
    for (std::size_t r = 0; r < weights.columns(); ++r) {
      std::vector<Multiple> multiples;
      multiples.reserve(generators.size());
      RationalFunction polynomial = field_.number(0);
      for (std::size_t g = 0; g < generators.size(); ++g) {
        if (!is_defined(weights(g, r))) {
          throw UndecidedError(fmt::format(
              "a basis function on interval {} has no formula: it may not exist", interval + 1));
        }
        multiples.push_back({weights(g, r), generators[g]});
        if (form.polynomial()) {
          polynomial =
              polynomial + weights(g, r) * evaluate(generators[g], family_.environment(), &place);
        }
      }
      written.push_back(form.polynomial() ? short_value(field_, polynomial, usual_)
                                          : short_sum(field_, multiples, usual_));
    }
    return written;
  }

  /// What must stay positive for the ends of quasi sections to keep their present orders.
  std::vector<Expression> assumptions() {
    std::vector<RationalFunction> kept;
    for (const SectionForm& form : instance_.forms()) {
      for (std::size_t k = 0; form.quasi && k < form.quasi->assumptions.size(); ++k) {
        const RationalFunction value = family_.value(form.quasi->assumptions[k].value);
        if (!value.rational()) {
          keep_present_sign(value, kept);
        }
      }
    }
    std::vector<Expression> written(kept.size());
    std::ranges::transform(kept, written.begin(), [&](const RationalFunction& value) {
      return short_value(field_, value, usual_);
    });
    return written;
  }

private:
  /// Of two that differ by a number, only the smaller is kept.
  void keep_present_sign(const RationalFunction& value, std::vector<RationalFunction>& kept) {
    const Sign present = sign(evaluate(field_.expression(value), usual_));
    if (!is_nonzero(present)) {
      throw UndecidedError("the orders at the end of a section change at the present values of "
                           "the free parameters; set other values");
    }
    const RationalFunction positive = present == Sign::positive ? value : -value;
    for (RationalFunction& other : kept) {
      if (const std::optional<Rational> excess = (positive - other).rational()) {
        other = *excess < 0 ? positive : other;
        return;
      }
    }
    kept.push_back(positive);
  }

  /// Column r: the weights of 1 and of the functions of `form` in basis function r.
  Matrix<RationalFunction> basis_weights(std::size_t interval, const SectionForm& form,
                                         const Expression& left) {
    const std::size_t n = form.dimension;
    const RationalFunction zero = field_.number(0);
    Matrix<RationalFunction> transitions = Matrix<RationalFunction>::identity(n + 1, zero);
    if (n > 0) {
      const Position<RationalFunction> start{form.uses_x() ? family_.value(left) : zero, zero};
      const auto jets = end_derivatives(form, family_.environment(), End::left, start);
      const std::size_t offset = solve_around(interval);
      const auto weights =
          solve(jets.block(1, 0, n, n),
                family_.basis(instance_.patch_of(interval)).left * levels_[offset]);
      const auto at_left = jets.block(0, 0, 1, n) * weights;
      for (std::size_t r = 0; r < n; ++r) {
        transitions(0, r + 1) = left_values_[offset][r] - at_left(0, r);
        for (std::size_t g = 0; g < n; ++g) {
          transitions(g + 1, r + 1) = weights(g, r);
        }
      }
    }
    // In a closed space of a low dimension, a function is the sum of its copies.
    const std::size_t count = std::min(n + 1, instance_.description().dimension());
    Matrix<RationalFunction> basis = Matrix<RationalFunction>::zero(n + 1, count, zero);
    for (std::size_t g = 0; g <= n; ++g) {
      for (std::size_t r = 0; r <= n; ++r) {
        RationalFunction& sum = basis(g, r % count);
        sum = sum + transitions(g, r) - (r < n ? transitions(g, r + 1) : zero);
      }
    }
    return basis;
  }

  /// Returns the place of `interval` in the window that is solved.
  std::size_t solve_around(std::size_t interval) {
    const Window needed = window_around(family_.space(), interval, interval + 1);
    if (needed.begin < window_.begin || needed.end > window_.end) {
      const std::size_t end = interval + family_.space().largest_order();
      window_ = window_around(family_.space(), interval,
                              std::min(end, instance_.description().interval_count()));
      const Chain<RationalFunction> chain = family_.chain(window_);
      Extraction<RationalFunction> extraction(chain, Solver::knot_removal, field_.allowance());
      extraction.repair();
      left_values_ = extraction.left_values();
      levels_.resize(window_.size());
      for (std::size_t offset = 0; offset < window_.size(); ++offset) {
        levels_[offset] = extraction.level(offset);
      }
    }
    return window_.offset(needed.core_begin);
  }

  const Instance& instance_;
  Field& field_;
  Family family_;
  Environment<MpInterval> usual_;
  Window window_;
  std::vector<Matrix<RationalFunction>> levels_;
  std::vector<std::vector<RationalFunction>> left_values_;
};

struct WrittenBases {
  std::vector<Expression> assuming;
  /// By the number of the interval in the domain.
  std::map<std::size_t, std::vector<Expression>> functions;
};

/// Whether every function had a value to compare. Throws std::logic_error if one differs.
bool compare_with_basis(const Space& space, const WrittenBases& bases, const Formulas& formulas,
                        const Allowance& allowance) {
  const auto values = Bindings(space).environment(MpInterval(comparison_bits));
  if (!std::ranges::all_of(bases.assuming, [&](const Expression& assumed) {
        return sign(evaluate(assumed, values)) == Sign::positive;
      })) {
    return false;
  }
  const Basis basis(space);
  bool complete = true;
  for (const auto& [interval, functions] : bases.functions) {
    const Expression from = Access::expression(space.knot(interval));
    const Expression t = (Access::expression(space.knot(interval + 1)) - from) *
                         Expression::reduced_fraction(13, 31);
    const Position<MpInterval> place{undefined(values.like), evaluate(t, values)};
    const LocalValues certified =
        basis.nonzero(Access::exact(from + t), {.digits = 30, .monitor = allowance.quiet()});
    bool agrees = certified.first == formulas.intervals[interval].first &&
                  certified.values.size() == functions.size();
    for (std::size_t r = 0; agrees && r < functions.size(); ++r) {
      const MpInterval error =
          evaluate(functions[r], values, &place) - Access::interval(certified.values[r]);
      agrees = !is_nonzero(sign(error));
      complete = complete && is_defined(error);
    }
    if (!agrees) {
      throw std::logic_error(fmt::format(
          "the formulas on interval {} disagree with the certified basis; please report this",
          interval + 1));
    }
  }
  return complete;
}

/// Tries values of the free parameters next to their own, which are often too special to tell.
void require_agreement(const Space& space, const WrittenBases& bases, const Formulas& formulas,
                       const Allowance& allowance) {
  for (const long step : {17, -19, 1009, -1013, 1'000'003, -1'000'003, 0}) {
    Space near = space;
    long divisor = step;
    for (const std::string& name : formulas.free) {
      const Expression own = Access::expression(space.parameter(name));
      const Expression change(step == 0 ? Rational() : 1 / Rational(divisor));
      near.set(name, Access::exact(own + (own.is(0) ? change : own * change)));
      divisor += 2 * step + 1;
    }
    try {
      if (compare_with_basis(near, bases, formulas, allowance)) {
        return;
      }
    } catch (const InputError&) {
      if (step == 0) {
        throw;
      }
    }
  }
  throw UndecidedError("the basis has no values near those of the parameters, so its formulas "
                       "cannot be compared with them; set other values");
}

Formulas formulas_of(const Space& space, const FormulaOptions& options) {
  const Allowance allowance = allowance_of(options);
  const std::vector<std::size_t> free = free_parameters(space, options.free);
  const Instance instance(space, free, allowance);
  const Description& description = instance.description();
  Formulas result;
  std::vector<Expression> names;
  names.reserve(free.size() + 1);
  for (const std::size_t parameter : free) {
    names.push_back(
        Expression::parameter(result.free.emplace_back(description.parameter_names[parameter])));
  }
  names.push_back(Expression::symbol(Op::t));
  const std::size_t before = space.intervals_before_domain();
  WrittenBases bases;
  Field::run(names, allowance, [&](Field& field) {
    bases.functions.clear();
    result.intervals.clear();
    BasisWriter writer(instance, field);
    bases.assuming = writer.assumptions();
    std::map<std::vector<std::ptrdiff_t>, std::size_t> solved;
    std::size_t first = 0;
    for (std::size_t k = 0; k < before + space.interval_count(); ++k) {
      first += k == 0 ? 0 : description.section_dimension(k - 1) - description.ties[k];
      if (k < before) {
        continue;
      }
      report(allowance, "basis", k - before, space.interval_count());
      IntervalFormulas own{closed_form(instance.knot(k)), closed_form(instance.knot(k + 1)),
                           first -
                               (description.unclamped ? description.unclamped->dropped_left : 0)};
      if (const auto [alike, fresh] = solved.try_emplace(writer.surroundings(k), k - before);
          !fresh) {
        own.functions = result.intervals[alike->second].functions;
      } else {
        bases.functions[k - before] = writer.functions(k);
        own.functions = closed_forms(bases.functions[k - before]);
      }
      for (const ClosedForm& function : own.functions) {
        field.spend(static_cast<double>(function.text.size()));
      }
      result.intervals.push_back(std::move(own));
    }
  });
  result.assuming = closed_forms(bases.assuming);
  result.dimension = space.dimension();
  require_agreement(space, bases, result, allowance);
  return result;
}

} // namespace
} // namespace detail

Formulas formulas(const Space& space, const FormulaOptions& options) {
  const detail::FloatGuard guard;
  return detail::formulas_of(space, options);
}

} // namespace ecspline
