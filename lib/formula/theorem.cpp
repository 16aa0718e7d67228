#include "formula/theorem.hpp"

#include "formula/assumptions.hpp"
#include "formula/comparison.hpp"
#include "formula/inequalities.hpp"
#include "spline/knot_removal.hpp"

#include <list>

namespace ecspline::detail {
namespace {

/// A window, and for each of its knots whether its jumps give conditions.
struct KnotRun {
  Window window;
  std::vector<bool> counts;
};

/// The jumps at a knot depend only on the window that reaches left for the interval after it. So
/// only knots with a new such window count. A single condition always holds.
std::vector<KnotRun> runs_of(const DerivedSpace& space, Field& field) {
  const Description& description = space.description();
  std::vector<KnotRun> runs;
  std::set<std::vector<long>> seen;
  for (std::size_t knot = 0; knot < description.interval_count(); ++knot) {
    if (space.ties(knot) < 2) {
      continue;
    }
    Window window = window_around(space, knot, knot + 1);
    field.spend(20 * static_cast<double>(window.size()));
    window.end = window.core_end;
    // The windows of a run of full knots grow without end, and are all different.
    if (constexpr std::size_t longest_key = 256; window.size() <= longest_key) {
      std::vector<long> key;
      key.reserve(3 * window.size());
      for (std::size_t offset = 0; offset < window.size(); ++offset) {
        const std::size_t interval = interval_at(description, window, offset);
        key.insert(key.end(), {static_cast<long>(space.instance().patch_of(interval)),
                               static_cast<long>(space.ties(interval)),
                               offset > 0 ? description.connection_of[interval] : 0});
      }
      if (!seen.insert(std::move(key)).second) {
        continue;
      }
    }
    if (runs.empty() || runs.back().window.end <= window.begin) {
      // In a closed space nothing earlier vouches for the knots that lead up to the first.
      runs.push_back({window, std::vector<bool>(window.size(), runs.empty())});
    }
    KnotRun& run = runs.back();
    run.window.end = run.window.core_end = window.end;
    run.counts.resize(run.window.size());
    run.counts.back() = true;
  }
  return runs;
}

/// On a good section, each function of the local basis is positive next to the right end.
void add_sections(Family& family, Inequalities& known) {
  const std::vector<Patch>& patches = family.space().instance().patches();
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    if (patches[patch].form->polynomial()) {
      continue;
    }
    const Matrix<RationalFunction>& right = family.basis(patch).right;
    for (std::size_t k = 0; k < right.rows(); ++k) {
      if (!is_defined(right(k, k))) {
        throw_no_general_form();
      }
      known.add(expected_sign(k) == Sign::positive ? right(k, k) : -right(k, k));
    }
  }
}

void add_jumps(Family& family, Field& field, Inequalities& conditions) {
  const std::size_t intervals = family.space().description().interval_count();
  KnotRemoval<RationalFunction> removal;
  for (const KnotRun& run : runs_of(family.space(), field)) {
    const Chain<RationalFunction> chain = family.chain(run.window);
    removal.start(chain);
    for (std::size_t knot = 1; knot < chain.size() && !conditions.impossible(); ++knot) {
      const std::ptrdiff_t place = run.window.begin + static_cast<std::ptrdiff_t>(knot);
      report(field.allowance(), "removing knots",
             static_cast<std::size_t>(std::max<std::ptrdiff_t>(place, 0)), intervals);
      const auto visit = [&](std::size_t /*h*/, std::size_t k, const RationalFunction& jump) {
        if (run.counts[knot] && !conditions.impossible()) {
          if (!is_defined(jump)) {
            throw UndecidedError("a jump has no formula in the free parameters");
          }
          conditions.add(expected_sign(k) == Sign::positive ? jump : -jump);
        }
      };
      if (const std::size_t ties = chain.layout().ties(knot); ties > 0) {
        removal.cross(chain, knot, ties, visit);
      }
    }
  }
}

std::vector<Sample> samples_at(const std::vector<ParameterPoint>& points,
                               const std::vector<std::string>& names, const Field& field) {
  std::vector<Sample> samples;
  samples.reserve(points.size());
  for (const ParameterPoint& point : points) {
    Environment<Ball> environment{};
    environment.parameters.reserve(names.size());
    for (std::size_t k = 0; k < names.size(); ++k) {
      environment.parameters.push_back({names[k], constant(Ball{}, point[k])});
    }
    Sample& sample = samples.emplace_back();
    sample.reserve(field.variables().size());
    for (const Variable& variable : field.variables()) {
      sample.push_back(evaluate(variable.value, environment));
    }
  }
  return samples;
}

/// Drops what follows from the rest. Throws InputError if they contradict each other.
std::vector<Expression> shortened(const std::vector<RationalFunction>& assumed, Field& field) {
  Inequalities list(field, {});
  for (const RationalFunction& value : assumed) {
    list.add(value);
  }
  // What keeps a root or a logarithm defined must not be dropped on its word.
  bool entire = true;
  for (std::size_t k = 0; k < field.variables().size(); ++k) {
    const Variable& variable = field.variables()[k];
    entire = entire &&
             (!field.varies(k) || variable.kind == Variable::Kind::name ||
              (variable.kind != Variable::Kind::root && variable.kind != Variable::Kind::other &&
               variable.argument.denominator().rational()));
  }
  list.shorten(entire);
  if (list.impossible()) {
    throw InputError("no values of the free parameters make the space valid, with good sections");
  }
  return list.written([](Field& own, const RationalFunction& factor, const KnownSign& /*known*/) {
    // A length that was rounded to decimals reads better as such.
    constexpr long large = 1000;
    const Rational lead = abs(factor.terms().begin()->second);
    const bool rounded = factor.size() == 3 && lead > large && 1'000'000 % lead.get_num() == 0;
    return own.expression((rounded ? factor / own.number(lead) : factor).terms());
  });
}

/// The orders at the ends of a quasi section are those around the present values. Where these are
/// special, as p = 2 is for t^p, values just above take their place.
std::vector<Space> in_general_position(std::vector<Space> spaces,
                                       const std::vector<std::string>& free,
                                       const Allowance& allowance) {
  try {
    for (const Space& space : spaces) {
      if (space.quasi()) {
        const Instance trial(space, free_parameters(space, free), allowance);
      }
    }
  } catch (const UndecidedError&) {
    for (Space& space : spaces) {
      Rational step;
      for (const std::string& name : free) {
        step += Rational(1, 1024);
        space.set(name,
                  Access::exact(Access::expression(space.parameter(name)) + Expression(step)));
      }
    }
  }
  return spaces;
}

} // namespace

Theorem derive_theorem(const std::vector<Space>& given,
                       const std::optional<std::vector<std::string>>& free,
                       const Allowance& allowance, const FactorWriter& writer) {
  const FloatGuard guard;
  Theorem theorem;
  theorem.free = free.value_or(given[0].parameter_names());
  const std::vector<Space> spaces = in_general_position(given, theorem.free, allowance);
  std::list<Instance> instances;
  for (const Space& space : spaces) {
    instances.emplace_back(space, free_parameters(space, theorem.free), allowance);
  }
  std::vector<Expression> names;
  names.reserve(theorem.free.size());
  for (const std::string& name : theorem.free) {
    names.push_back(Expression::parameter(name));
  }

  Assumptions assumptions;
  Field::run(names, allowance, [&](Field& field) {
    std::list<Family> families;
    std::vector<RationalFunction> assumed;
    for (const Instance& instance : instances) {
      Family& family = families.emplace_back(instance, field, Scale::any);
      std::ranges::move(assumptions.of(family, field), std::back_inserter(assumed));
    }
    theorem.assuming = shortened(assumed, field);
    theorem.sections_proved = assumptions.suffice();
    if (assumptions.bad_section()) {
      theorem.conditions = {Expression(Rational(-1))};
      return;
    }
    families.remove_if([](const Family& family) {
      return is_classical(family.space().instance()) ||
             !has_knot_to_test(family.space().description(), 1);
    });

    Inequalities list(field,
                      samples_at(assumed_points(theorem, spaces, allowance), theorem.free, field));
    for (const RationalFunction& value : assumed) {
      list.add(value);
    }
    list.shorten(true);
    list.settle();
    for (Family& family : families) {
      add_sections(family, list);
    }
    list.shorten(true);
    list.settle();
    for (Family& family : families) {
      add_jumps(family, field, list);
    }
    list.shorten(true);
    theorem.conditions = list.written(writer);
  });
  compare_with_check(theorem, spaces, allowance);
  return theorem;
}

} // namespace ecspline::detail
