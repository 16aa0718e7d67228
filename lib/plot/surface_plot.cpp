#include "number/float_guard.hpp"
#include "plot/depth_map.hpp"
#include "plot/polygon.hpp"
#include "plot/subject.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>

namespace ecspline {
namespace detail::plot {
namespace {

using Triple = std::array<double, 3>;

constexpr std::size_t most_surface_samples = 500;
/// In a direction with more intervals, the lines of the knots would hide the shading.
constexpr std::size_t most_knot_lines = 40;
constexpr Style knot_line_style{.colour = "#123", .width = 0.8};
constexpr Style net_style{.colour = "#444", .width = 0.8};

double dot(const Triple& a, const Triple& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

std::array<Extent, 3> box_of(const std::vector<Triple>& points) {
  std::array<Extent, 3> box;
  for (const Triple& point : points) {
    for (std::size_t c = 0; c < 3; ++c) {
      box[c].include(point[c]);
    }
  }
  return box;
}

/// An orthographic view of a box, which it moves to the origin and brings to a size of 1.
class Camera {
public:
  /// The axes of a graph have different units, so each is scaled by itself.
  Camera(const std::array<Extent, 3>& box, bool is_graph, const ViewAngles& angles) {
    const double around = std::fmod(angles.azimuth, 360) * std::numbers::pi / 180;
    const double above = angles.elevation * std::numbers::pi / 180;
    right_ = {-std::sin(around), std::cos(around), 0};
    up_ = {-std::sin(above) * std::cos(around), -std::sin(above) * std::sin(around),
           std::cos(above)};
    towards_ = {std::cos(above) * std::cos(around), std::cos(above) * std::sin(around),
                std::sin(above)};
    const double largest = std::max({box[0].span(), box[1].span(), box[2].span()});
    for (std::size_t c = 0; c < 3; ++c) {
      centre_[c] = std::midpoint(box[c].low, box[c].high);
      // The padding keeps the rounding errors of a level graph from filling the picture.
      units_[c] = !is_graph ? largest : c == 2 ? 2 * box[c].padded(0).span() : box[c].span();
    }
  }

  [[nodiscard]] Seen see(Triple point) const {
    for (std::size_t c = 0; c < 3; ++c) {
      point[c] = (point[c] - centre_[c]) / units_[c];
    }
    return {{dot(point, right_), dot(point, up_)}, dot(point, towards_)};
  }

  [[nodiscard]] Point axis(std::size_t c) const { return {right_[c], up_[c]}; }

  /// From 0 to 1, in a light over the viewer's left shoulder. Both sides of a face look alike.
  [[nodiscard]] double brightness(Triple normal) const {
    std::ranges::transform(normal, units_, normal.begin(), std::multiplies());
    const double light =
        -0.35 * dot(normal, right_) + 0.45 * dot(normal, up_) + 0.82 * dot(normal, towards_);
    const double size = std::hypot(normal[0], normal[1], normal[2]);
    const double cosine = size > 0 ? light / size : 0;
    return std::clamp(0.5 + (dot(normal, towards_) < 0 ? -cosine : cosine) / 2, 0.0, 1.0);
  }

private:
  Triple right_{};
  Triple up_{};
  Triple towards_{};
  Triple centre_{};
  Triple units_{};
};

std::string shaded_colour(double brightness, bool failing) {
  const Triple dark = failing ? Triple{125, 50, 0} : Triple{0, 55, 100};
  const Triple light = failing ? Triple{250, 220, 195} : Triple{170, 215, 245};
  std::string colour = "#";
  for (std::size_t c = 0; c < 3; ++c) {
    colour +=
        fmt::format("{:02x}", std::lround(std::lerp(dark[c], light[c], std::pow(brightness, 3))));
  }
  return colour;
}

/// The control points in space. A closed direction repeats points, so that its polygon closes.
std::vector<std::vector<Triple>> drawn_net(const Surface& surface) {
  const bool is_graph = surface.coordinate_count() == 1;
  const auto abscissae = [&](Direction direction) {
    const Space space = surface.space(direction);
    return is_graph ? control_abscissae(space, 0)
                    : std::vector<double>(space.dimension() + (space.closed() ? 1 : 0));
  };
  const std::vector<double> in_u = abscissae(Direction::u);
  const std::vector<double> in_v = abscissae(Direction::v);
  const ExactGrid exact = surface.points();
  std::vector<std::vector<Triple>> net(in_u.size());
  for (std::size_t i = 0; i < in_u.size(); ++i) {
    const std::vector<std::vector<double>> row = approximate(exact[i % exact.size()]);
    for (std::size_t j = 0; j < in_v.size(); ++j) {
      const std::vector<double>& p = row[j % row.size()];
      net[i].push_back(is_graph ? Triple{in_u[i], in_v[j], p[0]}
                                : Triple{p[0], p[1], p.size() == 3 ? p[2] : 0});
    }
  }
  return net;
}

class SurfaceFigure {
public:
  SurfaceFigure(const Surface& surface, const SurfacePlotOptions& options)
      : coordinates_(surface.coordinate_count()),
        mesh_(approx_mesh(surface, {.samples_u = options.samples_u,
                                    .samples_v = options.samples_v,
                                    .monitor = options.monitor})),
        directions_{Subject(surface.space(Direction::u), "u", {}, options.monitor),
                    Subject(surface.space(Direction::v), "v", {}, options.monitor)},
        net_(options.net ? drawn_net(surface) : std::vector<std::vector<Triple>>()),
        camera_(box_of(all_points()), coordinates_ == 1,
                options.view.value_or(coordinates_ == 2 ? ViewAngles{-90, 90} : ViewAngles{})),
        view_(fitted_view()), depths_(view_) {
    for (std::size_t t = 0; t < mesh_.triangles.size(); ++t) {
      report(options.monitor, "drawing", t, mesh_.triangles.size());
      const auto [a, b, c] = mesh_.triangles[t];
      depths_.add_triangle({seen(a), seen(b), seen(c)});
    }
  }

  [[nodiscard]] Figure build() const {
    Panel panel{.view = view_, .equal_units = true, .ticks = false};
    add_faces(panel);
    add_knot_lines(panel);
    add_net(panel);
    add_axes(panel);
    Figure figure{.description = "A spline surface",
                  .aspect = std::clamp(0.93 * panel.view.y.span() / panel.view.x.span(), 0.4, 0.8)};
    figure.panels.push_back(std::move(panel));
    add_legend(figure);
    return figure;
  }

private:
  [[nodiscard]] std::vector<Triple> all_points() const {
    std::vector<Triple> points = mesh_.points;
    for (const std::vector<Triple>& row : net_) {
      append(points, row);
    }
    return points;
  }

  [[nodiscard]] View fitted_view() const {
    View view;
    for (const Triple& point : all_points()) {
      view.include(camera_.see(point).at);
    }
    constexpr double margin = 0.05;
    return {{view.x.low - margin, view.x.high + margin},
            {view.y.low - margin, view.y.high + margin}};
  }

  [[nodiscard]] Seen seen(std::size_t vertex) const { return camera_.see(mesh_.points[vertex]); }

  [[nodiscard]] bool fails_at(std::size_t triangle) const {
    const auto [in_u, in_v] = mesh_.intervals[triangle];
    return directions_[0].fails_on(in_u) || directions_[1].fails_on(in_v);
  }

  /// From far to near, without those that are hidden.
  void add_faces(Panel& panel) const {
    std::multimap<double, Face> faces;
    for (std::size_t t = 0; t < mesh_.triangles.size(); ++t) {
      std::vector<std::size_t> vertices(mesh_.triangles[t].begin(), mesh_.triangles[t].end());
      // The two halves of a cell make one face.
      if (t + 1 < mesh_.triangles.size() && mesh_.intervals[t + 1] == mesh_.intervals[t] &&
          mesh_.triangles[t + 1][0] == vertices[0] && mesh_.triangles[t + 1][1] == vertices[2]) {
        vertices.push_back(mesh_.triangles[++t][2]);
      }
      std::vector<Seen> corners;
      corners.reserve(vertices.size());
      Face face;
      Triple normal{};
      double nearness = 0;
      for (const std::size_t vertex : vertices) {
        corners.push_back(seen(vertex));
        face.corners.push_back(corners.back().at);
        nearness += corners.back().nearness / static_cast<double>(vertices.size());
        std::ranges::transform(normal, mesh_.normals[vertex], normal.begin(), std::plus());
      }
      if (!depths_.hides(corners)) {
        face.colour = shaded_colour(camera_.brightness(normal), fails_at(t));
        faces.emplace(nearness, std::move(face));
      }
    }
    for (auto& [nearness, face] : faces) {
      panel.faces.push_back(std::move(face));
    }
  }

  /// The edges of one triangle only, and those between triangles of different intervals.
  void add_knot_lines(Panel& panel) const {
    const auto differ = [&](std::size_t a, std::size_t b, std::size_t d) {
      return mesh_.intervals[a][d] != mesh_.intervals[b][d] &&
             directions_[d].space().interval_count() <= most_knot_lines;
    };
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> edges;
    for (std::size_t t = 0; t < mesh_.triangles.size(); ++t) {
      for (std::size_t k = 0; k < 3; ++k) {
        const auto [known, is_new] =
            edges.emplace(std::minmax(mesh_.triangles[t][k], mesh_.triangles[t][(k + 1) % 3]), t);
        if (!is_new && !differ(t, known->second, 0) && !differ(t, known->second, 1)) {
          edges.erase(known);
        }
      }
    }
    Series lines{"knot", knot_line_style};
    Polyline hidden;
    for (const auto& [ends, triangle] : edges) {
      depths_.trace(seen(ends.first), seen(ends.second), lines.points, hidden);
    }
    panel.series.push_back(std::move(lines));
  }

  void add_net(Panel& panel) const {
    Series shown{"net", net_style};
    Series hidden{"hidden-net", {.colour = net_style.colour, .width = 0.5, .dashes = "1.5 3"}};
    Series points{"net", {.colour = net_style.colour, .width = 0, .marker = Marker::ring}};
    for (std::size_t i = 0; i < net_.size(); ++i) {
      for (std::size_t j = 0; j < net_[i].size(); ++j) {
        const Seen point = camera_.see(net_[i][j]);
        if (i > 0) {
          depths_.trace(camera_.see(net_[i - 1][j]), point, shown.points, hidden.points);
        }
        if (j > 0) {
          depths_.trace(camera_.see(net_[i][j - 1]), point, shown.points, hidden.points);
        }
        if (std::max(net_.size(), net_[i].size()) <= most_knot_lines &&
            !depths_.hides(std::array{point})) {
          points.points.push_back(point.at);
        }
      }
    }
    panel.series.insert(panel.series.end(), {hidden, shown, points});
  }

  [[nodiscard]] const char* axis_name(std::size_t c) const {
    return (coordinates_ == 1 ? std::array{"u", "v", "value"} : std::array{"x", "y", "z"})[c];
  }

  /// Their directions, in a margin on the left.
  void add_axes(Panel& panel) const {
    const double size = 0.06 * std::max(view_.x.span(), view_.y.span());
    const Point origin{view_.x.low - size, view_.y.low + 1.8 * size};
    panel.view.include({origin.x - 2 * size, origin.y + 2 * size});
    for (std::size_t c = 0; c < (coordinates_ == 2 ? 2 : 3); ++c) {
      const Point along = camera_.axis(c);
      const double shown = std::hypot(along.x, along.y);
      const auto at = [&](double part) {
        return Point{origin.x + part * size * along.x, origin.y + part * size * along.y};
      };
      if (shown > 0.1) {
        panel.series.push_back({"axis", {.colour = "#777", .width = 1}, {origin, at(1)}});
        panel.labels.push_back({at(1 + 0.4 / shown), axis_name(c)});
      }
    }
  }

  void add_legend(Figure& figure) const {
    figure.legend.push_back({"knot lines", knot_line_style});
    if (!net_.empty()) {
      figure.legend.push_back(
          {"control net", {.colour = net_style.colour, .width = 0.8, .marker = Marker::ring}});
    }
    const std::array<Extent, 3> box = box_of(mesh_.points);
    for (std::size_t c = 0; c < (coordinates_ == 2 ? 2 : 3); ++c) {
      // To a thousandth of the span, which also drops the rounding errors around 0.
      const double reach = std::max(std::abs(box[c].low), std::abs(box[c].high));
      const double span = box[c].padded(0).span();
      const int digits = 4 + static_cast<int>(std::log10(std::max(reach / span, 1.0)));
      const auto text = [&](double end) {
        return with_minus(fmt::format("{:.{}g}", std::abs(end) < span / 1e4 ? 0 : end, digits));
      };
      figure.legend.push_back(
          {fmt::format("{} from {} to {}", axis_name(c), text(box[c].low), text(box[c].high))});
    }
    add_verdict_legend(figure, directions_, false);
  }

  std::size_t coordinates_;
  Mesh mesh_;
  std::vector<Subject> directions_;
  std::vector<std::vector<Triple>> net_;
  Camera camera_;
  View view_;
  DepthMap depths_;
};

} // namespace
} // namespace detail::plot

std::string plot_surface(const Surface& surface, const SurfacePlotOptions& options) {
  const detail::FloatGuard guard;
  using namespace detail::plot;
  validate(options.figure);
  if (options.view &&
      !(std::isfinite(options.view->azimuth) && std::abs(options.view->elevation) <= 90)) {
    throw InputError("a view needs a finite azimuth, and an elevation from -90 to 90 degrees");
  }
  if (std::max(options.samples_u, options.samples_v) > most_surface_samples) {
    throw InputError(
        fmt::format("a picture takes at most {} samples in a direction", most_surface_samples));
  }
  return draw_figure(SurfaceFigure(surface, options).build(), options.figure);
}

} // namespace ecspline
