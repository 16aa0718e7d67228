#include "evaluator/sized_basis.hpp"

#include <ecspline/detail/cell_table.hpp>

namespace ecspline::detail {
namespace {

void raise_size(MpInterval& size, const MpInterval& found) {
  if (within(size, found)) {
    size = found;
  }
}

} // namespace

SizedBasis::SizedBasis(const Segment& basis, std::size_t dimension, MpInterval length,
                       std::size_t derivative)
    : functions_(folded(basis, dimension)), length_(std::move(length)), derivative_(derivative),
      sizes_(functions_.size(), constant(MpInterval(), derivative == 0 ? 1 : 0)) {
  if (derivative == 0) {
    return;
  }
  // Off the middle, where a symmetric function has a derivative of zero.
  for (const MpInterval& t :
       {constant(length_, 0), length_ * constant(length_, Rational(2, 5)), length_}) {
    // Copies of a function may cancel, so the least size comes from them one by one.
    const NumberMatrix values = basis.derivatives(t, derivative, 1);
    for (const MpInterval& value : row_of(values, 0)) {
      raise_size(largest_, least_magnitude(value));
    }
    notice(row_of(folded(values, dimension), 0));
  }
}

void SizedBasis::notice(const Numbers& values) {
  constexpr long negligible = -40;
  for (std::size_t j = 0; j < sizes_.size(); ++j) {
    raise_size(sizes_[j], least_magnitude(values[j]));
    raise_size(largest_, sizes_[j]);
  }
  // No enclosure is narrow relative to a derivative that happens to be zero.
  const MpInterval least = largest_ * power_of_two(negligible);
  for (MpInterval& size : sizes_) {
    raise_size(size, least);
  }
}

std::vector<long> SizedBasis::tolerances(long bits) const {
  std::vector<long> exponents;
  for (const MpInterval& size : sizes_) {
    // Half the exponent of zero is still far below that of any other number.
    const long exponent = magnitude_exponent(size);
    exponents.push_back(is_exactly_zero(size) ? exponent / 2 : exponent - 1 - bits);
  }
  return exponents;
}

void fit_with_enough_bits(const Splines& splines, std::size_t interval, std::size_t derivative,
                          long goal, const Allowance& allowance,
                          const std::function<bool(SizedBasis&)>& fit) {
  const Numbers failure = splines.refine(goal, allowance, [&](long bits) {
    SizedBasis basis(splines.functions(interval, bits, allowance)->basis, splines.dimension(),
                     evaluate_like(interval_length(splines.instance(), interval), MpInterval(bits)),
                     derivative);
    return fit(basis) ? Numbers{} : Numbers{undefined(MpInterval())};
  });
  if (!failure.empty()) {
    throw_no_basis(interval);
  }
}

} // namespace ecspline::detail
