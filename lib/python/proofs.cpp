#include "python/bindings.hpp"
#include "python/conversion.hpp"
#include "python/unlocked.hpp"

// Each result becomes a dict, whose keys are the fields of its class in the package.

namespace ecspline::python {
namespace {

using namespace py::literals;

py::dict fields(const Reason& reason) {
  return py::dict("kind"_a = to_string(reason.kind), "message"_a = readable(reason.message),
                  "quantity"_a = reason.quantity, "value"_a = reason.value,
                  "interval"_a = reason.interval, "level"_a = reason.level, "row"_a = reason.row,
                  "column"_a = reason.column, "function"_a = reason.function);
}

py::dict fields(const RangeEnd& end) {
  return py::dict("kind"_a = to_string(end.kind), "lower"_a = end.lower, "upper"_a = end.upper,
                  "exact"_a = end.exact, "closed_form"_a = end.closed_form,
                  "message"_a = readable(end.message));
}

py::dict fields(const Range& range) {
  return py::dict("min"_a = fields(range.min), "max"_a = fields(range.max),
                  "interior"_a = to_string(range.interior),
                  "sampled_fraction"_a = range.sampled_fraction, "start"_a = range.start,
                  "sampled"_a = range.sampled);
}

py::dict fields(const SweepThreshold& threshold) {
  return py::dict("plain"_a = threshold.plain, "error"_a = threshold.error,
                  "bracket"_a = threshold.bracket, "width"_a = threshold.width);
}

template <class Result>
py::object fields_or_none(const std::optional<Result>& result) {
  return result ? py::object(fields(*result)) : py::none();
}

py::dict fields(const CheckResult& result) {
  return py::dict("verdict"_a = to_string(result.verdict),
                  "arithmetic"_a = to_string(result.arithmetic), "bits"_a = result.bits,
                  "method"_a = to_string(result.method),
                  "reason"_a = fields_or_none(result.reason));
}

py::dict sweep_fields(const Sweep& result) {
  py::list rows;
  for (const SweepRow& row : result.rows) {
    rows.append(py::dict("bits"_a = row.bits, "plain"_a = to_string(row.plain),
                         "agrees"_a = row.agrees, "intervals"_a = to_string(row.intervals),
                         "smallest_entry"_a = row.smallest_entry, "bits_lost"_a = row.bits_lost,
                         "min"_a = fields_or_none(row.min), "max"_a = fields_or_none(row.max),
                         "plain_seconds"_a = row.plain_seconds,
                         "interval_seconds"_a = row.interval_seconds, "seconds"_a = row.seconds));
  }
  return py::dict("certified"_a = fields(result.certified),
                  "range"_a = fields_or_none(result.range), "rows"_a = rows);
}

template <class Subject>
auto checked(const Subject& subject, const std::string& method, int max_bits, double effort) {
  const Method chosen =
      named(method, {Method::automatic, Method::levels, Method::crossings, Method::both});
  return unlocked([&](const Monitor& monitor) {
    return check(subject, {max_bits, monitor, chosen, effort});
  });
}

py::dict run_check(const Space& space, const std::string& method, int max_bits, double effort) {
  return fields(checked(space, method, max_bits, effort));
}

py::tuple run_surface_check(const Surface& surface, const std::string& method, int max_bits,
                            double effort) {
  const SurfaceCheck result = checked(surface, method, max_bits, effort);
  return py::make_tuple(to_string(result.verdict), fields(result.u), fields(result.v));
}

py::object run_range(const Space& space, const std::string& parameter,
                     const std::optional<Exact>& from, const std::optional<Exact>& to, int digits,
                     double effort) {
  return fields_or_none(unlocked([&](const Monitor& monitor) {
    std::optional<Range> range = find_range(space, parameter, {from, to, digits, monitor, effort});
    if (range) {
      add_closed_forms(space, parameter, {&*range, 1}, monitor);
    }
    return range;
  }));
}

py::object run_surface_range(const Surface& surface, const std::string& parameter,
                             const std::optional<Exact>& from, const std::optional<Exact>& to,
                             int digits, double effort) {
  return fields_or_none(unlocked([&](const Monitor& monitor) {
    auto range = find_surface_range(surface, parameter, {from, to, digits, monitor, effort});
    if (range) {
      add_closed_forms(surface, parameter, {&*range, 1}, monitor);
    }
    return range;
  }));
}

template <class Subject>
py::tuple run_all_ranges(const Subject& subject, const std::string& parameter, const Exact& from,
                         const Exact& to, int digits, double effort) {
  const AllRanges all = unlocked([&](const Monitor& monitor) {
    AllRanges found = find_all_ranges(subject, parameter, {from, to, digits, monitor, effort});
    add_closed_forms(subject, parameter, found.ranges, monitor);
    return found;
  });
  py::list ranges;
  for (const Range& range : all.ranges) {
    ranges.append(fields(range));
  }
  return py::make_tuple(ranges, all.unknown);
}

py::dict run_critical_lengths(const std::string& generators, const Exact& from, int digits,
                              double effort, const std::map<std::string, Exact>& parameters) {
  const CriticalLengths lengths = unlocked([&](const Monitor& monitor) {
    return critical_lengths(generators, {from, digits, monitor, effort, parameters});
  });
  return py::dict("design"_a = fields_or_none(lengths.design), "ec"_a = fields(lengths.ec));
}

py::tuple run_region(const Space& space, const std::string& x, const Exact& x_from,
                     const Exact& x_to, const std::string& y, const Exact& y_from,
                     const Exact& y_to, std::size_t grid, std::size_t threads, int max_bits,
                     double effort) {
  const Region region = unlocked([&](const Monitor& monitor) {
    return map_region(space, {x, x_from, x_to}, {y, y_from, y_to},
                      {grid, threads, max_bits, monitor, effort});
  });
  return py::make_tuple(region.x, region.y, packed(region.verdicts));
}

} // namespace

py::dict check_fields(const CheckResult& result) {
  return fields(result);
}

void bind_proofs(py::module_& module) {
  py::class_<Sweep>(module, "Sweep").def("fields", sweep_fields);
  module.attr("point_verdicts") =
      py::make_tuple(to_string(PointVerdict{0}), to_string(PointVerdict{1}),
                     to_string(PointVerdict{2}), to_string(PointVerdict{3}));
  module.def("check", run_check);
  module.def("check_surface", run_surface_check);
  module.def("find_range", run_range);
  module.def("find_range", run_surface_range);
  module.def("find_all_ranges", run_all_ranges<Space>);
  module.def("find_all_ranges", run_all_ranges<Surface>);
  module.def("critical_lengths", run_critical_lengths);
  module.def("map_region", run_region);
  module.def("sweep", [](const Space& space, const std::vector<int>& bits,
                         const std::optional<std::string>& parameter, int max_bits, double effort) {
    return unlocked([&](const Monitor& monitor) {
      return sweep(space, {bits, parameter, max_bits, monitor, effort});
    });
  });
}

} // namespace ecspline::python
