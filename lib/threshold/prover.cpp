#include "threshold/prover.hpp"

#include "enclose/range.hpp"
#include "enclose/taylor_model.hpp"
#include "number/interval_ends.hpp"
#include "threshold/probe.hpp"
#include "threshold/section_stretch.hpp"
#include "threshold/validity.hpp"
#include "threshold/wronskian_form.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

constexpr long least_bits = 128;

/// Calls `visit` with each entry of the guard's matrices that names the parameter.
template <class Connections, class Visit>
void for_each_varying_entry(const Guard& guard, Connections& connections, Visit visit) {
  for (const Guard::Link& link : guard.links) {
    if (link.connection == Description::identity) {
      continue;
    }
    for (auto& row : connections[static_cast<std::size_t>(link.connection)]) {
      for (auto& entry : row) {
        if (entry.uses_parameters()) {
          visit(entry);
        }
      }
    }
  }
}

bool varies_by_entries_alone(const GuardSet& set, const Guard& guard) {
  return guard.kind == Guard::Kind::hermite &&
         std::ranges::none_of(guard.links, [&](const Guard::Link& link) {
           return varies((*set.patches)[link.patch]);
         });
}

/// Formulas in entries alone would hide an entry that is too large for `check`, and gain little.
bool may_use_closed_form(const GuardSet& set, const Guard& guard) {
  return guard.window && set.instance != nullptr && !varies_by_entries_alone(set, guard);
}

/// How often to halve an interval. Pieces much shorter than the stretch of the parameter would not
/// help, unless a zero lies that close past it.
long depth_for(const Stretch& stretch, long closeness) {
  return 8 + std::clamp(std::max(-binary_exponent(stretch.span()), closeness), 0L, 256L);
}

/// A set with just this guard, and copies of just its matrices.
GuardSet alone(const GuardSet& set, Guard guard) {
  GuardSet result{set.parameter, set.order, set.patches};
  for (Guard::Link& link : guard.links) {
    if (link.connection != Description::identity) {
      result.connections.push_back(set.connections[static_cast<std::size_t>(link.connection)]);
      link.connection = static_cast<std::int32_t>(result.connections.size() - 1);
    }
  }
  result.guards.push_back(std::move(guard));
  return result;
}

} // namespace

Prover::Prover(const GuardSet& set, Rational origin, const Allowance& allowance)
    : set_(&set), origin_(std::move(origin)), allowance_(allowance.quiet()), values_(set),
      notes_(set.guards.size()) {
  for (const Guard& guard : set.guards) {
    degrees_.push_back(guard.degree);
  }
  if (set.instance != nullptr) {
    stretches_.emplace(*set.instance, for_inner_tests(allowance));
  }
}

long Prover::base_bits(std::size_t guard) {
  constexpr long wanted_bits = 64;
  long& bits = notes_[guard].base_bits;
  if (bits != 0) {
    return bits;
  }
  const auto is_sharp = [](const MpInterval& a) {
    return is_exactly_zero(a) || known_bits(a) > wanted_bits;
  };
  // A coefficient that stays blurred may well be zero, so only the value is worth the most bits.
  const std::size_t degree = degrees_[guard].value_or(0);
  const long coefficient_bits =
      least_bits + 16 * static_cast<long>(degree - std::min<std::size_t>(degree, 4));
  for (const long rung : rungs({least_bits, budget::search_bits})) {
    bits = rung;
    if (!guards()[guard].is_function() || bits == budget::search_bits) {
      break;
    }
    const std::vector<MpInterval> terms =
        degrees_[guard] ? polynomial_at(guard, origin_, bits)
                        : std::vector{values_.enclose(guards()[guard], MpInterval(origin_, bits))};
    if (is_sharp(terms[0]) && (bits >= coefficient_bits || std::ranges::all_of(terms, is_sharp))) {
      break;
    }
  }
  return bits;
}

std::vector<MpInterval> Prover::polynomial_at(std::size_t guard, const Rational& point, long bits) {
  Notes& notes = notes_[guard];
  std::vector<MpInterval>& known = bits <= 2 * least_bits ? notes.coarse : notes.fine;
  if (known.empty() || known[0].bits() < bits) {
    known = values_.taylor(guards()[guard], MpInterval(origin_, bits), *degrees_[guard]);
  }
  std::vector<MpInterval> shifted;
  for (std::size_t k = 0; k <= *degrees_[guard]; ++k) {
    shifted.emplace_back(known[k], bits);
  }
  const MpInterval shift(Rational(point - origin_), bits);
  for (std::size_t low = 0; point != origin_ && low + 1 < shifted.size(); ++low) {
    for (std::size_t k = shifted.size() - 1; k-- > low;) {
      shifted[k] = shifted[k] + shift * shifted[k + 1];
    }
  }
  values_.add_work(static_cast<double>(shifted.size() * shifted.size()));
  return shifted;
}

std::vector<MpInterval> Prover::taylor(std::size_t guard, const Rational& point, std::size_t order,
                                       long bits) {
  bits = whole_words(bits);
  if (!degrees_[guard]) {
    return values_.taylor(guards()[guard], MpInterval(point, bits), order);
  }
  std::vector<MpInterval> coefficients = polynomial_at(guard, point, bits);
  coefficients.resize(order + 1, MpInterval(bits));
  return coefficients;
}

ClosedForm& Prover::closed_form() {
  return closed_form_ ? *closed_form_ : closed_form_.emplace(*set_->instance, allowance_);
}

Environment<MpInterval> Prover::box_for(std::size_t index, const Stretch& stretch) {
  const MpInterval values = stretch.values(whole_words(base_bits(index) + stretch.resolution()));
  return {values, {{set_->parameter, values}}};
}

StretchProver::Result Prover::step(std::size_t index, const Stretch& stretch, bool may_shorten) {
  using Result = StretchProver::Result;
  const Guard& guard = guards()[index];
  const auto as_result = [](bool cleared) { return cleared ? Result::proved : Result::stalled; };
  if (degrees_[index] && !guard.may_be_zero) {
    return as_result(clear_by_taylor(index, stretch));
  }
  if (guard.about_validity) {
    return as_result(clear_validity(index, stretch));
  }
  // A determinant in one entry alone is a polynomial in it, which is cleared in longer steps.
  const auto clear_in_entry = [&] {
    return clear_through_entry(index, [&](const Expression& entry) {
      // An infinite end is an overflow here, not a bound.
      const MpInterval values = evaluate(entry, box_for(index, stretch));
      return is_defined(values) ? std::optional(values) : std::nullopt;
    });
  };
  const bool entry_first = guard.window && guard.window->size() <= 16;
  if (entry_first && clear_in_entry()) {
    return Result::proved;
  }
  if (may_use_closed_form(*set_, guard) &&
      (closed_form_ || values_.work() > budget::end_work / 4) && closed_form().holds_on(stretch)) {
    return Result::proved;
  }
  // No guard of a suitable section or window is zero. One test then serves all of them, and it has
  // none of the huge terms that cancel in a determinant.
  Result result = Result::stalled;
  if (stretches_) {
    result = guard.window ? stretches_->knots(*guard.window, stretch)
                          : stretches_->section(*guard.patch, stretch);
    values_.add_work(stretches_->take_work());
  }
  if (result == Result::proved || (result == Result::too_long && may_shorten)) {
    return result;
  }
  return (!entry_first && clear_in_entry()) || clear_alone(index, stretch) ? Result::proved
                                                                           : result;
}

/// With the parameter as an interval, and then as a polynomial, in which its terms can cancel.
bool Prover::clear_validity(std::size_t index, const Stretch& stretch) {
  const Guard& guard = guards()[index];
  const auto holds_on = [&](const auto& box, std::size_t order) {
    long pieces = 0;
    const bool holds = keeps_valid(guard, box, depth_for(stretch, stretch.closeness),
                                   counting(allowance_, pieces));
    const double each = guard.kind == Guard::Kind::wronskian ? std::pow(set_->order + 2, 3) : 16;
    values_.add_work(static_cast<double>(pieces) * each *
                     static_cast<double>((order + 1) * (order + 4)) / 4);
    return holds;
  };
  const Environment<MpInterval> box = box_for(index, stretch);
  if (holds_on(box, 0)) {
    return true;
  }
  if (guard.kind != Guard::Kind::expression) {

    const std::size_t order =
        guard.is_function() ? std::min<std::size_t>(4 + 2 * set_->order, 24) : 4;
    const auto parameter = StretchPolynomial::between(stretch.near, stretch.far, box.like, order);
    if (holds_on(Environment<StretchPolynomial>{parameter, {{set_->parameter, parameter}}},
                 order)) {
      return true;
    }
  }
  const bool cleared = guard.is_function() && clear_by_taylor(index, stretch);
  notes_[index].misses += cleared ? 0 : 1;
  return cleared;
}

bool Prover::clear_alone(std::size_t index, const Stretch& stretch) {
  const Guard& guard = guards()[index];
  const bool degenerates = guard.patch != nullptr && guard.patch->form->degenerates();
  const Environment<MpInterval> box = box_for(index, stretch);
  if (guard.kind == Guard::Kind::wronskian_inside) {
    // Only the proof of the section deals with degenerate ends.
    long pieces = 0;
    const bool simple = !degenerates && has_no_double_zero(*guard.patch, box, depth_for(stretch, 0),
                                                           counting(allowance_, pieces));
    values_.add_work(32 * static_cast<double>(pieces) * std::pow(set_->order + 1, 3));
    // The form of the Wronskian is dear, and pays only in a short last step towards its zero.
    const bool is_short = stretch.resolution() >= 6 || binary_exponent(stretch.span()) <= -6;
    if (simple || stretch.closeness == 0 || !is_short) {
      return simple;
    }
    double work = 0;
    const bool kept =
        keeps_wronskian(*guard.patch, set_->parameter, stretch, box.like.bits(), work, allowance_);
    values_.add_work(work);
    return kept;
  }
  const bool cleared =
      (guard.patch != nullptr && !degenerates && is_plainly_ec(*guard.patch, box)) ||
      is_nonzero(sign(values_.enclose(guard, box.like))) || clear_by_taylor(index, stretch);
  notes_[index].misses += cleared ? 0 : 1;
  return cleared;
}

/// Expands at `far`. Unless the guard is a polynomial, the last coefficient is enclosed over the
/// whole stretch, which makes it Lagrange's remainder.
bool Prover::clear_by_taylor(std::size_t index, const Stretch& stretch) {
  const Guard& guard = guards()[index];
  const auto& [near, far, open, closeness] = stretch;
  const long span = binary_exponent(stretch.span());
  const long first = whole_words(base_bits(index) + stretch.resolution());
  // As a length tends to 0, a determinant can vanish to an order of n^2 / 4. Beyond that, a higher
  // order pays where large terms cancel, which shows in repeated failures.
  const std::size_t boost = std::min<std::size_t>(notes_[index].misses / 16, 5) * 3;
  const std::size_t order = degrees_[index].value_or(
      std::min<std::size_t>(4 + set_->order * set_->order / 4 + boost, 32));
  std::optional<MpInterval> remainder;
  if (!degrees_[index]) {
    const std::vector<MpInterval> all_over = values_.taylor(guard, stretch.values(first), order);
    if (!std::ranges::all_of(all_over, [](const MpInterval& a) { return is_defined(a); })) {
      return false;
    }
    remainder = all_over.back();
  }
  const MpInterval offsets = hull(MpInterval(first), MpInterval(Rational(1), first));
  const long lost_bits = std::max({closeness + std::max(0L, binary_exponent(far)), -span, 64L});
  const long last = 2 * (first + static_cast<long>(std::min<std::size_t>(order, 32)) * lost_bits);
  for (const long bits :
       rungs({.first = first, .last = last, .least_second = base_bits(index) + lost_bits + 64})) {
    std::vector<MpInterval> coefficients = taylor(index, far, order, bits);
    if (remainder) {
      coefficients.back() = *remainder;
    }
    const auto form =
        TaylorModel<MpInterval>::expanded(std::move(coefficients), {near - far, bits});
    const std::size_t blurred = form.leading_blurred();
    const bool rest_clear = is_nonzero(sign(form.over(offsets, blurred)));
    if (blurred == 0 || (!rest_clear && blurred < order)) {
      return rest_clear;
    }
    // The guard is then a power of the distance from `far`, times what was just proved non-zero.
    if (bits == first && rest_clear && (open || guard.may_be_zero) &&
        values_.vanishes(guard, far, 0, blurred - 1)) {
      return true;
    }
    if (is_exactly_zero(form[0]) || (open && bits != first)) {
      break;
    }
  }
  return false;
}

/// The bound on the degree need not be sharp, and an enclosure cannot show that.
void Prover::trim_degree(std::size_t guard) {
  if (std::exchange(notes_[guard].trimmed, true)) {
    return;
  }
  const std::vector<MpInterval> coefficients = polynomial_at(guard, origin_, base_bits(guard));
  std::size_t& degree = *degrees_[guard];
  while (degree > 0 && is_exactly_zero(coefficients[degree])) {
    --degree;
  }
  std::size_t sharp = degree;
  while (sharp > 0 && sign(coefficients[sharp]) == Sign::unknown) {
    --sharp;
  }
  if (sharp < degree && values_.vanishes(guards()[guard], origin_, sharp + 1, degree)) {
    degree = sharp;
  }
}

bool Prover::clear_for_ever(std::size_t index, const Rational& near, int direction) {
  const Guard& guard = guards()[index];
  const auto further_out = [&](const Expression& value) {
    return values_on_half_line(value, near, direction);
  };
  if (guard.kind == Guard::Kind::expression) {
    const std::optional<MpInterval> values = further_out(guard.value);
    if (values && (guard.may_be_zero ? is_nonnegative(*values) : excludes_zero(*values))) {
      return true;
    }
  }
  if (!degrees_[index]) {
    // Most searches meet a threshold within a few steps, and need no formulas.
    const bool is_far_out = abs(near - origin_) > 4 * (1 + abs(origin_));
    return (varies_by_entries_alone(*set_, guard) &&
            (clear_through_entry(index, further_out) ||
             clear_with_bounded_entries(index, near, direction))) ||
           (may_use_closed_form(*set_, guard) && is_far_out &&
            closed_form().holds_for_ever(near, direction));
  }
  // A polynomial whose terms all have one sign keeps it.
  trim_degree(index);
  const std::vector<MpInterval> terms = polynomial_at(index, near, base_bits(index));
  for (std::size_t k = 1; k < terms.size(); ++k) {
    const Sign outward = sign(direction < 0 && k % 2 == 1 ? -terms[k] : terms[k]);
    if (outward != sign(terms[0]) && !is_exactly_zero(terms[k])) {
      return false;
    }
  }
  return is_nonzero(sign(terms[0]));
}

/// If the parameter enters through one expression u alone, the guard is a polynomial in u, and
/// need only have no zero among the values of u.
bool Prover::clear_through_entry(std::size_t index, const EntryValues& values_of) {
  if (!varies_by_entries_alone(*set_, guards()[index])) {
    return false;
  }
  GuardSet outer = alone(*set_, guards()[index]);
  std::optional<Expression> inner;
  bool shared = true;
  std::size_t degree = 0;
  for_each_varying_entry(outer.guards[0], outer.connections, [&](Expression& entry) {
    shared = shared && (!inner || to_text(*inner) == to_text(entry));
    inner = std::exchange(entry, Expression::parameter(set_->parameter));
    ++degree;
  });
  const std::optional<MpInterval> values = shared && inner ? values_of(*inner) : std::nullopt;
  if (!values) {
    return false;
  }
  const std::optional<Rational> lower = finite_end(*values, -1);
  const std::optional<Rational> upper = finite_end(*values, 1);
  if (!lower && !upper) {
    return false;
  }
  outer.guards[0].degree = degree;
  Prover in_entry(outer, lower ? *lower : *upper, allowance_);
  const bool cleared = (lower && in_entry.clear_for_ever(0, *lower, 1)) ||
                       (upper && in_entry.clear_for_ever(0, *upper, -1)) ||
                       (lower && upper && in_entry.clear(0, {*upper, *lower}));
  values_.charge(guards()[index], 1, least_bits);
  return cleared;
}

/// Puts an interval in the place of each entry: lower + (upper - lower) s, for s in [0, 1].
bool Prover::clear_with_bounded_entries(std::size_t index, const Rational& near, int direction) {
  GuardSet boxed = alone(*set_, guards()[index]);
  bool bounded = true;
  for_each_varying_entry(boxed.guards[0], boxed.connections, [&](Expression& entry) {
    const std::optional<MpInterval> values = values_on_half_line(entry, near, direction);
    const std::optional<Rational> lower = values ? finite_end(*values, -1) : std::nullopt;
    const std::optional<Rational> upper = values ? finite_end(*values, 1) : std::nullopt;
    bounded = bounded && lower && upper;
    if (bounded) {
      entry = Expression(*lower) +
              Expression(Rational(*upper - *lower)) * Expression::parameter(set_->parameter);
    }
  });
  if (!bounded) {
    return false;
  }
  // Plain interval arithmetic lets every s vary on its own, as it must here.
  const long bits = base_bits(index);
  GuardValues values(boxed);
  const MpInterval unit = hull(MpInterval(bits), MpInterval(Rational(1), bits));
  const bool cleared = is_nonzero(sign(values.enclose(boxed.guards[0], unit)));
  values_.add_work(values.work());
  return cleared;
}

} // namespace ecspline::detail
