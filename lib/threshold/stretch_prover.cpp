#include "threshold/stretch_prover.hpp"

#include "criterion/cascade.hpp"
#include "criterion/crossings.hpp"
#include "number/ball.hpp"
#include "section/section_proof.hpp"
#include "spline/model.hpp"
#include "threshold/probe.hpp"
#include "threshold/section_stretch.hpp"

namespace ecspline::detail {
namespace {

struct WindowTest {
  Verdict verdict = Verdict::undecided;
  /// The most bits that a jump has lost, if that was measured.
  long loss = 0;
};

/// Tests all knots, those of the margins too, up to the first that is not proved.
template <IntervalNumber T>
WindowTest test_window(const Instance& instance, const Window& window, const T& parameter,
                       bool measures_loss, const Allowance& allowance) {
  Model<T> model(instance, instance.bindings().environment_at(parameter), Scale::any);
  CrossingTest<T> test({.most_open_knots = 1, .measures_loss = measures_loss});
  const Verdict verdict = test.run(model.chain(window), window.size(), allowance);
  return {verdict, test.loss().most};
}

/// Calls `use` with a number of this precision.
template <class Use>
auto with_precision(long bits, Use use) {
  return bits == 53 ? use(Ball{}) : use(MpInterval(bits));
}

} // namespace

template StretchPolynomial evaluate(const Expression&, const Environment<StretchPolynomial>&,
                                    const Position<StretchPolynomial>*);
template Series<StretchPolynomial> evaluate(const Expression&,
                                            const Environment<Series<StretchPolynomial>>&,
                                            const Position<Series<StretchPolynomial>>*);

StretchProver::StretchProver(const Instance& instance, Allowance allowance)
    : instance_(&instance), allowance_(std::move(allowance)) {}

void StretchProver::charge(std::size_t order, double steps, std::size_t terms, long bits) {
  const auto n = static_cast<double>(order + 2);
  const double each = bits == 53 ? 1.0 / 32 : 1 + static_cast<double>(bits) / 512;
  work_ += steps * n * n * n * static_cast<double>(terms * (terms + 3)) / 4 * each;
}

template <class Attempt>
StretchProver::Result StretchProver::remembered(History& history, const Stretch& stretch,
                                                Attempt attempt) {
  const Rational span = stretch.span();
  // The guards of one part ask in turn, and some of them may have got further on their own.
  if (history.result && stretch.far == history.last.far && sgn(span) == sgn(history.last.span()) &&
      (history.result != Result::proved || abs(span) <= abs(history.last.span()))) {
    return *history.result;
  }
  if (sgn(span) != sgn(history.longest)) {
    history.longest = 0;
  }
  Result result = attempt();
  history.misses_in_a_row = result == Result::proved ? 0 : history.misses_in_a_row + 1;
  if (result == Result::proved && abs(span) > abs(history.longest)) {
    history.longest = span;
  }
  if (result == Result::too_long &&
      (4 * abs(span) <= abs(history.longest) || history.misses_in_a_row > 6)) {
    result = Result::stalled;
  }
  history.last = stretch;
  history.result = result;
  return result;
}

StretchProver::Result StretchProver::section(const Patch& patch, const Stretch& stretch) {
  History& history = sections_[&patch];
  return remembered(history, stretch, [&] { return try_section(patch, history, stretch); });
}

StretchProver::Result StretchProver::knots(const Window& window, const Stretch& stretch) {
  History& history = windows_[{window.begin, window.end}];
  return remembered(history, stretch, [&] { return try_knots(window, history, stretch); });
}

StretchProver::Result StretchProver::try_section(const Patch& patch, History& history,
                                                 const Stretch& stretch) {
  const Bindings& bindings = instance_->bindings();
  const SectionForm& form = *patch.form;
  const long fine_bits = whole_words(128 + 2 * stretch.resolution());
  if (form.exponential() && std::ranges::none_of(form.functions, &Expression::uses_parameters)) {
    // One space that is EC on the longest of the intervals is EC on all of them.
    const long bits = fine_bits + static_cast<long>(bit_size(stretch.far));
    const MpInterval length = evaluate(patch.length, bindings.environment_at(stretch.values(bits)));
    if (sign(length) != Sign::positive || magnitude_exponent(length) > budget::probe_bits) {
      return Result::too_long;
    }
    std::vector<Stage> stages = cascade_stages(std::max(budget::probe_bits, 4 * bits));
    std::erase_if(stages, [](const Stage& stage) { return !stage.is_interval(); });
    const Outcome outcome =
        decide_sections({Patch{&form, {}, Expression(upper_rational(length))}}, stages, allowance_);
    charge(form.dimension, 16, 1, outcome.stage.bits);
    return outcome.verdict == Verdict::suitable ? Result::proved : Result::stalled;
  }

  const std::size_t n = form.dimension;
  const std::size_t order = std::min<std::size_t>(4 + 2 * n, 24);
  const long bits_if_fine = fine_bits + 16 * static_cast<long>(n);
  // A long row of pieces would widen the polynomials far more than these determinants do.
  if (!form.exponential()) {
    charge(n, 8, order, bits_if_fine);
    const auto parameter =
        StretchPolynomial::between(stretch.near, stretch.far, MpInterval(bits_if_fine), order);
    const Environment<StretchPolynomial> environment = bindings.environment_at(parameter);
    // Where the Wronskian all but vanishes in the middle, the pieces would only run out.
    const StretchPolynomial middle = determinant(wronskian_matrix(
        {.value = patch.length / Expression(Rational(2)), .patch = &patch}, environment));
    const MpInterval share = middle.range() / middle[0];
    if (sign(share - constant(share, Rational(1, 1024))) != Sign::positive) {
      return Result::too_long;
    }
    const auto jets = patch_transfer(patch, environment).jets;
    for (std::size_t zeros = 1; zeros < n; ++zeros) {
      if (!is_nonzero(sign(determinant(section_hermite_matrix(jets, zeros))))) {
        return Result::too_long;
      }
    }
  }
  // Doubles cannot tell a stretch that is too long from too few bits, so both are tried in turn.
  const bool fine = stretch.resolution() > 20 || n > 4 || history.misses_in_a_row >= 4;
  const long bits = fine ? bits_if_fine : 53;
  long steps = 1;
  const Allowance counted = counting(allowance_, steps);
  const bool proved = with_precision(bits, [&]<class T>(const T& like) {
    using Polynomial = TaylorModel<T>;
    const Join<Polynomial> join = [&](const std::vector<const LocalBasis<Polynomial>*>& pieces) {
      const bool passes = !form.exponential() || CrossingTest<Polynomial>({.most_open_knots = 1})
                                                         .run(smooth_chain(pieces), pieces.size(),
                                                              counted) == Verdict::suitable;
      return passes ? Findings{} : Findings{.open = Finding{}};
    };
    const Polynomial parameter = Polynomial::between(stretch.near, stretch.far, like, order);
    return prove_section(patch, bindings.environment_at(parameter), join, counted).suitable();
  });
  charge(n, static_cast<double>(steps) * (form.exponential() ? 1 : 8), order, bits);
  return proved ? Result::proved : Result::too_long;
}

StretchProver::Result StretchProver::try_knots(const Window& window, History& history,
                                               const Stretch& stretch) {
  constexpr long spare_bits = 16;
  const std::size_t n = instance_->description().largest_dimension - 1;
  const auto intervals = static_cast<double>(window.size());
  // The test at one point shows how much the computation widens errors.
  const long apart = stretch.resolution();
  WindowTest point;
  long bits = 0;
  for (const long rung : rungs({.first = history.bits <= 128 ? 53 : history.bits / 2,
                         .last = whole_words(budget::stretch_bits + 8 * apart),
                         .least_second = 128})) {
    bits = rung;
    point = with_precision(bits, [&](const auto& like) {
      return test_window(*instance_, window, constant(like, stretch.far), true, allowance_);
    });
    charge(n, intervals, 1, bits);
    if (point.verdict == Verdict::not_suitable ||
        (point.verdict == Verdict::suitable && bits - point.loss >= spare_bits &&
         bits > apart + spare_bits)) {
      break;
    }
  }
  if (point.verdict != Verdict::suitable) {
    return point.verdict == Verdict::not_suitable ? Result::fails_at_far : Result::stalled;
  }
  history.bits = bits;
  // The terms that are cut off widen as much. At this order, an eighth of the radius of convergence
  // makes up for that. Next to a zero the loss grows, but the radius shrinks with it.
  const long loss = point.loss;
  history.least_loss = std::min(loss, history.least_loss.value_or(loss));
  const long widening = std::max(*history.least_loss, loss - 4 * std::max(apart - 8, 0L));
  const auto order = static_cast<std::size_t>(std::clamp(3 + widening / 3, 6L, 32L));
  const Verdict verdict = with_precision(bits, [&]<class T>(const T& like) {
    return test_window(*instance_, window,
                       TaylorModel<T>::between(stretch.near, stretch.far, like, order), false,
                       allowance_)
        .verdict;
  });
  charge(n, intervals, order, bits);
  return verdict == Verdict::suitable ? Result::proved : Result::too_long;
}

} // namespace ecspline::detail
