#include "basis/segment_model.hpp"

#include "basis/end_values.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"

#include <cmath>

namespace ecspline::detail {
namespace {

/// How many of `count` terms a model can have, with a remainder that is bounded on its span.
std::size_t usable_terms(const SectionForm& form, const ModelSpan& span, std::size_t derivative,
                         std::size_t count) {
  const std::optional<EndReach> part = end_reached(form, span.box);
  const std::optional<double> roughness =
      part ? form.degenerate_end(part->end)->roughness : std::nullopt;
  if (!roughness) {
    return count;
  }
  const double bounded = std::ceil(*roughness) - 1 - static_cast<double>(derivative);
  return static_cast<std::size_t>(std::clamp(bounded, 0.0, static_cast<double>(count)));
}

} // namespace

bool within(const MpInterval& size, const MpInterval& limit) {
  return is_defined(size) && is_defined(limit) && mpfr_sgn(limit.lower()) >= 0 &&
         mpfr_cmpabs(size.lower(), limit.lower()) <= 0 &&
         mpfr_cmpabs(size.upper(), limit.lower()) <= 0;
}

MpInterval power_of_two(long exponent) {
  MpInterval power = constant(MpInterval(), 1);
  mpfi_mul_2si(power.get(), power.get(), exponent);
  return power;
}

NumberMatrix halved(NumberMatrix terms, bool right) {
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    for (std::size_t k = 1; k < terms.rows(); ++k) {
      mpfi_div_2ui(terms(k, j).get(), terms(k, j).get(), k);
    }
    for (std::size_t low = 0; low + 1 < terms.rows(); ++low) {
      for (std::size_t k = terms.rows() - 1; k-- > low;) {
        (right ? mpfi_add : mpfi_sub)(terms(k, j).get(), terms(k, j).get(), terms(k + 1, j).get());
      }
    }
  }
  return terms;
}

SegmentModel::SegmentModel(const Segment& functions, const ModelSpan& span, std::size_t derivative,
                           std::size_t count) {
  const std::size_t used = usable_terms(*functions.form, span, derivative, count);
  const NumberMatrix centre =
      functions.taylor(span.centre, derivative, std::max(used, std::min<std::size_t>(count, 1)));
  const NumberMatrix remainders = functions.taylor(span.box, derivative + used, 1);
  // Term k of the derivative is term k + derivative of the function times factor k.
  Numbers factors{factorial(derivative, span.centre.bits())};
  for (std::size_t k = 1; k <= count; ++k) {
    const MpInterval& last = factors.back();
    factors.push_back(last * span.radius * constant(last, static_cast<long>(k + derivative)) /
                      constant(last, static_cast<long>(k)));
  }
  for (std::size_t j = 0; j < functions.size(); ++j) {
    Numbers scaled;
    for (std::size_t k = 0; k < count; ++k) {
      scaled.push_back(k < centre.rows() ? centre(k, j) * factors[k] : constant(factors[k], 0));
    }
    scaled.push_back(remainders(0, j) * factors[used]);
    if (used == 0 && count > 0) {
      scaled.back() = scaled.back() - scaled.front(); // Not even a slope is bounded.
    }
    forms_.emplace_back(std::move(scaled));
  }
}

NumberMatrix SegmentModel::terms() const {
  NumberMatrix matrix(term_count(), size(), term(0, 0));
  for (std::size_t k = 0; k < term_count() * size(); ++k) {
    matrix.data()[k] = term(k / size(), k % size());
  }
  return matrix;
}

bool SegmentModel::is_close(const Numbers& tolerances) const {
  return std::ranges::equal(forms_, tolerances, within,
                            [](const auto& form) { return form.terms().back(); });
}

bool SegmentModel::is_sharp(const Numbers& tolerances, std::size_t count) const {
  for (std::size_t j = 0; j < size(); ++j) {
    MpInterval widths;
    for (std::size_t k = 0; k < count; ++k) {
      widths = widths + (term(k, j) - term(k, j));
    }
    if (!within(widths, tolerances[j])) {
      return false;
    }
  }
  return true;
}

void SegmentModel::shorten(const Numbers& tolerances) {
  const auto grown = &TaylorModel<MpInterval>::last_if_shortened;
  while (term_count() > 1 && std::ranges::equal(forms_, tolerances, within, grown)) {
    for (TaylorModel<MpInterval>& form : forms_) {
      form.shorten();
    }
  }
}

void count_model(std::size_t& tried, const Allowance& allowance) {
  poll(allowance);
  if (++tried > budget::interval_models) {
    throw UndecidedError("a section varies too fast to be approximated: one interval needs more "
                         "than " +
                         std::to_string(budget::interval_models) + " polynomials");
  }
}

bool cover_with_models(const Segment& functions, const MpInterval& from, const MpInterval& to,
                       std::size_t derivative, long tolerance, const Allowance& allowance,
                       const std::function<void(const SegmentModel&, const ModelSpan&)>& visit) {
  const Numbers tolerances(functions.size(), power_of_two(tolerance));
  const MpInterval half = constant(from, Rational(1, 2));

  // Two bits a term balance the number of spans against the cost of each.
  long needed_bits = 16;
  for (const MpInterval& t : {from, (from + to) * half, to}) {
    for (const MpInterval& value : row_of(functions.taylor(t, derivative, 1), 0)) {
      needed_bits = std::max(needed_bits, magnitude_exponent(value) - tolerance);
    }
  }
  if (needed_bits > from.bits()) {
    return false;
  }
  const std::size_t count =
      functions.coefficients.rows() +
      (functions.form->polynomial() ? 0 : static_cast<std::size_t>(needed_bits / 2));

  std::vector<std::pair<MpInterval, MpInterval>> pending{{from, to}};
  for (std::size_t tried = 0; !pending.empty(); count_model(tried, allowance)) {
    const auto [begin, end] = std::move(pending.back());
    pending.pop_back();
    const ModelSpan span{(begin + end) * half, (end - begin) * half, hull(begin, end)};
    SegmentModel model(functions, span, derivative, count);
    if (sign(span.radius) != Sign::positive || !model.is_sharp(tolerances, 1)) {
      return false;
    }
    if (!model.is_close(tolerances)) {
      pending.emplace_back(span.centre, end);
      pending.emplace_back(begin, span.centre);
      continue;
    }
    model.shorten(tolerances);
    if (!model.is_sharp(tolerances, model.term_count())) {
      return false;
    }
    visit(model, span);
  }
  return true;
}

} // namespace ecspline::detail
