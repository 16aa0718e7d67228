#include "plot/subject.hpp"

#include "plot/text.hpp"

#include <ecspline/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ecspline::detail::plot {
namespace {

constexpr std::size_t most_overlaid = 16;

void validate(const PlotOptions& options) {
  plot::validate(options.figure);
  if (options.levels.empty() || options.levels.size() > 64) {
    throw InputError("give from 1 to 64 levels");
  }
  if (options.overlay.values.size() > most_overlaid) {
    throw InputError(fmt::format("at most {} values can be overlaid, not {}", most_overlaid,
                                 options.overlay.values.size()));
  }
}

double area_under(const Polyline& graph) {
  double area = 0;
  for (std::size_t k = 1; k < graph.size(); ++k) {
    if (graph[k - 1].exists() && graph[k].exists()) {
      area += (graph[k].x - graph[k - 1].x) * (graph[k].y + graph[k - 1].y) / 2;
    }
  }
  return area;
}

// A narrow spike can hide between samples. But w_j is the derivative of the sum of the m - j
// transition functions of level j - 1, each rising from 0 to 1. So a missed spike shows as missing
// area, and those functions show where it is.
void find_spikes(const Subject& subject, Samples& weights) {
  const std::vector<Polyline> graphs = weights.graphs();
  for (std::size_t level = 0; level < graphs.size(); ++level) {
    if (area_under(graphs[level]) < 0.98 * static_cast<double>(graphs.size() - level)) {
      Samples guide(subject.basis, Family::transition, subject.domain,
                    {.level = static_cast<int>(level), .monitor = subject.monitor});
      guide.refine_graphs([&](std::size_t) { return View{subject.domain.x, {-0.1, 1.1}}; });
      weights.follow(guide);
    }
  }
}

std::string value_label(const Overlay& overlay, const Exact& value) {
  return parameter_label(overlay.parameter) + " = " + with_minus(value.text());
}

std::string failure_text(const Reason& reason) {
  if (reason.kind == ReasonKind::singular) {
    return "a transition function does not exist";
  }
  const std::string place = reason.interval ? fmt::format("interval {}", *reason.interval) : "it";
  if (reason.kind == ReasonKind::section) {
    return fmt::format("the section on {} fails", place);
  }
  return reason.level ? fmt::format("{} fails at level {}", place, *reason.level)
                      : place + " fails";
}

} // namespace

bool Subject::has_weights() const {
  const std::size_t dimension = space().dimension();
  for (std::size_t interval = 0; interval < space().interval_count(); ++interval) {
    if (space().section_dimension(interval) != dimension) {
      return false;
    }
  }
  return !space().closed() && dimension > 1 && space().unclamped_knots().empty();
}

std::optional<Extent> Subject::failing() const {
  const auto piece =
      std::ranges::find_if(domain.pieces, [&](const Piece& own) { return fails_on(own.interval); });
  return piece != domain.pieces.end() ? std::optional(piece->x) : std::nullopt;
}

Samples Subject::weights(Effort effort, int derivative) const {
  Samples samples(basis, Family::weights, domain, {.derivative = derivative, .monitor = monitor},
                  effort);
  const auto refine = [&] {
    std::vector<View> views;
    for (const Polyline& graph : samples.graphs()) {
      views.push_back({domain.x, weight_extent(graph, views.size()).padded(0.05)});
    }
    samples.refine_graphs([&](std::size_t weight) { return views[weight]; });
  };
  refine();
  if (derivative == 0 && suitable()) {
    find_spikes(*this, samples);
  }
  // Twice more, since finer samples can find a peak that changes the view.
  refine();
  refine();
  samples.refine_signs();
  return samples;
}

std::vector<Subject> subjects_of(const Space& space, const PlotOptions& options) {
  const Overlay& overlay = options.overlay;
  DomainOptions part{options.from, options.to};
  std::vector<Subject> subjects;
  if (overlay.values.empty()) {
    subjects.emplace_back(space, "", part, options.monitor);
  }
  for (const Exact& value : overlay.values) {
    Space changed = space;
    changed.set(overlay.parameter, value);
    try {
      subjects.emplace_back(changed, value_label(overlay, value), part, options.monitor);
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("{} (with {} = {})", error.cause(), overlay.parameter, value.text()),
          error.place());
    }
    part.origin = subjects.front().domain.origin;
  }
  return subjects;
}

std::string draw_picture(const PlotOptions& options,
                         const std::function<Figure(const PlotOptions&)>& build) {
  validate(options);
  if (!options.overlay.separate || options.overlay.values.empty()) {
    return draw_figure(build(options), options.figure);
  }
  Figure joined;
  for (const Exact& value : options.overlay.values) {
    PlotOptions one = options;
    one.overlay.values = {value};
    Figure own = build(one);
    joined.description = own.description;
    joined.columns = own.panels.size() == 3 ? 3 : 2;
    for (Panel& panel : own.panels) {
      panel.heading = value_label(options.overlay, value);
      joined.panels.push_back(std::move(panel));
    }
    for (const LegendEntry& entry : own.legend) {
      if (std::ranges::count(joined.legend, entry.label, &LegendEntry::label) == 0) {
        joined.legend.push_back(entry);
      }
    }
  }
  return draw_figure(joined, options.figure);
}

void mark_domain(Panel& panel, const std::vector<Subject>& subjects) {
  const bool same_knots = std::ranges::all_of(subjects, [&](const Subject& other) {
    return other.domain.knots == subjects.front().domain.knots;
  });
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    panel.view.x.include(subjects[k].domain.x);
    if (const auto failing = subjects[k].failing()) {
      panel.failing.push_back(*failing);
    }
    if (k == 0 || !same_knots) {
      panel.knots.push_back(
          {same_knots ? Style{}.colour : series_style(k).colour, subjects[k].domain.knots});
    }
  }
  // The margin keeps a steep end off the frame.
  panel.view.x = panel.view.x.padded(0.015);
}

void add_overlay_legend(Figure& figure, const std::vector<Subject>& subjects) {
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    if (!subjects[k].label.empty()) {
      figure.legend.push_back({subjects[k].label, series_style(k)});
    }
  }
}

void add_verdict_legend(Figure& figure, const std::vector<Subject>& subjects, bool negative) {
  for (const Subject& subject : subjects) {
    const std::string who = subject.label.empty() ? "" : subject.label + " is ";
    if (subject.result.verdict == Verdict::undecided) {
      figure.legend.push_back({who + "undecided: not proved suitable"});
    } else if (!subject.suitable()) {
      figure.legend.push_back({who + "not suitable: " + failure_text(*subject.result.reason),
                               subject.failing() ? swatch(failure_fill) : Style{.width = 0}});
    }
  }
  if (negative) {
    figure.legend.push_back({"negative weight", {.colour = negative_colour, .width = 5}});
  }
}

} // namespace ecspline::detail::plot
