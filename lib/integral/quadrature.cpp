#include "integral/quadrature.hpp"

#include "basis/segment_model.hpp"

#include <numeric>

namespace ecspline::detail {
namespace {

Numbers squared_norm(const NumberMatrix& terms, const Allowance& allowance) {
  std::vector<ProductSum<MpInterval>> sums(2 * terms.rows() - 1,
                                           ProductSum<MpInterval>(constant(terms(0, 0), 0)));
  for (std::size_t j = 0; j < terms.columns(); ++j) {
    for (std::size_t a = 0; a < terms.rows(); ++a) {
      poll(allowance);
      for (std::size_t b = 0; b < terms.rows(); ++b) {
        sums[a + b].add(terms(a, j), terms(b, j));
      }
    }
  }
  Numbers result;
  for (ProductSum<MpInterval>& sum : sums) {
    result.push_back(sum.take());
  }
  return result;
}

struct RootSeries {
  NumberMatrix terms;
  MpInterval error;
};

/// sqrt(q) on [-1, 1], if q is proved to have no zero in the complex disc of radius 4.
std::optional<RootSeries> root_series(const Numbers& q, long tolerance,
                                      const Allowance& allowance) {
  const MpInterval four = constant(q[0], 4);
  MpInterval variation = constant(four, 0);
  for (std::size_t k = q.size(); k-- > 1;) {
    variation = (variation + symmetric_hull(q[k])) * four;
  }
  if (sign(q[0] + variation) != Sign::positive) {
    return std::nullopt;
  }
  // On that disc |sqrt(q)| < 2 sqrt(q_0). By Cauchy's estimate, the terms from number `count` on
  // add up to less than 4^(1 - count) sqrt(q_0).
  const MpInterval start = elementary(Function::sqrt, q[0]);
  const long count = std::max(0L, magnitude_exponent(start) - tolerance) / 2 + 2;
  NumberMatrix root(static_cast<std::size_t>(count), 1, start);
  for (long k = 1; k < count; ++k) {
    poll(allowance);
    // From 2 q y' = q' y.
    ProductSum<MpInterval> sum(constant(start, 0));
    for (long j = 1; j <= k && j < std::ssize(q); ++j) {
      sum.add(q[j] * constant(start, 3 * j - 2 * k), root(k - j, 0));
    }
    root(k, 0) = sum.take() / (q[0] * constant(start, 2 * k));
  }
  return RootSeries{std::move(root), symmetric_hull(start * power_of_two(2 - 2 * count))};
}

MpInterval sum_of_magnitudes(const MpInterval* numbers, std::size_t count) {
  return std::accumulate(
      numbers, numbers + count, constant(*numbers, 0),
      [](const MpInterval& sum, const MpInterval& next) { return sum + symmetric_hull(next); });
}

/// Appends the norm of the functions of `velocity`, on its span.
void append_norm(Antiderivative& length, SegmentModel velocity, const ModelSpan& span,
                 long tolerance, const Allowance& allowance) {
  struct Part {
    NumberMatrix terms;
    MpInterval centre;
    long depth;
  };
  const MpInterval zero = constant(span.radius, 0);
  // Above the widths of the terms, which would never let a vanishing speed fall below it.
  const MpInterval negligible =
      power_of_two(tolerance + 3) * constant(zero, std::ssize(velocity.errors));
  // By the triangle inequality, the speed is off by at most the sum of the errors.
  const MpInterval error = sum_of_magnitudes(velocity.errors.data(), velocity.errors.size());
  cover_interval(Part{std::move(velocity.terms), span.centre, 0}, allowance, [&](const Part& part) {
    const NumberMatrix& terms = part.terms;
    const MpInterval share = power_of_two(-part.depth);
    const MpInterval radius = span.radius * share;
    const MpInterval bound = sum_of_magnitudes(terms.data(), terms.rows() * terms.columns());
    // The norm is not smooth where it vanishes, but a short part around that adds next to nothing.
    if (within(bound * share, negligible)) {
      length.append(part.centre, radius, NumberMatrix(1, 1, zero), {error + bound});
    } else if (auto root = root_series(squared_norm(terms, allowance), tolerance, allowance)) {
      length.append(part.centre, radius, std::move(root->terms), {error + root->error});
    } else {
      const MpInterval step = radius * power_of_two(-1);
      return Step<Part>::cut({halved(terms, false), part.centre - step, part.depth + 1},
                             {halved(terms, true), part.centre + step, part.depth + 1});
    }
    return Step<Part>::settled();
  });
}

/// The exponent of a distance that the curve is proved to travel, if there is one.
std::optional<long> chord_exponent(const Segment& coordinates, const IntegralRequest& request) {
  const Numbers start = row_of(coordinates.taylor(request.from, 0, 1), 0);
  std::optional<long> longest;
  for (const MpInterval& t : {(request.from + request.to) * power_of_two(-1), request.to}) {
    const NumberMatrix there = coordinates.taylor(t, 0, 1);
    for (std::size_t j = 0; j < start.size(); ++j) {
      if (const MpInterval gap = least_magnitude(there(0, j) - start[j]); !is_exactly_zero(gap)) {
        longest = std::max(longest.value_or(magnitude_exponent(gap)), magnitude_exponent(gap));
      }
    }
  }
  return longest;
}

/// The exponent of the error that the integrand may have. It only steers: the errors that are made
/// go into the result, and a caller who finds that too wide doubles the precision.
long integrand_tolerance(const Segment& functions, const IntegralRequest& request) {
  long size = 0;
  if (request.integrand == Integrand::speed) {
    const std::optional<long> chord = chord_exponent(functions, request);
    size =
        chord ? *chord - magnitude_exponent(request.to - request.from) : -request.domain_exponent;
  }
  // Relative to the integrand. Only a small part of a huge integral needs it absolute, so that
  // comes in with the precision, and so does a further margin.
  const long bits = request.from.bits();
  return size - request.goal - 12 - std::clamp(size + request.domain_exponent, 0L, bits / 4) -
         bits / 64;
}

/// A bound of the length on a span that reaches an end where the speed may be infinite.
MpInterval length_near_rough_end(const Segment& coordinates, const ModelSpan& span) {
  const std::optional<EndReach> part = rough_end_near(*coordinates.form, span);
  if (!part) {
    return undefined(span.radius);
  }
  const Numbers each = variation_near_end(coordinates, *part);
  return sum_of_magnitudes(each.data(), each.size());
}

/// The integrals over no span. A function that does not exist becomes zero, so that the others can
/// be integrated.
Numbers set_aside_missing(Segment& functions, const MpInterval& zero) {
  Numbers start(functions.size(), zero);
  for (std::size_t j = 0; j < functions.size(); ++j) {
    if (!is_defined(functions.coefficients(0, j))) {
      start[j] = undefined(zero);
      for (std::size_t g = 0; g < functions.coefficients.rows(); ++g) {
        functions.coefficients(g, j) = zero;
      }
    }
  }
  return start;
}

} // namespace

Antiderivative antiderivative_of(Segment functions, const IntegralRequest& request,
                                 const Allowance& allowance) {
  const bool speed = request.integrand == Integrand::speed;
  const MpInterval zero = constant(request.from, 0);
  const MpInterval length = request.to - request.from;
  Antiderivative sum(speed ? Numbers{zero} : set_aside_missing(functions, zero));
  const long usual_tolerance = integrand_tolerance(functions, request);
  const bool covered = cover_interval(Piece{}, allowance, [&](const Piece& piece) {
    // Short pieces may each add as much error as one of this depth. So the pieces that close in on
    // a power such as sqrt(t) at 0, which no polynomial follows, come to an end.
    constexpr long deep = 6;
    const long tolerance = usual_tolerance + std::max(0L, piece.depth - deep);
    const ModelSpan span = ModelSpan::of(piece, request.from, length);
    if (const MpInterval bound = speed ? length_near_rough_end(functions, span) : undefined(zero);
        within(bound, span.radius * power_of_two(tolerance))) {
      sum.append_bounded(span.centre, span.radius, {bound});
      return Step<Piece>::settled();
    }
    SegmentModel model = segment_model(functions, span, speed ? 1 : 0, [&](const Numbers& values) {
      const long size = magnitude_exponent(sum_of_magnitudes(values.data(), values.size()));
      // Two bits a term balance the number of spans against the cost of each.
      return ModelDemand{
          std::vector(values.size(), tolerance),
          static_cast<std::size_t>(std::clamp(size - tolerance, 16L, zero.bits()) / 2)};
    });
    if (model.fit != ModelFit::close) {
      return model.fit == ModelFit::too_long ? Step<Piece>::cut(piece.halves())
                                             : Step<Piece>::stop();
    }
    if (speed) {
      append_norm(sum, std::move(model), span, tolerance, allowance);
    } else {
      sum.append(span.centre, span.radius, std::move(model.terms), model.errors);
    }
    return Step<Piece>::settled();
  });
  return covered ? std::move(sum) : Antiderivative(Numbers(sum.total().size(), undefined(zero)));
}

} // namespace ecspline::detail
