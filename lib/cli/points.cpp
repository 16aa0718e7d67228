#include "cli/points.hpp"

#include <ecspline/table.hpp>

#include <filesystem>
#include <iostream>

namespace ecspline::cli {
namespace {

constexpr int max_samples = 10'000'000;

Points listed_points(const Arguments& arguments, const Basis& domain) {
  const std::vector<std::string> names = domain.space().parameter_names();
  std::vector<Location> points;
  for (const std::string& list : arguments.all("--at")) {
    for (const std::string& text : split(list, ',')) {
      points.push_back(
          for_option("--at", [&] { return domain.locate(parse_exact("--at", text, names)); }));
    }
  }
  const std::size_t count = points.size();
  return {[points = std::move(points), next = std::size_t{0}]() mutable {
            return next < points.size() ? std::optional(points[next++]) : std::nullopt;
          },
          count};
}

Points sampled_points(const Arguments& arguments, const Basis& domain) {
  const auto count = static_cast<std::size_t>(arguments.integer("--samples", {2, max_samples}, 0));
  const Space& space = domain.space();
  return {[count, from = space.knot(0), to = space.knot(space.interval_count()),
           next = std::size_t{0}]() mutable -> std::optional<Location> {
            if (next == count) {
              return std::nullopt;
            }
            const Exact x = evenly_spaced_point(from, to, count, next++);
            return Location{.x = x, .unwrapped = x};
          },
          count};
}

Points tabled_points(const std::string& path, const Basis& domain) {
  const TableOptions options{.max_columns = 1};
  const auto table = path == "-" ? std::make_shared<TableReader>(std::cin, "<stdin>", options)
                                 : std::make_shared<TableReader>(path, options);
  return {[table, domain]() -> std::optional<Location> {
    const std::optional<TableRow> row = table->next();
    if (!row) {
      return std::nullopt;
    }
    try {
      return domain.locate(row->values.front());
    } catch (const InputError& error) {
      throw InputError(error.cause(), table->place(*row, 0));
    } catch (const UndecidedError& error) {
      throw UndecidedError(InputError(error.what(), table->place(*row, 0)).what());
    }
  }};
}

/// /dev/stdin and /dev/fd/3 may lead to a regular file, and yet share its position.
bool can_be_read_twice(const std::string& path) {
  std::error_code unknown;
  return path != "-" && !path.starts_with("/dev/") &&
         std::filesystem::is_regular_file(path, unknown);
}

} // namespace

void require_one_source_of_points(const Arguments& arguments) {
  int sources = 0;
  for (const char* option : {"--at", "--samples", "--at-file"}) {
    sources += arguments.has(option) ? 1 : 0;
  }
  if (sources != 1) {
    throw InputError("give the points with either --at X,Y,..., --samples N or --at-file TABLE");
  }
  if (arguments.text("--at-file") == "-" && arguments.text("FILE") == "-") {
    throw usage_error("--at-file", "standard input cannot hold both the space and the points");
  }
}

Side side_asked(const Arguments& arguments) {
  if (!arguments.has("--side")) {
    return Side::automatic;
  }
  return arguments.choice("--side", {"left", "right"}) == "left" ? Side::left : Side::right;
}

Points points_asked(const Arguments& arguments, const Basis& domain) {
  if (!arguments.has("--at-file")) {
    return arguments.has("--at") ? listed_points(arguments, domain)
                                 : sampled_points(arguments, domain);
  }
  const std::string path = arguments.text("--at-file");
  std::size_t count = 0;
  if (can_be_read_twice(path)) {
    for (const Points trial = tabled_points(path, domain); trial.next();) {
      ++count;
    }
  }
  return {tabled_points(path, domain).next, count};
}

} // namespace ecspline::cli
