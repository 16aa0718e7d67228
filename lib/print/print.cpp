#include <ecspline/print.hpp>

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

template <class T>
std::string shown(const T& value) {
  if constexpr (Printable<T>) {
    return printed(value);
  } else if constexpr (std::same_as<T, std::string>) {
    return '"' + value + '"';
  } else if constexpr (requires { value.second; }) {
    return fmt::format("{}: {}", value.first, shown(value.second));
  } else if constexpr (requires { value.begin(); }) {
    std::string text;
    for (const auto& item : value) {
      text += (text.empty() ? "" : ", ") + shown(item);
    }
    return '{' + text + '}';
  } else {
    return fmt::to_string(value);
  }
}

/// "name: value", or nothing for a value that is empty.
struct Member {
  template <class T>
  Member(std::string_view name, const T& value) {
    if constexpr (requires { value.has_value(); }) {
      text = value ? Member(name, *value).text : "";
    } else if constexpr (requires { value.empty(); }) {
      text = value.empty() ? "" : fmt::format("{}: {}", name, shown(value));
    } else {
      text = fmt::format("{}: {}", name, shown(value));
    }
  }

  std::string text;
};

std::string members(std::initializer_list<Member> all) {
  std::string text;
  for (const Member& member : all) {
    text += (text.empty() || member.text.empty() ? "" : ", ") + member.text;
  }
  return '{' + text + '}';
}

} // namespace

std::string printed(const Arithmetic& arithmetic) {
  return std::string(to_string(arithmetic));
}

std::string printed(const Direction& direction) {
  return direction == Direction::u ? "u" : "v";
}

std::string printed(const EndKind& kind) {
  return std::string(to_string(kind));
}

std::string printed(const Ends& ends) {
  return ends == Ends::natural ? "natural" : ends == Ends::closed ? "closed" : "not_a_knot";
}

std::string printed(const Family& family) {
  return family == Family::basis        ? "basis"
         : family == Family::transition ? "transition"
         : family == Family::weights    ? "weights"
                                        : "canonical";
}

std::string printed(const Interior& interior) {
  return std::string(to_string(interior));
}

std::string printed(const Method& method) {
  return std::string(to_string(method));
}

std::string printed(const Parametrization& rule) {
  return rule == Parametrization::chord         ? "chord"
         : rule == Parametrization::centripetal ? "centripetal"
                                                : "uniform";
}

std::string printed(const PointVerdict& verdict) {
  return std::string(to_string(verdict));
}

std::string printed(const ReasonKind& kind) {
  return std::string(to_string(kind));
}

std::string printed(const Side& side) {
  return side == Side::left ? "left" : side == Side::right ? "right" : "automatic";
}

std::string printed(const Verdict& verdict) {
  return std::string(to_string(verdict));
}

std::string printed(const AllRanges& all) {
  return members({{"ranges", all.ranges}, {"unknown", all.unknown}});
}

std::string printed(const Basis& basis) {
  const Space& space = basis.space();
  return fmt::format("basis of dimension {} on [{}, {}]", space.dimension(), space.knot(0).text(),
                     space.knot(space.interval_count()).text());
}

std::string printed(const CheckResult& result) {
  return printed(result.verdict) + (result.reason ? ": " + result.reason->message : "");
}

std::string printed(const CriticalLengths& lengths) {
  return members({{"design", lengths.design}, {"ec", lengths.ec}});
}

std::string printed(const Curve& curve) {
  return fmt::format("curve of dimension {} in a {}", curve.coordinate_count(),
                     printed(curve.basis()));
}

std::string printed(const Enclosure& enclosure) {
  return fmt::format("[{}, {}]", enclosure.lower(), enclosure.upper());
}

std::string printed(const Exact& exact) {
  return exact.text();
}

std::string printed(const Fit& fit) {
  return members({{"points", fit.space.points()}, {"max_error", fit.max_error}});
}

std::string printed(const Formula& formula) {
  return formula.text();
}

std::string printed(const LevelCoefficients& level) {
  return members({{"bernstein", level.bernstein}, {"differences", level.differences}});
}

std::string printed(const LocalValues& local) {
  return members({{"first", local.first}, {"values", local.values}});
}

std::string printed(const Location& location) {
  return members({{"x", location.x}, {"interval", location.interval}});
}

std::string printed(const Mesh& mesh) {
  return fmt::format("mesh of {} vertices and {} triangles", mesh.points.size(),
                     mesh.triangles.size());
}

std::string printed(const Place& place) {
  return members({{"file", place.file},
                  {"line", place.line > 0 ? std::optional(place.line) : std::nullopt},
                  {"key", place.key}});
}

std::string printed(const Range& range) {
  return members({{"min", range.min}, {"max", range.max}, {"interior", range.interior}});
}

std::string printed(const RangeEnd& end) {
  if (end.kind == EndKind::unbounded) {
    return printed(end.kind);
  }
  return printed(end.kind) +
         (end.exact ? " at " + *end.exact : fmt::format(" in [{}, {}]", end.lower, end.upper));
}

std::string printed(const Reason& reason) {
  return reason.message;
}

std::string printed(const Region& region) {
  return members({{region.x_parameter, region.x},
                  {region.y_parameter, region.y},
                  {"verdicts", region.verdicts}});
}

std::string printed(const RegionAxis& axis) {
  return fmt::format("{} from {} to {}", axis.parameter, axis.from.text(), axis.to.text());
}

std::string printed(const Space& space) {
  return space.to_text();
}

std::string printed(const SpaceDefinition& definition) {
  return members({{"knots", definition.knots},
                  {"sections", definition.sections},
                  {"multiplicities", definition.multiplicities},
                  {"smoothness", definition.smoothness},
                  {"closed", definition.closed},
                  {"parameters", definition.parameters},
                  {"connections", definition.connections},
                  {"default_connection", definition.default_connection},
                  {"points", definition.points}});
}

std::string printed(const SparseMatrix& matrix) {
  return fmt::format("{} by {} matrix with {} entries", matrix.rows, matrix.columns,
                     matrix.entries.size());
}

std::string printed(const Surface& surface) {
  return surface.to_text();
}

std::string printed(const SurfaceCheck& result) {
  return members({{"verdict", result.verdict}, {"u", result.u}, {"v", result.v}});
}

std::string printed(const SurfaceFit& fit) {
  return members({{"points", fit.surface.points()}, {"max_error", fit.max_error}});
}

std::string printed(const Sweep& sweep) {
  return members(
      {{"certified", sweep.certified.verdict}, {"range", sweep.range}, {"rows", sweep.rows}});
}

std::string printed(const SweepRow& row) {
  return members({{"bits", row.bits},
                  {"plain", row.plain},
                  {"agrees", row.agrees},
                  {"intervals", row.intervals},
                  {"smallest_entry", row.smallest_entry},
                  {"bits_lost", row.bits_lost},
                  {"min", row.min},
                  {"max", row.max}});
}

std::string printed(const SweepThreshold& threshold) {
  return members({{"plain", threshold.plain},
                  {"error", threshold.error},
                  {"bracket", threshold.bracket},
                  {"width", threshold.width}});
}

} // namespace ecspline::detail
