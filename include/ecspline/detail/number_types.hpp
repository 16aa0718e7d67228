#pragma once

#include <ecspline/detail/float_adapters.hpp>

#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

// How Exact tells number types apart. Nothing here is public API.

namespace ecspline {
class Exact;
} // namespace ecspline

namespace ecspline::detail {

// The standard's traits do not know these extensions in every mode, so they are named here.
#ifdef __SIZEOF_INT128__
__extension__ using WidestSigned = __int128;
__extension__ using WidestUnsigned = unsigned __int128;
#else
using WidestSigned = long long;
using WidestUnsigned = unsigned long long;
#endif
#ifdef __SIZEOF_FLOAT128__
__extension__ using WidestFloat = __float128;
#else
using WidestFloat = long double;
#endif

template <class T>
concept ClassType = std::is_class_v<T> || std::is_union_v<T>;

/// Braces refuse a conversion that could change a value.
template <class T, class Wider>
concept FitsIn = !ClassType<T> && requires(T value) {
  Wider{value};
};

template <class T>
concept BuiltinInteger = FitsIn<T, WidestSigned> || FitsIn<T, WidestUnsigned>;

template <class T>
concept BuiltinNumber = std::is_convertible_v<T, double> &&
    (BuiltinInteger<T> || FitsIn<T, WidestFloat>);

template <class T>
concept BoostRational = requires(const T& value) {
  value.numerator();
  value.denominator();
};

/// Boost.Multiprecision integers and rationals, without including their headers.
template <class T>
concept MultiprecisionRational = requires(const T& value) {
  value.str();
  requires std::numeric_limits<T>::is_exact;
};

template <class T>
concept RationalClass = BoostRational<T> || MultiprecisionRational<T>;

/// An expression template of Boost.Multiprecision, such as the type of `a / 3`.
template <class T>
concept BoostExpression = requires {
  typename T::tag_type;
  requires BoostFloat<typename T::result_type> || MultiprecisionRational<typename T::result_type>;
};

/// The types whose conversion to double is not known to keep their value.
template <class T>
concept OtherNumber = std::is_convertible_v<T, double> && !BuiltinNumber<std::decay_t<T>> &&
                      !RationalClass<std::decay_t<T>>;

template <class Target>
struct Accepts {
  static Target as_builtin(Target value) { return value; }
};

/// Overload resolution finds the type that a class's conversion operator returns.
template <class... Targets>
struct AcceptsAny : Accepts<Targets>... {
  using Accepts<Targets>::as_builtin...;
};

// clang-format off
using Builtins = AcceptsAny<int, unsigned, long, unsigned long, long long, unsigned long long,
#ifdef __SIZEOF_INT128__
                            WidestSigned, WidestUnsigned,
#endif
#if defined(__SIZEOF_FLOAT128__) && __LDBL_MANT_DIG__ != 113
                            WidestFloat,
#endif
                            float, double, long double>;
// clang-format on

template <class T>
concept HasOneConversion = requires(T&& value) {
  Builtins::as_builtin(std::forward<T>(value));
};

template <class T, class... Targets>
concept ConvertsToAny = (std::is_convertible_v<T, Targets> || ...);

/// With several operators, a class converts only to the types that they name. Its double is
/// taken if none of the others could hold more.
template <class T>
concept DoubleIsWidest = !ConvertsToAny<T, long, unsigned long, long long, unsigned long long,
                                        WidestSigned, WidestUnsigned, long double, WidestFloat>;

template <class T>
concept WrappedNumber = OtherNumber<T> && ClassType<std::decay_t<T>> &&
    (HasOneConversion<T> || DoubleIsWidest<T>);

/// Such a class would leave the compiler a choice between two constructors of Exact.
template <class T>
concept ConvertsOtherwise = ConvertsToAny<T, const char*, std::string, std::string_view> ||
    requires(T&& value) {
  std::forward<T>(value).operator Exact();
};

template <WrappedNumber T>
auto unwrapped(T&& value) {
  if constexpr (HasOneConversion<T>) {
    return Builtins::as_builtin(std::forward<T>(value));
  } else {
    return Accepts<double>::as_builtin(std::forward<T>(value));
  }
}

template <class T>
std::string streamed(const T& value) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << value;
  return text.str();
}

} // namespace ecspline::detail
