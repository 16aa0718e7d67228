#include "threshold/invalidity.hpp"

#include "expression/normal_form.hpp"
#include "number/interval_ends.hpp"
#include "section/section_validity.hpp"
#include "space/validate.hpp"

#include <set>

namespace ecspline::detail {
namespace {

using Need = DomainCondition::Need;

bool constant_fails(const DomainCondition& condition, const Environment<MpInterval>& box) {
  const MpInterval value = evaluate(condition.value, box);
  switch (condition.need) {
  case Need::positive:
    return is_defined(value) && is_nonnegative(-value);
  case Need::nonnegative:
    return sign(value) == Sign::negative;
  case Need::nonzero:
    break;
  }
  return false;
}

/// A zero at an end may be allowed, so only strict signs count. Between two that differ, the
/// condition has a zero or no value.
bool fails_inside(const DomainCondition& condition, const Environment<MpInterval>& box,
                  const MpInterval& left, const MpInterval& length) {
  constexpr long steps = 16;
  bool positive = condition.need != Need::nonzero;
  bool negative = false;
  for (long step = 0; step <= steps && !(positive && negative); ++step) {
    const MpInterval t = length * constant(length, step) / constant(length, steps);
    const Position<MpInterval> place{left + t, t};
    const Sign found = sign(evaluate(condition.value, box, &place));
    positive = positive || found == Sign::positive;
    negative = negative || found == Sign::negative;
  }
  return positive && negative;
}

} // namespace

Requirements::Requirements(const Bindings& bindings) {
  const Description& description = bindings.description();
  std::set<std::pair<std::string, Need>> known;
  const auto add = [&](const Expression& value, Need need) {
    if (value.uses_parameters() && known.emplace(to_text(value), need).second) {
      constants_.push_back({value, need, {}});
    }
  };
  const auto bound = [&](const Expression& written, const Place& place,
                         std::vector<DomainCondition>* varying = nullptr) {
    Expression value = bindings.bind(written, place);
    for (const DomainCondition& condition : domain_conditions(value)) {
      if (!condition.waivable && condition.value.is_constant()) {
        add(condition.value, condition.need);
      } else if (!condition.waivable && varying != nullptr) {
        varying->push_back(condition);
      }
    }
    return value;
  };

  const std::vector<std::size_t> orders = used_orders(description);
  for (std::size_t index = 0; index < orders.size(); ++index) {
    const Connection& matrix = description.connections[index];
    for (std::size_t row = 1; row < std::min(orders[index], matrix.rows.size()); ++row) {
      for (std::size_t column = 1; column < row; ++column) {
        bound(matrix.rows[row][column], matrix.place);
      }
      add(bound(matrix.rows[row][row], matrix.place), Need::positive);
    }
  }

  std::vector<std::optional<std::vector<DomainCondition>>> of_section(description.sections.size());
  Expression left = bound(description.knots[0], description.knot_place(0));
  for (std::size_t interval = 0; interval < description.interval_count(); ++interval) {
    Expression right = bound(description.knots[interval + 1], description.knot_place(interval + 1));
    const Expression length = simplified_difference(right, left);
    add(length, Need::positive);
    auto& conditions = of_section[description.section_of[interval]];
    if (!conditions) {
      const Section& section = description.sections[description.section_of[interval]];
      conditions.emplace();
      for (const Expression& generator : section.generators) {
        bound(generator, section.place, &*conditions);
      }
    }
    for (const DomainCondition& condition : *conditions) {
      for (const Expression& t : {Expression(), length}) {
        try {
          if (condition.need != Need::nonzero) {
            add(value_at(condition.value, {nullptr, left, length}, t), Need::nonnegative);
          }
        } catch (const InputError&) {
          continue; // With `quasi`, a condition need have no value at an end.
        }
      }
    }
    if (!conditions->empty()) {
      placed_.push_back({*conditions, left, length});
    }
    left = std::move(right);
  }
}

bool Requirements::fail_on(const Environment<MpInterval>& box) const {
  const auto fails_there = [&](const Placed& placed) {
    const MpInterval left = evaluate(placed.left, box);
    const MpInterval length = evaluate(placed.length, box);
    return std::ranges::any_of(placed.conditions, [&](const DomainCondition& condition) {
      return fails_inside(condition, box, left, length);
    });
  };
  return std::ranges::any_of(
             constants_,
             [&](const DomainCondition& condition) { return constant_fails(condition, box); }) ||
         std::ranges::any_of(placed_, fails_there);
}

bool lacks_an_order(const Instance& instance, const Environment<MpInterval>& box) {
  const Description& description = instance.description();
  for (std::size_t interval = 0; interval < description.interval_count(); ++interval) {
    for (const End end : {End::left, End::right}) {
      const EndExpansion* expansion =
          instance.patches()[instance.patch_of(interval)].form->degenerate_end(end);
      const std::size_t ties = description.ties[end == End::left ? interval : interval + 1];
      for (std::size_t k = 1; expansion != nullptr && k < ties && k <= expansion->basis.size();
           ++k) {
        const MpInterval needed = constant(box.like, static_cast<long>(k) * expansion->chart.root);
        if (is_nonzero(sign(evaluate(expansion->basis[k - 1].order, box) - needed))) {
          return true;
        }
      }
    }
  }
  return false;
}

} // namespace ecspline::detail
