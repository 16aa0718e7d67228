#include "threshold/guard.hpp"

#include "expression/degree.hpp"
#include "threshold/validity.hpp"

#include <fmt/format.h>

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

/// A Hermite determinant is linear in each row of a connection matrix, and in each column.
Degree connection_degree(const std::vector<std::vector<Expression>>& rows, std::size_t used) {
  std::size_t by_rows = 0;
  std::vector<std::size_t> columns(used, 0);
  for (std::size_t i = 1; i < std::min(used, rows.size()); ++i) {
    std::size_t row = 0;
    for (std::size_t j = 1; j <= i; ++j) {
      const Degree entry = degree_in_parameters(rows[i][j]);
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
  const Degree length =
      patch.form->polynomial() ? degree_in_parameters(patch.length) : std::nullopt;
  const std::size_t n = patch.form->dimension;
  return length ? Degree(*length * (n * n / 4)) : std::nullopt;
}

bool has_real_exponents(const SectionForm& form) {
  return form.exponential() && !form.oscillates();
}

/// Adds the guards that keep a valid space suitable.
class Collector {
public:
  explicit Collector(GuardSet& set) : set_(&set) {}

  void add_sections() {
    for (std::size_t index = 0; index < set_->patches->size(); ++index) {
      add_section((*set_->patches)[index], index);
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
  void add_section(const Patch& patch, std::size_t index) {
    const SectionForm& form = *patch.form;
    if (form.is_known_family()) {
      return;
    }
    // The other Wronskians at ends are about validity.
    if (std::optional<Guard> guard = wronskian_guard(patch, End::right);
        guard && !form.may_degenerate) {
      set_->guards.push_back(std::move(*guard));
    }
    const std::string where = section_name(patch);
    if (!form.exponential() &&
        (changes_inside(patch, form.generators) || (form.degenerates() && varies(patch)))) {
      // In a symmetric section a zero is mostly born in the middle, where this guard predicts it.
      set_->guards.push_back({.kind = Guard::Kind::wronskian,
                              .meaning = "the Wronskian of " + where + " vanishes in its middle",
                              .value = patch.length / Expression(Rational(2)),
                              .patch = &patch});
      set_->guards.push_back(
          {.kind = Guard::Kind::wronskian_inside, .meaning = where, .patch = &patch});
    }
    for (std::size_t p = 1; varies(patch) && !has_real_exponents(form) && p < form.dimension; ++p) {
      set_->guards.push_back({.kind = Guard::Kind::hermite,
                              .meaning = "a Hermite determinant of " + where + " vanishes",
                              .patch = &patch,
                              .links = {{.patch = index}},
                              .support = Support{0, 1, form.dimension - p, p}});
    }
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
  std::set<std::pair<std::vector<Guard::Link>, std::size_t>> known_supports_;
};

/// Along graded knots each guard's zero is nearer than the last, and the search would change its
/// target at every one. In a scattered order that is rare. Neighbours, which share work, stay
/// close.
void scatter(std::span<Guard> guards) {
  constexpr std::size_t block = 16;
  std::uint64_t state = 1;
  for (std::size_t count = guards.size() / block; count > 1; --count) {
    state = state * 48271 % 2147483647; // Lehmer's generator.
    const std::size_t other = state % count;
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

bool changes_inside(const Patch& patch, const std::vector<Expression>& functions) {
  return std::ranges::any_of(functions, &Expression::uses_parameters) ||
         (patch.left.uses_parameters() && std::ranges::any_of(functions, &Expression::uses_x) &&
          std::ranges::any_of(functions, &Expression::uses_t));
}

Degree degree_in_parameters(const Expression& value) {
  return polynomial_degree(
      value, [](const Expression& part) { return part.uses_parameters(); }, max_degree);
}

Degree degree_in_position(const Expression& value) {
  return polynomial_degree(
      value, [](const Expression& part) { return !part.is_constant(); }, max_degree);
}

std::optional<Guard> wronskian_guard(const Patch& patch, End end) {
  if (patch.form->exponential() || patch.form->degenerate_end(end) != nullptr ||
      !(end == End::left ? varies_at_left(patch) : varies(patch))) {
    return std::nullopt;
  }
  return Guard{.kind = Guard::Kind::wronskian,
               .meaning = "the Wronskian of " + section_name(patch) + " vanishes",
               .value = end == End::left ? Expression() : patch.length,
               .patch = &patch};
}

std::string section_name(const Patch& patch) {
  return fmt::format("the section on interval {}", patch.interval);
}

GuardSet space_guards(const Instance& instance) {
  const Description& description = instance.description();
  GuardSet set{description.parameter_names[instance.bindings().free().front()],
               description.largest_dimension - 1, &instance.patches()};
  set.instance = &instance;
  set.guards = validity_guards(instance);
  for (std::size_t index = 0; index < description.connections.size(); ++index) {
    const Connection& written = description.connections[index];
    auto& rows = set.connections.emplace_back();
    for (std::size_t i = 0; i < std::min(written.rows.size(), instance.used_order(index)); ++i) {
      std::vector<Expression>& row = rows.emplace_back();
      for (const Expression& entry : written.rows[i]) {
        row.push_back(instance.bindings().bind(entry, written.place));
      }
    }
  }
  Collector collector(set);
  collector.add_sections();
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
  set.guards = validity_guards(patches);
  Collector(set).add_sections();
  return set;
}

} // namespace ecspline::detail
