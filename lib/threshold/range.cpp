#include <ecspline/threshold.hpp>

#include "expression/constant.hpp"
#include "number/float_guard.hpp"
#include "threshold/all_ranges.hpp"
#include "threshold/box_sides.hpp"
#include "threshold/bracket.hpp"
#include "threshold/start_search.hpp"
#include "threshold/varying_space.hpp"

#include <array>

namespace ecspline {
namespace detail {
namespace {

Bounds checked_bounds(const RangeOptions& options) {
  Bounds bounds;
  if (options.from) {
    bounds.from = checked_bound(*options.from, "the start of the search range");
  }
  if (options.to) {
    bounds.to = checked_bound(*options.to, "the end of the search range");
  }
  if (bounds.from && bounds.to) {
    require_increasing(*bounds.from, *bounds.to, "the search range");
  }
  return bounds;
}

[[gnu::noinline]] std::optional<Range>
search_range(std::vector<Space> spaces, std::string_view parameter, const RangeOptions& options) {
  require_digits(options.digits);
  const Allowance allowance = allowance_of(options);
  const Bounds bounds = checked_bounds(options);
  VaryingSpace subject(std::move(spaces), std::string(parameter), allowance);
  const Expression& own = subject.own();
  if (const std::optional<Rational> start = own_start(subject, bounds, allowance)) {
    Range range = subject.range_around(*start, bounds, options.digits, allowance);
    range.start = Access::exact(own);
    return range;
  }
  if (const std::optional<Rational> start = find_suitable(subject, bounds, allowance)) {
    subject.refer_to(*start);
    return subject.range_around(*start, bounds, options.digits, allowance);
  }
  if (bounds.hold(own)) {
    // If the value is not even valid, the cause of that is the better answer.
    for (const Space& space : subject.spaces()) {
      static_cast<void>(Instance(space, {}, for_inner_tests(allowance)));
    }
    if (probe(subject.test(), own) == PointVerdict::suitable) {
      throw UndecidedError("the start '" + brief_text(own) +
                           "' is suitable, but no fraction near it is proved to be");
    }
  }
  return std::nullopt;
}

[[gnu::noinline]] AllRanges search_all(std::vector<Space> spaces, std::string_view parameter,
                                       const RangeOptions& options) {
  require_digits(options.digits);
  const Allowance allowance = allowance_of(options);
  const Bounds bounds = checked_bounds(options);
  if (!bounds.from || !bounds.to) {
    throw InputError("the search for all ranges needs both a lower and an upper bound");
  }
  VaryingSpace subject(std::move(spaces), std::string(parameter), allowance);
  return all_ranges(subject, bounds, options.digits, allowance);
}

} // namespace
} // namespace detail

std::string_view to_string(EndKind kind) {
  constexpr std::array names{"threshold", "unbounded", "limit"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view to_string(Interior interior) {
  return interior == Interior::proved ? "proved" : "sampled";
}

std::optional<Range> find_range(const Space& space, std::string_view parameter,
                                const RangeOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_range({space}, parameter, options);
}

std::optional<Range> find_surface_range(const Surface& surface, std::string_view parameter,
                                        const RangeOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_range(detail::spaces_of(surface), parameter, options);
}

AllRanges find_all_ranges(const Space& space, std::string_view parameter,
                          const RangeOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_all({space}, parameter, options);
}

AllRanges find_all_ranges(const Surface& surface, std::string_view parameter,
                          const RangeOptions& options) {
  const detail::FloatGuard guard;
  return detail::search_all(detail::spaces_of(surface), parameter, options);
}

} // namespace ecspline
