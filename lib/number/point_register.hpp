#pragma once

#include "number/mp_interval.hpp"

#include <ecspline/detail/float_parts.hpp>

#include <memory_resource>

namespace ecspline::detail {

/// Holds a floating-point number of any format in binary, in memory of the caller's.
class PointRegister {
public:
  /// A point beyond 2^±(twice this) is moved in, but stays on its side of all that is within
  /// 2^±this. So nothing overflows.
  static constexpr long exponent_limit = 1L << 24;

  /// `bits` is a multiple of word_bits.
  PointRegister(long bits, std::pmr::memory_resource* memory);
  PointRegister(const PointRegister&) = delete;
  PointRegister& operator=(const PointRegister&) = delete;

  /// `x` is finite. It is rounded at most three times.
  void load(const FloatParts& x);

  /// 1 above `fence`, -1 below it, and 0 inside.
  [[nodiscard]] int side_of(const MpInterval& fence) const {
    return mpfr_greater_p(point_, fence.upper()) != 0 ? 1
           : mpfr_less_p(point_, fence.lower()) != 0  ? -1
                                                      : 0;
  }
  [[nodiscard]] MpInterval value() const;

  /// Writes the bits after the point of (x - origin) * factor, with the lower ends of those, and
  /// clamped to [0, 1). The register then needs loading again.
  void write_fraction(const MpInterval& origin, const MpInterval& factor, std::span<Word> fraction);

private:
  std::pmr::vector<Word> storage_;
  std::pmr::vector<Word> integer_;
  mpfr_t point_;
  /// 10^ten_exponent_.
  mpfr_t ten_power_;
  long ten_exponent_ = -1;
};

} // namespace ecspline::detail
