#include "basis/domain.hpp"

#include "expression/constant.hpp"
#include "expression/names.hpp"
#include "expression/normal_form.hpp"

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// `x` itself if it lies in the domain, and else the same place in [first knot, last knot).
Expression wrapped(const Instance& instance, const Expression& x) {
  const Expression first = instance.knot(0);
  const Expression last = instance.knot(instance.description().interval_count());
  if (compare_constants(x, first) != Sign::negative &&
      compare_constants(x, last) != Sign::positive) {
    return x;
  }
  const Expression period = simplified_difference(last, first);
  const Expression turns = simplified_difference(x, first) / period;
  constexpr long max_turn_bits = 4096;
  const long size = std::max(0L, magnitude_exponent(enclose_constant(turns, 8)));
  if (size > max_turn_bits) {
    throw InputError(fmt::format("the point {} is too far out: the limit is 2^{} periods",
                                 brief_text(x), max_turn_bits));
  }
  // The whole part of the upper bound is that of `turns` or one more. The caller checks the result.
  const Rational upper = upper_rational(enclose_constant(turns, size + 8));
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), upper.get_num_mpz_t(), upper.get_den_mpz_t());
  const Expression moved = simplified_difference(x, Expression(Rational(whole)) * period);
  return compare_constants(moved, first) == Sign::negative ? simplified_difference(moved, -period)
                                                           : moved;
}

} // namespace

Sign compare_constants(const Expression& a, const Expression& b) {
  if (a.is_number() && b.is_number()) {
    return sign_of_integer(cmp(a.number(), b.number()));
  }
  const Sign found = constant_sign(a - b);
  if (found == Sign::unknown) {
    throw UndecidedError(fmt::format("'{}' cannot be told from '{}'; if they are equal, write them "
                                     "in the same way",
                                     brief_text(a), brief_text(b)));
  }
  return found;
}

Expression bound_value(const Instance& instance, const Exact& number, const Place& place) {
  const Expression written = Access::expression(number);
  if (written.uses_parameters()) {
    const std::vector<std::string>& names = instance.description().parameter_names;
    for_each_parameter(written, [&](const std::string& name) {
      if (!std::ranges::binary_search(names, name)) {
        throw InputError(unknown_name(name, names), place);
      }
    });
  }
  Expression value = instance.bindings().bind(written, place);
  require_defined(value, place);
  return value;
}

const Expression& interval_length(const Instance& instance, std::size_t interval) {
  return instance.patches()[instance.patch_of(interval)].length;
}

Site locate_in_period(const Instance& instance, const Exact& x, Side side) {
  Site site{Access::expression(x), bound_value(instance, x), 0, {}, std::nullopt};
  const std::size_t intervals = instance.description().interval_count();

  // The knots before `above` are not greater than x, and those from `end` on are.
  std::size_t above = 0;
  for (std::size_t end = intervals + 1; above < end && !site.knot;) {
    const std::size_t middle = (above + end) / 2;
    const Sign order = compare_constants(site.x, instance.knot(middle));
    if (order == Sign::zero) {
      site.knot = middle;
    } else if (order == Sign::negative) {
      end = middle;
    } else {
      above = middle + 1;
    }
  }
  if (site.knot) {
    const bool from_left = *site.knot == intervals || (side == Side::left && *site.knot > 0);
    site.interval = *site.knot - (from_left ? 1 : 0);
    site.t = from_left ? interval_length(instance, site.interval) : Expression();
    return site;
  }
  if (above == 0 || above > intervals) {
    throw InputError(fmt::format("the point {} is outside the domain [{}, {}]", brief_text(site.x),
                                 brief_text(instance.knot(0)),
                                 brief_text(instance.knot(intervals))));
  }
  site.interval = above - 1;
  site.t = simplified_difference(site.x, instance.knot(site.interval));
  return site;
}

Site locate(const Instance& instance, const Exact& x, Side side) {
  Site site = locate_in_period(instance,
                               instance.description().closed
                                   ? Access::exact(wrapped(instance, bound_value(instance, x)))
                                   : x,
                               side);
  const std::size_t intervals = instance.description().interval_count();
  if (instance.description().closed && side == Side::left && site.knot == 0) {
    site.interval = intervals - 1;
    site.t = interval_length(instance, site.interval);
  } else if (instance.description().closed && side == Side::right && site.knot == intervals) {
    site.interval = 0;
    site.t = {};
  }
  return site;
}

LocalPoint local_point(const Instance& instance, const Site& site, long bits) {
  const SectionForm& form = *instance.patches()[instance.patch_of(site.interval)].form;
  const End end = site.end();
  return {evaluate_like(site.t, MpInterval(bits)),
          site.knot && form.degenerate_end(end) != nullptr ? std::optional(end) : std::nullopt};
}

DomainPath path_between(const Instance& instance, const Exact& from, const Exact& to) {
  DomainPath path;
  const Sign order = compare_constants(bound_value(instance, to), bound_value(instance, from));
  path.reversed = order == Sign::negative;
  const Site begin = locate_in_period(instance, path.reversed ? to : from, Side::right);
  const Site end = locate_in_period(instance, path.reversed ? from : to, Side::left);
  if (order == Sign::zero) {
    return path;
  }
  for (std::size_t interval = begin.interval; interval <= end.interval; ++interval) {
    path.parts.push_back({interval, interval == begin.interval ? begin.t : Expression(),
                          interval == end.interval ? end.t : interval_length(instance, interval),
                          interval != begin.interval || begin.knot.has_value(),
                          interval != end.interval || end.knot.has_value()});
  }
  return path;
}

} // namespace ecspline::detail
