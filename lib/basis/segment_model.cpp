#include "basis/segment_model.hpp"

#include "enclose/taylor_model.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

/// How many of `count` terms a model can have at this end, with a remainder that is bounded.
std::size_t bounded_terms(const SectionForm& form, End end, std::size_t derivative,
                          std::size_t count) {
  const double roughness = form.degenerate_end(end)->roughness.value_or(HUGE_VAL);
  const double bounded = std::ceil(roughness) - 1 - static_cast<double>(derivative);
  return static_cast<std::size_t>(std::clamp(bounded, 0.0, static_cast<double>(count)));
}

/// Term k of a derivative on a span is Taylor coefficient k + `derivative` of the function times
/// factor k. These are `count` of them, from `first` on.
Numbers term_factors(const MpInterval& radius, std::size_t derivative, std::size_t first,
                     std::size_t count) {
  Numbers factors;
  MpInterval power = integer_power(radius, static_cast<long>(first));
  // (k + derivative)! / k!
  mpz_class falling = mpz_class::factorial(first + derivative) / mpz_class::factorial(first);
  for (std::size_t k = first; k < first + count; ++k, power = power * radius) {
    factors.push_back(derivative == 0 ? power : power * constant(power, Rational(falling)));
    falling = falling * (k + 1 + derivative) / (k + 1);
  }
  return factors;
}

/// Whether the widths in each column add up to less than its tolerance.
bool has_sharp_columns(const NumberMatrix& terms, const std::vector<long>& tolerances) {
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    // Each width is below its power of two by far more than this sum is rounded.
    double share = 0;
    for (std::size_t k = 0; k < terms.rows(); ++k) {
      const long exponent = std::clamp(width_exponent(terms(k, j)) - tolerances[j], -64L, 1L);
      share += std::ldexp(1.0, static_cast<int>(exponent));
    }
    if (share > 1) {
      return false;
    }
  }
  return true;
}

bool is_below(const MpInterval& value, long exponent) {
  return is_defined(value) && magnitude_exponent(value) <= exponent;
}

/// Moves the highest terms into the remainders, for as long as those stay within the tolerances.
SegmentModel shortest_of(std::vector<TaylorModel<MpInterval>> models,
                         const std::vector<long>& tolerances) {
  const auto grown = &TaylorModel<MpInterval>::last_if_shortened;
  while (models[0].degree() > 1 && std::ranges::equal(models, tolerances, is_below, grown)) {
    std::ranges::for_each(models, &TaylorModel<MpInterval>::shorten);
  }
  SegmentModel result{.terms = NumberMatrix(models[0].degree(), models.size(), models[0][0])};
  for (std::size_t j = 0; j < models.size(); ++j) {
    for (std::size_t k = 0; k < result.terms.rows(); ++k) {
      result.terms(k, j) = models[j][k];
    }
    result.errors.push_back(symmetric_hull(models[j].terms().back()));
  }
  return result;
}

} // namespace

ModelSpan ModelSpan::of(const Piece& piece, const MpInterval& from, const MpInterval& length) {
  const auto at = [&](const Rational& share) { return from + length * constant(length, share); };
  return {at(piece.middle()), length * constant(length, Rational(piece.length() / 2)),
          hull(at(piece.begin), at(piece.end))};
}

std::optional<EndReach> rough_end_near(const SectionForm& form, const ModelSpan& span) {
  if (!form.degenerates()) {
    return std::nullopt;
  }
  // The numbers of a format may stop just short of a knot, where high derivatives are huge.
  std::optional<EndReach> part =
      end_reached(form, span.box + symmetric_hull(span.radius * power_of_two(-8)));
  return part && form.degenerate_end(part->end)->roughness ? part : std::nullopt;
}

SegmentModel segment_model(const Segment& functions, const ModelSpan& span, std::size_t derivative,
                           const std::function<ModelDemand(const Numbers& values)>& demand_at) {
  const std::size_t dimension = functions.coefficients.rows();
  const bool polynomial = functions.form->polynomial();
  // Elsewhere half of the spans are too long, so the terms wait for the remainder.
  NumberMatrix centre = functions.taylor(span.centre, derivative, polynomial ? dimension : 1);
  NumberMatrix values = centre.block(0, 0, 1, functions.size());
  if (derivative > 1) {
    values = NumberMatrix(1, 1, factorial(derivative, span.centre.bits())) * values;
  }
  const ModelDemand demand = demand_at(row_of(values, 0));
  if (!has_sharp_columns(values, demand.tolerances)) {
    return {ModelFit::needs_bits};
  }

  const bool is_point = is_exactly_zero(span.radius);
  const std::optional<EndReach> rough = rough_end_near(*functions.form, span);
  const std::size_t most = dimension + (polynomial ? 0 : demand.further_terms);
  const std::size_t count =
      rough ? bounded_terms(*functions.form, rough->end, derivative, most) : most;
  Numbers remainders(functions.size(), constant(span.radius, 0));
  if (!polynomial && !is_point) {
    const MpInterval factor = term_factors(span.radius, derivative, count, 1).front();
    const NumberMatrix over_box = rough ? taylor_near_end(functions, *rough, derivative + count, 1)
                                        : functions.taylor(span.box, derivative + count, 1);
    for (std::size_t j = 0; j < remainders.size(); ++j) {
      // With no terms, not even a slope is bounded, and this is the distance from the value.
      remainders[j] = count > 0 ? over_box(0, j) * factor : over_box(0, j) * factor - values(0, j);
    }
  }
  if (!std::ranges::equal(remainders, demand.tolerances, is_below)) {
    const bool can_halve = width_exponent(span.centre) < magnitude_exponent(span.radius) - 2;
    return {can_halve ? ModelFit::too_long : ModelFit::needs_bits};
  }

  if (!polynomial && !is_point && count > 1) {
    centre = functions.taylor(span.centre, derivative, count);
  }
  const Numbers factors = term_factors(span.radius, derivative, 0, centre.rows());
  std::vector<TaylorModel<MpInterval>> models;
  for (std::size_t j = 0; j < functions.size(); ++j) {
    Numbers terms;
    terms.reserve(factors.size() + 1);
    for (std::size_t k = 0; k < factors.size(); ++k) {
      terms.push_back(centre(k, j) * factors[k]);
    }
    terms.push_back(std::move(remainders[j]));
    models.emplace_back(std::move(terms));
  }
  SegmentModel model = shortest_of(std::move(models), demand.tolerances);
  return has_sharp_columns(model.terms, demand.tolerances) ? std::move(model)
                                                           : SegmentModel{ModelFit::needs_bits};
}

void throw_too_many_models(const Allowance& allowance) {
  throw UndecidedError(
      "a section varies too fast to be approximated: one interval needs more than " +
      std::to_string(allowance.scaled(budget::interval_models)) + " polynomials");
}

} // namespace ecspline::detail
