#include "number/point_register.hpp"

#include "number/float_formats.hpp"
#include "number/words.hpp"

#include <algorithm>

namespace ecspline::detail {
namespace {

void place_in(mpfr_ptr number, long bits, Word* words) {
  mpfr_custom_init(words, bits);
  mpfr_custom_init_set(number, MPFR_ZERO_KIND, 0, bits, words);
}

} // namespace

PointRegister::PointRegister(long bits, std::pmr::memory_resource* memory)
    : storage_(2 * words_for(bits), memory), integer_(memory) {
  place_in(point_, bits, storage_.data());
  place_in(ten_power_, bits, storage_.data() + storage_.size() / 2);
}

void PointRegister::load(const FloatParts& x) {
  if (x.kind == FloatKind::zero) {
    mpfr_set_zero(point_, 1);
    return;
  }
  std::span<const Word> words = x.words;
  long exponent = x.exponent;
  if (x.radix == 10) {
    for (; words.size() > 1 && words.front() == 0; words = words.subspan(1)) {
      exponent += word_decimals;
    }
    integer_.clear();
    for (std::size_t k = words.size(); k-- > 0;) {
      Word carry = words[k];
      if (!integer_.empty()) {
        const auto size = static_cast<mp_size_t>(integer_.size());
        carry = mpn_mul_1(integer_.data(), integer_.data(), size, decimal_word_base);
        carry += mpn_add_1(integer_.data(), integer_.data(), size, words[k]);
      }
      if (carry != 0) {
        integer_.push_back(carry);
      }
    }
    words = integer_;
  }
  const auto size = static_cast<mp_size_t>(words.size());
  exponent = std::clamp(exponent, -2 * exponent_limit - size * word_bits, 2 * exponent_limit);
  mpz_t view;
  mpfr_set_z_2exp(point_, mpz_roinit_n(view, words.data(), x.negative ? -size : size),
                  x.radix == 2 ? exponent : 0, MPFR_RNDN);
  if (x.radix == 10) {
    if (ten_exponent_ != std::abs(exponent)) {
      ten_exponent_ = std::abs(exponent);
      mpfr_ui_pow_ui(ten_power_, 10, ten_exponent_, MPFR_RNDN);
    }
    (exponent < 0 ? mpfr_div : mpfr_mul)(point_, point_, ten_power_, MPFR_RNDN);
  }
}

MpInterval PointRegister::value() const {
  MpInterval copy(mpfr_get_prec(point_));
  mpfi_set_fr(copy.get(), point_);
  return copy;
}

void PointRegister::write_fraction(const MpInterval& origin, const MpInterval& factor,
                                   std::span<Word> fraction) {
  mpfr_sub(point_, point_, origin.lower(), MPFR_RNDN);
  mpfr_mul(point_, point_, factor.lower(), MPFR_RNDN);
  const FloatParts parts = read_mpfr(point_);
  if (parts.kind == FloatKind::zero || parts.negative) {
    std::ranges::fill(fraction, 0);
  } else if (mpfr_get_exp(point_) > 0) {
    std::ranges::fill(fraction, ~Word{0});
  } else {
    copy_bits(parts.words, -parts.exponent - std::ssize(fraction) * word_bits, fraction);
  }
}

} // namespace ecspline::detail
