#pragma once

#include <ecspline/detail/float_parts.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>

// Takes the caller's floating-point numbers apart, and puts them together. Nothing here is public
// API.
//
// Only digits are copied. Boost's arithmetic and conversions are not used, since they need not be
// exact, and may read or set the default precision. Its types are recognised by their members, so
// that a template means the same with and without Boost's headers.

namespace ecspline::detail {

template <class Real>
using BackendOf = typename Real::backend_type;

template <class Real>
concept MpfrFloat = requires(const BackendOf<Real>& backend) {
  backend.data()->_mpfr_prec;
};

template <class Real>
concept MpfFloat = requires(const BackendOf<Real>& backend) {
  backend.data()->_mp_prec;
};

template <class Real>
concept CppBinFloat = requires(const BackendOf<Real>& backend) {
  backend.bits().limbs();
  BackendOf<Real>::bit_count;
};

template <class Real>
concept CppDecFloat = requires {
  BackendOf<Real>::cpp_dec_float_digits10;
};

template <class Interval>
concept MpfiInterval = requires(const BackendOf<Interval>& backend) {
  backend.data()->left._mpfr_prec;
};

template <class Real>
concept BoostFloat = MpfrFloat<Real> || MpfFloat<Real> || CppBinFloat<Real> || CppDecFloat<Real>;

template <class Real>
concept BuiltinFloat =
    std::same_as<Real, float> || std::same_as<Real, double> || std::same_as<Real, long double>;

template <class Real>
concept AnyFloat = BoostFloat<Real> || BuiltinFloat<Real>;

template <class Real>
concept VariablePrecision = requires {
  BackendOf<Real>::default_precision();
};

/// Each has format(number), read(number, buffer) and write(parts, digits, number).
template <class Real>
struct FloatAdapter;

template <BuiltinFloat Real>
struct FloatAdapter<Real> {
  using Limits = std::numeric_limits<Real>;
  using Buffer = std::array<Word, (Limits::digits + word_bits - 1) / word_bits>;

  static NumberFormat format(Real /*number*/) {
    return {2, Limits::digits, Limits::min_exponent, Limits::max_exponent, true};
  }
  static FloatParts read(Real number, Buffer& buffer) { return read_builtin(number, buffer); }
  static void write(const FloatParts& parts, long /*digits*/, Real& number) {
    write_builtin(parts, number);
  }
};

template <MpfrFloat Real>
struct FloatAdapter<Real> {
  using Buffer = MpfrBuffer;

  static NumberFormat format(const Real& number) { return format_of_mpfr(number.backend().data()); }
  static FloatParts read(const Real& number, Buffer& buffer) {
    return read_mpfr(number.backend().data(), buffer);
  }
  static void write(const FloatParts& parts, long digits, Real& number) {
    write_mpfr(parts, digits, number.backend().data());
  }
};

template <MpfFloat Real>
struct FloatAdapter<Real> {
  struct Buffer {};

  static NumberFormat format(const Real& number) {
    NumberFormat format = format_of_mpf(number.backend().data());
    // GMP rounds the precision up to whole words, which count as guard digits.
    if constexpr (!VariablePrecision<Real>) {
      format.digits = std::min<long>(format.digits, std::numeric_limits<Real>::digits);
    }
    return format;
  }
  static FloatParts read(const Real& number, Buffer& /*buffer*/) {
    return read_mpf(number.backend().data());
  }
  static void write(const FloatParts& parts, long digits, Real& number) {
    write_mpf(parts, digits, number.backend().data());
  }
};

/// Its value is bits() * 2^(exponent() + 1 - bit_count).
template <CppBinFloat Real>
struct FloatAdapter<Real> {
  using Backend = BackendOf<Real>;
  using Limb = std::remove_pointer_t<decltype(std::declval<Backend&>().bits().limbs())>;
  static constexpr long bits = Backend::bit_count;
  /// A short significand is one limb, which may be narrower or wider than a word.
  static constexpr long limb_bits = 8 * sizeof(Limb);
  static constexpr long step = std::min<long>(limb_bits, word_bits);
  using Buffer = std::array<Word, (bits + word_bits - 1) / word_bits>;

  static NumberFormat format(const Real& /*number*/) {
    return {2, bits, long{Backend::min_exponent} + 1, long{Backend::max_exponent} + 1};
  }

  static FloatParts read(const Real& number, Buffer& buffer) {
    const Backend& backend = number.backend();
    if (backend.exponent() == Backend::exponent_zero) {
      return {};
    }
    if (backend.exponent() > Backend::max_exponent) {
      return {backend.exponent() == Backend::exponent_nan ? FloatKind::nan : FloatKind::infinite,
              backend.sign()};
    }
    buffer.fill(0);
    for (long bit = 0; bit < bits; bit += step) {
      const auto piece = backend.bits().limbs()[bit / limb_bits] >> (bit % limb_bits);
      buffer[bit / word_bits] |= static_cast<Word>(piece) << (bit % word_bits);
    }
    return {FloatKind::regular, backend.sign(), 2, long{backend.exponent()} + 1 - bits, buffer};
  }

  static void write(const FloatParts& parts, long /*digits*/, Real& number) {
    Backend& backend = number.backend();
    backend.sign() = parts.negative && parts.kind != FloatKind::zero;
    if (parts.kind != FloatKind::regular) {
      backend.bits() = Limb{0};
      backend.exponent() = parts.kind == FloatKind::zero  ? +Backend::exponent_zero
                           : parts.kind == FloatKind::nan ? +Backend::exponent_nan
                                                          : +Backend::exponent_infinity;
      return;
    }
    constexpr unsigned count = (bits + limb_bits - 1) / limb_bits;
    backend.bits().resize(count, count);
    Limb* const limbs = backend.bits().limbs();
    std::fill_n(limbs, count, Limb{0});
    for (long bit = 0; bit < bits; bit += step) {
      const auto piece = static_cast<Limb>(parts.words[bit / word_bits] >> (bit % word_bits));
      limbs[bit / limb_bits] |= piece << (bit % limb_bits);
    }
    backend.exponent() = static_cast<typename Backend::exponent_type>(parts.exponent + bits - 1);
  }
};

/// Its digits are reached through serialize(), which takes a tenth of the time of text. That lists
/// words of 8 digits, highest first, and the exponent of the highest.
template <CppDecFloat Real>
struct FloatAdapter<Real> {
  using Backend = BackendOf<Real>;
  using Limits = std::numeric_limits<Real>;
  static constexpr long capacity = Limits::digits10 / word_decimals + 5;
  using Buffer = std::array<Word, capacity>;

  static NumberFormat format(const Real& /*number*/) {
    // Boost's parser takes 10^min_exponent10 itself for zero.
    return {10, Limits::digits10, Limits::min_exponent10 + 2, Limits::max_exponent10, false, true};
  }

  static FloatParts read(const Real& number, Buffer& buffer) {
    require_known_layout();
    const Backend& backend = number.backend();
    if (!(backend.isfinite)()) {
      return {(backend.isnan)() ? FloatKind::nan : FloatKind::infinite, backend.isneg()};
    }
    return backend.iszero() ? FloatParts{} : read_regular(backend, buffer);
  }

  static void write(const FloatParts& parts, long /*digits*/, Real& number) {
    require_known_layout();
    if (parts.kind == FloatKind::nan) {
      number = Limits::quiet_NaN();
    } else if (parts.kind == FloatKind::infinite) {
      number = Limits::infinity();
      if (parts.negative) {
        number.backend().negate();
      }
    } else {
      number.backend() = Backend();
    }
    if (parts.kind == FloatKind::regular) {
      Writer writer{parts, parts.words.size()};
      number.backend().serialize(writer, 0);
      if (writer.left > 0) {
        refuse_decimal_layout();
      }
    }
  }

private:
  template <class Field>
  using ValueOf = std::remove_cvref_t<decltype(std::declval<Field>().value())>;

  struct Reader {
    Buffer& buffer;
    long count = 0;
    long exponent = 0;

    template <class Field>
    void operator&(const Field& field) {
      if constexpr (std::same_as<ValueOf<Field>, std::uint32_t>) {
        buffer.at(capacity - ++count) = field.value();
      } else if constexpr (std::signed_integral<ValueOf<Field>>) {
        exponent = field.name() == std::string_view("exponent") ? field.value() : exponent;
      }
    }
  };

  struct Writer {
    const FloatParts& parts;
    std::size_t left;

    template <class Field>
    void operator&(const Field& field) {
      using Value = ValueOf<Field>;
      if constexpr (std::same_as<Value, std::uint32_t>) {
        field.value() = left > 0 ? static_cast<Value>(parts.words[--left]) : 0;
      } else if constexpr (std::same_as<Value, bool>) {
        field.value() = parts.negative;
      } else if constexpr (std::signed_integral<Value>) {
        if (field.name() == std::string_view("exponent")) {
          const auto lower_words = static_cast<long>(parts.words.size()) - 1;
          field.value() = static_cast<Value>(parts.exponent + word_decimals * lower_words);
        }
      }
    }
  };

  static FloatParts read_regular(const Backend& backend, Buffer& buffer) {
    Reader reader{buffer};
    // One function both saves and loads, so it is not const. A Reader changes nothing.
    const_cast<Backend&>(backend).serialize(reader, 0);
    return {FloatKind::regular, backend.isneg(), 10,
            reader.exponent - word_decimals * (reader.count - 1),
            std::span<const Word>(buffer).last(static_cast<std::size_t>(reader.count))};
  }

  /// Boost does not promise this layout, and a wrong guess would be a wrong number.
  static void require_known_layout() {
    static const bool known = [] {
      Buffer buffer{};
      const FloatParts parts = read_regular(Real("-1234567890.5").backend(), buffer);
      const auto count = static_cast<long>(parts.words.size());
      return parts.negative && parts.exponent == word_decimals * (2 - count) &&
             std::ranges::equal(std::span(buffer).last(3),
                                std::array<Word, 3>{50'000'000, 34'567'890, 12});
    }();
    if (!known) {
      refuse_decimal_layout();
    }
  }
};

/// Zero. A type of variable precision gets `digits` decimal digits, and only for 0 is its default
/// precision read.
template <class Real>
Real zero_with([[maybe_unused]] int digits) {
  if constexpr (!VariablePrecision<Real>) {
    return Real();
  } else if constexpr (MpfiInterval<Real>) {
    return digits == 0 ? Real() : Real(0, 0, valid_precision(digits));
  } else {
    return digits == 0 ? Real() : Real(0, valid_precision(digits));
  }
}

/// Zero, in the precision of `like`. A copy would not do: Boost may be told to give it the default.
template <class Real>
Real zero_like([[maybe_unused]] const Real& like) {
  if constexpr (VariablePrecision<Real>) {
    return Real(0, like.precision());
  } else {
    return Real();
  }
}

/// Reaches the storage of a number that may have been moved from, where data() would assert.
template <class Backend>
struct StorageOf : Backend {
  static const auto& in(const Backend& backend) { return (backend.*&StorageOf::m_data)[0]; }
};

template <MpfrFloat Real>
bool needs_storage(const Real& /*like*/, const Real& number) {
  return StorageOf<BackendOf<Real>>::in(number.backend())._mpfr_d == nullptr;
}

template <MpfFloat Real>
bool needs_storage([[maybe_unused]] const Real& like, const Real& number) {
  if constexpr (VariablePrecision<Real>) {
    // Boost keeps a note of this type's precision beside the number.
    if (number.precision() != like.precision()) {
      return true;
    }
  }
  return StorageOf<BackendOf<Real>>::in(number.backend())._mp_d == nullptr;
}

/// Writes into a number of any precision, or one that was moved from, in the format of `like`,
/// which has `digits` digits.
template <class Real>
void write_like([[maybe_unused]] const Real& like, const FloatParts& parts, long digits,
                Real& number) {
  if constexpr (MpfrFloat<Real> || MpfFloat<Real>) {
    if (needs_storage(like, number)) {
      Real fresh = zero_like(like);
      number.swap(fresh);
    }
  }
  FloatAdapter<Real>::write(parts, digits, number);
}

} // namespace ecspline::detail
