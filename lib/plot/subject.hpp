#pragma once

#include "plot/figure.hpp"
#include "plot/progress.hpp"
#include "plot/samples.hpp"

#include <ecspline/check.hpp>

#include <optional>
#include <string>
#include <vector>

namespace ecspline::detail::plot {

/// One space in a picture, with its verdict.
class Subject {
public:
  /// `label` is empty unless the space is one of an overlay.
  Subject(const Space& space, std::string label, const DomainOptions& part, const Monitor& monitor);

  [[nodiscard]] const Basis& basis() const { return basis_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const std::string& label() const { return label_; }
  [[nodiscard]] const CheckResult& result() const { return result_; }
  [[nodiscard]] bool suitable() const { return result_.verdict == Verdict::suitable; }
  /// Only a space with zero multiplicities has them.
  [[nodiscard]] bool has_weights() const;

  /// The interval on which the test is proved to fail, if it is drawn.
  [[nodiscard]] std::optional<Extent> failing() const;
  /// The weights, each refined for a panel of its own.
  [[nodiscard]] Samples weights(Effort effort, int derivative = 0) const;
  /// The vertical extent of that panel.
  [[nodiscard]] Extent weight_extent(const Polyline& graph, std::size_t weight) const;

private:
  void find_spikes(Samples& weights) const;

  Basis basis_;
  Domain domain_;
  std::string label_;
  CheckResult result_;
  Monitor monitor_;
};

/// The spaces of an overlay, or else just `space`.
std::vector<Subject> subjects_of(const Space& space, const PlotOptions& options);

/// The figure that `build` makes, or those of the separate values of an overlay joined into one.
/// Throws InputError for bad options.
Figure figure_of(const PlotOptions& options,
                 const std::function<Figure(const PlotOptions&)>& build);

/// Marks the knots and the failing intervals on a panel over the domain.
void mark_domain(Panel& panel, const std::vector<Subject>& subjects);

/// A line for each value of an overlay.
void add_overlay_legend(Figure& figure, const std::vector<Subject>& subjects);

/// What the marks of failure mean. `negative` says whether a negative weight is marked.
void add_verdict_legend(Figure& figure, const std::vector<Subject>& subjects, bool negative);

} // namespace ecspline::detail::plot
