#include <ecspline/threshold.hpp>

#include "expression/constant.hpp"
#include "expression/domain.hpp"
#include "expression/parser.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "section/absolute_value.hpp"
#include "section/section_validity.hpp"
#include "threshold/bracket.hpp"
#include "threshold/end_search.hpp"
#include "threshold/parameter.hpp"
#include "threshold/scaled_section.hpp"

#include <fmt/format.h>

namespace ecspline {
namespace detail {
namespace {

/// An EC space is EC on every shorter interval, so two point checks prove a critical length.
RangeEnd critical_length(const SectionForm& form, const Expression& from,
                         const CriticalLengthOptions& options, std::string_view stage) {
  const Allowance allowance = allowance_of(options);
  const auto run = [&](const Expression& length, const std::vector<Stage>& stages,
                       const Allowance& allowed) {
    const Patch patch{&form, from, length};
    validate_patch(patch, allowed);
    return decide_sections({patch}, stages, allowed).verdict;
  };
  const PointTest test{run, for_inner_tests(allowance)};
  const std::string name = "length";
  const std::vector<Patch> patches{{&form, from, Expression::parameter(name)}};
  const GuardSet guards = section_guards(patches, name);
  const Rational tolerance = tolerance_at(0, options.digits);
  const Rational shortest = std::min(tolerance, tolerance_at(0, 40));

  const Guard at_start{.kind = Guard::Kind::wronskian, .patch = patches.data()};
  if (!form.exponential() && GuardValues(guards).vanishes(at_start, 0, 0, 0)) {
    validate_patch({&form, from, Expression(shortest)}, test.allowance);
    const Guard nearby{.kind = Guard::Kind::wronskian,
                       .value = Expression(tolerance_at(0, 40)),
                       .patch = patches.data()};
    if (!is_nonzero(sign(GuardValues(guards).enclose(nearby, MpInterval(budget::search_bits))))) {
      throw UndecidedError(
          "the Wronskian cannot be told from zero: the generators may be dependent");
    }
    return exact_end(EndKind::threshold, 0, options.digits,
                     "the Wronskian vanishes at the left end");
  }
  Rational start(1, 2);
  for (; probe(test, Expression(start)) != PointVerdict::suitable; start *= start) {
    if (start < shortest) {
      // What makes even this interval invalid is an error in the input.
      if (probe(test, Expression(start), 53, 53) == PointVerdict::invalid) {
        validate_patch({&form, from, Expression(Rational(1))}, test.allowance);
      }
      if (run(Expression(start), cascade_stages(budget::probe_bits), allowance) ==
          Verdict::undecided) {
        throw UndecidedError("the generators could not be decided even on a very short interval; "
                             "they may be dependent");
      }
      return bracketed_end(EndKind::threshold, {0, tolerance},
                           "even the shortest intervals tried fail");
    }
  }
  Prover prover(guards, start, allowance);
  const EndSearch search{
      .test = test, .start = start, .digits = options.digits, .monotone = true, .stage = stage};
  RangeEnd end = find_end(prover, search, allowance).end;
  if (end.kind == EndKind::unbounded && form.exponential()) {
    end.message = "all exponents are real";
  }
  return end;
}

/// For generators on [0, 1] that may name the length. A shorter interval then has another section,
/// so the lengths are proved as the values of any parameter are.
RangeEnd first_failing_length(const std::vector<Expression>& generators, SectionForm::Tested tested,
                              const CriticalLengthOptions& options, std::string_view stage) {
  const Allowance allowance = allowance_of(options);
  const Expression one(Rational(1));
  const auto run = [&](const Expression& length, const std::vector<Stage>& stages,
                       const Allowance& allowed) {
    std::vector<Expression> bound = generators;
    for (Expression& generator : bound) {
      generator = with_parameter(generator, length_name, length);
    }
    const SectionForm form = classify_section(std::move(bound), tested, {});
    const Patch patch{&form, {}, one};
    validate_patch(patch, allowed);
    return decide_sections({patch}, stages, allowed).verdict;
  };
  const PointTest test{run, for_inner_tests(allowance)};
  const Rational shortest = tolerance_at(0, options.digits);
  const bool scale_free = std::ranges::none_of(generators, &Expression::uses_parameters);
  Verdict at_shortest = Verdict::undecided;
  try {
    at_shortest = run(Expression(shortest), cascade_stages(budget::search_bits), test.allowance);
  } catch (const InputError& error) {
    throw InputError(fmt::format("with h = 1e-{} and the interval scaled to [0, 1], {}",
                                 options.digits, error.cause()));
  }
  if (at_shortest == Verdict::undecided) {
    throw UndecidedError("the generators could not be decided on a very short interval");
  }
  if (scale_free) {
    const std::string message = "the section has the same shape at every length";
    return at_shortest == Verdict::suitable
               ? RangeEnd{.message = message}
               : exact_end(EndKind::threshold, 0, options.digits, message);
  }
  if (at_shortest == Verdict::not_suitable) {
    return bracketed_end(EndKind::threshold, {0, shortest},
                         "even the shortest interval tried fails");
  }
  const SectionForm form = classify_section(generators, tested, {});
  const std::vector<Patch> patches{{&form, {}, one}};
  const GuardSet guards = section_guards(patches, std::string(length_name));
  // At a short fraction, a power whose exponent names the length could be valid by accident.
  const bool has_varying_power = std::ranges::any_of(generators, [](const Expression& generator) {
    return std::ranges::any_of(domain_conditions(generator), &DomainCondition::waivable);
  });
  if (has_varying_power) {
    throw UndecidedError("critical lengths are not sought where an exponent names h");
  }
  for (Rational start(1, 2); start > shortest; start /= 16) {
    if (probe(test, Expression(start)) != PointVerdict::suitable) {
      continue;
    }
    Prover prover(guards, start, allowance);
    EndSearch search{test, start, -1, Expression(shortest), options.digits, false, stage};
    const FoundEnd low = find_end(prover, search, allowance);
    if (!is_at_bound(low.end)) {
      start = outer_side(low.end, -1);
      continue;
    }
    search.direction = 1;
    search.bound.reset();
    const FoundEnd high = find_end(prover, search, allowance);
    RangeEnd end =
        high.proved == high.inner
            ? high.end
            : exact_end(EndKind::limit, short_decimal_between(high.proved * 7 / 8, high.proved),
                        options.digits, "the search ended here; longer intervals are not proved");
    if (low.proved != low.inner) {
      end.message +=
          fmt::format("; lengths below {:.2g} are only sampled", 1.1 * low.proved.get_d());
    }
    return end;
  }
  throw UndecidedError("the section changes with h, and its first failure could not be found");
}

RangeEnd without_interval_number(RangeEnd end) {
  const std::string_view place = " on interval 0";
  if (const std::size_t at = end.message.find(place); at != std::string::npos) {
    end.message.erase(at, place.size());
  }
  return end;
}

/// With the values of the parameters put in. Only the length is left as one.
std::vector<Expression> read_generators(std::string_view text,
                                        const std::map<std::string, Exact>& parameters) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const auto& [name, value] : parameters) {
    require_parameter_name(name);
    names.push_back(name);
  }
  std::vector<Expression> generators =
      parse_generators(text, {.parameters = &names, .has_length = true});
  for (const auto& parameter : parameters) {
    const std::string& name = parameter.first;
    const Expression value = checked_bound(parameter.second, fmt::format("the value of {}", name));
    bool used = false;
    for (Expression& generator : generators) {
      for_each_parameter(generator,
                         [&](const std::string& found) { used = used || found == name; });
      generator = with_parameter(generator, name, value);
    }
    if (!used) {
      throw InputError(fmt::format("the parameter '{}' is not used by any generator", name));
    }
  }
  return generators;
}

[[gnu::noinline]] CriticalLengths both_lengths(std::string_view text,
                                               const CriticalLengthOptions& options) {
  require_digits(options.digits);
  const Allowance allowance = for_inner_tests(allowance_of(options));
  const Expression from = checked_bound(options.from, "the left end");
  std::vector<Expression> generators = read_generators(text, options.parameters);
  const bool names_length = std::ranges::any_of(generators, &Expression::uses_parameters);
  const SectionForm no_place;
  for (Expression& generator : generators) {
    if (names_length) {
      generator = on_unit_interval(generator, from, std::string(length_name));
    } else if (has_varying_abs(generator)) {
      generator =
          without_abs(generator, {&no_place, from, Expression::parameter("length")}, allowance);
    }
  }
  if (generators.size() < 2) {
    throw InputError("a section needs at least 2 generators, separated by commas");
  }
  const auto length_of = [&](SectionForm::Tested tested, std::string_view stage) {
    return without_interval_number(
        names_length
            ? first_failing_length(generators, tested, options, stage)
            : critical_length(classify_section(generators, tested, {}), from, options, stage));
  };
  CriticalLengths lengths;
  if (std::ranges::any_of(generators, is_plainly_constant)) {
    lengths.design = length_of(SectionForm::Tested::derived_space, "length for design");
  }
  lengths.ec = length_of(SectionForm::Tested::space_itself, "length as an EC space");
  return lengths;
}

} // namespace
} // namespace detail

CriticalLengths critical_lengths(std::string_view generators,
                                 const CriticalLengthOptions& options) {
  const detail::FloatGuard guard;
  return detail::both_lengths(generators, options);
}

} // namespace ecspline
