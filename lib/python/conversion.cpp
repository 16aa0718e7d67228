#include "python/conversion.hpp"

#include "number/rounding_guard.hpp"
#include "python/bindings.hpp"
#include "python/float_set.hpp"
#include "python/unlocked.hpp"

namespace ecspline::python {
namespace {

/// A fault names its place in the argument `key`, which has rows unless `columns` is 0.
template <class Item>
Numbers exact_numbers(std::span<const Item> items, const std::string& key, std::size_t columns) {
  return unlocked([&](const Monitor& monitor) {
    Numbers numbers;
    numbers.items.reserve(items.size());
    try {
      for (const Item& item : items) {
        stop_if_cancelled(monitor);
        numbers.items.emplace_back(item);
      }
    } catch (const InputError& error) {
      const std::size_t index = numbers.items.size() / std::max<std::size_t>(columns, 1);
      throw InputError(error.cause(), {.key = key + '[' + std::to_string(index) + ']'});
    }
    return numbers;
  });
}

template <class Item>
std::vector<std::vector<Item>> in_rows(const std::vector<Item>& items, std::size_t columns) {
  if (items.empty()) {
    return {};
  }
  if (columns == 0 || items.size() % columns != 0) {
    throw InputError("the numbers do not fill their rows");
  }
  std::vector<std::vector<Item>> rows;
  rows.reserve(items.size() / columns);
  for (std::size_t start = 0; start < items.size(); start += columns) {
    rows.emplace_back(&items[start], &items[start] + columns);
  }
  return rows;
}

/// For a `with` block of Python.
struct DefaultFloats {
  std::optional<detail::RoundingGuard> guard;
};

} // namespace

ExactRows Numbers::rows(std::size_t columns) const {
  return in_rows(items, columns);
}

ExactGrid Numbers::grid(std::size_t columns, std::size_t coordinates) const {
  return in_rows(rows(coordinates), columns);
}

void append_doubles(const ExactRows& rows, std::vector<double>& doubles, const Monitor& monitor) {
  for (const std::vector<Exact>& row : rows) {
    stop_if_cancelled(monitor);
    for (const Exact& number : row) {
      doubles.push_back(number.enclose(digits_for_doubles).approx());
    }
  }
}

py::str readable(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "backslashreplace");
}

Side side_named(const std::string& name) {
  return named(name, {Side::automatic, Side::left, Side::right});
}

Family family_named(const std::string& name) {
  return named(name, {Family::basis, Family::transition, Family::weights, Family::canonical});
}

void bind_numbers(py::module_& module) {
  const py::class_<Numbers> numbers(module, "Numbers");
  py::class_<DefaultFloats>(module, "DefaultFloats")
      .def(py::init())
      .def("__enter__", [](DefaultFloats& block) { block.guard.emplace(); })
      .def("__exit__", [](DefaultFloats& block, const py::args&) { block.guard.reset(); });
  py::class_<FloatSet>(module, "FloatSet")
      .def(py::init(
          [](const py::buffer& members) { return FloatSet(Array<const double>(members).items()); }))
      .def("find", [](const FloatSet& set, const py::buffer& x) {
        const Array<const double> points(x);
        return packed(unlocked([&] { return set.find(points.items()); }));
      });
  module.def("parse_numbers",
             [](const std::vector<std::string>& texts, const std::string& key,
                std::size_t columns) { return exact_numbers<std::string>(texts, key, columns); });
  module.def("read_doubles",
             [](const py::buffer& array, const std::string& key, std::size_t columns) {
               return exact_numbers(Array<const double>(array).items(), key, columns);
             });
  module.def("long_double_text", [](const py::buffer& array) {
    const Array<const long double> values(array);
    return values.items().size() == 1 ? Exact(values.items()[0])
                                      : throw InputError("expected one number");
  });
  module.def("canonical_text", [](const Exact& number) { return number; });
  module.def("parameter_text", [](const std::string& name) { return Exact::parameter(name); });
  module.def("enclose", [](const Exact& number, int digits) {
    return unlocked([&] { return number.enclose(digits); });
  });
}

} // namespace ecspline::python
