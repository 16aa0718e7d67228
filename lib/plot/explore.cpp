#include "plot/page_files.hpp"
#include "plot/polygon.hpp"
#include "plot/slider.hpp"
#include "plot/subject.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

// The JSON written here is described at the top of page/explore.js.

namespace ecspline {
namespace detail::plot {
namespace {

constexpr std::size_t most_intervals = 500;

template <class Items, class Format>
std::string json_list(const Items& items, const Format& format) {
  std::string text = "[";
  for (const auto& item : items) {
    text += text.size() > 1 ? "," : "";
    text += format(item);
  }
  return text + ']';
}

std::string json_number(double value) {
  return std::isfinite(value) ? fmt::format("{}", value) : "null";
}

std::string json_extent(const Extent& extent) {
  return fmt::format("[{},{}]", json_number(extent.low), json_number(extent.high));
}

/// Five decimals are finer than any screen.
std::string json_rounded(double value) {
  if (!std::isfinite(value)) {
    return "null";
  }
  return std::abs(value) < 10 ? fixed(value, 5) : fmt::format("{:.7g}", value);
}

std::string basis_json(const Subject& subject, const Monitor& monitor) {
  Samples samples(subject.basis(), Family::basis, subject.domain(), {.monitor = monitor});
  Extent values{0, 1};
  for (const Polyline& graph : samples.graphs()) {
    values.include(value_extent(graph, false));
  }
  const Extent& x = subject.domain().x;
  samples.refine_graphs([&](std::size_t) { return View{x, values.padded(0.05)}; });
  samples.refine_for_any_curve(values.span());
  return json_list(samples.pieces(), [&](const PieceSamples& piece) {
    return fmt::format(R"({{"first":{},"samples":{}}})", piece.begin()->second.first,
                       json_list(piece, [&](const auto& entry) {
                         std::vector<double> row = entry.second.values;
                         row.insert(row.begin(), x.unit(entry.second.x));
                         return json_list(row, json_rounded);
                       }));
  });
}

std::string weights_json(const Subject& subject) {
  const Samples samples = subject.weights(Effort::sketch);
  std::size_t weight = 0;
  return json_list(samples.graphs(), [&](const Polyline& graph) {
    const View view{subject.domain().x, subject.weight_extent(graph, weight).padded(0.06)};
    return fmt::format(R"({{"y":{},"path":"{}","negative":{}}})", json_extent(view.y),
                       path_data(graph, view, {0, 0, 100, 100}),
                       json_list(samples.negative(weight++), json_extent));
  });
}

std::string points_json(const ExactRows& points) {
  return json_list(approximate(points),
                   [](const std::vector<double>& point) { return json_list(point, json_number); });
}

/// The members of a frame that hold the verdict.
std::string verdict_json(const Subject& subject) {
  const CheckResult& result = subject.result();
  const auto failing = subject.failing();
  return fmt::format(R"("verdict":"{}","arithmetic":"{}","bits":{},"reason":{},"failing":{})",
                     to_string(result.verdict), to_string(result.arithmetic), result.bits,
                     json_string(result.reason ? result.reason->message : ""),
                     failing ? json_extent(*failing) : "null");
}

/// The members that hold what is drawn. The control points come only if they follow the parameter.
std::string drawing_json(const Subject& subject, bool own_points, const Monitor& monitor) {
  const Domain& domain = subject.domain();
  const Space& space = subject.basis().space();
  std::string json = fmt::format(R"("axis":{},"knots":{},"pieces":{},"weights":{})",
                                 json_string(axis_label("x", domain.origin)),
                                 json_list(domain.knots, json_number), basis_json(subject, monitor),
                                 subject.has_weights() ? weights_json(subject) : "[]");
  const ExactRows points = space.points();
  if (own_points) {
    json += R"(,"points":)" + points_json(points);
  }
  if (!points.empty() && points.front().size() == 1) {
    json += R"(,"abscissae":)" + json_list(control_abscissae(space, domain.origin), json_number);
  }
  return json;
}

std::string points_text(const ExactRows& points) {
  return json_list(points, [](const std::vector<Exact>& point) {
    return json_list(point, [](const Exact& value) { return json_string(value.text()); });
  });
}

std::string frame_json(Space space, std::string_view parameter, const Exact& value,
                       const Monitor& monitor) {
  const std::string start = R"({"value":)" + json_string(value.text());
  const std::string original_points = points_text(space.points());
  const auto bare = [&](std::string_view verdict, const std::string& reason) {
    return fmt::format("{},\"verdict\":\"{}\",\"reason\":{}}}\n", start, verdict,
                       json_string(reason));
  };
  // Only the check may call a value invalid: a limit of the drawing says nothing about it.
  try {
    space.set(parameter, value);
    (void)check(space, {.monitor = without_progress(monitor)});
  } catch (const InputError& error) {
    return bare("invalid", error.cause());
  } catch (const UndecidedError& error) {
    return bare("undecided", error.what());
  }
  const Subject subject(space, "", {}, monitor);
  const bool own_points = points_text(space.points()) != original_points;
  return fmt::format("{},{},{}}}\n", start, verdict_json(subject),
                     drawing_json(subject, own_points, without_progress(monitor)));
}

/// The space file without its curve, cut where the value of `parameter` goes.
std::string file_json(const Space& space, std::string_view parameter) {
  SpaceDefinition definition = space.definition();
  const ExactRows points = definition.points.empty() ? control_points(space) : definition.points;
  definition.points.clear();
  const std::string text = Space(definition).to_text();
  const std::size_t table = text.find("\n[parameters]\n");
  const std::size_t line = std::min(text.find(fmt::format("\n{} = ", parameter), table),
                                    text.find(fmt::format("\n\"{}\" = ", parameter), table));
  const std::size_t value = text.find(" = ", line) + 3;
  return fmt::format(R"({{"before":{},"after":{},"points":{}}})",
                     json_string(text.substr(0, value)),
                     json_string(text.substr(text.find('\n', value))), points_text(points));
}

std::string threshold_json(const Threshold& threshold) {
  const RangeEnd& end = threshold.end;
  return fmt::format(R"({{"position":{},"lower":{},"upper":{},"exact":{}}})", threshold.position,
                     json_string(end.lower), json_string(end.upper),
                     end.exact ? json_string(*end.exact) : "null");
}

/// Replaces each {{name}}. What is put in is not searched again, so users' text stays text.
std::string filled(std::string_view page, const std::map<std::string_view, std::string>& parts) {
  std::string result;
  for (auto open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    result += page.substr(0, open);
    result += parts.at(page.substr(open + 2, close - open - 2));
    page.remove_prefix(close + 2);
  }
  return result += page;
}

/// Fewer for a large space, whose frames are large and slow.
int default_steps(const Space& space) {
  const std::size_t m = space.section_dimension();
  return static_cast<int>(
      std::clamp<std::size_t>(32000 / (space.interval_count() * m * m), 30, 110));
}

} // namespace
} // namespace detail::plot

std::string explore_page(const Space& space, std::string_view parameter,
                         const ExploreOptions& options) {
  using namespace detail::plot;
  if (options.steps != 0 && (options.steps < 10 || options.steps > 2000)) {
    throw InputError(fmt::format("the steps must be from 10 to 2000, not {}", options.steps));
  }
  if (space.interval_count() > most_intervals) {
    throw InputError(fmt::format("a page holds at most {} intervals, not {}", most_intervals,
                                 space.interval_count()));
  }
  ExploreOptions chosen = options;
  chosen.steps = options.steps != 0 ? options.steps : default_steps(space);
  const Slider slider = make_slider(space, parameter, chosen);
  std::size_t done = 0;
  const std::string frames = json_list(slider.values, [&](const Exact& value) {
    report_progress(options.monitor, done++, slider.values.size());
    return frame_json(space, parameter, value, options.monitor);
  });
  const std::string data = fmt::format(
      R"({{"parameter":{},"start":{},"closed":{},"thresholds":{},"points":{},"file":{},)"
      "\n\"frames\":{}}}",
      json_string(parameter), slider.start, space.closed(),
      json_list(slider.thresholds, threshold_json), points_json(control_points(space)),
      file_json(space, parameter), frames);
  const std::string title =
      options.title.empty() ? "Tuning " + std::string(parameter) : options.title;
  return filled(page_html, {{"title", escape_markup(title)},
                            {"style", std::string(page_style)},
                            {"script", std::string(page_script)},
                            {"data", data}});
}

} // namespace ecspline
