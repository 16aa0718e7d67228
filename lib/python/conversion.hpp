#pragma once

#include <ecspline/ecspline.hpp>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <initializer_list>
#include <span>
#include <sstream>
#include <string>
#include <vector>

// How values cross. An Exact is its text, an Enclosure is a tuple, and an enum is its name. Arrays
// use the buffer protocol, so that the extension is not tied to a version of NumPy.

namespace pybind11::detail {

template <>
struct type_caster<ecspline::Exact> {
  PYBIND11_TYPE_CASTER(ecspline::Exact, const_name("str"));

  bool load(handle source, bool /*convert*/) {
    value = ecspline::Exact(source.cast<std::string>());
    return true;
  }
  static handle cast(const ecspline::Exact& number, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return str(number.text()).release();
  }
};

template <>
struct type_caster<ecspline::Enclosure> {
  static constexpr auto name = const_name("tuple[str, str, float]");

  static handle cast(const ecspline::Enclosure& number, return_value_policy /*policy*/,
                     handle /*parent*/) {
    return pybind11::make_tuple(number.lower(), number.upper(), number.approx()).release();
  }
};

} // namespace pybind11::detail

namespace ecspline::python {

namespace py = pybind11;

/// Exact numbers that stay on this side.
struct Numbers {
  std::vector<Exact> items;

  /// Throws InputError unless they fill rows of that length.
  [[nodiscard]] ExactRows rows(std::size_t columns) const;
  /// The same for rows of `columns` points.
  [[nodiscard]] ExactGrid grid(std::size_t columns, std::size_t coordinates) const;
};

/// The items of a C-contiguous array. Make and destroy it with the GIL.
template <class Item>
class Array {
public:
  explicit Array(const py::buffer& array) : view_(array.request(!std::is_const_v<Item>)) {
    if (view_.itemsize != sizeof(Item) || PyBuffer_IsContiguous(view_.view(), 'C') == 0) {
      throw InputError("an array has the wrong layout");
    }
  }

  [[nodiscard]] std::span<Item> items() const {
    return {static_cast<Item*>(view_.ptr), static_cast<std::size_t>(view_.size)};
  }

private:
  py::buffer_info view_;
};

/// For numpy.frombuffer.
template <class Item>
py::bytearray packed(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

/// Enough that the midpoint of an enclosure rounds to the double that is nearest to the number.
inline constexpr int digits_for_doubles = 40;

/// The nearest doubles, row by row.
void append_doubles(const ExactRows& rows, std::vector<double>& doubles, const Monitor& monitor);

/// Bytes that are not UTF-8, as a file's name may have, are escaped.
[[nodiscard]] py::str readable(const std::string& text);

template <class Enum>
std::string name_of(Enum value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

template <class Enum>
Enum named(const std::string& name, std::initializer_list<Enum> values) {
  for (const Enum value : values) {
    if (name_of(value) == name) {
      return value;
    }
  }
  throw InputError("there is no choice '" + name + "'");
}

[[nodiscard]] Side side_named(const std::string& name);
[[nodiscard]] Family family_named(const std::string& name);

} // namespace ecspline::python
