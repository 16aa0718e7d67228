#include "integral/antiderivative.hpp"

#include "number/mp_tools.hpp"

namespace ecspline::detail {

Numbers Antiderivative::values_on(const Span& span, const MpInterval& s) {
  std::vector<ProductSum<MpInterval>> sums(span.constants.begin(), span.constants.end());
  MpInterval power = s;
  for (std::size_t k = 0; k < span.terms.rows(); ++k, power = power * s) {
    for (std::size_t j = 0; j < sums.size(); ++j) {
      sums[j].add(span.terms(k, j), power);
    }
  }
  const MpInterval covered = s + constant(s, 1);
  Numbers values;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sums[j].add(span.drifts[j], covered);
    values.push_back(sums[j].take());
  }
  return values;
}

void Antiderivative::append(const MpInterval& centre, const MpInterval& radius, NumberMatrix terms,
                            const Numbers& errors) {
  for (std::size_t k = 0; k < terms.rows(); ++k) {
    const MpInterval factor = radius / constant(radius, static_cast<long>(k + 1));
    for (std::size_t j = 0; j < terms.columns(); ++j) {
      terms(k, j) = terms(k, j) * factor;
    }
  }
  Span span{centre, radius, centre + symmetric_hull(radius), std::move(terms), {}, {}};
  for (std::size_t j = 0; j < total_.size(); ++j) {
    MpInterval odd = constant(radius, 0);
    MpInterval even = odd;
    for (std::size_t k = 0; k < span.terms.rows(); ++k) {
      MpInterval& sum = k % 2 == 0 ? odd : even;
      sum = sum + span.terms(k, j);
    }
    // At s = -1 the value is the total so far.
    span.constants.push_back(total_[j] + odd - even);
    span.drifts.push_back(symmetric_hull(errors[j] * radius));
    const MpInterval half = odd + span.drifts.back();
    total_[j] = total_[j] + half + half;
  }
  number_count_ += (span.terms.rows() + 2) * total_.size() + 3;
  spans_.push_back(std::move(span));
}

void Antiderivative::append_bounded(const MpInterval& centre, const MpInterval& radius,
                                    const Numbers& bounds) {
  for (std::size_t j = 0; j < total_.size(); ++j) {
    total_[j] = total_[j] + symmetric_hull(bounds[j]);
  }
  const MpInterval zero = constant(centre, 0);
  append(centre, radius, NumberMatrix(1, total_.size(), zero), Numbers(total_.size(), zero));
}

Numbers Antiderivative::at(const MpInterval& t) const {
  const MpInterval unit = symmetric_hull(constant(t, 1));
  Numbers values(total_.size(), undefined(t));
  bool found = false;
  // Near the end of a span, the point may lie in either of two. The hull holds its value anyway.
  for (const Span& span : spans_) {
    const std::optional<MpInterval> s = intersection(span.box, t)
                                            ? intersection((t - span.centre) / span.radius, unit)
                                            : std::nullopt;
    if (!s) {
      continue;
    }
    Numbers here = values_on(span, *s);
    for (std::size_t j = 0; j < values.size(); ++j) {
      values[j] = found ? hull(values[j], here[j]) : std::move(here[j]);
    }
    found = true;
  }
  return values;
}

} // namespace ecspline::detail
