#include "evaluator/function_sizes.hpp"

#include "basis/segment_model.hpp"
#include "basis/splines.hpp"

namespace ecspline::detail {
namespace {

/// A lower bound of |value|, as a point.
MpInterval least_magnitude(const MpInterval& value) {
  MpInterval bound;
  if (is_defined(value)) {
    mpfr_ptr end = &bound.get()->left;
    mpfi_mig(end, value.get());
    mpfr_set(&bound.get()->right, end, MPFR_RNDU);
  }
  return bound;
}

void raise_size(MpInterval& size, const MpInterval& found) {
  if (within(size, found)) {
    size = found;
  }
}

} // namespace

FunctionSizes::FunctionSizes(const Segment& basis, std::size_t dimension, const MpInterval& length,
                             std::size_t derivative)
    : sizes_(std::min(basis.size(), dimension), constant(MpInterval(), derivative == 0 ? 1 : 0)) {
  if (derivative == 0) {
    return;
  }
  // Off the middle, where a symmetric function has a derivative of zero.
  for (const MpInterval& t :
       {MpInterval(length.bits()), length * constant(length, Rational(2, 5)), length}) {
    // Copies of a function may cancel, so the least size comes from them one by one.
    const NumberMatrix values = basis.derivatives(t, derivative, 1);
    for (const MpInterval& value : row_of(values, 0)) {
      raise_size(largest_, least_magnitude(value));
    }
    notice(folded(values, dimension));
  }
}

void FunctionSizes::notice(const NumberMatrix& values) {
  constexpr long negligible = -40;
  for (std::size_t j = 0; j < sizes_.size(); ++j) {
    raise_size(sizes_[j], least_magnitude(values(0, j)));
    raise_size(largest_, sizes_[j]);
  }
  // No enclosure is narrow relative to a derivative that happens to be zero.
  for (MpInterval& size : sizes_) {
    raise_size(size, largest_ * power_of_two(negligible));
  }
}

} // namespace ecspline::detail
