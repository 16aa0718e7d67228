#include "basis/reknot.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/float_guard.hpp"
#include "section/absolute_value.hpp"
#include "space/knot_vector.hpp"

#include <fmt/format.h>

namespace ecspline {
namespace detail {
namespace {

/// The section of the interval that holds `start`, for an interval from there to `end`.
std::string section_from(const Instance& instance, const Site& start, const Site& end) {
  const Description& description = instance.description();
  const Section& section = description.sections[description.section_of[start.interval]];
  // On a part of the interval, `h` would mean another length.
  const std::vector<Expression>& generators =
      start.knot && end.knot ? section.written() : section.generators;
  // A span that is closed under differentiation does not notice a shift. With a parameter or abs in
  // it, that may hold only for the present value or the present place.
  const bool shifts =
      !start.knot && !(instance.patches()[instance.patch_of(start.interval)].form->exponential() &&
                       std::ranges::none_of(generators, &Expression::uses_parameters) &&
                       std::ranges::none_of(generators, has_varying_abs));
  const auto shifted = [&](const Expression& leaf) -> std::optional<Expression> {
    if (leaf.op() != Op::t) {
      return std::nullopt;
    }
    return leaf + simplified_difference(start.written, description.knots[start.interval]);
  };
  std::string text;
  for (const Expression& generator : generators) {
    text += text.empty() ? "" : ", ";
    text += to_text(shifts ? substitute(generator, shifted) : generator);
  }
  return text;
}

ExactRows connection_rows(const Connection& connection) {
  ExactRows rows;
  for (const std::vector<Expression>& row : connection.rows) {
    std::ranges::transform(row, std::back_inserter(rows.emplace_back()), Access::exact);
  }
  return rows;
}

} // namespace

Site knot_site(const Instance& instance, std::size_t index) {
  const bool last = index == instance.description().interval_count();
  return {instance.description().knots[index], instance.knot(index), last ? index - 1 : index,
          last ? interval_length(instance, index - 1) : Expression(), index};
}

SpaceDefinition with_knots(const Instance& instance, const std::vector<NewKnot>& knots,
                           bool closed) {
  const Description& description = instance.description();
  SpaceDefinition result{.closed = closed, .quasi = description.quasi};
  for (const std::string& name : description.parameter_names) {
    result.parameters.emplace(name, instance.bindings().space().parameter(name));
  }
  std::size_t largest_dimension = 0;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    const Site& site = knots[k].site;
    result.knots.push_back(Access::exact(site.knot ? description.knots[*site.knot] : site.written));
    if (k + 1 == knots.size()) {
      break;
    }
    result.sections.push_back(section_from(instance, site, knots[k + 1].site));
    largest_dimension = std::max(largest_dimension, description.section_dimension(site.interval));
    if (k == 0 && !closed) {
      continue;
    }
    const std::size_t most = site.knot ? description.most_ties(*site.knot)
                                       : description.section_dimension(site.interval);
    const std::size_t multiplicity =
        knots[k].added + (site.knot ? description.multiplicity(*site.knot) : 0);
    // Next to a constant section, a jump is the only knot that there is to insert.
    if (knots[k].added > 0 && multiplicity > std::max<std::size_t>(most - 1, 1)) {
      throw InputError(fmt::format("the knot {} would have multiplicity {}, but the most is {}{}",
                                   brief_text(site.x), multiplicity,
                                   std::max<std::size_t>(most - 1, 1),
                                   most > 1 ? ", where the pieces are only continuous" : ""));
    }
    result.smoothness.push_back(static_cast<int>(most - multiplicity) - 1);
    if (site.knot && description.connection_of[*site.knot] != Description::identity) {
      const auto index = static_cast<std::size_t>(description.connection_of[*site.knot]);
      result.connections.emplace(k, connection_rows(description.connections[index]));
    }
  }
  // A part of a space may have lost its largest sections, and with them the use of some rows.
  for (auto& [knot, rows] : result.connections) {
    rows.resize(std::min(rows.size(), largest_dimension));
  }
  return result;
}

} // namespace detail

Space restricted(const Space& space, const Exact& from, const Exact& to) {
  using namespace detail;
  const FloatGuard guard;
  const Instance instance(on_domain(space));
  const Site begin = locate_in_period(instance, from, Side::right);
  const Site end = locate_in_period(instance, to, Side::left);
  if (compare_constants(begin.x, end.x) != Sign::negative) {
    throw InputError(fmt::format("the interval [{}, {}] is empty: its first end must be the lower",
                                 brief_text(begin.x), brief_text(end.x)));
  }
  std::vector<NewKnot> knots{{begin}};
  for (std::size_t index = begin.interval + 1; index <= end.interval; ++index) {
    knots.push_back({knot_site(instance, index)});
  }
  knots.push_back({end});
  return Space(with_knots(instance, knots, false));
}

} // namespace ecspline
