#include <ecspline/threshold.hpp>

#include "criterion/session.hpp"
#include "expression/constant.hpp"
#include "number/float_guard.hpp"
#include "space/validate.hpp"
#include "threshold/bracket.hpp"
#include "threshold/end_search.hpp"
#include "threshold/parameter.hpp"
#include "threshold/start_search.hpp"
#include "threshold/validity.hpp"

#include <array>

#include <fmt/format.h>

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

/// A space with one parameter free, and its guards.
struct FreeSpace {
  FreeSpace(const Space& space, std::size_t parameter, const Allowance& allowance)
      : instance(space, {parameter}, allowance), guards(space_guards(instance)) {}

  Instance instance;
  GuardSet guards;
};

Space with_value(Space space, std::string_view parameter, const Expression& value) {
  space.set(parameter, Access::exact(value));
  return space;
}

/// The orders at the ends of quasi sections are found around one value. If that fails at the
/// space's own, which is then no start anyway, a few others are tried.
std::unique_ptr<const FreeSpace> freed(const Space& space, std::size_t index, const Expression& own,
                                       const PointTest& test) {
  constexpr long last_attempt = 6;
  const std::string& parameter = Access::description(space).parameter_names[index];
  for (long attempt = 0;; ++attempt) {
    const auto is_final = [&] {
      return !space.quasi() || attempt == last_attempt ||
             (attempt == 0 && probe(test, own, 53, budget::search_bits) == PointVerdict::suitable);
    };
    try {
      const Expression step(Rational(attempt * attempt * attempt) / 11);
      return std::make_unique<const FreeSpace>(
          attempt == 0 ? space : with_value(space, parameter, own + step), index, test.allowance);
    } catch (const InputError& error) {
      if (is_final()) {
        if (attempt == 0 && space.quasi()) {
          throw UndecidedError(
              fmt::format("the start '{}' is suitable, but at the values around it {}",
                          brief_text(own), error.cause()));
        }
        throw;
      }
    } catch (const UndecidedError&) {
      if (is_final()) {
        throw;
      }
    }
  }
}

[[gnu::noinline]] std::optional<Range> search_range(const Space& space, std::string_view parameter,
                                                    const RangeOptions& options) {
  require_digits(options.digits);
  const Allowance allowance = allowance_of(options);
  const std::size_t index = used_parameter(space, parameter);
  const Bounds bounds = checked_bounds(options);
  validate_parameters(Bindings(space));
  const Expression own = checked_bound(space.parameter(parameter), "the value of the parameter");
  const auto run = [&](const Expression& value, const std::vector<Stage>& stages,
                       const Allowance& allowed) {
    return Session(with_value(space, parameter, value), stages, allowed).verdict();
  };
  const PointTest test{run, for_inner_tests(allowance)};
  std::unique_ptr<const FreeSpace> free = freed(space, index, own, test);

  std::optional<Rational> start = own_start(own, free->guards, test, bounds, allowance);
  const bool moved = !start;
  if (moved) {
    const Rational origin =
        own.is_number() ? own.number() : lower_rational(enclose_constant(own, 53));
    start = find_suitable(free->guards, test, origin, bounds, allowance);
  }
  if (!start) {
    if (bounds.hold(own)) {
      // If the value is not even valid, the cause of that is the better answer.
      static_cast<void>(Instance(space, {}, test.allowance));
      if (probe(test, own) == PointVerdict::suitable) {
        throw UndecidedError("the start '" + brief_text(own) +
                             "' is suitable, but no fraction near it is proved to be");
      }
    }
    return std::nullopt;
  }
  if (moved && space.quasi()) {
    free = std::make_unique<const FreeSpace>(with_value(space, parameter, Expression(*start)),
                                             index, test.allowance);
  }
  const Exact named_start = Access::exact(moved ? Expression(*start) : own);
  if (const std::optional<std::string> cause =
          isolation_of(free->instance, *start, test.allowance)) {
    const RangeEnd end = exact_end(EndKind::limit, *start, options.digits, *cause);
    return Range{end, end, Interior::proved, 0, named_start};
  }
  Prover prover(free->guards, *start, allowance);
  FoundEnd low = find_end(
      prover, {test, *start, -1, bounds.from, options.digits, false, "lower end", space.quasi()},
      allowance);
  FoundEnd high = find_end(
      prover, {test, *start, 1, bounds.to, options.digits, false, "upper end", space.quasi()},
      allowance);

  Range range{std::move(low.end), std::move(high.end), Interior::proved, 0, named_start};
  const Rational sampled = (low.proved - low.inner) + (high.inner - high.proved);
  if (sampled > 0) {
    range.interior = Interior::sampled;
    for (const FoundEnd* end : {&low, &high}) {
      if (end->proved != end->inner) {

        range.sampled.push_back(Access::enclosure(Stretch{end->proved, end->inner}.values(128)));
      }
    }
    range.sampled_fraction = std::min(
        1.0, magnitude(MpInterval(
                 Rational(sampled / std::max<Rational>(sampled, high.inner - low.inner)), 53)));
  }
  return range;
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
  return detail::search_range(space, parameter, options);
}

} // namespace ecspline
