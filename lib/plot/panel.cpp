#include "plot/panel.hpp"

#include "plot/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail::plot {
namespace {

constexpr double tick_length = 4;
constexpr double label_room = 18;
constexpr double bar_height = 5;

std::string px(double value) {
  return fixed(value, 2);
}

std::string move_to(Point point) {
  return 'M' + px(point.x) + ',' + px(point.y);
}

std::string draw_path(std::string_view role, const std::string& data, std::string_view paint) {
  return data.empty() ? "" : fmt::format("<path class=\"{}\" {} d=\"{}\"/>\n", role, paint, data);
}

std::string draw_box(std::string_view role, const Box& box, std::string_view paint) {
  return fmt::format("<rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" {}/>\n", role,
                     px(box.left), px(box.top), px(box.width), px(box.height), paint);
}

View shown_view(const Panel& panel, double width, double height) {
  if (!panel.equal_units) {
    return panel.view;
  }
  const double unit = std::max(panel.view.x.span() / width, panel.view.y.span() / height);
  const auto widened = [unit](const Extent& extent, double pixels) {
    const double margin = (unit * pixels - extent.span()) / 2;
    return Extent{extent.low - margin, extent.high + margin};
  };
  return {widened(panel.view.x, width), widened(panel.view.y, height)};
}

double widest_label(const std::vector<Tick>& ticks) {
  double widest = 0;
  for (const Tick& tick : ticks) {
    widest = std::max(widest, text_width(tick.label, font_size));
  }
  return widest;
}

std::vector<Tick> vertical_ticks(const Panel& panel, const View& view, double height) {
  const double spacing = std::clamp(height / 6, 20.0, 40.0);
  return round_ticks(view.y, view.y.span() * spacing / height, panel.y.scale);
}

/// Without the labels that would touch the one before.
std::vector<Tick> thinned(std::vector<Tick> ticks, const Extent& extent, double width) {
  double taken = -width;
  for (Tick& tick : ticks) {
    const double middle = extent.unit(tick.value) * width;
    const double half = text_width(tick.label, font_size) / 2;
    if (middle - half < taken + 3) {
      tick.label.clear();
    } else {
      taken = middle + half;
    }
  }
  return ticks;
}

std::vector<Tick> horizontal_ticks(const Panel& panel, const View& view, double width) {
  if (!panel.x.ticks.empty()) {
    return thinned(panel.x.ticks, view.x, width);
  }
  for (double spacing = 42;; spacing *= 1.3) {
    auto ticks = round_ticks(view.x, view.x.span() * spacing / width, panel.x.scale);
    if (ticks.size() < 2 ||
        (ticks[1].value - ticks[0].value) / view.x.span() * width > widest_label(ticks) + 12) {
      return ticks;
    }
  }
}

std::string draw_axes(const Panel& panel, const View& view, const Box& frame) {
  std::string marks;
  std::string labels;
  if (panel.ticks) {
    for (const Tick& tick : horizontal_ticks(panel, view, frame.width)) {
      const Point at = frame.at({view.x.unit(tick.value), 0});
      marks += move_to(at) + 'v' + px(tick_length);
      // Only 20 pixels are free to the right of a frame.
      const double last = frame.right() + 20 - text_width(tick.label, font_size) / 2;
      labels += draw_label({std::min(at.x, last), at.y + 18}, "middle", tick.label);
    }
    for (const Tick& tick : vertical_ticks(panel, view, frame.height)) {
      const Point at = frame.at({0, view.y.unit(tick.value)});
      marks += move_to(at) + 'h' + px(-tick_length);
      labels += draw_label({at.x - 7, at.y + 4}, "end", tick.label);
    }
  }
  const Point middle = frame.at({0.5, 0.5});
  labels +=
      draw_label({middle.x, frame.bottom() + bottom_margin(panel) - 6}, "middle", panel.x.label);
  if (!panel.y.label.empty()) {
    labels += fmt::format("<g transform=\"translate({},{}) rotate(-90)\">{}</g>\n",
                          px(frame.left - left_margin(panel, frame.width, frame.height) + 11),
                          px(middle.y), draw_label({}, "middle", panel.y.label));
  }
  return draw_box("frame", frame, R"(fill="none" stroke="#444" stroke-width="0.8")") +
         draw_path("ticks", marks, R"(stroke="#444" stroke-width="0.8")") + labels;
}

std::string draw_cells(const Cells& cells, const Box& frame) {
  return draw_path(cells.role, cells.path,
                   fmt::format(R"svg(fill="{}" transform="matrix({:.7g} 0 0 {:.7g} {} {})")svg",
                               cells.colour, frame.width / static_cast<double>(cells.columns),
                               -frame.height / static_cast<double>(cells.rows), px(frame.left),
                               px(frame.bottom())));
}

/// The part of `strip` above `extent`, wide enough to be seen.
std::string draw_stretch(std::string_view role, const Extent& extent, const View& view, Box strip,
                         std::string_view fill) {
  const double from = std::max(view.x.unit(extent.low), 0.0) * strip.width;
  const double to = std::min(view.x.unit(extent.high), 1.0) * strip.width;
  if (from > to) {
    return "";
  }
  strip.width = std::max(to - from, 2.0);
  strip.left += (from + to - strip.width) / 2;
  return draw_box(role, strip, fmt::format(R"(fill="{}")", fill));
}

std::string draw_knot_lines(const Panel& panel, const View& view, const Box& frame) {
  // More lines than this would be a grey wash.
  const double most = frame.width / 16;
  if (panel.knots.size() != 1 || static_cast<double>(panel.knots[0].places.size()) > most) {
    return "";
  }
  std::string data;
  for (const double knot : panel.knots[0].places) {
    // A line at an end would only double the frame.
    if (std::abs(view.x.unit(knot) - 0.5) < 0.48) {
      data += move_to(frame.at({view.x.unit(knot), 1})) + 'v' + px(frame.height);
    }
  }
  return draw_path("knot-lines", data, R"(stroke="#bbb" stroke-width="0.7")");
}

std::string draw_markers(std::string_view role, const Polyline& pixels, const Style& style) {
  if (style.marker == Marker::none) {
    return "";
  }
  std::string data;
  for (const Point& point : pixels) {
    data += move_to(point) += marker_shapes[static_cast<std::size_t>(style.marker)];
  }
  return draw_path(role, data,
                   fmt::format(R"(stroke="{}" stroke-width="1.1" fill="{}")", style.colour,
                               style.marker == Marker::ring ? "#fff" : style.colour));
}

std::string draw_knots(const Knots& knots, const View& view, const Box& frame) {
  const bool crowded = static_cast<double>(knots.places.size()) > frame.width / 9;
  Polyline places;
  std::string strokes;
  for (const double knot : knots.places) {
    places.push_back({frame.at({view.x.unit(knot), 0}).x, frame.bottom() - 3});
    strokes += move_to(places.back()) + "v3";
  }
  if (crowded) {
    return draw_path("knots", strokes,
                     fmt::format(R"(stroke="{}" stroke-width="0.6")", knots.colour));
  }
  return draw_markers("knots", places, {.colour = knots.colour, .marker = Marker::triangle});
}

/// The outline in a face's own colour closes the hairlines that smoothing leaves between faces.
std::string draw_faces(const std::vector<Face>& faces, const View& view, const Box& frame) {
  std::string svg;
  for (const Face& face : faces) {
    svg += fmt::format(R"(<path fill="{0}" stroke="{0}" d="M)", face.colour);
    for (const Point& corner : face.corners) {
      const Point pixel = frame.at(view.unit(corner));
      svg += fmt::format("{},{} ", fixed(pixel.x, 1), fixed(pixel.y, 1));
    }
    svg.back() = 'z';
    svg += "\"/>\n";
  }
  return svg.empty() ? svg : "<g class=\"faces\" stroke-width=\"0.8\">\n" + svg + "</g>\n";
}

} // namespace

double left_margin(const Panel& panel, double width, double height) {
  const View view = shown_view(panel, width, height);
  return (panel.ticks ? widest_label(vertical_ticks(panel, view, height)) + 9 : 4) +
         (panel.y.label.empty() ? 0 : label_room);
}

double bottom_margin(const Panel& panel) {
  return (panel.ticks ? 24 : 6) + (panel.x.label.empty() ? 0 : label_room);
}

std::string draw_label(Point at, std::string_view anchor, std::string_view text) {
  if (text.empty()) {
    return "";
  }
  const std::string markup = label_markup(text);
  // Some renderers would drop a blank at the start of a span.
  const bool keep_blanks = markup.find("> ") != std::string::npos;
  return fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\"{}>{}</text>\n", px(at.x), px(at.y),
                     anchor, keep_blanks ? R"( xml:space="preserve")" : "", markup);
}

std::string draw_series(const Series& series, const View& view, const Box& frame) {
  const Style& style = series.style;
  std::string svg;
  if (style.width > 0) {
    std::string paint =
        fmt::format(R"(fill="none" stroke="{}" stroke-width="{}")", style.colour, style.width);
    if (!style.dashes.empty()) {
      paint += fmt::format(R"( stroke-dasharray="{}")", style.dashes);
    }
    svg = draw_path(series.role, path_data(series.points, view, frame), paint);
  }
  Polyline places;
  for (const Point& point : series.points) {
    if (inside(view.unit(point))) {
      places.push_back(frame.at(view.unit(point)));
    }
  }
  return svg + draw_markers(std::string(series.role) + "-points", places, style);
}

std::string draw_panel(const Panel& panel, const Box& frame) {
  const View view = shown_view(panel, frame.width, frame.height);
  std::string svg = "<g class=\"panel\">\n";
  for (const Cells& cells : panel.cells) {
    svg += draw_cells(cells, frame);
  }
  for (const Extent& extent : panel.failing) {
    svg += draw_stretch("failing", extent, view, frame, failure_fill);
  }
  svg += draw_knot_lines(panel, view, frame);
  if (!panel.knots.empty()) {
    svg += draw_series({"zero", {"#bbb", 0.7}, {{view.x.low, 0}, {view.x.high, 0}}}, view, frame);
  }
  const Box strip{frame.left, frame.bottom() - bar_height, frame.width, bar_height};
  for (const Extent& extent : panel.negative) {
    svg += draw_stretch("negative", extent, view, strip, negative_colour);
  }
  svg += draw_faces(panel.faces, view, frame);
  for (const Series& series : panel.series) {
    svg += draw_series(series, view, frame);
  }
  for (const Label& label : panel.labels) {
    const Point middle = frame.at(view.unit(label.at));
    svg += draw_label({middle.x, middle.y + font_size / 3}, "middle", label.text);
  }
  for (const Knots& knots : panel.knots) {
    svg += draw_knots(knots, view, frame);
  }
  svg += draw_label({frame.left + frame.width / 2, frame.top - 6}, "middle", panel.heading);
  svg += draw_label(frame.at({0.5, 0.6}), "middle", panel.message);
  return svg + draw_axes(panel, view, frame) + "</g>\n";
}

} // namespace ecspline::detail::plot
