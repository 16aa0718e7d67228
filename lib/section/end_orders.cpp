#include "section/end_orders.hpp"

#include "expression/constant.hpp"
#include "section/germ.hpp"

#include <fmt/format.h>

#include <limits>
#include <span>

namespace ecspline::detail {
namespace {

constexpr std::string_view orders_meet = "two exponents at an end meet";

/// The power of u whose exponent is `offset` above that of its family.
struct Slot {
  std::size_t family = 0;
  long offset = 0;
};

/// A sum of the terms of a TermTable, by their numbers. No weight is known to be zero.
using Weights = std::map<std::size_t, Formal>;

/// For each family, an offset below which some functions are known to have no term. That spares
/// proving again the zeros that an elimination has made.
using Floor = std::vector<long>;

void subtract_multiple(Weights& from, const Formal& factor, const Weights& other,
                       const Monitor& monitor) {
  for (const auto& [number, weight] : other) {
    poll(monitor);
    Formal& left = from[number];
    left = left - factor * weight;
    if (sign(left) == Sign::zero) {
      from.erase(number);
    }
  }
}

/// The distinct terms of some germs, and the coefficients of their sums.
class TermTable {
public:
  TermTable(Judge& judge, End end, const std::vector<Expression>& functions)
      : judge_(judge), expander_(judge, end, functions) {
    for (const Germ& germ : expander_.germs()) {
      Weights& weights = functions_.emplace_back();
      for (const GermTerm& term : germ) {
        subtract_multiple(weights, Formal(Rational(-1)), {{number_of(term), term.weight}},
                          judge.allowance());
      }
    }
  }

  [[nodiscard]] const Chart& chart() const { return expander_.chart(); }
  [[nodiscard]] const std::vector<Weights>& functions() const { return functions_; }
  [[nodiscard]] std::size_t family_count() const { return families_.size(); }
  [[nodiscard]] Floor no_floor() const {
    return Floor(family_count(), std::numeric_limits<long>::min());
  }
  [[nodiscard]] Formal exponent(const Slot& slot) const {
    return families_[slot.family] + Formal(Rational(slot.offset));
  }

  [[nodiscard]] std::vector<EndTerm> terms_of(const Weights& function) const {
    std::vector<EndTerm> terms;
    for (const auto& [number, weight] : function) {
      const Term& term = terms_[number];
      terms.push_back({judge_.written(weight), term.factor, term.slot.family, term.slot.offset});
    }
    return terms;
  }

  Formal coefficient(const Weights& function, const Slot& slot) {
    Formal sum;
    for (const auto& [number, weight] : function) {
      const Term& term = terms_[number];
      if (term.slot.family == slot.family && term.slot.offset <= slot.offset) {
        const auto index = static_cast<std::size_t>(slot.offset - term.slot.offset);
        sum = sum + weight * expander_.coefficient(term.factor, index);
      }
    }
    return sum;
  }

  /// The first slot of its family, from `from` on, in which one of the functions may have a term.
  [[nodiscard]] std::optional<Slot> next_slot(std::span<const Weights> functions,
                                              const Slot& from) const {
    std::optional<Slot> next;
    for (const Weights& function : functions) {
      for (const auto& entry : function) {
        const Term& term = terms_[entry.first];
        const long offset = std::max(term.slot.offset, from.offset);
        if (term.slot.family == from.family && (!next || offset < next->offset) &&
            (!term.factor.is_number() || offset == term.slot.offset)) {
          next = Slot{from.family, offset};
        }
      }
    }
    return next;
  }

  /// The lowest slot in which not all coefficients are zero; empty if there is no term at all.
  /// Raises `floor` past the zeros on the way.
  std::optional<Slot> lowest_slot(std::span<const Weights> functions, Floor& floor) {
    std::vector<std::optional<Slot>> cursors;
    for (std::size_t family = 0; family < family_count(); ++family) {
      cursors.push_back(next_slot(functions, {family, floor[family]}));
    }
    for (;;) {
      std::optional<Slot> lowest;
      for (const std::optional<Slot>& cursor : cursors) {
        if (cursor && (!lowest || is_below(*cursor, exponent(*lowest)))) {
          lowest = cursor;
        }
      }
      if (!lowest || std::ranges::any_of(functions, [&](const Weights& function) {
            return !judge_.is_zero(coefficient(function, *lowest));
          })) {
        return lowest;
      }
      floor[lowest->family] = lowest->offset + 1;
      cursors[lowest->family] = next_slot(functions, {lowest->family, lowest->offset + 1});
    }
  }

  /// The first slot of a family whose coefficient is not proved zero, but for those that `ignored`
  /// names. The search stops a little past the exponent `bound`.
  std::optional<Slot> first_slot(const Weights& function, const Slot& from, const Formal& bound,
                                 const std::function<bool(const Slot&)>& ignored = {}) {
    const std::size_t family = from.family;
    // Past the bound, further zeros only let a free parameter go further.
    long spare = judge_.written(families_[family] - bound).uses_parameters() ? 8 : 0;
    std::optional<Slot> slot = next_slot({&function, 1}, from);
    while (slot && (judge_.glance(exponent(*slot) - bound) != Sign::positive || spare-- > 0) &&
           ((ignored && ignored(*slot)) || judge_.is_zero(coefficient(function, *slot)))) {
      slot = next_slot({&function, 1}, {family, slot->offset + 1});
    }
    return slot;
  }

  /// Proves that the function starts in the slot `order`, however that was found.
  EndFunction starting_at(const Weights& function, const Slot& order, const Floor& floor) {
    const Formal lead = coefficient(function, order);
    EndFunction result{judge_.written(exponent(order)), judge_.written(lead), {}};
    bool proved = is_nonzero(judge_.decide(lead, "a leading coefficient at an end vanishes"));
    for (std::size_t family = 0; family < family_count(); ++family) {
      const std::optional<Slot> first =
          first_slot(function, {family, floor[family]}, exponent(order));
      if (!first) {
        continue;
      }
      proved = proved && (family == order.family ? first->offset == order.offset
                                                 : judge_.decide(exponent(*first) - exponent(order),
                                                                 orders_meet) == Sign::positive);
      for (const auto& [number, weight] : function) {
        const Term& term = terms_[number];
        const long dropped = std::max(0L, first->offset - term.slot.offset);
        if (term.slot.family == family && (dropped == 0 || !term.factor.is_number())) {
          const Formal excess = exponent({family, term.slot.offset + dropped}) - exponent(order);
          result.parts.push_back({judge_.written(weight), term.factor,
                                  static_cast<std::size_t>(dropped), judge_.written(excess)});
        }
      }
    }
    if (!proved) {
      judge_.give_up("two exponents cannot be told apart");
    }
    return result;
  }

  /// Empty for a function with no term.
  std::optional<EndFunction> leading(const Weights& function) {
    Floor floor = no_floor();
    const std::optional<Slot> lowest = lowest_slot({&function, 1}, floor);
    return lowest ? std::optional(starting_at(function, *lowest, floor)) : std::nullopt;
  }

  /// How many Taylor coefficients of factors it takes to know this one.
  [[nodiscard]] long depth_of(const Weights& function, const Slot& slot) const {
    long depth = 0;
    for (const auto& entry : function) {
      const Term& term = terms_[entry.first];
      if (term.slot.family == slot.family && !term.factor.is_number()) {
        depth = std::max(depth, slot.offset - term.slot.offset + 1);
      }
    }
    return depth;
  }

  [[nodiscard]] bool is_below(const Slot& slot, const Formal& bound) const {
    return judge_.glance(exponent(slot) - bound) == Sign::negative;
  }

private:
  struct Term {
    Slot slot;
    Expression factor;
  };

  std::size_t number_of(const GermTerm& term) {
    Slot slot{family_count(), 0};
    for (std::size_t family = 0; family < family_count(); ++family) {
      if (const std::optional<long> offset = judge_.whole(term.exponent - families_[family])) {
        slot = {family, *offset};
        break;
      }
    }
    if (slot.family == family_count()) {
      families_.push_back(term.exponent);
    }
    const auto [known, fresh] =
        numbers_.try_emplace({slot.family, slot.offset, to_text(term.factor)}, terms_.size());
    if (fresh) {
      terms_.push_back({slot, term.factor});
    }
    return known->second;
  }

  Judge& judge_;
  Expander expander_;
  std::vector<Formal> families_{Formal()};
  std::vector<Term> terms_;
  std::map<std::tuple<std::size_t, long, std::string>, std::size_t> numbers_;
  std::vector<Weights> functions_;
};

/// The constant, the form's functions, and its conditions.
std::vector<Expression> all_functions(const SectionForm& form) {
  std::vector<Expression> functions{Expression(Rational(1))};
  functions.insert(functions.end(), form.functions.begin(), form.functions.end());
  for (const DomainCondition& condition : form.conditions) {
    functions.push_back(condition.value);
  }
  return functions;
}

/// Turns the constant and the form's functions into a basis of rising orders.
class OrderFinder {
public:
  OrderFinder(Judge& judge, End end)
      : judge_(judge), form_(*judge.patch().form), end_(end), m_(form_.dimension + 1),
        table_(judge, end, all_functions(form_)),
        basis_(table_.functions().begin(),
               table_.functions().begin() + std::ssize(form_.functions) + 1),
        coordinates_(Matrix<Formal>::identity(m_, Formal())), makeup_(m_) {
    for (std::size_t k = 0; k < m_; ++k) {
      makeup_[k] = {{k, Formal(Rational(1))}};
    }
  }

  EndExpansion run() && {
    for (std::size_t k = 1; k < m_; ++k) {
      require_bounded(k);
    }
    orders_.emplace_back();
    floors_.push_back(table_.no_floor());
    clear_others(0);
    for (std::size_t k = 1; k < m_; ++k) {
      take_pivot(k);
      clear_others(k);
    }

    EndExpansion result;
    for (std::size_t k = 1; k < m_; ++k) {
      result.basis.push_back(table_.starting_at(basis_[k], orders_[k], floors_[k]));
      if (judge_.decide(order(k) - order(k - 1), orders_meet) != Sign::positive) {
        judge_.give_up("two exponents cannot be told apart");
      }
      result.functions.push_back(table_.terms_of(table_.functions()[k]));
    }
    for (std::size_t k = m_; k < table_.functions().size(); ++k) {
      std::optional<EndFunction> condition = table_.leading(table_.functions()[k]);
      if (!condition) {
        judge_.give_up("a generator is not defined");
      }
      result.conditions.push_back(std::move(*condition));
    }
    for (std::size_t family = 0; family < table_.family_count(); ++family) {
      result.families.push_back(judge_.written(table_.exponent({family, 0})));
    }
    result.chart = table_.chart();
    result.jets = jets();
    result.smoothness = smoothness();
    result.most_zeros = most_zeros();
    result.roughness = roughness(result);
    return result;
  }

private:
  [[nodiscard]] Formal order(std::size_t k) const { return table_.exponent(orders_[k]); }

  void require_bounded(std::size_t k) {
    for (std::size_t family = 0; family < table_.family_count(); ++family) {
      const std::optional<Slot> first =
          table_.first_slot(basis_[k], {family, std::numeric_limits<long>::min()}, {});
      if (first && table_.is_below(*first, {})) {
        const Patch& patch = judge_.patch();
        throw InputError(
            fmt::format("the generator '{}' is not bounded at x = {}",
                        brief_text(form_.functions[k - 1]),
                        brief_text(end_ == End::left ? patch.left : patch.left + patch.length)),
            form_.place);
      }
    }
  }

  /// Moves a function of the lowest order among the rest to place k.
  void take_pivot(std::size_t k) {
    // The rest have no term below the last pivot, nor at it, where they were cleared.
    Floor& floor = floors_.emplace_back(Floor(floors_.back()));
    floor[orders_.back().family] = orders_.back().offset + 1;
    const std::span<const Weights> rest = std::span(basis_).subspan(k);
    const std::optional<Slot> lowest =
        std::ranges::any_of(rest, &Weights::empty) ? std::nullopt : table_.lowest_slot(rest, floor);
    if (!lowest) {
      throw_dependent(form_);
    }
    // The simplest function spoils the others least, and one free of the parameter needs no
    // divisor.
    std::optional<std::tuple<bool, long, std::size_t, std::size_t>> best;
    for (std::size_t j = k; j < m_; ++j) {
      const Formal entry = table_.coefficient(basis_[j], *lowest);
      if (!judge_.is_zero(entry)) {
        const std::tuple rank{judge_.written(entry).uses_parameters(),
                              table_.depth_of(basis_[j], *lowest), basis_[j].size(), j};
        best = std::min(rank, best.value_or(rank));
      }
    }
    const std::size_t chosen = best ? std::get<3>(*best) : k;
    std::swap(basis_[k], basis_[chosen]);
    std::swap(makeup_[k], makeup_[chosen]);
    coordinates_.swap_rows(k, chosen);
    orders_.push_back(*lowest);
  }

  /// Whether this is the order of a derivative, and all before it are.
  [[nodiscard]] bool is_plain(std::size_t k) const {
    return orders_[k].family == 0 &&
           orders_[k].offset == static_cast<long>(k) * table_.chart().root &&
           (k == 0 || is_plain(k - 1));
  }

  void clear_others(std::size_t k) {
    // Clearing the earlier functions too makes coordinates derivatives. At other orders it only
    // helps the proof of the piece, and is not worth a long series.
    constexpr long short_series = 8;
    const Formal pivot = table_.coefficient(basis_[k], orders_[k]);
    judge_.decide(pivot, "a leading coefficient at an end vanishes");
    for (std::size_t j = 1; j < m_; ++j) {
      if (j == k ||
          (j < k && !is_plain(k) && table_.depth_of(basis_[j], orders_[k]) > short_series)) {
        continue;
      }
      const Formal entry = table_.coefficient(basis_[j], orders_[k]);
      if (judge_.is_zero(entry)) {
        continue;
      }
      const Formal factor = entry / pivot;
      subtract_multiple(basis_[j], factor, basis_[k], judge_.allowance());
      subtract_multiple(makeup_[j], factor, makeup_[k], judge_.allowance());
      for (std::size_t g = 0; g < m_; ++g) {
        coordinates_(k, g) = coordinates_(k, g) + factor * coordinates_(j, g);
      }
    }
  }

  Matrix<Expression> jets() {
    Matrix<Expression> result(m_, m_ - 1, Expression());
    Rational scale = 1;
    for (std::size_t k = 0; k < m_; ++k) {
      const Formal factor = table_.coefficient(basis_[k], orders_[k]) * Formal(scale);
      for (std::size_t g = 1; g < m_; ++g) {
        result(k, g - 1) = judge_.written(coordinates_(k, g) * factor);
      }
      scale *= static_cast<long>(k + 1) * (end_ == End::left ? 1 : -1);
    }
    return result;
  }

  /// Whether no function has a power below the r-th that is not whole.
  bool has_derivatives(std::size_t r) {
    const long root = table_.chart().root;
    const auto is_whole = [&](const Slot& slot) {
      return slot.family == 0 && slot.offset % root == 0;
    };
    for (std::size_t k = 1; k < r; ++k) {
      for (std::size_t family = root == 1 ? 1 : 0; family < table_.family_count(); ++family) {
        const std::optional<Slot> first =
            table_.first_slot(basis_[k], {family, floors_[k][family]}, order(r), is_whole);
        if (first &&
            judge_.decide(table_.exponent(*first) - order(r), orders_meet) != Sign::positive) {
          return false;
        }
      }
    }
    return true;
  }

  std::size_t smoothness() {
    std::size_t r = 0;
    while (r + 1 < m_ && is_plain(r + 1) && has_derivatives(r + 1)) {
      ++r;
    }
    return r;
  }

  [[nodiscard]] std::vector<std::size_t> most_zeros() const {
    std::vector<std::size_t> most(m_, 0);
    for (std::size_t k = 1; k < m_; ++k) {
      for (const auto& entry : makeup_[k]) {
        most[entry.first] = k;
      }
    }
    return {most.begin() + 1, most.end()};
  }

  [[nodiscard]] std::optional<double> roughness(const EndExpansion& expansion) const {
    const long root = expansion.chart.root;
    std::optional<double> least;
    for (const std::vector<EndTerm>& function : expansion.functions) {
      for (const EndTerm& term : function) {
        const bool whole = term.family == 0 && term.offset % root == 0;
        if (whole && (root == 1 || term.factor.is_number())) {
          continue;
        }
        const Formal exponent = table_.exponent({term.family, term.offset + (whole ? 1 : 0)});
        const double power =
            approx(enclose_constant(judge_.at_reference(judge_.written(exponent)), 53)) /
            static_cast<double>(root);
        least = std::min(power, least.value_or(power));
      }
    }
    return least;
  }

  Judge& judge_;
  const SectionForm& form_;
  End end_;
  std::size_t m_;
  TermTable table_;
  std::vector<Weights> basis_;
  /// Column g: the g-th of the first functions in `basis_`.
  Matrix<Formal> coordinates_;
  /// The other way round: each of `basis_` in the first functions.
  std::vector<Weights> makeup_;
  std::vector<Slot> orders_;
  std::vector<Floor> floors_;
};

} // namespace

EndExpansion expand_section(Judge& judge, End end) {
  return OrderFinder(judge, end).run();
}

std::optional<ExpandedFunction> expand_function(Judge& judge, End end, const Expression& function) {
  TermTable table(judge, end, {function});
  std::optional<EndFunction> found = table.leading(table.functions()[0]);
  if (!found) {
    return std::nullopt;
  }
  return ExpandedFunction{table.chart(), std::move(*found)};
}

} // namespace ecspline::detail
