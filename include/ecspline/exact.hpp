#pragma once

#include <ecspline/detail/number_types.hpp>
#include <ecspline/enclosure.hpp>

#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace ecspline {

namespace detail {
struct Node;
} // namespace detail

/// An exact number, such as 3, "0.1", "pi/2" or "2*beta". Immutable and cheap to copy.
/// The constructors convert implicitly, so that `{0, "1/3", "pi"}` is a list of knots.
class Exact {
  /// A step on the way from a class to Exact. So `Exact e = {wrapper}` compiles, yet a wrapper does
  /// not convert by itself, which could make a program's overloads ambiguous.
  struct Unwrapped {
    template <detail::WrappedNumber Wrapper>
    // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint excludes Unwrapped.
    Unwrapped(Wrapper&& value)
        : node(Exact(detail::unwrapped(std::forward<Wrapper>(value))).node_) {}

    std::shared_ptr<const detail::Node> node;
  };

public:
  /// Zero.
  Exact();

  /// Parses an expression without `x` and `t`. Throws InputError.
  Exact(std::string_view text);
  Exact(const std::string& text) : Exact(std::string_view(text)) {}
  Exact(const char* text);

  /// The shortest decimal that rounds to `value`: 0.1 is 1/10. Throws InputError unless finite.
  /// It is a template so that a class with a conversion operator prefers the way through Unwrapped.
  template <class = void>
  Exact(double value) : Exact(from_double(value)) {}

  /// An integer of any width is itself. A type wider than double gives the shortest decimal that
  /// rounds to `value` in that type, and a narrower one counts as a double.
  template <detail::BuiltinNumber Number>
  Exact(Number value) : Exact(from_builtin(value)) {}

  template <detail::RationalClass Rational>
  Exact(const Rational& value) : Exact(from_rational(value)) {}

  /// The exact value of a Boost mpfr_float, cpp_bin_float, cpp_dec_float or mpf_float, with all the
  /// digits that it holds. Throws InputError unless finite.
  template <detail::BoostFloat Real>
  Exact(const Real& value) : Exact(from_digits(value)) {}

  /// The number that Boost evaluates an expression template to.
  template <detail::BoostExpression Expression>
  Exact(const Expression& value) : Exact(typename Expression::result_type(value)) {}

  /// The number that a class converts to, in the type of its conversion operator.
  Exact(Unwrapped value) : node_(std::move(value.node)) {}

  // The constraints exclude Exact itself, which clang-tidy does not see.
  // NOLINTBEGIN(bugprone-forwarding-reference-overload)

  /// The same for one that converts to text or to Exact as well.
  template <detail::WrappedNumber Wrapper>
  requires detail::ConvertsOtherwise<Wrapper>
  explicit Exact(Wrapper&& value) : Exact(Unwrapped(std::forward<Wrapper>(value))) {}

  /// Refused, since the way through double could change the value. Convert it yourself.
  template <detail::OtherNumber Number>
  requires(!detail::WrappedNumber<Number>) explicit(detail::ClassType<std::decay_t<Number>>)
      Exact(Number&& value) = delete;

  // NOLINTEND(bugprone-forwarding-reference-overload)

  /// The value that a float, double or long double holds: for 0.1, 3602879701896397 / 2^55.
  /// Throws InputError unless finite.
  template <detail::BuiltinFloat Real>
  [[nodiscard]] static Exact from_binary(Real value) {
    return from_digits(value);
  }

  /// The parameter of this name. Throws InputError if no parameter can have the name.
  [[nodiscard]] static Exact parameter(std::string_view name);

  /// Text that parses to the same number.
  [[nodiscard]] std::string text() const;

  /// An enclosure with `digits` correct significant digits, or a narrow one around zero.
  /// Throws InputError if the number names a parameter or is not defined.
  [[nodiscard]] Enclosure enclose(int digits = 17) const;

private:
  friend struct detail::Access;
  explicit Exact(std::shared_ptr<const detail::Node> node) : node_(std::move(node)) {}
  static Exact from_signed(detail::WidestSigned value);
  static Exact from_unsigned(detail::WidestUnsigned value);
  static Exact from_float(float value);
  static Exact from_double(double value);
  static Exact from_long_double(long double value);
  static Exact from_widest_float(detail::WidestFloat value);
  static Exact from_parts(const detail::FloatParts& parts);

  template <class Real>
  static Exact from_digits(const Real& value) {
    typename detail::FloatAdapter<Real>::Buffer buffer{};
    return from_parts(detail::FloatAdapter<Real>::read(value, buffer));
  }

  template <class Number>
  static Exact from_builtin(Number value) {
    if constexpr (detail::FitsIn<Number, detail::WidestSigned>) {
      return from_signed(value);
    } else if constexpr (detail::FitsIn<Number, detail::WidestUnsigned>) {
      return from_unsigned(value);
    } else if constexpr (detail::FitsIn<Number, float>) {
      return from_float(value);
    } else if constexpr (detail::FitsIn<Number, double>) {
      return from_double(value);
    } else if constexpr (detail::FitsIn<Number, long double>) {
      return from_long_double(value);
    } else {
      return from_widest_float(value);
    }
  }

  /// A fraction is read by its parts: its own output may be rounded, or show a small integer as a
  /// character.
  template <class Rational>
  static Exact from_rational(const Rational& value) {
    if constexpr (detail::BoostRational<Rational>) {
      return '(' + part_text(value.numerator()) + ")/(" + part_text(value.denominator()) + ')';
    } else {
      return detail::streamed(value);
    }
  }

  template <class Part>
  static std::string part_text(const Part& part) {
    if constexpr (std::constructible_from<Exact, const Part&>) {
      return Exact(part).text();
    } else {
      return detail::streamed(part);
    }
  }

  std::shared_ptr<const detail::Node> node_;
};

} // namespace ecspline
