#include "threshold/varying_space.hpp"

#include "criterion/session.hpp"
#include "expression/constant.hpp"
#include "space/validate.hpp"
#include "threshold/bracket.hpp"
#include "threshold/validity.hpp"

#include <array>

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

/// Of two ends with the same reach, the one that says more comes first.
int rank_of(const RangeEnd& end) {
  return !end.exact ? 3 : end.kind == EndKind::threshold ? 0 : is_at_bound(end) ? 2 : 1;
}

/// The end of the values that are suitable for both. Neither is unbounded.
FoundEnd nearer_end(FoundEnd first, FoundEnd second, int direction) {
  // An exact end also claims the values between its bracket and itself.
  const auto reach = [&](const FoundEnd& found) -> Rational {
    return direction * (found.end.exact ? outer_side(found.end, direction) : found.inner);
  };
  if (std::pair(reach(second), rank_of(second.end)) < std::pair(reach(first), rank_of(first.end))) {
    std::swap(first, second);
  }
  if (second.proved != second.inner && direction * second.proved < direction * first.proved) {
    first.proved = second.proved;
  }
  return first;
}

Range range_between(const FoundEnd& low, const FoundEnd& high, const Rational& start) {
  Range range{low.end, high.end, Interior::proved, 0, Access::exact(Expression(start))};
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

FreeSpace::FreeSpace(const Space& space, std::string_view parameter, const Allowance& allowance)
    : instance(space, {Bindings(space).index_of(parameter)}, allowance),
      guards(space_guards(instance)) {}

VaryingSpace::VaryingSpace(std::vector<Space> spaces, std::string parameter,
                           const Allowance& allowance)
    : spaces_(std::move(spaces)), parameter_(std::move(parameter)),
      inner_(for_inner_tests(allowance)) {
  require_used(spaces_, parameter_);
  validate_parameters(Bindings(spaces_[0]));
  own_ = checked_bound(spaces_[0].parameter(parameter_), "the value of the parameter");
  parts_.reserve(size());
  for (std::size_t index = 0; index < size(); ++index) {
    parts_.push_back(freed(index));
  }
}

Space VaryingSpace::with_value(std::size_t index, const Expression& value) const {
  Space space = spaces_[index];
  space.set(parameter_, Access::exact(value));
  return space;
}

PointTest VaryingSpace::test_of(std::size_t index) const {
  const auto run = [this, index](const Expression& value, const std::vector<Stage>& stages,
                                 const Allowance& allowed) {
    return Session(with_value(index, value), stages, allowed).verdict();
  };
  return {run, inner_};
}

PointTest VaryingSpace::test() const {
  const auto run = [this](const Expression& value, const std::vector<Stage>& stages,
                          const Allowance& allowed) {
    Verdict all = Verdict::suitable;
    for (std::size_t index = 0; index < size(); ++index) {
      const Verdict one = test_of(index).run(value, stages, allowed);
      all = all == Verdict::suitable || one == Verdict::not_suitable ? one : all;
    }
    return all;
  };
  return {run, inner_};
}

/// If the orders at the ends cannot be found around the space's own value, which is then no start
/// anyway, a few others are tried.
std::unique_ptr<const FreeSpace> VaryingSpace::freed(std::size_t index) const {
  constexpr long last_attempt = 6;
  const Space& space = spaces_[index];
  for (long attempt = 0;; ++attempt) {
    const auto is_final = [&] {
      return !space.quasi() || attempt == last_attempt ||
             (attempt == 0 &&
              probe(test(), own_, 53, budget::search_bits) == PointVerdict::suitable);
    };
    try {
      const Expression step(Rational(attempt * attempt * attempt) / 11);
      return std::make_unique<const FreeSpace>(
          attempt == 0 ? space : with_value(index, own_ + step), parameter_, inner_);
    } catch (const InputError& error) {
      if (is_final()) {
        if (attempt == 0 && space.quasi()) {
          throw UndecidedError(
              fmt::format("the start '{}' is suitable, but at the values around it {}",
                          brief_text(own_), error.cause()));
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

void VaryingSpace::refer_to(const Rational& value) {
  for (std::size_t index = 0; index < size(); ++index) {
    if (spaces_[index].quasi()) {
      parts_[index] = std::make_unique<const FreeSpace>(with_value(index, Expression(value)),
                                                        parameter_, inner_);
    }
  }
}

std::string VaryingSpace::labelled(std::size_t index, const std::string& message) const {
  return size() == 1 ? message : fmt::format("{}, in {}", message, index == 0 ? 'u' : 'v');
}

Range VaryingSpace::range_around(const Rational& start, const Bounds& bounds, int digits,
                                 const Allowance& allowance) const {
  for (std::size_t index = 0; index < size(); ++index) {
    if (const auto cause = isolation_of(part(index).instance, start, inner_)) {
      const FoundEnd end{exact_end(EndKind::limit, start, digits, labelled(index, *cause)), start,
                         start};
      return range_between(end, end, start);
    }
  }
  std::array<FoundEnd, 2> ends{};
  for (std::size_t index = 0; index < size(); ++index) {
    Prover prover(part(index).guards, start, allowance);
    for (const int direction : {-1, 1}) {
      FoundEnd& known = ends.at(direction < 0 ? 0 : 1);
      const bool is_first = known.end.kind == EndKind::unbounded;
      std::optional<Expression> bound = direction < 0 ? bounds.from : bounds.to;
      if (!is_first) {
        // A little past the end that is known, so that this bound is never the nearer one.
        const Rational outer = outer_side(known.end, direction);
        const Expression past(Rational(outer + (outer - start) / 8));
        bound = bounds.hold(past) ? past : bound;
      }
      FoundEnd found = find_end(prover,
                                {test_of(index), start, direction, bound, digits, false,
                                 direction < 0 ? "lower end" : "upper end", spaces_[index].quasi()},
                                allowance);
      if (found.end.kind != EndKind::unbounded && !is_at_bound(found.end)) {
        found.end.message = labelled(index, found.end.message);
      }
      known = is_first ? std::move(found) : nearer_end(known, std::move(found), direction);
    }
  }
  return range_between(ends[0], ends[1], start);
}

} // namespace ecspline::detail
