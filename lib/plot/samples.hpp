#pragma once

#include "plot/domain.hpp"

#include <ecspline/curve.hpp>

#include <functional>
#include <map>
#include <set>
#include <vector>

namespace ecspline::detail::plot {

struct Sample {
  double x = 0;
  /// values[k] belongs to function (first + k) modulo the number of functions.
  std::size_t first = 0;
  std::vector<double> values{};

  bool operator==(const Sample&) const = default;
};

/// The samples of one piece, by the part of the way through it. Both ends are there.
using PieceSamples = std::map<double, Sample>;

/// How a sample becomes a point of a line.
using Projection = std::function<Point(const Sample&)>;

/// Bounds the work on a piece. It matters for weights and high levels in a large dimension.
enum class Effort { sketch, full };

/// Samples of several functions at common points, refined on demand.
class Samples {
public:
  /// A family of `basis`, with the level and derivative of `options`.
  Samples(const Basis& basis, Family family, const Domain& domain, const EvaluationOptions& options,
          Effort effort = Effort::full);
  /// The coordinates of a curve.
  Samples(const Curve& curve, const Domain& domain, const EvaluationOptions& options);

  [[nodiscard]] const std::vector<PieceSamples>& pieces() const { return samples_; }

  /// Samples wherever `guide` does, which has the same domain.
  void follow(const Samples& guide);
  /// Bisects until the graph of each function looks smooth in the view that `view_of` gives it.
  void refine_graphs(const std::function<View(std::size_t function)>& view_of);
  /// Bisects until the projected curve looks smooth in `view`.
  void refine_curve(const Projection& projection, const View& view);
  /// Bisects until every combination of the functions looks smooth. Their values span `size`.
  void refine_for_any_curve(double size);
  /// Bisects where a function turns negative or stops being so.
  void refine_signs();

  /// The graph of each function over its support, broken where it jumps at a knot.
  [[nodiscard]] std::vector<Polyline> graphs() const;
  /// The projected curve over `part` of the domain, broken in the same way.
  [[nodiscard]] Polyline curve(const Projection& projection, const Extent& part) const;
  /// Where `function`, or without one any function, is negative at every sample.
  [[nodiscard]] std::vector<Extent> negative(std::optional<std::size_t> function = {}) const;

private:
  using Evaluate = std::function<LocalValues(const Exact&, const EvaluationOptions&)>;
  using NeedsMore = std::function<bool(const Sample&, const Sample& middle, const Sample&)>;

  void seed(std::size_t section_dimension);
  const Sample& sample(std::size_t piece, double part);
  void refine(const NeedsMore& needs_more);

  Evaluate evaluate_;
  EvaluationOptions options_;
  std::vector<Piece> pieces_;
  std::size_t function_count_;
  std::size_t most_samples_;
  /// The parts of each piece from which every bisection starts.
  std::vector<std::set<double>> seeds_;
  std::vector<PieceSamples> samples_;
};

/// The values that `graph` takes, and 0. With `poles`, without those that only a small part of the
/// graph reaches and that would flatten the rest.
Extent value_extent(const Polyline& graph, bool poles);

} // namespace ecspline::detail::plot
