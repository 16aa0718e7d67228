#include "basis/antiderivative.hpp"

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

void Antiderivative::append_bounded(const MpInterval& from, const MpInterval& to,
                                    const Numbers& bounds) {
  for (std::size_t j = 0; j < total_.size(); ++j) {
    total_[j] = total_[j] + symmetric_hull(bounds[j]);
  }
  const MpInterval zero = constant(from, 0);
  const MpInterval half = constant(from, Rational(1, 2));
  append((from + to) * half, (to - from) * half, NumberMatrix(1, total_.size(), zero),
         Numbers(total_.size(), zero));
}

Numbers Antiderivative::at(const MpInterval& t) const {
  const MpInterval unit = symmetric_hull(constant(t, 1));
  Numbers values(total_.size(), undefined(t));
  bool found = false;
  // Near the end of a span, the point may lie in either of two. The hull holds its value anyway.
  for (const Span& span : spans_) {
    if (mpfr_less_p(span.box.upper(), t.lower()) != 0 ||
        mpfr_less_p(t.upper(), span.box.lower()) != 0) {
      continue;
    }
    MpInterval s = (t - span.centre) / span.radius;
    if (!is_defined(s)) {
      return Numbers(total_.size(), undefined(t));
    }
    mpfi_intersect(s.get(), s.get(), unit.get());
    if (mpfi_is_empty(s.get()) != 0) {
      continue;
    }
    Numbers here = values_on(span, s);
    for (std::size_t j = 0; j < values.size(); ++j) {
      values[j] = found ? hull(values[j], here[j]) : std::move(here[j]);
    }
    found = true;
  }
  return values;
}

} // namespace ecspline::detail
