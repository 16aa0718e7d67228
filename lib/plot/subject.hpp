#pragma once

#include "number/allowance.hpp"
#include "plot/figure.hpp"
#include "plot/samples.hpp"

#include <ecspline/check.hpp>

#include <optional>
#include <string>
#include <vector>

namespace ecspline::detail::plot {

/// One space in a picture, with its verdict.
struct Subject {
  /// `name` is empty unless the space is one of an overlay.
  Subject(const Space& drawn, std::string name, const DomainOptions& part, const Monitor& caller)
      : basis(drawn), domain(cut_domain(basis, part)), label(std::move(name)),
        monitor(Allowance{caller}.quiet()), result(check(drawn, {.monitor = monitor})) {}

  [[nodiscard]] const Space& space() const { return basis.space(); }
  [[nodiscard]] bool suitable() const { return result.verdict == Verdict::suitable; }
  /// Only a space with zero multiplicities has them.
  [[nodiscard]] bool has_weights() const;

  [[nodiscard]] bool fails_on(std::size_t interval) const {
    return result.verdict == Verdict::not_suitable &&
           result.reason->interval == space().intervals_before_domain() + interval;
  }
  /// The interval on which the test is proved to fail, if it is drawn.
  [[nodiscard]] std::optional<Extent> failing() const;
  /// The weights, each refined for a panel of its own.
  [[nodiscard]] Samples weights(Effort effort, int derivative = 0) const;
  /// The vertical extent of that panel. A weight has poles only at the zeros of an earlier one.
  [[nodiscard]] Extent weight_extent(const Polyline& graph, std::size_t weight) const {
    return value_extent(graph, weight > 0 && !suitable());
  }
  /// Where any weight is negative.
  [[nodiscard]] std::vector<Extent> negative() const {
    return !suitable() && has_weights() ? weights(Effort::sketch).negative()
                                        : std::vector<Extent>();
  }

  Basis basis;
  Domain domain;
  std::string label;
  /// Without progress, which for a part of the work would mislead.
  Monitor monitor;
  CheckResult result;
};

/// The spaces of an overlay, or else just `space`.
std::vector<Subject> subjects_of(const Space& space, const PlotOptions& options);

/// Draws the figure that `build` makes, or those of the separate values of an overlay joined into
/// one. Throws InputError for bad options.
std::string draw_picture(const PlotOptions& options,
                         const std::function<Figure(const PlotOptions&)>& build);

/// Marks the knots and the failing intervals on a panel over the domain.
void mark_domain(Panel& panel, const std::vector<Subject>& subjects);

/// A line for each value of an overlay.
void add_overlay_legend(Figure& figure, const std::vector<Subject>& subjects);

/// What the marks of failure mean. `negative` says whether a negative weight is marked.
void add_verdict_legend(Figure& figure, const std::vector<Subject>& subjects, bool negative);

} // namespace ecspline::detail::plot
