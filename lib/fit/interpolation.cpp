#include <ecspline/fit.hpp>

#include "basis/domain.hpp"
#include "expression/constant.hpp"
#include "expression/text.hpp"
#include "fit/least_squares.hpp"
#include "number/float_guard.hpp"
#include "space/access.hpp"
#include "spline/derived_space.hpp"

#include <fmt/format.h>

// Each condition is a site, and a row with a derivative repeats the site of its x. The knots are
// the sites if m is even, and else the middles between them. An open space leaves out as many at
// each end as make the counts agree.

namespace ecspline {
namespace detail {
namespace {

/// All but the knots and their smoothness.
SpaceDefinition sections_asked(const InterpolationOptions& options) {
  SpaceDefinition definition{.parameters = options.parameters, .quasi = options.quasi};
  if (options.sections.empty()) {
    definition.degree = {options.degree};
  } else {
    definition.sections = {options.sections};
  }
  return definition;
}

class Sites {
public:
  /// With `period_end`, the data of a closed curve need not repeat their first point.
  Sites(const DataRows& rows, std::size_t order, Ends ends,
        const std::optional<Expression>& period_end)
      : rows_(rows), order_(order), closed_(ends == Ends::closed), sites_(rows.conditions()) {
    sort_conditions(sites_);
    require_no_repeat();
    first_ = sites_.front().x;
    last_ = period_end.value_or(sites_.back().x);
    if (compare_constants(first_, last_) == Sign::zero) {
      throw InputError("too few data: interpolation needs at least 2 different x", rows.place());
    }
    if (closed_) {
      join_ends();
      return;
    }
    require_enough(ends);
    if (ends == Ends::natural) {
      add_natural_conditions();
    }
  }

  void write_knots(SpaceDefinition& definition) const {
    const std::size_t count = sites_.size();
    const std::size_t skipped = closed_ ? 0 : order_ / 2;
    const std::size_t inner = closed_ ? count : count - order_;
    definition.closed = closed_;
    definition.knots.reserve(inner + 2);
    definition.knots = {Access::exact(first_)};
    definition.smoothness = {static_cast<int>(order_) - 1};
    for (std::size_t k = skipped; k < skipped + inner; ++k) {
      const bool on_site = order_ % 2 == 0 || (k + 1 < count && same_x(sites_[k], sites_[k + 1]));
      const Expression& next = k + 1 < count ? sites_[k + 1].x : last_;
      const Condition knot{on_site ? sites_[k].x : (sites_[k].x + next) / Expression(Rational(2))};
      const bool is_new = !same_x(knot, {Access::expression(definition.knots.back())});
      if (is_new) {
        definition.knots.push_back(Access::exact(knot.x));
        definition.smoothness.push_back(static_cast<int>(order_) - 1);
      }
      const bool at_end = !closed_ && (definition.knots.size() == 1 || same_x(knot, {last_}));
      if (--definition.smoothness.back() < (is_new ? -1 : 0) || at_end) {
        throw InputError(fmt::format("sections of dimension {} cannot take so many rows at x = {}",
                                     order_, brief_text(knot.x)),
                         rows_.place(sites_[k].row));
      }
    }
    definition.knots.push_back(Access::exact(last_));
    if (!closed_) {
      definition.smoothness.erase(definition.smoothness.begin());
    }
  }

  std::vector<Condition> conditions() && {
    sites_.insert(sites_.end(), repeats_.begin(), repeats_.end());
    return std::move(sites_);
  }

private:
  void require_no_repeat() const {
    for (std::size_t k = 1; k < sites_.size(); ++k) {
      if (sites_[k].derivative == sites_[k - 1].derivative && same_x(sites_[k], sites_[k - 1])) {
        throw InputError(fmt::format("x = {} is repeated from {}: an interpolant has one value "
                                     "there. Remove a row, or fit by least squares",
                                     brief_text(sites_[k].x), rows_.name(sites_[k - 1].row)),
                         rows_.place(sites_[k].row));
      }
    }
  }

  void require_enough(Ends ends) const {
    const bool natural = ends == Ends::natural;
    if (natural && order_ % 2 != 0) {
      throw InputError(fmt::format("natural ends need an odd degree, or sections of even "
                                   "dimension, but the dimension is {}",
                                   order_));
    }
    const std::size_t needed = natural ? order_ / 2 : order_;
    if (sites_.size() < needed) {
      throw InputError(fmt::format("too few data: {} ends need at least {} rows with sections of "
                                   "dimension {}, but there are {}",
                                   natural ? "natural" : "not-a-knot", needed, order_,
                                   sites_.size()),
                       rows_.place());
    }
  }

  /// An end that has derivative rows takes those instead.
  void add_natural_conditions() {
    const std::size_t count = sites_.size();
    for (const auto& [end, neighbour] :
         {std::pair{sites_[0], sites_[1]}, std::pair{sites_[count - 1], sites_[count - 2]}}) {
      for (std::size_t derivative = order_ / 2; derivative + 1 < order_; ++derivative) {
        if (end.derivative == 0 && !same_x(end, neighbour)) {
          sites_.push_back({end.x, end.row, derivative, Condition::Role::end_condition});
        }
      }
    }
    if (sites_.size() < order_) {
      require_enough(Ends::not_a_knot);
    }
    sort_conditions(sites_);
  }

  /// Moves the rows at the last x to the first one, unless they repeat a row there.
  void join_ends() {
    const auto at = [](const Expression& x) {
      return [&x](const Condition& site) { return same_x(site, {x}); };
    };
    const std::vector<Condition> opening(sites_.begin(),
                                         std::ranges::find_if_not(sites_, at(first_)));
    const auto closing = std::ranges::find_if(sites_, at(last_));
    std::vector<Condition> moved(closing, sites_.end());
    sites_.erase(closing, sites_.end());
    for (Condition& site : moved) {
      const auto twin = std::ranges::find(opening, site.derivative, &Condition::derivative);
      if (twin != opening.end() && !rows_.repeats(site.row, twin->row)) {
        throw InputError(fmt::format("with closed ends, the values at the last x must repeat those "
                                     "of {}: add a row that does so one period after it",
                                     rows_.name(twin->row)),
                         rows_.place(site.row));
      }
      site.x = first_;
      site.role = twin != opening.end() ? Condition::Role::repeat : Condition::Role::datum;
      (twin != opening.end() ? repeats_ : sites_).push_back(site);
    }
    sort_conditions(sites_);
  }

  const DataRows& rows_;
  std::size_t order_;
  bool closed_;
  std::vector<Condition> sites_;
  std::vector<Condition> repeats_;
  Expression first_;
  Expression last_;
};

/// A section fails on its own interval. Any other failure is blamed on the longest one nearby.
std::size_t interval_to_blame(const Splines& splines, const Reason& reason) {
  const Instance& instance = splines.instance();
  const std::size_t intervals = instance.description().interval_count();
  const std::size_t failing = reason.interval.value_or(0);
  const std::size_t reach = reason.kind == ReasonKind::section ? 0
                            : reason.interval                  ? splines.largest_order()
                                                               : intervals;
  std::size_t longest = failing;
  for (std::size_t k = 0; k < intervals; ++k) {
    const std::size_t apart = std::max(k, failing) - std::min(k, failing);
    if ((apart <= reach || (instance.description().closed && intervals - apart <= reach)) &&
        constant_sign(interval_length(instance, k) - interval_length(instance, longest)) ==
            Sign::positive) {
      longest = k;
    }
  }
  return longest;
}

void require_suitable_spacing(const Splines& splines, const DataRows& rows,
                              const InterpolationOptions& options) {
  if (is_classical(splines.instance())) {
    return;
  }
  CheckResult result =
      check(splines.space(), {.monitor = options.monitor, .effort = options.effort});
  if (!result.reason) {
    return;
  }
  std::string& message = result.reason->message;
  if (result.verdict == Verdict::not_suitable && result.reason->quantity != "wronskian") {
    const std::size_t interval = interval_to_blame(splines, *result.reason);
    message = fmt::format("interval {}, [{}, {}], is too long for these sections, so add data "
                          "inside it ({})",
                          interval, brief_text(splines.instance().knot(interval)),
                          brief_text(splines.instance().knot(interval + 1)), message);
  }
  if (options.on_unsuitable) {
    const FloatGuard::Pause pause;
    options.on_unsuitable(result);
  } else if (result.verdict == Verdict::undecided) {
    throw UndecidedError("the space of the interpolant is not proved suitable: " + message);
  } else {
    throw InputError("the space of the interpolant is not suitable for design: " + message,
                     rows.place());
  }
}

} // namespace
} // namespace detail

Fit interpolate(const Data& data, const InterpolationOptions& options) {
  using namespace detail;
  const FloatGuard guard;
  SpaceDefinition definition = sections_asked(options);
  definition.knots = {0, 1};
  const std::size_t order = Space(definition).section_dimension();
  // Only a domain and the parameters: the sections may be undefined on [0, 1].
  const Space unit({.knots = {0, 1},
                    .closed = options.ends == Ends::closed,
                    .parameters = options.parameters,
                    .smoothness = {-1},
                    .degree = {0}});
  const bool bare = options.parametrization.has_value();
  const Data placed =
      bare ? parametrized(data, *options.parametrization, unit, options.digits) : Data();
  const DataRows rows(bare ? placed : data, Instance(unit));

  Sites sites(rows, order, options.ends,
              bare ? std::optional(Expression(Rational(1))) : std::nullopt);
  sites.write_knots(definition);
  const Splines splines{Space(definition)};
  require_suitable_spacing(splines, rows, options);
  return least_squares(splines, rows, std::move(sites).conditions(),
                       {options.digits, options.monitor, options.effort});
}

} // namespace ecspline
