#include "number/float_guard.hpp"
#include "plot/data_marks.hpp"
#include "plot/polygon.hpp"
#include "plot/subject.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline {
namespace detail::plot {
namespace {

constexpr std::size_t most_panels = 6;
/// Beyond this many, markers would hide the line.
constexpr std::size_t most_markers = 80;

constexpr Style polygon_style(std::size_t points) {
  return {.colour = "#777",
          .width = 0.8,
          .marker = points > most_markers ? Marker::none : Marker::ring};
}

/// One way to look at a curve.
struct Aspect {
  Panel panel;
  Projection projection;
};

/// An origin can have too many digits for an axis, so the legend gives them.
std::string origin_name(std::size_t k) {
  return "c" + subscript(static_cast<long>(k) + 1);
}

Axis coordinate_axis(const std::vector<Exact>& origin, std::size_t k) {
  const std::string name = origin.size() == 1 ? "value" : fmt::format("coordinate {}", k + 1);
  if (origin[k].text() != "0") {
    return {name + " − " + origin_name(k)};
  }
  return {origin.size() == 2 ? "" : name};
}

std::vector<Aspect> aspects_of(const std::vector<Exact>& origin) {
  const std::size_t coordinates = origin.size();
  const auto axis = [&](std::size_t k) { return coordinate_axis(origin, k); };
  if (coordinates == 1) {
    return {{Panel{.y = axis(0)}, [](const Sample& at) { return Point{at.x, at.values[0]}; }}};
  }
  std::vector<Aspect> aspects;
  const auto add_plane = [&](std::size_t across, std::size_t up) {
    aspects.push_back(
        {Panel{.x = axis(across), .y = axis(up), .equal_units = true}, [=](const Sample& at) {
           return Point{at.values[across], at.values[up]};
         }});
  };
  for (std::size_t up = 1; up < coordinates && aspects.size() < most_panels; ++up) {
    add_plane(0, up);
  }
  if (coordinates == 3) {
    add_plane(1, 2);
    // Orthographic, turned by 30 degrees and seen from 25 degrees above.
    aspects.push_back(
        {Panel{.x = {"in space, coordinate 3 up"}, .equal_units = true, .ticks = false},
         [](const Sample& at) {
           const std::vector<double>& p = at.values;
           return Point{0.866 * p[0] + 0.5 * p[1], -0.211 * p[0] + 0.366 * p[1] + 0.906 * p[2]};
         }});
  }
  return aspects;
}

/// The curve of one space in the picture.
struct Drawing {
  Samples samples;
  /// The control points as samples, so that they are projected like the curve.
  std::vector<Sample> polygon{};
  std::vector<Extent> negative{};
};

std::vector<Sample> polygon_of(const Subject& subject, const ExactRows& exact) {
  const Space& space = subject.space();
  const auto points = approximate(exact);
  const std::vector<double> abscissae =
      points[0].size() == 1 ? control_abscissae(space, subject.domain.origin)
                            : std::vector<double>(points.size() + (space.closed() ? 1 : 0));
  // Only the points that act on the part that is drawn.
  const std::vector<Piece>& pieces = subject.domain.pieces;
  std::size_t first = subject.basis.first_function(pieces.front().interval);
  std::size_t count = space.section_dimension(pieces.front().interval);
  for (std::size_t k = 1; k < pieces.size(); ++k) {
    count += started_at(space, pieces[k].interval);
  }
  if (pieces.size() == space.interval_count()) {
    first = 0;
    count = abscissae.size();
  }
  std::vector<Sample> polygon;
  for (std::size_t k = first; k < first + count; ++k) {
    polygon.push_back({abscissae[k % abscissae.size()], 0, points[k % points.size()]});
  }
  return polygon;
}

Polyline projected(const std::vector<Sample>& samples, const Projection& projection) {
  Polyline line(samples.size());
  std::transform(samples.begin(), samples.end(), line.begin(), projection);
  return line;
}

class CurveFigure {
public:
  CurveFigure(const Space& space, const PlotOptions& options)
      : options_(options), subjects_(subjects_of(space, options)), origin_(common_origin()) {
    for (const Subject& subject : subjects_) {
      report(options.monitor, "drawing", drawings_.size(), subjects_.size());
      const ExactRows points = counted_from(origin_, control_points(subject.space()));
      const Curve curve(subject.basis, points);
      if (!options.data.values.empty()) {
        data_.emplace(curve, origin_, subject.domain, options);
      }
      drawings_.push_back({Samples(curve, subject.domain,
                                   {.derivative = options.derivative,
                                    .level = options.levels.front(),
                                    .monitor = subject.monitor}),
                           shows_polygon() ? polygon_of(subject, points) : std::vector<Sample>(),
                           subject.negative()});
    }
  }

  Figure build() {
    Figure figure{.description = "A spline curve"};
    for (Aspect& aspect : aspects_of(origin_)) {
      figure.panels.push_back(filled(std::move(aspect.panel), aspect.projection));
    }
    const View& view = figure.panels.front().view;
    if (figure.panels.size() > 1) {
      figure.columns = 2;
      figure.aspect = 0.7;
    } else if (coordinates() == 2) {
      figure.aspect = std::clamp(0.89 * view.y.span() / view.x.span(), 0.3, 0.8);
    }
    add_legend(figure);
    if (data_ && !data_->empty()) {
      Panel& residuals =
          figure.panels.emplace_back(data_->residual_panel(subjects_.front().domain));
      mark_domain(residuals, subjects_);
      data_->add_legend(figure);
      figure.aspect = coordinates() == 1 ? 0.35 : figure.aspect;
    }
    return figure;
  }

private:
  [[nodiscard]] bool derived() const {
    return options_.derivative != 0 || options_.levels.front() != 0;
  }

  /// A derivative does not move with the control points, so it has none.
  [[nodiscard]] std::vector<Exact> common_origin() const {
    ExactRows all;
    for (const Subject& subject : subjects_) {
      append(all, control_points(subject.space()));
    }
    return derived() ? std::vector<Exact>(all.front().size()) : coordinate_origin(all);
  }

  /// Among data, control points would be taken for more of them.
  [[nodiscard]] bool shows_polygon() const { return !derived() && !data_; }

  [[nodiscard]] std::size_t coordinates() const { return origin_.size(); }

  [[nodiscard]] View fitted(const Projection& projection) const {
    View view;
    if (data_) {
      data_->include_in(view, projection);
    }
    for (std::size_t k = 0; k < drawings_.size(); ++k) {
      const Samples& samples = drawings_[k].samples;
      const Extent& all = subjects_[k].domain.x;
      const bool poles = options_.levels.front() > 0 && !subjects_[k].suitable();
      for (const Point& point : projected(drawings_[k].polygon, projection)) {
        view.include(point);
      }
      for (const auto& [coordinate, extent] :
           {std::pair{&Point::x, &view.x}, std::pair{&Point::y, &view.y}}) {
        const auto graph_of = [&, member = coordinate](const Sample& at) {
          return Point{at.x, projection(at).*member};
        };
        const Polyline graph = samples.curve(graph_of, all);
        const Extent shown = value_extent(graph, poles);
        for (const Point& point : graph) {
          extent->include(std::clamp(point.y, shown.low, shown.high));
        }
      }
    }
    if (coordinates() > 1) {
      // A straight curve takes its margin from its length.
      const double margin = 0.05 * std::max(view.x.span(), view.y.span());
      if (margin > 0) {
        return {Extent{view.x.low - margin, view.x.high + margin}.padded(0),
                Extent{view.y.low - margin, view.y.high + margin}.padded(0)};
      }
    }
    return {view.x.padded(0.02), view.y.padded(0.07)};
  }

  /// Thick lines under the curve, where the test fails and where a weight is negative.
  void mark_failure(Panel& panel, std::size_t k, const Projection& projection) const {
    const Samples& samples = drawings_[k].samples;
    if (const auto failing = subjects_[k].failing()) {
      panel.series.push_back(
          {"failing", swatch(failure_fill), samples.curve(projection, *failing)});
    }
    for (const Extent& stretch : drawings_[k].negative) {
      panel.series.push_back(
          {"negative", {negative_colour, 5}, samples.curve(projection, stretch)});
    }
  }

  void add_polygon(Panel& panel, std::size_t k, const Projection& projection) const {
    const std::vector<Sample>& polygon = drawings_[k].polygon;
    if (k == 0 || polygon != drawings_.front().polygon) {
      panel.series.push_back(
          {"polygon", polygon_style(polygon.size()), projected(polygon, projection)});
    }
  }

  void add_curve(Panel& panel, std::size_t k, const Projection& projection) const {
    const Samples& samples = drawings_[k].samples;
    const Domain& domain = subjects_[k].domain;
    panel.series.push_back({"curve", series_style(k), samples.curve(projection, domain.x)});
    if (coordinates() > 1 && domain.knots.size() <= most_markers) {
      Series knots{"knot", {.colour = series_style(k).colour, .width = 0, .marker = Marker::dot}};
      for (const double knot : domain.knots) {
        append(knots.points, samples.curve(projection, {knot, knot}));
      }
      panel.series.push_back(knots);
    }
  }

  Panel filled(Panel panel, const Projection& projection) {
    for (int pass = 0; pass < 2; ++pass) {
      const View view = fitted(projection);
      for (Drawing& drawing : drawings_) {
        drawing.samples.refine_curve(projection, view);
      }
    }
    panel.view = fitted(projection);
    for (std::size_t k = 0; k < drawings_.size(); ++k) {
      if (coordinates() > 1) {
        mark_failure(panel, k, projection);
      } else {
        append(panel.negative, drawings_[k].negative);
      }
    }
    if (coordinates() == 1) {
      panel.x.label = axis_label("x", subjects_.front().domain.origin);
      mark_domain(panel, subjects_);
    }
    for (std::size_t k = 0; k < drawings_.size(); ++k) {
      add_polygon(panel, k, projection);
    }
    for (std::size_t k = 0; k < drawings_.size(); ++k) {
      add_curve(panel, k, projection);
    }
    if (data_) {
      data_->draw(panel, projection);
    }
    const auto is_drawn = [](const Series& line) { return line.role == "curve" && line.exists(); };
    if (std::ranges::none_of(panel.series, is_drawn)) {
      panel.message = "no curve to draw";
    }
    return panel;
  }

  void add_legend(Figure& figure) const {
    if (!options_.overlay.separate) {
      add_overlay_legend(figure, subjects_);
    }
    if (shows_polygon()) {
      figure.legend.push_back({"control polygon", polygon_style(drawings_.front().polygon.size())});
    }
    if (coordinates() == 1 || subjects_.front().domain.knots.size() <= most_markers) {
      figure.legend.push_back(
          {"knot", {.width = 0, .marker = coordinates() == 1 ? Marker::triangle : Marker::dot}});
    }
    if (options_.levels.front() > 0) {
      figure.legend.push_back({"generalized derivative L" + subscript(options_.levels.front())});
    }
    if (options_.derivative > 0) {
      figure.legend.push_back({fmt::format("derivative of order {}", options_.derivative)});
    }
    for (std::size_t k = 0; k < std::min(coordinates(), most_panels + 1); ++k) {
      if (const std::string text = origin_[k].text(); text != "0") {
        figure.legend.push_back({origin_name(k) + " = " + with_minus(text)});
      }
    }
    if (coordinates() > most_panels + 1) {
      figure.legend.push_back(
          {fmt::format("{} of {} coordinates", most_panels + 1, coordinates())});
    }
    const auto has_negative = [](const Drawing& drawing) { return !drawing.negative.empty(); };
    add_verdict_legend(figure, subjects_, std::ranges::any_of(drawings_, has_negative));
  }

  const PlotOptions& options_;
  std::vector<Subject> subjects_;
  std::vector<Exact> origin_;
  std::vector<Drawing> drawings_;
  std::optional<DataMarks> data_;
};

} // namespace
} // namespace detail::plot

std::string plot_curve(const Space& space, const PlotOptions& options) {
  const detail::FloatGuard guard;
  if (options.levels.size() > 1) {
    throw InputError("a curve is drawn at one level only");
  }
  if (options.y_min || options.y_max) {
    throw InputError("the vertical axis can be set for functions, but not for a curve");
  }
  const bool has_data = !options.data.values.empty();
  if (has_data && space.points().empty()) {
    throw InputError("the space has no control points, so there is no curve for the data: fit one "
                     "first");
  }
  if (has_data && (!options.overlay.values.empty() || options.levels != std::vector{0})) {
    throw InputError("data are drawn over one curve at level 0, without an overlay");
  }
  using namespace detail::plot;
  return draw_picture(options,
                      [&](const PlotOptions& own) { return CurveFigure(space, own).build(); });
}

} // namespace ecspline
