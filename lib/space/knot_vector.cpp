#include "space/knot_vector.hpp"

#include "expression/constant.hpp"
#include "expression/text.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"

#include <fmt/format.h>

#include <numeric>

namespace ecspline::detail {
namespace {

/// The sign of next - previous, as far as it does not depend on a parameter.
Sign step_between(const Expression& previous, const Expression& next) {
  if (previous.uses_parameters() || next.uses_parameters()) {
    return to_text(previous) == to_text(next) ? Sign::zero : Sign::unknown;
  }
  return constant_sign(next - previous);
}

std::vector<std::size_t> repeats_of(const Description& space, std::size_t dropped_left,
                                    std::size_t dropped_right) {
  std::vector<std::size_t> repeats;
  repeats.reserve(space.knots.size());
  for (std::size_t knot = 0; knot < space.knots.size(); ++knot) {
    repeats.push_back(space.multiplicity(knot));
  }
  repeats.front() -= dropped_left;
  repeats.back() -= dropped_right;
  return repeats;
}

template <class T>
void keep_part(std::vector<T>& items, std::size_t first, std::size_t count) {
  if (!items.empty()) {
    items.erase(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(first));
    items.resize(count);
  }
}

Space with_description(const Space& space, Description description) {
  return Access::space(std::make_shared<const Description>(std::move(description)),
                       Access::values(space));
}

} // namespace

std::vector<std::size_t> collapse_repeats(Draft& draft) {
  const FloatGuard guard;
  const std::vector<Expression> all = std::exchange(draft.knots.value, {});
  const std::vector<std::uint32_t> lines = std::exchange(draft.knot_lines, {});
  std::vector<std::size_t> repeats;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const auto place = [&] {
      return Place{draft.file, lines.empty() ? 0 : lines[k], draft.key_prefix + "knot_vector"};
    };
    if (!all[k].is_number() && !all[k].uses_parameters()) {
      require_defined(all[k], place()); // A repeat is dropped, and would not be checked later.
    }
    const Sign step =
        k == 0 ? Sign::positive : at_place(place, [&] { return step_between(all[k - 1], all[k]); });
    if (step == Sign::negative) {
      throw InputError(
          fmt::format("a knot vector must not decrease, but entry {} ({}) is less than "
                      "entry {} ({})",
                      k, brief_text(all[k]), k - 1, brief_text(all[k - 1])),
          place());
    }
    if (step != Sign::zero) {
      draft.knots.value.push_back(all[k]);
      repeats.push_back(0);
      if (!lines.empty()) {
        draft.knot_lines.push_back(lines[k]);
      }
    }
    ++repeats.back();
  }
  return repeats;
}

BaseInterval base_interval(const std::vector<std::size_t>& repeats, std::size_t order) {
  std::vector<std::size_t> ends(repeats.size());
  std::partial_sum(repeats.begin(), repeats.end(), ends.begin());
  const std::size_t total = ends.back();
  if (total < 2 * order) {
    throw InputError(fmt::format("sections of dimension {} (degree {}) need a knot vector of at "
                                 "least {} entries, but it has {}",
                                 order, order - 1, 2 * order, total));
  }
  const auto knot_at = [&](std::size_t entry) {
    return static_cast<std::size_t>(std::ranges::upper_bound(ends, entry) - ends.begin());
  };
  const BaseInterval base{knot_at(order - 1), knot_at(total - order)};
  if (base.first == base.last) {
    throw InputError(fmt::format("the base interval, from entry {} to entry {} (counting from 0), "
                                 "is empty",
                                 order - 1, total - order));
  }
  return base;
}

void unclamp(Description& space, std::size_t dropped_left, std::size_t dropped_right) {
  const auto [first, last] =
      base_interval(repeats_of(space, dropped_left, dropped_right), space.largest_dimension);
  auto base = std::make_shared<Description>(space);
  keep_part(base->knots, first, last - first + 1);
  keep_part(base->knot_lines, first, last - first + 1);
  keep_part(base->ties, first, last - first + 1);
  keep_part(base->connection_of, first, last - first + 1);
  keep_part(base->section_of, first, last - first);
  base->ties.front() = base->ties.back() = 0;
  base->connection_of.front() = base->connection_of.back() = Description::identity;
  space.unclamped = Unclamped{dropped_left, dropped_right, std::move(base), first};
}

std::vector<Expression> repeated_knots(const Description& space) {
  std::vector<Expression> knots;
  if (space.unclamped) {
    const std::vector<std::size_t> repeats =
        repeats_of(space, space.unclamped->dropped_left, space.unclamped->dropped_right);
    for (std::size_t knot = 0; knot < repeats.size(); ++knot) {
      knots.insert(knots.end(), repeats[knot], space.knots[knot]);
    }
  }
  return knots;
}

Space on_domain(const Space& space) {
  const std::optional<Unclamped>& unclamped = Access::description(space).unclamped;
  return unclamped ? Access::space(unclamped->base, Access::values(space)) : space;
}

Space clamped(const Space& space) {
  Description whole = Access::description(space);
  if (whole.unclamped && !whole.points.empty()) {
    const std::vector<Expression> origin(whole.points.front().size());
    whole.points.insert(whole.points.begin(), whole.unclamped->dropped_left, origin);
    whole.points.insert(whole.points.end(), whole.unclamped->dropped_right, origin);
  }
  whole.unclamped.reset();
  return with_description(space, std::move(whole));
}

Space unclamped_like(const Space& space, const Unclamped& model) {
  Description whole = Access::description(space);
  keep_part(whole.points, model.dropped_left,
            whole.dimension() - model.dropped_left - model.dropped_right);
  whole.from_knot_vector = true;
  unclamp(whole, model.dropped_left, model.dropped_right);
  return with_description(space, std::move(whole));
}

} // namespace ecspline::detail
