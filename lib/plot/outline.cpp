#include "plot/outline.hpp"

#include "plot/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace ecspline::detail::plot {
namespace {

using Corner = std::pair<long, long>;
using Edges = std::multimap<Corner, Corner>;

/// The edges, one cell long, that have the verdict on their left and not on their right.
Edges boundary_edges(const Tiling& tiling, PointVerdict verdict) {
  // Along each line, the changes in the count of tiles on one side less those on the other.
  std::array<std::map<Corner, long>, 2> changes;
  const auto add = [&](std::size_t axis, std::size_t line, std::size_t from, std::size_t to) {
    ++changes.at(axis)[{static_cast<long>(line), static_cast<long>(from)}];
    --changes.at(axis)[{static_cast<long>(line), static_cast<long>(to)}];
  };
  for (const Tile& tile : tiling.tiles) {
    if (tile.verdict == verdict) {
      add(0, tile.y_lower, tile.x_lower, tile.x_upper);
      add(1, tile.x_upper, tile.y_lower, tile.y_upper);
      add(0, tile.y_upper, tile.x_upper, tile.x_lower);
      add(1, tile.x_lower, tile.y_upper, tile.y_lower);
    }
  }
  Edges edges;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    long count = 0;
    long since = 0;
    for (const auto& [place, change] : changes.at(axis)) {
      for (long k = since; count != 0 && k < place.second; ++k) {
        const Corner a = axis == 0 ? Corner{k, place.first} : Corner{place.first, k};
        const Corner b = axis == 0 ? Corner{k + 1, place.first} : Corner{place.first, k + 1};
        edges.emplace(count > 0 ? a : b, count > 0 ? b : a);
      }
      count += change;
      since = place.second;
    }
  }
  return edges;
}

/// Takes one closed line out of `edges`.
Polyline take_loop(Edges& edges) {
  Polyline loop;
  for (auto next = edges.begin(); next != edges.end();) {
    const auto [from, to] = *next;
    loop.push_back({static_cast<double>(from.first), static_cast<double>(from.second)});
    edges.erase(next);
    next = edges.find(to);
  }
  return loop;
}

/// Relaxes the line like a taut string, while each point stays within half a cell of its corner. So
/// a gap of one cell between two areas never turns into an overlap.
Polyline relaxed(const Polyline& corners, Point size) {
  constexpr int rounds = 200;
  constexpr double reach = 0.48;
  constexpr std::size_t long_side = 4;
  const std::size_t n = corners.size();
  // A speck stays as it is, and so does the corner between two long sides.
  const auto is_fixed = [&](std::size_t k) {
    const auto is_straight = [&](std::size_t other) {
      return corners[other % n].x == corners[k].x || corners[other % n].y == corners[k].y;
    };
    const Point& first = corners[(k + n - long_side) % n];
    const Point& last = corners[(k + long_side) % n];
    return n < 3 * long_side || (is_straight(k + n - long_side) && is_straight(k + long_side) &&
                                 first.x != last.x && first.y != last.y);
  };
  const auto on_frame = [&](const Point& at) {
    return at.x == 0 || at.y == 0 || at.x == size.x || at.y == size.y;
  };
  std::vector<std::size_t> loose;
  for (std::size_t k = 0; k < n; ++k) {
    if (!is_fixed(k) && !on_frame(corners[k])) {
      loose.push_back(k);
    }
  }
  Polyline line = corners;
  for (int round = 0; round < rounds; ++round) {
    for (const std::size_t k : loose) {
      for (double Point::*axis : {&Point::x, &Point::y}) {
        const double mean = (line[(k + n - 1) % n].*axis + line[(k + 1) % n].*axis) / 2;
        line[k].*axis = std::clamp(mean, corners[k].*axis - reach, corners[k].*axis + reach);
      }
    }
  }
  return line;
}

/// Appends the points after `first`, up to `last`, that change the line by more than `tolerance`.
void append_needed(std::string& path, const Polyline& line, std::size_t first, std::size_t last,
                   double tolerance) {
  std::vector<std::size_t> ends{last};
  while (!ends.empty()) {
    std::size_t farthest = first;
    double distance = tolerance;
    for (std::size_t k = first + 1; k < ends.back(); ++k) {
      if (const double own = distance_to_segment(line[k], line[first], line[ends.back()]);
          own > distance) {
        distance = own;
        farthest = k;
      }
    }
    if (farthest != first) {
      ends.push_back(farthest);
      continue;
    }
    first = ends.back();
    ends.pop_back();
    path += fmt::format(" {:.2f},{:.2f}", line[first].x, line[first].y);
  }
}

} // namespace

std::string outline_path(const Tiling& tiling, PointVerdict verdict) {
  const Point size{static_cast<double>(tiling.x.size() - 1),
                   static_cast<double>(tiling.y.size() - 1)};
  const double tolerance = std::min(std::max(size.x, size.y) / 4000, 0.2);
  std::string path;
  for (Edges edges = boundary_edges(tiling, verdict); !edges.empty();) {
    const Polyline line = relaxed(take_loop(edges), size);
    path += fmt::format("M{:.2f},{:.2f}", line[0].x, line[0].y);
    append_needed(path, line, 0, line.size() / 2, tolerance);
    append_needed(path, line, line.size() / 2, line.size() - 1, tolerance);
    path += 'z';
  }
  return path;
}

} // namespace ecspline::detail::plot
