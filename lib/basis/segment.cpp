#include "basis/segment.hpp"

#include "basis/end_values.hpp"

#include <span>

namespace ecspline::detail {
namespace {

/// The series of the constant and of the functions of the form.
std::vector<Series<MpInterval>> generator_series(const SectionForm& form,
                                                 const Expression& left_knot, const MpInterval& t,
                                                 std::size_t order) {
  const Position<MpInterval> position{form.uses_x() ? evaluate_like(left_knot, t) + t : t, t};
  std::vector<Series<MpInterval>> series =
      taylor_series(form.functions, Environment<MpInterval>{constant(t, 0)}, position, order);
  series.emplace(series.begin(), constant(t, 1), order);
  return series;
}

NumberMatrix with_bits(NumberMatrix numbers, long bits) {
  for (MpInterval& number : std::span(numbers.data(), numbers.rows() * numbers.columns())) {
    number = MpInterval(number, bits);
  }
  return numbers;
}

NumberMatrix times_factorials(NumberMatrix terms, std::size_t lowest, long bits) {
  for (std::size_t k = lowest < 2 ? 2 - lowest : 0; k < terms.rows(); ++k) {
    const MpInterval factor = factorial(lowest + k, bits);
    for (std::size_t j = 0; j < terms.columns(); ++j) {
      if (!is_infinite(terms(k, j))) {
        terms(k, j) = terms(k, j) * factor;
      }
    }
  }
  return terms;
}

} // namespace

NumberMatrix Segment::taylor(const MpInterval& t, std::size_t lowest, std::size_t count) const {
  const auto series = generator_series(*form, left_knot, t, lowest + count - 1);
  const bool smooth = std::ranges::all_of(series, [](const auto& s) { return is_defined(s); });
  if (const std::optional<EndReach> part = smooth ? std::nullopt : end_reached(*form, t)) {
    return taylor_near_end(*this, *part, lowest, count);
  }
  // The cache may hold far more bits than are asked for, and those would set the cost.
  const bool too_fine = coefficients(0, 0).bits() > t.bits();
  const NumberMatrix rounded = too_fine ? with_bits(coefficients, t.bits()) : NumberMatrix();
  const NumberMatrix& weights = too_fine ? rounded : coefficients;
  NumberMatrix result = NumberMatrix::zero(count, size(), t);
  for (std::size_t j = 0; j < size(); ++j) {
    bool exists = smooth;
    for (std::size_t g = 0; g < series.size(); ++g) {
      exists = exists && is_defined(weights(g, j));
    }
    for (std::size_t k = 0; k < count; ++k) {
      ProductSum<MpInterval> sum(exists ? std::move(result(k, j)) : undefined(t));
      for (std::size_t g = 0; g < series.size(); ++g) {
        if (lowest + k < series[g].size()) {
          sum.add(weights(g, j), series[g][lowest + k]);
        }
      }
      result(k, j) = sum.take();
    }
  }
  return result;
}

NumberMatrix Segment::derivatives(const MpInterval& t, std::size_t lowest,
                                  std::size_t count) const {
  return times_factorials(taylor(t, lowest, count), lowest, t.bits());
}

NumberMatrix Segment::taylor(const LocalPoint& point, std::size_t lowest, std::size_t count) const {
  return point.end ? taylor_near_end(*this, {*point.end, constant(point.t, 0)}, lowest, count)
                   : taylor(point.t, lowest, count);
}

NumberMatrix Segment::derivatives(const LocalPoint& point, std::size_t lowest,
                                  std::size_t count) const {
  return times_factorials(taylor(point, lowest, count), lowest, point.t.bits());
}

Segment Segment::combined(const NumberMatrix& weights) const {
  return {form, left_knot, with_bits(coefficients, weights(0, 0).bits()) * weights};
}

MpInterval factorial(std::size_t order, long bits) {
  mpz_class product;
  mpz_fac_ui(product.get_mpz_t(), order);
  return {Rational(product), bits};
}

Numbers row_of(const NumberMatrix& matrix, std::size_t row) {
  const MpInterval* const begin = matrix.data() + row * matrix.columns();
  return {begin, begin + matrix.columns()};
}

} // namespace ecspline::detail
