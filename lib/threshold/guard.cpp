#include "threshold/guard.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "section/section_validity.hpp"
#include "spline/window.hpp"

#include <fmt/format.h>

#include <random>
#include <set>
#include <span>

namespace ecspline::detail {
namespace {

using Degree = std::optional<std::size_t>;
/// Past this, a polynomial is cheaper to treat like any other function.
constexpr std::size_t max_degree = 256;

Degree capped(std::size_t degree) {
  return degree <= max_degree ? Degree(degree) : std::nullopt;
}

/// A bound on the degree in the free parameter, if `value` is a polynomial by its form.
Degree degree_of(const Expression& value) {
  if (!value.uses_parameters()) {
    return 0;
  }
  const Op op = value.op();
  if (op == Op::parameter) {
    return 1;
  }
  const Degree left = op == Op::call ? std::nullopt : degree_of(value.left());
  if (!left || op == Op::negate) {
    return left;
  }
  if (op == Op::power) {
    const Expression& exponent = value.right();
    const bool natural = exponent.is_number() && is_integer(exponent.number()) &&
                         exponent.number() >= 0 && exponent.number() <= max_degree;
    return natural ? capped(*left * exponent.number().get_num().get_ui()) : std::nullopt;
  }
  const Degree right = degree_of(value.right());
  if (!right || (op == Op::divide && value.right().uses_parameters())) {
    return std::nullopt;
  }
  return capped(op == Op::multiply ? *left + *right : std::max(*left, *right));
}

/// A Hermite determinant is linear in each row of a connection matrix, and in each column.
Degree connection_degree(const std::vector<std::vector<Expression>>& rows, std::size_t used) {
  std::size_t by_rows = 0;
  std::vector<std::size_t> columns(used, 0);
  for (std::size_t i = 1; i < std::min(used, rows.size()); ++i) {
    std::size_t row = 0;
    for (std::size_t j = 1; j <= i; ++j) {
      const Degree entry = degree_of(rows[i][j]);
      if (!entry) {
        return entry;
      }
      row = std::max(row, *entry);
      columns[j] = std::max(columns[j], *entry);
    }
    by_rows += row;
  }
  std::size_t by_columns = 0;
  for (const std::size_t column : columns) {
    by_columns += column;
  }
  return std::min(by_rows, by_columns);
}

/// It is also linear in the minors of each transfer. Those of Taylor's formula are monomials in the
/// length, of degree at most k (n - k) for the order k.
Degree transfer_degree(const Patch& patch) {
  if (!varies(patch)) {
    return 0;
  }
  const Degree length = patch.form->polynomial() ? degree_of(patch.length) : std::nullopt;
  const std::size_t n = patch.form->dimension;
  return length ? Degree(*length * (n * n / 4)) : std::nullopt;
}

bool has_real_exponents(const SectionForm& form) {
  return form.exponential() && !form.oscillates();
}

class Collector {
public:
  explicit Collector(GuardSet& set) : set_(&set) {}

  /// `value` is to stay defined.
  void add_defined(const Expression& value, const std::string& where) {
    for (const DomainCondition& condition : domain_conditions(value)) {
      add_expression(condition.value, fmt::format("{} in {}", condition.fault, where),
                     condition.need == DomainCondition::Need::nonnegative);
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

  void add_section_validity(const Patch& patch) {
    add_nonzero(patch.length, fmt::format("the length of interval {} reaches 0", patch.interval));
    const std::string where = fmt::format("the section on interval {}", patch.interval);
    for (const Expression& value : patch.form->nonzero) {
      add_nonzero(value, "the generators degenerate in " + where);
    }
    if (patch.form->quasi) {
      for (const Assumption& assumption : patch.form->quasi->assumptions) {
        add_nonzero(assumption.value, fmt::format("{} in {}", assumption.fault, where));
      }
    }
    for (const Expression& generator : patch.form->generators) {
      for (const DomainCondition& condition : domain_conditions(generator)) {
        for (const End end : {End::left, End::right}) {
          if (patch.form->degenerate_end(end) != nullptr && !condition.value.is_constant()) {
            continue; // Its leading coefficient is among the assumptions.
          }
          const Expression t = end == End::left ? Expression() : patch.length;
          add_expression(value_at(condition.value, patch, t),
                         fmt::format("{} in {}", condition.fault, where),
                         condition.need == DomainCondition::Need::nonnegative);
        }
      }
    }
  }

  void add_section(const Patch& patch, std::size_t index) {
    const SectionForm& form = *patch.form;
    const std::string where = fmt::format("the section on interval {}", patch.interval);
    if (varies(patch) && !form.exponential()) {
      const std::string meaning = "the Wronskian of " + where + " vanishes";
      if (form.degenerate_end(End::right) == nullptr) {
        set_->guards.push_back({.kind = Guard::Kind::wronskian,
                                .meaning = meaning,
                                .value = patch.length,
                                .patch = &patch});
      }
      if (varies_at_left(patch) && form.degenerate_end(End::left) == nullptr) {
        set_->guards.push_back(
            {.kind = Guard::Kind::wronskian, .meaning = meaning, .patch = &patch});
      }
    }
    if (form.is_known_family()) {
      return;
    }
    if (changes_inside(patch) || (form.degenerates() && varies(patch))) {
      set_->guards.push_back({.kind = Guard::Kind::inside, .meaning = where, .patch = &patch});
    }
    for (std::size_t p = 1; varies(patch) && !has_real_exponents(form) && p < form.dimension; ++p) {
      set_->guards.push_back({.kind = Guard::Kind::hermite,
                              .meaning = "a Hermite determinant of " + where + " vanishes",
                              .patch = &patch,
                              .links = {{.patch = index}},
                              .support = Support{0, 1, form.dimension - p, p}});
    }
  }

  void add_window(const Instance& instance, const Window& window) {
    const Description& description = instance.description();
    const Layout layout = layout_of(instance, window);
    for (std::size_t function = 1; function < layout.function_count(); ++function) {
      const std::optional<Support> overlap = layout.hermite_support(function);
      if (!overlap) {
        continue;
      }
      Support support = *overlap;
      std::vector<Guard::Link> links;
      for (std::size_t offset = support.begin; offset < support.end; ++offset) {
        const std::size_t interval = interval_at(description, window, offset);
        links.push_back({.patch = instance.patch_of(interval)});
        if (offset > support.begin) {
          links.back().connection = description.connection_of[interval];
          links.back().ties = layout.ties(offset);
        }
      }
      const std::size_t first = interval_at(description, window, support.begin);
      const std::size_t last = interval_at(description, window, support.end - 1) + 1;
      support.begin = 0;
      support.end = links.size();
      // On a single interval it is a determinant of the section.
      const Degree degree = links.size() == 1 ? 0 : hermite_degree(links);
      if (degree != 0 && known_supports_.emplace(links, support.left_order).second) {
        set_->guards.push_back(
            {.kind = Guard::Kind::hermite,
             .meaning =
                 fmt::format("a Hermite determinant from knot {} to knot {} vanishes", first, last),
             .window = window,
             .links = std::move(links),
             .support = support,
             .degree = degree});
      }
    }
  }

private:
  void add_expression(const Expression& value, const std::string& meaning, bool may_be_zero) {
    if (value.uses_parameters() && known_values_.emplace(to_text(value), may_be_zero).second) {
      set_->guards.push_back({.meaning = meaning,
                              .value = value,
                              .may_be_zero = may_be_zero,
                              .degree = degree_of(value)});
    }
  }

  /// If the functions stay the same as functions of x, or of t, then a zero or a singularity can
  /// only enter through a moving end.
  static bool changes_inside(const Patch& patch) {
    const std::vector<Expression>& generators = patch.form->generators;
    const bool slides = patch.left.uses_parameters() &&
                        std::ranges::any_of(generators, &Expression::uses_x) &&
                        std::ranges::any_of(generators, &Expression::uses_t);
    if (!slides && std::ranges::none_of(generators, &Expression::uses_parameters)) {
      return false;
    }
    return !patch.form->exponential() || !patch.form->conditions.empty();
  }

  [[nodiscard]] Degree hermite_degree(const std::vector<Guard::Link>& links) const {
    std::size_t sum = 0;
    for (const Guard::Link& link : links) {
      const Degree transfer = transfer_degree((*set_->patches)[link.patch]);
      const Degree connection =
          link.connection == Description::identity
              ? 0
              : connection_degree(set_->connections[static_cast<std::size_t>(link.connection)],
                                  link.ties + 1);
      if (!transfer || !connection) {
        return std::nullopt;
      }
      sum += *transfer + *connection;
    }
    return capped(sum);
  }

  GuardSet* set_;
  std::set<std::pair<std::string, bool>> known_values_;
  std::set<std::pair<std::vector<Guard::Link>, std::size_t>> known_supports_;
};

void add_sections(Collector& collector, const std::vector<Patch>& patches) {
  for (const Patch& patch : patches) {
    collector.add_section_validity(patch);
  }
  for (std::size_t index = 0; index < patches.size(); ++index) {
    collector.add_section(patches[index], index);
  }
}

/// Along graded knots each guard's zero is nearer than the last, and the search would change its
/// target at every one. In a scattered order that is rare. Neighbours, which share work, stay
/// close.
void scatter(std::span<Guard> guards) {
  constexpr std::size_t block = 16;
  std::minstd_rand random;
  for (std::size_t count = guards.size() / block; count > 1; --count) {
    const std::size_t other = random() % count;
    if (other + 1 != count) {
      std::ranges::swap_ranges(guards.subspan(other * block, block),
                               guards.subspan((count - 1) * block, block));
    }
  }
}

} // namespace

bool varies_at_left(const Patch& patch) {
  return (patch.form->uses_x() && patch.left.uses_parameters()) ||
         std::ranges::any_of(patch.form->functions, &Expression::uses_parameters);
}

bool varies(const Patch& patch) {
  return patch.length.uses_parameters() || varies_at_left(patch);
}

GuardSet space_guards(const Instance& instance) {
  const Description& description = instance.description();
  GuardSet set{description.parameter_names[*instance.bindings().free()],
               description.largest_dimension - 1, &instance.patches()};
  set.instance = &instance;
  Collector collector(set);
  for (std::size_t knot = 0; knot < description.knots.size(); ++knot) {
    if (description.knots[knot].uses_parameters()) {
      collector.add_defined(instance.knot(knot), fmt::format("knot {}", knot));
    }
  }
  for (std::size_t index = 0; index < description.connections.size(); ++index) {
    const Connection& written = description.connections[index];
    const std::string name = written.place.key.empty() ? "a connection matrix" : written.place.key;
    auto& rows = set.connections.emplace_back();
    for (std::size_t i = 0; i < std::min(written.rows.size(), instance.used_order(index)); ++i) {
      std::vector<Expression>& row = rows.emplace_back();
      for (const Expression& entry : written.rows[i]) {
        row.push_back(instance.bindings().bind(entry, written.place));
        collector.add_defined(row.back(), name);
      }
      collector.add_nonzero(row.back(), fmt::format("the diagonal of {} reaches 0", name));
    }
  }
  add_sections(collector, instance.patches());
  if (!is_classical(instance)) {
    const std::size_t first = set.guards.size();
    for (const Window& window : cover_with_windows(instance)) {
      collector.add_window(instance, window);
    }
    scatter(std::span(set.guards).subspan(first));
  }
  return set;
}

GuardSet section_guards(const std::vector<Patch>& patches, const std::string& parameter) {
  GuardSet set{parameter, patches.front().form->dimension, &patches};
  Collector collector(set);
  add_sections(collector, patches);
  return set;
}

} // namespace ecspline::detail
