#include "number/float_guard.hpp"
#include "plot/page_files.hpp"
#include "plot/polygon.hpp"
#include "plot/slider.hpp"
#include "plot/subject.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <map>
#include <utility>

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

std::string json_numbers(const std::vector<double>& values) {
  return json_list(values, json_number);
}

std::string json_extent(const Extent& extent) {
  return fmt::format("[{},{}]", json_number(extent.low), json_number(extent.high));
}

/// Five decimals are finer than any screen, as the page multiplies them by no absolute coordinate.
std::string json_rounded(double value) {
  if (!std::isfinite(value)) {
    return "null";
  }
  return std::abs(value) < 10 ? fixed(value, 5) : fmt::format("{:.7g}", value);
}

std::string basis_json(const Subject& subject) {
  Samples samples(subject.basis, Family::basis, subject.domain, {.monitor = subject.monitor});
  Extent values{0, 1};
  for (const Polyline& graph : samples.graphs()) {
    values.include(value_extent(graph, false));
  }
  const Extent& x = subject.domain.x;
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
    const View view{subject.domain.x, subject.weight_extent(graph, weight).padded(0.06)};
    return fmt::format(R"({{"y":{},"path":"{}","negative":{}}})", json_extent(view.y),
                       path_data(graph, view, {0, 0, 100, 100}),
                       json_list(samples.negative(weight++), json_extent));
  });
}

/// The members of a frame that hold the verdict.
std::string verdict_json(const CheckResult& result) {
  return fmt::format(R"("verdict":"{}","arithmetic":"{}","bits":{},"reason":{})",
                     to_string(result.verdict), to_string(result.arithmetic), result.bits,
                     json_string(result.reason ? result.reason->message : ""));
}

/// The members that hold the functions of the space.
std::string functions_json(const Subject& subject) {
  const auto failing = subject.failing();
  return fmt::format(R"("failing":{},"axis":{},"knots":{},"pieces":{},"weights":{})",
                     failing ? json_extent(*failing) : "null",
                     json_string(axis_label("x", subject.domain.origin)),
                     json_numbers(subject.domain.knots), basis_json(subject),
                     subject.has_weights() ? weights_json(subject) : "[]");
}

/// The members that hold the control polygon.
std::string polygon_json(const Subject& subject) {
  const Space& space = subject.space();
  const ExactRows points = control_points(space);
  const std::vector<Exact> origin = coordinate_origin(points);
  const auto origin_json = [](const Exact& value) {
    return fmt::format(R"({{"text":{},"value":{}}})", json_string(value.text()),
                       json_number(value.enclose().approx()));
  };
  std::string json =
      fmt::format(R"("origin":{},"points":{})", json_list(origin, origin_json),
                  json_list(approximate(counted_from(origin, points)), json_numbers));
  if (origin.size() == 1) {
    json += R"(,"abscissae":)" + json_numbers(control_abscissae(space, subject.domain.origin));
  }
  return json;
}

std::string points_text(const ExactRows& points) {
  return json_list(points, [](const std::vector<Exact>& point) {
    return json_list(point, [](const Exact& value) { return json_string(value.text()); });
  });
}

/// Writes the frames of a page. A value at which the curve cannot be drawn spoils only its own.
class FrameWriter {
public:
  FrameWriter(Space space, std::string_view parameter, const Monitor& monitor)
      : space_(std::move(space)), parameter_(parameter), monitor_(Allowance{monitor}.quiet()) {}

  std::string frame(const Exact& value) {
    return fmt::format("{{\"value\":{},{}}}\n", json_string(value.text()), members(value));
  }

  /// A fault that no value escapes is one of the file.
  void require_some_curve() const {
    if (fault_ && !has_curve_) {
      std::rethrow_exception(fault_);
    }
  }

private:
  std::string members(const Exact& value) {
    const auto bare = [](std::string_view verdict, const std::string& reason) {
      return fmt::format(R"("verdict":"{}","reason":{})", verdict, json_string(reason));
    };
    std::string json;
    // Only the check may call a value invalid: a limit of the drawing says nothing about it.
    try {
      space_.set(parameter_, value);
      json = verdict_json(check(space_, {.monitor = monitor_}));
    } catch (const InputError& error) {
      return bare("invalid", error.cause());
    } catch (const UndecidedError& error) {
      return bare("undecided", error.what());
    }
    try {
      const Subject subject(space_, "", {}, monitor_);
      json += ',' + functions_json(subject);
      json += ',' + polygon_json(subject);
      has_curve_ = true;
    } catch (const InputError& error) {
      const std::string& key = error.place().key;
      json += fault_json(key.empty() ? error.cause() : key + ": " + error.cause());
    } catch (const UndecidedError& error) {
      json += fault_json(error.what());
    }
    return json;
  }

  /// For the exception that is being handled.
  std::string fault_json(const std::string& cause) {
    fault_ = std::current_exception();
    return R"(,"fault":)" + json_string(cause);
  }

  Space space_;
  std::string_view parameter_;
  Monitor monitor_;
  std::exception_ptr fault_;
  bool has_curve_ = false;
};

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
  const detail::FloatGuard guard;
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
  FrameWriter writer(space, parameter, options.monitor);
  std::size_t done = 0;
  const std::string frames = json_list(slider.values, [&](const Exact& value) {
    detail::report(options.monitor, "drawing", done++, slider.values.size());
    return writer.frame(value);
  });
  writer.require_some_curve();
  const std::string data = fmt::format(
      R"({{"parameter":{},"start":{},"closed":{},"thresholds":{},"file":{},)"
      "\n\"frames\":{}}}",
      json_string(parameter_label(parameter)), slider.start, space.closed(),
      json_list(slider.thresholds, threshold_json), file_json(space, parameter), frames);
  const std::string title =
      options.title.empty() ? "Tuning " + parameter_label(parameter) : options.title;
  return filled(page_html, {{"title", escape_markup(title)},

                            {"style", std::string(page_style)},
                            {"script", std::string(page_script)},
                            {"data", data}});
}

} // namespace ecspline
