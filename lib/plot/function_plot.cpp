#include "number/float_guard.hpp"
#include "plot/subject.hpp"
#include "plot/text.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace ecspline {
namespace detail::plot {
namespace {

struct Names {
  std::string_view symbol;
  std::string_view words;
};

Names names_of(Family family) {
  return family == Family::basis        ? Names{"N", "basis"}
         : family == Family::transition ? Names{"f", "transition functions"}
         : family == Family::weights    ? Names{"w", "weights"}
                                        : Names{"ψ", "canonical basis"};
}

std::string function_name(Family family, std::size_t index) {
  return std::string(names_of(family).symbol) + subscript(static_cast<long>(index) + 1);
}

/// Builds the panels of one family for the spaces of a picture.
class FunctionFigure {
public:
  FunctionFigure(const Space& space, Family family, const PlotOptions& options)
      : family_(family), options_(options), subjects_(subjects_of(space, options)) {}

  Figure build() {
    if (family_ == Family::weights) {
      add_weight_panels();
    } else {
      std::vector<Extent> negative;
      for (const Subject& subject : subjects_) {
        append(negative, subject.negative());
      }
      for (const int level : options_.levels) {
        add_level_panel(level, negative);
      }
    }
    arrange();
    add_legend();
    return figure_;
  }

private:
  [[nodiscard]] bool overlaid() const {
    return !options_.overlay.values.empty() && !options_.overlay.separate;
  }

  [[nodiscard]] Panel new_panel(std::string label) const {
    Panel panel{.y = {std::move(label)}};
    mark_domain(panel, subjects_);
    return panel;
  }

  /// `values` with a margin, or what the options say instead.
  [[nodiscard]] Extent vertical_view(const Extent& values) const {
    Extent view = values.padded(0.05);
    const double span = view.span();
    // Keeps the lines clear of the marks along the bottom.
    view.low -= 0.03 * span;
    view = {options_.y_min.value_or(view.low), options_.y_max.value_or(view.high)};
    if (view.span() <= 0) {
      view =
          options_.y_min ? Extent{view.low, view.low + span} : Extent{view.high - span, view.high};
    }
    return view.padded(0);
  }

  [[nodiscard]] Style style_of(std::size_t subject, std::size_t function, std::size_t count) const {
    if (overlaid()) {
      return series_style(subject);
    }
    return count <= palette.size() ? series_style(function)
                                   : Style{series_style(function).colour, count > 40 ? 0.9 : 1.3};
  }

  void add_level_panel(int level, const std::vector<Extent>& negative) {
    const bool several = options_.levels.size() > 1;
    std::string label = several ? "" : std::string(names_of(family_).words);
    if (several || level != 0) {
      label += fmt::format("{}level {}", several ? "" : ", ", level);
    }
    Panel panel = new_panel(label);
    panel.negative = negative;
    std::vector<Samples> samples;
    for (const Subject& subject : subjects_) {
      report(options_.monitor, "drawing", figure_.panels.size() * subjects_.size() + samples.size(),
             options_.levels.size() * subjects_.size());
      samples.emplace_back(subject.basis, family_, subject.domain,
                           EvaluationOptions{.derivative = options_.derivative,
                                             .level = level,
                                             .monitor = subject.monitor});
    }
    const auto fit = [&] {
      Extent values;
      for (std::size_t k = 0; k < samples.size(); ++k) {
        for (const Polyline& graph : samples[k].graphs()) {
          values.include(value_extent(graph, level > 0 && !subjects_[k].suitable()));
        }
      }
      panel.view.y = vertical_view(values);
    };
    // Twice, since finer samples can find a peak that changes the view.
    for (int pass = 0; pass < 2; ++pass) {
      fit();
      for (Samples& own : samples) {
        own.refine_graphs([&](std::size_t) { return panel.view; });
      }
    }
    fit();
    for (std::size_t k = 0; k < samples.size(); ++k) {
      const std::vector<Polyline> graphs = samples[k].graphs();
      function_count_ = std::max(function_count_, graphs.size());
      for (std::size_t function = 0; function < graphs.size(); ++function) {
        panel.series.push_back(
            {"function", style_of(k, function, function_count_), graphs[function]});
      }
    }
    figure_.panels.push_back(std::move(panel));
  }

  /// The weights differ too much in size to share an axis.
  void add_weight_panels() {
    if (options_.levels != std::vector{0}) {
      throw InputError("the weights have no levels");
    }
    std::vector<Samples> samples;
    std::vector<Extent> values;
    for (const Subject& subject : subjects_) {
      report(options_.monitor, "drawing", samples.size(), subjects_.size());
      samples.push_back(subject.weights(Effort::full, options_.derivative));
      const std::vector<Polyline> graphs = samples.back().graphs();
      values.resize(graphs.size());
      for (std::size_t weight = 0; weight < graphs.size(); ++weight) {
        values[weight].include(subject.weight_extent(graphs[weight], weight));
      }
    }
    for (std::size_t weight = 0; weight < values.size(); ++weight) {
      figure_.panels.push_back(new_panel(function_name(family_, weight)));
      figure_.panels.back().view.y = vertical_view(values[weight]);
    }
    for (std::size_t k = 0; k < samples.size(); ++k) {
      samples[k].refine_graphs([&](std::size_t weight) { return figure_.panels[weight].view; });
      const Samples signs =
          options_.derivative == 0 ? samples[k] : subjects_[k].weights(Effort::sketch);
      const std::vector<Polyline> graphs = samples[k].graphs();
      for (std::size_t weight = 0; weight < graphs.size(); ++weight) {
        Panel& panel = figure_.panels[weight];
        panel.series.push_back({"function", series_style(k), graphs[weight]});
        append(panel.negative, signs.negative(weight));
      }
    }
  }

  void arrange() {
    const std::size_t count = figure_.panels.size();
    figure_.columns = count > 5 ? 2 : 1;
    figure_.aspect = count == 1 ? 0.5 : count == 2 || count > 5 ? 0.32 : 0.22;
    for (std::size_t k = 0; k < count; ++k) {
      Panel& panel = figure_.panels[k];
      if (k + figure_.columns >= count || options_.overlay.separate) {
        panel.x.label = axis_label("x", subjects_.front().domain.origin);
      }
      const auto absent = [](const Series& series) {
        return !series.points.empty() && !series.exists();
      };
      if (std::ranges::all_of(panel.series, absent)) {
        panel.message = "no values to draw";
      } else if (std::ranges::any_of(panel.series, absent)) {
        some_absent_ = true;
      }
    }
  }

  void add_legend() {
    figure_.description = fmt::format("The {} of a spline space", names_of(family_).words);
    if (overlaid()) {
      add_overlay_legend(figure_, subjects_);
    } else if (function_count_ > palette.size()) {
      figure_.legend.push_back({fmt::format("{} to {}, colours in turn", function_name(family_, 0),
                                            function_name(family_, function_count_ - 1))});
    } else {
      for (std::size_t function = 0; function < function_count_; ++function) {
        figure_.legend.push_back({function_name(family_, function), series_style(function)});
      }
    }
    figure_.legend.push_back({"knot", {.width = 0, .marker = Marker::triangle}});
    if (options_.derivative > 0) {
      figure_.legend.push_back({fmt::format("derivative of order {}", options_.derivative)});
    }
    if (some_absent_) {
      figure_.legend.push_back({"some functions have no values to draw"});
    }
    const auto has_negative = [](const Panel& panel) { return !panel.negative.empty(); };
    add_verdict_legend(figure_, subjects_, std::ranges::any_of(figure_.panels, has_negative));
  }

  Family family_;
  const PlotOptions& options_;
  std::vector<Subject> subjects_;
  Figure figure_;
  /// The most functions in a panel; 0 for the weights, which their axes name.
  std::size_t function_count_ = 0;
  bool some_absent_ = false;
};

} // namespace
} // namespace detail::plot

std::string plot_functions(const Space& space, Family family, const PlotOptions& options) {
  const detail::FloatGuard guard;
  using namespace detail::plot;
  constexpr double largest = 1e300;
  const double low = options.y_min.value_or(-largest);
  const double high = options.y_max.value_or(largest);
  if (!(low >= -largest && low < high && high <= largest)) {
    throw InputError("the vertical axis must run upwards, within -1e300 and 1e300");
  }
  if (!options.data.values.empty()) {
    throw InputError("data are drawn over a curve, not over a family of functions");
  }
  return draw_picture(
      options, [&](const PlotOptions& own) { return FunctionFigure(space, family, own).build(); });
}

} // namespace ecspline
