#include "fit/definedness.hpp"

#include "enclose/exponentials.hpp"
#include "enclose/range.hpp"
#include "enclose/removable.hpp"
#include "enclose/rewrite.hpp"
#include "enclose/sign.hpp"
#include "enclose/subdivide.hpp"
#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "integral/separation.hpp"
#include "number/budget.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// As a function of the distances from the start of `box`.
Expression from_start(const Expression& function, const Box& box) {
  return composed(function,
                  {offset_from(box.sides[0].start, 0), offset_from(box.sides[1].start, 1)});
}

void require_within_range(const Expression& function, const Box& box, const std::string& name) {
  for (std::size_t corner = 0; corner < 2 * box.axes; ++corner) {
    const auto end = [](std::size_t far) { return Piece{far, far}; };
    const PartEnclosure point =
        box.enclose({{end(corner % 2), end(corner / 2)}}, budget::constant_tie_bits);
    if (!is_defined(range_where_defined(balanced(function, point).function, point.whole))) {
      throw InputError(fmt::format("'{}' cannot be evaluated: it is too large", name));
    }
  }
}

[[noreturn]] void refuse(const SignProof& found, const Box& box, const std::string& name,
                         std::string_view fault) {
  if (found.outcome == SignProof::Outcome::open) {
    throw UndecidedError(fmt::format("'{}' is not proved to be defined: near {} it may be that {}; "
                                     "write it in a simpler form",
                                     name, box.text(found.point, 6), fault));
  }
  const std::string where = found.outcome == SignProof::Outcome::fails_at
                                ? box.text(found.point)
                                : fmt::format("a point between {} and {}",
                                              box.text(found.point, 17), box.text(found.other, 17));
  throw InputError(fmt::format("'{}' is not defined at {}: {}", name, where, fault));
}

/// Proves `function` continuous on `domain`, and adds to `gaps` the places that need a bridge.
void prove_continuous(const Expression& function, const Box& domain, const std::string& name,
                      const Allowance& allowance, std::vector<Expression>& gaps) {
  const auto is_below = [](const Expression& a, const Expression& b) {
    return constant_sign(b - a) != Sign::negative && constant_sign(b - a) != Sign::zero;
  };
  const auto visit = [&](const Box& box) {
    const Expression here = from_start(function, box);
    const auto& [start, length] = box.sides[0];
    for (const DomainCondition& condition : value_conditions(here)) {
      const SignProof found =
          prove_sign(condition.value, condition.need, box, allowance, {.locate = true});
      for (const Expression& offset : found.touches) {
        gaps.push_back(box.coordinate({offset}, 0));
      }
      if (found.outcome == SignProof::Outcome::proved) {
        continue;
      }
      if (box.axes == 2 || found.outcome != SignProof::Outcome::fails_at) {
        refuse(found, box, name, condition.fault);
      }
      const Expression& offset = found.point[0];
      const int side = (is_below(offset, length) ? 1 : 0) - (is_below({}, offset) ? 1 : 0);
      const std::optional<Expression> reach = removable_within(here, offset, side, length);
      if (!reach) {
        refuse(found, box, name, condition.fault);
      }
      // What is left on each side starts where the proved stretch ends.
      gaps.push_back(box.coordinate({offset}, 0));
      std::vector<Box> rest;
      if (is_below(*reach, offset)) {
        rest.push_back({{{{start, simplified_difference(offset, *reach)}}}});
      }
      if (const Expression end = offset + *reach; is_below(end, length)) {
        rest.push_back({{{{box.coordinate({end}, 0), simplified_difference(length, end)}}}});
      }
      return Step<Box>::cut(std::move(rest));
    }
    require_within_range(here, box, name);
    return Step<Box>::settled();
  };
  if (!subdivide(domain, {budget::removable_points}, allowance, visit).complete()) {
    throw UndecidedError(fmt::format(
        "'{}' is not proved to be defined: it has too many removable singularities", name));
  }
}

std::vector<MappedBox> bridged_at(MappedBox whole, std::size_t axis,
                                  const std::vector<Expression>& gaps, long bits,
                                  const Allowance& allowance) {
  std::vector<MappedBox> parts{std::move(whole)};
  for (const Expression& gap : gaps) {
    for (const MappedBox& part : std::exchange(parts, {})) {
      std::ranges::move(bridged(part, axis, gap, bits, allowance), std::back_inserter(parts));
    }
  }
  return parts;
}

/// Multiplies the functions of two strips, which cross in `region`, and adds each to its `owner`.
void add_products(MappedBox& region, const std::array<const MappedBox*, 2>& strips,
                  const std::vector<std::size_t>& owners, long bits, const Allowance& allowance) {
  for (std::size_t k = 0; k < owners.size(); ++k) {
    const Expression& f = strips[0]->functions[k];
    const Expression& g = strips[1]->functions[k];
    Expression& sum = region.functions[owners[k]];
    sum = k > 0 && owners[k - 1] == owners[k] ? sum + f * g : f * g;
    const std::vector<MpInterval> sizes =
        ranges_on(region.box, bits + region.lost_bits, allowance, [&](const auto& place) {
          return std::vector{range_where_defined(f, place), range_where_defined(g, place)};
        });
    const MpInterval& off = strips[1]->slack[k];
    region.slack[owners[k]] =
        region.slack[owners[k]] + strips[0]->slack[k] * (sizes[1] + off) + sizes[0] * off;
  }
}

} // namespace

void ContinuousFunctions::add(const Expression& function, const std::string& name,
                              const Allowance& allowance) {
  functions_.push_back(function);
  if (const auto terms = domain_.axes == 2 ? separated(function) : std::nullopt) {
    const std::size_t known = gaps_[0].size() + gaps_[1].size();
    try {
      for (const SeparateFactors& term : *terms) {
        for (std::size_t axis = 0; axis < 2; ++axis) {
          prove_continuous(composed(term[axis], {offset_from({}, 0), offset_from({}, 0)}),
                           {{domain_.sides[axis]}}, name, allowance, gaps_[axis]);
        }
      }
      if (gaps_[0].size() + gaps_[1].size() > known) {
        return;
      }
    } catch (const Cancelled&) {
      throw;
    } catch (const Error&) {
      // The proof on the rectangle names both coordinates of the fault.
    }
  }
  std::vector<Expression> unused;
  prove_continuous(function, domain_, name, allowance, domain_.axes == 1 ? gaps_[0] : unused);
}

std::vector<MpInterval> ContinuousFunctions::ranges() const {
  const PartEnclosure all = domain_.enclose({}, 64);
  std::vector<MpInterval> found;
  found.reserve(size());
  for (const Expression& function : functions_) {
    found.push_back(range_where_defined(from_start(function, domain_), all.whole));
  }
  return found;
}

std::vector<MappedBox> ContinuousFunctions::on(const Box& part, long bits,
                                               const Allowance& allowance) const {
  MappedBox whole{part, functions_};
  for (Expression& function : whole.functions) {
    function = from_start(function, part);
  }
  if (part.axes == 1 || (gaps_[0].empty() && gaps_[1].empty())) {
    return bridged_at(std::move(whole), 0, gaps_[0], bits, allowance);
  }
  std::array<std::vector<Expression>, 2> factors;
  std::vector<std::size_t> owners;
  for (std::size_t c = 0; c < size(); ++c) {
    for (const SeparateFactors& term :
         separated(whole.functions[c]).value_or(std::vector<SeparateFactors>())) {
      factors[0].push_back(term[0]);
      factors[1].push_back(term[1]);
      owners.push_back(c);
    }
  }
  const std::vector<MappedBox> rows = bridged_at({part, factors[1]}, 1, gaps_[1], bits, allowance);
  std::vector<MappedBox> regions;
  for (const MappedBox& column : bridged_at({part, factors[0]}, 0, gaps_[0], bits, allowance)) {
    for (const MappedBox& row : rows) {
      MappedBox& region =
          regions.emplace_back(MappedBox{{{column.box.sides[0], row.box.sides[1]}, 2}, functions_});
      for (Expression& function : region.functions) {
        function = from_start(function, region.box);
      }
      region.lost_bits = std::max(column.lost_bits, row.lost_bits);
      add_products(region, {&column, &row}, owners, bits, allowance);
    }
  }
  return regions;
}

} // namespace ecspline::detail
