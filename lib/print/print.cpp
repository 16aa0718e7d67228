#include <ecspline/print.hpp>

#include <fmt/format.h>

namespace ecspline::detail {
namespace {

template <class T>
std::string shown(const std::vector<T>& items);
template <class Key, class T>
std::string shown(const std::map<Key, T>& items);

template <class T>
std::string shown(const T& value) {
  if constexpr (Printable<T>) {
    return printed(value);
  } else if constexpr (std::same_as<T, std::string>) {
    return '"' + value + '"';
  } else {
    return fmt::to_string(value);
  }
}

template <class T>
std::string shown(const std::vector<T>& items) {
  std::string text;
  for (const T& item : items) {
    text += (text.empty() ? "" : ", ") + shown(item);
  }
  return '{' + text + '}';
}

template <class Key, class T>
std::string shown(const std::map<Key, T>& items) {
  std::string text;
  for (const auto& [key, item] : items) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", key, shown(item));
  }
  return '{' + text + '}';
}

/// "{name: value, ...}", without the members that are empty.
class Members {
public:
  template <class T>
  Members& add(std::string_view name, const T& value) {
    if constexpr (requires { value.empty(); }) {
      if (value.empty()) {
        return *this;
      }
    }
    text_ += fmt::format("{}{}: {}", text_.empty() ? "" : ", ", name, shown(value));
    return *this;
  }

  template <class T>
  Members& add(std::string_view name, const std::optional<T>& value) {
    return value ? add(name, *value) : *this;
  }

  [[nodiscard]] std::string text() const { return '{' + text_ + '}'; }

private:
  std::string text_;
};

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
  switch (family) {
  case Family::basis:
    return "basis";
  case Family::transition:
    return "transition";
  case Family::weights:
    return "weights";
  case Family::canonical:
    break;
  }
  return "canonical";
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
  switch (side) {
  case Side::left:
    return "left";
  case Side::right:
    return "right";
  case Side::automatic:
    break;
  }
  return "automatic";
}

std::string printed(const Verdict& verdict) {
  return std::string(to_string(verdict));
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
  return Members().add("design", lengths.design).add("ec", lengths.ec).text();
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
  return Members().add("points", fit.space.points()).add("max_error", fit.max_error).text();
}

std::string printed(const Formula& formula) {
  return formula.text();
}

std::string printed(const LevelCoefficients& level) {
  return Members().add("bernstein", level.bernstein).add("differences", level.differences).text();
}

std::string printed(const LocalValues& local) {
  return Members().add("first", local.first).add("values", local.values).text();
}

std::string printed(const Location& location) {
  return Members().add("x", location.x).add("interval", location.interval).text();
}

std::string printed(const Mesh& mesh) {
  return fmt::format("mesh of {} vertices and {} triangles", mesh.points.size(),
                     mesh.triangles.size());
}

std::string printed(const Place& place) {
  return Members()
      .add("file", place.file)
      .add("line", place.line > 0 ? std::optional(place.line) : std::nullopt)
      .add("key", place.key)
      .text();
}

std::string printed(const Range& range) {
  return Members()
      .add("min", range.min)
      .add("max", range.max)
      .add("interior", range.interior)
      .text();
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
  return Members()
      .add(region.x_parameter, region.x)
      .add(region.y_parameter, region.y)
      .add("verdicts", region.verdicts)
      .text();
}

std::string printed(const RegionAxis& axis) {
  return fmt::format("{} from {} to {}", axis.parameter, axis.from.text(), axis.to.text());
}

std::string printed(const Space& space) {
  return space.to_text();
}

std::string printed(const SpaceDefinition& definition) {
  return Members()
      .add("knots", definition.knots)
      .add("sections", definition.sections)
      .add("multiplicities", definition.multiplicities)
      .add("smoothness", definition.smoothness)
      .add("closed", definition.closed)
      .add("parameters", definition.parameters)
      .add("connections", definition.connections)
      .add("default_connection", definition.default_connection)
      .add("points", definition.points)
      .text();
}

std::string printed(const SparseMatrix& matrix) {
  return fmt::format("{} by {} matrix with {} entries", matrix.rows, matrix.columns,
                     matrix.entries.size());
}

std::string printed(const Surface& surface) {
  return surface.to_text();
}

std::string printed(const SurfaceCheck& result) {
  return Members().add("verdict", result.verdict).add("u", result.u).add("v", result.v).text();
}

std::string printed(const SurfaceFit& fit) {
  return Members().add("points", fit.surface.points()).add("max_error", fit.max_error).text();
}

std::string printed(const Sweep& sweep) {
  return Members()
      .add("certified", sweep.certified.verdict)
      .add("range", sweep.range)
      .add("rows", sweep.rows)
      .text();
}

std::string printed(const SweepRow& row) {
  return Members()
      .add("bits", row.bits)
      .add("plain", row.plain)
      .add("agrees", row.agrees)
      .add("intervals", row.intervals)
      .add("smallest_entry", row.smallest_entry)
      .add("bits_lost", row.bits_lost)
      .add("min", row.min)
      .add("max", row.max)
      .text();
}

std::string printed(const SweepThreshold& threshold) {
  return Members()
      .add("plain", threshold.plain)
      .add("error", threshold.error)
      .add("bracket", threshold.bracket)
      .add("width", threshold.width)
      .text();
}

} // namespace ecspline::detail
