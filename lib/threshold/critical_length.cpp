#include <ecspline/threshold.hpp>

#include "expression/domain.hpp"
#include "expression/parser.hpp"
#include "number/allowance.hpp"
#include "number/float_guard.hpp"
#include "section/absolute_value.hpp"
#include "section/section_validity.hpp"
#include "threshold/bracket.hpp"
#include "threshold/end_search.hpp"
#include "threshold/parameter.hpp"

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
  const std::string_view place = " on interval 0";
  if (const std::size_t at = end.message.find(place); at != std::string::npos) {
    end.message.erase(at, place.size());
  }
  return end;
}

[[gnu::noinline]] CriticalLengths both_lengths(std::string_view text,
                                               const CriticalLengthOptions& options) {
  require_digits(options.digits);
  const Allowance allowance = for_inner_tests(allowance_of(options));
  const Expression from = checked_bound(options.from, "the left end");
  const std::vector<std::string> no_parameters;
  std::vector<Expression> generators = parse_generators(text, {&no_parameters});
  const SectionForm no_place;
  for (Expression& generator : generators) {
    if (has_varying_abs(generator)) {
      generator =
          without_abs(generator, {&no_place, from, Expression::parameter("length")}, allowance);
    }
  }
  if (generators.size() < 2) {
    throw InputError("a section needs at least 2 generators, separated by commas");
  }
  CriticalLengths lengths;
  if (std::ranges::any_of(generators, is_plainly_constant)) {
    const SectionForm form = classify_section(generators, SectionForm::Tested::derived_space, {});
    lengths.design = critical_length(form, from, options, "length for design");
  }
  const SectionForm form = classify_section(generators, SectionForm::Tested::space_itself, {});
  lengths.ec = critical_length(form, from, options, "length as an EC space");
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
