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
  switch (family) {
  case Family::basis:
    return {"N", "basis"};
  case Family::transition:
    return {"f", "transition functions"};
  case Family::weights:
    return {"w", "weights"};
  case Family::canonical:
    break;
  }
  return {"ψ", "canonical basis"};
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
      const std::vector<Extent> negative = negative_weights();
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

  [[nodiscard]] std::vector<Extent> negative_weights() const {
    std::vector<Extent> all;
    for (const Subject& subject : subjects_) {
      if (!subject.suitable() && subject.has_weights()) {
        const std::vector<Extent> own = subject.weights(Effort::sketch).negative();
        all.insert(all.end(), own.begin(), own.end());
      }
    }
    return all;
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
      report_progress(options_.monitor, figure_.panels.size() * subjects_.size() + samples.size(),
                      options_.levels.size() * subjects_.size());
      samples.emplace_back(subject.basis(), family_, subject.domain(),
                           EvaluationOptions{.derivative = options_.derivative,
                                             .level = level,
                                             .monitor = without_progress(options_.monitor)});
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
      report_progress(options_.monitor, samples.size(), subjects_.size());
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
        const std::vector<Extent> negative = signs.negative(weight);
        panel.negative.insert(panel.negative.end(), negative.begin(), negative.end());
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
        panel.x.label = axis_label("x", subjects_.front().domain().origin);
      }
      const auto absent = [](const Series& series) {
        return !series.points.empty() && !series.exists();
      };
      if (std::all_of(panel.series.begin(), panel.series.end(), absent)) {
        panel.message = "no values to draw";
      } else if (std::any_of(panel.series.begin(), panel.series.end(), absent)) {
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
    add_verdict_legend(figure_, subjects_,
                       std::any_of(figure_.panels.begin(), figure_.panels.end(),
                                   [](const Panel& panel) { return !panel.negative.empty(); }));
  }

  Family family_;
  const PlotOptions& options_;
  std::vector<Subject> subjects_;
  Figure figure_;
  /// The most functions in a panel; 0 for the weights, which their axes name.
  std::size_t function_count_ = 0;
  bool some_absent_ = false;
};

std::string draw_functions(const Space& space, Family family, const PlotOptions& options) {
  constexpr double largest = 1e300;
  const double low = options.y_min.value_or(-largest);
  const double high = options.y_max.value_or(largest);
  if (!(low >= -largest && low < high && high <= largest)) {
    throw InputError("the vertical axis must run upwards, within -1e300 and 1e300");
  }
  if (!options.data.values.empty()) {
    throw InputError("data are drawn over a curve, not over a family of functions");
  }
  const auto build = [&](const PlotOptions& own) {
    return FunctionFigure(space, family, own).build();
  };
  return draw_figure(figure_of(options, build), options.figure);
}

} // namespace
} // namespace detail::plot

std::string plot_functions(const Space& space, Family family, const PlotOptions& options) {
  const detail::FloatGuard guard;
  return detail::plot::draw_functions(space, family, options);
}

} // namespace ecspline
