#include "cli/points.hpp"

#include <ecspline/table.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

namespace ecspline::cli {
namespace {

/// The points of a space.
class LineDomain {
public:
  using Point = Location;
  static constexpr std::size_t columns = 1;

  explicit LineDomain(Basis basis)
      : basis_(std::move(basis)), names_(basis_.space().parameter_names()),
        from_(basis_.space().knot(0)), to_(basis_.space().knot(basis_.space().interval_count())) {}

  [[nodiscard]] Point parsed(const std::string& text) const {
    return basis_.locate(parse_exact("--at", text, names_));
  }

  [[nodiscard]] Point in_row(const TableReader& table, const TableRow& row,
                             std::size_t column = 0) const {
    try {
      return basis_.locate(row.values[column]);
    } catch (const InputError& error) {
      throw InputError(error.cause(), table.place(row, column));
    } catch (const UndecidedError& error) {
      throw UndecidedError(InputError(error.what(), table.place(row, column)).what());
    }
  }

  [[nodiscard]] Point sample(std::size_t count, std::size_t index) const {
    const Exact x = evenly_spaced_point(from_, to_, count, index);
    return {.x = x, .unwrapped = x};
  }

private:
  Basis basis_;
  std::vector<std::string> names_;
  Exact from_;
  Exact to_;
};

/// The points of a surface.
struct PlaneDomain {
  using Point = SurfacePoint;
  static constexpr std::size_t columns = 2;

  LineDomain u;
  LineDomain v;

  [[nodiscard]] Point parsed(const std::string& text) const {
    const std::pair<std::string, std::string> parts = split_pair("--at", text, ':', "U:V");
    return {for_option("--at, in u", [&] { return u.parsed(parts.first); }),
            for_option("--at, in v", [&] { return v.parsed(parts.second); })};
  }

  [[nodiscard]] Point in_row(const TableReader& table, const TableRow& row) const {
    const std::size_t of_u = table.column("u") == 1U || table.column("v") == 0U ? 1 : 0;
    return {u.in_row(table, row, of_u), v.in_row(table, row, 1 - of_u)};
  }
};

/// `point(k)` for each k below `count`.
template <class Make>
auto indexed_points(std::size_t count, Make point) {
  return PointSource<decltype(point(0))>{
      [count, point = std::move(point), next = std::size_t{0}]() mutable {
        return next < count ? std::optional(point(next++)) : std::nullopt;
      },
      count};
}

template <class Domain>
auto listed_points(const Arguments& arguments, const Domain& domain) {
  std::vector<typename Domain::Point> points;
  for (const std::string& text : arguments.items("--at")) {
    points.push_back(for_option("--at", [&] { return domain.parsed(text); }));
  }
  const std::size_t count = points.size();
  return indexed_points(count, [points = std::move(points)](std::size_t k) { return points[k]; });
}

Points sampled_points(const Arguments& arguments, const LineDomain& domain) {
  const auto count = static_cast<std::size_t>(arguments.integer("--samples", {2, max_samples}, 0));
  return indexed_points(count, [=](std::size_t k) { return domain.sample(count, k); });
}

PointSource<SurfacePoint> sampled_points(const Arguments& arguments, const PlaneDomain& domain) {
  const std::array<std::size_t, 2> counts = sample_counts(arguments);
  if (counts[0] > max_samples / counts[1]) {
    throw usage_error("--samples", fmt::format("a grid of {} by {} is past the limit of {} points",
                                               counts[0], counts[1], max_samples));
  }
  return indexed_points(counts[0] * counts[1], [=](std::size_t k) {
    return SurfacePoint{domain.u.sample(counts[0], k / counts[1]),
                        domain.v.sample(counts[1], k % counts[1])};
  });
}

template <class Domain>
PointSource<typename Domain::Point> tabled_points(const std::string& path, const Domain& domain) {
  const TableOptions options{.min_columns = Domain::columns, .max_columns = Domain::columns};
  const auto table = path == "-" ? std::make_shared<TableReader>(std::cin, "<stdin>", options)
                                 : std::make_shared<TableReader>(path, options);
  return {[table, domain] {
    const std::optional<TableRow> row = table->next();
    return row ? std::optional(domain.in_row(*table, *row)) : std::nullopt;
  }};
}

/// /dev/stdin and /dev/fd/3 may lead to a regular file, and yet share its position.
bool can_be_read_twice(const std::string& path) {
  std::error_code unknown;
  return path != "-" && !path.starts_with("/dev/") &&
         std::filesystem::is_regular_file(path, unknown);
}

template <class Domain>
PointSource<typename Domain::Point> points_in(const Arguments& arguments, const Domain& domain) {
  if (!arguments.has("--at-file")) {
    return arguments.has("--at") ? listed_points(arguments, domain)
                                 : sampled_points(arguments, domain);
  }
  const std::string path = arguments.text("--at-file");
  std::size_t count = 0;
  if (can_be_read_twice(path)) {
    for (const auto trial = tabled_points(path, domain); trial.next();) {
      ++count;
    }
  }
  return {tabled_points(path, domain).next, count};
}

} // namespace

void require_one_source_of_points(const Arguments& arguments) {
  if (arguments.count({"--at", "--samples", "--at-file"}) != 1) {
    throw InputError("give the points with either --at X,Y,..., --samples N or --at-file TABLE");
  }
  if (arguments.text("--at-file") == "-" && arguments.text("FILE") == "-") {
    throw usage_error("--at-file", "standard input cannot hold both the space and the points");
  }
}

Side side_named(const std::string& name) {
  return parse_choice("--side", name, {"left", "right"}) == "left" ? Side::left : Side::right;
}

Side side_asked(const Arguments& arguments) {
  return arguments.has("--side") ? side_named(arguments.text("--side")) : Side::automatic;
}

Points points_asked(const Arguments& arguments, const Basis& domain) {
  return points_in(arguments, LineDomain(domain));
}

PointSource<SurfacePoint> points_asked(const Arguments& arguments, const Surface& surface) {
  return points_in(arguments, PlaneDomain{LineDomain(surface.basis(Direction::u)),
                                          LineDomain(surface.basis(Direction::v))});
}

std::array<std::string, 2> per_direction(std::string_view option, std::string_view text) {
  const std::vector<std::string> parts =
      split(text, text.find(':') == std::string_view::npos ? ',' : ':');
  if (parts.size() > 2) {
    throw usage_error(option,
                      fmt::format("expected a value for u and one for v, but got '{}'", text));
  }
  return {parts.front(), parts.back()};
}

std::array<std::size_t, 2> sample_counts(const Arguments& arguments) {
  if (!arguments.has("--samples")) {
    return {};
  }
  std::string text = arguments.text("--samples");
  std::ranges::replace(text, 'x', ',');
  const auto count = [](const std::string& part) {
    return static_cast<std::size_t>(parse_integer("--samples", part, {2, max_samples}));
  };
  const auto [in_u, in_v] = per_direction("--samples", text);
  return {count(in_u), count(in_v)};
}

} // namespace ecspline::cli
